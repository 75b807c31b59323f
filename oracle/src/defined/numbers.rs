//! The arithmetic on which implementations may differ.

use std::collections::HashSet;

use lamcheck_semantics::{Constant, Number};

/// The functions whose results a float can only approximate, each library in its own way.
const IRRATIONAL: [&str; 10] =
    ["sqrt", "expt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan"];
/// The operations that keep a small error small.
const SMOOTH: [&str; 5] = ["+", "-", "*", "abs", "square"];

/// The bits of each float, in one run, whose last digits are open.
#[derive(Default)]
pub(super) struct Approximations(HashSet<u64>);

fn number(constant: &Constant) -> Option<&Number> {
    if let Constant::Number(number) = constant { Some(number) } else { None }
}

impl Approximations {
    pub fn has(&self, number: &Number) -> bool {
        number.as_float().is_some_and(|float| self.0.contains(&float.to_bits()))
    }

    /// Refuses a call whose result may have another exactness, or depends on the precision of floats.
    pub fn arithmetic(
        &mut self,
        name: &str,
        operands: &[Constant],
        result: Option<&Constant>,
    ) -> Option<()> {
        let (inexact, exact): (Vec<_>, Vec<_>) =
            operands.iter().filter_map(number).partition(|n| n.as_float().is_some());
        let float = result.and_then(number).and_then(Number::as_float);
        let is_whole = |n: &Number| n.as_float().is_none() && !n.to_string().contains('/');
        let is_irrational = IRRATIONAL.contains(&name)
            && !(name == "expt" && inexact.is_empty() && exact.last().is_some_and(|n| is_whole(n)));
        let is_approximate = inexact.iter().any(|n| self.has(n));
        let is_single = |n: &&Number| n.as_float().is_some_and(|x| f64::from(x as f32) == x);
        let is_open = match name {
            _ if is_approximate && !SMOOTH.contains(&name) => true,
            // An exact 0 may give an exact result, and a long number may be rounded first or last.
            _ if (is_irrational || !inexact.is_empty())
                && exact.iter().any(|n| n.is_zero() || n.to_string().len() > 15) =>
            {
                true
            }
            // Some go through complex numbers for these, and keep a tiny imaginary part.
            "asin" | "acos" if !exact.is_empty() => true,
            // A rational result may be exact, as those of `(sqrt 4)` and `(log 2 4)` may.
            _ if is_irrational => {
                !exact.is_empty() && float.is_none_or(|x| x.fract() == 0.0)
                    || exact.len() == 2 && name != "atan"
            }
            "exact" | "inexact->exact" | "numerator" | "denominator" => {
                !inexact.iter().all(is_single)
            }
            "number->string" | "gcd" | "lcm" | "modulo" | "floor/" | "truncate/"
            | "rationalize" => !inexact.is_empty(),
            _ => name.ends_with("remainder") && !inexact.is_empty(),
        };
        let approximation = float.filter(|_| is_irrational || is_approximate);
        self.0.extend(approximation.map(f64::to_bits));
        (!is_open).then_some(())
    }
}

/// Whether an implementation may read as a number what lamcheck reads as the symbol `name`.
pub(super) fn may_be_a_number(name: &str) -> bool {
    name.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit())
        && name.ends_with(|c: char| c.is_ascii_digit() || ".#i".contains(c))
}
