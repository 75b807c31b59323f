//! A test oracle for formal semantics, for use in your own tests.
//!
//! Add it as a dev-dependency with `default-features = false`, which leaves out the command line.
//! Then give it a function from a program's text to its value's:
//!
//! ```
//! use lamcheck::{Dialect, Diff};
//!
//! # fn my_eval(source: &str) -> Result<String, String> {
//! #     lamcheck::evaluate(Dialect::Lambda, source).map_err(|error| error.to_string())
//! # }
//! let mut diff = Diff::new(Dialect::Lambda);
//! diff.cases = 500;
//! diff.test(my_eval).assert_agrees();
//! ```
//!
//! The generated terms are [`quickcheck::Arbitrary`], for properties of your own.

pub use lamcheck_oracle::{
    Behaviour, Bug, Case, Diff, DiffReport, End, Expectation, Fault, Features, HyperlispProgram,
    Interpreter, LispProgram, Malformed, Open, Pattern, PrimalProgram, Prints, Process, Profile,
    Reply, SchemeProgram, Shadowing, Shard, Symptom, Target, Trait, Untyped, Verdict, WellTyped,
};
pub use lamcheck_semantics::{Dialect, ErrorClass, Notation, Remark, Strategy, Term, UnknownWord};
pub use quickcheck;

/// Languages from rules files.
///
/// ```
/// use lamcheck::rules::{Language, Reply};
///
/// let stlc = Language::shipped("stlc").unwrap();
/// assert_eq!(stlc.ask("∅ ⊢ λx:int. x : ?")?.value().unwrap(), "int → int");
/// assert_eq!(stlc.ask("∅ ⊢ 1 2 : ?")?, Reply::NoRule);
/// # Ok::<(), lamcheck::rules::Diagnostic>(())
/// ```
pub mod rules {
    pub use lamcheck_rules::{Diagnostic, Language, Limit, Reply};
}

use lamcheck_evaluators::fastest_first;
use lamcheck_semantics::Fuel;

/// Why a program has no value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoValue {
    /// It does not read.
    #[error("syntax error: {0}")]
    Syntax(String),
    /// It goes wrong.
    #[error("{0} error: {1}")]
    Error(ErrorClass, String),
    /// lamcheck cannot tell: it met a limit, or something that it does not support.
    #[error("no verdict: {0}")]
    Undecided(String),
}

/// The value of the program `source` under its dialect's usual strategy, as that dialect writes
/// values. It may take a million β steps.
///
/// ```
/// use lamcheck::{Dialect, evaluate};
///
/// assert_eq!(evaluate(Dialect::Scheme, "(map - '(1 2))").unwrap(), "(-1 -2)");
/// ```
pub fn evaluate(dialect: Dialect, source: &str) -> Result<String, NoValue> {
    let term = dialect.read_term(source).map_err(|remark| match remark.is_limit() {
        true => NoValue::Undecided(remark.message),
        false => NoValue::Syntax(remark.message),
    })?;
    let fastest = fastest_first(dialect.strategy()).next();
    let evaluator = fastest.ok_or_else(|| NoValue::Undecided("no evaluator".to_owned()))?;
    let (outcome, notation) =
        (evaluator.run(&term, Fuel::Betas(1_000_000)), Notation::new(dialect));
    match (&outcome.result, outcome.error()) {
        (Ok(value), _) => Ok(notation.write(value)),
        (Err(halt), Some(class)) => Err(NoValue::Error(class, halt.message(notation))),
        (Err(halt), None) => Err(NoValue::Undecided(halt.message(notation))),
    }
}

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
