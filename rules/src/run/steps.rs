//! Runs the steps of one plan.

use std::rc::Rc;

use lamcheck_text::NameSet;

use super::building::{Unbuilt, holds};
use super::goal::{Answer, Goal, Record, Solved, Trail};
use super::machine::{Machine, Thoroughness};
use super::printed::Printed;
use super::trace::{Cause, Derivation};
use crate::Limit;
use crate::ids::RelationId;
use crate::plan::{Effect, Kind, Pattern, Plan, Step};
use crate::show::Printer;
use crate::term::{Term, Terms};

/// A rule under way: its plan, the step that it is at, and where its slots start.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub plan: &'a Plan,
    pub step: usize,
    pub base: usize,
}

/// What to do after a step.
pub enum Flow {
    Go(usize),
    /// This way of applying the rule has ended, with an answer or without.
    Stop,
}

impl<'a> Machine<'a> {
    pub(super) fn run(
        &mut self,
        goal: &mut Goal<'a>,
        plan: &'a Plan,
        mut step: usize,
        base: usize,
        trail: &mut Trail,
    ) -> Result<(), Limit> {
        loop {
            let at = Point { plan, step, base };
            match self.take_step(goal, at, trail) {
                Ok(Flow::Go(next)) => step = next,
                Ok(Flow::Stop) => return Ok(()),
                Err(Unbuilt::Limit(limit)) => return Err(limit),
                Err(Unbuilt::Undefined) => {
                    if self.records {
                        let cause = self.cause.take().unwrap_or(Cause::False);
                        self.miss(goal, at, trail, cause);
                    }
                    return Ok(());
                }
            }
        }
    }

    #[inline(always)]
    fn take_step(
        &mut self,
        goal: &mut Goal<'a>,
        at: Point<'a>,
        trail: &mut Trail,
    ) -> Result<Flow, Unbuilt> {
        let Point { plan, step, base } = at;
        match plan.steps.get(step) {
            None => {
                if let Some(due) = &plan.printed
                    && *due != trail.printed.text()
                {
                    self.cause = Some(Cause::NotPrinted(due.clone()));
                    return Err(Unbuilt::Undefined);
                }
                let outputs = self.build_all(goal, &plan.outputs, &goal.relation.outputs, base)?;
                let derivation = self.records.then(|| conclude(goal, plan, &outputs, trail));
                self.note_used(plan);
                goal.add(Answer {
                    outputs,
                    printed: std::mem::take(&mut trail.printed),
                    derivation,
                });
                Ok(Flow::Stop)
            }
            Some(Step::Solve { relation, inputs, outputs }) => {
                let inputs =
                    self.build_all(goal, inputs, &self.relations[relation.0].inputs, base)?;
                if plan.ends_in_tail_call
                    && step + 1 == plan.steps.len()
                    && self.may_defer(goal, *relation)
                {
                    self.note_used(plan);
                    defer(goal, (*relation, inputs, std::mem::take(&mut trail.printed)));
                    return Ok(Flow::Stop);
                }
                if self.records && self.relations[relation.0].kind == Kind::Function {
                    self.cause = Some(Cause::Undefined(*relation, inputs.clone()));
                }
                let solved = self.solve_premise(goal, *relation, inputs)?;
                self.follow(goal, at, trail, outputs, &solved)
            }
            Some(other) => self.take_other_step(goal, at, trail, other),
        }
    }

    /// A clause whose call has no result gives way to the next, so only the last can be left.
    fn may_defer(&self, goal: &Goal, called: RelationId) -> bool {
        // After a query, the first search goes on directly. The answers to a deterministic
        // judgment are kept apart from those to any other.
        !self.records
            && (goal.relation.id == Some(called) || !self.deterministic.contains(&called))
            && (goal.relation.id.is_some() || self.thoroughness == Thoroughness::AllAnswers)
            && !matches!(self.thoroughness, Thoroughness::Within(_))
            && (goal.relation.kind == Kind::Judgment
                || goal.relation.kind == Kind::Function && !goal.has_rivals)
    }

