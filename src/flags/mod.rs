//! The flags that several commands share.

pub mod campaign;
pub mod language;
pub mod options;
pub mod publication;
pub mod target;
