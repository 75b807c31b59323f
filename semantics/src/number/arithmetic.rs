//! Arithmetic. A result is inexact if any operand is.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::{Computed, Number, Repr, nearest_float};
use crate::{Halt, Limit, RunError, cells};

/// A way to pick an integer near a number.
#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    NearestEven,
}

impl Number {
    #[inline]
    pub(crate) fn add(&self, other: &Number) -> Computed {
        self.combine(other, i64::checked_add, |a, b| a + b, |a, b| a + b, |a, b| a + b)
    }

    #[inline]
    pub(crate) fn subtract(&self, other: &Number) -> Computed {
        self.combine(other, i64::checked_sub, |a, b| a - b, |a, b| a - b, |a, b| a - b)
    }

    #[inline]
    pub(crate) fn multiply(&self, other: &Number) -> Computed {
        self.charge_product(other);
        self.combine(other, i64::checked_mul, |a, b| a * b, |a, b| a * b, |a, b| a * b)
    }

    pub(crate) fn negate(&self) -> Computed {
        self.multiply(&(-1).into())
    }

    pub(crate) fn divide(&self, other: &Number) -> Computed {
        if other.is_zero() {
            return Err(RunError::DivisionByZero.into());
        }
        let Some((a, b)) = self.both_exact(other) else {
            return self.mixed(other, |a, b| nearest_float(&(a / b)), |a, b| a / b);
        };
        if self.is_integer() && other.is_integer() {
            self.charge_product(other);
            let (quotient, remainder) = a.numer().div_rem(b.numer());
            if remainder.is_zero() {
                return Ok(Number::integer(quotient)?);
            }
        }
        self.charge_gcd(other)?;
        Ok(Number::exact(a / b)?)
    }

    #[inline]
    fn combine(
        &self,
        other: &Number,
        small: fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
        ratio: fn(BigRational, BigRational) -> BigRational,
        float: fn(f64, f64) -> f64,
    ) -> Computed {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Ok(result.into());
        }
        match self.both_exact(other) {
            None => self.mixed(other, |a, b| nearest_float(&ratio(a, b)), float),
            Some((a, b)) if self.is_integer() && other.is_integer() => {
                Ok(Number::integer(big(a.numer(), b.numer()))?)
            }
            Some((a, b)) => {
                self.charge_gcd(other)?;
                Ok(Number::exact(ratio(a, b))?)
            }
        }
    }

    fn both_exact(&self, other: &Number) -> Option<(BigRational, BigRational)> {
        (self.is_exact() && other.is_exact()).then(|| self.to_ratio().zip(other.to_ratio()))?
    }

    fn charge_product(&self, other: &Number) {
        cells::spent(self.words() * other.words() / 64);
    }

    /// A greatest common divisor takes a pass over the numbers for each of their bits.
    pub(super) fn charge_gcd(&self, other: &Number) -> Result<(), Limit> {
        let words = self.words().max(other.words());
        cells::spent(words * words * 4);
        if words * 64 > Limit::FRACTION_BITS * 2 { Err(Limit::NumberSize) } else { Ok(()) }
    }

    /// An operation on two integers, either of which may be inexact.
    fn on_integers(
        &self,
        other: &Number,
        operation: impl Fn(&BigInt, &BigInt) -> BigInt,
    ) -> Computed {
        let [a, b] = [self, other].map(|n| n.to_ratio().unwrap_or_default());
        let result = Number::integer(operation(a.numer(), b.numer()))?;
        Ok(if self.is_exact() && other.is_exact() { result } else { result.inexact() })
    }

    /// The quotient and remainder of two integers, with the quotient floored or truncated.
    pub(crate) fn divide_integers(
        &self,
        other: &Number,
        floor: bool,
    ) -> Result<(Number, Number), Halt> {
        if other.sign() == Some(Ordering::Equal) {
            return Err(RunError::DivisionByZero.into());
        }
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && a.checked_div(*b).is_some()
        {
            let (quotient, remainder) = if floor { a.div_mod_floor(b) } else { a.div_rem(b) };
            return Ok((quotient.into(), remainder.into()));
        }
        // An exact operand is first rounded to a float, as it is in any other mixed arithmetic.
        if self.is_exact() != other.is_exact()
            && self.to_f64().is_finite()
            && other.to_f64().is_finite()
        {
            return self.inexact().divide_integers(&other.inexact(), floor);
        }
        self.charge_product(other);
        let both = |a: &BigInt, b: &BigInt| if floor { a.div_mod_floor(b) } else { a.div_rem(b) };
        Ok((
            self.on_integers(other, |a, b| both(a, b).0)?,
            self.on_integers(other, |a, b| both(a, b).1)?,
        ))
    }

    pub(crate) fn gcd(&self, other: &Number) -> Computed {
        self.charge_gcd(other)?;
        self.on_integers(other, BigInt::gcd)
    }

    pub(crate) fn lcm(&self, other: &Number) -> Computed {
        self.charge_gcd(other)?;
        self.on_integers(other, BigInt::lcm)
    }

    pub(crate) fn abs(&self) -> Computed {
        match self.0 {
            Repr::Float(float) => Ok(Number::float(float.abs())),
            _ if self.sign() == Some(Ordering::Less) => self.negate(),
            _ => Ok(self.clone()),
        }
    }

    pub(crate) fn round(&self, rounding: Rounding) -> Computed {
        let Some(exact) = self.to_ratio().filter(|_| self.is_exact()) else {
            return Ok(Number::float(match rounding {
                Rounding::Floor => self.to_f64().floor(),
                Rounding::Ceiling => self.to_f64().ceil(),
                Rounding::Truncate => self.to_f64().trunc(),
                Rounding::NearestEven => self.to_f64().round_ties_even(),
            }));
        };
        let (floor, rest) = exact.numer().div_mod_floor(exact.denom());
        let up = match rounding {
            Rounding::Floor => false,
            Rounding::Ceiling => !rest.is_zero(),
            Rounding::Truncate => !rest.is_zero() && floor.is_negative(),
            Rounding::NearestEven => match (rest * 2_u8).cmp(exact.denom()) {
                Ordering::Equal => floor.is_odd(),
                order => order.is_gt(),
            },
        };
        Ok(Number::integer(floor + u8::from(up))?)
    }

    pub(crate) fn inexact(&self) -> Number {
        Number::float(self.to_f64())
    }

    /// The same value, exact. `None` for an infinity or NaN.
    pub(crate) fn to_exact(&self) -> Option<Number> {
        Number::exact(self.to_ratio()?).ok()
    }

    /// The numerator and the denominator. `None` for an infinity or NaN.
    pub(crate) fn fraction(&self) -> Option<[Number; 2]> {
        let (numerator, denominator) = self.to_ratio()?.into_raw();
        let parts = [Number::integer(numerator).ok()?, Number::integer(denominator).ok()?];
        Some(parts.map(|part| if self.is_exact() { part } else { part.inexact() }))
    }

    pub(crate) fn power(&self, exponent: &Number) -> Computed {
        let whole = exponent.is_integer();
        let Some((base, times)) = self.both_exact(exponent).filter(|_| whole) else {
            return self.inexact_power(exponent);
        };
        let count = times.numer().magnitude();
        let magnitude = match self.as_i64() {
            _ if count.is_zero() => 1.into(),
            Some(0 | 1) => self.clone(),
            Some(-1) => Number::from(if count.is_odd() { -1 } else { 1 }),
            _ => {
                let bits = base.numer().bits().max(base.denom().bits()) - 1;
                let fits = |count: &u32| u64::from(*count) * bits <= Limit::INTEGER_BITS;
                let count = u32::try_from(count).ok().filter(fits).ok_or(Limit::NumberSize)?;
                let result = Number::exact(BigRational::new_raw(
                    base.numer().pow(count),
                    base.denom().pow(count),
                ))?;
                result.charge_product(&result);
                result
            }
        };
        if times.is_negative() { Number::from(1).divide(&magnitude) } else { Ok(magnitude) }
    }
}

