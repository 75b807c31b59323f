//! Runs generated programs on a target, in waves. Failures are looked into between two waves.

use std::io;
use std::ops::Range;
use std::time::Instant;

use super::audit::Trial;
use super::features::TAIL_CALLS;
use super::grouping::Outlook;
use super::search::Search;
use super::{Behaviour, Diff, Features, Symptom};

/// The cases of one batch, once the target has shown that it mostly works.
const BATCH: u64 = 250;
/// The most batches in a wave. It does not depend on the number of threads, so that they change nothing.
const WAVE: u64 = 64;
/// No more runs are started for a batch after so many failures.
const FAILURES_PER_BATCH: usize = 4;

enum Job {
    /// The cases with these ordinals.
    Generate(Range<u64>),
    /// Programs with the trigger of a known bug. They get one run, and any that passes narrows it.
    Doubtful(Vec<Trial>),
}

/// What came of one job.
#[derive(Default)]
struct Batch {
    cases: u64,
    avoided: u64,
    judged: Vec<(Trial, Behaviour)>,
    doubtful: Vec<Trial>,
}

impl Search<'_> {
    pub(super) fn compare(&mut self) -> io::Result<()> {
        self.unused_operands()?;
        if self.diff.profile.strategy.is_strong() && !self.diff.first_only {
            self.own_names()?;
        }
        let (mut next, mut wave, mut length) =
            (0, 4, if self.harness.is_batched() { 50 } else { 4 });
        let mut doubtful = Vec::new();
        for round in 0.. {
            let is_left = self.diff.shard.index(next).is_some_and(|index| index < self.diff.cases);
            // Generated programs come first, so that a short run has some.
            if round == 1 && !self.is_over() {
                self.long_loops()?;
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
            wave = if self.diff.time.is_some() {
                wave.min(4 * self.diff.jobs.get() as u64)
            } else {
                wave
            };
            length = (length * 2).min(BATCH);
        }
        self.report.avoided += doubtful.len() as u64;
        // With exactly these features, one may lack another that it needs.
        let unused = self.diff.assume.without(&self.used);
        let unused: Vec<_> = unused.names().filter(|name| *name != TAIL_CALLS).collect();
        if !unused.is_empty() && self.diff.exclude != Features::default() && !self.is_over() {
            self.report
                .shortfalls
                .push(format!("no program used these features: {}", unused.join(" ")));
        }
        Ok(())
    }

    /// Does `jobs`, and looks into the failures. Gives the programs that were put aside as doubtful.
    fn wave(&mut self, jobs: &[Job]) -> io::Result<Vec<Trial>> {
        let batches = self.harness.in_parallel(jobs, |job| self.batch(job))?;
        let (mut failures, mut narrows) = (Vec::new(), false);
        for (job, batch) in jobs.iter().zip(&batches) {
            self.report.cases += batch.cases;
            self.report.avoided += batch.avoided;
            let mut right = Vec::new();
            for (trial, did) in &batch.judged {
                self.count(trial);
                if !self.harness.is_right(trial, did) {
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
        for (trial, did, before) in failures {
            self.investigate(trial, did.clone(), &before)?;
        }
        self.settle_hangs(false)?;
        Ok(batches.into_iter().flat_map(|batch| batch.doubtful).collect())
    }

    fn batch(&self, job: &Job) -> io::Result<Batch> {
        let Diff { seed, size, shard, cases, .. } = *self.diff;
        // However late it is, a run with no generated program would have no verdict.
        let is_first = matches!(job, Job::Generate(Range { start: 0, .. }));
        let is_open = || !self.is_over() || is_first && !self.is_full();
        let (mut batch, mut trials) = (Batch::default(), Vec::new());
        let most = match job {
            Job::Generate(ordinals) => {
                let indices =
                    ordinals.clone().filter_map(|n| shard.index(n).filter(|i| *i < cases));
                for index in indices.take_while(|_| is_open()) {
                    batch.cases += 1;
                    let Some(trial) = self.auditor.generate(seed, index, size) else { continue };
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
                    |trial: &&Trial| is_open() && self.outlook(trial) != Outlook::Spoiled;
                trials.extend(all.iter().filter(is_worth).cloned());
                batch.avoided = (all.len() - trials.len()) as u64;
                1
            }
        };
        // Each program that must fail would split its run in two.
        trials.sort_by_key(|trial| trial.expected.value.is_none());
        let mut harness = self.harness.clone();
        if is_first && self.is_short_of_time(&harness) {
            harness = self.overtime().until(Some(Instant::now() + harness.limit(trials.len())));
        }
        let enough =
            |failures: &[Symptom]| failures.len() >= most || failures.contains(&Symptom::Hang);
        let done = harness.in_turn(&Vec::from_iter(&trials), enough)?;
        if !harness.is_late() {
            batch.avoided += (trials.len() - done.len()) as u64;
        }
        batch.judged = trials.into_iter().zip(done).collect();
        self.diff.progress.advance(batch.cases);
        Ok(batch)
    }
}
