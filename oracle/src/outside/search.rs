//! The course of a run: probe, generate, compare, and look into each new failure.

use std::io;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use lamcheck_semantics::Dialect;

use super::audit::{Auditor, Trial};
use super::grouping::Known;
use super::trigger::Evidence;
use super::{
    Bug, DiffReport, Features, Habit, Harness, InProcess, Interpreter, Prints, Profile, Target,
};
use crate::{Case, Progress, Shard, threads};

/// Within this multiple of its time, a run may still look into what it has found.
const LAST_CALL: f64 = 1.12;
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
    /// When to stop, even if cases remain. The run ends within a fifth more, and one timeout.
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
        self.run_announcing(target, None, &|_| {})
    }

    /// Tests `target` on `cases`, as far as the language defines them.
    pub fn run_on(&self, target: &dyn Target, cases: &[Case]) -> io::Result<DiffReport> {
        self.run_announcing(target, Some(cases), &|_| {})
    }

    /// Like `run`, or `run_on` if cases are `given`, but tells of each bug once it is confirmed.
    #[doc(hidden)]
    pub fn run_announcing(
        &self,
        target: &dyn Target,
        given: Option<&[Case]>,
        announce: &(dyn Fn(&Bug) + Sync),
    ) -> io::Result<DiffReport> {
        Search::with(self, target, announce, |mut search| {
            let result = match given {
                Some(cases) => search.given(cases),
                None => search.generated(),
            };
            search.finish(result)
        })
    }
}

type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

pub(super) struct Search<'a> {
    pub diff: &'a Diff,
    pub harness: Harness<'a>,
    pub auditor: Auditor<'a>,
    /// All but the bugs, which are in `known` until the end.
    pub report: DiffReport,
    pub known: Vec<Known>,
    pub evidence: Evidence,
    pub start: Instant,
    /// How long the target takes over the simplest program.
    pub start_up: Duration,
    /// The features of the programs compared so far.
    pub used: Features,
    /// Whether probing has come to its end.
    pub is_probed: bool,
    pub announce: &'a (dyn Fn(&Bug) + Sync),
    pub in_background: Box<dyn Fn(Task<'a>) + Sync + 'a>,
}

impl<'a> Search<'a> {
    /// Gives a new search to `course`, and waits for whatever that starts in the background.
    pub fn with<T>(
        diff: &Diff,
        target: &dyn Target,
        announce: &(dyn Fn(&Bug) + Sync),
        course: impl FnOnce(Search) -> T,
    ) -> T {
        std::thread::scope(|scope| {
            let mut search = Search {
                diff,
                harness: Harness::new(target, &diff.profile, diff.timeout),
                auditor: Auditor::new(&diff.profile),
                report: DiffReport::default(),
                known: Vec::new(),
                evidence: Evidence::default(),
                start: Instant::now(),
                start_up: Duration::ZERO,
                used: Features::default(),
                is_probed: false,
                announce,
                in_background: Box::new(|task| threads::start(scope, task)),
            };
            (search.harness.deadline, search.harness.jobs) = (search.after(LAST_CALL), diff.jobs);
            search.learn(diff.profile.clone());
            course(search)
        })
    }

    fn generated(&mut self) -> io::Result<()> {
        if self.is_alive()? {
            let deadline = self.harness.deadline;
            let wrong = self.probe(true)?;
            // The generated programs must have their turn.
            self.harness = self.harness.until(self.after(0.7));
            wrong.into_iter().try_for_each(|(trial, did)| self.investigate(&trial, did, &[]))?;
            self.harness.deadline = deadline;
            self.compare()?;
        }
        Ok(())
    }

    fn finish(mut self, result: io::Result<()>) -> io::Result<DiffReport> {
        match result.and_then(|()| self.settle_hangs(true)) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                self.report.interrupted = true
            }
            result => result?,
        }
        if self.known.len() >= MOST_BUGS {
            self.report.shortfalls.push(format!("stopped after {MOST_BUGS} bugs"));
        }
        let confirmed = self.known.into_iter().filter(|known| known.wait.is_none());
        Ok(DiffReport {
            bugs: confirmed.map(|known| known.bug).collect(),
            skipped: self.auditor.all.without(self.auditor.available()),
            profile: self.is_probed.then(|| self.harness.profile.into_owned()),
            elapsed: self.start.elapsed(),
            ..self.report
        })
    }

    /// From now on the target is taken to have `profile`.
    pub fn learn(&mut self, profile: Profile) {
        // An interpreter in this process gets a program as one string.
        self.auditor.whole_programs = self.auditor.may_redefine
            || !self.harness.target.is_batched()
            || !profile.is_used_to(Habit::OneLineAProgram);
        self.harness = self.harness.with(profile);
        self.auditor.profile = self.harness.profile.clone();
    }

    pub fn trial(&self, source: &str) -> Option<Trial> {
        self.auditor.admit(&Case::read(self.diff.profile.dialect, source).ok()?)
    }

    /// The moment when this `share` of the time will have gone, if there is a limit.
    pub fn after(&self, share: f64) -> Option<Instant> {
        let span = Duration::try_from_secs_f64(self.diff.time?.as_secs_f64() * share).ok()?;
        self.start.checked_add(span)
    }

    /// A harness for what must be done even when the time is up, such as confirming a finding.
    pub fn overtime(&self) -> Harness<'a> {
        // The run must have ended, and been seen to, a little before the time that was promised.
        let deadline =
            self.after(LAST_CALL + 0.04).and_then(|end| end.checked_add(self.diff.timeout));
        Harness { deadline, ..self.harness.clone() }
    }

    /// Whether one more run would end after the deadline of `harness`.
    pub fn is_short_of_time(&self, harness: &Harness) -> bool {
        harness.deadline.is_some_and(|deadline| Instant::now() + self.start_up >= deadline)
    }

    pub fn is_full(&self) -> bool {
        self.known.len() >= if self.diff.first_only { 1 } else { MOST_BUGS }
    }

    /// Whether to start on nothing new.
    pub fn is_over(&self) -> bool {
        self.is_full() || self.after(1.0).is_some_and(|end| Instant::now() + self.start_up >= end)
    }

    pub fn count(&mut self, trial: &Trial) {
        trial.rules.iter().for_each(|rule| self.report.rules[*rule] += 1);
        self.used.0.extend(&trial.features.0);
        self.report.compared += 1;
        self.report.errors += u64::from(trial.expected.value.is_none());
        self.report.nodes += trial.nodes;
        self.report.betas += trial.betas;
    }
}
