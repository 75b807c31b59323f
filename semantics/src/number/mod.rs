//! Numbers: integers of any size, exact rationals and floats.

mod arithmetic;
mod inexact;
mod text;

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

pub(crate) use arithmetic::Rounding;
pub(crate) use text::Literal;

use crate::{Halt, Limit, cells};

type Computed = Result<Number, Halt>;

/// A real number. `==` is Scheme's `eqv?`: 2 is not 2.0, and 0.0 is not -0.0.
#[derive(Clone, Debug)]
pub struct Number(Repr);

/// An exact number that fits `Small` is never `Large`.
#[derive(Clone, Debug)]
enum Repr {
    Small(i64),
    Large(Rc<Large>),
    Float(f64),
}

/// A big integer, or a fraction in its lowest terms.
#[derive(Debug)]
struct Large(BigRational);

impl Large {
    fn cells(&self) -> u64 {
        1 + (self.0.numer().bits() + self.0.denom().bits()) / 512
    }
}

impl Drop for Large {
    fn drop(&mut self) {
        cells::freed(self.cells());
    }
}

fn nearest_float(ratio: &BigRational) -> f64 {
    ratio.to_f64().unwrap_or(f64::NAN)
}

impl Number {
    fn exact(value: BigRational) -> Result<Number, Limit> {
        let integer = value.denom().is_one();
        if let Some(small) = value.numer().to_i64().filter(|_| integer) {
            return Ok(small.into());
        }
        let most = if integer { Limit::INTEGER_BITS } else { Limit::FRACTION_BITS };
        if value.numer().bits().max(value.denom().bits()) > most {
            return Err(Limit::NumberSize);
        }
        let large = Large(value);
        cells::made(large.cells());
        Ok(Number(Repr::Large(Rc::new(large))))
    }

    fn integer(value: BigInt) -> Result<Number, Limit> {
        Number::exact(BigRational::from_integer(value))
    }

    /// The value, if it is an exact integer that fits a machine word.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(small) => Some(small),
            _ => None,
        }
    }

    /// The value, if it is inexact.
    #[inline]
    pub fn as_float(&self) -> Option<f64> {
        match self.0 {
            Repr::Float(float) => Some(float),
            _ => None,
        }
    }

    /// Whether this is exactly 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.as_i64() == Some(0)
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.as_float().is_none()
    }

    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_) => true,
            Repr::Large(large) => large.0.denom().is_one(),
            Repr::Float(float) => float.fract() == 0.0,
        }
    }

    /// The nearest float.
    pub(crate) fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(small) => *small as f64,
            Repr::Large(large) => nearest_float(&large.0),
            Repr::Float(float) => *float,
        }
    }

    /// The exact value, which infinities and NaN lack.
    fn to_ratio(&self) -> Option<BigRational> {
        match &self.0 {
            Repr::Small(small) => Some(BigRational::from_integer((*small).into())),
            Repr::Large(large) => Some(large.0.clone()),
            Repr::Float(float) => BigRational::from_float(*float),
        }
    }

    /// The size in 64-bit words, by which work is charged.
    #[inline]
    pub(crate) fn words(&self) -> u64 {
        match &self.0 {
            Repr::Large(large) => 1 + (large.0.numer().bits() + large.0.denom().bits()) / 64,
            _ => 1,
        }
    }

    /// The numeric order. Floats are compared by their exact values, so that it is transitive.
    pub(crate) fn compare(&self, other: &Number) -> Option<Ordering> {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => Some(a.cmp(b)),
            (Repr::Float(a), Repr::Float(b)) => a.partial_cmp(b),
            (Repr::Float(a), _) if !a.is_finite() => a.partial_cmp(&0.0),
            (_, Repr::Float(b)) if !b.is_finite() => 0.0.partial_cmp(b),
            _ => {
                cells::spent((self.words() + other.words()) / 8);
                let (a, b) = (self.to_ratio()?, other.to_ratio()?);
                // The crate's own comparison recurses once for each term of a continued fraction.
                Some((a.numer() * b.denom()).cmp(&(b.numer() * a.denom())))
            }
        }
    }

    pub(crate) fn sign(&self) -> Option<Ordering> {
        self.compare(&0.into())
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a == b,
            (Repr::Large(a), Repr::Large(b)) => {
                a.0.numer() == b.0.numer() && a.0.denom() == b.0.denom()
            }
            (Repr::Float(a), Repr::Float(b)) => {
                a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
            }
            _ => false,
        }
    }
}

impl Eq for Number {}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Number {
        Number(Repr::Small(value))
    }
}

impl Number {
    /// The inexact number `value`.
    #[inline]
    pub fn float(value: f64) -> Number {
        Number(Repr::Float(value))
    }
}
