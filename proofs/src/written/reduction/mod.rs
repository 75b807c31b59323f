//! Written reduction sequences. A [`Sheet`] splits them as a language's [`Sequences`] says, and
//! [`sequence_verdicts`] holds them to its [`Reducer`].

mod caption;
mod chain;
mod reducer;
mod sequences;
mod sheet;
mod step;
mod syntax;
mod walk;

pub use reducer::{Reducer, Taken};
pub use sequences::sequence_verdicts;
pub use sheet::Sheet;
pub use step::{Citation, Order, Sign, WrittenReduction, WrittenStep};
pub use syntax::{Change, Sequences, brief, find, split, units};
pub use walk::{Stop, Walk};
