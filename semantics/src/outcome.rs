//! What an evaluation comes to, and when two of them agree.

use crate::{ErrorClass, Fault, Limit, Notation, Span, Term};

/// How an evaluation ended, and how many β steps it took.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The value as a term, or the reason that there is none.
    pub result: Result<Term, Halt>,
    /// The β steps taken. A `let` binding is one.
    pub betas: u64,
}

/// The reason that an evaluation gave no value.
#[derive(Clone, Debug)]
pub enum Halt {
    /// No rule applies.
    Error(Box<Stuck>),
    /// A bound was reached, so the oracle cannot tell.
    Limit(Limit),
}

/// Why and where a term got stuck.
#[derive(Clone, Debug)]
pub struct Stuck {
    /// Why.
    pub fault: Fault,
    /// The source of the term to which no rule applies.
    pub span: Span,
}

impl Fault {
    /// The halt of an evaluation that meets this fault at `term`.
    #[cold]
    pub fn at(self, term: &Term) -> Halt {
        Halt::Error(Box::new(Stuck { fault: self, span: term.span() }))
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Limit(limit)
    }
}

crate::vocabulary! {
    /// The kinds of outcome.
    pub enum OutcomeKind as "outcome" {
        Value = "value",
        Error = "error",
        Limit = "limit",
    }
}

/// The answer to "do these two outcomes agree?".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Both finished, alike.
    Agree,
    /// At least one is wrong.
    Disagree,
    /// A limit hides the answer.
    CannotTell,
}

impl Outcome {
    /// The kind.
    pub fn kind(&self) -> OutcomeKind {
        match self.result {
            Ok(_) => OutcomeKind::Value,
            Err(Halt::Error(_)) => OutcomeKind::Error,
            Err(Halt::Limit(_)) => OutcomeKind::Limit,
        }
    }

    /// Whether this is a value or an error.
    pub fn is_finished(&self) -> bool {
        matches!(self.kind(), OutcomeKind::Value | OutcomeKind::Error)
    }

    /// The class of the error, if this is one.
    pub fn error(&self) -> Option<ErrorClass> {
        match &self.result {
            Err(Halt::Error(stuck)) => Some(stuck.fault.class()),
            _ => None,
        }
    }

    /// The limit that was reached, if one was.
    pub fn limit(&self) -> Option<Limit> {
        match self.result {
            Err(Halt::Limit(limit)) => Some(limit),
            _ => None,
        }
    }

    /// Compares value (up to α), error class and β count.
    ///
    /// A limit never agrees. It disagrees only with an outcome that finished in fewer β steps
    /// than the stopped one is known to need.
    pub fn compare(&self, other: &Outcome) -> Comparison {
        let alike = match (&self.result, &other.result) {
            (Err(Halt::Limit(_)), Err(Halt::Limit(_))) => return Comparison::CannotTell,
            (Err(Halt::Limit(limit)), _) => {
                let needed = self.betas.saturating_add(u64::from(*limit == Limit::Fuel));
                if needed <= other.betas {
                    return Comparison::CannotTell;
                }
                false
            }
            (_, Err(Halt::Limit(_))) => return other.compare(self),
            (Ok(a), Ok(b)) => a.alpha_eq(b),
            _ => self.error() == other.error(),
        };
        if alike && self.betas == other.betas { Comparison::Agree } else { Comparison::Disagree }
    }

    /// The value, `error: CLASS` or `limit: REASON`.
    pub fn summary(&self, notation: Notation) -> String {
        match &self.result {
            Ok(value) => notation.print(value),
            Err(Halt::Error(stuck)) => format!("error: {}", stuck.fault.class()),
            Err(Halt::Limit(limit)) => format!("limit: {limit}"),
        }
    }

    /// The summary, followed by the β count in parentheses.
    pub fn summary_with_betas(&self, notation: Notation) -> String {
        format!("{}  ({} {})", self.summary(notation), self.betas, notation.symbol("β", "beta"))
    }
}
