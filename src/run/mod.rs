//! Evaluation for the commands that show it as it goes.

pub mod runner;
pub mod tracer;
