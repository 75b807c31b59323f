//! What the checking of a reduction sequence must know of a language.

use crate::written::{
    Attempt, Objection, Order, Trouble, Verdict, Walk, WrittenReduction, WrittenStep,
};

/// What any step has.
pub struct Taken<T> {
    /// The new term, or the new contents of the cell that is rewritten.
    pub term: T,
    /// The rule that contracts the redex, and then those that lead to it, outermost first.
    pub rules: Vec<&'static str>,
    /// What it printed.
    pub printed: String,
    /// The line that it read.
    pub read: Option<String>,
}

/// The terms and the steps of a language. The methods with defaults are for what few languages have.
pub trait Reducer: Sized {
    /// A term, or a whole configuration.
    type Term: Clone;
    /// One step, t → t′.
    type Step;

    /// Reads a term.
    fn read(&self, text: &str) -> Attempt<Self::Term>;

    /// Whether `text` is `term`, however it is spelled.
    fn spells(&self, text: &str, term: &Self::Term) -> Attempt<bool>;

    /// The text of `term`.
    fn print(&self, term: &Self::Term) -> String;

    /// The number of its nodes, and what printing it costs, which long names add to.
    fn size_and_bulk(&self, term: &Self::Term) -> (u64, u64);

    /// What `step` does.
    fn taken(&self, step: &Self::Step) -> Taken<Self::Term>;

    /// What should be written beside `step`.
    fn caption(&self, step: &Self::Step) -> String;

    /// Runs the first term of `written`, and gives each step to a [`Walk`].
    fn check(&self, written: &WrittenReduction) -> Verdict;

    /// `term` for a message.
    fn quote(&self, term: &Self::Term) -> String {
        match self.size_and_bulk(term) {
            (size, 501..) => format!("a term of {size} nodes"),
            _ => format!("`{}`", self.print(term)),
        }
    }

    /// Objects unless `text`, after a last `=`, is the result `value`.
    fn check_result(&self, text: &str, value: &Self::Term) -> Attempt<()> {
        let wrong = || Trouble::wrong(format!("expected the result {}", self.quote(value)));
        self.spells(text, value)?.then_some(()).ok_or_else(wrong)
    }

    /// Whether `β` is a name for `rule`.
    fn is_beta(&self, rule: &str) -> bool {
        rule.to_lowercase().ends_with("beta")
    }

    /// Whether its steps may be said to be in this `order`.
    fn follows(&self, _order: Order) -> bool {
        false
    }

    /// Whether `term` is more likely a row of words.
    fn is_prose(&self, _term: &Self::Term) -> bool {
        false
    }

    /// Whether its steps change cells, and give no new terms.
    fn rewrites_memory(&self) -> bool {
        false
    }

    /// Whether `text` is what a cell of such a memory holds.
    fn is_contents(&self, text: &str, term: &Self::Term) -> bool {
        matches!(self.spells(text, term), Ok(true))
    }

    /// Whether `step` makes the changes to a store that are `said`, of which there is at least one.
    fn has_changes(&self, _said: &WrittenStep, _step: &Self::Step) -> Attempt<bool> {
        Ok(false)
    }

    /// Checks the premises that are cited for `step`, and gives their number.
    fn check_premises(
        &self,
        _walk: &Walk<Self>,
        said: &WrittenStep,
        _step: &Self::Step,
    ) -> Result<u64, Objection> {
        let unchecked = || Trouble::undecided("the premises of a step are not checked");
        said.premises.is_empty().then_some(0).ok_or_else(|| unchecked().at(said.line))
    }

    /// If `written` is cited as a premise, whether it has been checked as one.
    fn as_premise(&self, _written: &WrittenReduction) -> Option<bool> {
        None
    }

    /// Whether a step between `parts` could be the premise of one between `wholes`.
    fn is_premise(&self, _parts: &[Self::Term; 2], _wholes: &[Self::Term; 2]) -> bool {
        false
    }
}
