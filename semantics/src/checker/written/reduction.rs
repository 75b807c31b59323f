//! How a dialect writes a reduction sequence, and what its terms denote.

use super::terms::Terms;
use super::{Attempt, Change, Glossary, Objection, Sequences, WrittenReduction, marks};
use crate::{Dialect, Family, Name, Place, Remark, Rule, Term, pasted};

impl Sequences for Dialect {
    fn is_in_rule_names(self, c: char) -> bool {
        c == '-'
    }

    fn unit(self, rest: &str, before: &str) -> usize {
        marks::unit(rest, before, self)
    }

    fn is_rule(self, word: &str) -> bool {
        let is_named = |rule: &Rule| rule.name().eq_ignore_ascii_case(word);
        Rule::ALL.iter().any(|rule| is_named(rule) && rule.family() != Family::Memory)
    }

    fn is_like_rule(self, word: &str) -> bool {
        word.starts_with("E-") || word.starts_with("e-") || self.is_rule(word)
    }

    fn is_keyword(self, word: &str) -> bool {
        ["succ", "pred", "iszero", "if", "let", "lambda"].contains(&word)
    }

    fn takes_arrow(self, before: &str) -> bool {
        !self.is_lisp() && marks::ends_parameters(before)
    }

    fn has_arrows_in_names(self) -> bool {
        self.is_lisp()
    }

    fn has_dashed_comments(self) -> bool {
        self == Dialect::Lambda
    }

    fn of_captions(self) -> Dialect {
        if self.is_lisp() { self } else { Dialect::Lisp }
    }

    fn change(self, text: &str, is_after_rules: bool) -> Option<Change> {
        let (place, contents) = marks::split_binding(text, self)?;
        // Elsewhere `x = 0` tells of a substitution.
        let is_stored = self.is_lisp() && is_after_rules || marks::location(place).is_some();
        is_stored.then(|| (place.to_owned(), contents.to_owned()))
    }

    /// `Fc ℓ₁: contents`, or `ℓ₂: contents` for a further cell.
    fn rewriting(self, text: &str) -> Option<(Option<&'static str>, Change)> {
        let (head, contents) = text.split_once(':')?;
        let (rule, cell) = match head.split_whitespace().collect::<Vec<_>>()[..] {
            [cell] => (None, cell),
            [rule, cell] => {
                let rule = rule.parse().ok().filter(|r: &Rule| r.family() == Family::Memory)?;
                (Some(rule.name()), cell)
            }
            _ => return None,
        };
        marks::location(cell).map(|_| (rule, (cell.to_owned(), contents.trim().to_owned())))
    }
}

impl Glossary {
    fn terms(&self) -> Terms<'_> {
        let mut terms = Terms::new(self);
        terms.has_cells = true;
        terms
    }

    /// Reads the first term of `written`, which has no cells yet.
    pub fn first_term(&self, written: &WrittenReduction) -> Result<Term, Objection> {
        Terms::new(self).read(&written.start, &[]).map_err(|trouble| trouble.at(written.line))
    }

    /// The reader's warnings about `text`.
    pub fn slips(&self, text: &str) -> Vec<Remark> {
        self.terms().slips(text, &[])
    }

    /// Reads `text` in the scope of `bound`.
    pub fn read(&self, text: &str, bound: &[Name]) -> Attempt<Term> {
        self.terms().read(text, bound)
    }

    /// Whether `text` is `term` up to spacing, parentheses, numerals and α.
    pub fn spells(&self, text: &str, term: &Term) -> Attempt<bool> {
        self.terms().denotes(text, Vec::new, term)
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
                    crate::dialect::sexp::read_one(text, dialect).ok().and_then(|s| s.symbol()) =>
        {
            name
        }
        _ => Name::new(&pasted::typed(text)),
    }
}
