//! A language as its files define it: read, and checked for sorts.

mod elements;
mod examples;
mod load;
mod lower;
mod reader;
mod unreachable;

pub use load::{Connective, Definition, Program, Property};
pub use lower::Lowering;
pub use reader::Reader;
