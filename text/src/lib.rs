//! Source text in any language: positions, syntax errors, encodings, pasted text and names. It
//! also has what every reader needs to survive a huge input: stack growth and a count of memory.
//!
//! This crate is a part of `lamcheck`, which re-exports all of it that is stable. The rest is
//! hidden from the documentation: it serves lamcheck's other crates, and may change in any release.

#[doc(hidden)]
pub mod cells;
#[doc(hidden)]
pub mod comment;
mod encoding;
#[doc(hidden)]
pub mod interrupt;
#[doc(hidden)]
pub mod legible;
mod name;
mod name_set;
#[doc(hidden)]
pub mod pasted;
mod quoting;
mod remark;
mod span;
#[doc(hidden)]
pub mod stack;
mod word_enum;

pub use remark::Remark;
pub use word_enum::UnknownWord;

#[doc(hidden)]
pub use self::{
    encoding::{DecodeError, Encoding, MAX_SOURCE_BYTES},
    name::Name,
    name_set::NameSet,
    quoting::{brief, harmless},
    remark::{MAX_NESTING, MAX_WORDS},
    span::Span,
};
