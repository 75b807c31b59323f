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
mod checker;
mod constant;
mod derivation;
mod dialect;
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
mod notation;
mod number;
mod numeral;
mod outcome;
mod page;
mod primal;
mod primitive;
mod program;
mod proof;
mod respell;
mod rule;
mod scope;
mod sexp;
mod statement;
mod store;
mod strategy;
mod substitution;
mod summary;
mod term;
mod value;
mod written;

pub use dialect::Dialect;
pub use fault::ErrorClass;
pub use lamcheck_text::{Remark, UnknownWord};
pub use notation::Notation;
pub use strategy::Strategy;
pub use term::Term;

#[doc(hidden)]
pub use self::{
    checker::{Flaw, Invalid},
    constant::{Constant, Opaque, Text},
    derivation::{Derivation, Inferences, Judgment},
    env::Env,
    fault::Fault,
    few::Few,
    form::{Arity, Assign, Binder, Identity, Kind, Style, Surplus, Truth},
    heap::{Cells, Datum, Heap, Outside, View},
    limit::{Fuel, Limit},
    number::Number,
    outcome::{Comparison, Halt, Lack, Outcome, OutcomeKind, Stuck},
    primitive::{Action, Laziness, Primitive, Template},
    program::{Expression, Program},
    rule::{Family, Rule, RuleCounts},
    scope::Scope,
    sexp::{Form, Sexp},
    statement::RuleStyle,
    store::{Event, Global, Location, Place, Standard},
    summary::Mention,
    value::{Closure, Pair, Value},
    written::{
        Citation, Claim, Definition, Glossary, Ground, Objection, Sign, Written, WrittenProof,
        WrittenReduction, WrittenStep,
    },
};
#[doc(hidden)]
pub use lamcheck_proofs::{Abbreviation, Proof};
#[doc(hidden)]
pub use lamcheck_text::{
    DecodeError, Encoding, MAX_SOURCE_BYTES, Name, NameSet, Span, brief,
    cells::{Census, Counted},
    harmless, stack, vocabulary,
};

use lamcheck_text::{cells, comment, pasted};
