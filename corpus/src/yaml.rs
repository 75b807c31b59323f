//! The golden and profile formats as serde sees them. serde_yaml is unmaintained, so only this file uses it.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::marker::PhantomData;
use std::str::FromStr;

use lamcheck_oracle::{Habit, Pattern, Prints, Trait};
use lamcheck_semantics::{Dialect, Fuel, Strategy};
use serde::de::{Error, IgnoredAny, Visitor};
use serde::{Deserialize, Deserializer};

use crate::layout::NO_BREAK_SPACES;
use crate::{FormatError, Seconds};

#[derive(Deserialize)]
#[serde(expecting = "keys and values, starting with `version: 1`")]
pub(crate) struct Header {
    pub version: Word<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct File {
    #[serde(rename = "version")]
    _version: Word<u64>,
    pub language: Option<String>,
    pub dialect: Option<Word<Dialect>>,
    pub strategy: Option<Word<Strategy>>,
    pub cases: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a case, with the keys `name` and `term`")]
pub(crate) struct Entry {
    pub name: String,
    pub term: String,
    #[serde(default, deserialize_with = "as_written")]
    pub value: Option<String>,
    pub error: Option<String>,
    pub diverges: Option<bool>,
    pub dialect: Option<Word<Dialect>>,
    pub strategy: Option<Word<Strategy>>,
    pub fuel: Option<Word<Fuel>>,
    pub note: Option<String>,
    #[serde(default, deserialize_with = "as_written")]
    pub input: Option<String>,
    #[serde(default, deserialize_with = "as_written")]
    pub output: Option<String>,
    pub betas: Option<Word<u64>>,
    pub steps: Option<Vec<String>>,
    pub rules: Option<Vec<String>>,
    pub proof: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct TargetEntry {
    #[serde(rename = "version")]
    _version: Word<u64>,
    pub language: Option<String>,
    pub dialect: Option<Word<Dialect>>,
    pub strategy: Option<Word<Strategy>>,
    pub prints: Option<Word<Prints>>,
    pub command: Option<IgnoredAny>,
    pub errors: Vec<Word<Pattern>>,
    pub prompts: Vec<Word<Pattern>>,
    pub prelude: String,
    pub rename: BTreeMap<String, String>,
    pub writes: BTreeMap<String, String>,
    pub habits: Vec<Word<Habit>>,
    pub traits: Vec<Word<Trait>>,
    pub features: Vec<String>,
    pub timeout: Option<Word<Seconds>>,
}

/// Asking for a string gets any scalar's own text, so `6.0`, `true` and `null` stay as written.
fn as_written<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    String::deserialize(deserializer).map(Some)
}

/// A scalar, quoted or not, that is read by `FromStr`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Word<T>(pub T);

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Word<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(WordVisitor(PhantomData))
    }
}

/// Failing inside a visitor is what gives the error the position of the scalar.
struct WordVisitor<T>(PhantomData<T>);

impl<T: FromStr<Err: Display>> Visitor<'_> for WordVisitor<T> {
    type Value = Word<T>;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a word or a number")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Word<T>, E> {
        text.parse().map(Word).map_err(E::custom)
    }
}

pub(crate) fn from_text<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, FormatError> {
    serde_yaml::from_str(text).map_err(|error| {
        let message = error.to_string().replace("unknown field", "unknown key");
        let Some(location) = error.location() else { return FormatError::new(0..0, message) };
        let position = format!(" at line {} column {}", location.line(), location.column());
        let at = text.floor_char_boundary(location.index());
        let help = match () {
            () if text.contains('\u{a0}') => Some(NO_BREAK_SPACES),
            () if message.starts_with("version") || message.contains("field `version`") => {
                Some("start with `version: 1`")
            }
            () if message.contains("`<<`") => {
                Some("merge keys are not read: set `dialect` and `strategy` for the whole file")
            }
            () if message.contains("expected a boolean") => Some("write `true`"),
            () => None,
        };
        let help = help.map(str::to_owned);
        FormatError { help, ..FormatError::new(at..at, message.replacen(&position, "", 1)) }
    })
}

fn is_special(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}')
}

/// `text` as a scalar on one line, which means the same in any context.
pub(crate) fn quoted(text: &str) -> String {
    if text.contains(is_special) {
        double_quoted(text)
    } else {
        format!("'{}'", text.replace('\'', "''"))
    }
}

/// Likewise, in the form that is also JSON.
pub(crate) fn double_quoted(text: &str) -> String {
    let escape = |c| match c {
        '\n' => "\\n".to_owned(),
        '"' | '\\' => format!("\\{c}"),
        _ if is_special(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
