//! From a failure to a bug: shrink it, confirm it, look for its cause, and record it.

use std::collections::BTreeSet;
use std::io;
use std::time::{Duration, Instant};

use super::state::{Known, Wait};
use super::{Finding, Search, Trigger};
use crate::{
    Behaviour, Blame, Cause, Diagnosis, Inquiry, Language, Protocol, Role, Symptom, TrialOf,
};

/// Shrinking one failure stops after this long.
const SHRINKING: Duration = Duration::from_secs(20);
/// A program of so many nodes can be reported without having been shrunk to the end.
const READABLE_NODES: u64 = 16;

impl<L: Language> Search<'_, L> {
    /// Looks into what the target `did` with `trial`. Gives whether it is right alone after all.
    pub fn investigate(&mut self, trial: &TrialOf<L>, did: Behaviour) -> io::Result<bool> {
        self.settle_hangs(false)?;
        let explained = self.explaining(trial, &did);
        let met = explained.or_else(|| self.met_by(trial));
        if let Some(known) = met {
            let bug = &mut self.known[known].bug;
            bug.count += 1;
            // Now and then the trigger is taken out, to see whether the failure goes with it.
            let is_due = bug.count.is_power_of_two() && bug.count.ilog2().is_multiple_of(2);
            if explained.is_some() || !is_due || did.symptom() == Symptom::Hang || self.is_over() {
                return Ok(false);
            }
        } else if self.is_full() {
            return Ok(false);
        }
        let path = self.for_a_while(SHRINKING, |search| search.shrink(trial, &did))?;
        path.passing.into_iter().for_each(|trial| self.evidence.keep(trial));
        match met {
            Some(_) if path.steps.is_empty() => return Ok(false),
            Some(known) => self.known[known].bug.count -= 1,
            None => {}
        }
        // A large program may show a known bug in a way that cannot be told.
        let nodes = path.steps.last().map_or(trial, |(last, _)| last).nodes;
        if path.is_cut && nodes > READABLE_NODES && !self.known.is_empty() {
            self.report.unexamined += 1;
            return Ok(false);
        }
        let steps = path.steps.iter().rev().take(2).map(|(step, did)| (step, did));
        // A failure that was seen alone has happened, even if it does not happen again.
        let seen_alone = (!self.runner.is_batched()).then(|| (trial.clone(), did.clone()));
        let Some((small, did)) = self.confirmed(steps.chain([(trial, &did)]))?.or(seen_alone)
        else {
            return Ok(true);
        };
        if let Some(known) = self.explaining(&small, &did).or_else(|| self.met_by(&small)) {
            self.known[known].bug.count += 1;
        } else if self.settings.first_only {
            self.record(self.finding(&small, did), None, &[]);
        } else if let Some(known) = self.pervading(&small) {
            let (trigger, _) = self.trigger(self.language.marks(&small), &[]);
            self.known[known].add(trigger);
        } else if !self.widen(&small) {
            let failing: Vec<_> = path.failing.iter().chain([trial]).collect();
            self.describe(small, did, &failing, trial)?;
        }
        Ok(false)
    }

    /// Does `work` within `most`, and within a share of the time that is left, so that there is some for other bugs.
    fn for_a_while<T>(&mut self, most: Duration, work: impl FnOnce(&Self) -> T) -> T {
        let (now, deadline) = (Instant::now(), self.runner.deadline);
        let left = deadline.map_or(most, |end| end.saturating_duration_since(now) / 2);
        let share = left.min(most).max(self.start_up * 3);
        self.runner = self.runner.until(now.checked_add(share));
        let result = work(self);
        self.runner.deadline = deadline;
        result
    }

    /// The first of `failures` that the target gets wrong alone. A hang has been seen alone already.
    fn confirmed<'t>(
        &self,
        failures: impl Iterator<Item = (&'t TrialOf<L>, &'t Behaviour)>,
    ) -> io::Result<Option<(TrialOf<L>, Behaviour)>> {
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

    /// Finds the cause of what `original` was shrunk to, and records that as a new or a known bug.
    fn describe(
        &mut self,
        small: TrialOf<L>,
        did: Behaviour,
        failing: &[&TrialOf<L>],
        original: &TrialOf<L>,
    ) -> io::Result<()> {
        let (found, (small, did)) = self.for_a_while(Duration::MAX, |search| {
            let is_spoiled = &|trial: &_| search.is_spoiled(trial);
            let (seed, is_first) = (search.settings.seed, search.known.is_empty());
            let inquiry = Inquiry { runner: &search.runner, seed, is_spoiled, is_first };
            let mut found = search.language.diagnose(&inquiry, &small, &did)?;
            let (fault, witnesses) =
                (found.faults.first().copied(), std::mem::take(&mut found.witnesses));
            io::Result::Ok((found, search.clearest((small, did), fault, witnesses)?))
        })?;
        let Diagnosis { faults: diagnosis, passing, blame, .. } = found;
        passing.into_iter().for_each(|trial| self.evidence.keep(trial));
        let mut marks = self.language.marks(&small).clone();
        if diagnosis.is_empty() && !matches!(did.symptom(), Symptom::Hang | Symptom::Flood) {
            let mut variants = self.language.variants(&small);
            variants.retain(|variant| !self.is_spoiled(variant));
            let enough =
                |failures: &[Symptom]| failures.len() > 2 || failures.contains(&Symptom::Hang);
            let done = self.for_a_while(Duration::MAX, |search| {
                search.runner.in_turn(&Vec::from_iter(&variants), enough)
            })?;
            for (variant, did) in variants.into_iter().zip(done) {
                if self.runner.is_right(&variant, &did) {
                    self.evidence.keep(variant);
                } else if !marks.is_disjoint(self.language.marks(&variant)) {
                    marks = &marks & self.language.marks(&variant);
                }
            }
        }
        let (trigger, cause) = self.trigger(&marks, failing);
        let akin = || self.akin_to(&trigger, &cause, &did).or_else(|| self.at_work_in(&small));
        let is_new_name =
            |old: &L::Fault| diagnosis.iter().any(|new| L::name(*new) == L::name(*old));
        let site = |blame: &Option<Blame>| blame.as_ref()?.site;
        let same = self.known.iter().position(|Known { bug, .. }| {
            bug.trial.source == small.source
                || bug.diagnosis.iter().any(is_new_name)
                || site(&blame).is_some_and(|own| site(&bug.blame) == Some(own))
        });
        if let Some(known) = same.or_else(|| diagnosis.is_empty().then(akin)?) {
            self.known[known].add(trigger);
        } else {
            let bug = Finding { diagnosis, blame, cause: Some(cause), ..self.finding(&small, did) };
            self.record(bug, Some(trigger), &[&small, original]);
        }
        Ok(())
    }

    fn trigger(
        &self,
        marks: &BTreeSet<L::Mark>,
        failing: &[&TrialOf<L>],
    ) -> (Trigger<L::Mark>, Cause) {
        let passing = self.evidence.passing(&self.language);
        let failing: Vec<_> = failing.iter().map(|trial| self.language.marks(trial)).collect();
        let trigger = Trigger::new(marks, &failing, &passing, |mark| L::role(mark) == Role::Effect);
        let cause = self.language.cause(&trigger, &passing);
        (trigger, cause)
    }

    /// `trial` is right alone. It may be wrong after those `before` it.
    pub(super) fn investigate_company(
        &mut self,
        trial: &TrialOf<L>,
        before: &[&TrialOf<L>],
    ) -> io::Result<()> {
        let is_company =
            |known: &&mut Known<L>| known.bug.actual.symptom() == Symptom::OnlyInCompany;
        if let Some(known) = self.known.iter_mut().find(is_company) {
            known.bug.count += 1;
            return Ok(());
        }
        let trials = [before, &[trial]].concat();
        if before.is_empty() || self.runner.is_late() || !self.runner.is_batched() {
            self.report.unexamined += u64::from(self.runner.is_late());
        } else if !self.known.is_empty() {
            // A bug in scope or assignment often leaks from one program to the next as well.
            let note = "some programs were wrong only after others in the same run, perhaps because of a bug above";
            if !self.report.shortfalls.iter().any(|old| old == note) {
                self.report.shortfalls.push(note.to_owned());
            }
        } else if let Some((company, did)) =
            self.for_a_while(SHRINKING, |search| search.fewest(trials))?
        {
            let did = Behaviour::Failed(Symptom::OnlyInCompany, did.to_string());
            let bug = Finding { program: self.runner.batch(&company), ..self.finding(trial, did) };
            self.record(bug, None, &[]);
        }
        Ok(())
    }

    /// Records what the target `did` with a `trial` that is as small as can be.
    pub fn record_unshrunk(&mut self, trial: &TrialOf<L>, did: Behaviour) {
        let (trigger, cause) = self.trigger(self.language.marks(trial), &[]);
        let bug = Finding { cause: Some(cause), ..self.finding(trial, did) };
        self.record(bug, Some(trigger), &[trial]);
    }

    /// Adds `bug`. If it is a hang, the first of `suspects` that fails in the whole timeout is what
    /// will be reported. The search goes on meanwhile.
    pub fn record(
        &mut self,
        bug: Finding<L>,
        trigger: Option<Trigger<L::Mark>>,
        suspects: &[&TrialOf<L>],
    ) {
        let wait = (bug.actual.symptom() == Symptom::Hang && !suspects.is_empty())
            .then(Wait::<L>::default);
        if let Some(wait) = wait.clone() {
            let (mut runner, suspects) =
                (self.overtime(), Vec::from_iter(suspects.iter().copied().cloned()));
            runner.wait = runner.timeout;
            (self.in_background)(Box::new(move || {
                let failure =
                    |trial: TrialOf<L>| Ok(runner.failure(&trial)?.map(|did| (trial, did)));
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
                    let old = &mut self.known[i].bug;
                    old.program = self.runner.protocol.alone(&trial.source);
                    (old.trial, old.actual) = (trial.clone(), did.clone());
                    (self.announce)(old);
                }
                Ok(None) => {
                    self.known.remove(i);
                    self.runner.wait_longer();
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

    /// The finding that the target did `actual` with `trial`, before any more is known of it.
    pub fn finding(&self, trial: &TrialOf<L>, actual: Behaviour) -> Finding<L> {
        Finding {
            trial: trial.clone(),
            program: self.runner.protocol.alone(&trial.source),
            actual,
            diagnosis: Vec::new(),
            blame: None,
            cause: None,
            count: 1,
            found_at: self.report.compared,
        }
    }

    /// The confirmed findings of a search whose course came to `result`.
    pub fn finish(&mut self, result: io::Result<()>) -> io::Result<Vec<Finding<L>>> {
        match result.and_then(|()| self.settle_hangs(true)) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                self.report.interrupted = true
            }
            result => result?,
        }
        if self.known.len() >= self.most_bugs() {
            self.report.shortfalls.push(format!("stopped after {} bugs", self.most_bugs()));
        }
        let confirmed = self.known.drain(..).filter(|known| known.wait.is_none());
        Ok(confirmed.map(|known| known.bug).collect())
    }
}
