//! What lamcheck's evaluators have in common: terms, values, primitives, the dialects' readers
//! and printers, the names of the rules, and derivations with their checker.
//!
//! ```
//! use lamcheck_semantics::{Dialect, Notation};
//!
//! let term = Dialect::Lambda.read_term(r"\f x -> (f (f x))")?;
//! assert_eq!(Notation::default().print(&term), "λf. λx. f (f x)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alpha;
mod census;
mod checker;
mod constant;
mod derivation;
mod dialect;
mod encoding;
mod env;
mod fault;
mod few;
mod lambda;
mod limit;
mod name;
mod name_set;
mod number;
mod numeral;
mod outcome;
mod primitive;
mod proof;
mod respell;
mod rule;
mod scope;
mod span;
pub mod stack;
mod substitution;
mod term;
mod value;
mod vocabulary;

pub use census::Census;
pub use checker::{Flaw, Invalid};
pub use constant::{Constant, Datum};
pub use derivation::{Derivation, Judgment};
pub use dialect::{Dialect, Expression, MAX_NESTING, Notation, Program, Remark, Strategy};
pub use encoding::{DecodeError, Encoding, MAX_SOURCE_BYTES};
pub use env::Env;
pub use fault::{ErrorClass, Fault};
pub use few::Few;
pub use limit::{Fuel, Limit};
pub use name::Name;
pub use name_set::NameSet;
pub use number::Number;
pub use outcome::{Comparison, Halt, Outcome, OutcomeKind, Stuck};
pub use primitive::{Delta, Primitive};
pub use proof::{Abbreviation, Line, Proof};
pub use rule::{Rule, RuleCounts};
pub use scope::Scope;
pub use span::Span;
pub use term::{Binder, Kind, Term};
pub use value::{Closure, Value};
pub use vocabulary::UnknownWord;
