//! Verdicts on written derivations and reduction sequences.

mod json;
mod premises;
mod proof;
mod reduction;
mod sequences;

use lamcheck_semantics::{Dialect, Ground, Notation, Objection, Remark, Strategy, Term, Written};
use serde::Serialize;

use crate::flags::options::Options;

/// What was established, or else why not.
pub type Verdict = Result<Established, Objection>;

/// A valid derivation or sequence. Other programs read these keys: add, but never change.
#[derive(Serialize)]
pub struct Established {
    kind: Evidence,
    /// The line on which it starts.
    line: usize,
    strategy: &'static str,
    /// The number of its judgments or steps.
    length: u64,
    /// The term that it is about, as it is written.
    term: String,
    /// The value of its conclusion, or its last term, as it is written.
    last: Option<String>,
    end: End,
    #[serde(skip)]
    pub sentence: String,
    /// What may be a slip, though it is not wrong.
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Evidence {
    Derivation,
    Sequence,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum End {
    Value,
    Stuck,
    Unfinished,
}

impl Established {
    /// Whether it is a term with no step, which shows nothing.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }
}

/// What the user has said about the evidence.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub options: &'a Options,
    pub dialect: Dialect,
    pub strategy: Option<Strategy>,
}

impl Setting<'_> {
    fn notation(&self) -> Notation {
        Notation::new(self.dialect).with_ascii(self.options.ascii)
    }
}

/// A verdict for each derivation or sequence in `text`.
pub fn verdicts(text: &str, setting: Setting) -> Vec<Verdict> {
    if json::is_json(text) {
        return json::verdicts(text, setting);
    }
    let all = Written::read(text, setting.dialect);
    let (mut verdicts, mut reductions) = (Vec::new(), Vec::new());
    for written in &all {
        match written {
            Written::Proof(proof) => {
                verdicts.push(proof::check(proof, setting).map(|(established, _)| established));
            }
            Written::Reduction(reduction) => reductions.push(reduction),
            Written::Unclear(objection) => verdicts.push(Err(objection.clone())),
        }
    }
    verdicts.extend(sequences::verdicts(&reductions, reductions.len() == all.len(), setting));
    with_unused_definitions(verdicts, &all)
}

/// Only work that has been checked to its end has used all the definitions that it needs.
fn with_unused_definitions(mut verdicts: Vec<Verdict>, all: &[Written]) -> Vec<Verdict> {
    if verdicts.iter().all(Result::is_ok)
        && let Some(Ok(first)) = verdicts.first_mut()
    {
        match Written::unused_definitions(all) {
            Ok(unused) => first.warnings.extend(unused.iter().map(|unused| {
                format!("line {}: nothing uses the definition of `{}`", unused.line, unused.name)
            })),
            Err(objection) => verdicts.push(Err(objection)),
        }
    }
    verdicts
}

/// Adds the reader's warnings, since the term that the work is about may not be the one that was meant.
fn with_slips(mut verdict: Verdict, slips: &[Remark]) -> Verdict {
    let words = |Remark { message, help, .. }: &Remark| {
        format!("{message}: {}", help.as_deref().unwrap_or(""))
    };
    match &mut verdict {
        Ok(Established { line, warnings, .. }) => {
            let lets = slips.iter().filter(|slip| slip.is_about_let());
            warnings.extend(lets.map(|slip| format!("line {line}: {}", words(slip))));
        }
        Err(Objection { ground: Ground::Wrong, message, .. }) if let [slip, ..] = slips => {
            *message += &format!(" ({})", words(slip));
        }
        Err(_) => {}
    }
    verdict
}

fn quote(term: &Term, notation: Notation) -> String {
    match term.bulk() > 500 {
        true => format!("a term of {} nodes", term.size()),
        false => format!("`{}`", notation.print(term)),
    }
}

fn objection(line: usize, ground: Ground, message: impl Into<String>) -> Objection {
    Objection { line, number: None, rule: None, ground, message: message.into() }
}

/// Whether `text` is `value` as a result is written.
fn is_result(text: &str, value: &Term, notation: Notation) -> bool {
    [false, true].into_iter().any(|ascii| notation.with_ascii(ascii).write(value) == text)
        || notation.dialect.read_value(text).is_ok_and(|read| read.means_same(value))
}
