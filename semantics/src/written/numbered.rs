//! Splits the lines of numbered derivations into their parts.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::definition::Layout;
use super::marks::{self, Line};
use super::{Attempt, Claim, Definition, Objection, Trouble, WrittenProof};
use crate::{Abbreviation, Dialect};

/// Whether a file with this line is meant as a derivation.
pub(super) fn is_judgment(text: &str, dialect: Dialect) -> bool {
    let has = |mark| marks::split_once(text, mark, dialect).is_some();
    has("⊢")
        || has("⇓")
        || number(text).is_some_and(|(_, rest)| marks::split_evaluation(rest, dialect).is_some())
}

pub(super) fn read(lines: &[Line], dialect: Dialect) -> Vec<WrittenProof> {
    let (mut sheet, mut layout) = (Sheet::default(), Layout::default());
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
                let claim = judgment(*line, number, rest, dialect);
                sheet.judge(
                    number,
                    claim
                        .map_err(|trouble| Objection { number: Some(number), ..trouble.at(*line) }),
                );
                (is_attached, in_where) = (true, false);
            }
            None => match definition(text, dialect).map(|entry| layout.definition(*line, entry)) {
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
    let proofs = sheet.finished.into_iter().chain([sheet.proof]);
    proofs.map(|proof| WrittenProof { dialect, ..proof }).collect()
}

/// What follows `where`, if `text` starts with that word.
pub(super) fn after_where(text: &str) -> Option<&str> {
    let word = text.split([' ', ':']).next().filter(|word| word.eq_ignore_ascii_case("where"))?;
    Some(text[word.len()..].trim_start_matches([' ', ':']))
}

/// The derivations of a file, as far as it has been read.
#[derive(Default)]
struct Sheet {
    finished: Vec<WrittenProof>,
    proof: WrittenProof,
    has_first_line: bool,
    /// The names that `proof` has defined itself.
    names: FxHashSet<String>,
    /// Definitions that stand apart, and so are for the next judgment's derivation and later ones.
    pending: Vec<Rc<Definition>>,
    preamble: Vec<Rc<Definition>>,
}

impl Sheet {
    fn judge(&mut self, number: usize, claim: Result<Claim, Objection>) {
        if number == 1 && std::mem::replace(&mut self.has_first_line, true) {
            let next = WrittenProof { legend: self.preamble.clone(), ..WrittenProof::default() };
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
        if self.names.insert(marks::plain_name(&entry.name)) {
            self.proof.legend.push(entry);
        } else {
            // It casts doubt on every judgment, so it is objected to before any of them.
            self.proof.claims.insert(0, Err(defined_twice(&entry.name).at(entry.line)));
        }
    }
}

pub(super) fn defined_twice(name: &str) -> Trouble {
    Trouble::unreadable(format!("`{name}` is defined twice"))
}

/// Splits off `(1)`, `[1]`, `1.`, `1)` or `1:`.
pub(super) fn number(text: &str) -> Option<(usize, &str)> {
    let text = text.strip_prefix(['(', '[']).unwrap_or(text).trim_start();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = text[..text.len() - rest.len()].parse().ok()?;
    Some((number, rest.trim_start().strip_prefix([')', ']', '.', ':'])?.trim_start()))
}

pub(super) fn definition(text: &str, dialect: Dialect) -> Option<Abbreviation> {
    let text = text.strip_prefix("let ").unwrap_or(text);
    let (name, text) = text.split_once(['=', '≡', '≔', '≜'])?;
    let name = name.trim_end_matches(':').trim();
    let is_one =
        !name.is_empty() && !name.contains(marks::ends_word) && !is_judgment(text, dialect);
    is_one.then(|| Abbreviation {
        name: name.to_owned(),
        text: text.trim().trim_end_matches(';').to_owned(),
    })
}

fn judgment(line: usize, number: usize, text: &str, dialect: Dialect) -> Attempt<Claim> {
    let (text, justified) = justification(text)?;
    let (env, text) = match marks::split_once(text, "⊢", dialect) {
        Some((env, rest)) => (Some(env.to_owned()), rest),
        None => (None, text),
    };
    let (left, right) = marks::split_evaluation(text, dialect).ok_or_else(|| {
        Trouble::unreadable(
            "expected `⇓` or `=>` between a term and its value, outside all brackets",
        )
    })?;
    let [before, after] = [left, right].map(|side| marks::split_once(side, "|", dialect));
    let (term, value, stores) = match (before, after) {
        (Some((term, before)), Some((value, after))) => {
            (term, value, Some([before, after].map(str::to_owned)))
        }
        (None, None) => (left, right, None),
        _ => return Err(Trouble::unreadable("expected a store on both sides, or on neither")),
    };
    let value = (value != "?").then(|| value.to_owned());
    Ok(Claim { line, number, env, term: term.to_owned(), value, stores, ..justified })
}

/// Splits off the rule and the premises, which end the line: `B-App (1) (2)`, `[by B-App 1, 2]`.
fn justification(text: &str) -> Attempt<(&str, Claim)> {
    let is_citation = |c: char| c.is_ascii_digit() || c.is_whitespace() || "()[],.:".contains(c);
    let named = text.trim_end_matches(is_citation);
    let cited = &text[named.len()..];
    let numbers = cited.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let premises = numbers.map(|digits| digits.parse().unwrap_or(usize::MAX)).collect();
    let named = named.strip_suffix(" from").unwrap_or(named).trim_end_matches(is_citation);
    let stem = named.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (rest, rule, stuck) = if let Some(rest) = named.strip_suffix("no rule applies") {
        (rest.trim_end().trim_end_matches('✗'), None, true)
    } else if let Some(rest) = named.strip_suffix("unfinished") {
        (rest, None, false)
    } else if let Some(rest) = stem.strip_suffix(['-', '_'])
        && let Some(rest) = rest.strip_suffix(['B', 'b', 'E', 'e'])
    {
        let (family, name) = (&named[rest.len()..=rest.len()], &named[stem.len()..]);
        (rest, Some(format!("{family}-{name}")), false)
    } else {
        return Err(Trouble::unreadable("expected the line to end with a rule and its premises"));
    };
    // `by` is a variable if it is a value by itself, or if it does not stand next to the rule.
    let has_by = rest.strip_suffix("by ").or(rest.strip_suffix("by (")).filter(|before| {
        before.ends_with([' ', '(', '['])
            && !["⇓", "=>", "."].iter().any(|mark| before.trim_end().ends_with(mark))
    });
    let rest = has_by.unwrap_or(rest).trim_end();
    let rest = rest.strip_suffix(['(', '[']).unwrap_or(rest).trim_end();
    Ok((rest, Claim { rule, stuck, premises, ..Claim::default() }))
}
