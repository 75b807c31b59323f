//! What a target did with a program, as read from its reply.

use std::fmt;

use lamcheck_text::{brief, harmless};

use super::{Protocol, Reply};
use crate::Expectation;

lamcheck_text::word_enum! {
    /// How a target went wrong.
    #[non_exhaustive]
    pub enum Symptom as "symptom" {
        WrongAnswer = "wrong-answer",
        Error = "error",
        Crash = "crash",
        Hang = "hang",
        Flood = "flood",
        Garbled = "garbled",
        Silence = "silence",
        /// It is right alone, and wrong after other programs in the same run.
        OnlyInCompany = "only-in-company",
    }
}

/// What a target did with one program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Behaviour {
    /// It printed this, and nothing suggests that it went wrong.
    Answered(String),
    /// It went wrong in this way, with this detail.
    Failed(Symptom, String),
    /// It stopped with an error, in a language that says how to.
    #[doc(hidden)]
    Stopped(Stop),
}

/// How a target stopped a program with an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stop {
    /// All that it printed.
    pub output: String,
    /// Its exit code.
    pub code: i64,
    complaint: String,
}

impl Stop {
    /// The stop that `reply` tells of, which ended with `code`.
    pub fn new(reply: &Reply, code: i64, protocol: &impl Protocol) -> Stop {
        let errors = Reply { output: String::new(), ..reply.clone() };
        Stop { output: reply.output.clone(), code, complaint: errors.complaint(protocol) }
    }
}

impl Reply {
    /// A colon and the line that says best what went wrong, or nothing.
    pub(super) fn complaint(&self, protocol: &impl Protocol) -> String {
        let lines = self.errors.lines().chain(self.output.lines()).map(str::trim);
        let said: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
        said.iter()
            .find(|line| line.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("error")))
            .or(said.iter().rfind(|line| protocol.is_complaint(line)))
            .or(said.first())
            .map_or(String::new(), |line| format!(": {line}"))
    }
}

impl Behaviour {
    /// Whether this is what `expected` demands.
    #[doc(hidden)]
    pub fn meets(&self, expected: &Expectation, protocol: &impl Protocol) -> bool {
        use Symptom::{Crash, Error, Hang};
        let meets = |expected: &Expectation| match self {
            Behaviour::Answered(answer) => protocol.accepts(expected, answer),
            Behaviour::Stopped(stop) => protocol.accepts_stop(expected, stop),
            Behaviour::Failed(symptom, _) => expected.value.is_none() && *symptom == Error,
        };
        meets(expected)
            || expected.others.iter().any(meets)
            || expected.may_fail && matches!(self.symptom(), Error | Hang | Crash)
    }

    /// How it went wrong, if it did.
    #[doc(hidden)]
    pub fn symptom(&self) -> Symptom {
        match self {
            Behaviour::Answered(_) => Symptom::WrongAnswer,
            Behaviour::Failed(symptom, _) => *symptom,
            Behaviour::Stopped(_) => Symptom::Error,
        }
    }

    /// What it printed, unless it failed.
    #[doc(hidden)]
    pub fn answer(&self) -> Option<&str> {
        if let Behaviour::Answered(answer) = self { Some(answer.trim()) } else { None }
    }
}

/// Control characters are escaped, so that a target cannot write to the user's terminal.
impl fmt::Display for Behaviour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |text: &str| {
            harmless(&brief(text.trim_start_matches('\n').trim_end(), 400)).to_string()
        };
        match self {
            Behaviour::Answered(text) | Behaviour::Failed(_, text) => f.write_str(&shown(text)),
            Behaviour::Stopped(Stop { output, code, complaint }) => {
                let end = if output.trim().is_empty() { "" } else { "\n" };
                write!(f, "{}{end}exit code {code}{}", shown(output), shown(complaint))
            }
        }
    }
}
