//! Checks written derivations and reduction sequences against the rules of a language.

// The cells in a term only cache its hash and its names.
#![allow(clippy::mutable_key_type)]

mod alternatives;
mod blame;
mod derivation;
mod fresh;
mod inference;
mod justification;
mod phrases;
mod recorded;
mod reduction;
mod report;
mod states;
mod steps;
mod syntax;
mod work;

pub use derivation::WrittenLine;
pub use justification::Cut;
pub use report::Report;
