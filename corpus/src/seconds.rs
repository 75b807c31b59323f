//! Lengths of time, as flags and profiles write them.

use std::str::FromStr;
use std::time::Duration;

/// A length of time such as `30s` or `5m`. A bare number is in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seconds(pub Duration);

impl FromStr for Seconds {
    type Err = String;

    fn from_str(text: &str) -> Result<Seconds, String> {
        let parsed = humantime::parse_duration(text)
            .or_else(|_| humantime::parse_duration(&format!("{text}s")));
        parsed
            .map(Seconds)
            .map_err(|_| "expected a length of time, such as 500ms, 30s or 5m".to_owned())
    }
}
