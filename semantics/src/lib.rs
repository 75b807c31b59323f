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
mod comment;
mod constant;
mod derivation;
mod dialect;
mod encoding;
mod env;
mod fault;
mod few;
mod form;
mod heap;
mod hyperlisp;
mod label;
mod lambda;
mod limit;
mod lisps;
mod name;
mod name_set;
mod notation;
mod number;
mod numeral;
mod outcome;
mod page;
mod primal;
mod primitive;
mod program;
mod proof;
mod remark;
mod respell;
mod rule;
mod scope;
mod sexp;
mod span;
pub mod stack;
mod store;
mod strategy;
mod substitution;
mod summary;
mod term;
mod typeset;
mod value;
mod vocabulary;
mod written;

pub use census::{Census, Counted};
pub use checker::{Flaw, Invalid};
pub use constant::{Constant, Opaque, Text};
pub use derivation::{Derivation, Inferences, Judgment};
pub use dialect::Dialect;
pub use encoding::{DecodeError, Encoding, MAX_SOURCE_BYTES};
pub use env::Env;
pub use fault::{ErrorClass, Fault};
pub use few::Few;
pub use form::{Arity, Assign, Binder, Identity, Kind, Style, Surplus, Truth};
pub use heap::{Cells, Datum, Heap, Outside, View};
pub use limit::{Fuel, Limit};
pub use name::Name;
pub use name_set::NameSet;
pub use notation::Notation;
pub use number::Number;
pub use outcome::{Comparison, Halt, Lack, Outcome, OutcomeKind, Stuck};
pub use primitive::{Action, Laziness, Primitive, Template};
pub use program::{Expression, Program};
pub use proof::{Abbreviation, Line, Proof};
pub use remark::{MAX_NESTING, Remark};
pub use rule::{Family, Rule, RuleCounts};
pub use scope::Scope;
pub use sexp::{Form, Sexp};
pub use span::Span;
pub use store::{Event, Global, Location, Place, Standard};
pub use strategy::Strategy;
pub use summary::Mention;
pub use term::Term;
pub use value::{Closure, Pair, Value};
pub use vocabulary::UnknownWord;
pub use written::{Claim, Ground, Objection, Written, WrittenProof, WrittenReduction, WrittenStep};
