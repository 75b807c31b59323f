//! What the REPL and `step --interactive` are made of.

pub mod debugger;
pub mod entry;
pub mod terminal;
pub mod workspace;
