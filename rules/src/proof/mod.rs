//! Derivations as proofs to lay out, and the reasons when there is none.

mod legend;
mod lines;
mod near;
mod proving;
mod reasons;

pub use lines::STEPS;
pub use proving::{Explanation, Proving};
