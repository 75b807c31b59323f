//! Numerals as abbreviations: 2 is `succ (succ 0)`.

use crate::{Kind, Primitive, Term, stack};

impl Term {
    /// Whether the two are equal up to α, taking `succ n` and the numeral n + 1 as the same term.
    pub fn means_same(&self, other: &Term) -> bool {
        self.alpha_eq(other) || fold(self).alpha_eq(&fold(other))
    }
}

fn fold(term: &Term) -> Term {
    let term = stack::guard(|| term.map(fold));
    match term.kind() {
        Kind::App(operator, operands)
            if operator.as_primitive() == Some(Primitive::Succ)
                && let Ok(delta) = Primitive::Succ.apply(operands) =>
        {
            Term::constant(delta.value)
        }
        _ => term,
    }
}
