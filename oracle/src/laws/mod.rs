//! The laws that evaluators must keep, and the checking of them on one term at a time.

mod check;
mod finding;
mod law;
mod one_strategy;
mod oracle;
mod relation;
pub(crate) mod rename;
mod typing;

pub use finding::{Finding, shell_quoted};
pub use law::{Law, Violation};
pub use oracle::{Cast, Oracle};
pub use typing::is_well_typed;
