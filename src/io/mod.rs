//! Input, output, messages and exit codes.

pub mod diagnostic;
pub mod file;
pub mod input;
pub mod loader;
pub mod output;
pub mod signals;
pub mod source;
mod source_file;
pub mod status;
pub mod stdin;
