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

mod checker;
mod derivation;
mod dialect;
mod number;
mod outcome;
mod primitive;
mod rule;
mod term;
mod value;

pub use dialect::Dialect;
pub use dialect::notation::Notation;
pub use lamcheck_text::{Remark, UnknownWord};
pub use outcome::error::ErrorClass;
pub use rule::strategy::Strategy;
pub use term::Term;

#[doc(hidden)]
pub use self::{
    checker::written::{
        Claim, Definition, Glossary, Ground, Objection, Written, WrittenProof, are_alike,
    },
    checker::{Flaw, Invalid},
    derivation::{Derivation, Inferences, Judgment},
    dialect::program::{Expression, Program},
    dialect::scheme::{Files, Reading, SyntaxMark, with_expansion_steps},
    dialect::sexp::{Form, Sexp},
    number::Number,
    outcome::error::{Arity, RunError},
    outcome::limit::{Fuel, Limit},
    outcome::{Comparison, Halt, Lack, Outcome, OutcomeKind, Stuck},
    primitive::{Action, Continuation, Laziness, Primitive, Template},
    rule::schema::RuleStyle,
    rule::{Family, Rule, RuleCounts},
    term::few::Few,
    term::form::{Assign, Binder, Identity, Kind, Style, Surplus, Truth},
    term::scope::Scope,
    term::summary::Mention,
    value::changes::Changes,
    value::constant::{Constant, Opaque, Text},
    value::env::Env,
    value::location::Location,
    value::object::{Literal, Object, Shape},
    value::store::{Event, Global, Place, Register, Standard},
    value::view::{Cells, Datum, Header, Outside, Runtime, View},
    value::{Closure, Pair, Value},
};
#[doc(hidden)]
pub use lamcheck_proofs::{Abbreviation, Proof};
#[doc(hidden)]
pub use lamcheck_text::{
    DecodeError, Encoding, MAX_SOURCE_BYTES, Name, NameSet, Span, brief,
    cells::{CellCount, Counted},
    harmless, stack, word_enum,
};

use lamcheck_text::{cells, comment, pasted};
