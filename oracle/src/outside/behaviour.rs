//! What a target did with a program, as read from its reply.

use std::fmt;

use lamcheck_semantics::{Kind, Mention, brief, harmless};

use super::signs::LIKE_AN_ERROR;
use super::{End, Expectation, Habit, Prints, Profile, Reply, Symptom};

/// What a target did with one program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Behaviour {
    /// It printed this, and nothing suggests that it went wrong.
    Answered(String),
    /// It went wrong in this way, with this detail.
    Failed(Symptom, String),
}

impl Behaviour {
    /// Whether this is what `expected` demands.
    #[doc(hidden)]
    pub fn meets(&self, expected: &Expectation, profile: &Profile) -> bool {
        match self {
            Behaviour::Answered(answer) => profile.accepts(expected, answer),
            Behaviour::Failed(symptom, _) => expected.value.is_none() && *symptom == Symptom::Error,
        }
    }

    pub(super) fn symptom(&self) -> Symptom {
        if let Behaviour::Failed(symptom, _) = self { *symptom } else { Symptom::WrongAnswer }
    }

    pub(super) fn answer(&self) -> Option<&str> {
        if let Behaviour::Answered(answer) = self { Some(answer.trim()) } else { None }
    }
}

/// Control characters are escaped, so that a target cannot write to the user's terminal.
impl fmt::Display for Behaviour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Behaviour::Answered(text) | Behaviour::Failed(_, text)) = self;
        f.write_str(&harmless(&brief(text.trim_start_matches('\n').trim_end(), 400)))
    }
}

impl Profile {
    /// Whether `text` has a word by which an error is known.
    pub(super) fn is_complaint(&self, text: &str) -> bool {
        let patterns = self.errors.iter().map(|pattern| &pattern.0);
        patterns.chain([&*LIKE_AN_ERROR]).any(|pattern| pattern.is_match(text))
    }

    /// Whether `line` reads as a value.
    pub(super) fn is_datum(&self, line: &str) -> bool {
        self.dialect.read_value(line).is_ok_and(|value| {
            let is_one = !matches!(value.kind(), Kind::Seq(_));
            is_one
                && value.free().is_empty()
                && (value.kind().binder().is_some() || !value.mentions(Mention::Redex))
        })
    }

    /// `output` without what the target has said of the forms of `source` before the last.
    fn last_answer(&self, output: String, source: &str, expected: &Expectation) -> String {
        let echoes = self.prints == Prints::Value || self.is_used_to(Habit::EchoesDefinitions);
        let has_several =
            || self.dialect.read(source).is_ok_and(|program| program.expressions.len() > 1);
        match output.trim_end().rsplit_once('\n') {
            Some((_, last))
                if echoes
                    && expected.output.is_empty()
                    && has_several()
                    && (self.accepts(expected, last) || !self.is_complaint(&output)) =>
            {
                last.to_owned()
            }
            _ => output,
        }
    }

    /// What a `reply`, once cleaned, says of `source`. A right answer stands whatever else the target
    /// printed or returned, short of crashing: some exit with a failure at the end of any input.
    pub(super) fn behaviour(
        &self,
        reply: Reply,
        source: &str,
        expected: &Expectation,
    ) -> Behaviour {
        let Reply { output, errors, end } = reply;
        let output = self.last_answer(output, source, expected);
        let said = [&errors, &output]
            .iter()
            .flat_map(|text| text.lines())
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .collect::<Vec<_>>();
        let failed = |symptom, what: &str| {
            let complaint = said
                .iter()
                .find(|line| line.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("error")))
                .or(said.iter().rfind(|line| self.is_complaint(line)))
                .or(said.first())
                .map_or(String::new(), |line| format!(": {line}"));
            Behaviour::Failed(symptom, format!("{what}{complaint}"))
        };
        match end {
            End::Timeout => Behaviour::Failed(Symptom::Hang, "no end".to_owned()),
            End::Flood => Behaviour::Failed(Symptom::Flood, "a flood of output".to_owned()),
            End::Garbled => failed(Symptom::Garbled, "output that is not UTF-8"),
            End::Crash(how) => failed(Symptom::Crash, &format!("a crash, by {how}")),
            _ if self.accepts(expected, &output) => Behaviour::Answered(output),
            End::Failure(how) => failed(Symptom::Error, &how),
            End::Success
                if self.is_complaint(&output)
                    || self.is_complaint(&errors)
                    || output.trim().is_empty() && !said.is_empty() =>
            {
                failed(Symptom::Error, "an error")
            }
            End::Success if output.trim().is_empty() => {
                Behaviour::Failed(Symptom::Silence, "no output".to_owned())
            }
            End::Success => Behaviour::Answered(output),
        }
    }
}
