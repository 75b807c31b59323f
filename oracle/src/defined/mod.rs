//! Decides whether the language defines what a program does, and so whether a target can be judged on it.
//!
//! Every program that a target is judged on passes through here, shrunk ones included, so the
//! generators and the shrinker are free to be careless.

mod admit;
mod company;
mod control;
mod heap;
mod language;
mod numbers;
mod operations;
mod order;
mod printable;
mod refusal;
mod run;
mod sharing;
mod simple_lists;
mod sort;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod usage;

pub(crate) use heap::Heap;
pub(crate) use language::{Details, TargetLanguage, Trial, USUAL_BETAS};
pub use refusal::Refusal;
pub(crate) use run::{is_inserted, primitive_call};
pub(crate) use sort::Sort;
