//! What the primitives need of an evaluator's values, so that one table serves them all.

use crate::{
    Changes, Constant, Kind, Limit, Literal, Location, Object, Opaque, Register, Shape, Term,
};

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

/// What is known of an object without reading a slot.
#[derive(Clone, Copy)]
pub struct Header {
    /// Its kind.
    pub shape: Shape,
    /// How many slots it has.
    pub length: usize,
    /// Whether it cannot be changed.
    pub is_literal: bool,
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
    /// The value of quoted data.
    fn quoted(&mut self, datum: &Term) -> Self::Value;
    /// A new object.
    fn object(&mut self, shape: Shape, slots: &[Self::Value]) -> Self::Value;
    /// What kind of object `value` is, if it has slots. Pairs and strings do.
    fn header(&self, value: &Self::Value) -> Option<Header>;
    /// What a slot holds, or the unspecified value if there is no such slot.
    fn slot(&self, object: &Self::Value, index: usize) -> Self::Value;
    /// Changes a slot, if there is one that can be changed.
    fn set_slot(&mut self, object: &Self::Value, index: usize, contents: Self::Value);
    /// Identifies a pair or another object with slots, among those that are alive.
    fn address(&self, object: &Self::Value) -> Option<usize>;
    /// What `register` holds, if it has been set.
    fn register(&self, register: Register) -> Option<Self::Value>;
    /// Changes what it holds.
    fn set_register(&mut self, register: Register, contents: Self::Value);
    /// Whether new pairs and strings go in the store.
    fn changes(&self) -> Changes;
    /// Where output and input go, and work is charged.
    fn outside(&mut self) -> &mut dyn Outside;

    /// The constant that `value` is, or its kind. It reads no slot.
    #[inline]
    fn outline(&self, value: &Self::Value) -> Constant {
        self.view(value).outline()
    }

    /// Its outline, but for a string in the store the text that it has now.
    fn contents(&self, value: &Self::Value) -> Constant {
        let Some(Header { shape: Shape::String, length, is_literal: false }) = self.header(value)
        else {
            return self.outline(value);
        };
        crate::cells::spent(length as u64 / 4);
        let character = |index| match self.outline(&self.slot(value, index)) {
            Constant::Char(c) => Some(c),
            _ => None,
        };
        (0..length).map_while(character).collect::<String>().into()
    }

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
    /// The value of quoted data.
    fn quoted(datum: &Term) -> Self;
    /// A new pair.
    fn cons(first: Self, rest: Self) -> Self;
    /// Identifies a pair among those that are alive.
    fn address(&self) -> Option<usize>;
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
    /// What `register` holds, if it has been set.
    fn read_register(&self, register: Register) -> Option<Self::Value>;
    /// Changes what it holds.
    fn write_register(&mut self, register: Register, contents: Self::Value);
    /// Whether new pairs and strings go in the store.
    fn stored(&self) -> Changes;

    /// A new cell that comes straight after the last one made, which is `previous`.
    fn allocate_after(&mut self, _previous: Location, contents: Self::Value) -> Location {
        self.allocate(Some(contents))
    }
}

impl<C: Cells> Runtime for C {
    type Value = C::Value;

    #[inline]
    fn view(&self, value: &C::Value) -> View<C::Value> {
        match value.view() {
            View::Atom(Constant::Object(Object { shape: Shape::Pair, .. })) => {
                View::Pair(self.slot(value, 0), self.slot(value, 1))
            }
            view => view,
        }
    }

    #[inline]
    fn outline(&self, value: &C::Value) -> Constant {
        match value.outline() {
            Constant::Object(Object { shape: Shape::Pair, .. }) => Constant::Opaque(Opaque::Pair),
            outline => outline,
        }
    }

    #[inline]
    fn atom(&mut self, constant: Constant) -> C::Value {
        Datum::of(constant)
    }

    fn cons(&mut self, first: C::Value, rest: C::Value) -> C::Value {
        match self.stored().pairs {
            true => self.object(Shape::Pair, &[first, rest]),
            false => Datum::cons(first, rest),
        }
    }

    fn identical(&self, a: &C::Value, b: &C::Value) -> bool {
        a.is(b)
    }

    fn quoted(&mut self, datum: &Term) -> C::Value {
        Datum::quoted(datum)
    }

    fn object(&mut self, shape: Shape, slots: &[C::Value]) -> C::Value {
        let [head, others @ ..] = slots else {
            return Datum::of(Literal::new(shape, Vec::new()).into());
        };
        let first = self.allocate(Some(head.clone()));
        others.iter().fold(first, |previous, slot| self.allocate_after(previous, slot.clone()));
        Datum::of(Constant::Object(Object { shape, first, length: slots.len() as u32 }))
    }

    fn header(&self, value: &C::Value) -> Option<Header> {
        let (shape, length, is_literal) = match value.outline() {
            Constant::Object(object) => (object.shape, object.length as usize, false),
            Constant::Literal(literal) => (literal.shape(), literal.len(), true),
            Constant::Text(text) => (Shape::String, text.length(), true),
            Constant::Opaque(Opaque::Pair) => (Shape::Pair, 2, true),
            _ => return None,
        };
        Some(Header { shape, length, is_literal })
    }

    fn slot(&self, object: &C::Value, index: usize) -> C::Value {
        let contents = match object.view() {
            View::Pair(first, rest) => [first, rest].into_iter().nth(index),
            View::Atom(Constant::Object(object)) => object.cell(index).and_then(|at| self.read(at)),
            View::Atom(Constant::Literal(literal)) => literal.get(index).map(Datum::quoted),
            View::Atom(Constant::Text(text)) => text.character(index).map(|c| Datum::of(c.into())),
            View::Atom(_) => None,
        };
        contents.unwrap_or_else(|| Datum::of(Constant::Unspecified))
    }

    fn set_slot(&mut self, object: &C::Value, index: usize, contents: C::Value) {
        if let Constant::Object(object) = object.outline()
            && let Some(cell) = object.cell(index)
        {
            self.write(cell, contents);
        }
    }

    fn address(&self, object: &C::Value) -> Option<usize> {
        match object.outline() {
            // No address in memory is odd.
            Constant::Object(object) => Some(2 * object.first.0 as usize + 1),
            Constant::Literal(literal) => Some(literal.address()),
            Constant::Opaque(Opaque::Pair) => object.address(),
            _ => None,
        }
    }

    fn register(&self, register: Register) -> Option<C::Value> {
        self.read_register(register)
    }

    fn set_register(&mut self, register: Register, contents: C::Value) {
        self.write_register(register, contents);
    }

    #[inline]
    fn changes(&self) -> Changes {
        self.stored()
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

    fn quoted(datum: &Term) -> Term {
        datum.clone()
    }

    fn address(&self) -> Option<usize> {
        Some(Term::address(self))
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
            _ => Term::address(self) == Term::address(other),
        }
    }
}
