//! Writes terms in the language's own syntax.

mod printer;
mod writer;

pub use printer::Printer;
pub use writer::spelled_out;
