//! What a search found.

use crate::{Behaviour, Blame, Cause, FeatureSet, Language, TrialOf};

/// A shrunk program that a target gets wrong.
pub struct Finding<L: Language> {
    /// The program.
    pub trial: TrialOf<L>,
    /// The exact text that the target was given.
    pub program: String,
    /// What it did.
    pub actual: Behaviour,
    /// The faults that behave as it does.
    pub diagnosis: Vec<L::Fault>,
    /// What its diagnosis has to tell, beyond those.
    pub blame: Option<Blame>,
    /// What the failing programs need.
    pub cause: Option<Cause>,
    /// How many failures were put down to this.
    pub count: u64,
    /// How many programs had been compared when it was first seen.
    pub found_at: u64,
}

/// The counts of a search, with what its language tallies as `T`.
#[derive(Default)]
pub struct Report<T> {
    /// How many cases were asked of the generator.
    pub cases: u64,
    /// How many programs the target was judged on.
    pub compared: u64,
    /// How many were not run, because a bug already found would have spoiled them.
    pub avoided: u64,
    /// How many failures there was no time to look into.
    pub unexamined: u64,
    /// The features of the programs compared.
    pub used: FeatureSet,
    /// The language's own counts.
    pub tally: T,
    /// Whether the run was interrupted.
    pub interrupted: bool,
    /// Why the run did not do all that it was asked to.
    pub shortfalls: Vec<String>,
}
