//! How programs are put to a target, and how its answers are read.

use super::Reply;
use crate::Expectation;

/// The conventions between a language and one target. Probing may replace them with better ones.
pub trait Protocol: Clone + Send + Sync {
    /// What the target is given for `source` alone.
    fn alone(&self, source: &str) -> String;

    /// What it is given for several `sources` at once.
    fn batch(&self, sources: &[&str]) -> String;

    /// Whether several programs may share a run.
    fn is_batched(&self) -> bool;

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

    /// Whether `text` has a word by which an error is known.
    fn is_complaint(&self, text: &str) -> bool;

    /// Whether `answer` is what is `expected`, in any spelling.
    fn accepts(&self, expected: &Expectation, answer: &str) -> bool;
}
