//! Tests someone else's interpreter: finds a program that it gets wrong, shrinks it, and names
//! the fault. `docs/testing-interpreters.md` describes the protocol.

mod audit;
mod diagnose;
mod directed;
mod edges;
mod features;
mod harness;
mod investigate;
mod operations;
mod order;
mod probes;
mod process;
mod profile;
mod programs;
mod protocol;
mod report;
mod search;
mod survey;
mod syntax;
mod target;

pub use features::Features;
pub use harness::{Behaviour, Harness};
pub use process::Process;
pub use profile::{Pattern, Prints, Profile, Trait};
pub use protocol::Expectation;
pub use report::{Bug, DiffReport, Symptom};
pub use search::Diff;
use target::InProcess;
pub use target::{End, Interpreter, Reply, Target};
