//! A goal under way, and the answers that it gathers.

use std::collections::VecDeque;
use std::rc::Rc;

use lamcheck_text::cells;
use smallvec::SmallVec;

use super::printed::Printed;
use super::trace::{Derivation, Failure, Miss};
use crate::ids::RelationId;
use crate::plan::Relation;
use crate::term::{Term, Terms};

/// The outputs of a judgment.
#[derive(Clone, Debug)]
pub struct Answer {
    pub outputs: Terms,
    pub printed: Printed,
    pub derivation: Option<Rc<Derivation>>,
}

#[derive(Clone, Debug, Default)]
pub struct Solved {
    pub answers: SmallVec<[Answer; 1]>,
    /// Why there are none, if the machine records.
    pub failure: Option<Rc<Failure>>,
}

/// A goal under way.
pub struct Goal<'a> {
    pub relation: &'a Relation,
    pub inputs: Terms,
    pub solved: Solved,
    /// Goals whose answers are its own, each with what was printed before it.
    pub tail_calls: VecDeque<(RelationId, Terms, Printed)>,
    pub misses: Vec<Miss>,
    /// Where its part of `Machine::remembered` starts.
    pub memory: usize,
    /// Whether another rule is still to be tried.
    pub has_rivals: bool,
    pub wants_one: bool,
}

impl Goal<'_> {
    #[inline]
    pub fn is_done(&self) -> bool {
        self.wants_one && !self.solved.answers.is_empty()
    }

    #[inline]
    pub fn add(&mut self, answer: Answer) {
        let answers = &mut self.solved.answers;
        if answers.is_empty() || {
            cells::spent(answers.len() as u64 / 4);
            !answers.iter().any(|known| {
                Term::are_identical(&known.outputs, &answer.outputs)
                    && known.printed == answer.printed
            })
        } {
            answers.push(answer);
        }
    }
}

/// What a rule has gathered on its way, beside its slots.
#[derive(Clone)]
pub struct Trail {
    pub printed: Printed,
    pub record: Option<Box<Record>>,
}

#[derive(Clone, Default)]
pub struct Record {
    pub premises: Vec<Rc<Derivation>>,
    pub focus: Option<Term>,
}

impl Trail {
    #[inline]
    pub fn add(&mut self, answer: &Answer) {
        self.printed.append(&answer.printed);
        if let Some(derivation) = &answer.derivation {
            self.record.get_or_insert_default().premises.push(derivation.clone());
        }
    }
}
