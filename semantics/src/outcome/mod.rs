//! What an evaluation comes to, and when two of them agree.

pub(crate) mod error;
pub(crate) mod limit;

use rustc_hash::FxHashMap;

use crate::{
    Constant, Datum, ErrorClass, Identity, Kind, Limit, Mention, Notation, Opaque, RunError, Span,
    Term, View, stack,
};

/// How an evaluation ended, and how many β steps it took.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The value as a term, or the reason that there is none.
    pub result: Result<Term, Halt>,
    /// The β steps taken. A `let` binding is one. `denote` takes no steps, and has no count.
    pub betas: Option<u64>,
    /// What the program printed.
    pub output: String,
}

/// The reason that an evaluation gave no value.
#[derive(Clone, Debug)]
pub enum Halt {
    /// No rule applies.
    Error(Box<Stuck>),
    /// A bound was reached, so the oracle cannot tell.
    Limit(Limit),
    /// The program needs something that lamcheck lacks, so the oracle cannot tell.
    Unsupported(Box<Lack>),
}

/// What a program needs and lamcheck lacks.
#[derive(Clone, Debug)]
pub struct Lack {
    /// Its name.
    pub what: &'static str,
    /// The source of the term that needs it.
    pub span: Span,
}

/// Why and where a term got stuck.
#[derive(Clone, Debug)]
pub struct Stuck {
    /// Why.
    pub error: RunError,
    /// The source of the term to which no rule applies.
    pub span: Span,
}

const REENTRY: &str = "re-entering a continuation in a big-step proof or evaluator: try `step`";

impl Halt {
    /// The halt for lack of `what`.
    #[cold]
    pub fn unsupported(what: &'static str) -> Halt {
        Halt::Unsupported(Box::new(Lack { what, span: Span::default() }))
    }

    /// The halt of a big-step evaluator when a continuation is called after its `call/cc` has ended.
    pub(crate) fn reentry() -> Halt {
        Halt::unsupported(REENTRY)
    }

    /// The halt of a lazy strategy that meets an effect.
    pub fn effect() -> Halt {
        Halt::unsupported("effects or redefinition, except by value")
    }

    /// This halt, as having happened at `span` unless it has a place already.
    #[cold]
    pub fn or_at(mut self, span: Span) -> Halt {
        match &mut self {
            Halt::Error(stuck) if stuck.span == Span::default() => stuck.span = span,
            Halt::Unsupported(lack) if lack.span == Span::default() => lack.span = span,
            _ => {}
        }
        self
    }

    /// One sentence for the user.
    pub fn message(&self, notation: Notation) -> String {
        match self {
            Halt::Error(stuck) => stuck.error.message(notation),
            Halt::Limit(limit) => limit.to_string(),
            Halt::Unsupported(lack) => format!("lamcheck does not support {}", lack.what),
        }
    }
}

impl RunError {
    /// The halt of an evaluation that meets this error at `term`.
    #[cold]
    pub fn at(self, term: &Term) -> Halt {
        Halt::from(self).or_at(term.span())
    }
}

impl From<RunError> for Halt {
    #[cold]
    fn from(error: RunError) -> Halt {
        Halt::Error(Box::new(Stuck { error, span: Span::default() }))
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Halt {
        Halt::Limit(limit)
    }
}

crate::word_enum! {
    /// The kinds of outcome.
    pub enum OutcomeKind as "outcome" {
        Value = "value",
        Error = "error",
        Limit = "limit",
        Unsupported = "unsupported",
    }
}

/// The answer to "do these two outcomes agree?".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Both finished, alike.
    Agree,
    /// At least one is wrong.
    Disagree,
    /// A limit, or something unsupported, hides the answer.
    CannotTell,
}

/// A Scheme procedure larger than this is compared only as "a function".
const LARGEST_COMPARED_PROCEDURE: u64 = 100_000;

/// `value` with `Opaque` for each procedure or object that has no meaning outside its store.
fn settle(value: &Term, settled: &mut FxHashMap<usize, Term>) -> Term {
    match value.kind() {
        _ if !value.mentions(Mention::Location) && value.bulk() <= LARGEST_COMPARED_PROCEDURE => {
            value.clone()
        }
        Kind::Abs(binder)
            if binder.style.identity != Identity::None || value.mentions(Mention::Location) =>
        {
            Term::constant(Constant::Opaque(Opaque::Function))
        }
        Kind::Const(Constant::Object(object)) => {
            Term::constant(Constant::Opaque(Opaque::Object(object.shape)))
        }
        Kind::Pair(_) => settled.get(&value.address()).cloned().unwrap_or_else(|| {
            let pair = stack::guard(|| value.map(|part| settle(part, settled)));
            settled.insert(value.address(), pair.clone());
            pair
        }),
        _ => value.clone(),
    }
}

