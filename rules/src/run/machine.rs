//! Solves one goal: tries each rule that can apply, and then the tail calls that they left.

use std::rc::Rc;

use lamcheck_text::cells::CellCount;
use lamcheck_text::{interrupt, stack};

use super::coverage::Recorder;
use super::goal::{Goal, Solved, Trail};
use super::printed::Printed;
use super::trace::{Cause, Failure};
use crate::Limit;
use crate::definition::Definition;
use crate::ids::RelationId;
use crate::plan::{Kind, Plan, Relation, Relations};
use crate::syntax::Signature;
use crate::term::{Term, Terms};

/// The most premises of one goal whose answers are kept for its other rules.
const REMEMBERED: usize = 32;
/// A rule that is run from its plan takes the stack and the time of so many that are run directly.
pub const PLAN_LEVELS: usize = 4;

/// How much of the search space is visited. Whatever is found is derivable in each case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Thoroughness {
    /// Each goal stops at its first answer, and `→*` follows one path.
    FirstAnswers,
    AllAnswers,
    /// All the answers whose derivations are at most so deep.
    Within(usize),
}

pub struct Machine<'a> {
    pub(super) definition: &'a Definition,
    pub(super) signature: &'a Signature,
    pub(super) relations: &'a [Relation],
    pub(super) thoroughness: Thoroughness,
    /// Whether it keeps derivations, and the reasons for failures.
    pub(super) records: bool,
    /// Whether it has passed over anything that `AllAnswers` would have tried.
    pub has_skipped: bool,
    /// Whether any premise has had several answers.
    pub(super) has_choices: bool,
    /// If set, fresh names are not the usual ones, and this says whether any has been picked.
    pub(super) other_fresh: Option<bool>,
    pub coverage: Recorder<'a>,
    /// Judgments that should have one answer at most, and the first goal of one that had more.
    pub deterministic: &'a [RelationId],
    pub conflict: Option<(RelationId, Terms)>,
    /// The slots of the rules under way.
    pub(super) frames: Vec<Term>,
    /// Those of the rules that are run directly, the first that is free, and what the last goal printed.
    pub(super) registers: Vec<Term>,
    pub(super) top: usize,
    pub(super) printed: Printed,
    /// The premises that the goals under way have solved. Rules that share a premise, as the two for
    /// `if` do, would otherwise take exponential time.
    pub(super) remembered: Vec<(RelationId, Terms, Solved)>,
    /// Some states that a shortcut found no step from, by their hash.
    pub(super) normal: Vec<Option<(RelationId, Terms)>>,
    /// Why the last term could not be built.
    pub(super) cause: Option<Cause>,
    /// The names for `fresh`, for each sort.
    pub(super) fresh: Vec<(crate::ids::SortId, Vec<lamcheck_text::Name>)>,
    /// The judgments that have been tried.
    pub judgments: u64,
    pub(super) fuel: u64,
    /// If set, the fuel that is left once a `→*` is met.
    pub(super) trial: Option<u64>,
    /// The goals and calls so far, and when the bounds are next looked at.
    pub(super) goals: u64,
    next_check: u64,
    pub(super) depth: usize,
    pub(super) deepest: usize,
    start: CellCount,
}

