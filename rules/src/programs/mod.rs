//! Programs for an interpreter: those that the `program` line defines, and many of them.
//!
//! Few random programs get far. So a pool is grown from the examples and the smallest programs, by
//! small changes, and keeps each that makes the rules do something new. A case is one from the pool
//! after a few more changes.

mod cases;
mod editor;
mod packed;
mod pool;
mod sample;
mod shrinking;

pub use editor::Editor;
pub use pool::Pool;
pub use sample::{Open, Programs, Sample};
