//! Written work: its lines, its numbered proofs and its reduction sequences.
//!
//! A language says what its comments, judgments and steps look like, and what follows from what.

mod definition;
mod line;
mod numbered;
mod objection;
mod reduction;
mod verdict;

pub use definition::{Definition, Layout, defined_twice, plain_name};
pub use line::{Line, Token, after_where, cited_premises, ends_word, lines, number};
pub use numbered::{Judgments, NumberedProof, definition, numbered_proofs};
pub use objection::{Attempt, Ground, Objection, Trouble};
pub use reduction::*;
pub use verdict::{End, Established, Evidence, Verdict};
