//! Gives programs to an interpreter, and reads what it did.

mod batch;
mod behaviour;
mod interface;
mod pattern;
mod process;
mod protocol;
mod runner;

pub(crate) use batch::UNPLACED_ERROR;
pub use behaviour::{Behaviour, Stop, Symptom};
pub use interface::{End, InProcess, Interpreter, Reply, Target};
pub use pattern::{LIKE_AN_ERROR, Pattern};
pub use process::Command;
pub use protocol::{Protocol, between_markers, marker};
pub use runner::{Attempt, Runner};
