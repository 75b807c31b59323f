//! Counts what an evaluation does, and stops it at its limits.

use lamcheck_semantics::{Census, Fuel, Halt, Limit, Outcome, Rule, RuleCounts, Term};

/// The β steps, work, memory and rules of one evaluation.
#[derive(Debug)]
pub struct Meter {
    betas: u64,
    max_betas: u64,
    ticks: u64,
    max_work: u64,
    start: Census,
    rules: RuleCounts,
}

impl Meter {
    /// A meter for an evaluation that starts now, on this thread.
    #[inline]
    pub fn new(fuel: Fuel) -> Meter {
        let max_betas = match fuel {
            Fuel::Betas(count) => count,
            Fuel::Unlimited => u64::MAX,
        };
        let (max_work, start) = (Limit::work(fuel), Census::now());
        Meter { betas: 0, max_betas, ticks: 0, max_work, start, rules: RuleCounts::default() }
    }

    /// Charges one β step, before it is taken.
    #[inline]
    pub fn beta(&mut self) -> Result<(), Limit> {
        if self.betas == self.max_betas {
            return Err(Limit::Fuel);
        }
        self.betas += 1;
        Ok(())
    }

    /// Charges one turn of an evaluator's loop, with `depth` evaluations waiting.
    #[inline]
    pub fn tick(&mut self, depth: usize) -> Result<(), Limit> {
        self.ticks += 1;
        match () {
            () if depth > Limit::DEPTH => Err(Limit::Depth),
            () if self.ticks + self.start.made_since() > self.max_work => Err(Limit::Work),
            () if self.start.kept_since() > Limit::CELLS => Err(Limit::Memory),
            () => Ok(()),
        }
    }

    /// Notes that `rule` fired so many `times`.
    #[inline]
    pub fn fired(&mut self, rule: Rule, times: u64) {
        self.rules[rule] += times;
    }

    /// How often each rule has fired.
    pub fn rules(&self) -> &RuleCounts {
        &self.rules
    }

    /// The outcome of the evaluation that came to `result`.
    #[inline]
    pub fn outcome(&self, result: Result<Term, Halt>) -> Outcome {
        let result = match result {
            Ok(value) if value.size() > Limit::NODES => Err(Limit::ResultSize.into()),
            result => result,
        };
        Outcome { result, betas: self.betas }
    }
}
