//! Answers a query, with the cheapest search that settles it.
//!
//! Most judgments are deterministic, so the first search takes each goal's first answer. Only if that
//! finds nothing are all answers tried. If either meets a limit, some rule may go on for ever beside one
//! that ends, so the last searches are bounded in depth.

use std::rc::Rc;

use super::coverage::Recorder;
use super::goal::Answer;
use super::machine::{Machine, Thoroughness};
use super::trace::Failure;
use crate::Limit;
use crate::definition::Definition;
use crate::ids::RelationId;
use crate::plan::{Relation, Relations};
use crate::term::Terms;

/// The fuel for finding out whether there are other answers, and for explaining a failure.
const FUEL_FOR_OTHERS: u64 = 20_000;
const FUEL_FOR_REASONS: u64 = 1_000_000;
/// How long one path of `→*` is followed before the others get a first look.
const FUEL_FOR_TRIAL: u64 = 200_000;

pub enum Found {
    Answer(Answer),
    /// There is no derivation.
    Nothing,
    Limit(Limit),
}

/// A query with its inputs.
pub struct Search<'a> {
    pub definition: &'a Definition,
    pub relations: &'a Relations,
    pub query: &'a Relation,
    pub inputs: Terms,
    /// The most judgments that one search may try.
    pub fuel: u64,
    /// The most premises and calls that may wait for one another.
    pub deepest: usize,
    pub coverage: Recorder<'a>,
}

/// What one search found. Its answers hold even if it met a limit.
pub struct Attempt {
    pub answers: Vec<Answer>,
    pub limit: Option<Limit>,
    /// A watched judgment that had two outputs, with its inputs.
    pub conflict: Option<(RelationId, Terms)>,
    failure: Option<Rc<Failure>>,
    has_skipped: bool,
    judgments: u64,
    /// Whether it was a trial, and ran out of the fuel for that.
    is_cut_short: bool,
}

impl Search<'_> {
    fn attempt(
        &self,
        thoroughness: Thoroughness,
        fuel: u64,
        records: bool,
        wants_one: bool,
    ) -> Attempt {
        self.try_out(thoroughness, fuel, (records, wants_one), false, &[])
    }

    fn try_out(
        &self,
        thoroughness: Thoroughness,
        fuel: u64,
        (records, wants_one): (bool, bool),
        is_trial: bool,
        watched: &[RelationId],
    ) -> Attempt {
        let mut machine =
            Machine::new(self.definition, self.relations, thoroughness, fuel, records);
        machine.deepest = self.deepest;
        machine.trial = is_trial.then_some(FUEL_FOR_TRIAL);
        (machine.coverage, machine.deterministic) = (self.coverage, watched);
        let mut goal = machine.goal(self.query, self.inputs.clone());
        goal.wants_one |= wants_one;
        let mut limit = machine.pursue(&mut goal).err();
        self.coverage.inspect(|coverage| coverage.borrow_mut().end(machine.judgments));
        if goal.solved.answers.iter().any(|answer| answer.printed.length() > Limit::STRING_BYTES) {
            (limit, goal.solved) = (Some(Limit::Overflow), Default::default());
        }
        let (answers, failure) = (goal.solved.answers.into_vec(), goal.solved.failure);
        Attempt {
            answers,
            failure,
            limit,
            conflict: machine.conflict,
            has_skipped: machine.has_skipped,
            judgments: machine.judgments,
            is_cut_short: machine.fuel < fuel
                && limit.is_some_and(|limit| limit != Limit::Interrupted),
        }
    }

    /// An answer, with its derivation if it `records`.
    pub fn first(&self, records: bool) -> Found {
        let mut quick =
            self.try_out(Thoroughness::FirstAnswers, self.fuel, (records, true), true, &[]);
        // One path of `→*` may be endless where another is short, and steps are slow to use up fuel.
        if quick.is_cut_short {
            let mut wide = self.attempt(Thoroughness::AllAnswers, FUEL_FOR_OTHERS, records, true);
            match (wide.answers.pop(), wide.limit) {
                (Some(answer), _) => return Found::Answer(answer),
                (None, None) => return Found::Limit(Limit::Cycle),
                (None, Some(_)) => {
                    quick = self.attempt(Thoroughness::FirstAnswers, self.fuel, records, true)
                }
            }
        }
        if let Some(answer) = quick.answers.pop() {
            return Found::Answer(answer);
        }
        let (mut limit, mut spare) = (quick.limit, (self.fuel / 10).min(FUEL_FOR_REASONS));
        if quick.has_skipped && matches!(limit, None | Some(Limit::Fuel | Limit::Work)) {
            let mut full = self.attempt(
                Thoroughness::AllAnswers,
                if limit.is_some() { spare } else { self.fuel },
                records,
                true,
            );
            if let Some(answer) = full.answers.pop() {
                return Found::Answer(answer);
            }
            limit = limit.or(full.limit);
        }
        let Some(limit) = limit else { return Found::Nothing };
        let mut depth = 2;
        while spare > 0 && limit != Limit::Interrupted && depth < 10_000 {
            let mut bounded = self.attempt(Thoroughness::Within(depth), spare, records, true);
            if let Some(answer) = bounded.answers.pop() {
                return Found::Answer(answer);
            }
            spare =
                if bounded.limit.is_some() { 0 } else { spare.saturating_sub(bounded.judgments) };
            depth += 1 + depth / 4;
        }
        Found::Limit(limit)
    }

    /// All the answers. On the way, it looks out for two outputs of any judgment that is `watched`.
    pub fn watching(&self, watched: &[RelationId], records: bool) -> Attempt {
        self.try_out(Thoroughness::AllAnswers, self.fuel, (records, false), false, watched)
    }

    /// The answers that a short search finds, which may not be all.
    pub fn some(&self) -> Vec<Answer> {
        self.attempt(Thoroughness::AllAnswers, self.fuel.min(FUEL_FOR_OTHERS), false, false).answers
    }

    /// Why `first` found nothing, unless that takes too much to record.
    pub fn failure(&self) -> Option<Rc<Failure>> {
        self.attempt(Thoroughness::FirstAnswers, self.fuel.min(FUEL_FOR_REASONS), true, true)
            .failure
    }
}

/// What stopped each clause of a `function` that has no result for these `inputs`.
pub fn why_undefined(
    definition: &Definition,
    relations: &Relations,
    function: RelationId,
    inputs: Terms,
) -> Option<Rc<Failure>> {
    let search = Search {
        definition,
        relations,
        query: &relations.0[function.0],
        inputs,
        fuel: FUEL_FOR_OTHERS,
        deepest: Limit::DEPTH,
        coverage: None,
    };
    search.attempt(Thoroughness::AllAnswers, search.fuel, true, true).failure
}
