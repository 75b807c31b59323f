//! Equality up to the names of bound variables.

use crate::{Binder, Kind, Name, Scope, Term, stack};

impl Term {
    /// Whether the two terms differ at most in the names of their bound variables.
    pub fn alpha_eq(&self, other: &Term) -> bool {
        match (self.as_constant(), other.as_constant()) {
            (Some(a), Some(b)) => a == b,
            _ => {
                self.address() == other.address()
                    || Pairing::default().equal(self, other, by_identity)
            }
        }
    }
}

/// Settles variables, shared terms, and terms of different sizes.
#[inline]
fn by_identity(pairing: &mut Pairing, a: &Term, b: &Term) -> Option<bool> {
    match (a.kind(), b.kind()) {
        _ if a.address() == b.address() => {
            Some(a.free().iter().all(|x| pairing.same_variable(x, x)))
        }
        (Kind::Var(x), Kind::Var(y)) => Some(pairing.same_variable(*x, *y)),
        _ => (a.size() != b.size()).then_some(false),
    }
}

/// A walk over two terms in step.
#[derive(Default)]
pub(crate) struct Pairing {
    /// The depth at which each name is bound, on either side.
    pub left: Scope<usize>,
    pub right: Scope<usize>,
    /// Whether two binders have had different names.
    pub renamed: bool,
}

/// The answer for two terms that are not to be compared part by part, such as variables.
pub(crate) trait Shortcut: Fn(&mut Pairing, &Term, &Term) -> Option<bool> + Copy {}

impl<F: Fn(&mut Pairing, &Term, &Term) -> Option<bool> + Copy> Shortcut for F {}

impl Pairing {
    fn same_variable(&self, x: Name, y: Name) -> bool {
        match (self.left.get(x), self.right.get(y)) {
            (None, None) => x == y,
            (a, b) => a == b,
        }
    }

    pub fn equal(&mut self, a: &Term, b: &Term, shortcut: impl Shortcut) -> bool {
        shortcut(self, a, b).unwrap_or_else(|| {
            let (a, b) = (a.kind(), b.kind());
            stack::guard(|| {
                a.same_shape(b)
                    && a.parts().zip(b.parts()).all(|(a, b)| self.equal(a, b, shortcut))
                    && a.binder().zip(b.binder()).is_none_or(|(a, b)| self.under(a, b, shortcut))
            })
        })
    }

    fn under(&mut self, a: &Binder, b: &Binder, shortcut: impl Shortcut) -> bool {
        let depth = self.left.depth();
        for (i, (x, y)) in a.params.iter().zip(b.params.iter()).enumerate() {
            self.left.bind(*x, depth + i);
            self.right.bind(*y, depth + i);
            self.renamed |= x != y;
        }
        let equal = self.equal(&a.body, &b.body, shortcut);
        self.left.unwind(depth);
        self.right.unwind(depth);
        equal
    }
}
