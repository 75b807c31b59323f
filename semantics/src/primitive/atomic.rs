//! The primitives whose operands and result are all constants: numbers, strings and symbols.

use std::cmp::Ordering;

use crate::number::Literal;
use crate::{Constant, Halt, Limit, Name, Number, RunError, Text, cells};

pub(super) type Answer = Result<Constant, Halt>;
type Computed = Result<Number, Halt>;

/// The operands of one call, of which the arity has been checked.
#[derive(Clone, Copy)]
pub(super) struct Operands<'a> {
    pub who: &'static str,
    pub outlines: &'a [Constant],
}

impl<'a> Operands<'a> {
    fn wrong<T>(self, i: usize, wanted: &'static str) -> Result<T, Halt> {
        Err(RunError::WrongType { who: self.who, wanted, found: self.outlines[i].clone() }.into())
    }

    pub fn out_of_range(self, why: &'static str) -> Halt {
        RunError::OutOfRange { who: self.who, why }.into()
    }

    #[inline]
    pub fn number(self, i: usize) -> Result<&'a Number, Halt> {
        match &self.outlines[i] {
            Constant::Number(number) => Ok(number),
            _ => self.wrong(i, "a number"),
        }
    }

    pub fn integer(self, i: usize) -> Result<&'a Number, Halt> {
        match &self.outlines[i] {
            Constant::Number(number) if number.is_integer() => Ok(number),
            _ => self.wrong(i, "an integer"),
        }
    }

    /// A position in a list or a string.
    pub fn index(self, i: usize) -> Result<usize, Halt> {
        match &self.outlines[i] {
            Constant::Number(number) if number.is_integer() && number.is_exact() => {
                let index = number.as_i64().and_then(|index| index.try_into().ok());
                index.ok_or_else(|| self.out_of_range("the index is out of range"))
            }
            _ => self.wrong(i, "an exact integer"),
        }
    }

    fn string(self, i: usize) -> Result<&'a Text, Halt> {
        match &self.outlines[i] {
            Constant::Text(text) => Ok(text),
            _ => self.wrong(i, "a string"),
        }
    }

    /// A string that is about to be read from end to end.
    pub fn text(self, i: usize) -> Result<&'a str, Halt> {
        let text = self.string(i)?;
        cells::spent(text.len() as u64 / 64);
        Ok(text)
    }

    pub fn symbol(self, i: usize) -> Result<Name, Halt> {
        match &self.outlines[i] {
            Constant::Symbol(name) => Ok(*name),
            _ => self.wrong(i, "a symbol"),
        }
    }

    pub fn character(self, i: usize) -> Result<char, Halt> {
        match &self.outlines[i] {
            Constant::Char(c) => Ok(*c),
            _ => self.wrong(i, "a character"),
        }
    }

    pub fn boolean(self, i: usize) -> Result<bool, Halt> {
        match &self.outlines[i] {
            Constant::Bool(value) => Ok(*value),
            _ => self.wrong(i, "a boolean"),
        }
    }

    #[inline]
    pub fn unary(self, function: impl Fn(&Number) -> Computed) -> Answer {
        Ok(function(self.number(0)?)?.into())
    }

    /// Combines the operands from the left. `none` is the result if there are none.
    pub fn fold(self, none: i64, combine: impl Fn(&Number, &Number) -> Computed) -> Answer {
        let mut result =
            if self.outlines.is_empty() { none.into() } else { self.number(0)?.clone() };
        for i in 1..self.outlines.len() {
            result = combine(&result, self.number(i)?)?;
        }
        Ok(result.into())
    }

    /// Like `fold`, but of one operand it gives the `inverse`.
    pub fn fold_or(
        self,
        inverse: impl Fn(&Number) -> Computed,
        combine: impl Fn(&Number, &Number) -> Computed,
    ) -> Answer {
        if self.outlines.len() == 1 { self.unary(inverse) } else { self.fold(0, combine) }
    }

    pub fn fold_integers(
        self,
        start: i64,
        combine: impl Fn(&Number, &Number) -> Computed,
    ) -> Answer {
        let step = |result, i| combine(&result, self.integer(i)?);
        Ok((0..self.outlines.len()).try_fold(Number::from(start), step)?.into())
    }

    /// Whether each operand is `related` to the next. Every operand is checked, even after a no.
    pub fn chain<T>(
        self,
        get: impl Fn(Self, usize) -> Result<T, Halt>,
        related: impl Fn(&T, &T) -> bool,
    ) -> Answer {
        let (mut previous, mut all) = (get(self, 0)?, true);
        for i in 1..self.outlines.len() {
            let next = get(self, i)?;
            all &= related(&previous, &next);
            previous = next;
        }
        Ok(all.into())
    }

    pub fn ordered(self, test: fn(Ordering) -> bool) -> Answer {
        self.chain(Self::number, |a, b| a.compare(b).is_some_and(test))
    }

    pub fn ordered_texts(self, test: fn(Ordering) -> bool) -> Answer {
        self.chain(Self::text, |a, b| test(a.cmp(b)))
    }

    pub fn has_sign(self, sign: Ordering) -> Answer {
        Ok((self.number(0)?.sign() == Some(sign)).into())
    }

    pub fn float_test(self, exact: bool, test: fn(f64) -> bool) -> Answer {
        Ok(self.number(0)?.as_float().map_or(exact, test).into())
    }

    /// The greatest or the least.
    pub fn extreme(self, beats: Ordering) -> Answer {
        self.fold(0, |best, next| {
            let winner = match next.compare(best) {
                None => return Ok(Number::float(f64::NAN)),
                Some(order) if order == beats => next,
                Some(_) => best,
            };
            Ok(if best.is_exact() && next.is_exact() { winner.clone() } else { winner.inexact() })
        })
    }

    pub fn quotient(self, floor: bool) -> Answer {
        Ok(self.integer(0)?.divide_integers(self.integer(1)?, floor)?.0.into())
    }

    pub fn remainder(self, floor: bool) -> Answer {
        Ok(self.integer(0)?.remainder(self.integer(1)?, floor)?.into())
    }

    pub fn division(self, floor: bool) -> Result<[Number; 2], Halt> {
        let (a, b) = (self.integer(0)?, self.integer(1)?);
        Ok([a.divide_integers(b, floor)?.0, a.remainder(b, floor)?])
    }

    /// The square root rounded down, and what is left over.
    pub fn integer_root(self) -> Result<[Number; 2], Halt> {
        let n = self.number(0)?;
        let Some(root) = n.integer_root()? else {
            return self.wrong(0, "an exact integer from 0 up");
        };
        Ok([root.clone(), n.subtract(&root.multiply(&root)?)?])
    }

    pub fn parity(self, even: bool) -> Answer {
        let (_, remainder) = self.integer(0)?.divide_integers(&2.into(), true)?;
        Ok(((remainder.sign() == Some(Ordering::Equal)) == even).into())
    }

    pub fn exact(self) -> Answer {
        self.unary(|n| {
            n.to_exact().ok_or_else(|| self.out_of_range("the number has no exact value"))
        })
    }

    /// The numerator, for 0, or the denominator, for 1.
    pub fn fraction_part(self, part: usize) -> Answer {
        match self.number(0)?.fraction() {
            Some(parts) => Ok(parts[part].clone().into()),
            None => self.wrong(0, "a rational number"),
        }
    }

    pub fn logarithm(self) -> Answer {
        let natural = |n: &Number| match n.is_zero() {
            true => Err(self.out_of_range("0 has no logarithm")),
            false => n.logarithm(),
        };
        self.fold_or(natural, |n, base| match base.as_i64() {
            Some(1) => Err(RunError::DivisionByZero.into()),
            _ => natural(n)?.divide(&natural(base)?),
        })
    }

    /// `pred`, for which 0 is its own predecessor.
    #[inline]
    pub fn predecessor(self) -> Answer {
        self.unary(|n| if n.is_zero() { Ok(n.clone()) } else { n.subtract(&1.into()) })
    }

    /// `=` in the `lisp` dialect, which compares any two numbers, strings or booleans.
    pub fn same_atom(self) -> Answer {
        match &self.outlines[0] {
            Constant::Text(_) => self.ordered_texts(Ordering::is_eq),
            Constant::Bool(_) => self.chain(Self::boolean, bool::eq),
            _ => self.ordered(Ordering::is_eq),
        }
    }

    /// Hyper-Pure LISP's `ATOM`, which is undefined on functions.
    pub fn is_atom(self) -> Answer {
        match &self.outlines[0] {
            function if function.is_function() => self.wrong(0, "an atom or a pair"),
            value => Ok(t_or_nil(!matches!(value, Constant::Opaque(_)))),
        }
    }

    /// Its `EQ`, which is defined only on atoms.
    pub fn equal_atoms(self) -> Answer {
        match self.outlines.iter().position(|value| matches!(value, Constant::Opaque(_))) {
            Some(i) => self.wrong(i, "an atom"),
            None => Ok(t_or_nil(self.outlines[0] == self.outlines[1])),
        }
    }

    fn radix(self) -> Result<u32, Halt> {
        match if self.outlines.len() > 1 { self.index(1)? } else { 10 } {
            radix @ (2 | 8 | 10 | 16) => Ok(radix as u32),
            _ => Err(self.out_of_range("the radix must be 2, 8, 10 or 16")),
        }
    }

    pub fn number_to_string(self) -> Answer {
        cells::spent(30);
        let digits = self.number(0)?.in_radix(self.radix()?);
        Ok(digits.ok_or_else(|| Halt::unsupported("floats in a radix other than 10"))?.into())
    }

    pub fn string_to_number(self) -> Answer {
        match Number::parse(self.text(0)?, self.radix()?) {
            Literal::Real(number) => Ok(number.into()),
            Literal::NotANumber => Ok(false.into()),
            Literal::Complex => Err(Halt::unsupported("complex numbers")),
            Literal::TooLong => Err(Limit::NumberSize.into()),
        }
    }

    pub fn string_to_symbol(self) -> Answer {
        Ok(Constant::symbol(self.text(0)?))
    }

    pub fn string_length(self) -> Answer {
        Ok((self.string(0)?.length() as i64).into())
    }

    pub fn concatenate(self) -> Answer {
        let parts =
            (0..self.outlines.len()).map(|i| self.text(i)).collect::<Result<Vec<_>, _>>()?;
        match parts.iter().map(|part| part.len()).sum() {
            ..=Limit::TEXT_BYTES => Ok(parts.concat().into()),
            _ => Err(Limit::TextSize.into()),
        }
    }

    /// The characters from a start to an end, each of which may be left out.
    pub fn substring(self) -> Answer {
        let text = self.string(0)?;
        let length = text.length();
        let bound = |i, default| if i < self.outlines.len() { self.index(i) } else { Ok(default) };
        match (bound(1, 0)?, bound(2, length)?) {
            (start, end) if start <= end && end <= length => Ok(text.part(start..end).into()),
            _ => Err(self.out_of_range("the bounds are not within the string")),
        }
    }
}

fn t_or_nil(truth: bool) -> Constant {
    if truth { Constant::symbol("T") } else { Constant::Nil }
}
