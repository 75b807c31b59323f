//! What the commands report, as text, JSON, XML and HTML.

pub mod bugs;
pub mod counts;
pub mod grades;
pub mod html;
pub mod json;
pub mod junit;
pub mod laws;
pub mod properties;
pub mod shards;
pub mod steps;
pub mod strategies;
pub mod version;
