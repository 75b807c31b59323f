//! Evaluates the parts of a lazy result, as far as they will be printed.

use lamcheck_semantics::{Constant, Datum, Halt, Opaque, Term, stack};

/// A value, evaluated only as far as its outermost constructor.
pub(crate) enum Layer<T> {
    Pair(T, T),
    Leaf(Term),
}

/// How many more pairs may be shown.
pub(crate) struct Prefix(Option<usize>);

impl Prefix {
    pub fn new(pairs: usize) -> Prefix {
        Prefix(Some(pairs))
    }

    /// Whether a pair has been refused. Nothing more is evaluated after that.
    pub fn is_cut(&self) -> bool {
        self.0.is_none()
    }

    /// Whether one more pair may be shown.
    pub fn take_pair(&mut self) -> bool {
        self.0 = self.0.and_then(|left| left.checked_sub(1));
        !self.is_cut()
    }

    pub fn ellipsis() -> Term {
        Term::constant(Constant::Opaque(Opaque::Ellipsis))
    }

    /// `delayed` as a term, with its parts evaluated from left to right.
    pub fn show<T>(
        &mut self,
        delayed: T,
        force: &mut impl FnMut(T) -> Result<Layer<T>, Halt>,
    ) -> Result<Term, Halt> {
        if self.is_cut() {
            return Ok(Prefix::ellipsis());
        }
        match force(delayed)? {
            Layer::Leaf(term) => Ok(term),
            Layer::Pair(..) if !self.take_pair() => Ok(Prefix::ellipsis()),
            Layer::Pair(first, rest) => {
                stack::guard(|| Ok(Term::cons(self.show(first, force)?, self.show(rest, force)?)))
            }
        }
    }
}