#[doc(hidden)]
impl Term {
    /// Whether two values are the same data, taking all functions as alike and `…` as anything.
    pub fn looks_like(&self, other: &Term) -> bool {
        let cut = Constant::Opaque(Opaque::Ellipsis);
        match (self.view(), other.view()) {
            (View::Pair(a, rest_a), View::Pair(b, rest_b)) => {
                stack::guard(|| a.looks_like(&b) && rest_a.looks_like(&rest_b))
            }
            (a, b) => {
                matches!([a.outline(), b.outline()], [a, b] if a == b || a == cut || b == cut)
            }
        }
    }
}

impl Outcome {
    /// The outcome of an evaluation that came to `result`, in the form in which it is compared.
    #[inline]
    pub fn new(result: Result<Term, Halt>, betas: Option<u64>, output: String) -> Outcome {
        let result = result.and_then(|value| match settle(&value, &mut FxHashMap::default()) {
            value if value.is_vast() => Err(Limit::ResultSize.into()),
            value => Ok(value),
        });
        Outcome { result, betas, output }
    }

    /// The kind.
    pub fn kind(&self) -> OutcomeKind {
        match self.result {
            Ok(_) => OutcomeKind::Value,
            Err(Halt::Error(_)) => OutcomeKind::Error,
            Err(Halt::Limit(_)) => OutcomeKind::Limit,
            Err(Halt::Unsupported(_)) => OutcomeKind::Unsupported,
        }
    }

    /// Whether this is a value or an error.
    pub fn is_finished(&self) -> bool {
        matches!(self.kind(), OutcomeKind::Value | OutcomeKind::Error)
    }

    /// Whether this one of a program's `outcomes` does not count. The big-step evaluators abstain on
    /// re-entering a continuation, if that leaves two others.
    #[inline]
    pub fn abstains<'a>(&self, outcomes: impl IntoIterator<Item = &'a Outcome>) -> bool {
        let reenters = |outcome: &Outcome| matches!(&outcome.result, Err(Halt::Unsupported(lack)) if lack.what == REENTRY);
        reenters(self) && outcomes.into_iter().filter(|other| !reenters(other)).count() >= 2
    }

    /// Those of a program's `outcomes` that count.
    #[inline]
    pub fn votes(outcomes: &[Outcome]) -> impl Iterator<Item = &Outcome> {
        outcomes.iter().filter(move |outcome| !outcome.abstains(outcomes))
    }

    /// The class of the error, if this is one.
    pub fn error(&self) -> Option<ErrorClass> {
        match &self.result {
            Err(Halt::Error(stuck)) => Some(stuck.error.class()),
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

    /// Compares value (up to α), error class, output and, where both have one, β count.
    ///
    /// A run that did not finish never agrees. It disagrees only with one that finished although
    /// it is known to loop, or in fewer β steps than it needs, or without the output that it gave.
    pub fn compare(&self, other: &Outcome) -> Comparison {
        let counts = self.betas.zip(other.betas);
        let alike = match (self.is_finished(), other.is_finished()) {
            (false, false) => return Comparison::CannotTell,
            (true, false) => return other.compare(self),
            (false, true) => {
                let more = u64::from(self.limit() == Some(Limit::Fuel));
                let enough =
                    counts.is_none_or(|(taken, total)| taken.saturating_add(more) <= total);
                if enough
                    && self.limit() != Some(Limit::Loop)
                    && other.output.starts_with(&self.output)
                {
                    return Comparison::CannotTell;
                }
                false
            }
            (true, true) => {
                let same_end = match (&self.result, &other.result) {
                    (Ok(a), Ok(b)) if counts.is_some() => a.alpha_eq(b),
                    (Ok(a), Ok(b)) => a.looks_like(b),
                    _ => self.error() == other.error(),
                };
                same_end && self.output == other.output && counts.is_none_or(|(a, b)| a == b)
            }
        };
        if alike { Comparison::Agree } else { Comparison::Disagree }
    }

    /// This outcome without its β count, so that it can be compared with another strategy's.
    /// Without a count, one function is like any other.
    pub fn uncounted(&self) -> Outcome {
        Outcome { betas: None, ..self.clone() }
    }

    /// The value, `error: CLASS`, `limit: REASON` or `unsupported: NAME`, and any output.
    pub fn summary(&self, notation: Notation) -> String {
        let end = match &self.result {
            // Two procedures that differ must not look alike.
            Ok(value) if matches!(value.kind(), Kind::Abs(_)) => notation.print(value),
            Ok(value) => notation.write(value),
            Err(Halt::Error(stuck)) => format!("error: {}", stuck.error.class()),
            Err(Halt::Limit(limit)) => format!("limit: {limit}"),
            Err(Halt::Unsupported(lack)) => format!("unsupported: {}", lack.what),
        };
        if self.output.is_empty() {
            end
        } else {
            format!("{end}, after printing {:?}", self.output)
        }
    }

    /// The summary, followed by the β count in parentheses.
    pub fn summary_with_betas(&self, notation: Notation) -> String {
        let count = self.betas.map(|betas| format!("  ({betas} {})", notation.symbol("β", "beta")));
        self.summary(notation) + &count.unwrap_or_default()
    }
}
