//! Numerals as abbreviations: 2 is `succ (succ 0)`.

use crate::{Constant, Kind, Primitive, Term, stack};

#[doc(hidden)]
impl Term {
    /// Whether the two are equal up to α, taking `succ n` and the numeral n + 1 as the same term.
    pub fn means_same(&self, other: &Term) -> bool {
        self.alpha_eq(other) || self.with_numerals().alpha_eq(&other.with_numerals())
    }

    /// The numeral n + 1, if this term is `succ n`.
    #[inline]
    pub fn as_next_numeral(&self) -> Option<Term> {
        let Kind::App(operator, operands) = self.kind() else { return None };
        match (operator.as_primitive()?, operands.first()?.as_constant()?) {
            (Primitive::SUCC, Constant::Number(n)) => Some(Term::constant(n.add(&1.into()).ok()?)),
            _ => None,
        }
    }

    /// This term with each `succ n` as a numeral.
    pub fn with_numerals(&self) -> Term {
        let term = stack::guard(|| self.map(Term::with_numerals));
        term.as_next_numeral().unwrap_or(term)
    }
}
