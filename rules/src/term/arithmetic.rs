//! Arithmetic and comparison on numbers and strings.

use std::borrow::Cow;
use std::cmp::Ordering;

use lamcheck_text::{cells, word_enum};
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};

use super::{Blob, Term};
use crate::Limit;

word_enum! {
    /// On integers, `/` rounds towards zero, and `%` is what it leaves.
    pub enum Operator as "operator" {
        Add = "+",
        Subtract = "-",
        Multiply = "*",
        Divide = "/",
        Remainder = "%",
    }
}

word_enum! {
    /// A comparison by size.
    pub enum Comparison as "comparison" {
        Less = "<",
        AtMost = "<=",
        Greater = ">",
        AtLeast = ">=",
    }
}

impl Term {
    fn as_integer(&self) -> Option<Cow<'_, BigInt>> {
        match self {
            Term::Integer(integer) => Some(Cow::Owned((*integer).into())),
            Term::Blob(blob) if let Blob::Integer(integer) = &**blob => {
                Some(Cow::Borrowed(integer))
            }
            _ => None,
        }
    }

    /// How many binary digits it has, if it is an integer, and else 0.
    pub fn bits(&self) -> u64 {
        self.as_integer().map_or(0, |integer| integer.bits())
    }

    fn as_float(&self) -> Option<f64> {
        if let Term::Float(float) = self { Some(*float) } else { self.as_integer()?.to_f64() }
    }

    /// The premise `a = b`. A float is compared by its value, so that `-0.0 = 0` holds.
    pub fn equals(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Float(float), number) | (number, Term::Float(float)) => {
                number.as_float() == Some(*float)
            }
            _ => self == other,
        }
    }

    pub fn as_string(&self) -> Option<&str> {
        match self {
            Term::Blob(blob) if let Blob::String(text) = &**blob => Some(text),
            _ => None,
        }
    }
}

impl Operator {
    /// The result, or `None` for operands of the wrong kind or an integer divided by zero.
    pub fn apply(self, left: &Term, right: &Term) -> Result<Option<Term>, Limit> {
        if let (Term::Integer(a), Term::Integer(b)) = (left, right)
            && let Some(result) = self.on_small(*a, *b)
        {
            return Ok(Some(Term::Integer(result)));
        }
        if let (Some(a), Some(b)) = (left.as_integer(), right.as_integer()) {
            return self.on_integers(&a, &b);
        }
        if let (Operator::Add, Some(a), Some(b)) = (self, left.as_string(), right.as_string()) {
            let fits = a.len() + b.len() <= Limit::STRING_BYTES;
            return if fits {
                Ok(Some(Term::string([a, b].concat())))
            } else {
                Err(Limit::Overflow)
            };
        }
        Ok(left.as_float().zip(right.as_float()).map(|(a, b)| {
            Term::Float(match self {
                Operator::Add => a + b,
                Operator::Subtract => a - b,
                Operator::Multiply => a * b,
                Operator::Divide => a / b,
                Operator::Remainder => a % b,
            })
        }))
    }

    fn on_small(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Operator::Add => a.checked_add(b),
            Operator::Subtract => a.checked_sub(b),
            Operator::Multiply => a.checked_mul(b),
            Operator::Divide => a.checked_div(b),
            Operator::Remainder => a.checked_rem(b),
        }
    }

    fn on_integers(self, a: &BigInt, b: &BigInt) -> Result<Option<Term>, Limit> {
        if !matches!(self, Operator::Add | Operator::Subtract) {
            cells::spent(a.bits() * b.bits() / (1 << 20));
        }
        let result = match self {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            _ if b.is_zero() => return Ok(None),
            Operator::Divide => a / b,
            Operator::Remainder => a % b,
        };
        if result.bits() > Limit::INTEGER_BITS {
            Err(Limit::Overflow)
        } else {
            Ok(Some(Term::integer(result)))
        }
    }
}

impl Comparison {
    /// Whether it holds of two numbers, or of two strings in the order of a dictionary.
    pub fn holds(self, left: &Term, right: &Term) -> bool {
        let order = match (left, right) {
            (Term::Integer(a), Term::Integer(b)) => Some(a.cmp(b)),
            _ if let (Some(a), Some(b)) = (left.as_integer(), right.as_integer()) => {
                Some(a.cmp(&b))
            }
            _ if let (Some(a), Some(b)) = (left.as_string(), right.as_string()) => Some(a.cmp(b)),
            _ => left.as_float().zip(right.as_float()).and_then(|(a, b)| a.partial_cmp(&b)),
        };
        order.is_some_and(match self {
            Comparison::Less => Ordering::is_lt,
            Comparison::AtMost => Ordering::is_le,
            Comparison::Greater => Ordering::is_gt,
            Comparison::AtLeast => Ordering::is_ge,
        })
    }
}
