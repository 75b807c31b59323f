//! A reduction sequence as it is written.

use crate::written::Change;

/// A reduction sequence whose parts are still text.
#[derive(Clone, Debug, Default)]
pub struct WrittenReduction {
    /// The line of the file on which it starts, from 1.
    pub line: usize,
    /// The number that this line is given.
    pub number: Option<usize>,
    /// How many times the numbers have started again above it.
    pub numbering: usize,
    /// Whether nothing sets it apart from the sequence above it.
    pub follows: bool,
    /// The rules that comments name beside no step, each with its line.
    pub mentioned: Vec<(usize, String)>,
    /// The first term.
    pub start: String,
    /// The lines after it.
    pub steps: Vec<WrittenStep>,
}

impl WrittenReduction {
    /// The last term as it is written, unless it ends by rewriting a memory.
    pub fn last(&self) -> Option<&str> {
        self.steps.last().map_or(Some(&self.start), |step| step.term.as_deref())
    }
}

lamcheck_text::word_enum! {
    /// The order of evaluation that the index of an arrow names, as in `→_v`.
    pub enum Order as "order" {
        Value = "value",
        Name = "name",
    }
}

/// What stands before a term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sign {
    /// →: one step.
    #[default]
    Step,
    /// →*: any number of steps.
    Steps,
    /// =: another spelling of the term, or of the result.
    Same,
    /// =β: steps of any strategy, in either direction.
    Convertible,
}

/// How much the order of a step's rules says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Citation {
    /// They are some of those that it uses.
    #[default]
    Any,
    /// The first is the one that contracts the redex.
    ContractionFirst,
    /// That one is followed by all the congruence rules, outermost first.
    Exact,
}

/// One line of a reduction sequence, or one rule with the cells that it rewrites.
#[derive(Clone, Debug, Default)]
pub struct WrittenStep {
    /// The line of the file, from 1.
    pub line: usize,
    /// Whether that line is given a number.
    pub is_numbered: bool,
    /// The new term. A step that rewrites a memory has none.
    pub term: Option<String>,
    /// What such a step is said to leave in the cell that it rewrites.
    pub rewritten: Option<String>,
    /// The order that it is said to follow.
    pub order: Option<Order>,
    /// How it is said to follow.
    pub sign: Sign,
    /// The names of the rules that it is said to use.
    pub rules: Vec<String>,
    /// What their order says.
    pub citation: Citation,
    /// How many more it is said to use.
    pub unnamed_rules: Option<usize>,
    /// The numbers of its premises.
    pub premises: Vec<usize>,
    /// The rules that come after other words, and so may be prose. `β` is any rule for a β step.
    pub mentioned: Vec<String>,
    /// The places that it is said to change, each with its new contents or `?`.
    pub changes: Vec<Change>,
    /// What it is said to print.
    pub prints: Option<String>,
    /// The line that it is said to read.
    pub reads: Option<String>,
    /// Why a part of it cannot be checked.
    pub doubt: Option<String>,
}
