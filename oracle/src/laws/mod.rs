//! The laws that evaluators must keep, and the checking of them on one term at a time.

mod across_strategies;
mod check;
mod finding;
mod law;
mod one_strategy;
mod oracle;
pub(crate) mod rename;
mod typing;

pub use finding::{Finding, shell_quoted};
pub use law::{Law, Violation};
pub use oracle::{Oracle, RelatedEvaluators};
pub use typing::is_well_typed;
