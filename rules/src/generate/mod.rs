//! Makes terms of any language: at random, in order of size, and smaller than a given one.

mod enumeration;
mod places;
mod random;
mod smaller;
mod vocabulary;

pub use enumeration::Enumeration;
pub use places::{Place, nodes, parts};
pub use random::{Random, Scope};
pub use smaller::complexity;
pub use vocabulary::Vocabulary;