    #[inline(never)]
    fn take_other_step(
        &mut self,
        goal: &mut Goal<'a>,
        at: Point<'a>,
        trail: &mut Trail,
        step: &'a Step,
    ) -> Result<Flow, Unbuilt> {
        let base = at.base;
        let is_met = match step {
            Step::Solve { .. } => false,
            Step::Match(build, pattern) => {
                let term = self.build(goal, build, base)?;
                let is_met = self.matches(pattern, &term, base);
                self.cause = (self.records && !is_met).then(|| match pattern {
                    Pattern::Bind(_, Some(sort)) => Cause::Unsorted(term, *sort),
                    _ => Cause::Mismatch(term),
                });
                is_met
            }
            Step::Test(test, args) => holds(*test, &self.build_all(goal, args, &[], base)?),
            Step::Reach { relation, inputs, outputs, target } => {
                // A term that is outside the sorts of the inputs takes no steps.
                let inputs = self.build_all(goal, inputs, &[], base)?;
                return Ok(self
                    .reach(goal, at, trail, (*relation, inputs), outputs, *target)
                    .map(|()| Flow::Stop)?);
            }
            Step::Exhaust { relation, inputs, outputs } => {
                let inputs =
                    self.build_all(goal, inputs, &self.relations[relation.0].inputs, base)?;
                let answers = self.exhaust(*relation, inputs)?.into_iter().collect();
                return self.follow(goal, at, trail, outputs, &Solved { answers, failure: None });
            }
            Step::Choose { choice, source, outputs } => {
                let source = self.build(goal, source, base)?;
                return self.choose(goal, at, trail, (choice, &source), outputs);
            }
            Step::Next { cursors, exit }
                if cursors
                    .iter()
                    .all(|(list, _)| self.frames[base + list].children().is_empty()) =>
            {
                return Ok(Flow::Go(*exit));
            }
            Step::Next { cursors, .. } => cursors.iter().all(|(list, item)| {
                match self.frames[base + list].clone().children() {
                    [first, rest] => {
                        (self.frames[base + item], self.frames[base + list]) =
                            (first.clone(), rest.clone());
                        true
                    }
                    _ => {
                        self.cause = self.records.then_some(Cause::Lengths);
                        false
                    }
                }
            }),
            Step::Jump(top) => return Ok(Flow::Go(*top)),
            Step::Avoid { name, space, scopes, tests, avoided } => {
                let (old, avoided) =
                    (self.frames[base + name].clone(), self.build_all(goal, avoided, &[], base)?);
                let is_asked = tests
                    .iter()
                    .zip(&avoided)
                    .any(|(test, term)| !holds(*test, &[old.clone(), term.clone()]));
                if let (true, Term::Name(old)) = (is_asked, old) {
                    let mut taken = NameSet::default();
                    self.frames[base..base + at.plan.slots]
                        .iter()
                        .chain(&avoided)
                        .for_each(|term| taken.include(&term.names()));
                    self.rename(
                        (*name, old.fresh(|new| taken.contains(new))),
                        *space,
                        scopes,
                        base,
                    );
                }
                true
            }
            Step::Rename { name, space, scopes, to } => {
                match (&self.frames[base + name], &self.frames[base + to]) {
                    (old, new) if old == new => true,
                    (_, &Term::Name(new))
                        if scopes.iter().all(|scope| {
                            !self.frames[base + scope.slot].free().contains(space.key(new))
                        }) =>
                    {
                        self.rename((*name, new), *space, scopes, base);
                        true
                    }
                    _ => false,
                }
            }
            Step::Emit(effect, term) => {
                let term = self.build(goal, term, base)?;
                self.emit(*effect, &term, &mut trail.printed).map(|()| true)?
            }
        };
        if is_met { Ok(Flow::Go(at.step + 1)) } else { Err(Unbuilt::Undefined) }
    }

    #[inline(never)]
    pub(super) fn emit(
        &self,
        effect: Effect,
        term: &Term,
        printed: &mut Printed,
    ) -> Result<(), Limit> {
        let printer = Printer::new(self.definition, lamcheck_proofs::Symbols::Ascii);
        match effect {
            Effect::Line => printed.push(printer.output_line(term)?),
            Effect::Mark if term.as_string() == Some("") => {}
            Effect::Mark => printed.mark(printer.unquoted(term)?),
        }
        if printed.length() <= Limit::STRING_BYTES { Ok(()) } else { Err(Limit::Overflow) }
    }
}

fn defer(goal: &mut Goal, call: (RelationId, Terms, Printed)) {
    if !goal.tail_calls.iter().rev().take(8).any(|known| {
        known.0 == call.0 && Term::are_identical(&known.1, &call.1) && known.2 == call.2
    }) {
        goal.tail_calls.push_back(call);
    }
}

#[cold]
fn conclude(goal: &Goal, plan: &Plan, outputs: &Terms, trail: &mut Trail) -> Rc<Derivation> {
    let Record { premises, focus } = trail.record.take().map(|record| *record).unwrap_or_default();
    let (inputs, outputs) = (goal.inputs.clone(), outputs.clone());
    Rc::new(Derivation {
        relation: goal.relation.id,
        rule: Some(plan.rule),
        inputs,
        outputs,
        premises,
        focus,
        _counted: Default::default(),
    })
}
