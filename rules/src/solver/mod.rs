//! Runs rules backwards, to make terms of which some premises hold: a well-typed term from a typing
//! judgment, or a valid tree from an invariant.
//!
//! It picks rules at random, unifies their conclusions with terms that are partly unknown, and fills in
//! what is left from the grammar. It only guesses. Whoever uses a guess runs the premises on it.

mod clauses;
mod conditions;
mod derivation;
mod goals;
mod labelling;
mod mood;
mod store;
mod unrolling;

pub use clauses::Clause;
pub use goals::{Sketch, Solver};
