//! The oracle: generated terms, the laws that evaluators must keep, and shrinking.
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
mod finding;
mod generate;
mod law;
mod oracle;
mod relation;
mod rename;
mod report;
mod shrink;
mod typing;

pub use campaign::{Campaign, Cases, Fragment, Shard};
pub use case::Case;
pub use enumerate::Enumeration;
pub use finding::Finding;
pub use generate::{
    HyperlispProgram, LispProgram, Open, PrimalProgram, SchemeProgram, Shadowing, Untyped,
    WellTyped,
};
pub use law::{Law, Violation};
pub use oracle::Oracle;
pub use relation::Cast;
pub use report::{Report, Tally, Verdict};
pub use typing::is_well_typed;
