//! What a search records on request: why a judgment holds, and why it does not.

use std::rc::Rc;

use lamcheck_text::cells::Counted;
use lamcheck_text::stack;

use super::printed::Printed;
use crate::expr::MetaId;
use crate::ids::{RelationId, SortId};
use crate::term::{Term, Terms};

/// A judgment with its proof.
#[derive(Debug)]
pub struct Derivation {
    /// `None` for a query as a whole.
    pub relation: Option<RelationId>,
    /// The position of the rule. `None` for `a →* b`, whose premises are the steps.
    pub rule: Option<usize>,
    pub inputs: Terms,
    pub outputs: Terms,
    pub premises: Vec<Rc<Derivation>>,
    /// What filled the rule's context, if it has one.
    pub focus: Option<Term>,
    pub _counted: [Counted; 2],
}

impl Drop for Derivation {
    fn drop(&mut self) {
        stack::release(std::mem::take(&mut self.premises));
    }
}

/// A goal that has no derivation.
#[derive(Debug)]
pub struct Failure {
    pub relation: Option<RelationId>,
    pub inputs: Terms,
    /// For each rule whose conclusion matched, the furthest that it got.
    pub misses: Vec<Miss>,
}

impl Drop for Failure {
    fn drop(&mut self) {
        stack::release(std::mem::take(&mut self.misses));
    }
}

#[derive(Debug)]
pub struct Miss {
    pub rule: usize,
    /// The step of the plan that failed, and the premise that it is for, unless it is for the conclusion.
    pub step: usize,
    pub premise: Option<usize>,
    /// The judgments that held before it.
    pub held: Vec<Rc<Derivation>>,
    /// The values of the metavariables in that premise.
    pub bindings: Vec<(MetaId, Term)>,
    pub cause: Cause,
    /// Whether all the premises held, and the outputs could not be built.
    pub is_at_end: bool,
    pub is_of_query: bool,
    /// What filled the rule's context, if it has one.
    pub focus: Option<Term>,
    pub printed: Printed,
}

#[derive(Debug)]
pub enum Cause {
    /// The premise has no derivation.
    Underivable(Rc<Failure>),
    /// It has this one, with other outputs.
    OtherOutputs(Rc<Derivation>),
    /// These steps lead to no term that fits. If they end, that is why.
    Unreached(Rc<Derivation>, Option<Rc<Failure>>),
    /// A call has no result.
    Undefined(RelationId, Terms),
    /// A map has nothing for this key.
    Absent(Term),
    /// This term does not match the pattern for it.
    Mismatch(Term),
    /// This term is in a position of another sort.
    Unsorted(Term, SortId),
    /// An example holds, but this is not what it prints.
    NotPrinted(String),
    /// Two sequences with one index differ in length.
    Lengths,
    /// A side condition is false, or a term cannot be made or taken apart.
    False,
}
