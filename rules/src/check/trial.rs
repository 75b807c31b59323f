//! The cases of one property in one block. Each has a few of the smallest instances, one that is made
//! at random, and those that this one steps to.

use lamcheck_text::cells::CellCount;

use super::instances::Instances;
use super::judge::{Effort, Judge, Outcome};
use super::statement::Conclusion;
use super::{Cases, Tally};
use crate::term::Terms;

/// How many small instances go with each case, and how many steps from its random one.
const ENUMERATED: u64 = 2;
const STEPS: usize = 4;
/// A `deterministic` property gets one case in so many, if others test it wherever they run its judgment.
const WATCHED: u64 = 4;
/// The work, in judgments and cells, above which a quick try is too slow.
const SLOW: u64 = 5_000;

pub struct Trial<'a> {
    pub instances: Instances<'a>,
    pub tally: Tally,
    judge: &'a Judge<'a>,
    cases: &'a Cases,
    /// The work that may go into trying instances again with all the fuel. Most that need it are
    /// endless, so it is a share of the other work, and goes further while such tries settle them.
    patience: i64,
    /// How much of the usual size is aimed at. It goes down while instances are slow to try.
    scale: f64,
    /// The work of the last instance.
    work: u64,
}

impl<'a> Trial<'a> {
    pub fn new(instances: Instances<'a>, judge: &'a Judge<'a>, cases: &'a Cases) -> Trial<'a> {
        Trial { instances, tally: Tally::default(), judge, cases, patience: 0, scale: 1.0, work: 0 }
    }

    /// Fails with a counterexample.
    pub fn case(&mut self, case: u64) -> Result<(), Terms> {
        let is_watched =
            matches!(self.instances.statement.conclusion, Conclusion::Deterministic(_))
                && self.cases.laws.len() > self.judge.watched.len();
        let share = if is_watched { WATCHED } else { 1 };
        if !case.is_multiple_of(share) {
            return Ok(());
        }
        let first = (case / share).saturating_mul(ENUMERATED);
        for number in first..first.saturating_add(ENUMERATED) {
            if let Some(terms) = self.instances.enumerated(number) {
                self.try_instance(&terms)?;
            }
        }
        // Small sizes are the likeliest, and the mean is the one that was asked for.
        let factor = 3.0 * self.instances.solver.random.rng.f64().powi(2) * self.scale;
        let (way, guess) = self.instances.guess(1 + (factor * self.cases.size as f64) as isize);
        let Some(mut terms) = guess else { return Ok(()) };
        let is_fruitful = self.try_instance(&terms)?;
        self.instances.reward(way, is_fruitful, self.work);
        self.scale = (self.scale * if self.work > SLOW { 0.9 } else { 1.002 }).clamp(0.2, 1.0);
        let [quick, _] = Effort::both(self.cases.fuel);
        for _ in (0..STEPS).take_while(|_| is_fruitful) {
            let Some((step, true)) = &self.instances.successor else { break };
            match self.judge.answers(&step.relation, &terms, quick).0.pop() {
                Some(next) if self.try_instance(&next)? => terms = next,
                _ => break,
            }
        }
        Ok(())
    }

    /// Whether `terms` are a new instance on which the property has something to say, and holds.
    fn try_instance(&mut self, terms: &Terms) -> Result<bool, Terms> {
        self.work = 0;
        if !self.instances.pool.is_unseen(terms) {
            return Ok(false);
        }
        let [quick, thorough] = Effort::both(self.cases.fuel);
        let mut outcome = self.try_with(terms, quick);
        self.patience += self.work.min(SLOW) as i64 / 4 + 4;
        if matches!(outcome, Outcome::Undecided) && self.patience > 0 {
            outcome = self.try_with(terms, thorough);
            self.patience -=
                self.work as i64 / if let Outcome::Undecided = outcome { 1 } else { 8 };
        }
        self.tally.count(self.judge, &outcome, terms);
        match outcome {
            Outcome::Broken(_) => return Err(terms.clone()),
            Outcome::Held => {
                self.instances.pool.add(terms, &self.judge.coverage.borrow(), self.work)
            }
            _ => {}
        }
        Ok(matches!(outcome, Outcome::Held))
    }

    fn try_with(&mut self, terms: &Terms, effort: Effort) -> Outcome {
        self.judge.coverage.borrow_mut().clear();
        let start = CellCount::now();
        let outcome = self.judge.judge(&self.instances.statement, terms, effort);
        self.work = start.made_since() + self.judge.coverage.borrow().judgments;
        outcome
    }
}
