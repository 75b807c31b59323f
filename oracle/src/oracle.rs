//! Holds evaluators to the laws on one term at a time.

use std::time::Instant;

use lamcheck_evaluators::{ALL, Environments, Evaluator, Meter, Substitution};
use lamcheck_semantics::{Dialect, Fuel, Halt, Mention, Notation, Outcome, RuleCounts, Term};
use smallvec::SmallVec;

use crate::law::Trial;
use crate::{Case, Finding, Law, Report, Tally, Violation, shrink};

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
    /// The dialect of the terms, and how findings are written.
    pub notation: Notation,
    /// What each evaluation can read.
    pub input: String,
}

impl Default for Oracle<'_> {
    fn default() -> Self {
        Oracle::new(Dialect::default())
    }
}

type Outcomes = SmallVec<[Outcome; 4]>;

impl Oracle<'_> {
    /// Every built-in evaluator and every law that applies to `dialect`, with the fuel and the
    /// input that its generated cases need.
    pub fn new(dialect: Dialect) -> Self {
        Oracle {
            evaluators: ALL.to_vec(),
            laws: Law::ALL.iter().copied().filter(|law| law.applies_to(dialect)).collect(),
            fuel: Oracle::fuel_for(32),
            notation: Notation { dialect, ascii: false },
            input: if dialect == Dialect::Lisp {
                "one\ntwo\nthree\n".to_owned()
            } else {
                String::new()
            },
        }
    }

    /// Fuel for generated terms of about `size` nodes. It is small, since a loop uses it all.
    pub fn fuel_for(size: usize) -> Fuel {
        Fuel::Betas((size as u64).saturating_mul(8).max(256))
    }

    /// The first law that `term` breaks, if any.
    pub fn violation(&self, term: &Term) -> Option<Violation> {
        self.examine(term, &mut Tally::new(self.evaluators.len())).err().map(|violation| *violation)
    }

    /// Checks each of `cases`, with a finding for each that breaks a law.
    pub fn check(&self, cases: &[Case]) -> Report {
        let (start, mut tally) = (Instant::now(), Tally::new(self.evaluators.len()));
        let (mut findings, mut undecided) = (Vec::new(), Vec::new());
        for (index, case) in (0..).zip(cases) {
            match self.examine(&case.term, &mut tally) {
                Ok(None) => {}
                Ok(Some(halt)) => undecided.push((index, halt)),
                Err(violation) => findings.push(self.finding(index, case, *violation)),
            }
        }
        Report { tally, findings, undecided, elapsed: start.elapsed() }
    }

    /// Tries the laws on `term` and counts it in `tally`. Gives what kept it from finishing, if anything.
    pub(crate) fn examine(
        &self,
        term: &Term,
        tally: &mut Tally,
    ) -> Result<Option<Halt>, Box<Violation>> {
        let mut rules = SmallVec::<[RuleCounts; 4]>::new();
        let run = |evaluator: &&dyn Evaluator| {
            let mut meter = self.meter();
            let outcome = evaluator.run_on(term, &mut meter);
            rules.push(meter.rules().clone());
            outcome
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
        Ok(outcomes
            .into_iter()
            .find(|outcome| !outcome.is_finished())
            .and_then(|outcome| outcome.result.err()))
    }

    /// Shrinks `case`, number `index`, while it breaks the same law.
    pub(crate) fn finding(&self, index: u64, case: &Case, violation: Violation) -> Finding {
        // A candidate may loop where the original did not, so it gets little more fuel than that.
        let betas =
            self.outcomes(&case.term).into_iter().filter(Outcome::is_finished).map(|o| o.betas);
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
            fuel: self.fuel,
            input: smallest.term.mentions(Mention::Input).then(|| self.input.clone()),
            notation: self.notation,
            term: smallest.term,
        }
    }

    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.fuel).with_input(&self.input)
    }

    pub(crate) fn run(&self, evaluator: &dyn Evaluator, term: &Term) -> Outcome {
        evaluator.run_on(term, &mut self.meter())
    }

    fn outcomes(&self, term: &Term) -> Outcomes {
        self.evaluators.iter().map(|evaluator| self.run(*evaluator, term)).collect()
    }

    /// The outcome of `term` according to a derivation that passes the checker.
    pub(crate) fn proved_outcome(&self, term: &Term) -> Option<Outcome> {
        let witnesses: [&dyn Evaluator; 2] = [&Environments, &Substitution];
        let proved = |e: &&dyn Evaluator| e.derive(term, &mut self.meter())?.ok()?.check(term).ok();
        witnesses.iter().find_map(proved).filter(Outcome::is_finished)
    }
}
