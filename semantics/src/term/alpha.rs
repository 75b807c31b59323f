//! Equality up to the names of bound variables.

use crate::{Kind, Name, Scope, Term, stack};

impl Term {
    /// Whether the two terms differ at most in the names of their bound variables.
    pub fn alpha_eq(&self, other: &Term) -> bool {
        match (self.as_constant(), other.as_constant()) {
            (Some(a), Some(b)) => a == b,
            _ => self.address() == other.address() || Pairing::default().equal(self, other),
        }
    }
}

/// The depth at which each name is bound, on either side.
#[derive(Default)]
struct Pairing {
    left: Scope<usize>,
    right: Scope<usize>,
}

impl Pairing {
    fn same_variable(&self, x: Name, y: Name) -> bool {
        match (self.left.get(x), self.right.get(y)) {
            (None, None) => x == y,
            (a, b) => a == b,
        }
    }

    fn equal(&mut self, a: &Term, b: &Term) -> bool {
        if a.address() == b.address() {
            return a.free().iter().all(|x| self.same_variable(x, x));
        }
        let (a_kind, b_kind) = (a.kind(), b.kind());
        if let (Kind::Var(x), Kind::Var(y)) = (a_kind, b_kind) {
            return self.same_variable(*x, *y);
        }
        if a.size() != b.size() || !a_kind.same_shape(b_kind) {
            return false;
        }
        stack::guard(|| {
            a_kind.parts().zip(b_kind.parts()).all(|(a, b)| self.equal(a, b))
                && a_kind.binder().zip(b_kind.binder()).is_none_or(|(a, b)| {
                    let depth = self.left.depth();
                    for (i, (x, y)) in a.params.iter().zip(b.params.iter()).enumerate() {
                        self.left.bind(*x, depth + i);
                        self.right.bind(*y, depth + i);
                    }
                    let equal = self.equal(&a.body, &b.body);
                    self.left.unwind(depth);
                    self.right.unwind(depth);
                    equal
                })
        })
    }
}
