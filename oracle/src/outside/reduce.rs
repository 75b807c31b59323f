//! Shrinks a program that a target gets wrong, and the company in which one goes wrong.

use std::io;
use std::time::{Duration, Instant};

use super::audit::Trial;
use super::harness::Failure;
use super::search::Search;
use super::{Behaviour, Harness, Symptom};
use crate::{Case, Fault};

/// The candidates that are tried in one run of the target.
const CANDIDATES_PER_RUN: usize = 48;
/// Shrinking one failure stops after this long.
const SHRINKING_TIME: Duration = Duration::from_secs(20);

impl Search<'_> {
    /// The smallest program to be found from `trial` that the target, run alone, gets wrong.
    pub(super) fn shrink(
        &self,
        trial: &Trial,
        did: Behaviour,
    ) -> io::Result<Option<(Trial, Behaviour)>> {
        let (quick, dialect, start) = (
            Harness { timeout: self.short_timeout(), ..self.harness.clone() },
            self.diff.profile.dialect,
            Instant::now(),
        );
        let mut steps = vec![trial.clone()];
        let mut symptom = did.symptom();
        'smaller: while let Some(case) =
            steps.last().and_then(|last| Case::read(dialect, &last.source).ok())
        {
            // A program that must fail is another matter than one that has a value.
            let is_alike = |candidate: &Trial| {
                candidate.expected.value.is_some() == trial.expected.value.is_some()
            };
            let mut candidates =
                case.smaller(dialect).filter_map(|case| self.auditor.admit(&case)).filter(is_alike);
            let (length, mut some) =
                (if self.harness.is_batched() { CANDIDATES_PER_RUN } else { 1 }, Vec::new());
            while start.elapsed() < SHRINKING_TIME {
                some.extend(candidates.by_ref().take(length - some.len()));
                match quick.first_failure(&some.iter().collect::<Vec<_>>())? {
                    // A slow run must not be taken for a hang, unless a hang is what we are after.
                    Some(Failure::Alone(position, new))
                        if new.symptom() == Symptom::Hang && symptom != Symptom::Hang =>
                    {
                        drop(some.drain(..=position))
                    }
                    Some(Failure::Alone(position, new)) => {
                        symptom = new.symptom();
                        steps.push(some.swap_remove(position));
                        continue 'smaller;
                    }
                    _ if some.is_empty() => break,
                    _ => some.clear(),
                }
            }
            break;
        }
        for step in steps.iter().skip(1).rev().take(2).chain([trial]) {
            if let Some(confirmed) = self.confirm(step)? {
                return Ok(Some((step.clone(), confirmed)));
            }
        }
        // A hang that does not last was only slowness. Any other failure has happened, if only once.
        Ok((did.symptom() != Symptom::Hang).then(|| (trial.clone(), did)))
    }

    /// Enough for a small program, unless the machine is very busy.
    pub(super) fn short_timeout(&self) -> Duration {
        (self.start_up * 8 + Duration::from_millis(250)).min(self.diff.timeout)
    }

    /// What the target does with `trial`, alone and given all its time, if that is wrong.
    fn confirm(&self, trial: &Trial) -> io::Result<Option<Behaviour>> {
        Harness { timeout: self.diff.timeout, ..self.harness.clone() }.failure(trial)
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
        for (fault, mut trial) in fault.into_iter().cycle().zip(witnesses) {
            let shows =
                |case: Case| self.auditor.admit(&case).filter(|trial| self.tells(fault, trial));
            while let Some(smaller) = Case::read(dialect, &trial.source)
                .ok()
                .and_then(|case| case.smaller(dialect).find_map(shows))
            {
                trial = smaller;
            }
            if trial.nodes < best.0.nodes
                && let Some(did) = self.confirm(&trial)?
                && self.predicts(fault, &trial, &did)
            {
                best = (trial, did);
            }
        }
        if let Some(plain) =
            self.auditor.plainly_named(&best.0).filter(|plain| plain.source != best.0.source)
            && let Some(did) = self.confirm(&plain)?
        {
            best = (plain, did);
        }
        Ok(best)
    }

    /// The last of `trials` is wrong after the others. Leaves out as many of those as it can.
    pub(super) fn fewest<'t>(&self, trials: &'t [Trial]) -> io::Result<Vec<&'t Trial>> {
        let (mut company, start): (Vec<_>, _) = (trials.iter().collect(), Instant::now());
        let mut length = company.len() / 2;
        while length > 0 && start.elapsed() < SHRINKING_TIME {
            let mut at = 0;
            while at + length < company.len() && start.elapsed() < SHRINKING_TIME {
                let fewer = [&company[..at], &company[at + length..]].concat();
                match fewer.len() > 1
                    && self.harness.right_in_company(&fewer)? == (fewer.len() - 1, false)
                {
                    true => company = fewer,
                    false => at += length,
                }
            }
            length /= 2;
        }
        Ok(company)
    }
}
