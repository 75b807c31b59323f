//! Values without parts, which are the same in every evaluator.

use std::ops::Deref;
use std::rc::Rc;

use crate::primitive::identity::Primitive;
use crate::{Location, Name, Number, cells};

/// A term that evaluates to itself. `==` compares strings by their characters.
#[derive(Clone, Debug, Eq)]
pub enum Constant {
    /// A boolean.
    Bool(bool),
    /// A number.
    Number(Number),
    /// A built-in function.
    Primitive(Primitive),
    /// The empty list.
    Nil,
    /// A symbol.
    Symbol(Name),
    /// A string.
    Text(Text),
    /// The value of an assignment, or of `display`.
    Unspecified,
    /// A promise, whose state is in the store.
    Promise(Location),
    /// A value of which only the kind is known.
    Opaque(Opaque),
}

impl PartialEq for Constant {
    #[inline]
    fn eq(&self, other: &Constant) -> bool {
        use Constant::*;
        match self {
            Bool(a) => matches!(other, Bool(b) if a == b),
            Number(a) => matches!(other, Number(b) if a == b),
            // A term must equal its own printed form, which does not show what was lowered.
            Primitive(a) => matches!(other, Primitive(b) if a.is(*b)),
            Nil => matches!(other, Nil),
            Symbol(a) => matches!(other, Symbol(b) if a == b),
            Text(a) => matches!(other, Text(b) if a == b),
            Unspecified => matches!(other, Unspecified),
            Promise(a) => matches!(other, Promise(b) if a == b),
            Opaque(a) => matches!(other, Opaque(b) if a == b),
        }
    }
}

/// What stands for a value that is not shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opaque {
    /// A function that the program made.
    Function,
    /// A pair.
    Pair,
    /// A promise.
    Promise,
    /// `…`: the part of a lazy list that was not evaluated for printing.
    Ellipsis,
    /// `●`: what a cell holds while its thunk is being evaluated.
    Hole,
}

impl Constant {
    /// The primitive that this constant is, if it is one.
    #[inline]
    pub fn as_primitive(&self) -> Option<Primitive> {
        match self {
            Constant::Primitive(primitive) => Some(*primitive),
            _ => None,
        }
    }

    /// Scheme's `eqv?`: equality, but a string is only itself.
    pub fn is(&self, other: &Constant) -> bool {
        match (self, other) {
            (Constant::Text(a), Constant::Text(b)) => Rc::ptr_eq(&a.0, &b.0),
            _ => self == other,
        }
    }

    pub(crate) fn is_function(&self) -> bool {
        matches!(self, Constant::Primitive(_) | Constant::Opaque(Opaque::Function))
    }

    pub(crate) fn symbol(text: &str) -> Constant {
        Constant::Symbol(Name::new(text))
    }
}

impl From<bool> for Constant {
    fn from(value: bool) -> Constant {
        Constant::Bool(value)
    }
}

impl From<i64> for Constant {
    fn from(value: i64) -> Constant {
        Constant::Number(value.into())
    }
}

impl From<Number> for Constant {
    fn from(value: Number) -> Constant {
        Constant::Number(value)
    }
}

impl From<Primitive> for Constant {
    fn from(value: Primitive) -> Constant {
        Constant::Primitive(value)
    }
}

impl From<String> for Constant {
    fn from(value: String) -> Constant {
        let characters = Characters(value.into());
        cells::made(characters.cells());
        Constant::Text(Text(Rc::new(characters)))
    }
}

/// An immutable string with an identity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text(Rc<Characters>);

#[derive(Debug, PartialEq, Eq)]
struct Characters(Box<str>);

impl Characters {
    fn cells(&self) -> u64 {
        1 + self.0.len() as u64 / 64
    }
}

impl Drop for Characters {
    fn drop(&mut self) {
        cells::freed(self.cells());
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0.0
    }
}
