//! `a →* b`: zero or more steps.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::goal::{Answer, Goal, Solved, Trail};
use super::machine::{Machine, Thoroughness};
use super::printed::Printed;
use super::steps::Point;
use super::trace::{Cause, Derivation, Failure};
use crate::Limit;
use crate::ids::RelationId;
use crate::plan::{Pattern, Target};
use crate::term::{Term, Terms};

/// How many states without a step are kept in mind.
const NORMAL_STATES: usize = 256;

/// A state that has been reached, and how.
struct Reached {
    /// The inputs of the next step.
    state: Terms,
    printed: Printed,
    /// The position of the state before it, and the step from there if that is recorded.
    from: Option<(usize, Rc<Derivation>)>,
}

impl<'a> Machine<'a> {
    /// Runs the rest of a rule with each state that `start` leads to and that matches `outputs`.
    pub(super) fn reach(
        &mut self,
        goal: &mut Goal<'a>,
        at: Point<'a>,
        trail: &Trail,
        (id, start): (RelationId, Terms),
        outputs: &[Pattern],
        target: Target,
    ) -> Result<(), Limit> {
        // One path, of which only the end is tried.
        let is_direct = target != Target::Given && self.thoroughness == Thoroughness::FirstAnswers;
        self.has_skipped |= self.thoroughness == Thoroughness::FirstAnswers;
        self.start_trial();
        let shortcut = self.relations[id.0].shortcut.filter(|_| is_direct && !self.records);
        let mut reached =
            vec![Reached { state: start.clone(), printed: Printed::default(), from: None }];
        let (mut seen, mut next, mut end) =
            (FxHashSet::from_iter((!is_direct).then(|| start.clone())), 0, None);
        while next < reached.len() && !goal.is_done() {
            if let Some(answer) = shortcut
                .map(|shortcut| self.exhaust(shortcut, reached[next].state.clone()))
                .transpose()?
                .flatten()
            {
                reached[next] = reached[next].after(answer, next);
            }
            if !is_direct
                && target != Target::End
                && self.match_all(outputs, moving(&reached[next].state, outputs.len()), at.base)
            {
                self.branch(goal, at, trail, outputs, &self.path_to(id, &start, &reached, next))?;
            }
            if goal.is_done() {
                break;
            }
            let mut solved = self.step_from(id, reached[next].state.clone())?;
            // That there is no step is then a part of the answer, so it must be sure.
            if solved.answers.is_empty()
                && target == Target::End
                && self.thoroughness != Thoroughness::AllAnswers
            {
                let own = std::mem::replace(&mut self.thoroughness, Thoroughness::AllAnswers);
                solved = self.step_from(id, reached[next].state.clone())?;
                self.thoroughness = own;
                solved.answers.truncate(if is_direct { 1 } else { usize::MAX });
            }
            if solved.answers.is_empty() && !is_direct && target == Target::End {
                self.branch(goal, at, trail, outputs, &self.path_to(id, &start, &reached, next))?;
            }
            if solved.answers.is_empty() && end.is_none() {
                end = Some((next, solved.failure));
            }
            for answer in solved.answers {
                let after = reached[next].after(answer, next);
                if is_direct || seen.insert(after.state.clone()) {
                    reached.push(after);
                }
            }
            if is_direct && !self.records && end.is_none() {
                reached.remove(0);
            } else {
                next += 1;
            }
        }
        let (last, failure): (usize, Option<Rc<Failure>>) =
            end.unwrap_or((reached.len() - 1, None));
        let answer = self.path_to(id, &start, &reached, last);
        if is_direct {
            self.branch(goal, at, trail, outputs, &answer)?;
        }
        if let Some(steps) = answer.derivation {
            let mut trail = trail.clone();
            trail.printed.append(&answer.printed);
            self.miss(goal, at, &trail, Cause::Unreached(steps, failure));
        }
        Ok(())
    }

