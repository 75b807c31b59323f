//! The layouts of reports.

pub mod bugs;
pub mod counts;
pub mod grades;
pub mod html;
pub mod json;
pub mod junit;
pub mod report;
pub mod steps;
pub mod strategies;
