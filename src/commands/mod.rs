//! A module for each command.

pub mod check;
pub mod corpus;
pub mod diff;
pub mod documents;
pub mod draw;
pub mod eval;
pub mod faults;
pub mod languages;
pub mod merge;
pub mod prove;
pub mod repl;
pub mod step;
pub mod verify;
