//! What checking establishes.

use std::fmt;

use super::Objection;

/// What was established, or else why not.
pub type Verdict = Result<Established, Objection>;

/// A valid derivation or sequence.
pub struct Established {
    /// Which of the two.
    pub kind: Evidence,
    /// The line on which it starts.
    pub line: usize,
    /// The name of the rules that it follows.
    pub strategy: &'static str,
    /// The number of its judgments or steps.
    pub length: u64,
    /// How many premises its steps cite.
    pub premises: u64,
    /// The term that it is about, as it is written.
    pub term: String,
    /// The value of its conclusion, or its last term, as it is written.
    pub last: Option<String>,
    /// How far it gets.
    pub end: End,
    /// What may be a slip, though it is not wrong.
    pub warnings: Vec<String>,
}

lamcheck_text::word_enum! {
    /// The kinds of written work.
    pub enum Evidence as "kind of evidence" {
        Derivation = "derivation",
        Sequence = "sequence",
    }
}

/// How far a piece of work gets.
#[derive(Debug, PartialEq)]
pub enum End {
    /// To a value.
    Value,
    /// To a term that is stuck, for this reason.
    Stuck(String),
    /// To a term that has a further step.
    Unfinished,
}

/// What is said of a sequence with this end.
impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            End::Value => write!(f, "is complete"),
            End::Stuck(reason) => write!(f, "ends stuck: {reason}"),
            End::Unfinished => write!(f, "stops before the end"),
        }
    }
}

impl Established {
    /// Whether it is a term with no step, which shows nothing.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }
}