    /// The steps from a `state`. There are none if it is outside the sorts of the inputs, as `error` may be.
    pub fn step_from(&mut self, id: RelationId, state: Terms) -> Result<Solved, Limit> {
        let relation = &self.relations[id.0];
        let is_input = state
            .iter()
            .zip(&relation.inputs)
            .all(|(term, sort)| self.signature.is_in(term, *sort));
        if is_input { self.solve(relation, state) } else { Ok(Default::default()) }
    }

    fn path_to(&self, id: RelationId, start: &Terms, reached: &[Reached], last: usize) -> Answer {
        let outputs: Terms = moving(&reached[last].state, self.relations[id.0].outputs.len())
            .iter()
            .cloned()
            .collect();
        let derivation = self.records.then(|| {
            let steps = std::iter::successors(reached[last].from.as_ref(), |(before, _)| {
                reached[*before].from.as_ref()
            });
            let mut premises: Vec<_> = steps.map(|(_, step)| step.clone()).collect();
            premises.reverse();
            lamcheck_text::cells::spent(premises.len() as u64);
            let (inputs, outputs, _counted) = (start.clone(), outputs.clone(), Default::default());
            Rc::new(Derivation {
                relation: Some(id),
                rule: None,
                inputs,
                outputs,
                premises,
                focus: None,
                _counted,
            })
        });
        Answer { outputs, printed: reached[last].printed.clone(), derivation }
    }

    /// Applies a shortcut for as long as it applies, and gives nothing if it never does.
    pub(super) fn exhaust(
        &mut self,
        shortcut: RelationId,
        state: Terms,
    ) -> Result<Option<Answer>, Limit> {
        self.normal.resize(NORMAL_STATES, None);
        let place = |state: &Terms| {
            (FxBuildHasher.hash_one(state.iter().map(Term::size).fold(0, u32::wrapping_add))
                % NORMAL_STATES as u64) as usize
        };
        // What was just reduced is tried again after each step of what is around it.
        if self.normal[place(&state)]
            .as_ref()
            .is_some_and(|(own, known)| *own == shortcut && is_copy(known, &state))
        {
            return Ok(None);
        }
        let (mut reached, mut has_moved) =
            (Reached { state, printed: Printed::default(), from: None }, false);
        while let Some(answer) = self.step_from(shortcut, reached.state.clone())?.answers.pop() {
            (reached, has_moved) = (reached.after(answer, 0), true);
        }
        let outputs = moving(&reached.state, self.relations[shortcut.0].outputs.len())
            .iter()
            .cloned()
            .collect();
        let place = place(&reached.state);
        self.normal[place] = Some((shortcut, reached.state));
        Ok(has_moved.then_some(Answer { outputs, printed: reached.printed, derivation: None }))
    }
}

impl Reached {
    /// Where `answer` leads from this state, which is at `position`.
    fn after(&self, answer: Answer, position: usize) -> Reached {
        let fixed = &self.state[..self.state.len() - answer.outputs.len()];
        let mut printed = self.printed.clone();
        printed.append(&answer.printed);
        Reached {
            state: fixed.iter().cloned().chain(answer.outputs).collect(),
            printed,
            from: answer.derivation.map(|step| (position, step)),
        }
    }
}

/// The part of a `state` that steps change.
fn moving(state: &[Term], outputs: usize) -> &[Term] {
    &state[state.len() - outputs..]
}

/// Whether the two are the same in memory, but perhaps for a configuration such as `⟨c, σ⟩` at the top.
fn is_copy(known: &[Term], state: &[Term]) -> bool {
    let has_same_parts = |a: &Term, b: &Term| {
        !a.children().is_empty()
            && a.head() == b.head()
            && a.children().iter().zip(b.children()).all(|(a, b)| a.is(b))
    };
    known.iter().zip(state).all(|(a, b)| a.is(b) || has_same_parts(a, b))
}
