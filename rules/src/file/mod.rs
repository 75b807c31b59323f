//! A rules file as lines and blocks, before any term in it is read.

mod blocks;
mod bodies;
mod concrete;
mod merge;
mod slips;
mod snippet;
mod sources;

pub use bodies::{ProgramText, RuleText, SortText};
pub use merge::{Merged, RelationText};
pub use snippet::Snippet;
pub use sources::{Diagnostic, SHIPPED, Sources};
