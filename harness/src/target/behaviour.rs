//! What a target did with a program, as read from its reply.

use std::fmt;

use lamcheck_text::{brief, harmless};

use super::Protocol;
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
