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

mod driver;
mod evaluator;
mod lazy;
mod machine;
mod normal;
mod reference;
mod registry;
mod small;
mod textbook;
mod trace;

#[doc(hidden)]
pub use self::{
    driver::meter::Meter,
    evaluator::{Evaluator, EvaluatorName, Observer, Session, Step},
    lazy::heap::{Rewriting, Scrambled},
    lazy::{denote::Denotation, env::LazyEnvironments, subst::SubstitutionByName},
    machine::Machine,
    normal::machine::Normaliser,
    reference::{cek::Cek, env::Environments, subst::Substitution},
    registry::{ALL, BY_VALUE, fastest_first, named, select},
    small::SmallStep,
    textbook::TEXTBOOK,
    trace::{Happening, Job, Task, Watcher},
};
#[doc(hidden)]
pub use lamcheck_text::interrupt::{INTERRUPT, is_interrupted};
