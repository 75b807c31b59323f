//! Gathers the lines of a file into numbered proofs.

use std::collections::HashSet;
use std::rc::Rc;

use super::definition::{Definition, Layout, defined_twice, plain_name};
use super::line::{Line, after_where, ends_word, number};
use super::objection::{Attempt, Objection, Trouble};
use crate::Abbreviation;

/// How a language writes its judgments.
pub trait Judgments {
    /// A judgment with its rule and its premises, not yet checked.
    type Claim;

    /// Whether `text` is meant as a judgment, right or wrong.
    fn is_judgment(&self, text: &str) -> bool;

    /// Whether a line with `before` and `after` around its first `=` may be a definition.
    fn may_define(&self, _before: &str, _after: &str) -> bool {
        true
    }

    /// Reads the `text` that follows `number` on this `line` of the file.
    fn claim(&self, line: usize, number: usize, text: &str) -> Attempt<Self::Claim>;
}

/// A proof as it is written.
#[derive(Debug)]
pub struct NumberedProof<C> {
    /// The judgments with the conclusion last, and the lines that should have been judgments.
    pub claims: Vec<Result<C, Objection>>,
    /// The definitions that it may use. The last for a name counts.
    pub legend: Vec<Rc<Definition>>,
}

/// The proofs in `lines`. A new one starts at each judgment with the number 1.
pub fn numbered_proofs<J: Judgments>(lines: &[Line], language: &J) -> Vec<NumberedProof<J::Claim>> {
    let (mut sheet, mut layout) = (Sheet::new(), Layout::default());
    // Whether a definition belongs to the derivation above it, and whether a blank line ends that.
    let (mut is_attached, mut in_where) = (false, false);
    for Line { number: line, text, comment } in lines {
        if text.is_empty() && comment.is_empty() {
            layout.note_blank_line();
        }
        in_where |= after_where(text).is_some();
        let text = after_where(text).unwrap_or(text);
        let unreadable = |message| Err(Trouble::unreadable(message).at(*line));
        match number(text) {
            _ if text.is_empty() => is_attached = false,
            Some((number, rest)) => {
                layout.note_work();
                let claim = language.claim(*line, number, rest);
                sheet.judge(
                    number,
                    claim
                        .map_err(|trouble| Objection { number: Some(number), ..trouble.at(*line) }),
                );
                (is_attached, in_where) = (true, false);
            }
            None => match definition(text, language).map(|entry| layout.definition(*line, entry)) {
                Some(entry) if is_attached || in_where => sheet.define(entry),
                Some(entry) => sheet.pending.push(entry),
                None if text.contains("───") || text.contains("---") => sheet.proof.claims.push(unreadable(
                    "expected numbered judgments, and not a tree: `prove --format numbered` shows the form",
                )),
                None => sheet.proof.claims.push(unreadable(
                    "expected a judgment with its number, or `name = definition`",
                )),
            },
        }
    }
    sheet.adopt_pending();
    sheet.finished.into_iter().chain([sheet.proof]).collect()
}

/// The derivations of a file, as far as it has been read.
struct Sheet<C> {
    finished: Vec<NumberedProof<C>>,
    proof: NumberedProof<C>,
    has_first_line: bool,
    /// The names that `proof` has defined itself.
    names: HashSet<String>,
    /// Definitions that stand apart, and so are for the next judgment's derivation and later ones.
    pending: Vec<Rc<Definition>>,
    preamble: Vec<Rc<Definition>>,
}

impl<C> Sheet<C> {
    fn new() -> Self {
        let (finished, has_first_line, names, pending, preamble) = Default::default();
        let proof = NumberedProof { claims: Vec::new(), legend: Vec::new() };
        Sheet { finished, proof, has_first_line, names, pending, preamble }
    }

    fn judge(&mut self, number: usize, claim: Result<C, Objection>) {
        if number == 1 && std::mem::replace(&mut self.has_first_line, true) {
            let next = NumberedProof { claims: Vec::new(), legend: self.preamble.clone() };
            self.finished.push(std::mem::replace(&mut self.proof, next));
            self.names.clear();
        }
        self.adopt_pending();
        self.proof.claims.push(claim);
    }

    fn adopt_pending(&mut self) {
        for entry in std::mem::take(&mut self.pending) {
            self.preamble.push(entry.clone());
            self.define(entry);
        }
    }

    fn define(&mut self, entry: Rc<Definition>) {
        if self.names.insert(plain_name(&entry.name)) {
            self.proof.legend.push(entry);
        } else {
            // It casts doubt on every judgment, so it is objected to before any of them.
            self.proof.claims.insert(0, Err(defined_twice(&entry.name).at(entry.line)));
        }
    }
}

/// Splits `name = text`, however its sign is spelled.
pub fn definition(text: &str, language: &impl Judgments) -> Option<Abbreviation> {
    let text = text.strip_prefix("let ").unwrap_or(text);
    let (name, text) = text
        .split_once(['=', '≡', '≔', '≜'])
        .filter(|(name, text)| language.may_define(name, text))?;
    let name = name.trim_end_matches(':').trim();
    let is_one = !name.is_empty() && !name.contains(ends_word) && !language.is_judgment(text);
    is_one.then(|| Abbreviation {
        name: name.to_owned(),
        text: text.trim().trim_end_matches(';').to_owned(),
    })
}
