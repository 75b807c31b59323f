//! Splits the lines of reduction sequences into their parts.

use super::marks::{self, Line};
use super::terms::Terms;
use super::{Objection, Trouble};
use crate::{Dialect, Family, Name, Place, Rule, Term, typeset};

/// A reduction sequence whose parts are still text.
#[derive(Clone, Debug, Default)]
pub struct WrittenReduction {
    /// The dialect of its terms.
    pub dialect: Dialect,
    /// The line of the file on which it starts, from 1.
    pub line: usize,
    /// The first term.
    pub start: String,
    /// The lines after it.
    pub steps: Vec<WrittenStep>,
}

/// One line of a reduction sequence, or for `heap` one rule with its cells.
#[derive(Clone, Debug, Default)]
pub struct WrittenStep {
    /// The line of the file, from 1.
    pub line: usize,
    /// The new term. The steps of `heap` have none.
    pub term: Option<String>,
    /// Whether it follows `=`, and so only spells the term or the result in another way.
    pub is_equation: bool,
    /// The names of the rules that it is said to use.
    pub rules: Vec<String>,
    /// The places that it is said to change, each with its new contents or `?`.
    pub changes: Vec<(String, String)>,
    /// What it is said to print.
    pub prints: Option<String>,
    /// The line that it is said to read.
    pub reads: Option<String>,
}

impl WrittenReduction {
    /// Reads the first term.
    pub fn first_term(&self) -> Result<Term, Objection> {
        let read = Terms::new(self.dialect, &[]).read(&self.start, &[]);
        read.map_err(|trouble| trouble.at(self.line))
    }

    /// Whether `text`, from `line`, is `term` up to spacing, parentheses, numerals and α.
    pub fn spells(&self, line: usize, text: &str, term: &Term) -> Result<bool, Objection> {
        let mut terms = Terms::new(self.dialect, &[]);
        terms.has_cells = true;
        terms.denotes(text, Vec::new, term).map_err(|trouble: Trouble| trouble.at(line))
    }

    /// The place that `text` names.
    pub fn place(&self, text: &str) -> Place {
        place(text, self.dialect)
    }
}

pub(super) fn place(text: &str, dialect: Dialect) -> Place {
    marks::location(text).map_or_else(|| Place::Global(name(text, dialect)), Place::Cell)
}

/// The variable that `text` names, as the reader of `dialect` would intern it.
pub(super) fn name(text: &str, dialect: Dialect) -> Name {
    match dialect {
        Dialect::Scheme
            if text.starts_with('|')
                && let Some(name) =
                    crate::sexp::read_one(text, dialect).ok().and_then(|s| s.symbol()) =>
        {
            name
        }
        _ => Name::new(&typeset::typed(text)),
    }
}

const ARROWS: [&str; 9] = ["→β", "→ᵦ", "->β", "→", "⟶", "-->", "->", "=>", "~>"];

pub(super) fn read(lines: &[Line], dialect: Dialect) -> Vec<WrittenReduction> {
    let mut sequences: Vec<WrittenReduction> = Vec::new();
    let mut after_gap = true;
    for Line { number: line, text, comment } in lines {
        if text.is_empty() {
            after_gap |= comment.is_empty();
            continue;
        }
        let after = |marks: &[&str]| {
            let rest = marks.iter().find_map(|mark| text.strip_prefix(mark))?;
            // `->x` and `=` are names in a Lisp.
            let is_apart =
                !dialect.is_lisp() || text.starts_with('→') || rest.starts_with([' ', '(']);
            (is_apart && !rest.is_empty()).then(|| rest.trim())
        };
        let (arrowed, equated) = (after(&ARROWS), after(&["=", "≡"]));
        let term = arrowed.or(equated).unwrap_or(text);
        let term = ["→", " ->"]
            .iter()
            .find_map(|end| term.strip_suffix(end))
            .filter(|_| {
                // A trailing arrow leads to the next line.
                !dialect.is_lisp() || term.starts_with('(')
            })
            .unwrap_or(term)
            .trim();
        let starts = std::mem::take(&mut after_gap) && arrowed.or(equated).is_none();
        let Some(sequence) = sequences.last_mut().filter(|_| !starts) else {
            let start = term.to_owned();
            sequences.push(WrittenReduction { dialect, line: *line, start, steps: Vec::new() });
            continue;
        };
        let step = WrittenStep { line: *line, ..WrittenStep::default() };
        match (rewriting(text), sequence.steps.last_mut()) {
            (Some((Some(rule), cell)), _) => {
                let rules = vec![rule.name().to_owned()];
                sequence.steps.push(WrittenStep { rules, changes: vec![cell], ..step });
            }
            (Some((None, cell)), Some(last)) if last.term.is_none() => last.changes.push(cell),
            _ => {
                let is_equation = arrowed.is_none() && equated.is_some();
                let step = WrittenStep { term: Some(term.to_owned()), is_equation, ..step };
                sequence.steps.push(with_caption(step, comment, dialect));
            }
        }
    }
    sequences
}

/// `Fc ℓ₁: contents`, or `ℓ₂: contents` for a further cell.
fn rewriting(text: &str) -> Option<(Option<Rule>, (String, String))> {
    let (head, contents) = text.split_once(':')?;
    let (rule, cell) = match head.split_whitespace().collect::<Vec<_>>()[..] {
        [cell] => (None, cell),
        [rule, cell] => {
            (Some(rule.parse().ok().filter(|r: &Rule| r.family() == Family::Memory)?), cell)
        }
        _ => return None,
    };
    marks::location(cell).map(|_| (rule, (cell.to_owned(), contents.trim().to_owned())))
}

/// Takes the rules and the effects from a comment that starts with a rule. Any other is prose.
fn with_caption(mut step: WrittenStep, comment: &str, dialect: Dialect) -> WrittenStep {
    let is_rule = |word: &str| word.starts_with("E-") || word.starts_with("e-");
    // Every dialect's effects have strings, which are written as Scheme's are.
    let lexical = if dialect.is_lisp() { dialect } else { Dialect::Lisp };
    let [rules, effects @ ..] = &marks::split(comment, ";", lexical)[..] else { return step };
    let rules = typeset::typed(rules);
    if !is_rule(&rules) {
        return step;
    }
    let words = rules.split(|c: char| !c.is_alphanumeric() && c != '-');
    step.rules = words.filter(|word| is_rule(word)).map(str::to_owned).collect();
    for effect in effects {
        if let Some(text) = effect.strip_prefix("prints ").and_then(unquoted) {
            step.prints.get_or_insert_default().push_str(&text);
        } else if let Some(text) = effect.strip_prefix("reads ").and_then(unquoted) {
            step.reads = Some(text);
        } else if let Some((place, contents)) = marks::split_binding(effect, dialect) {
            step.changes.push((place.to_owned(), contents.to_owned()));
        }
    }
    step
}

/// The text of a string as `step` quotes it.
fn unquoted(quoted: &str) -> Option<String> {
    let (mut rest, mut text) = (quoted.strip_prefix('"')?.strip_suffix('"')?, String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        let mut after = escape.chars();
        let escaped;
        (escaped, rest) = match after.next()? {
            'u' => {
                let (digits, rest) = after.as_str().strip_prefix('{')?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest)
            }
            'n' => ('\n', after.as_str()),
            'r' => ('\r', after.as_str()),
            't' => ('\t', after.as_str()),
            '0' => ('\0', after.as_str()),
            other => (other, after.as_str()),
        };
        text += plain;
        text.push(escaped);
    }
    Some(text + rest)
}
