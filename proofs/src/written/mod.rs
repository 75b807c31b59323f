//! Written work, split into lines, and a numbered proof into its judgments and definitions.
//!
//! A language says what its comments and its judgments look like, and does the checking.

mod definition;
mod line;
mod numbered;
mod objection;

pub use definition::{Definition, Layout, defined_twice, plain_name};
pub use line::{Line, Token, after_where, cited_premises, ends_word, lines, number};
pub use numbered::{Judgments, NumberedProof, definition, numbered_proofs};
pub use objection::{Attempt, Ground, Objection, Trouble};
