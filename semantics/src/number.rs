//! Numbers of any size.

use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::census;

/// An integer of any size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number(Repr);

/// A number that fits `Small` is never `Big`, so equal numbers have equal representations.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Repr {
    Small(i64),
    Big(Rc<Big>),
}

#[derive(Debug, PartialEq, Eq)]
struct Big(BigInt);

impl Big {
    fn cells(&self) -> u64 {
        1 + self.0.bits() / 512
    }
}

impl Drop for Big {
    fn drop(&mut self) {
        census::freed(self.cells());
    }
}

impl Number {
    /// The value of a run of decimal digits.
    pub(crate) fn from_digits(digits: &str) -> Option<Number> {
        match digits.parse::<i64>() {
            Ok(small) => Some(small.into()),
            Err(_) => digits.parse().ok().map(Number::from_big),
        }
    }

    fn from_big(value: BigInt) -> Number {
        value.to_i64().map(Number::from).unwrap_or_else(|| {
            let big = Big(value);
            census::made(big.cells());
            Number(Repr::Big(Rc::new(big)))
        })
    }

    /// The value, if it fits a machine word.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            Repr::Big(_) => None,
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_i64() == Some(0)
    }

    /// The sum of this number and `step`.
    #[inline]
    pub(crate) fn offset(&self, step: i64) -> Number {
        match &self.0 {
            Repr::Small(n) => n
                .checked_add(step)
                .map_or_else(|| Number::from_big(BigInt::from(*n) + step), Number::from),
            Repr::Big(n) => Number::from_big(&n.0 + step),
        }
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Number {
        Number(Repr::Small(value))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Big(n) => n.0.fmt(f),
        }
    }
}
