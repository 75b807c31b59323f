//! Operations that go through floats. Rounding an exact operand to a float must not spoil the
//! result: where it would, the result is found in another way, or is unsupported.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::f64::consts::LN_2;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::{Computed, Number, nearest_float};
use crate::{Halt, RunError};

/// The most that rounding an operand may change a function's result, as a fraction of that.
const TOLERANCE: f64 = 1e-13;

fn complex() -> Halt {
    Halt::unsupported("complex numbers")
}

impl Number {
    fn is_beyond_floats(&self) -> bool {
        self.is_exact() && !self.is_zero() && !self.to_f64().is_normal()
    }

    fn is_changed_by_rounding(&self) -> bool {
        self.is_exact() && self.compare(&self.inexact()) != Some(Equal)
    }

    /// The remainder of two integers, with the quotient floored or truncated.
    pub(crate) fn remainder(&self, other: &Number, floor: bool) -> Computed {
        let (_, remainder) = self.divide_integers(other, floor)?;
        // The digits that rounding loses are just those that a remainder is made of.
        let is_spoiled = |n: &Number| n.is_changed_by_rounding() && !n.is_beyond_floats();
        if self.is_exact() != other.is_exact() && (is_spoiled(self) || is_spoiled(other)) {
            return settled(None);
        }
        Ok(remainder)
    }

    /// An operation on two numbers that gives a float. An exact operand is first rounded to a
    /// float, unless it is outside their range.
    pub(super) fn mixed(
        &self,
        other: &Number,
        on_ratios: impl Fn(BigRational, BigRational) -> f64,
        on_floats: fn(f64, f64) -> f64,
    ) -> Computed {
        let rounded = on_floats(self.to_f64(), other.to_f64());
        if !self.is_beyond_floats() && !other.is_beyond_floats() {
            return Ok(Number::float(rounded));
        }
        let [a, b] = [self, other].map(|n| n.to_ratio().filter(|ratio| !ratio.is_zero()));
        if let Some((a, b)) = a.zip(b) {
            self.charge_gcd(other)?;
            return Ok(Number::float(on_ratios(a, b)));
        }
        // Beside a zero or an infinity, the size of a number that is not one matters only in a sum.
        let [a, b] = [self, other].map(|n| match n.is_beyond_floats() {
            true => n.to_f64().signum(),
            false => n.to_f64(),
        });
        let is_sum_with_zero = on_floats(a, b).abs() == 1.0;
        Ok(Number::float(if is_sum_with_zero { rounded } else { on_floats(a, b) }))
    }

    /// `function` of this number, or `None` if the floats near it do not settle that.
    fn through_floats(&self, function: impl Fn(f64) -> Option<f64>) -> Option<f64> {
        let x = self.to_f64();
        let y = function(x)?;
        if !self.is_changed_by_rounding() {
            return Some(y);
        }
        let (left, right) = (x.next_down(), x.next_up());
        let (before, after) = (function(left)?, function(right)?);
        let is_slight = |error: f64, result: f64| {
            result.is_finite() && error.abs() <= (TOLERANCE * result.abs()).max(0_f64.next_up())
        };
        if [before, after].iter().all(|near| *near == y || is_slight(near - y, y)) {
            return Some(y);
        }
        // The function is steep here. If it is also straight, the result is on that line.
        let [x_exactly, gap] = [x, right - x].map(|float| Number::float(float).to_exact());
        let share = self.subtract(&x_exactly?).ok()?.divide(&gap?).ok()?.to_f64();
        let result = y + (after - y) * share;
        let bend = (after - y) - (y - before) * ((right - x) / (x - left));
        is_slight(bend.abs() + y.abs() * f64::EPSILON, result).then_some(result)
    }

    /// A function whose result is real for each real number.
    pub(crate) fn transcendental(&self, function: fn(f64) -> f64) -> Computed {
        settled(self.through_floats(|x| Some(function(x))))
    }

    /// `asin` or `acos`.
    pub(crate) fn arc_function(&self, function: fn(f64) -> f64) -> Computed {
        match self.abs()?.compare(&1.into()) {
            Some(Greater) => Err(complex()),
            _ => self.transcendental(function),
        }
    }

    /// The angle of the point (`x`, `self`).
    pub(crate) fn angle(&self, x: &Number) -> Computed {
        if self.is_zero() && x.is_zero() {
            return Err(RunError::DivisionByZero.into());
        }
        let on_ratios = |y: BigRational, x: BigRational| {
            nearest_float(&(y / x.abs())).atan2(nearest_float(&x.signum()))
        };
        self.mixed(x, on_ratios, f64::atan2)
    }

    /// The natural logarithm.
    pub(crate) fn logarithm(&self) -> Computed {
        let float = self.to_f64();
        if float.is_sign_negative() && !float.is_nan() {
            return Err(complex());
        }
        let Some(exact) = self.to_ratio().filter(|_| self.is_beyond_floats()) else {
            return self.transcendental(f64::ln);
        };
        // log (m · 2ᵏ) = log m + k log 2
        let (top, bottom) = exact.into_raw();
        let (up, down) = (top.bits(), bottom.bits());
        let mantissa = nearest_float(&BigRational::new_raw(top << down, bottom << up));
        Ok(Number::float(mantissa.ln() + (up as f64 - down as f64) * LN_2))
    }

    /// A power whose base is inexact, or whose exponent is not an exact integer.
    pub(super) fn inexact_power(&self, exponent: &Number) -> Computed {
        // A float cannot tell whether a large exact exponent is odd.
        let is_odd =
            exponent.to_ratio().filter(|_| exponent.is_integer()).map(|n| n.numer().is_odd());
        let magnitude = match (self.sign(), exponent.sign()) {
            (Some(Less), _) if is_odd.is_none() => return Err(complex()),
            (_, Some(Less)) if self.is_zero() => return Err(RunError::DivisionByZero.into()),
            (_, Some(Greater)) if self.is_zero() && exponent.is_exact() => return Ok(0.into()),
            _ => settled(self.abs()?.through_floats(|base| {
                exponent.through_floats(|times| Some(base.abs().powf(times)))
            }))?,
        };
        let is_negative = is_odd == Some(true) && self.to_f64().is_sign_negative();
        if is_negative { magnitude.negate() } else { Ok(magnitude) }
    }

    /// Exact if the number is the square of an exact one.
    pub(crate) fn sqrt(&self) -> Computed {
        if self.sign() == Some(Less) {
            return Err(complex());
        }
        let Some(exact) = self.to_ratio().filter(|_| self.is_exact()) else {
            return Ok(Number::float(self.to_f64().sqrt()));
        };
        self.charge_gcd(self)?;
        let (top, bottom) = (exact.numer().sqrt(), exact.denom().sqrt());
        if &top * &top == *exact.numer() && &bottom * &bottom == *exact.denom() {
            return Ok(Number::exact(BigRational::new_raw(top, bottom))?);
        }
        if self.to_f64().is_normal() {
            return Ok(Number::float(self.to_f64().sqrt()));
        }
        // The square is outside the range of floats, but its root may not be.
        let [top, bottom] = [exact.numer(), exact.denom()].map(|part| (part << 128_u32).sqrt());
        Ok(Number::float(nearest_float(&BigRational::new_raw(top, bottom))))
    }
}

fn settled(result: Option<f64>) -> Computed {
    let what =
        "this function of an exact number that is between floats or outside the range of floats";
    result.map(Number::float).ok_or_else(|| Halt::unsupported(what))
}
