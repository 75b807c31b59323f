//! Values without parts, which are the same in every evaluator.

use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;

use crate::primitive::identity::Primitive;
use crate::{Literal, Name, Number, Object, Shape, cells};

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
    /// A character.
    Char(char),
    /// What reading gives at the end of a port.
    Eof,
    /// An object in the store.
    Object(Object),
    /// An object that cannot be changed.
    Literal(Literal),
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
            Char(a) => matches!(other, Char(b) if a == b),
            Eof => matches!(other, Eof),
            Object(a) => matches!(other, Object(b) if a == b),
            Literal(a) => matches!(other, Literal(b) if a == b),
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
    /// Any other object.
    Object(Shape),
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

    /// The position that this constant is, if it is an exact integer from 0 up.
    pub fn as_index(&self) -> Option<usize> {
        let Constant::Number(number) = self else { return None };
        number.as_i64()?.try_into().ok()
    }

    /// The kind of object that this is or stands for.
    #[inline]
    pub fn shape(&self) -> Option<Shape> {
        match self {
            Constant::Object(Object { shape, .. }) | Constant::Opaque(Opaque::Object(shape)) => {
                Some(*shape)
            }
            Constant::Literal(literal) => Some(literal.shape()),
            Constant::Text(_) => Some(Shape::String),
            Constant::Opaque(Opaque::Pair) => Some(Shape::Pair),
            _ => None,
        }
    }

    /// Scheme's `eqv?`: equality, but a string or a vector is only itself.
    pub fn is(&self, other: &Constant) -> bool {
        match (self, other) {
            (Constant::Text(a), Constant::Text(b)) => Rc::ptr_eq(&a.0, &b.0),
            (Constant::Literal(a), Constant::Literal(b)) => a.is(b),
            _ => self == other,
        }
    }

    pub(crate) fn is_function(&self) -> bool {
        matches!(self, Constant::Primitive(_) | Constant::Opaque(Opaque::Function))
            || self.shape().is_some_and(Shape::is_procedure)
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

impl From<char> for Constant {
    fn from(value: char) -> Constant {
        Constant::Char(value)
    }
}

impl From<Literal> for Constant {
    fn from(value: Literal) -> Constant {
        Constant::Literal(value)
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
        let length = value.chars().count();
        let characters = Characters { text: value.into(), length, indexed: OnceCell::new() };
        cells::made(characters.cells());
        Constant::Text(Text(Rc::new(characters)))
    }
}

/// An immutable string with an identity.
#[derive(Clone, Debug, Eq)]
pub struct Text(Rc<Characters>);

#[derive(Debug, PartialEq, Eq)]
struct Characters {
    text: Box<str>,
    length: usize,
    /// Made when a text that is not ASCII is first indexed.
    indexed: OnceCell<Box<[char]>>,
}

impl Text {
    /// How many characters it has.
    #[inline]
    pub fn length(&self) -> usize {
        self.0.length
    }

    /// The character at `index`, in constant time.
    #[inline]
    pub fn character(&self, index: usize) -> Option<char> {
        match self.len() == self.length() {
            true => self.as_bytes().get(index).map(|byte| char::from(*byte)),
            false => self.0.indexed.get_or_init(|| self.chars().collect()).get(index).copied(),
        }
    }

    /// The characters at `indices`, which are within it.
    pub(crate) fn part(&self, indices: std::ops::Range<usize>) -> String {
        match self.len() == self.length() {
            true => self[indices].to_owned(),
            false => indices.filter_map(|index| self.character(index)).collect(),
        }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Text) -> bool {
        self.0.text == other.0.text
    }
}

impl Characters {
    fn cells(&self) -> u64 {
        1 + self.text.len() as u64 / 64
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
        &self.0.text
    }
}
