//! The primitive table, which all evaluators share.

use crate::{Constant, Datum, Fault, Rule};

/// A built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u64)]
pub enum Primitive {
    /// `succ n` is n + 1.
    Succ,
    /// `pred n` is n − 1, and `pred 0` is 0.
    Pred,
    /// `iszero n` is whether n = 0.
    IsZero,
}

/// The result of a primitive, with the rules that give it.
#[derive(Debug)]
pub struct Delta {
    /// The result.
    pub value: Constant,
    /// The big-step rule.
    pub big: Rule,
    /// The small-step rule. `succ n` has none: it is already the numeral n + 1.
    pub small: Option<Rule>,
}

impl Primitive {
    /// Every primitive.
    pub const ALL: [Primitive; 3] = [Primitive::Succ, Primitive::Pred, Primitive::IsZero];

    /// The name that it has until a program rebinds it.
    pub fn name(self) -> &'static str {
        match self {
            Primitive::Succ => "succ",
            Primitive::Pred => "pred",
            Primitive::IsZero => "iszero",
        }
    }

    /// Applies the primitive to values.
    #[inline]
    pub fn apply(self, arguments: &[impl Datum]) -> Result<Delta, Fault> {
        let [argument] = arguments else {
            return Err(Fault::Arity { expected: 1, found: arguments.len() });
        };
        let Some(Constant::Number(n)) = argument.constant() else {
            return Err(Fault::NotANumber(self, argument.constant().cloned()));
        };
        let (value, big, small) = match (self, n.is_zero()) {
            (Primitive::Succ, _) => (Constant::Number(n.offset(1)), Rule::BSucc, None),
            (Primitive::Pred, true) => (0.into(), Rule::BPredZero, Some(Rule::EPredZero)),
            (Primitive::Pred, false) => {
                (Constant::Number(n.offset(-1)), Rule::BPredSucc, Some(Rule::EPredSucc))
            }
            (Primitive::IsZero, true) => (true.into(), Rule::BIszeroZero, Some(Rule::EIszeroZero)),
            (Primitive::IsZero, false) => {
                (false.into(), Rule::BIszeroSucc, Some(Rule::EIszeroSucc))
            }
        };
        Ok(Delta { value, big, small })
    }
}
