//! Tries the laws on a term, and shrinks one that breaks a law.

use std::time::Instant;

use lamcheck_evaluators::Meter;
use lamcheck_semantics::{Fuel, Halt, Mention, Outcome, Term};

use super::finding::Finding;
use super::law::{Law, LawResult, Violation};
use super::one_strategy::EvaluatedTerm;
use super::oracle::{Oracle, Outcomes};
use crate::{Case, Report, Tally, shrink};

/// Shrinking stops after it has tried about this many nodes' worth of candidates.
const SHRINKING_EFFORT: u64 = 20_000_000;

impl Oracle<'_> {
    /// The first law that `term` breaks, if any.
    pub fn violation(&self, term: &Term) -> Option<Violation> {
        self.try_laws(term, &mut Tally::new(self.evaluators.len()))
            .err()
            .map(|violation| *violation)
    }

    /// Checks each of `cases`, with a finding for each that breaks a law.
    pub fn check(&self, cases: &[Case]) -> Report {
        let (start, mut tally) = (Instant::now(), Tally::new(self.evaluators.len()));
        let (mut findings, mut undecided) = (Vec::new(), Vec::new());
        for (index, case) in (0..).zip(cases) {
            match self.try_laws(&case.term, &mut tally) {
                Ok(None) => {}
                Ok(Some(halt)) => undecided.push((index, halt)),
                Err(violation) => findings.push(self.finding(index, case, *violation)),
            }
        }
        Report::since(start, tally, findings, undecided)
    }

    /// Tries the laws on `term` and counts it in `tally`. Gives what kept it from finishing, if anything.
    pub(crate) fn try_laws(
        &self,
        term: &Term,
        tally: &mut Tally,
    ) -> Result<Option<Halt>, Box<Violation>> {
        let (mut meters, mut outcomes) =
            (Vec::with_capacity(self.evaluators.len()), Outcomes::new());
        for evaluator in &self.evaluators {
            outcomes.push(evaluator.run_on(term, meters.push_mut(self.meter(term))));
        }
        tally.count_case(term, &outcomes);
        // Where agreement is asked for, no other law can stand in for it. Nor can the printer
        // stand in for an evaluator.
        let decisive = |law| match law {
            Law::RoundTrip => self.laws == [Law::RoundTrip],
            Law::Agreement => true,
            _ => {
                !self.laws.contains(&Law::Agreement)
                    && (!self.other_groups.is_empty() || outcomes.iter().any(Outcome::is_finished))
            }
        };
        let mut compared = false;
        for &law in &self.laws {
            if law.judge(self, term, &outcomes)? {
                tally.count_held(law);
                compared |= decisive(law);
            }
        }
        if compared {
            tally.count_compared(&outcomes, meters.iter().map(Meter::rules));
        }
        let unfinished = Outcome::votes(&outcomes).find(|outcome| !outcome.is_finished());
        Ok(unfinished.and_then(|outcome| outcome.result.clone().err()))
    }

    /// Shrinks `case`, number `index`, while it breaks the same law.
    pub(crate) fn finding(&self, index: u64, case: &Case, violation: Violation) -> Finding {
        // A candidate may loop where the original did not, so it gets little more fuel than that.
        let betas = self
            .outcomes(&case.term)
            .into_iter()
            .filter(Outcome::is_finished)
            .filter_map(|o| o.betas);
        let enough = betas.max().unwrap_or(0).saturating_mul(2).max(256);
        let fuel = match self.fuel {
            Fuel::Betas(fuel) => fuel.min(enough),
            Fuel::Unlimited => enough,
        };
        let narrow = Oracle { laws: vec![violation.law], fuel: Fuel::Betas(fuel), ..self.clone() };
        let attempts = SHRINKING_EFFORT / case.term.size().saturating_add(fuel);
        let (smallest, minimal) = match case.term.is_vast() {
            false => shrink::minimise(case, self.notation.dialect, attempts, |term| {
                narrow.violation(term).is_some()
            }),
            true => (case.clone(), false),
        };
        let narrow = Oracle { fuel: self.fuel, ..narrow };
        let (smallest, violation, minimal) = match narrow.violation(&smallest.term) {
            Some(violation) => (smallest, violation, minimal),
            None => (case.clone(), violation, false),
        };
        let names = self.evaluators.iter().map(|evaluator| evaluator.name());
        Finding {
            case: index,
            original_nodes: case.term.size(),
            source: smallest.source(self.notation),
            violation,
            outcomes: names.zip(self.outcomes(&smallest.term)).collect(),
            proved: self.proved_outcome(&smallest.term),
            minimal,
            strategy: self.strategy(),
            all_strategies: !self.other_groups.is_empty(),
            fuel: self.fuel,
            input: smallest.term.mentions(Mention::Input).then(|| self.input.clone()),
            notation: self.notation,
            term: smallest.term,
        }
    }
}

impl Law {
    fn judge(self, oracle: &Oracle, term: &Term, outcomes: &[Outcome]) -> LawResult {
        let evaluated = EvaluatedTerm { law: self, oracle, term, outcomes };
        match self {
            Law::Agreement => evaluated.agreement(),
            Law::Derivation => evaluated.derivation(),
            // The other laws walk the term as a tree, which definitions can make vast.
            _ if term.is_vast() => Ok(false),
            Law::RoundTrip => evaluated.round_trip(),
            Law::Renaming => evaluated.renaming(),
            Law::TypeSafety => evaluated.type_safety(),
            Law::LazyResult => evaluated.lazy_result(),
            Law::Sharing => evaluated.sharing(),
            Law::FewerRules => evaluated.fewer_rules(),
            Law::Soundness => evaluated.soundness(),
            Law::ChurchRosser => evaluated.church_rosser(),
            Law::NormalForms => evaluated.normal_forms(),
        }
    }
}
