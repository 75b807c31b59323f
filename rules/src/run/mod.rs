//! Runs plans. A goal's answers are those of all its rules, each distinct answer once.

mod building;
mod choices;
mod coverage;
mod direct;
mod every_answer;
mod goal;
mod machine;
mod printed;
mod reduction;
mod search;
mod steps;
mod trace;

pub use building::holds;
pub use coverage::Coverage;
pub use goal::Answer;
pub use machine::{Machine, Thoroughness};
pub use search::{Attempt, Found, Search, why_undefined};
pub use trace::{Cause, Derivation, Failure, Miss};
