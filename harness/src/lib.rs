//! Testing in any language: campaigns over generated cases, shrinking, and the search for bugs in
//! someone else's interpreter. All that it knows of a language comes through [`Language`].
//!
//! This crate is a part of `lamcheck`, which re-exports all of it that is stable. The rest serves
//! lamcheck's other crates, and may change in any release.

mod campaign;
mod language;
mod malformed;
mod parallel;
mod progress;
mod search;
mod shard;
mod shrink;
mod target;
mod trial;
mod verdict;

pub use malformed::Malformed;
pub use shard::Shard;
pub use target::{Behaviour, End, Interpreter, Pattern, Reply, Symptom, Target};
pub use trial::Expectation;
pub use verdict::Verdict;

#[doc(hidden)]
pub use self::{
    campaign::{Campaign, Counts},
    language::{Blame, Cause, Diagnosis, Habits, Inquiry, Language, Probe, Replies, Role, TrialOf},
    parallel::map,
    progress::Progress,
    search::{Account, Finding, Passing, Probed, Report, Search, Settings, Totals, Trigger},
    shrink::{minimise, shortenings},
    target::{
        Attempt, Command, InProcess, LIKE_AN_ERROR, Protocol, Runner, Stop, between_markers, marker,
    },
    trial::{Feature, FeatureSet, Trial},
};
