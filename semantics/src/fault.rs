//! The reasons for which a term gets stuck.

use crate::{Constant, Name, Notation, Primitive, Term};

crate::vocabulary! {
    /// The kinds of error. Evaluators must agree on the class, and not on the message.
    pub enum ErrorClass as "error class" {
        UnboundVariable = "unbound-variable",
        NotAFunction = "not-a-function",
        Arity = "arity",
        WrongType = "wrong-type",
        DivisionByZero = "division-by-zero",
        OutOfRange = "out-of-range",
        Uninitialised = "uninitialised",
        User = "user",
    }
}

/// Why no rule applies. An offending value is given as its constant, or `None` for a function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A variable has no binding.
    Unbound(Name),
    /// The operator of an application is not a function.
    NotAFunction(Option<Constant>),
    /// A function has the wrong number of operands.
    Arity {
        /// The number of parameters.
        expected: usize,
        /// The number of operands.
        found: usize,
    },
    /// The guard of an `if` is not a boolean.
    NotABoolean(Option<Constant>),
    /// The operand of a primitive is not a number.
    NotANumber(Primitive, Option<Constant>),
}

impl Fault {
    /// The class.
    pub fn class(&self) -> ErrorClass {
        match self {
            Fault::Unbound(_) => ErrorClass::UnboundVariable,
            Fault::NotAFunction(_) => ErrorClass::NotAFunction,
            Fault::Arity { .. } => ErrorClass::Arity,
            Fault::NotABoolean(_) | Fault::NotANumber(..) => ErrorClass::WrongType,
        }
    }

    /// One sentence for the user.
    pub fn message(&self, notation: Notation) -> String {
        let show = |value: &Option<Constant>| match value {
            Some(constant) => format!("`{}`", notation.print(&Term::constant(constant.clone()))),
            None => "a function".to_owned(),
        };
        match self {
            Fault::Unbound(name) => format!("`{name}` is not bound"),
            Fault::NotAFunction(value) => format!("{} is not a function", show(value)),
            Fault::Arity { expected, found } => {
                format!("the function has {expected} parameters, but got {found} operands")
            }
            Fault::NotABoolean(value) => format!("`if` needs a boolean, but got {}", show(value)),
            Fault::NotANumber(primitive, value) => {
                format!("`{}` needs a number, but got {}", primitive.name(), show(value))
            }
        }
    }
}
