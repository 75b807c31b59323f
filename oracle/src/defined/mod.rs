//! Decides whether the language defines what a program does, and so whether a target can be judged on it.
//!
//! Every program that a target is judged on passes through here, shrunk ones included, so the
//! generators and the shrinker are free to be careless.

mod admit;
mod language;
mod operations;
mod order;
mod refusal;
mod simple_lists;
mod sort;
mod syntax;
mod usage;

pub(crate) use language::{Details, TargetLanguage, Trial, USUAL_BETAS};
pub use refusal::Refusal;
pub(crate) use sort::Sort;
pub(crate) use usage::{Judged, primitive_call};
