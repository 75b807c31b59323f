//! The oracle: generated terms, the laws that evaluators must keep, shrinking, known
//! faults, and the testing of other people's interpreters.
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
mod enumerate;
mod faults;
mod finding;
mod generate;
mod law;
mod oracle;
mod outside;
mod progress;
mod relation;
mod rename;
mod report;
mod shrink;
mod typing;

pub use campaign::{Campaign, Cases, Fragment, Shard};
pub use case::Case;
pub use enumerate::Enumeration;
pub use faults::{CATALOGUE, Fault};
pub use finding::{Finding, shell_quoted};
pub use generate::{
    HyperlispProgram, LispProgram, Open, PrimalProgram, SchemeProgram, Shadowing, Untyped,
    WellTyped,
};
pub use law::{Law, Violation};
pub use oracle::Oracle;
pub use outside::{
    Behaviour, Bug, Diff, DiffReport, End, Expectation, Features, Harness, InProcess, Interpreter,
};
pub use outside::{Pattern, Prints, Process, Profile, Reply, Symptom, Target, Trait};
pub use progress::Progress;
pub use relation::Cast;
pub use report::{Report, Tally, Verdict};
pub use typing::is_well_typed;
