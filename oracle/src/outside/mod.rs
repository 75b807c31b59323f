//! What the harness needs to test someone else's interpreter of a dialect: programs, probes, a
//! protocol, and the names of faults. `docs/profiles.md` describes the protocol.

pub(crate) mod answers;
mod areas;
mod candidate;
mod cause;
mod contact;
mod diagnose;
mod diff;
mod directed;
mod edges;
mod examples;
mod features;
mod grading;
mod habits;
mod language;
mod loops;
mod marking;
pub(crate) mod marks;
mod own_programs;
mod prediction;
pub(crate) mod probes;
mod process;
mod profile;
mod programs;
mod protocol;
mod report;
pub(crate) mod standard;
mod tail_calls;
mod variants;

pub use diff::{Diff, Survey};
pub use features::Features;
pub use grading::{reenters_top_level, run_for_error};
use lamcheck_harness::{Behaviour, Expectation};
pub use process::Process;
pub use profile::{Habit, Prints, Profile, Trait};
pub use report::{Bug, DiffReport};

type Search<'a> = lamcheck_harness::Search<'a, crate::defined::TargetLanguage>;
