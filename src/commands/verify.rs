//! `lamcheck verify`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use lamcheck_proofs::written::{End, Established, Evidence, Ground, Objection, Trouble, Verdict};
use lamcheck_semantics::{Dialect, Strategy};
use serde::Serialize;
use serde_json::{Value, json};

use crate::flags::options::Options;
use crate::io::diagnostic::{Diagnostic, MOST_WARNINGS};
use crate::io::output::Output;
use crate::io::source::Source;
use crate::io::status::{Failure, Status};
use crate::report::counts::counted;
use crate::verify::{Setting, shipped_language, verdicts};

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
#[derive(Default, Serialize)]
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
    #[serde(skip_serializing_if = "Vec::is_empty")]
    results: Vec<Value>,
}

fn result(
    Established { kind, line, strategy, length, term, last, end, .. }: &Established,
) -> Value {
    let end = match end {
        End::Value => "value",
        End::Stuck(_) => "stuck",
        End::Unfinished => "unfinished",
    };
    json!({
        "kind": kind.name(), "line": line, "strategy": strategy, "length": length,
        "term": term, "last": last, "end": end,
    })
}

fn sentence(Established { kind, strategy, length, premises, end, .. }: &Established) -> String {
    let (judgments, steps) = (counted(*length, "judgment"), counted(*length, "step"));
    match (kind, end) {
        (Evidence::Derivation, End::Stuck(reason)) => {
            format!("a derivation by {strategy} in {judgments}, of a stuck term: {reason}")
        }
        (Evidence::Derivation, _) => format!("a derivation by {strategy} in {judgments}"),
        _ if *premises == 0 => format!("a sequence of {steps} under `{strategy}`, which {end}"),
        _ => {
            let premises = counted(*premises, "premise");
            format!("a sequence of {steps} with {premises} under `{strategy}`, which {end}")
        }
    }
}

impl Verify {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let source = match &self.file {
            Some(path) => Source::read(options.spare(path)?)?,
            None => Source::new("<-e>", self.text.unwrap_or_default()),
        };
        let dialect = options.dialect.or_else(|| Dialect::of_path(self.file.as_ref()?));
        let (dialect, strategy) = (dialect.unwrap_or_default(), options.one_strategy()?);
        let named = || options.dialect.is_none().then(|| shipped_language(&source.text)).flatten();
        let language = options.rules()?.or_else(named);
        let setting =
            Setting { options, dialect, strategy, language: language.as_ref(), judgment: None };
        let verdicts = all_verdicts(&source.text, setting);
        let objections = verdicts.iter().filter_map(|verdict| verdict.as_ref().err());
        let Some(objection) = objections.min_by_key(|o| (o.ground == Ground::Undecided, o.line))
        else {
            let results: &Vec<_> = &verdicts.into_iter().flatten().collect();
            let sentences: Vec<_> = results.iter().map(sentence).collect();
            if options.json {
                let (message, results) =
                    (&sentences.join("; "), results.iter().map(result).collect());
                out.json(&Report { valid: Some(true), message, results, ..Report::default() })?;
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
        let message =
            &if options.ascii && language.is_none() { in_ascii(message) } else { message.clone() };
        // Most cases with no verdict are limits, which are slow to meet again under each setting.
        let may_be_misread =
            language.is_none() && (*ground != Ground::Undecided || strategy.is_some());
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
            let (line, judgment, rule) = (Some(*line), *number, rule.as_deref());
            out.json(&Report { valid, line, judgment, rule, message, results: Vec::new() })?;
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
        verdicts.push(Err(Trouble::undecided("there is no judgment or step to check").at(1)));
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
