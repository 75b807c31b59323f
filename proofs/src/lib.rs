//! A proof or a reduction sequence of any judgment: its layouts, and the lines of a written one.
//!
//! Judgment forms and rule names are data here, and terms are only text. A language fills in a
//! [`Proof`] or a [`Reduction`], and gets every format.
//!
//! This crate is a part of `lamcheck`, and has no stable interface of its own.

#[cfg(feature = "layout")]
mod document;
mod form;
mod handbook;
mod outline;
mod proof;
mod quota;
mod reduction;
mod schema;
mod symbols;
#[cfg(feature = "layout")]
mod tree;
pub mod written;

pub use form::{Form, Piece, Role};
pub use handbook::{Atom, Formula, Handbook, Inference, Row, Section};
pub use proof::{Abbreviation, Line, Proof};
pub use quota::Quota;
pub use reduction::{Ending, Marked, Recorder, Reduction, Step};
pub use schema::{RuleSchema, Schemas};
pub use symbols::Symbols;
#[cfg(feature = "layout")]
pub use {
    document::{Document, Edition, Medium, Page},
    tree::Tree,
};
