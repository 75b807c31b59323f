//! What the primitives need of an evaluator's values, so that one table serves them all.

use crate::{Constant, Kind, Limit, Location, Object, Opaque, Shape, Term};

/// The outermost layer of a value.
pub enum View<V> {
    /// A constant, or `Opaque` for a function that the program made.
    Atom(Constant),
    /// A pair.
    Pair(V, V),
}

impl<V> View<V> {
    /// The constant, or the kind of anything else.
    #[inline]
    pub fn outline(self) -> Constant {
        match self {
            View::Atom(constant) => constant,
            View::Pair(..) => Constant::Opaque(Opaque::Pair),
        }
    }
}

/// An evaluator's values and effects.
pub trait Runtime {
    /// A value.
    type Value: Clone;

    /// Looks inside `value`.
    fn view(&self, value: &Self::Value) -> View<Self::Value>;
    /// The value that is `constant`.
    fn atom(&mut self, constant: Constant) -> Self::Value;
    /// A new pair.
    fn cons(&mut self, first: Self::Value, rest: Self::Value) -> Self::Value;
    /// Scheme's `eqv?`.
    fn identical(&self, a: &Self::Value, b: &Self::Value) -> bool;
    /// A new promise in the given state.
    fn promise(&mut self, state: Self::Value) -> Self::Value;
    /// The state of `value`, if it is a promise.
    fn promised(&self, value: &Self::Value) -> Option<Self::Value>;
    /// Changes the state of a promise.
    fn fulfil(&mut self, promise: &Self::Value, state: Self::Value);
    /// Where output and input go, and work is charged.
    fn outside(&mut self) -> &mut dyn Outside;

    /// A new list of `items`.
    fn list(&mut self, items: &[Self::Value]) -> Self::Value {
        let nil = self.atom(Constant::Nil);
        items.iter().rfold(nil, |rest, item| self.cons(item.clone(), rest))
    }
}

/// The world outside a program.
pub trait Outside {
    /// Adds to the output.
    fn print(&mut self, text: &str) -> Result<(), Limit>;
    /// The next line of input, without its end.
    fn read_line(&mut self) -> Option<String>;
    /// Charges one step of a primitive's loop.
    fn spend(&mut self) -> Result<(), Limit>;
}

/// A value that needs no heap to be made or taken apart.
pub trait Datum: Clone {
    /// The value that is `constant`.
    fn of(constant: Constant) -> Self;
    /// A new pair.
    fn cons(first: Self, rest: Self) -> Self;
    /// Looks inside.
    fn view(&self) -> View<Self>;
    /// Scheme's `eqv?`.
    fn is(&self, other: &Self) -> bool;

    /// The constant that this is, or its kind.
    #[inline]
    fn outline(&self) -> Constant {
        self.view().outline()
    }
}

/// A store of `Datum`s, which is all that they need to be a [`Runtime`].
pub trait Cells: Outside {
    /// What a cell holds.
    type Value: Datum;

    /// A new cell.
    fn allocate(&mut self, contents: Option<Self::Value>) -> Location;
    /// The contents of a cell, unless it is empty.
    fn read(&self, location: Location) -> Option<Self::Value>;
    /// Changes the contents of a cell.
    fn write(&mut self, location: Location, contents: Self::Value);
}

impl<C: Cells> Runtime for C {
    type Value = C::Value;

    #[inline]
    fn view(&self, value: &C::Value) -> View<C::Value> {
        value.view()
    }

    #[inline]
    fn atom(&mut self, constant: Constant) -> C::Value {
        Datum::of(constant)
    }

    fn cons(&mut self, first: C::Value, rest: C::Value) -> C::Value {
        Datum::cons(first, rest)
    }

    fn identical(&self, a: &C::Value, b: &C::Value) -> bool {
        a.is(b)
    }

    fn promise(&mut self, state: C::Value) -> C::Value {
        let first = self.allocate(Some(state));
        Datum::of(Constant::Object(Object { shape: Shape::Promise, first, length: 1 }))
    }

    fn promised(&self, value: &C::Value) -> Option<C::Value> {
        let Constant::Object(promise) = value.outline() else { return None };
        self.read(promise.first)
    }

    fn fulfil(&mut self, promise: &C::Value, state: C::Value) {
        if let Constant::Object(promise) = promise.outline() {
            self.write(promise.first, state);
        }
    }

    fn outside(&mut self) -> &mut dyn Outside {
        self
    }
}

/// A pair or a procedure is the same as another if it is the same node. Substitution never copies
/// one, because Scheme's values are closed: its top-level names are `Global`s.
impl Datum for Term {
    #[inline]
    fn of(constant: Constant) -> Term {
        Term::constant(constant)
    }

    fn cons(first: Term, rest: Term) -> Term {
        Kind::Pair([first, rest]).into()
    }

    #[inline]
    fn view(&self) -> View<Term> {
        match self.kind() {
            Kind::Const(constant) => View::Atom(constant.clone()),
            Kind::Pair([first, rest]) => View::Pair(first.clone(), rest.clone()),
            _ => View::Atom(Constant::Opaque(Opaque::Function)),
        }
    }

    fn is(&self, other: &Term) -> bool {
        match (self.as_constant(), other.as_constant()) {
            (Some(a), Some(b)) => a.is(b),
            _ => self.address() == other.address(),
        }
    }
}
