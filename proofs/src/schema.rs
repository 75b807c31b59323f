//! Rules as a reader would look them up.

use std::collections::BTreeMap;

/// A rule, with metavariables where a proof has terms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RuleSchema {
    /// What stands above the bar.
    pub premises: Vec<String>,
    /// What stands below it.
    pub conclusion: String,
    /// A remark in prose, or nothing.
    pub note: String,
}

/// Rules by name. For a name that is read at run time, [`lamcheck_text::Name`] gives such a string.
pub type Schemas = BTreeMap<&'static str, RuleSchema>;
