//! From a failure to a bug: shrink it, look for its cause, and record it.

use std::io;

use super::audit::Trial;
use super::features::TAIL_CALLS;
use super::search::Search;
use super::{Behaviour, Bug, Symptom};
use crate::Fault;

impl Search<'_> {
    pub(super) fn investigate(&mut self, trial: &Trial, did: Behaviour) -> io::Result<()> {
        if let Some(known) = self.explaining(trial, &did).or_else(|| self.familiar(trial)) {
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
        let explained = self.explaining(&small, &did);
        let (diagnosis, witnesses) = match explained.is_some() || self.diff.first_only {
            true => Default::default(),
            false => self.diagnose(&small, &did)?,
        };
        if let Some(known) =
            explained.or_else(|| self.resembling(&small, &did).filter(|_| diagnosis.is_empty()))
        {
            self.see_again(known, &small, did);
            return Ok(());
        }
        let (small, did) = self.clearest((small, did), diagnosis.first().copied(), witnesses)?;
        let bug = Bug { found_at, found_after, ..self.bug(&small, did, diagnosis) };
        // An earlier sighting may have come to the same program, and found no diagnosis.
        match self.report.bugs.iter_mut().find(|old| old.source == bug.source) {
            Some(old) => old.supersede(bug),
            None => self.report.bugs.push(bug),
        }
        Ok(())
    }

    /// `small` shows the bug at `position` again. One with no diagnosis keeps its smallest program.
    fn see_again(&mut self, position: usize, small: &Trial, did: Behaviour) {
        let (new, old) = (self.bug(small, did, Vec::new()), &mut self.report.bugs[position]);
        let features = old.features.shared_with(&small.features);
        match old.diagnosis.is_empty() && small.nodes < old.nodes {
            true => old.supersede(new),
            false => old.count += 1,
        }
        old.features = features;
    }

    /// The last of `trials` is wrong after the others.
    pub(super) fn investigate_company(&mut self, trials: Vec<Trial>) -> io::Result<()> {
        if let Some(known) =
            self.report.bugs.iter_mut().find(|bug| bug.symptom == Symptom::OnlyInCompany)
        {
            known.count += 1;
            return Ok(());
        }
        let company = self.fewest(&trials)?;
        let (profile, Some(last)) = (&self.diff.profile, company.last()) else { return Ok(()) };
        let program = self.harness.batch(&company);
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
