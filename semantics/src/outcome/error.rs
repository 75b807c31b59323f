//! The reasons for which a term gets stuck.

use std::fmt;

use crate::{Constant, Dialect, Name, Notation, Opaque, Term, brief};

crate::word_enum! {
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
pub enum RunError {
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
    /// No clause of a `case-lambda` takes so many operands.
    NoClause(usize),
    /// This primitive was asked to change a constant of the program.
    Literal(&'static str),
    /// `read` met text that is no datum.
    Unreadable(String),
    /// An error of this class went to the handlers, and none kept it.
    Reraised(ErrorClass, String),
}

impl RunError {
    /// The class.
    pub fn class(&self) -> ErrorClass {
        match self {
            RunError::Unbound(_) => ErrorClass::UnboundVariable,
            RunError::Uninitialised => ErrorClass::Uninitialised,
            RunError::NotAFunction(_) => ErrorClass::NotAFunction,
            RunError::Arity { .. } | RunError::NoClause(_) => ErrorClass::Arity,
            RunError::WrongType { .. } | RunError::Literal(_) => ErrorClass::WrongType,
            RunError::OutOfRange { .. } | RunError::Unreadable(_) => ErrorClass::OutOfRange,
            RunError::DivisionByZero => ErrorClass::DivisionByZero,
            RunError::User(_) => ErrorClass::User,
            RunError::Reraised(class, _) => *class,
        }
    }

    /// What to try, if this error often comes from reading a text of another kind as `dialect`.
    pub fn help(&self, dialect: Dialect) -> Option<&'static str> {
        let RunError::Unbound(name) = self else { return None };
        // Text in the wrong dialect often reads, and then stops at the first keyword of the right one.
        match (name.as_str(), dialect) {
            ("define" | "display", Dialect::Lambda) | ("let" | "cond" | "quote", Dialect::Lisp) => {
                Some("if this is Scheme, use --dialect scheme")
            }
            ("Î»", _) => {
                Some("this was a λ in UTF-8, before the file was saved again in another encoding")
            }
            (_, Dialect::Scheme) if name.as_str().starts_with('′') => {
                Some("write a quotation mark straight: '")
            }
            (_, Dialect::Scheme) if crate::dialect::scheme::is_course_name(*name) => {
                Some("R7RS has no such name, but SICP has: use --sicp, or start with `#lang sicp`")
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

    /// One sentence for the user.
    pub fn message(&self, notation: Notation) -> String {
        let show = |value: &Constant| match value {
            Constant::Opaque(Opaque::Function) => "a function".to_owned(),
            _ if let Some(shape) = value.shape()
                && !matches!(value, Constant::Text(_)) =>
            {
                shape.noun().to_owned()
            }
            _ => format!("`{}`", brief(&notation.write(&Term::constant(value.clone())), 60)),
        };
        match self {
            RunError::Unbound(name) => format!("`{name}` is not bound"),
            RunError::Uninitialised => "this variable is used before it has its value".to_owned(),
            RunError::NotAFunction(value) => format!("{} is not a function", show(value)),
            RunError::Arity { expected, found } => {
                format!("the function takes {expected}, but got {found}")
            }
            RunError::WrongType { who, wanted, found } => {
                format!("`{who}` needs {wanted}, but got {}", show(found))
            }
            RunError::OutOfRange { who, why } => format!("`{who}`: {why}"),
            RunError::DivisionByZero => "division by zero".to_owned(),
            RunError::User(message) | RunError::Reraised(_, message) => brief(message, 2000),
            RunError::NoClause(found) => format!("no clause takes {}", Arity::exactly(*found)),
            RunError::Literal(who) => {
                format!("`{who}` cannot change a constant: change a copy of it")
            }
            RunError::Unreadable(why) => format!("`read`: {why}"),
        }
    }
}

/// The numbers of operands that a function accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    least: usize,
    most: usize,
}

impl Arity {
    pub(crate) const fn between(least: usize, most: usize) -> Arity {
        Arity { least, most }
    }

    /// Just `count`.
    pub const fn exactly(count: usize) -> Arity {
        Arity::between(count, count)
    }

    pub(crate) const fn at_least(least: usize) -> Arity {
        Arity::between(least, usize::MAX)
    }

    /// Fails unless `found` operands are acceptable.
    #[inline]
    pub fn check(self, found: usize) -> Result<(), RunError> {
        match (self.least..=self.most).contains(&found) {
            true => Ok(()),
            false => Err(RunError::Arity { expected: self, found }),
        }
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = |count| if count == 1 { "operand" } else { "operands" };
        match (self.least, self.most) {
            (least, usize::MAX) => write!(f, "at least {least} {}", noun(least)),
            (least, most) if least == most => write!(f, "{least} {}", noun(least)),
            (least, most) => write!(f, "{least} to {most} operands"),
        }
    }
}
