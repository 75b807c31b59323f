//! `lamcheck languages`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use lamcheck_proofs::{Edition, Medium};
use lamcheck_rules::SHIPPED;
use lamcheck_semantics::Dialect;
use serde_json::json;

use crate::flags::options::Options;
use crate::flags::publication::{self, TWO_FORMATS};
use crate::io::output::Output;
use crate::io::status::{Failure, Status};

/// List the shipped languages, or print or typeset one
#[derive(Args)]
#[command(
    after_help = "Examples:\n  lamcheck languages stlc -o mine.rules\n  lamcheck languages mine.rules -o mine.html"
)]
pub struct Languages {
    /// A shipped language, or a rules file
    name: Option<PathBuf>,
    /// The layout [default: by -o's extension, else rules]
    #[arg(long)]
    format: Option<Format>,
    /// Write a whole document, not a fragment to include in one
    #[arg(long)]
    standalone: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// The file as it is, to copy and edit
    Rules,
    /// Its grammar and rules for pdfLaTeX, with no package
    Latex,
    /// The same for Typst
    Typst,
    /// The same as a page
    Html,
}

/// The comment that a rules file starts with.
fn summary(text: &str) -> &str {
    text.lines().next().and_then(|line| line.strip_prefix('#')).map_or("", str::trim)
}

impl Languages {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let medium = self.medium(options)?;
        let Some(name) = self.name.as_ref().or(options.language.as_ref()) else {
            if medium.is_some() || self.format.is_some() {
                return Err(Failure::with_help(
                    "which language is to be written?",
                    "name one, as in `lamcheck languages stlc --format latex`",
                ));
            }
            return list(options, out);
        };
        if let Some(dialect) = name.to_str().and_then(|name| name.parse::<Dialect>().ok()) {
            let message = format!("`{dialect}` is a dialect, and has no rules file");
            return Err(Failure::with_help(
                message,
                "`lamcheck languages` lists those that have one",
            ));
        }
        let language = options.load(name, Path::new(""), |error| error)?;
        let text = language.text();
        match medium {
            Some(medium) => {
                let edition =
                    Edition { medium, standalone: self.standalone, width: None, quota: None };
                publication::write(edition.handbook(&language.handbook()), out)?;
            }
            None if options.json => {
                out.json(&json!({"name": language.name(), "summary": summary(text), "text": text}))?
            }
            None => out.verbatim(text)?,
        }
        Ok(Status::Success)
    }

    fn medium(&self, options: &Options) -> Result<Option<Medium>, Failure> {
        let medium = match (self.format, options.extension()?.as_deref()) {
            (Some(_), _) if options.json => return Err(Failure::new(TWO_FORMATS)),
            _ if options.json => None,
            (Some(Format::Latex), _) | (None, Some("tex")) => Some(Medium::Latex),
            (Some(Format::Typst), _) | (None, Some("typ")) => Some(Medium::Typst),
            (Some(Format::Html), _) | (None, Some("html" | "htm")) => Some(Medium::Html),
            _ => None,
        };
        if self.standalone && medium.is_none() {
            let message = "--standalone is for documents, not for text or JSON";
            return Err(Failure::with_help(message, "add a --format such as latex or html"));
        }
        Ok(medium)
    }
}

fn list(options: &Options, out: &mut Output) -> Result<Status, Failure> {
    let width = SHIPPED.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    for (name, text) in SHIPPED {
        match options.json {
            true => out.json(&json!({"name": name, "summary": summary(text)}))?,
            false => writeln!(out, "{name:width$}  {}", summary(text))?,
        }
    }
    Ok(Status::Success)
}
