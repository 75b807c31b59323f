//! The search for bugs in a target: probe, generate, compare, and look into each new failure.

mod account;
mod comparison;
mod grouping;
mod investigate;
mod probing;
mod report;
mod shrinking;
mod state;
mod trigger;

pub use account::{Account, Totals};
pub use probing::Probed;
pub use report::{Finding, Report};
pub use state::{Search, Settings};
pub use trigger::{Passing, Trigger};
