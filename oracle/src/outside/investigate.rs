//! From a failure to a bug: shrink it, confirm it, look for its cause, and record it.

use std::io;
use std::time::{Duration, Instant};

use super::audit::Trial;
use super::grouping::{Known, Wait};
use super::marks::Marks;
use super::search::Search;
use super::trigger::Trigger;
use super::{Behaviour, Bug, Cause, Symptom};

/// Shrinking one failure stops after this long, and so does diagnosing it.
const LONGEST_STAGE: Duration = Duration::from_secs(20);
/// A program of so many nodes can be reported without having been shrunk to the end.
const READABLE_NODES: u64 = 16;

impl Search<'_> {
    /// Looks into what the target `did` with `trial`, in a run where it got those `before` right.
    pub(super) fn investigate(
        &mut self,
        trial: &Trial,
        did: Behaviour,
        before: &[&Trial],
    ) -> io::Result<()> {
        self.settle_hangs(false)?;
        let explained = self.explaining(trial, &did);
        let met = explained.or_else(|| self.met_by(trial));
        if let Some(known) = met {
            let bug = &mut self.known[known].bug;
            bug.count += 1;
            // Now and then the trigger is taken out, to see whether the failure goes with it.
            let is_due = bug.count.is_power_of_two() && bug.count.ilog2().is_multiple_of(2);
            if explained.is_some() || !is_due || did.symptom() == Symptom::Hang || self.is_over() {
                return Ok(());
            }
        } else if self.is_full() {
            return Ok(());
        }
        let (found_at, found_after) = (self.report.compared, self.start.elapsed());
        let path = self.for_a_while(|search| search.shrink(trial, &did))?;
        path.passing.into_iter().for_each(|trial| self.evidence.keep(trial));
        match met {
            Some(_) if path.steps.is_empty() => return Ok(()),
            Some(known) => self.known[known].bug.count -= 1,
            None => {}
        }
        // A large program may show a known bug in a way that cannot be told.
        let nodes = path.steps.last().map_or(trial, |(last, _)| last).nodes;
        if path.is_cut && nodes > READABLE_NODES && !self.known.is_empty() {
            self.report.unexamined += 1;
            return Ok(());
        }
        let steps = path.steps.iter().rev().take(2).map(|(step, did)| (step, did));
        let Some((small, did)) = self.confirmed(steps.chain([(trial, &did)]))? else {
            return self.investigate_company(trial, before);
        };
        if let Some(known) = self.explaining(&small, &did).or_else(|| self.met_by(&small)) {
            self.known[known].bug.count += 1;
        } else if self.diff.first_only {
            self.record(Bug { found_at, found_after, ..self.bug(&small, did) }, None, &[]);
        } else if !self.widen(&small) {
            let failing: Vec<_> = path.failing.iter().chain([trial]).collect();
            if let Some((bug, trigger, small)) = self.describe(small, did, &failing)? {
                self.record(Bug { found_at, found_after, ..bug }, Some(trigger), &[&small, trial]);
            }
        }
        Ok(())
    }

    /// Does `work` within a share of the time that is left, so that there is some for other bugs.
    fn for_a_while<T>(&mut self, work: impl FnOnce(&Self) -> T) -> T {
        let (now, deadline) = (Instant::now(), self.harness.deadline);
        let left = deadline.map_or(LONGEST_STAGE, |end| end.saturating_duration_since(now) / 2);
        let share = left.min(LONGEST_STAGE).max(self.start_up * 3);
        self.harness = self.harness.until(now.checked_add(share));
        let result = work(self);
        self.harness.deadline = deadline;
        result
    }

    /// The first of `failures` that the target gets wrong alone. A hang has been seen alone already.
    fn confirmed<'t>(
        &self,
        failures: impl Iterator<Item = (&'t Trial, &'t Behaviour)>,
    ) -> io::Result<Option<(Trial, Behaviour)>> {
        for (trial, did) in failures {
            let again = match did.symptom() {
                Symptom::Hang => Some(did.clone()),
                _ => self.overtime().failure(trial)?,
            };
            if let Some(did) = again {
                return Ok(Some((trial.clone(), did)));
            }
        }
        Ok(None)
    }

    /// The bug that the shrunk `small` shows, with its trigger and its program, if it is a new one.
    fn describe(
        &mut self,
        small: Trial,
        did: Behaviour,
        failing: &[&Trial],
    ) -> io::Result<Option<(Bug, Trigger, Trial)>> {
        let (diagnosis, (small, did)) = self.for_a_while(|search| {
            let (diagnosis, witnesses) = search.diagnose(&small, &did)?;
            let clearest = search.clearest((small, did), diagnosis.first().copied(), witnesses)?;
            io::Result::Ok((diagnosis, clearest))
        })?;
        let mut marks = self.auditor.marks(&small).clone();
        if diagnosis.is_empty() && !matches!(did.symptom(), Symptom::Hang | Symptom::Flood) {
            let variants = self.variants(&small);
            let enough =
                |failures: &[Symptom]| failures.len() > 2 || failures.contains(&Symptom::Hang);
            let done = self
                .for_a_while(|search| search.harness.in_turn(&Vec::from_iter(&variants), enough))?;
            for (variant, did) in variants.into_iter().zip(done) {
                match self.harness.is_right(&variant, &did) {
                    true => self.evidence.keep(variant),
                    false => {
                        marks = Some(&marks & self.auditor.marks(&variant))
                            .filter(|m| !m.is_empty())
                            .unwrap_or(marks)
                    }
                }
            }
        }
        let (trigger, cause) = self.trigger(&marks, failing);
        let akin = self.akin_to(&trigger, &cause, &did).filter(|_| diagnosis.is_empty());
        let same = self.known.iter().position(|known| {
            known.bug.source == small.source
                || known
                    .bug
                    .diagnosis
                    .iter()
                    .any(|old| diagnosis.iter().any(|new| new.name == old.name))
        });
        if let Some(known) = same.or(akin) {
            self.known[known].bug.count += 1;
            self.known[known].triggers.push(trigger);
            return Ok(None);
        }
        Ok(Some((Bug { diagnosis, cause: Some(cause), ..self.bug(&small, did) }, trigger, small)))
    }

    fn trigger(&self, marks: &Marks, failing: &[&Trial]) -> (Trigger, Cause) {
        let passing = self.evidence.marks(&self.auditor);
        let failing: Vec<_> = failing.iter().map(|trial| self.auditor.marks(trial)).collect();
        let trigger = Trigger::new(marks, &failing, &passing);
        let cause = Cause::of(&trigger, &passing, self.diff.profile.dialect);
        (trigger, cause)
    }

    /// `trial` is right alone. It may be wrong after those `before` it.
    fn investigate_company(&mut self, trial: &Trial, before: &[&Trial]) -> io::Result<()> {
        let is_company = |known: &&mut Known| known.bug.symptom == Symptom::OnlyInCompany;
        if let Some(known) = self.known.iter_mut().find(is_company) {
            known.bug.count += 1;
            return Ok(());
        }
        let trials = [before, &[trial]].concat();
        if before.is_empty() || self.harness.is_late() || !self.harness.is_batched() {
            self.report.unexamined += u64::from(self.harness.is_late());
        } else if let Some((company, did)) = self.for_a_while(|search| search.fewest(trials))? {
            let did = Behaviour::Failed(Symptom::OnlyInCompany, did.to_string());
            self.record(
                Bug { program: self.harness.batch(&company), ..self.bug(trial, did) },
                None,
                &[],
            );
        }
        Ok(())
    }

    /// Records what the target `did` with a `trial` that is as small as can be.
    pub(super) fn record_unshrunk(&mut self, trial: &Trial, did: Behaviour) {
        let (trigger, cause) = self.trigger(self.auditor.marks(trial), &[]);
        self.record(Bug { cause: Some(cause), ..self.bug(trial, did) }, Some(trigger), &[trial]);
    }

    /// Adds `bug`. If it is a hang, the first of `suspects` that fails in the whole timeout is what
    /// will be reported. The search goes on meanwhile.
    pub(super) fn record(&mut self, bug: Bug, trigger: Option<Trigger>, suspects: &[&Trial]) {
        let wait = (bug.symptom == Symptom::Hang && !suspects.is_empty()).then(Wait::default);
        if let Some(wait) = wait.clone() {
            let (mut harness, suspects) =
                (self.overtime(), Vec::from_iter(suspects.iter().copied().cloned()));
            harness.wait = harness.timeout;
            (self.in_background)(Box::new(move || {
                let failure = |trial: Trial| Ok(harness.failure(&trial)?.map(|did| (trial, did)));
                wait.get_or_init(|| {
                    suspects.into_iter().map(failure).find_map(Result::transpose).transpose()
                });
            }));
        } else {
            (self.announce)(&bug);
        }
        self.known.push(Known { bug, triggers: trigger.into_iter().collect(), wait });
    }

    /// Reports or forgets each suspected hang that has been waited out, or all if this `blocks`.
    pub(super) fn settle_hangs(&mut self, blocks: bool) -> io::Result<()> {
        for i in (0..self.known.len()).rev() {
            let Some(wait) = self.known[i].wait.take_if(|wait| blocks || wait.get().is_some())
            else {
                continue;
            };
            match wait.wait() {
                Ok(Some((trial, did))) => {
                    let (new, old) = (self.bug(trial, did.clone()), &mut self.known[i].bug);
                    let Bug { count, found_at, found_after, .. } = *old;
                    let (diagnosis, cause) = (old.diagnosis.clone(), old.cause.take());
                    *old = Bug { count, found_at, found_after, diagnosis, cause, ..new };
                    (self.announce)(old);
                }
                Ok(None) => {
                    self.known.remove(i);
                    self.harness.wait_longer();
                    self.report.unexamined += u64::from(self.overtime().is_late());
                }
                Err(error) => {
                    self.known.remove(i);
                    return Err(io::Error::new(error.kind(), error.to_string()));
                }
            }
        }
        Ok(())
    }

    pub(super) fn bug(&self, trial: &Trial, actual: Behaviour) -> Bug {
        Bug {
            symptom: actual.symptom(),
            source: trial.source.clone(),
            nodes: trial.nodes,
            program: self.harness.profile.alone(&trial.source),
            expected: trial.expected.clone(),
            actual,
            diagnosis: Vec::new(),
            cause: None,
            count: 1,
            found_at: self.report.compared,
            found_after: self.start.elapsed(),
            dialect: self.diff.profile.dialect,
            strategy: self.diff.profile.strategy,
        }
    }
}
