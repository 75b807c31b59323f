//! The oracle: generated terms, the laws that evaluators must keep, shrinking, known
//! faults, and the testing of other people's interpreters.
//!
//! This crate is a part of `lamcheck`, which re-exports all of it that is stable. The rest is
//! hidden from the documentation: it serves lamcheck's other crates, and may change in any release.
//!
//! ```
//! use lamcheck_oracle::{Campaign, Cases, Fragment, Oracle, Verdict};
//!
//! let cases = Cases::Random { seed: 7, size: 32, fragment: Fragment::default() };
//! let report = Oracle::default().campaign(&Campaign::new(cases, 200));
//! assert_eq!(report.verdict(), Verdict::Agree);
//! ```

mod campaign;
mod case;
mod defined;
mod enumerate;
mod faults;
mod generate;
mod laws;
mod outside;
mod report;
mod sexp;
mod shrink;

pub use case::Case;
pub use faults::Fault;
pub use generate::{
    HyperlispProgram, LispProgram, Open, PrimalProgram, SchemeProgram, Shadowing, Untyped,
    WellTyped,
};
pub use lamcheck_harness::{
    Behaviour, End, Expectation, Interpreter, Malformed, Pattern, Reply, Shard, Symptom, Target,
    Verdict,
};
pub use outside::{Bug, Diff, DiffReport, Features, Prints, Process, Profile, Trait};

#[doc(hidden)]
pub use self::{
    campaign::{Campaign, Cases},
    enumerate::Enumeration,
    faults::CATALOGUE,
    generate::Fragment,
    laws::{Finding, Law, Oracle, RelatedEvaluators, Violation, is_well_typed, shell_quoted},
    outside::{Habit, Survey, reenters_top_level, run_for_error},
    report::{Report, Tally},
};
#[doc(hidden)]
pub use lamcheck_harness::{Progress, Runner};
