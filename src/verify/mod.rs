//! Verdicts on written derivations and reduction sequences.

mod json;
mod proof;
mod reduction;

use lamcheck_semantics::{Dialect, Ground, Notation, Objection, Remark, Strategy, Term, Written};
use serde::Serialize;

use crate::options::Options;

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
    pub warning: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Evidence {
    Derivation,
    Sequence,
}

#[derive(Clone, Copy, Serialize)]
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
    let verdict = |written: &Written| {
        let (verdict, term) = match written {
            Written::Proof(proof) => (
                proof::check(proof, setting).map(|(established, _)| established),
                proof.claims.iter().flatten().next_back().map_or("", |claim| &claim.term),
            ),
            Written::Reduction(reduction) => {
                (reduction::check(reduction, setting), &*reduction.start)
            }
            Written::Unclear(objection) => return Err(objection.clone()),
        };
        verdict.map_err(|objection| with_slip(objection, term, setting.dialect))
    };
    Written::read(text, setting.dialect).iter().map(verdict).collect()
}

/// Adds the reader's warning, if the `term` that the work is about may not be the one that was meant.
fn with_slip(mut objection: Objection, term: &str, dialect: Dialect) -> Objection {
    if objection.ground == Ground::Wrong
        && let Ok(program) = dialect.read(term)
        && let Some(Remark { message, help: Some(help), .. }) = program.warnings.first()
    {
        objection.message += &format!(" ({message}: {help})");
    }
    objection
}

fn objection(line: usize, ground: Ground, message: impl Into<String>) -> Objection {
    Objection { line, number: None, rule: None, ground, message: message.into() }
}

/// Whether `text` is `value` as a result is written.
fn is_result(text: &str, value: &Term, notation: Notation) -> bool {
    [false, true].into_iter().any(|ascii| notation.with_ascii(ascii).write(value) == text)
        || notation.dialect.read_value(text).is_ok_and(|read| read.means_same(value))
}