impl<'a> Machine<'a> {
    pub fn new(
        definition: &'a Definition,
        relations: &'a Relations,
        thoroughness: Thoroughness,
        fuel: u64,
        records: bool,
    ) -> Machine<'a> {
        let (signature, relations, start) =
            (&definition.signature, &relations.0[..], CellCount::now());
        let (has_skipped, frames, remembered, normal, cause, fresh, judgments, goals, depth) =
            Default::default();
        Machine {
            definition,
            signature,
            relations,
            thoroughness,
            records,
            has_skipped,
            has_choices: false,
            other_fresh: None,
            coverage: None,
            deterministic: &[],
            conflict: None,
            frames,
            registers: Vec::new(),
            top: 0,
            printed: Printed::default(),
            remembered,
            normal,
            cause,
            fresh,
            judgments,
            fuel,
            trial: None,
            goals,
            next_check: 0,
            depth,
            deepest: Limit::DEPTH,
            start,
        }
    }

    #[inline]
    pub(super) fn charge(&mut self, kind: Kind) -> Result<(), Limit> {
        self.judgments += u64::from(kind != Kind::Function);
        self.goals += 1;
        if self.judgments > self.fuel {
            return Err(Limit::Fuel);
        }
        if self.goals < self.next_check {
            return Ok(());
        }
        self.next_check = self.goals + 64;
        self.check_bounds()
    }

    pub(super) fn check_bounds(&self) -> Result<(), Limit> {
        if self.goals.saturating_add(self.start.made_since()) > Limit::work(self.fuel) {
            Err(Limit::Work)
        } else if self.start.kept_since() > Limit::CELLS {
            Err(Limit::Memory)
        } else if interrupt::is_interrupted() {
            Err(Limit::Interrupted)
        } else {
            Ok(())
        }
    }

    pub fn relation(&self, id: RelationId) -> &'a Relation {
        &self.relations[id.0]
    }

    /// The answers to `relation` for these `inputs`, which must be in its sorts.
    pub fn solve(&mut self, relation: &'a Relation, inputs: Terms) -> Result<Solved, Limit> {
        let wants_first = self.thoroughness == Thoroughness::FirstAnswers && !self.records;
        if relation.kind == Kind::Function || wants_first && relation.registers > 0 {
            return self.solve_directly(relation, inputs);
        }
        let watched = relation.id.filter(|id| self.deterministic.contains(id));
        let watched = watched.map(|id| (id, inputs.clone()));
        let mut goal = self.goal(relation, inputs);
        let ended = self.pursue(&mut goal);
        if let [first, others @ ..] = &goal.solved.answers[..]
            && self.conflict.is_none()
        {
            self.conflict =
                watched.filter(|_| others.iter().any(|own| own.outputs != first.outputs));
        }
        self.has_choices |= goal.solved.answers.len() > 1;
        ended.map(|()| goal.solved)
    }

    #[inline(always)]
    pub(super) fn note_tried(&self, plan: &Plan) {
        if let (Some(coverage), Some(rule)) = (self.coverage, plan.source) {
            coverage.borrow_mut().tried.insert(rule);
        }
    }

    #[inline(always)]
    pub(super) fn note_used(&self, plan: &Plan) {
        if let (Some(coverage), Some(rule)) = (self.coverage, plan.source) {
            coverage.borrow_mut().add(rule, self.depth);
        }
    }

    #[inline]
    pub(super) fn goal(&self, relation: &'a Relation, inputs: Terms) -> Goal<'a> {
        let has_no_outputs = relation.plans.first().is_some_and(|plan| plan.outputs.is_empty());
        let wants_one = relation.kind != Kind::Judgment
            || has_no_outputs
            || self.thoroughness == Thoroughness::FirstAnswers;
        let (solved, tail_calls, misses) = Default::default();
        Goal {
            relation,
            inputs,
            solved,
            tail_calls,
            misses,
            memory: self.remembered.len(),
            has_rivals: false,
            wants_one,
        }
    }

    /// Gathers answers in `goal`, where they stay even if a limit is met.
    pub(super) fn pursue(&mut self, goal: &mut Goal<'a>) -> Result<(), Limit> {
        if !stack::has_room() {
            return stack::guard(|| self.pursue(goal));
        }
        if matches!(self.thoroughness, Thoroughness::Within(most) if self.depth >= most * PLAN_LEVELS)
        {
            self.has_skipped = true;
            return Ok(());
        }
        self.descend(PLAN_LEVELS)?;
        let mut printed = Printed::default();
        loop {
            self.charge(goal.relation.kind)?;
            self.try_rules(goal, &printed)?;
            let Some(next) = self.next_tail_call(goal) else { break };
            (goal.relation, goal.inputs, printed) = (&self.relations[next.0.0], next.1, next.2);
        }
        self.depth -= PLAN_LEVELS;
        if self.records && goal.solved.answers.is_empty() {
            let (relation, inputs, misses) =
                (goal.relation.id, goal.inputs.clone(), std::mem::take(&mut goal.misses));
            goal.solved.failure = Some(Rc::new(Failure { relation, inputs, misses }));
        }
        Ok(())
    }

    pub(super) fn start_trial(&mut self) {
        self.fuel =
            self.trial.take().map_or(self.fuel, |left| self.fuel.min(self.judgments + left));
    }

    pub(super) fn descend(&mut self, levels: usize) -> Result<(), Limit> {
        self.depth += levels;
        if self.depth > self.deepest { Err(Limit::Depth) } else { Ok(()) }
    }

    fn try_rules(&mut self, goal: &mut Goal<'a>, printed: &Printed) -> Result<(), Limit> {
        let (relation, mut candidates) =
            (goal.relation, goal.relation.index.candidates(&goal.inputs));
        while let ([rule, rivals @ ..], false) = (candidates, goal.is_done()) {
            (candidates, goal.has_rivals) = (rivals, !rivals.is_empty());
            self.try_rule(goal, &relation.plans[*rule], printed)?;
        }
        self.has_skipped |=
            !candidates.is_empty() && self.thoroughness == Thoroughness::FirstAnswers;
        Ok(())
    }

    #[inline]
    pub(super) fn try_rule(
        &mut self,
        goal: &mut Goal<'a>,
        plan: &'a Plan,
        printed: &Printed,
    ) -> Result<(), Limit> {
        let base = self.frames.len();
        self.note_tried(plan);
        self.goals += PLAN_LEVELS as u64;
        self.frames.resize(base + plan.slots, Term::BLANK);
        if self.match_all(&plan.inputs, &goal.inputs, base) {
            self.run(goal, plan, 0, base, &mut Trail { printed: printed.clone(), record: None })?;
        }
        self.frames.truncate(base);
        Ok(())
    }

    /// Tail calls are taken in turn, so one that never ends does not starve the others.
    fn next_tail_call(&mut self, goal: &mut Goal<'a>) -> Option<(RelationId, Terms, Printed)> {
        let mut next = goal.tail_calls.pop_front();
        while let Some((relation, inputs, printed)) = &next {
            let Some(known) = self.recall(goal.memory, *relation, inputs) else { break };
            for mut answer in self.remembered[known].2.answers.clone() {
                let own = std::mem::replace(&mut answer.printed, printed.clone());
                answer.printed.append(&own);
                goal.add(answer);
            }
            next = goal.tail_calls.pop_front();
        }
        self.remembered.truncate(goal.memory);
        next.filter(|_| !goal.is_done())
    }

    /// The position in `remembered` of this premise, if it is at `memory` or later.
    #[inline]
    pub(super) fn recall(
        &self,
        memory: usize,
        relation: RelationId,
        inputs: &[Term],
    ) -> Option<usize> {
        (memory..self.remembered.len()).find(|i| {
            self.remembered[*i].0 == relation && Term::are_identical(&self.remembered[*i].1, inputs)
        })
    }

    pub(super) fn can_remember(&self, memory: usize) -> bool {
        self.remembered.len() < memory + REMEMBERED
    }

    /// Solves a premise or a call of `goal`, unless another of its rules has.
    pub(super) fn solve_premise(
        &mut self,
        goal: &Goal,
        id: RelationId,
        inputs: Terms,
    ) -> Result<Solved, Limit> {
        if let Some(known) = self.recall(goal.memory, id, &inputs) {
            return Ok(self.remembered[known].2.clone());
        }
        let is_kept =
            (goal.has_rivals || !goal.tail_calls.is_empty()) && self.can_remember(goal.memory);
        let kept = is_kept.then(|| inputs.iter().cloned().collect());
        let solved = self.solve(&self.relations[id.0], inputs)?;
        self.remembered.extend(kept.map(|inputs| (id, inputs, solved.clone())));
        Ok(solved)
    }
}
