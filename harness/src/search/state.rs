//! What a search is asked to do, what it knows so far, and how much time it has left.

use std::io;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::trigger::Evidence;
use super::{Finding, Report, Trigger};
use crate::{Behaviour, FeatureSet, Language, Progress, Runner, Shard, TrialOf, parallel};

/// Within this multiple of its time, a run may still look into what it has found.
const LAST_CALL: f64 = 1.12;
/// A run may find a bug for each so many of its cases.
const CASES_PER_BUG: u64 = 500;

/// What a search is asked to do.
#[derive(Default)]
pub struct Settings {
    /// The seed.
    pub seed: u64,
    /// How many programs to generate, over all shards.
    pub cases: u64,
    /// The part of them to run.
    pub shard: Shard,
    /// The mean number of nodes to aim for.
    pub size: usize,
    /// When to stop. The run ends within a fifth more, and one timeout.
    pub time: Option<Duration>,
    /// Features to use without probing.
    pub assume: FeatureSet,
    /// Features to leave out without probing.
    pub exclude: FeatureSet,
    /// Whether to stop at the first bug, and not look for its cause.
    pub first_only: bool,
    /// Counts the probes and the cases as they are done.
    pub progress: Progress,
}

/// What the target does, given its whole timeout, with a program on which it seemed to hang.
pub(super) type Wait<L> = Arc<OnceLock<io::Result<Option<(TrialOf<L>, Behaviour)>>>>;

/// A bug, and how to know it again.
pub(super) struct Known<L: Language> {
    pub bug: Finding<L>,
    /// The first is that of its program. The others are of programs that were put down to it.
    pub triggers: Vec<Trigger<L::Mark>>,
    /// Until this has its answer, the bug is only suspected.
    pub wait: Option<Wait<L>>,
}

impl<L: Language> Known<L> {
    /// Puts a failure with another `trigger` down to this bug.
    pub fn add(&mut self, trigger: Trigger<L::Mark>) {
        self.bug.count += 1;
        self.triggers.push(trigger);
    }
}

type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

/// A search for the bugs of one target.
pub struct Search<'a, L: Language> {
    /// What it is asked to do.
    pub settings: &'a Settings,
    /// The target.
    pub runner: Runner<'a, L::Protocol>,
    /// The language, as far as the target has it.
    pub language: L,
    /// The counts so far.
    pub report: Report<L::Tally>,
    /// When it started.
    pub start: Instant,
    /// How long the target takes over the simplest program.
    pub start_up: Duration,
    pub(super) known: Vec<Known<L>>,
    pub(super) evidence: Evidence<L>,
    pub(super) announce: &'a (dyn Fn(&Finding<L>) + Sync),
    pub(super) in_background: Box<dyn Fn(Task<'a>) + Sync + 'a>,
}

impl<'a, L: Language> Search<'a, L> {
    /// Gives a new search to `course`, and waits for whatever that starts in the background. Each
    /// bug goes to `announce` once it is confirmed.
    pub fn with<T>(
        settings: &Settings,
        language: L,
        runner: Runner<L::Protocol>,
        announce: &(dyn Fn(&Finding<L>) + Sync),
        course: impl FnOnce(Search<L>) -> T,
    ) -> T {
        std::thread::scope(|scope| {
            let mut search = Search {
                settings,
                runner,
                language,
                report: Report::default(),
                start: Instant::now(),
                start_up: Duration::ZERO,
                known: Vec::new(),
                evidence: Evidence::new(),
                announce,
                in_background: Box::new(|task| parallel::start(scope, task)),
            };
            search.runner.deadline = search.after(LAST_CALL);
            course(search)
        })
    }

    /// From now on the target is talked to by `protocol`.
    pub fn learn(&mut self, protocol: L::Protocol) {
        self.language.learn(&protocol);
        self.runner = self.runner.with(protocol);
    }

    /// The target takes so long over the simplest program, which says how long to wait for others.
    pub fn set_start_up(&mut self, start_up: Duration) {
        (self.start_up, self.runner.wait) = (start_up, start_up * 3 + Duration::from_millis(400));
    }

    /// The moment when this `share` of the time will have gone, if there is a limit.
    pub fn after(&self, share: f64) -> Option<Instant> {
        let span = Duration::try_from_secs_f64(self.settings.time?.as_secs_f64() * share).ok()?;
        self.start.checked_add(span)
    }

    /// A runner for what must be done even when the time is up, such as confirming a finding.
    pub fn overtime(&self) -> Runner<'a, L::Protocol> {
        // The run must have ended, and been seen to, a little before the time that was promised.
        let mut runner = self.runner.clone();
        runner.deadline =
            self.after(LAST_CALL + 0.04).and_then(|end| end.checked_add(runner.timeout));
        runner
    }

    /// Whether one more run would end after the deadline of `runner`.
    pub fn is_short_of_time(&self, runner: &Runner<L::Protocol>) -> bool {
        runner.deadline.is_some_and(|deadline| Instant::now() + self.start_up >= deadline)
    }

    pub(super) fn is_full(&self) -> bool {
        self.known.len() >= if self.settings.first_only { 1 } else { self.most_bugs() }
    }

    /// The run ends after so many different bugs.
    pub(super) fn most_bugs(&self) -> usize {
        (self.settings.cases / CASES_PER_BUG).clamp(10, 50) as usize
    }

    /// Whether to start on nothing new.
    pub fn is_over(&self) -> bool {
        self.is_full() || self.after(1.0).is_some_and(|end| Instant::now() + self.start_up >= end)
    }

    /// Notes that the target has got `trial` right.
    pub fn keep(&mut self, trial: TrialOf<L>) {
        self.evidence.keep(trial);
    }

    /// Notes that the target has been judged on `trial`.
    pub fn count(&mut self, trial: &TrialOf<L>) {
        L::count(&mut self.report.tally, trial);
        self.report.used.extend(&trial.features);
        self.report.compared += 1;
    }
}
