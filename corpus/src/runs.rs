//! What the evaluators make of a case, before it is compared with what the case expects.

use std::ops::ControlFlow;

use lamcheck_evaluators::{Evaluator, Step, fastest_first, select};
use lamcheck_semantics::{Derivation, Limit, Outcome, Program, Term};

use crate::Case;

/// A program's outcome on one evaluator.
pub(crate) struct Run<'a> {
    pub case: &'a Case,
    pub evaluator: &'a dyn Evaluator,
    /// The first unit of the program that has no value, or else the last.
    pub term: Term,
    pub outcome: Outcome,
}

/// A run for each evaluator that takes the case, or none if the program has no expression.
pub(crate) fn runs<'a>(
    case: &'a Case,
    program: &Program,
    evaluators: &[&'a dyn Evaluator],
) -> Vec<Run<'a>> {
    let run = |&evaluator: &&'a dyn Evaluator| {
        let (mut last, mut output) = (None, String::new());
        for term in program.units().into_iter().map(|unit| unit.term) {
            let mut outcome = evaluator.run_on(&term, &mut case.meter());
            output += &outcome.output;
            outcome.output.clone_from(&output);
            if last.insert(Run { case, evaluator, term, outcome }).outcome.result.is_err() {
                break;
            }
        }
        last
    };
    select(evaluators, case.dialect, case.strategy).iter().filter_map(run).collect()
}

/// The outcome on the fastest evaluator that takes the case.
pub(crate) fn fastest_outcome(case: &Case, program: &Program) -> Option<Outcome> {
    let mut evaluators = fastest_first(case.strategy);
    evaluators.find_map(|evaluator| Some(runs(case, program, &[evaluator]).pop()?.outcome))
}

impl Run<'_> {
    /// The steps within the fuel, if the evaluator takes steps and they are few enough to print.
    pub fn steps(&self) -> Option<Vec<Step>> {
        let first_rule = self.case.rules.iter().flatten().next().and_then(|rule| rule.parse().ok());
        if first_rule.is_some_and(|rule| !self.evaluator.has_rule(rule)) {
            return None;
        }
        let (mut steps, mut nodes) = (Vec::new(), 0_u64);
        let outcome = self.evaluator.trace(&self.term, &mut self.case.meter(), &mut |step| {
            nodes = nodes.saturating_add(step.term.bulk());
            steps.push(step);
            match nodes {
                ..=Limit::NODES => ControlFlow::Continue(()),
                _ => ControlFlow::Break(Limit::ResultSize.into()),
            }
        })?;
        (outcome.is_finished() || outcome.limit() == Some(Limit::Fuel)).then_some(steps)
    }

    /// The numbered proof, if the evaluator has one of the same kind as the case's, and in the
    /// same notation. A case with an empty proof asks for one with environments.
    pub fn proof(&self) -> Option<String> {
        let written = self.case.proof.as_deref().unwrap_or_default();
        let with_environments =
            written.is_empty() || written.contains('⊢') || written.contains("|-");
        let notation = self.case.notation().with_ascii(written.contains("=>"));
        let derivation = self.evaluator.derive(&self.term, &mut self.case.meter())?.ok()?;
        let wanted = matches!(derivation, Derivation::Env(_)) == with_environments;
        // A proof that was written with no legend is compared with one that has none.
        wanted.then(|| {
            match written.is_empty() || written.lines().any(|line| line.trim() == "where") {
                true => derivation.proof(notation).numbered(),
                false => derivation.unabridged_proof(notation, written.len().max(200)).numbered(),
            }
        })
    }
}
