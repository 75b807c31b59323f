//! Values without parts, which are the same in every evaluator.

use crate::{Number, Primitive};

/// A term that evaluates to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constant {
    /// `true` or `false`.
    Bool(bool),
    /// A numeral.
    Number(Number),
    /// A built-in function.
    Primitive(Primitive),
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

impl From<Primitive> for Constant {
    fn from(value: Primitive) -> Constant {
        Constant::Primitive(value)
    }
}

/// A value as the primitives see it, whichever evaluator made it.
pub trait Datum {
    /// The constant that this value is, or `None` for a function that the program made.
    fn constant(&self) -> Option<&Constant>;
}

impl Datum for crate::Term {
    #[inline]
    fn constant(&self) -> Option<&Constant> {
        self.as_constant()
    }
}
