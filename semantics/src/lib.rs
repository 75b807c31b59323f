//! What lamcheck's evaluators have in common: terms, values, primitives, the dialects' readers
//! and printers, the names of the rules, and derivations with their checker.
//!
//! This crate is a part of `lamcheck`, which re-exports all of it that is stable. The rest is
//! hidden from the documentation: it serves lamcheck's other crates, and may change in any release.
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
mod quoting;
mod remark;
mod respell;
mod rule;
mod scope;
mod sexp;
mod span;
#[doc(hidden)]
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

pub use dialect::Dialect;
pub use fault::ErrorClass;
pub use notation::Notation;
pub use remark::Remark;
pub use strategy::Strategy;
pub use term::Term;
pub use vocabulary::UnknownWord;

#[doc(hidden)]
pub use self::{
    census::{Census, Counted},
    checker::{Flaw, Invalid},
    constant::{Constant, Opaque, Text},
    derivation::{Derivation, Inferences, Judgment},
    encoding::{DecodeError, Encoding, MAX_SOURCE_BYTES},
    env::Env,
    fault::Fault,
    few::Few,
    form::{Arity, Assign, Binder, Identity, Kind, Style, Surplus, Truth},
    heap::{Cells, Datum, Heap, Outside, View},
    limit::{Fuel, Limit},
    name::Name,
    name_set::NameSet,
    number::Number,
    outcome::{Comparison, Halt, Lack, Outcome, OutcomeKind, Stuck},
    primitive::{Action, Laziness, Primitive, Template},
    program::{Expression, Program},
    proof::{Abbreviation, Line, Proof},
    quoting::{brief, harmless},
    rule::{Family, Rule, RuleCounts},
    scope::Scope,
    sexp::{Form, Sexp},
    span::Span,
    store::{Event, Global, Location, Place, Standard},
    summary::Mention,
    value::{Closure, Pair, Value},
    written::{
        Citation, Claim, Definition, Glossary, Ground, Objection, Sign, Written, WrittenProof,
        WrittenReduction, WrittenStep,
    },
};
