//! Wrong semantics that are derived from a language's own rules, and what they show: which mistake
//! an interpreter makes, and which mistakes some tests would miss.

mod baseline;
mod blame;
mod conclusion;
mod diagnosis;
mod mutants;
mod mutator;
mod neighbours;
mod patterns;
mod premises;
mod productions;
mod questions;
mod reach;
mod slip;
mod sorts;
mod spots;
mod terms;
mod testing;

pub use diagnosis::{Diagnosis, Observation};
pub use mutants::{Mutant, MutantId, Mutants};
pub use slip::Slip;
pub use testing::{Catch, Fate, MutationPlan, MutationReport, SuiteCase, Test};
