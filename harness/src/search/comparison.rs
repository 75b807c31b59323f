//! Runs generated programs on a target, in waves. Failures are looked into between two waves.

use std::io;
use std::ops::Range;
use std::time::Instant;

use super::grouping::Outlook;
use super::{Search, Settings};
use crate::{Behaviour, Language, Protocol, Symptom, TrialOf};

/// The cases of one batch, once the target has shown that it mostly works.
const BATCH: u64 = 250;
/// The most batches in a wave. It does not depend on the number of threads, so that they change nothing.
const WAVE: u64 = 64;
/// Batches are given up once one program in so many is wrong only in company, if that is no bug.
const MISLED_SHARE: u64 = 20;
/// No more runs are started for a batch after so many failures.
const FAILURES_PER_BATCH: usize = 4;

enum Job<L: Language> {
    /// The cases with these ordinals.
    Generate(Range<u64>),
    /// Programs with the trigger of a known bug. They get one run, and any that passes narrows it.
    Doubtful(Vec<TrialOf<L>>),
}

/// What came of one job.
struct Batch<L: Language> {
    cases: u64,
    avoided: u64,
    judged: Vec<(TrialOf<L>, Behaviour)>,
    doubtful: Vec<TrialOf<L>>,
}

impl<L: Language> Search<'_, L> {
    /// Looks into the probes that the target got `wrong`, within a share of the time.
    pub fn investigate_probes(&mut self, wrong: Vec<(TrialOf<L>, Behaviour)>) -> io::Result<()> {
        let deadline = self.runner.deadline;
        // The generated programs must have their turn.
        self.runner = self.runner.until(self.after(0.7));
        wrong.into_iter().try_for_each(|(trial, did)| self.investigate(&trial, did).map(drop))?;
        self.runner.deadline = deadline;
        Ok(())
    }

    /// Compares generated programs until the cases or the time run out. The language's `other_tests`
    /// follow the first wave, so that a short run has some generated programs.
    pub fn compare(&mut self, other_tests: impl Fn(&mut Self) -> io::Result<()>) -> io::Result<()> {
        let (mut next, mut wave, mut length) =
            (0, 4, if self.runner.is_batched() { 50 } else { 4 });
        let mut doubtful: Vec<TrialOf<L>> = Vec::new();
        for round in 0.. {
            let is_left =
                self.settings.shard.index(next).is_some_and(|index| index < self.settings.cases);
            if round == 1 && !self.is_over() {
                other_tests(self)?;
            }
            if round > 0 && (self.is_over() || !is_left && doubtful.is_empty()) {
                break;
            }
            let ranges = (0..wave).map(|i| next + i * length..next + (i + 1) * length);
            let again = doubtful.chunks(BATCH as usize).map(|some| Job::Doubtful(some.to_vec()));
            let jobs: Vec<_> = ranges.map(Job::Generate).chain(again).collect();
            next += wave * length;
            let bugs = self.known.len();
            doubtful = self.wave(&jobs)?;
            // A target that shows new bugs is looked at often, since each spares later runs.
            wave =
                if bugs == self.known.len() && length == BATCH { (wave * 2).min(WAVE) } else { 4 };
            // What is found in a wave can only be looked into if it ends in time.
            if self.settings.time.is_some() {
                wave = wave.min(4 * self.runner.jobs.get() as u64);
            }
            length = (length * 2).min(BATCH);
        }
        self.report.avoided += doubtful.len() as u64;
        Ok(())
    }

    /// Does `jobs`, and looks into the failures. Gives the programs that were put aside as doubtful.
    fn wave(&mut self, jobs: &[Job<L>]) -> io::Result<Vec<TrialOf<L>>> {
        let batches = self.runner.in_parallel(jobs, |job| self.batch(job))?;
        let (mut failures, mut narrows) = (Vec::new(), false);
        for (job, batch) in jobs.iter().zip(&batches) {
            self.report.cases += batch.cases;
            self.report.avoided += batch.avoided;
            let mut right = Vec::new();
            for (trial, did) in &batch.judged {
                self.count(trial);
                if !self.runner.is_right(trial, did) {
                    failures.push((trial, did, right.clone()));
                    continue;
                }
                right.push(trial);
                match job {
                    Job::Generate(_) => self.evidence.see(trial.clone()),
                    Job::Doubtful(_) if right.len() > 20 => {}
                    Job::Doubtful(_) => self.evidence.keep(trial.clone()),
                }
            }
            narrows |= matches!(job, Job::Doubtful(_)) && !right.is_empty();
        }
        if narrows {
            self.narrow();
        }
        // Hangs are slow to look into, and the cause of another failure may explain them.
        failures.sort_by_key(|(trial, did, _)| (did.symptom() == Symptom::Hang, trial.nodes));
        let unbatched = self.runner.protocol.unbatched().filter(|_| self.runner.is_batched());
        let (mut companies, mut misled) = (Vec::new(), 0);
        for (trial, did, before) in failures {
            if unbatched.is_none() {
                companies.extend(self.investigate(trial, did.clone())?.then_some((trial, before)));
                continue;
            }
            let is_new = !self.is_full() && !self.is_spoiled(trial);
            match if is_new { self.overtime().failure(trial)? } else { Some(did.clone()) } {
                Some(did) => _ = self.investigate(trial, did)?,
                None if self.overtime().is_late() => self.report.unexamined += 1,
                None => misled += 1,
            }
        }
        let judged: usize = batches.iter().map(|batch| batch.judged.len()).sum();
        if let Some(protocol) = unbatched.filter(|_| misled * MISLED_SHARE > judged as u64) {
            self.learn(protocol);
        }
        companies.iter().try_for_each(|(trial, before)| self.investigate_company(trial, before))?;
        self.settle_hangs(false)?;
        Ok(batches.into_iter().flat_map(|batch| batch.doubtful).collect())
    }

    fn batch(&self, job: &Job<L>) -> io::Result<Batch<L>> {
        let Settings { seed, size, shard, cases, .. } = *self.settings;
        // However late it is, a run with no generated program would have no verdict.
        let is_first = matches!(job, Job::Generate(Range { start: 0, .. }));
        let is_open = || !self.is_over() || is_first && !self.is_full();
        let (mut batch, mut trials) =
            (Batch { cases: 0, avoided: 0, judged: Vec::new(), doubtful: Vec::new() }, Vec::new());
        let most = match job {
            Job::Generate(ordinals) => {
                let indices =
                    ordinals.clone().filter_map(|n| shard.index(n).filter(|i| *i < cases));
                for index in indices.take_while(|_| is_open()) {
                    batch.cases += 1;
                    let Some(trial) = self.language.generate(seed, index, size) else { continue };
                    match self.outlook(&trial) {
                        Outlook::Clear => trials.push(trial),
                        Outlook::Doubtful => batch.doubtful.push(trial),
                        Outlook::Spoiled => batch.avoided += 1,
                    }
                }
                FAILURES_PER_BATCH
            }
            Job::Doubtful(all) => {
                let is_worth =
                    |trial: &&TrialOf<L>| is_open() && self.outlook(trial) != Outlook::Spoiled;
                trials.extend(all.iter().filter(is_worth).cloned());
                batch.avoided = (all.len() - trials.len()) as u64;
                1
            }
        };
        // Each program that must fail would split its run in two.
        trials.sort_by_key(|trial| trial.expected.value.is_none());
        let mut runner = self.runner.clone();
        if is_first && self.is_short_of_time(&runner) {
            runner = self.overtime().until(Some(Instant::now() + runner.limit(trials.len())));
        }
        let enough =
            |failures: &[Symptom]| failures.len() >= most || failures.contains(&Symptom::Hang);
        let done = runner.in_turn(&Vec::from_iter(&trials), enough)?;
        if !runner.is_late() {
            batch.avoided += (trials.len() - done.len()) as u64;
        }
        batch.judged = trials.into_iter().zip(done).collect();
        self.settings.progress.advance(batch.cases);
        Ok(batch)
    }
}
