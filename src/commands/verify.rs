//! `lamcheck verify`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use lamcheck_semantics::{Dialect, Ground, Objection, Strategy};
use serde::Serialize;

use crate::flags::options::Options;
use crate::io::diagnostic::{Diagnostic, MOST_WARNINGS};
use crate::io::output::Output;
use crate::io::source::Source;
use crate::io::status::{Failure, Status};
use crate::verify::{Established, Setting, Verdict, verdicts};

/// Check a written derivation or reduction sequence
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck verify -e '(1) x=0 |- x => 0  B-Var'")]
pub struct Verify {
    /// Numbered derivations, their JSON, or terms one a line; - for standard input
    #[arg(value_name = "FILE", required_unless_present = "text")]
    file: Option<PathBuf>,
    /// The text itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "file")]
    text: Option<String>,
}

/// Other programs read these keys: add, but never change.
#[derive(Serialize)]
struct Report<'a> {
    /// `null` if there is no verdict.
    valid: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    judgment: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'a str>,
    message: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    results: &'a [Established],
}

impl Verify {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let source = match &self.file {
            Some(path) => Source::read(options.spare(path)?)?,
            None => Source::new("<-e>", self.text.unwrap_or_default()),
        };
        let dialect = options.dialect.or_else(|| Dialect::of_path(self.file.as_ref()?));
        let (dialect, strategy) = (dialect.unwrap_or_default(), options.one_strategy()?);
        let setting = Setting { options, dialect, strategy };
        let verdicts = all_verdicts(&source.text, setting);
        let objections = verdicts.iter().filter_map(|verdict| verdict.as_ref().err());
        let Some(objection) = objections.min_by_key(|o| (o.ground == Ground::Undecided, o.line))
        else {
            let results: &Vec<_> = &verdicts.into_iter().flatten().collect();
            let sentences: Vec<_> = results.iter().map(|result| result.sentence.as_str()).collect();
            if options.json {
                let message = &sentences.join("; ");
                out.json(&Report {
                    valid: Some(true),
                    line: None,
                    judgment: None,
                    rule: None,
                    message,
                    results,
                })?;
            } else {
                sentences.iter().try_for_each(|sentence| writeln!(out, "valid: {sentence}"))?;
            }
            out.flush()?;
            results
                .iter()
                .flat_map(|result| &result.warnings)
                .take(MOST_WARNINGS)
                .for_each(|warning| Diagnostic::warning(warning).emit());
            return Ok(Status::Success);
        };
        let Objection { line, number, rule, ground, message } = objection;
        let message = &if options.ascii { in_ascii(message) } else { message.clone() };
        // Most cases with no verdict are limits, which are slow to meet again under each setting.
        let may_be_misread = *ground != Ground::Undecided || strategy.is_some();
        let hint = may_be_misread.then(|| other_setting(&source.text, setting)).flatten();
        let (valid, word, status) = match ground {
            Ground::Wrong => (Some(false), "invalid", Status::Wrong),
            Ground::Undecided => (None, "no verdict", Status::NoVerdict),
            Ground::Unreadable | Ground::TooLarge => {
                let code = if *ground == Ground::TooLarge { "limit" } else { "syntax" };
                let start = source.text.split_inclusive('\n').take(line - 1).map(str::len).sum();
                let error = Diagnostic::error(message).code(code);
                return Err(error.at(&source, source.line_at(start).1).help(hint).into());
            }
        };
        if options.json {
            let rule = rule.as_deref();
            out.json(&Report {
                valid,
                line: Some(*line),
                judgment: *number,
                rule,
                message,
                results: &[],
            })?;
        } else {
            let number = number.map(|number| format!(", judgment ({number})")).unwrap_or_default();
            let rule = rule.as_ref().map(|rule| format!(", {rule}")).unwrap_or_default();
            writeln!(out, "{word}: line {line}{number}{rule}: {message}")?;
        }
        out.flush()?;
        hint.into_iter().for_each(|hint| Diagnostic::warning(hint).emit());
        Ok(status)
    }
}

/// The verdicts on the parts of `text`, with an objection if none of them shows anything.
fn all_verdicts(text: &str, setting: Setting) -> Vec<Verdict> {
    let mut verdicts = verdicts(text, setting);
    if verdicts.iter().all(|verdict| verdict.as_ref().is_ok_and(Established::is_empty)) {
        let (ground, message) =
            (Ground::Undecided, "there is no judgment or step to check".to_owned());
        verdicts.push(Err(Objection { line: 1, number: None, rule: None, ground, message }));
    }
    verdicts
}

/// Suggests another strategy or dialect with which all of a short `text` is valid.
fn other_setting(text: &str, setting: Setting) -> Option<String> {
    let is_valid =
        |setting| text.len() < 1 << 16 && all_verdicts(text, setting).iter().all(Result::is_ok);
    let strategies = Strategy::ALL.iter().map(|&strategy| {
        (format!("--strategy {strategy}"), Setting { strategy: Some(strategy), ..setting })
    });
    let dialects = Dialect::ALL
        .iter()
        .map(|&dialect| (format!("--dialect {dialect}"), Setting { dialect, ..setting }));
    let (flag, _) = strategies.chain(dialects).find(|(_, setting)| is_valid(*setting))?;
    Some(format!("it is valid with {flag}"))
}

fn in_ascii(message: &str) -> String {
    let symbols = [
        ("λ", "\\"),
        ("⊢", "|-"),
        ("⇓", "=>"),
        ("↦", "->"),
        ("…", "..."),
        ("ℓ", "@"),
        ("●", "*"),
        ("ρ", "rho"),
    ];
    let text = symbols
        .iter()
        .fold(message.to_owned(), |text, (symbol, ascii)| text.replace(symbol, ascii));
    let digit = |c| {
        ('₀'..='₉')
            .position(|subscript| subscript == c)
            .and_then(|n| char::from_digit(n as u32, 10))
    };
    text.chars().map(|c| digit(c).unwrap_or(c)).collect()
}
