//! A reduction sequence as it is written, and what its terms denote.

use std::rc::Rc;

use super::likeness::{self, Likeness};
use super::terms::Terms;
use super::{Glossary, Objection, Trouble, marks};
use crate::{Dialect, Name, Place, Remark, Strategy, Term, pasted};

/// A reduction sequence whose parts are still text.
#[derive(Clone, Debug, Default)]
pub struct WrittenReduction {
    /// The dialect of its terms.
    pub dialect: Dialect,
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
    /// What the names of terms stand for.
    pub glossary: Rc<Glossary>,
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

/// One line of a reduction sequence, or for `heap` one rule with its cells.
#[derive(Clone, Debug, Default)]
pub struct WrittenStep {
    /// The line of the file, from 1.
    pub line: usize,
    /// Whether that line is given a number.
    pub is_numbered: bool,
    /// The new term. The steps of `heap` have none.
    pub term: Option<String>,
    /// What a step of `heap` is said to leave in the cell that it rewrites.
    pub rewritten: Option<String>,
    /// The strategy that it is said to follow, as in `→_v`.
    pub strategy: Option<Strategy>,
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
    pub changes: Vec<(String, String)>,
    /// What it is said to print.
    pub prints: Option<String>,
    /// The line that it is said to read.
    pub reads: Option<String>,
    /// Why a part of it cannot be checked.
    pub doubt: Option<String>,
}

impl WrittenReduction {
    fn terms(&self) -> Terms<'_> {
        let mut terms = Terms::new(self.dialect, &self.glossary);
        terms.has_cells = true;
        terms
    }

    /// Reads the first term.
    pub fn first_term(&self) -> Result<Term, Objection> {
        let read = Terms::new(self.dialect, &self.glossary).read(&self.start, &[]);
        read.map_err(|trouble| trouble.at(self.line))
    }

    /// The reader's warnings about the first term.
    pub fn slips(&self) -> Vec<Remark> {
        self.terms().slips(&self.start, &[])
    }

    /// The last term as it is written, unless it ends with a step of `heap`.
    pub fn last(&self) -> Option<&str> {
        self.steps.last().map_or(Some(&self.start), |step| step.term.as_deref())
    }

    /// Reads `text`, from `line`, in the scope of `bound`.
    pub fn read(&self, line: usize, text: &str, bound: &[Name]) -> Result<Term, Objection> {
        self.terms().read(text, bound).map_err(|trouble| trouble.at(line))
    }

    /// Whether `text`, from `line`, is `term` up to spacing, parentheses, numerals and α.
    pub fn spells(&self, line: usize, text: &str, term: &Term) -> Result<bool, Objection> {
        self.terms().denotes(text, Vec::new, term).map_err(|trouble: Trouble| trouble.at(line))
    }

    /// Whether two terms that have been read are the same in that way.
    pub fn are_alike(a: &Term, b: &Term) -> bool {
        likeness::compare(a, b) != Likeness::Different
    }

    /// The place that `text` names.
    pub fn place(&self, text: &str) -> Place {
        place(text, self.dialect)
    }
}

pub(super) fn place(text: &str, dialect: Dialect) -> Place {
    marks::location(text).map_or_else(|| Place::Global(name(text, dialect)), Place::Cell)
}

/// The variable that `text` names, as the reader of `dialect` would intern it.
pub(super) fn name(text: &str, dialect: Dialect) -> Name {
    match dialect {
        Dialect::Scheme
            if text.starts_with('|')
                && let Some(name) =
                    crate::dialect::sexp::read_one(text, dialect).ok().and_then(|s| s.symbol()) =>
        {
            name
        }
        _ => Name::new(&pasted::typed(text)),
    }
}
