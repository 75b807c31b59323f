//! Tests the examples and the properties of a language, on instances made from its own rules.

mod campaign;
mod checker;
mod counterexample;
mod instances;
mod judge;
mod modes;
mod pool;
mod replay;
mod shrinking;
mod statement;
mod tally;
mod trial;

pub use campaign::{Cases, Law};
pub use checker::Checker;
pub use counterexample::{Counterexample, Ground};
pub use replay::Recorded;
pub use tally::{Checked, Tally, Use};
