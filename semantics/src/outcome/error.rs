//! The reasons for which a term gets stuck.

use crate::{Arity, Constant, Dialect, Name, Notation, Opaque, Term, brief};

crate::vocabulary! {
    /// The kinds of error. Evaluators must agree on the class, and not on the message.
    #[non_exhaustive]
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

/// Why no rule applies. An offending value is given by its outline.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A variable has no binding.
    Unbound(Name),
    /// A variable of a `letrec` or an inner definition is used before it has its value.
    Uninitialised,
    /// The operator of an application is not a function.
    NotAFunction(Constant),
    /// A function has the wrong number of operands.
    Arity {
        /// What it accepts.
        expected: Arity,
        /// What it got.
        found: usize,
    },
    /// A primitive or an `if` got the wrong kind of value.
    WrongType {
        /// Its name.
        who: &'static str,
        /// The kind of value that it needs.
        wanted: &'static str,
        /// What it got.
        found: Constant,
    },
    /// A primitive got a value of the right kind that it cannot use.
    OutOfRange {
        /// Its name.
        who: &'static str,
        /// What is wrong.
        why: &'static str,
    },
    /// A divisor is zero.
    DivisionByZero,
    /// The program called `error`, with this message.
    User(String),
}

impl Fault {
    /// The class.
    pub fn class(&self) -> ErrorClass {
        match self {
            Fault::Unbound(_) => ErrorClass::UnboundVariable,
            Fault::Uninitialised => ErrorClass::Uninitialised,
            Fault::NotAFunction(_) => ErrorClass::NotAFunction,
            Fault::Arity { .. } => ErrorClass::Arity,
            Fault::WrongType { .. } => ErrorClass::WrongType,
            Fault::OutOfRange { .. } => ErrorClass::OutOfRange,
            Fault::DivisionByZero => ErrorClass::DivisionByZero,
            Fault::User(_) => ErrorClass::User,
        }
    }

    /// What to try, if this fault often comes from reading a text of another kind as `dialect`.
    pub fn advice(&self, dialect: Dialect) -> Option<&'static str> {
        let Fault::Unbound(name) = self else { return None };
        why_unbound(name.as_str(), dialect)
    }

    /// One sentence for the user.
    pub fn message(&self, notation: Notation) -> String {
        let show = |value: &Constant| match value {
            Constant::Opaque(Opaque::Function) => "a function".to_owned(),
            Constant::Opaque(Opaque::Pair) => "a pair".to_owned(),
            Constant::Opaque(Opaque::Promise) | Constant::Promise(_) => "a promise".to_owned(),
            _ => format!("`{}`", brief(&notation.write(&Term::constant(value.clone())), 60)),
        };
        match self {
            Fault::Unbound(name) => format!("`{name}` is not bound"),
            Fault::Uninitialised => "this variable is used before it has its value".to_owned(),
            Fault::NotAFunction(value) => format!("{} is not a function", show(value)),
            Fault::Arity { expected, found } => {
                format!("the function takes {expected}, but got {found}")
            }
            Fault::WrongType { who, wanted, found } => {
                format!("`{who}` needs {wanted}, but got {}", show(found))
            }
            Fault::OutOfRange { who, why } => format!("`{who}`: {why}"),
            Fault::DivisionByZero => "division by zero".to_owned(),
            Fault::User(message) => brief(message, 2000),
        }
    }
}

/// Text in the wrong dialect often reads, and then stops at the first keyword of the right one.
fn why_unbound(name: &str, dialect: Dialect) -> Option<&'static str> {
    match (name, dialect) {
        ("define" | "display", Dialect::Lambda) | ("let" | "cond" | "quote", Dialect::Lisp) => {
            Some("if this is Scheme, use --dialect scheme")
        }
        ("Î»", _) => {
            Some("this was a λ in UTF-8, before the file was saved again in another encoding")
        }
        (_, Dialect::Scheme) if name.starts_with('′') => {
            Some("write a quotation mark straight: '")
        }
        ("defun" | "defvar" | "setq", _) => {
            Some("this looks like Common Lisp, which no dialect is")
        }
        (
            "CONS" | "CAR" | "CDR" | "LABEL" | "LAMBDA" | "QUOTE",
            Dialect::Lambda | Dialect::Scheme | Dialect::Lisp,
        ) => Some("if this is Hyper-Pure LISP, use --dialect hyperlisp"),
        (_, Dialect::Scheme | Dialect::Hyperlisp) => None,
        _ => Some("to reduce a term with free variables, use --strategy normal"),
    }
}
