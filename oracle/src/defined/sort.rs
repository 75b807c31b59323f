//! The kinds of value.

use lamcheck_semantics::{Constant, Datum, Opaque, View};

lamcheck_semantics::word_enum! {
    /// The kinds of value that interpreters treat differently by mistake.
    pub(crate) enum Sort as "sort" {
        True = "true",
        False = "false",
        Zero = "0",
        Positive = "a positive integer",
        Negative = "a negative number",
        Large = "a large integer",
        Fraction = "a fraction",
        Float = "a float",
        Nil = "the empty list",
        Pair = "a pair",
        Dotted = "a dotted pair",
        EmptyString = "the empty string",
        String = "a string",
        Symbol = "a symbol",
        Procedure = "a procedure",
        Other = "a promise or no value",
    }
}

impl Sort {
    pub fn of(value: &impl Datum) -> Sort {
        match value.view() {
            View::Pair(_, rest) => match rest.outline() {
                Constant::Nil | Constant::Opaque(Opaque::Pair) => Sort::Pair,
                _ => Sort::Dotted,
            },
            View::Atom(Constant::Bool(true)) => Sort::True,
            View::Atom(Constant::Bool(false)) => Sort::False,
            View::Atom(Constant::Number(n)) => match n.as_i64() {
                _ if n.as_float().is_some() => Sort::Float,
                Some(0) => Sort::Zero,
                Some(1..0x4000_0000) => Sort::Positive,
                Some(-0x4000_0000..0) => Sort::Negative,
                None if n.to_string().contains('/') => Sort::Fraction,
                _ => Sort::Large,
            },
            View::Atom(Constant::Nil) => Sort::Nil,
            View::Atom(Constant::Text(text)) if text.is_empty() => Sort::EmptyString,
            View::Atom(Constant::Text(_)) => Sort::String,
            View::Atom(Constant::Symbol(_)) => Sort::Symbol,
            View::Atom(Constant::Primitive(_) | Constant::Opaque(Opaque::Function)) => {
                Sort::Procedure
            }
            View::Atom(_) => Sort::Other,
        }
    }

    /// Those of the items of `value`, at any depth, as far as its first few pairs.
    pub fn within(value: &impl Datum) -> Vec<Sort> {
        let (mut sorts, mut pending) = (Vec::new(), vec![value.clone()]);
        while let Some(value) = pending.pop().filter(|_| sorts.len() < 200) {
            if let View::Pair(first, rest) = value.view() {
                sorts.push(Sort::of(&first));
                if Sort::of(&value) == Sort::Dotted {
                    sorts.extend([Sort::Dotted, Sort::of(&rest)]);
                }
                pending.extend([first, rest]);
            }
        }
        sorts
    }
}
