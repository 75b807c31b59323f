//! What a run of the oracle found and counted.

use std::time::{Duration, Instant};

use lamcheck_evaluators::is_interrupted;
use lamcheck_semantics::{ErrorClass, Halt, Outcome, OutcomeKind, RuleCounts, Term};

use lamcheck_harness::{Counts, Verdict};

use crate::{Finding, Law};

/// The result of a run.
#[derive(Clone, Debug)]
pub struct Report {
    /// The counts.
    pub tally: Tally,
    /// The laws broken, in the order of their cases.
    pub findings: Vec<Finding>,
    /// Which of the given terms did not finish, and why. Generated cases are only counted.
    pub undecided: Vec<(u64, Halt)>,
    /// Whether the run was interrupted.
    pub interrupted: bool,
    /// The time taken.
    pub elapsed: Duration,
}

impl Report {
    /// The report of a run that began at `start`, and ends now.
    pub(crate) fn since(
        start: Instant,
        tally: Tally,
        findings: Vec<Finding>,
        undecided: Vec<(u64, Halt)>,
    ) -> Report {
        let (interrupted, elapsed) = (is_interrupted(), start.elapsed());
        Report { tally, findings, undecided, interrupted, elapsed }
    }

    /// The verdict. A run that compared nothing, or was interrupted, does not pass.
    pub fn verdict(&self) -> Verdict {
        Verdict::of(self.findings.len(), self.tally.compared > 0 && !self.interrupted)
    }
}

/// Counts over the cases of a run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    cases: u64,
    compared: u64,
    nodes: u64,
    finished: u64,
    betas: u64,
    outcomes: [u64; OutcomeKind::ALL.len()],
    errors: [u64; ErrorClass::ALL.len()],
    held: [u64; Law::ALL.len()],
    rules: Vec<RuleCounts>,
}

impl Tally {
    pub(crate) fn new(evaluators: usize) -> Tally {
        Tally { rules: vec![RuleCounts::default(); evaluators], ..Tally::default() }
    }

    /// The number of cases.
    pub fn cases(&self) -> u64 {
        self.cases
    }

    /// The cases on which `agreement` held or, if that was not asked for, any law.
    pub fn compared(&self) -> u64 {
        self.compared
    }

    /// The mean size of a case.
    pub fn mean_nodes(&self) -> f64 {
        self.nodes as f64 / self.cases.max(1) as f64
    }

    /// The compared cases that finished.
    pub fn finished(&self) -> u64 {
        self.finished
    }

    /// The mean β count of the compared cases that finished.
    pub fn mean_betas(&self) -> f64 {
        self.betas as f64 / self.finished.max(1) as f64
    }

    /// The cases with this kind of outcome. One evaluator at a limit makes the case a limit.
    pub fn outcomes(&self, kind: OutcomeKind) -> u64 {
        self.outcomes[kind as usize]
    }

    /// The cases that ended in this class of error.
    pub fn errors(&self, class: ErrorClass) -> u64 {
        self.errors[class as usize]
    }

    /// The cases on which `law` applied and held.
    pub fn held(&self, law: Law) -> u64 {
        self.held[law as usize]
    }

    /// For each evaluator, how often its rules fired in the compared cases that finished.
    pub fn rules(&self) -> &[RuleCounts] {
        &self.rules
    }

    pub(crate) fn count_case(&mut self, term: &Term, outcomes: &[Outcome]) {
        self.cases += 1;
        self.nodes = self.nodes.saturating_add(term.size());
        let votes = || Outcome::votes(outcomes);
        if let Some(outcome) = votes().find(|o| !o.is_finished()).or_else(|| votes().next()) {
            self.outcomes[outcome.kind() as usize] += 1;
            outcome.error().into_iter().for_each(|class| self.errors[class as usize] += 1);
        }
    }

    pub(crate) fn count_held(&mut self, law: Law) {
        self.held[law as usize] += 1;
    }

    pub(crate) fn count_compared<'a>(
        &mut self,
        outcomes: &[Outcome],
        rules: impl Iterator<Item = &'a RuleCounts>,
    ) {
        self.compared += 1;
        let votes = || Outcome::votes(outcomes);
        if let Some(first) = votes().next().filter(|_| votes().all(Outcome::is_finished)) {
            self.finished += 1;
            self.betas += first.betas.unwrap_or(0);
            self.count_rules(rules);
        }
    }

    fn count_rules<'a>(&mut self, rules: impl IntoIterator<Item = &'a RuleCounts>) {
        self.rules.iter_mut().zip(rules).for_each(|(sum, counts)| *sum += counts);
    }
}

impl Counts for Tally {
    fn absorb(&mut self, other: &Tally) {
        let add = |sums: &mut [u64], counts: &[u64]| {
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        };
        self.cases += other.cases;
        self.compared += other.compared;
        self.nodes = self.nodes.saturating_add(other.nodes);
        self.finished += other.finished;
        self.betas += other.betas;
        add(&mut self.outcomes, &other.outcomes);
        add(&mut self.errors, &other.errors);
        add(&mut self.held, &other.held);
        self.count_rules(&other.rules);
    }
}
