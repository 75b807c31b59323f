//! Numbers as R7RS writes them.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};

use super::{Number, Repr};
use crate::cells;

/// What a word is, taken as a number.
pub(crate) enum Literal {
    Real(Number),
    Complex,
    TooLong,
    NotANumber,
}

impl Number {
    /// The longest numeral. Conversion from decimal takes quadratic time.
    pub(crate) const MAX_DIGITS: usize = 100_000;

    /// Reads `text`, in `radix` unless it has a prefix such as `#x`.
    pub(crate) fn parse(text: &str, mut radix: u32) -> Literal {
        if let (10, Ok(small)) = (radix, text.parse::<i64>()) {
            return Literal::Real(small.into());
        }
        let lowered = text.to_ascii_lowercase();
        let (mut text, mut exact, mut has_radix) = (lowered.as_str(), None, false);
        while let [b'#', letter, ..] = text.as_bytes() {
            match letter {
                b'e' | b'i' if exact.is_none() => exact = Some(*letter == b'e'),
                b'b' if !has_radix => (radix, has_radix) = (2, true),
                b'o' if !has_radix => (radix, has_radix) = (8, true),
                b'd' if !has_radix => (radix, has_radix) = (10, true),
                b'x' if !has_radix => (radix, has_radix) = (16, true),
                _ => return Literal::NotANumber,
            }
            text = &text[2..];
        }
        match real(text, radix, exact) {
            Literal::NotANumber if is_complex(text, radix) => Literal::Complex,
            Literal::Real(number) if exact == Some(false) => Literal::Real(number.inexact()),
            literal => literal,
        }
    }

    /// The digits in `radix`. `None` for a float in any radix but 10.
    pub(crate) fn in_radix(&self, radix: u32) -> Option<String> {
        let Some(exact) = self.to_ratio().filter(|_| self.is_exact()) else {
            return (radix == 10).then(|| self.to_string());
        };
        cells::spent(self.words() * self.words() / 16);
        let numerator = exact.numer().to_str_radix(radix);
        Some(match exact.denom().is_one() {
            true => numerator,
            false => format!("{numerator}/{}", exact.denom().to_str_radix(radix)),
        })
    }
}

fn real(text: &str, radix: u32, exact: Option<bool>) -> Literal {
    let digits = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_digit(radix));
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (top, bottom) = unsigned.split_once('/').unwrap_or((unsigned, "1"));
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let made = |value: BigRational| Number::exact(value).map_or(Literal::TooLong, Literal::Real);
    if digits(top) && digits(bottom) {
        if text.len() > Number::MAX_DIGITS {
            return Literal::TooLong;
        }
        let [top, bottom] = [top, bottom]
            .map(|part| BigInt::parse_bytes(part.as_bytes(), radix).unwrap_or_default());
        return match () {
            () if bottom.is_zero() => Literal::NotANumber,
            () if bottom.is_one() => made(BigRational::from_integer(top * sign)),
            () => made(BigRational::new(top * sign, bottom)),
        };
    }
    match (text, exact) {
        ("+inf.0" | "-inf.0", None | Some(false)) => {
            return Literal::Real(Number::float(f64::INFINITY * f64::from(sign)));
        }
        ("+nan.0" | "-nan.0", None | Some(false)) => return Literal::Real(Number::float(f64::NAN)),
        _ => {}
    }
    let (mantissa, exponent) = unsigned.split_once('e').unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{whole}{fraction}");
    if radix != 10
        || !digits(&all)
        || !digits(exponent.strip_prefix(['+', '-']).unwrap_or(exponent))
    {
        return Literal::NotANumber;
    }
    if exact != Some(true) {
        return text
            .parse()
            .map_or(Literal::NotANumber, |float| Literal::Real(Number::float(float)));
    }
    match (exponent.parse::<i16>(), all.len() <= Number::MAX_DIGITS) {
        (Ok(exponent), true) => {
            let scale = BigRational::from_integer(10.into())
                .pow(i32::from(exponent) - fraction.len() as i32);
            made(scale * all.parse::<BigInt>().unwrap_or_default() * BigInt::from(sign))
        }
        _ => Literal::TooLong,
    }
}

/// Whether `text` is `a+bi`, `+bi` or `a@b`.
fn is_complex(text: &str, radix: u32) -> bool {
    let is_real = |text| !matches!(real(text, radix, None), Literal::NotANumber);
    let Some(sum) = text.strip_suffix('i') else {
        return text.split_once('@').is_some_and(|(a, b)| is_real(a) && is_real(b));
    };
    sum.match_indices(['+', '-']).take(4).any(|(at, _)| {
        let (a, b) = sum.split_at(at);
        (a.is_empty() || is_real(a)) && (b.len() == 1 || is_real(b))
    })
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Large(_) => f.write_str(&self.in_radix(10).unwrap_or_default()),
            Repr::Float(x) if x.is_nan() => f.write_str("+nan.0"),
            Repr::Float(x) if x.is_infinite() => {
                f.write_str(if x > 0.0 { "+inf.0" } else { "-inf.0" })
            }
            Repr::Float(x) if x != 0.0 && !(1e-7..1e21).contains(&x.abs()) => {
                let text = format!("{x:e}");
                f.write_str(&if text.contains('.') { text } else { text.replace('e', ".0e") })
            }
            Repr::Float(x) if x.fract() == 0.0 => write!(f, "{x}.0"),
            Repr::Float(x) => write!(f, "{x}"),
        }
    }
}