impl Number {
    /// The square root rounded down, if this is an exact integer that has one.
    pub(crate) fn integer_root(&self) -> Result<Option<Number>, Limit> {
        let has_root = self.is_exact() && self.is_integer() && self.sign() != Some(Ordering::Less);
        self.charge_product(self);
        self.to_ratio().filter(|_| has_root).map(|n| Number::integer(n.numer().sqrt())).transpose()
    }

    /// The simplest rational that differs from this by at most `tolerance`.
    pub(crate) fn rationalize(&self, tolerance: &Number) -> Computed {
        let (Some(x), Some(tolerance_exact)) = (self.to_ratio(), tolerance.abs()?.to_ratio())
        else {
            let (x, tolerance) = (self.to_f64(), tolerance.to_f64());
            return Ok(Number::float(match (x.is_finite(), tolerance.is_finite()) {
                (true, _) if !tolerance.is_nan() => 0.0,
                (_, true) => x,
                _ => f64::NAN,
            }));
        };
        let (mut low, mut high) = (x.abs() - &tolerance_exact, x.abs() + tolerance_exact);
        // The terms of the continued fraction that the two ends share, and then the least that fits.
        let mut terms = Vec::new();
        while low.is_positive() && low.ceil() > high {
            self.charge_gcd(tolerance)?;
            let whole = low.floor();
            (low, high) = ((high - &whole).recip(), (low - &whole).recip());
            terms.push(whole);
            if terms.len() as u64 * self.words().max(tolerance.words()) > Limit::FRACTION_BITS {
                return Err(Limit::NumberSize.into());
            }
        }
        let last = low.ceil().max(BigRational::default());
        let size = terms.into_iter().rfold(last, |rest, whole| whole + rest.recip());
        let simplest = Number::exact(if x.is_negative() { -size } else { size })?;
        Ok(if self.is_exact() && tolerance.is_exact() { simplest } else { simplest.inexact() })
    }
}
