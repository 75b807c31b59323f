//! How programs are put to a target, and how its answers are read.

use super::{Behaviour, Reply, Stop};
use crate::Expectation;

/// The conventions between a language and one target. Probing may replace them with better ones.
pub trait Protocol: Clone + Send + Sync {
    /// What the target is given for `source` alone.
    fn alone(&self, source: &str) -> String;

    /// What it is given for several `sources` at once.
    fn batch(&self, sources: &[&str]) -> String;

    /// Whether several programs may share a run.
    fn is_batched(&self) -> bool;

    /// If nothing promises that the programs of a batch leave one another alone, the protocol to fall
    /// back on. A failure in company is then no bug.
    fn unbatched(&self) -> Option<Self> {
        None
    }

    /// Whether a batch prints a marker before and after each answer. If not, each is one line.
    fn has_markers(&self) -> bool;

    /// The whole answers in the `output` of a batch, and what follows them, if that is known to
    /// come from the next program.
    fn answers<'a>(&self, output: &'a str) -> (Vec<&'a str>, Option<&'a str>);

    /// What the target printed, without its banner and its prompts.
    fn cleaned(&self, output: &str) -> String;

    /// The cleaned `reply` to `source`, without what the target says or does whatever the result.
    fn without_habits(&self, reply: Reply, _source: &str, _expected: &Expectation) -> Reply {
        reply
    }

    /// What the target `did`, once all else that its `reply` must have is taken into account.
    fn amended(&self, did: Behaviour, _reply: &Reply, _expected: &Expectation) -> Behaviour {
        did
    }

    /// Whether `text` has a word by which an error is known.
    fn is_complaint(&self, text: &str) -> bool;

    /// Whether `answer` is what is `expected`, in any spelling.
    fn accepts(&self, expected: &Expectation, answer: &str) -> bool;

    /// Whether `stop` is the failure that is `expected`.
    fn accepts_stop(&self, expected: &Expectation, _stop: &Stop) -> bool {
        expected.value.is_none()
    }
}

/// What a target prints before case `position` of a batch, and after the case before. It is an
/// integer of six digits, which any target can write.
pub fn marker(position: usize) -> String {
    (730_000 + position).to_string()
}

/// The [answers](Protocol::answers) in the `output` of a batch that has markers.
pub fn between_markers<'a>(output: &'a str) -> (Vec<&'a str>, Option<&'a str>) {
    let cut = |text: &'a str, position| {
        let (before, after) = text.split_once(&marker(position))?;
        let after = after.trim_start_matches(' ');
        Some((before, after.strip_prefix('\n').unwrap_or(after)))
    };
    let (mut answers, mut rest) = (Vec::new(), cut(output, 0).map(|(_, after)| after));
    while let Some((answer, after)) = rest.and_then(|rest| cut(rest, answers.len() + 1)) {
        answers.push(answer);
        rest = Some(after);
    }
    (answers, rest)
}
