//! Holds evaluators to the laws on one term at a time.

use std::time::Instant;

use lamcheck_evaluators::{ALL, Environments, Evaluator, Meter, Substitution};
use lamcheck_semantics::{Fuel, Limit, Notation, Outcome, RuleCounts, Term};
use smallvec::SmallVec;

use crate::law::Trial;
use crate::{Finding, Law, Report, Tally, Violation, shrink};

/// Shrinking stops after it has tried about this many nodes' worth of candidates.
const SHRINKING_EFFORT: u64 = 20_000_000;

/// Which evaluators are held to which laws.
#[derive(Clone)]
pub struct Oracle<'a> {
    /// The evaluators. `agreement` needs two.
    pub evaluators: Vec<&'a dyn Evaluator>,
    /// The laws, in the order in which they are tried.
    pub laws: Vec<Law>,
    /// The fuel of each evaluation.
    pub fuel: Fuel,
    /// How findings are written.
    pub notation: Notation,
}

impl Default for Oracle<'_> {
    /// Every built-in evaluator and every law, with enough fuel for terms of the default size.
    fn default() -> Self {
        Oracle {
            evaluators: ALL.to_vec(),
            laws: Law::ALL.to_vec(),
            fuel: Oracle::fuel_for(32),
            notation: Notation::default(),
        }
    }
}

type Outcomes = SmallVec<[Outcome; 4]>;

impl Oracle<'_> {
    /// Fuel for generated terms of about `size` nodes. It is small, since a loop uses it all.
    pub fn fuel_for(size: usize) -> Fuel {
        Fuel::Betas((size as u64).saturating_mul(8).max(256))
    }

    /// The first law that `term` breaks, if any.
    pub fn violation(&self, term: &Term) -> Option<Violation> {
        self.examine(term, &mut Tally::new(self.evaluators.len())).err().map(|violation| *violation)
    }

    /// Checks each of `terms`, with a finding for each that breaks a law.
    pub fn check(&self, terms: &[Term]) -> Report {
        let (start, mut tally) = (Instant::now(), Tally::new(self.evaluators.len()));
        let (mut findings, mut undecided) = (Vec::new(), Vec::new());
        for (index, term) in (0..).zip(terms) {
            match self.examine(term, &mut tally) {
                Ok(None) => {}
                Ok(Some(limit)) => undecided.push((index, limit)),
                Err(violation) => findings.push(self.finding(index, term, *violation)),
            }
        }
        Report { tally, findings, undecided, elapsed: start.elapsed() }
    }

    /// Tries the laws on `term` and counts it in `tally`. Gives the limit that it met, if any.
    pub(crate) fn examine(
        &self,
        term: &Term,
        tally: &mut Tally,
    ) -> Result<Option<Limit>, Box<Violation>> {
        let mut rules = SmallVec::<[RuleCounts; 4]>::new();
        let run = |evaluator: &&dyn Evaluator| {
            let mut meter = Meter::new(self.fuel);
            let result = evaluator.evaluate(term, &mut meter);
            rules.push(meter.rules().clone());
            meter.outcome(result)
        };
        let outcomes: Outcomes = self.evaluators.iter().map(run).collect();
        tally.count_case(term, &outcomes);
        let trial = Trial { oracle: self, term, outcomes: &outcomes };
        // Where agreement is asked for, no other law can stand in for it.
        let decisive = |law| law == Law::Agreement || !self.laws.contains(&Law::Agreement);
        let mut compared = false;
        for &law in &self.laws {
            if law.judge(&trial)? {
                tally.count_held(law);
                compared |= decisive(law);
            }
        }
        if compared {
            tally.count_compared(&outcomes, &rules);
        }
        Ok(outcomes.iter().find_map(Outcome::limit))
    }

    /// Shrinks `term`, case number `case`, while it breaks the same law.
    pub(crate) fn finding(&self, case: u64, term: &Term, violation: Violation) -> Finding {
        // A candidate may loop where the original did not, so it gets little more fuel than that.
        let betas = self.outcomes(term).into_iter().filter(Outcome::is_finished).map(|o| o.betas);
        let enough = betas.max().unwrap_or(0).saturating_mul(2).max(256);
        let fuel = match self.fuel {
            Fuel::Betas(fuel) => fuel.min(enough),
            Fuel::Unlimited => enough,
        };
        let narrow = Oracle { laws: vec![violation.law], fuel: Fuel::Betas(fuel), ..self.clone() };
        let (smallest, minimal) = match term.size() {
            size @ ..=Limit::NODES => {
                let attempts = SHRINKING_EFFORT / size.saturating_add(fuel);
                shrink::minimise(term, attempts, |term| narrow.violation(term).is_some())
            }
            _ => (term.clone(), false),
        };
        let narrow = Oracle { fuel: self.fuel, ..narrow };
        let (smallest, violation, minimal) = match narrow.violation(&smallest) {
            Some(violation) => (smallest, violation, minimal),
            None => (term.clone(), violation, false),
        };
        let names = self.evaluators.iter().map(|evaluator| evaluator.name());
        Finding {
            case,
            original_nodes: term.size(),
            violation,
            outcomes: names.zip(self.outcomes(&smallest)).collect(),
            proved: self.proved_outcome(&smallest),
            term: smallest,
            minimal,
            fuel: self.fuel,
            notation: self.notation,
        }
    }

    fn outcomes(&self, term: &Term) -> Outcomes {
        self.evaluators.iter().map(|evaluator| evaluator.run(term, self.fuel)).collect()
    }

    /// The outcome of `term` according to a derivation that passes the checker.
    pub(crate) fn proved_outcome(&self, term: &Term) -> Option<Outcome> {
        let witnesses: [&dyn Evaluator; 2] = [&Environments, &Substitution];
        let proved = |e: &&dyn Evaluator| e.derive(term, self.fuel)?.ok()?.check(term).ok();
        witnesses.iter().find_map(proved).filter(Outcome::is_finished)
    }
}
