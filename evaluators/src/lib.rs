//! lamcheck's evaluators, side by side behind one trait.
//!
//! They share nothing about binding or scope: agreement between two wrappers of one function would
//! prove nothing. `docs/architecture.md` lists what they do share.
//!
//! This crate is a part of `lamcheck`, and has no stable interface of its own. Its items are hidden
//! from the documentation: they serve lamcheck's other crates, and may change in any release.
//!
//! ```
//! use lamcheck_evaluators::BY_VALUE;
//! use lamcheck_semantics::{Dialect, Fuel, Term};
//!
//! let term = Dialect::Lambda.read_term("(λx. λy. x) 0 true")?;
//! for evaluator in BY_VALUE {
//!     let outcome = evaluator.run(&term, Fuel::Betas(100));
//!     assert_eq!((outcome.result.ok(), outcome.betas), (Some(Term::constant(0)), Some(2)));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod big_step;
mod denote;
mod env;
mod evaluator;
mod heap;
mod interrupt;
mod machine;
mod meter;
mod prefix;
mod registry;
mod small;
mod store;
mod subst;

#[doc(hidden)]
pub use self::{
    denote::Denotation,
    env::{Environments, LazyEnvironments},
    evaluator::{Evaluator, Observer, Session, Step},
    heap::{Rewriting, Scrambled},
    interrupt::{INTERRUPT, is_interrupted},
    machine::{Machine, Normaliser},
    meter::Meter,
    registry::{ALL, BY_VALUE, NAMES, named, select},
    small::SmallStep,
    subst::{Substitution, SubstitutionByName},
};
