//! Counts in prose and in JSON.

use indicatif::HumanCount;
use serde_json::{Map, Value};

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    HumanCount(number).to_string()
}

/// `1 step`, `2 steps`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

pub fn table(counts: impl Iterator<Item = (impl ToString, u64)>) -> Map<String, Value> {
    counts.map(|(key, count)| (key.to_string(), count.into())).collect()
}
