//! From a failure to a bug: shrink it, look for its cause, and group it with others of that cause.

use std::io;
use std::time::{Duration, Instant};

use super::audit::Trial;
use super::features::TAIL_CALLS;
use super::harness::Failure;
use super::search::Search;
use super::{Behaviour, Bug, Features, Harness, Symptom};
use crate::{Case, Fault};

/// The candidates that are tried in one run of the target.
const CANDIDATES_PER_RUN: usize = 48;
/// Shrinking one failure stops after this long.
const SHRINKING_TIME: Duration = Duration::from_secs(20);
/// Once a bug of unknown cause has been seen so often, programs like it are no longer run.
const ENOUGH_SIGHTINGS: u64 = 3;

impl Bug {
    /// Whether `trial` uses all that this bug seems to need.
    fn is_within_reach_of(&self, trial: &Trial) -> bool {
        let needed = Some(self.features.essence())
            .filter(|essence| !essence.0.is_empty() && self.count >= ENOUGH_SIGHTINGS);
        self.symptom != Symptom::OnlyInCompany
            && needed.as_ref().unwrap_or(&self.features).0.is_subset(&trial.features.0)
    }
}

impl Search<'_> {
    /// Whether a bug already found would make the target fail `trial`, and hide any other.
    pub(super) fn is_spoiled(&self, trial: &Trial) -> bool {
        self.report.bugs.iter().any(|bug| {
            let resembles = bug.is_within_reach_of(trial);
            match &bug.diagnosis[..] {
                [] => resembles && (bug.count >= ENOUGH_SIGHTINGS || bug.symptom == Symptom::Hang),
                faults => {
                    resembles && bug.count > ENOUGH_SIGHTINGS * 3
                        || faults.iter().any(|fault| self.deviates(fault, trial))
                }
            }
        })
    }

    pub(super) fn investigate(&mut self, trial: &Trial, did: Behaviour) -> io::Result<()> {
        let explains =
            |bug: &Bug| bug.diagnosis.iter().any(|fault| self.predicts(fault, trial, &did));
        let known = self.report.bugs.iter().position(explains).or_else(|| {
            self.report
                .bugs
                .iter()
                .position(|bug| bug.count >= ENOUGH_SIGHTINGS && bug.is_within_reach_of(trial))
        });
        if let Some(known) = known {
            self.report.bugs[known].count += 1;
            return Ok(());
        }
        if self.is_over() && !self.report.bugs.is_empty() {
            return Ok(());
        }
        let (found_at, found_after) = (self.report.compared, self.start.elapsed());
        if did.symptom() == Symptom::Hang {
            // From now on there is no waiting out each hang, but for those that are reported.
            self.harness.timeout = self.short_timeout();
        }
        let Some((small, did)) = self.shrink(trial, did)? else {
            // The target is only slow, and needs all its time.
            self.harness.timeout = self.diff.timeout;
            return Ok(());
        };
        let explains =
            |bug: &Bug| bug.diagnosis.iter().any(|fault| self.predicts(fault, &small, &did));
        let is_alike = |bug: &Bug| {
            let (old, new) = (bug.features.essence(), small.features.essence());
            let is_within = |a: &Features, b: &Features| !a.0.is_empty() && a.0.is_subset(&b.0);
            old == new
                || is_within(&old, &new)
                || is_within(&new, &old) && bug.diagnosis.is_empty()
                || bug.features.0.is_subset(&small.features.0) && bug.symptom == did.symptom()
        };
        let mut known = self.report.bugs.iter().position(explains);
        let (diagnosis, witnesses) = match known.is_some() || self.diff.first_only {
            true => Default::default(),
            false => self.diagnose(&small, &did)?,
        };
        known = known.or_else(|| {
            self.report.bugs.iter().position(|bug| {
                diagnosis.is_empty() && bug.symptom != Symptom::OnlyInCompany && is_alike(bug)
            })
        });
        match known.map(|known| (known, &self.report.bugs[known])) {
            Some((known, old)) if old.diagnosis.is_empty() && small.nodes < old.nodes => {
                let (count, found_at, found_after) = (old.count + 1, old.found_at, old.found_after);
                let features = old.features.shared_with(&small.features);
                self.report.bugs[known] = Bug {
                    count,
                    found_at,
                    found_after,
                    features,
                    ..self.bug(&small, did, Vec::new())
                };
            }
            Some((known, _)) => {
                let bug = &mut self.report.bugs[known];
                (bug.count, bug.features) =
                    (bug.count + 1, bug.features.shared_with(&small.features));
            }
            None => {
                let (small, did) =
                    self.clearest((small, did), diagnosis.first().copied(), witnesses)?;
                let bug = Bug { found_at, found_after, ..self.bug(&small, did, diagnosis) };
                // An earlier sighting may have come to the same program, and found no diagnosis.
                match self.report.bugs.iter_mut().find(|old| old.source == bug.source) {
                    Some(old) => {
                        *old = Bug {
                            count: old.count + 1,
                            found_at: old.found_at,
                            found_after: old.found_after,
                            ..bug
                        }
                    }
                    None => self.report.bugs.push(bug),
                }
            }
        }
        Ok(())
    }

    /// The smallest program to be found from `trial` that the target, run alone, gets wrong.
    fn shrink(&self, trial: &Trial, did: Behaviour) -> io::Result<Option<(Trial, Behaviour)>> {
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
                (if self.harness.target.is_batched() { CANDIDATES_PER_RUN } else { 1 }, Vec::new());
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
    fn clearest(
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

    /// The last of `trials` is wrong after the others. Finds as few of those as still do it.
    pub(super) fn investigate_company(&mut self, trials: Vec<Trial>) -> io::Result<()> {
        if let Some(known) =
            self.report.bugs.iter_mut().find(|bug| bug.symptom == Symptom::OnlyInCompany)
        {
            known.count += 1;
            return Ok(());
        }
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
        let (profile, Some(last)) = (&self.diff.profile, company.last()) else { return Ok(()) };
        let program =
            profile.batch(&company.iter().map(|trial| trial.source.as_str()).collect::<Vec<_>>());
        let output =
            profile.cleaned(&self.harness.target.run(&program, self.harness.timeout)?.output);
        let answer = profile
            .answers(&output)
            .get(company.len() - 1)
            .map_or("no answer".to_owned(), |answer| (*answer).to_owned());
        let bug = Bug {
            program,
            ..self.bug(last, Behaviour::Failed(Symptom::OnlyInCompany, answer), Vec::new())
        };
        self.report.bugs.push(bug);
        Ok(())
    }

    /// A long loop has failed where the same loop, kept short, does not.
    pub(super) fn record_loop(&mut self, long: &Trial, did: Behaviour) {
        let overflowed =
            matches!(did.symptom(), Symptom::Error | Symptom::Crash | Symptom::Silence);
        let diagnosis = Fault::named("no-tail-calls").filter(|_| overflowed).into_iter().collect();
        match self
            .report
            .bugs
            .iter_mut()
            .find(|bug| bug.features.has(TAIL_CALLS) && bug.features.0.is_subset(&long.features.0))
        {
            Some(known) => known.count += 1,
            None => self.record(long, did, diagnosis),
        }
    }

    pub(super) fn record(&mut self, trial: &Trial, did: Behaviour, diagnosis: Vec<&'static Fault>) {
        let bug = self.bug(trial, did, diagnosis);
        self.report.bugs.push(bug);
    }

    fn bug(&self, trial: &Trial, actual: Behaviour, diagnosis: Vec<&'static Fault>) -> Bug {
        Bug {
            symptom: actual.symptom(),
            source: trial.source.clone(),
            nodes: trial.nodes,
            program: self.harness.program(&trial.source),
            expected: trial.expected.clone(),
            actual,
            diagnosis,
            count: 1,
            found_at: self.report.compared,
            found_after: self.start.elapsed(),
            features: trial.features.clone(),
            dialect: self.diff.profile.dialect,
            strategy: self.diff.profile.strategy,
        }
    }
}
