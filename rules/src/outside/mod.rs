//! Tests someone else's interpreter of a language: gives the language to the harness.

mod contact;
mod diagnose;
mod diff;
mod features;
mod language;
mod marks;
mod probes;
mod profile;
mod protocol;
mod shared;

pub use diff::{Bug, Diff, DiffReport, Survey};
pub use profile::{Habit, Profile};
pub use protocol::Conversation;

type Search<'a> = lamcheck_harness::Search<'a, language::TargetLanguage>;
type Trial = lamcheck_harness::TrialOf<language::TargetLanguage>;
