//! The sorts and productions of a language.

mod binding;
mod composition;
mod contexts;
mod declare;
mod form;
mod inclusions;
mod membership;
mod notation;
mod productions;
mod relations;
mod signature;
mod source;
mod subsets;
mod transitions;

pub use contexts::Reach;
pub use declare::declare;
pub use form::Form;
pub use notation::{Metaname, Notation, Part, Piece, Spelled};
pub use signature::{Constructor, Role, Sequence, Signature, Sort, SortKind};
