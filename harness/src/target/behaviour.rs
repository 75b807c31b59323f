//! What a target did with a program, as read from its reply.

use std::fmt;
use std::time::Duration;

use lamcheck_text::{brief, harmless};

use super::{End, Protocol, Reply};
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
}

impl Behaviour {
    /// Whether this is what `expected` demands.
    #[doc(hidden)]
    pub fn meets(&self, expected: &Expectation, protocol: &impl Protocol) -> bool {
        match self {
            Behaviour::Answered(answer) => protocol.accepts(expected, answer),
            Behaviour::Failed(symptom, _) => expected.value.is_none() && *symptom == Symptom::Error,
        }
    }

    /// How it went wrong, if it did.
    #[doc(hidden)]
    pub fn symptom(&self) -> Symptom {
        if let Behaviour::Failed(symptom, _) = self { *symptom } else { Symptom::WrongAnswer }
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
        let (Behaviour::Answered(text) | Behaviour::Failed(_, text)) = self;
        f.write_str(&harmless(&brief(text.trim_start_matches('\n').trim_end(), 400)))
    }
}

impl Behaviour {
    /// What a `reply` says of a program. A right answer stands whatever else the target printed or
    /// returned, short of crashing.
    pub(crate) fn of(
        reply: Reply,
        expected: &Expectation,
        protocol: &impl Protocol,
        timeout: Duration,
    ) -> Behaviour {
        let Reply { output, errors, end } = reply;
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
                .or(said.iter().rfind(|line| protocol.is_complaint(line)))
                .or(said.first())
                .map_or(String::new(), |line| format!(": {line}"));
            Behaviour::Failed(symptom, format!("{what}{complaint}"))
        };
        match end {
            End::Timeout => Behaviour::Failed(Symptom::Hang, format!("no end within {timeout:?}")),
            End::Flood => Behaviour::Failed(Symptom::Flood, "a flood of output".to_owned()),
            End::Garbled => failed(Symptom::Garbled, "output that is not UTF-8"),
            End::Crash(how) => failed(Symptom::Crash, &format!("a crash, by {how}")),
            _ if protocol.accepts(expected, &output) => Behaviour::Answered(output),
            End::Failure(how) => failed(Symptom::Error, &how),
            End::Success
                if protocol.is_complaint(&output)
                    || protocol.is_complaint(&errors)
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
