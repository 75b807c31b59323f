//! Tests the examples and the properties of a language, on instances made from its own rules.

mod campaign;
mod counterexample;
mod instances;
mod judge;
mod modes;
mod novelty;
mod replay;
mod shrinking;
mod statement;
mod tally;

pub use campaign::{Cases, Checker, Law};
pub use counterexample::{Counterexample, Ground};
pub use replay::Recorded;
pub use tally::{Checked, Tally, Use};
