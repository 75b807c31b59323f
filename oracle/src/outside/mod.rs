//! Tests someone else's interpreter: finds a program that it gets wrong, shrinks it, and names
//! the fault. `docs/testing-interpreters.md` describes the protocol.

mod audit;
mod diagnose;
mod directed;
mod edges;
mod examples;
mod expectation;
mod features;
mod given;
mod grouping;
mod harness;
mod investigate;
mod operations;
mod order;
mod probes;
mod process;
mod profile;
mod programs;
mod protocol;
mod reduce;
mod refusal;
mod report;
mod search;
mod signs;
mod survey;
mod syntax;
mod target;

pub use expectation::Expectation;
pub use features::Features;
pub use harness::{Behaviour, Habits, Harness};
pub use process::Process;
pub use profile::{Pattern, Prints, Profile, Trait};
pub use report::{Bug, DiffReport, Symptom};
pub use search::Diff;
pub use survey::Survey;
use target::InProcess;
pub use target::{End, Interpreter, Reply, Target};
