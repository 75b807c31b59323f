//! Diagrams. Each view makes a [`graph::Graph`] or a [`calls::Calls`], and each format writes one.

pub mod calls;
mod canvas;
mod crawl;
pub mod derivation;
pub mod dot;
pub mod frames;
pub mod graph;
pub mod heap;
pub mod layout;
pub mod mermaid;
pub mod node_text;
pub mod redexes;
pub mod reductions;
pub mod sequence;
pub mod svg;
