//! Shrinks a program that a target gets wrong, and the company in which one goes wrong.

use std::collections::HashSet;
use std::io;
use std::time::Duration;

use super::audit::Trial;
use super::search::Search;
use super::{Behaviour, Symptom};
use crate::{Case, Fault};

/// The candidates that are tried in one run of the target.
const CANDIDATES_PER_RUN: usize = 120;
/// So many of the last candidates that passed, and that failed, are kept as evidence.
const NEIGHBOURS: usize = 150;

/// The way from a failing program to a smaller one.
#[derive(Default)]
pub(super) struct Path {
    /// Each is smaller than the one before.
    pub steps: Vec<(Trial, Behaviour)>,
    pub failing: Vec<Trial>,
    pub passing: Vec<Trial>,
    /// Whether time ran out before a program that nothing smaller would do for.
    pub is_cut: bool,
}

impl Search<'_> {
    /// Smaller and smaller programs that the target gets wrong, as it `did` with `trial`. None has
    /// the trigger of a known bug, so that the failure cannot turn into that one.
    pub(super) fn shrink(&self, trial: &Trial, did: &Behaviour) -> io::Result<Path> {
        let (mut path, mut tried, mut harness) =
            (Path::default(), HashSet::new(), self.harness.clone());
        if did.symptom() == Symptom::Hang {
            // To take a slow run for a hang does no harm here, since the last is waited out.
            harness.wait = self.start_up * 2 + Duration::from_millis(150);
        }
        let (dialect, length) =
            (self.diff.profile.dialect, if harness.is_batched() { CANDIDATES_PER_RUN } else { 1 });
        'smaller: loop {
            let (last, did) = path.steps.last().map_or((trial, did), |(last, did)| (last, did));
            let (Ok(case), hangs) =
                (Case::read(dialect, &last.source), did.symptom() == Symptom::Hang)
            else {
                break;
            };
            // A program that must fail is another matter than one that has a value.
            let is_alike =
                |new: &Trial| new.expected.value.is_some() == trial.expected.value.is_some();
            let mut candidates =
                (case.smaller(dialect).take_while(|_| !self.is_short_of_time(&harness)))
                    .filter_map(|case| self.auditor.admit(&case))
                    .filter(|new| {
                        is_alike(new) && tried.insert(new.source.clone()) && !self.is_spoiled(new)
                    });
            let mut some = Vec::new();
            loop {
                some.extend(candidates.by_ref().take(length - some.len()));
                // Starting the target is what costs, so each run takes the longest stride that it can.
                some.sort_by_key(|new| new.source.len());
                let done =
                    harness.in_turn(&Vec::from_iter(&some), |failures| !failures.is_empty())?;
                if done.is_empty() {
                    break 'smaller;
                }
                let mut next = None;
                for (new, did) in some.drain(..done.len()).zip(done) {
                    if harness.is_right(&new, &did) {
                        path.passing.push(new);
                    } else if hangs || did.symptom() != Symptom::Hang {
                        path.failing.push(new.clone());
                        next.get_or_insert((new, did));
                    }
                }
                if let Some(next) = next {
                    drop(candidates);
                    // Those that have not passed may be worth trying from the smaller program.
                    tried = path.passing.iter().map(|passed| passed.source.clone()).collect();
                    path.steps.push(next);
                    continue 'smaller;
                }
            }
        }
        path.is_cut = self.is_short_of_time(&harness);
        for trials in [&mut path.passing, &mut path.failing] {
            trials.drain(..trials.len().saturating_sub(NEIGHBOURS));
        }
        Ok(path)
    }

    /// The program that shows a bug best. Shrinking stops at a local minimum, and other
    /// `witnesses` of its `fault` may go further. They are shrunk against our model, which is cheap.
    pub(super) fn clearest(
        &self,
        mut best: (Trial, Behaviour),
        fault: Option<&Fault>,
        witnesses: Vec<Trial>,
    ) -> io::Result<(Trial, Behaviour)> {
        let dialect = self.diff.profile.dialect;
        if let Some(fault) = fault {
            let shows = |case: Case| {
                let trial = self.auditor.admit(&case)?;
                (self.tells(fault, &trial) && !self.is_spoiled(&trial)).then_some(trial)
            };
            let smaller = |trial: &Trial| {
                let case = Case::read(dialect, &trial.source).ok()?;
                case.smaller(dialect).take_while(|_| !self.harness.is_late()).find_map(shows)
            };
            let smallest = |trial| std::iter::successors(Some(trial), smaller).last();
            let mut shrunk: Vec<_> = witnesses.into_iter().filter_map(smallest).collect();
            shrunk.retain(|trial| trial.nodes < best.0.nodes);
            shrunk.sort_by_key(|trial| trial.nodes);
            for trial in shrunk.into_iter().take(3) {
                if let Some(did) = self.harness.failure(&trial)?
                    && self.predicts(fault, &trial, &did)
                {
                    best = (trial, did);
                    break;
                }
            }
        }
        if let Some(plain) =
            self.auditor.plainly_named(&best.0).filter(|plain| plain.source != best.0.source)
            && let Some(did) = self.harness.failure(&plain)?
        {
            best = (plain, did);
        }
        Ok(best)
    }

    /// If the last of `company` is wrong after the others: as few as will do, and what it gives.
    pub(super) fn fewest<'t>(
        &self,
        mut company: Vec<&'t Trial>,
    ) -> io::Result<Option<(Vec<&'t Trial>, Behaviour)>> {
        let Some(mut did) = self.harness.failure_in_company(&company)? else { return Ok(None) };
        let mut length = company.len() / 2;
        while length > 0 {
            let mut at = 0;
            while at + length < company.len() && !self.harness.is_late() {
                let fewer = [&company[..at], &company[at + length..]].concat();
                match self.harness.failure_in_company(&fewer)?.filter(|_| fewer.len() > 1) {
                    Some(new) => (company, did) = (fewer, new),
                    None => at += length,
                }
            }
            length /= 2;
        }
        Ok(Some((company, did)))
    }
}
