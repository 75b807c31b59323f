//! Takes steps for `step` and the debugger to show.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use lamcheck_evaluators::{Evaluator, Step};
use lamcheck_proofs::{Ending, Marked, Quota, Recorder, Reduction};
use lamcheck_semantics::{Family, Fuel, Limit, Notation, Outcome, RuleStyle, Term};

use crate::flags::options::Options;
use crate::report::steps;

/// Every step is printed, so an endless term must be stopped much sooner than in `eval`.
pub const DEFAULT_FUEL: Fuel = Fuel::Betas(10_000);

/// Runs a small-step evaluator for as long as its steps can be shown.
pub struct Tracer<'a> {
    pub evaluator: &'a dyn Evaluator,
    pub options: &'a Options,
    pub lines: &'a str,
    pub notation: Notation,
}

impl Tracer<'_> {
    /// `observe` gives whether it wants more steps. If not, the rest are taken unseen.
    pub fn trace(&self, term: &Term, mut observe: impl FnMut(Step) -> bool) -> Outcome {
        let meter = || self.options.meter(DEFAULT_FUEL).with_input(self.lines);
        if term.is_vast() {
            return meter().outcome(Err(Limit::ResultSize.into()));
        }
        // Printing is work too, and a term that grows at each step does little else.
        let (mut allowance, mut watched) =
            (Limit::work(self.options.fuel.unwrap_or(DEFAULT_FUEL)) / 4, true);
        let outcome = self.evaluator.trace(term, &mut meter(), &mut |step| {
            let limit = if step.term.is_vast() { Limit::ResultSize } else { Limit::Work };
            if let Some(left) =
                allowance.checked_sub(steps::bulk(&step)).filter(|_| !step.term.is_vast())
            {
                (allowance, watched) = (left, observe(step));
                if watched {
                    return ControlFlow::Continue(());
                }
            }
            ControlFlow::Break(limit.into())
        });
        outcome.filter(|_| watched).unwrap_or_else(|| self.evaluator.run_on(term, &mut meter()))
    }

    /// The reduction of `term` for a document, unless it is too large to print.
    pub fn record(&self, term: &Term, quota: Quota) -> (Outcome, Option<Reduction>) {
        if term.is_vast() {
            return (self.trace(term, |_| false), None);
        }
        let (notation, strategy) = (self.notation, self.evaluator.strategy());
        let (mut recorder, mut latest, mut rules) =
            (Recorder::new(quota), term.clone(), BTreeSet::new());
        let outcome = self.trace(term, |step| {
            recorder.record(|| {
                rules.extend(step.via.iter().copied().chain([step.rule]));
                let from = (step.rule.family() != Family::Memory).then(|| {
                    let from = std::mem::replace(&mut latest, step.term.clone());
                    let (text, redex) = notation.print_marking(&from, &step.redex);
                    Marked { text, redex }
                });
                (from, steps::describe(&step, notation))
            })
        });
        let ending = match &outcome.result {
            Ok(value) => Ending::Value(notation.write(value)),
            Err(halt) => Ending::Halt(halt.message(notation)),
        };
        let style = RuleStyle { dialect: notation.dialect, strategy, has_environments: false };
        (outcome, Some(recorder.finish(&notation.print(&latest), ending, style.schemas(rules))))
    }
}
