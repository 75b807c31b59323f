//! Splits the lines of reduction sequences into their parts.

use std::rc::Rc;

use super::chain::{self, Lead};
use super::marks::{self, Line};
use super::terms::Terms;
use super::{Objection, Trouble, numbered};
use crate::{Abbreviation, Dialect, Family, Name, Place, Rule, Term, typeset};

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
    /// What the names of terms stand for.
    pub legend: Rc<[Abbreviation]>,
}

/// How much the order of a step's rules says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Citation {
    /// They are some of those that it uses.
    #[default]
    Any,
    /// The first is the one that contracts the redex.
    ContractionFirst,
    /// That one is followed by all the congruence rules, outermost first.
    Exact,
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
    /// What their order says.
    pub citation: Citation,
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
        let read = Terms::new(self.dialect, &self.legend).read(&self.start, &[]);
        read.map_err(|trouble| trouble.at(self.line))
    }

    /// Whether `text`, from `line`, is `term` up to spacing, parentheses, numerals and α.
    pub fn spells(&self, line: usize, text: &str, term: &Term) -> Result<bool, Objection> {
        let mut terms = Terms::new(self.dialect, &self.legend);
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

pub(super) fn read(lines: &[Line], dialect: Dialect) -> Vec<WrittenReduction> {
    let defined: Vec<_> = lines.iter().map(|line| definitions(&line.text, dialect)).collect();
    let legend: Rc<[_]> = defined.iter().flatten().flatten().cloned().collect();
    let mut sequences: Vec<WrittenReduction> = Vec::new();
    // Whether a term with no arrow before it starts a sequence, and whether the last line ended in one.
    let (mut after_gap, mut after_arrow) = (true, false);
    for (Line { number: line, text, comment }, _) in
        lines.iter().zip(&defined).filter(|(_, defined)| defined.is_none())
    {
        if text.is_empty() {
            after_gap |= comment.is_empty();
            continue;
        }
        let step = WrittenStep { line: *line, ..WrittenStep::default() };
        match (rewriting(text), sequences.last_mut()) {
            (Some((Some(rule), cell)), Some(sequence)) => {
                let rules = vec![rule.name().to_owned()];
                sequence.steps.push(WrittenStep { rules, changes: vec![cell], ..step });
                continue;
            }
            (Some((None, cell)), Some(sequence)) => {
                if let Some(last) = sequence.steps.last_mut().filter(|last| last.term.is_none()) {
                    last.changes.push(cell);
                    continue;
                }
            }
            _ => {}
        }
        let (links, goes_on) = chain::split(text, dialect);
        let stands_apart = std::mem::take(&mut after_gap) || links.len() > 1;
        let follows_arrow = std::mem::replace(&mut after_arrow, goes_on);
        let starts = stands_apart && !follows_arrow;
        for (i, link) in links.iter().enumerate() {
            match sequences.last_mut().filter(|_| !(starts && link.lead == Lead::Nothing)) {
                Some(sequence) => {
                    let step = WrittenStep {
                        term: Some(link.term.to_owned()),
                        is_equation: link.lead == Lead::Equals,
                        ..step.clone()
                    };
                    let comment = if i + 1 == links.len() { comment } else { "" };
                    sequence.steps.push(with_caption(
                        with_caption(step, link.caption, dialect),
                        comment,
                        dialect,
                    ));
                }
                None => {
                    let (start, legend) = (link.term.to_owned(), Rc::clone(&legend));
                    sequences.push(WrittenReduction {
                        dialect,
                        line: *line,
                        start,
                        steps: Vec::new(),
                        legend,
                    });
                }
            }
        }
    }
    sequences
}

/// The definitions on a line that has nothing else. `let` starts a term here.
fn definitions(text: &str, dialect: Dialect) -> Option<Vec<Abbreviation>> {
    let items = marks::split(numbered::after_where(text).unwrap_or(text), ";", dialect);
    let definition = |item: &str| {
        let is_one = |entry: &Abbreviation| {
            !entry.text.is_empty()
                && !entry.text.starts_with('>')
                && !entry.name.contains(['\\', 'λ', '\''])
        };
        numbered::definition(item, dialect)
            .filter(|entry| !item.starts_with("let ") && is_one(entry))
    };
    let items = items.into_iter().filter(|item| !item.is_empty());
    items.map(definition).collect::<Option<_>>().filter(|_| !text.is_empty())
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
    let is_rule =
        |word: &str| word.starts_with("E-") || word.starts_with("e-") || chain::is_rule(word);
    // Every dialect's effects have strings, which are written as Scheme's are.
    let lexical = if dialect.is_lisp() { dialect } else { Dialect::Lisp };
    let [rules, effects @ ..] = &marks::split(comment, ";", lexical)[..] else { return step };
    let rules = typeset::typed(rules);
    let words = rules.split(|c: char| !c.is_alphanumeric() && c != '-');
    let words: Vec<_> = words.filter(|word| !matches!(*word, "" | "by")).collect();
    if !words.first().is_some_and(|word| is_rule(word)) {
        return step;
    }
    if words.get(1) == Some(&"in") && step.rules.is_empty() {
        step.citation = Citation::ContractionFirst;
    }
    step.rules.extend(words.into_iter().filter(|word| is_rule(word)).map(str::to_owned));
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
