//! Holds evaluators to the laws on one term at a time.

use std::time::Instant;

use lamcheck_evaluators::{ALL, Evaluator, Meter, is_interrupted, select};
use lamcheck_semantics::{
    Comparison, Dialect, Fuel, Halt, Mention, Notation, Outcome, Strategy, Term,
};
use smallvec::SmallVec;

use crate::law::Trial;
use crate::{Case, Cast, Finding, Law, Report, Tally, Violation, shrink};

/// Shrinking stops after it has tried about this many nodes' worth of candidates.
const SHRINKING_EFFORT: u64 = 20_000_000;

/// Which evaluators are held to which laws.
#[derive(Clone)]
pub struct Oracle<'a> {
    /// The evaluators, all of one strategy. `agreement` needs two.
    pub evaluators: Vec<&'a dyn Evaluator>,
    /// More evaluators for `agreement`, with a group for each further strategy.
    pub other_groups: Vec<Vec<&'a dyn Evaluator>>,
    /// The evaluators of the laws that relate strategies.
    pub cast: Cast<'a>,
    /// How many pairs of a lazy result are compared.
    pub prefix: usize,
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
        Oracle::new(Dialect::default(), Strategy::default())
    }
}

type Outcomes = SmallVec<[Outcome; 4]>;

impl Oracle<'_> {
    /// Every built-in evaluator and every law that applies to `dialect` and `strategy`, with the
    /// fuel and the input that generated cases need.
    pub fn new(dialect: Dialect, strategy: Strategy) -> Self {
        Oracle {
            evaluators: select(ALL, dialect, strategy),
            other_groups: Vec::new(),
            cast: Cast::default(),
            prefix: 24,
            laws: Law::ALL
                .iter()
                .copied()
                .filter(|law| law.applies_to(dialect, strategy))
                .collect(),
            fuel: Oracle::fuel_for(32),
            notation: Notation::new(dialect),
            input: if dialect == Dialect::Lisp {
                "one\ntwo\nthree\n".to_owned()
            } else {
                String::new()
            },
        }
    }

    /// Like `new`, for all the strategies that `dialect` has, and the laws of each.
    pub fn for_all_strategies(dialect: Dialect) -> Self {
        let groups = Strategy::ALL.iter().map(|strategy| select(ALL, dialect, *strategy));
        let applies =
            |law: &Law| Strategy::ALL.iter().any(|strategy| law.applies_to(dialect, *strategy));
        Oracle {
            other_groups: groups.skip(1).filter(|group| !group.is_empty()).collect(),
            laws: Law::ALL.iter().copied().filter(applies).collect(),
            ..Oracle::new(dialect, Strategy::Value)
        }
    }

    /// The strategy of its evaluators.
    pub fn strategy(&self) -> Strategy {
        self.evaluators.first().map_or(Strategy::default(), |evaluator| evaluator.strategy())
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
        Report {
            tally,
            findings,
            undecided,
            interrupted: is_interrupted(),
            elapsed: start.elapsed(),
        }
    }

    /// Tries the laws on `term` and counts it in `tally`. Gives what kept it from finishing, if anything.
    pub(crate) fn examine(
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
        let trial = Trial { oracle: self, term, outcomes: &outcomes };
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
            if law.judge(&trial)? {
                tally.count_held(law);
                compared |= decisive(law);
            }
        }
        if compared {
            tally.count_compared(&outcomes, meters.iter().map(Meter::rules));
        }
        Ok(outcomes
            .into_iter()
            .find(|outcome| !outcome.is_finished())
            .and_then(|outcome| outcome.result.err()))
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

    /// With little fuel there is little work too, so that a loop without β steps ends as soon.
    #[inline]
    pub(crate) fn meter(&self, term: &Term) -> Meter {
        let work = match self.fuel {
            Fuel::Betas(fuel) => fuel.saturating_add(term.size()).saturating_mul(400),
            Fuel::Unlimited => u64::MAX,
        };
        let meter = Meter::new(self.fuel).with_prefix(self.prefix).with_work(work);
        if self.input.is_empty() { meter } else { meter.with_input(&self.input) }
    }

    /// The outcome of `term` on `evaluator`, within this oracle's limits.
    pub fn run(&self, evaluator: &dyn Evaluator, term: &Term) -> Outcome {
        evaluator.run_on(term, &mut self.meter(term))
    }

    pub(crate) fn outcomes(&self, term: &Term) -> Outcomes {
        self.evaluators.iter().map(|evaluator| self.run(*evaluator, term)).collect()
    }

    /// The outcome of `term` according to a derivation that passes the checker.
    pub(crate) fn proved_outcome(&self, term: &Term) -> Option<Outcome> {
        let witnesses = select(ALL, self.notation.dialect, self.strategy());
        witnesses.into_iter().find_map(|witness| {
            let proved = witness.derive(term, &mut self.meter(term))?.ok()?.check(term).ok()?;
            // A lazy derivation proves the outermost layer, and the witness fills in the rest.
            let whole = self.run(witness, term);
            Some(whole).filter(|whole| {
                whole.is_finished() && whole.uncounted().compare(&proved) == Comparison::Agree
            })
        })
    }
}
