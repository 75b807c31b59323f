//! What is wrong with a YAML file.

use std::ops::Range;

/// Why a text is not a golden file, or not a profile.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct FormatError {
    /// What is wrong.
    pub message: String,
    /// Where, in bytes.
    pub range: Range<usize>,
    /// What to do about it.
    pub help: Option<String>,
}

impl FormatError {
    pub(crate) fn new(range: Range<usize>, message: impl Into<String>) -> FormatError {
        FormatError { message: message.into(), range, help: None }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> FormatError {
        FormatError { help: Some(help.into()), ..self }
    }
}
