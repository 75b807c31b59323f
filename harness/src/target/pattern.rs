//! Patterns for what a target prints besides its answers.

use std::str::FromStr;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::{End, Protocol, Reply};
use crate::Malformed;

/// What nearly every interpreter prints when it meets an error, and no generated program does.
pub static LIKE_AN_ERROR: LazyLock<Regex> = LazyLock::new(|| {
    let words = "error|exception|unbound|undefined|unknown|unsupported|unexpected|invalid|cannot|stuck|not (a|an|found|defined|implemented|supported)";
    Regex::new(&format!("(?i)({words})")).expect("the pattern is well formed")
});

/// A regular expression, in which `^` and `$` match at each line.
#[derive(Clone, Debug)]
pub struct Pattern(Regex);

impl Pattern {
    /// Whether it matches somewhere in `text`.
    #[doc(hidden)]
    pub fn is_in(&self, text: &str) -> bool {
        self.0.is_match(text)
    }

    /// `output` without what `patterns` match, and without colours and byte-order marks.
    #[doc(hidden)]
    pub fn removed(patterns: &[Pattern], output: &str) -> String {
        static INVISIBLE: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new("\u{feff}|\x1b\\[[0-9;]*m").expect("the pattern is well formed")
        });
        let remove = |text: String, pattern: &Regex| pattern.replace_all(&text, "").into_owned();
        // A user's pattern may count on the colours, or on their absence.
        let patterns = patterns.iter().map(|pattern| &pattern.0);
        let bare = patterns.clone().fold(output.to_owned(), remove);
        if INVISIBLE.is_match(&bare) {
            patterns.fold(remove(bare, &INVISIBLE), remove)
        } else {
            bare
        }
    }

    /// A pattern for each of the `lines` of a banner or a prompt, the longest first. Any number will do for a number.
    #[doc(hidden)]
    pub fn for_noise<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<Pattern> {
        // What could be a part of a number must stay.
        let is_telling = |line: &&str| {
            line.contains(|c: char| !c.is_ascii_digit() && !" \t.-".contains(c))
                || line.contains("--")
        };
        // A prompt that asks for several forms stands several times on one line.
        let unit = |line: &'a str| {
            let starts = line.char_indices().skip(1).take(40).map(|(end, _)| &line[..end]);
            let is_unit =
                |start: &&str| start.ends_with(' ') && line.split(start).all(str::is_empty);
            starts.filter(is_telling).find(is_unit).unwrap_or(line)
        };
        let mut lines: Vec<_> = lines.filter(is_telling).map(unit).take(40).collect();
        lines.sort_by_key(|line| (std::cmp::Reverse(line.len()), *line));
        let general = |line: &str| {
            let parts: Vec<_> =
                line.split(|c: char| c.is_ascii_digit()).map(regex_lite::escape).collect();
            let mut pattern = parts.join(r"\d+");
            while pattern.contains(r"\d+\d+") {
                pattern = pattern.replace(r"\d+\d+", r"\d+");
            }
            pattern
        };
        let mut texts: Vec<_> = lines.into_iter().map(general).collect();
        texts.dedup();
        texts.iter().filter_map(|text| text.parse().ok()).collect()
    }

    /// Patterns for all that `reply` has besides a conspicuous `result`, if that is a banner or prompts.
    #[doc(hidden)]
    pub fn for_noise_around(
        result: &str,
        reply: &Reply,
        protocol: &impl Protocol,
    ) -> Option<Vec<Pattern>> {
        let (before, after) = reply.output.split_once(result)?;
        let is_balanced = |text: &str| text.matches('(').count() == text.matches(')').count();
        let is_in_number = |c: char| c.is_ascii_digit() || "./".contains(c);
        let is_noise = matches!(reply.end, End::Success | End::Failure(_))
            && !after.contains(result)
            && !before.ends_with(|c| is_in_number(c) || c == '-')
            && !after.starts_with(is_in_number)
            && is_balanced(before.rsplit('\n').next()?)
            && !protocol.is_complaint(&reply.output);
        is_noise.then(|| Pattern::for_noise(before.lines().chain(after.lines())))
    }

    /// The text that it was read from.
    #[doc(hidden)]
    pub fn text(&self) -> &str {
        self.0.as_str().trim_start_matches("(?m)")
    }
}

impl FromStr for Pattern {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Pattern, Malformed> {
        Regex::new(&format!("(?m){text}"))
            .map(Pattern)
            .map_err(|error| Malformed(format!("not a regular expression: {error}")))
    }
}
