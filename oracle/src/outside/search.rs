//! The course of a run: probe, generate, compare, and look into each new failure.

use std::io;
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use lamcheck_semantics::{Dialect, Fuel};

use super::audit::{Auditor, Trial};
use super::features::TAIL_CALLS;
use super::harness::Failure;
use super::{
    Behaviour, DiffReport, Features, Habits, Harness, InProcess, Interpreter, Prints, Profile,
    Symptom, Target,
};
use crate::{Case, Progress, Shard, threads};

/// The cases of one batch, once the target has shown that it mostly works.
const BATCH: u64 = 250;
/// The most batches between two looks at the failures. It does not depend on the number of
/// threads, so that they change nothing.
const WAVE: u64 = 64;
/// A batch is dropped after so many failures. Each costs two more runs.
const FAILURES_PER_BATCH: usize = 4;
/// The run ends after so many different bugs.
const MOST_BUGS: usize = 10;

/// A test of one target.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diff {
    /// How to talk to it.
    pub profile: Profile,
    /// The seed.
    pub seed: u64,
    /// How many programs to generate, over all shards.
    pub cases: u64,
    /// The part of them to run.
    pub shard: Shard,
    /// The mean number of nodes to aim for.
    pub size: usize,
    /// When to stop generating, even if cases remain.
    pub time: Option<Duration>,
    /// How long one run of the target may take.
    pub timeout: Duration,
    /// The number of runs at a time.
    pub jobs: NonZeroUsize,
    /// Features to use without probing.
    pub assume: Features,
    /// Features to leave out without probing.
    pub exclude: Features,
    /// The most β steps that a program given to [`Diff::run_on`] may take.
    pub fuel: u64,
    /// Whether to stop at the first bug, and not look for its cause.
    #[doc(hidden)]
    pub first_only: bool,
    /// Counts the cases as they are done.
    #[doc(hidden)]
    pub progress: Progress,
}

impl Diff {
    /// A test of 5,000 programs of `dialect`, with seed 0.
    pub fn new(dialect: Dialect) -> Diff {
        Diff {
            profile: Profile::new(dialect),
            seed: 0,
            cases: 5000,
            shard: Shard::default(),
            size: if dialect.is_lisp() { 40 } else { 28 },
            time: None,
            timeout: Duration::from_secs(5),
            jobs: NonZeroUsize::MIN,
            assume: Features::default(),
            exclude: Features::default(),
            fuel: 50_000,
            first_only: false,
            progress: Progress::default(),
        }
    }

    /// Tests an interpreter in this process. It gets one program at a time, and gives its value.
    pub fn test(&self, interpreter: impl Interpreter) -> DiffReport {
        let diff = Diff {
            profile: Profile { prints: Prints::Value, ..self.profile.clone() },
            ..self.clone()
        };
        let failed = |error| DiffReport {
            shortfalls: vec![format!("cannot start a thread: {error}")],
            ..DiffReport::default()
        };
        diff.run(&InProcess::new(interpreter)).unwrap_or_else(failed)
    }

    /// Tests `target`. Fails only if it cannot be started.
    pub fn run(&self, target: &dyn Target) -> io::Result<DiffReport> {
        Search::new(self, target).finish(|search| {
            if search.is_alive()? {
                for (trial, did) in search.probe()? {
                    search.investigate(&trial, did)?;
                }
                search.generate()?;
            }
            Ok(())
        })
    }

    /// Tests `target` on `cases`, as far as the language defines them.
    pub fn run_on(&self, target: &dyn Target, cases: &[Case]) -> io::Result<DiffReport> {
        Search::new(self, target).finish(|search| search.given(cases))
    }
}

pub(super) struct Search<'a> {
    pub diff: &'a Diff,
    pub harness: Harness<'a>,
    pub auditor: Auditor<'a>,
    pub report: DiffReport,
    pub start: Instant,
    /// How long the target takes over the simplest program.
    pub start_up: Duration,
    /// The features of the programs compared so far.
    used: Features,
}

/// What came of one batch.
#[derive(Default)]
struct Batch {
    cases: u64,
    avoided: u64,
    judged: Vec<Trial>,
    failures: Vec<(Trial, Behaviour)>,
    /// Programs of which the last is wrong after the others.
    company: Option<Vec<Trial>>,
}

