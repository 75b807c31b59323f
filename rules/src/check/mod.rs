//! Tests the examples and the properties of a language, on instances made from its own rules.

mod campaign;
mod counterexample;
mod instances;
mod judge;
mod modes;
mod novelty;
mod shrinking;
mod statement;

pub use campaign::{Cases, Checked, Checker, Law, Tally};
pub use counterexample::{Counterexample, Ground};
