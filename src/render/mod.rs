//! The layouts of derivations and reports.

pub mod bugs;
pub mod counts;
pub mod grades;
pub mod json;
pub mod junit;
pub mod outline;
pub mod publish;
pub mod report;
pub mod steps;
pub mod strategies;
pub mod tree;
