//! Backtracking: runs the rest of a rule once for each answer, and records how far each try got.

use super::building::Unbuilt;
use super::goal::{Answer, Goal, Record, Solved, Trail};
use super::machine::{Machine, Thoroughness};
use super::printed::Printed;
use super::steps::{Flow, Point};
use super::trace::{Cause, Miss};
use crate::Limit;
use crate::plan::{Choice, Origin, Pattern};
use crate::term::{Term, Terms};
use lamcheck_text::{cells, stack};

impl<'a> Machine<'a> {
    /// Goes on with each answer to a premise that matches its `outputs`.
    #[inline]
    pub(super) fn follow(
        &mut self,
        goal: &mut Goal<'a>,
        at: Point<'a>,
        trail: &mut Trail,
        outputs: &[Pattern],
        solved: &Solved,
    ) -> Result<Flow, Unbuilt> {
        match &solved.answers[..] {
            [only] if self.match_all(outputs, &only.outputs, at.base) => {
                trail.add(only);
                return Ok(Flow::Go(at.step + 1));
            }
            [] | [_] => {}
            several => {
                for answer in several {
                    self.branch(goal, at, trail, outputs, answer)?;
                }
            }
        }
        if self.records {
            let other = solved
                .answers
                .first()
                .and_then(|answer| answer.derivation.clone())
                .map(Cause::OtherOutputs);
            let cause = other.or(solved.failure.clone().map(Cause::Underivable));
            let cause = cause.or(self.cause.take()).unwrap_or(Cause::False);
            self.miss(goal, at, trail, cause);
        }
        Ok(Flow::Stop)
    }

    /// Runs the rest of the rule with one `answer` of several, if it matches `outputs`.
    #[inline(never)]
    pub(super) fn branch(
        &mut self,
        goal: &mut Goal<'a>,
        at: Point<'a>,
        trail: &Trail,
        outputs: &[Pattern],
        answer: &Answer,
    ) -> Result<(), Limit> {
        if goal.is_done() {
            self.has_skipped |= self.thoroughness == Thoroughness::FirstAnswers;
            return Ok(());
        }
        cells::spent(1);
        self.check_bounds()?;
        let Point { plan, step, base } = at;
        let saved = plan.overwrites_slots.then(|| self.frames[base..base + plan.slots].to_vec());
        if self.match_all(outputs, &answer.outputs, base) {
            let (mut trail, had_rivals) =
                (trail.clone(), std::mem::replace(&mut goal.has_rivals, true));
            trail.add(answer);
            stack::guard(|| self.run(goal, plan, step + 1, base, &mut trail))?;
            goal.has_rivals = had_rivals;
        }
        saved.iter().for_each(|saved| self.frames[base..base + plan.slots].clone_from_slice(saved));
        Ok(())
    }

    pub(super) fn choose(
        &mut self,
        goal: &mut Goal<'a>,
        at: Point<'a>,
        trail: &mut Trail,
        (choice, source): (&Choice, &Term),
        outputs: &[Pattern],
    ) -> Result<Flow, Unbuilt> {
        let (signature, one) = (self.signature, |term| Terms::from_iter([term]));
        let options: Vec<Terms> = match choice {
            Choice::Decompose { context, filler, reach } => {
                signature.decompose(source, *context, filler, *reach)?
            }
            Choice::Split(repeat) => {
                let tails = signature
                    .tails(repeat, source)
                    .enumerate()
                    .filter(|(_, rest)| signature.fits(&repeat.args[1], rest));
                let run = |length| {
                    Term::list(source.items().take(length).cloned().collect::<Vec<_>>().into_iter())
                };
                tails
                    .map(|(length, rest)| {
                        self.check_bounds()
                            .map(|()| [run(length), rest.clone()].into_iter().collect())
                    })
                    .collect::<Result<_, _>>()?
            }
            Choice::Position => {
                (1..=source.items().count() as i64).map(Term::Integer).map(one).collect()
            }
            Choice::Name(sort) => {
                let taken = source.names();
                let mut names: Vec<_> = taken.iter().collect();
                names.sort_by_key(|name| name.as_str());
                names
                    .into_iter()
                    .chain([self.fresh_name(*sort, &taken)])
                    .map(Term::Name)
                    .map(one)
                    .collect()
            }
        };
        for option in options {
            if self.records && matches!(choice, Choice::Decompose { .. }) {
                trail.record.get_or_insert_default().focus = option.last().cloned();
            }
            self.branch(
                goal,
                at,
                trail,
                outputs,
                &Answer { outputs: option, printed: Printed::default(), derivation: None },
            )?;
        }
        Ok(Flow::Stop)
    }

    /// Records why a rule went no further, unless it has got further another way.
    #[cold]
    pub(super) fn miss(
        &self,
        goal: &mut Goal,
        Point { plan, step, base }: Point,
        trail: &Trail,
        cause: Cause,
    ) {
        let Record { premises: held, focus } = trail.record.as_deref().cloned().unwrap_or_default();
        let is_value = |focus: &Option<Term>| {
            focus.as_ref().is_some_and(|focus| self.signature.is_value(focus))
        };
        let progress = (!is_value(&focus), held.len(), step);
        if goal.misses.last().is_some_and(|last| {
            last.rule == plan.rule
                && (!is_value(&last.focus), last.held.len(), last.step) >= progress
        }) {
            return;
        }
        goal.misses.pop_if(|last| last.rule == plan.rule);
        let Origin { premise, ref known } = plan.origins[step];
        let bindings =
            known.iter().map(|meta| (*meta, self.frames[base + meta.0].clone())).collect();
        let is_at_end =
            step == plan.steps.len() || plan.ends_in_tail_call && step + 1 == plan.steps.len();
        let (rule, is_of_query, printed) =
            (plan.rule, goal.relation.id.is_none(), trail.printed.clone());
        goal.misses.push(Miss {
            rule,
            step,
            premise,
            held,
            bindings,
            cause,
            is_at_end,
            is_of_query,
            focus,
            printed,
        });
    }
}
