//! What the commands do for a language from a rules file.

pub mod check;
pub mod diff;
pub mod draw;
pub mod eval;
pub mod faults;
pub mod halt;
pub mod input;
pub mod prove;
pub mod repl;
pub mod step;
