//! The terms of any language, and what needs no grammar: equality, substitution and arithmetic.

mod alpha;
mod arithmetic;
mod binders;
mod data;
mod names;
mod substitution;

pub use arithmetic::{Comparison, Operator};
pub use binders::{Binder, Binders, Field};
pub use data::{Blob, Map, Namespace, Node, Term, Terms};
pub use substitution::Replacement;
