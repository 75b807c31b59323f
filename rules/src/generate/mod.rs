//! Makes terms of any language: at random, in order of size, and smaller than a given one.

mod enumeration;
mod places;
mod random;
mod smaller;
mod vocabulary;

pub use enumeration::{Enumeration, Tuples};
pub use places::{Place, nodes, parts};
pub use random::{Random, Scope, swarm, weighted};
pub use smaller::complexity;
pub use vocabulary::Vocabulary;