impl<'a> Search<'a> {
    pub fn new(diff: &'a Diff, target: &'a dyn Target) -> Search<'a> {
        let (profile, timeout) = (&diff.profile, diff.timeout);
        let auditor =
            Auditor::new(profile, profile.prints == Prints::Output || !target.is_batched());
        let harness = Harness { target, profile, timeout, habits: Habits::default() };
        Search {
            diff,
            harness,
            auditor,
            report: DiffReport::default(),
            start: Instant::now(),
            start_up: timeout,
            used: Features::default(),
        }
    }

    fn finish(
        mut self,
        course: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<DiffReport> {
        match course(&mut self) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                self.report.interrupted = true
            }
            result => result?,
        }
        self.report.skipped = self.auditor.all.without(self.auditor.available());
        Ok(DiffReport { elapsed: self.start.elapsed(), ..self.report })
    }

    pub fn trial(&self, source: &str) -> Option<Trial> {
        self.auditor.admit(&Case::read(self.diff.profile.dialect, source).ok()?)
    }

    fn generate(&mut self) -> io::Result<()> {
        self.long_loops()?;
        if self.diff.profile.strategy.is_strong() && !self.diff.first_only {
            self.own_names()?;
        }
        // A hang is confirmed with the whole timeout before it is reported.
        self.harness.timeout =
            (self.short_timeout() + Duration::from_millis(500)).min(self.diff.timeout);
        self.unused_operands()?;
        let (mut next, mut wave, mut length) =
            (0, 4, if self.harness.is_batched() { 25 } else { 4 });
        while self.diff.shard.index(next).is_some_and(|index| index < self.diff.cases)
            && !self.is_over()
        {
            let ranges: Vec<_> =
                (0..wave).map(|i| next + i * length..next + (i + 1) * length).collect();
            next += wave * length;
            // A target that goes on failing is looked at often, since each bug spares later runs.
            let failures = self.report.bugs.iter().map(|bug| bug.count).sum::<u64>();
            let (mut failed, mut companies) = (Vec::new(), Vec::new());
            for batch in self.in_parallel(ranges) {
                let batch = batch?;
                self.report.cases += batch.cases;
                self.report.avoided += batch.avoided;
                batch.judged.iter().for_each(|trial| self.count(trial));
                failed.extend(batch.failures);
                companies.extend(batch.company);
            }
            // Hangs are slow to look into, and the cause of another failure may explain them.
            failed.sort_by_key(|(trial, did)| (did.symptom() == Symptom::Hang, trial.nodes));
            failed.into_iter().try_for_each(|(trial, did)| self.investigate(&trial, did))?;
            companies.into_iter().try_for_each(|trials| self.investigate_company(trials))?;
            let is_calm = failures == self.report.bugs.iter().map(|bug| bug.count).sum::<u64>();
            wave = if is_calm && length == BATCH { (wave * 2).min(WAVE) } else { 4 };
            length = (length * 2).min(BATCH);
        }
        // With exactly these features, one may lack another that it needs.
        let unused: Vec<_> = self
            .diff
            .assume
            .without(&self.used)
            .names()
            .filter(|name| *name != TAIL_CALLS)
            .collect();
        if !unused.is_empty() && self.diff.exclude != Features::default() {
            self.report
                .shortfalls
                .push(format!("no program used these features: {}", unused.join(" ")));
        }
        if self.report.bugs.len() >= MOST_BUGS {
            self.report.shortfalls.push(format!("stopped after {MOST_BUGS} bugs"));
        }
        Ok(())
    }

    pub fn is_over(&self) -> bool {
        let most = if self.diff.first_only { 1 } else { MOST_BUGS };
        self.report.bugs.len() >= most
            || self.diff.time.is_some_and(|time| self.start.elapsed() >= time)
    }

    pub fn count(&mut self, trial: &Trial) {
        trial.rules.iter().for_each(|rule| self.report.rules[*rule] += 1);
        self.used.0.extend(&trial.features.0);
        self.report.compared += 1;
        self.report.errors += u64::from(trial.expected.value.is_none());
        self.report.nodes += trial.nodes;
        self.report.betas += trial.betas;
    }

    fn in_parallel(&self, ranges: Vec<std::ops::Range<u64>>) -> Vec<io::Result<Batch>> {
        let batches = NonZeroUsize::new(ranges.len()).unwrap_or(NonZeroUsize::MIN);
        let (queue, done) = (Mutex::new(ranges.into_iter().enumerate()), Mutex::new(Vec::new()));
        let work = || {
            while let Some((i, range)) = queue.lock().ok().and_then(|mut queue| queue.next()) {
                let batch = if self.is_over() { Ok(Batch::default()) } else { self.batch(range) };
                self.diff.progress.advance(batch.as_ref().map_or(0, |batch| batch.cases));
                if let Ok(mut done) = done.lock() {
                    done.push((i, batch));
                }
            }
        };
        threads::share(self.diff.jobs.min(batches), Fuel::Betas(self.auditor.fuel), work);
        let mut done = done.into_inner().unwrap_or_default();
        done.sort_by_key(|(i, _)| *i);
        done.into_iter().map(|(_, batch)| batch).collect()
    }

    fn batch(&self, ordinals: std::ops::Range<u64>) -> io::Result<Batch> {
        let Diff { seed, size, shard, cases, .. } = *self.diff;
        let indices: Vec<_> =
            ordinals.filter_map(|n| shard.index(n).filter(|index| *index < cases)).collect();
        let generated =
            indices.iter().filter_map(|index| self.auditor.generate(seed, *index, size));
        let (avoided, trials): (Vec<_>, Vec<_>) =
            generated.partition(|trial| self.is_spoiled(trial));
        let mut batch = Batch {
            cases: indices.len() as u64,
            avoided: avoided.len() as u64,
            ..Batch::default()
        };
        let mut rest = &trials[..];
        while !rest.is_empty() && batch.failures.len() < FAILURES_PER_BATCH {
            let mut hung = false;
            let judged = match self.harness.first_failure(&rest.iter().collect::<Vec<_>>())? {
                None => rest.len(),
                Some(Failure::Alone(position, did)) => {
                    hung = did.symptom() == Symptom::Hang;
                    batch.failures.push((rest[position].clone(), did));
                    position + 1
                }
                Some(Failure::InCompany(first, position)) => {
                    batch.company.get_or_insert_with(|| rest[first..=position].to_vec());
                    rest.len()
                }
            };
            batch.judged.extend_from_slice(&rest[..judged]);
            rest = if hung { &[] } else { &rest[judged..] };
        }
        Ok(batch)
    }
}
