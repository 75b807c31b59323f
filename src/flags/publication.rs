//! The flags that `prove` and `step` share for their documents, and the writing of one.

use std::io::Write;

use clap::Args;
use lamcheck_proofs::{Document, Edition, Medium, Quota};

use crate::io::diagnostic::Diagnostic;
use crate::io::output::Output;
use crate::io::status::Failure;

pub const TWO_FORMATS: &str = "--json and --format ask for different formats";

#[derive(Args, Default)]
pub struct PublicationArgs {
    /// The columns that a tree or a line of latex may take [default: the terminal's, or a page's]
    #[arg(long, value_name = "COLUMNS")]
    pub width: Option<usize>,
    /// Write a whole document, not a fragment to include in one
    #[arg(long)]
    standalone: bool,
    /// The most judgments or steps that a document shows of an expression [default: 500, or 50000 in html]
    #[arg(long, value_name = "N|none")]
    limit: Option<Quota>,
}

impl PublicationArgs {
    /// `None` for plain text, which takes only `--width`.
    pub fn edition(&self, medium: Option<Medium>) -> Result<Option<Edition>, Failure> {
        if medium.is_none() && (self.standalone || self.limit.is_some()) {
            let flag = if self.standalone { "--standalone" } else { "--limit" };
            let message = format!("{flag} is for documents, not for text or JSON");
            return Err(Failure::with_help(message, "add a --format such as latex or html"));
        }
        let (standalone, width, quota) = (self.standalone, self.width, self.limit);
        Ok(medium.map(|medium| Edition { medium, standalone, width, quota }))
    }
}

pub fn write(document: Document, out: &mut Output) -> Result<(), Failure> {
    out.write_all(document.text.as_bytes())?;
    out.flush()?;
    document.cuts.into_iter().for_each(|cut| Diagnostic::warning(cut).emit());
    Ok(())
}
