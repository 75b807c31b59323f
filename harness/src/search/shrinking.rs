//! Shrinks a program that a target gets wrong, and the company in which one goes wrong.

use std::collections::HashSet;
use std::io;
use std::time::Duration;

use super::Search;
use crate::{Behaviour, Language, Symptom, TrialOf, minimise, shortenings};

/// The candidates that are tried in one run of the target.
const CANDIDATES_PER_RUN: usize = 120;
/// So many of the last candidates that passed, and that failed, are kept as evidence.
const NEIGHBOURS: usize = 150;

/// Programs that share a run.
type Company<'t, L> = Vec<&'t TrialOf<L>>;

/// The way from a failing program to a smaller one.
pub(super) struct Path<L: Language> {
    /// Each is smaller than the one before.
    pub steps: Vec<(TrialOf<L>, Behaviour)>,
    pub failing: Vec<TrialOf<L>>,
    pub passing: Vec<TrialOf<L>>,
    /// Whether time ran out while a smaller program might still have been found.
    pub is_cut: bool,
}

impl<L: Language> Search<'_, L> {
    /// Smaller and smaller programs that the target gets wrong, as it `did` with `trial`. None has
    /// the trigger of a known bug, so that the failure cannot turn into that one.
    pub(super) fn shrink(&self, trial: &TrialOf<L>, did: &Behaviour) -> io::Result<Path<L>> {
        let (mut steps, mut failing, mut passing) = (Vec::new(), Vec::new(), Vec::new());
        let (mut runner, mut tried) = (self.runner.clone(), HashSet::new());
        let mut hangs = did.symptom() == Symptom::Hang;
        if hangs {
            // To take a slow run for a hang does no harm here, since the last is waited out.
            runner.wait = self.start_up * 2 + Duration::from_millis(150);
        }
        let length = if runner.is_batched() { CANDIDATES_PER_RUN } else { runner.jobs.get() };
        // A program that must fail is another matter than one that has a value, unless what it prints
        // first counts too.
        let is_alike = |new: &TrialOf<L>| {
            new.expected.value.is_some() == trial.expected.value.is_some()
                || trial.expected.status.is_some()
        };
        minimise(
            trial.clone(),
            |last| self.language.smaller(last),
            |untried| {
                let (mut some, mut next) = (Vec::new(), None);
                while next.is_none() {
                    let in_time = untried.by_ref().take_while(|_| !self.is_short_of_time(&runner));
                    let new = in_time.filter(|new| {
                        is_alike(new) && tried.insert(new.source.clone()) && !self.is_spoiled(new)
                    });
                    some.extend(new.take(length - some.len()));
                    // Starting the target is what costs, so each run takes the longest stride that it can.
                    let done = if runner.is_batched() {
                        some.sort_by_key(|new| new.source.len());
                        runner.in_turn(&Vec::from_iter(&some), |failures| !failures.is_empty())?
                    } else {
                        runner.up_to_a_failure(&some)?
                    };
                    if done.is_empty() {
                        break;
                    }
                    for (new, did) in some.drain(..done.len()).zip(done) {
                        if runner.is_right(&new, &did) {
                            passing.push(new);
                        } else if hangs || did.symptom() != Symptom::Hang {
                            failing.push(new.clone());
                            next.get_or_insert((new, did));
                        }
                    }
                }
                // Those that have not passed may be worth trying from the smaller program.
                tried = passing.iter().map(|passed| passed.source.clone()).collect();
                hangs = next.as_ref().is_some_and(|(_, did)| did.symptom() == Symptom::Hang);
                steps.extend(next.clone());
                io::Result::Ok(next.map(|(smaller, _)| smaller))
            },
        )?;
        for trials in [&mut passing, &mut failing] {
            trials.drain(..trials.len().saturating_sub(NEIGHBOURS));
        }
        Ok(Path { steps, failing, passing, is_cut: self.is_short_of_time(&runner) })
    }

    /// The program that shows a bug best. Shrinking stops at a local minimum, and other
    /// `witnesses` of its `fault` may go further. They are shrunk against the fault, which is cheap.
    pub(super) fn clearest(
        &self,
        mut best: (TrialOf<L>, Behaviour),
        fault: Option<L::Fault>,
        witnesses: Vec<TrialOf<L>>,
    ) -> io::Result<(TrialOf<L>, Behaviour)> {
        let Search { language, runner, .. } = self;
        if let Some(fault) = fault {
            let shows = |trial: &_| {
                language.is_misled(fault, trial) == Some(true) && !self.is_spoiled(trial)
            };
            let smallest = |witness| {
                minimise(
                    witness,
                    |last| language.smaller(last),
                    |untried| Ok(untried.take_while(|_| !runner.is_late()).find(shows)),
                )
            };
            let mut shrunk: Vec<_> =
                witnesses.into_iter().map(smallest).collect::<io::Result<_>>()?;
            shrunk.retain(|trial| trial.nodes < best.0.nodes);
            shrunk.sort_by_key(|trial| trial.nodes);
            for trial in shrunk.into_iter().take(3) {
                if let Some(did) = runner.failure(&trial)?
                    && language.predicts(fault, &trial, &did)
                {
                    best = (trial, did);
                    break;
                }
            }
        }
        if let Some(plain) = language.plainer(&best.0).filter(|plain| plain.source != best.0.source)
            && let Some(did) = runner.failure(&plain)?
        {
            best = (plain, did);
        }
        Ok(best)
    }

    /// If the last of `company` is wrong after the others: as few as will do, and what it gives.
    pub(super) fn fewest<'t>(
        &self,
        company: Company<'t, L>,
    ) -> io::Result<Option<(Company<'t, L>, Behaviour)>> {
        let Some(mut did) = self.runner.failure_in_company(&company)? else { return Ok(None) };
        let fewest = minimise(
            company,
            |company| {
                shortenings(company.clone(), company.len() - 1).filter(|fewer| fewer.len() > 1)
            },
            |untried| {
                for fewer in untried.take_while(|_| !self.runner.is_late()) {
                    if let Some(new) = self.runner.failure_in_company(&fewer)? {
                        did = new;
                        return io::Result::Ok(Some(fewer));
                    }
                }
                Ok(None)
            },
        )?;
        Ok(Some((fewest, did)))
    }
}
