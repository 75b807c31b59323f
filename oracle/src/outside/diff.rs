//! A test of one target in one dialect, and the course that it takes.

use std::io;
use std::num::NonZeroUsize;
use std::time::Duration;

use lamcheck_harness::{
    Finding, InProcess, Interpreter, Progress, Report, Runner, Settings, Shard, Target,
};
use lamcheck_semantics::Dialect;

use super::contact::is_alive;
use super::directed::{own_names, unused_operands};
use super::language::survey;
use super::own_programs::own_programs;
use super::probes::TAIL_CALLS;
use super::tail_calls::long_loops;
use super::{Bug, DiffReport, Features, Prints, Profile, Search};
use crate::Case;
use crate::defined::TargetLanguage;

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
        let profile = &self.profile;
        self.search(target, &|finding| announce(&Bug::new(finding, profile)), |mut search| {
            let result = match given {
                Some(cases) => own_programs(&mut search, cases, self.fuel),
                None => generated(&mut search),
            };
            let bugs =
                search.finish(result)?.iter().map(|found| Bug::new(found, profile)).collect();
            let Search { report, language, start, .. } = search;
            let Report { cases, compared, avoided, unexamined, interrupted, shortfalls, .. } =
                report;
            Ok(DiffReport {
                bugs,
                cases,
                compared,
                avoided,
                unexamined,
                interrupted,
                shortfalls,
                skipped: language.all.without(language.available()),
                elapsed: start.elapsed(),
                ..report.tally
            })
        })
    }

    /// Gets to know `target`, and if `probes` is set finds out which features it has.
    #[doc(hidden)]
    pub fn survey(&self, target: &dyn Target, probes: bool) -> io::Result<Survey> {
        self.search(target, &|_| {}, |mut search| {
            let is_alive = is_alive(&mut search)?;
            if is_alive {
                survey(&mut search, probes)?;
            }
            let features = search.language.available().clone();
            Ok(Survey { profile: search.language.profile, is_alive, features })
        })
    }

    fn search<T>(
        &self,
        target: &dyn Target,
        announce: &(dyn Fn(&Finding<TargetLanguage>) + Sync),
        course: impl FnOnce(Search) -> T,
    ) -> T {
        let Diff { seed, cases, shard, size, time, first_only, .. } = *self;
        let (assume, exclude, progress) =
            (self.assume.0.clone(), self.exclude.0.clone(), self.progress.clone());
        let settings =
            Settings { seed, cases, shard, size, time, assume, exclude, first_only, progress };
        let mut language = TargetLanguage::new(&self.profile);
        language.is_always_whole = !target.is_batched();
        let mut runner = Runner::new(target, self.profile.clone(), self.timeout);
        runner.jobs = self.jobs;
        Search::with(&settings, language, runner, announce, course)
    }
}

/// Probes the target, and then compares generated programs.
fn generated(search: &mut Search) -> io::Result<()> {
    if !is_alive(search)? {
        return Ok(());
    }
    let probed = survey(search, true)?;
    let report = &mut search.report.tally;
    (report.unprobed, report.faulty) = (Features(probed.unprobed), Features(probed.faulty));
    report.profile = Some(search.language.profile.clone());
    search.investigate_probes(probed.wrong)?;
    unused_operands(search)?;
    if search.language.profile.strategy.is_strong() && !search.settings.first_only {
        own_names(search)?;
    }
    search.compare(long_loops)?;
    // With exactly these features, one may lack another that it needs.
    let unused = search.settings.assume.difference(&search.report.used).copied();
    let unused: Vec<_> =
        unused.filter(|feature| *feature != TAIL_CALLS).map(|f| f.name()).collect();
    if !unused.is_empty() && !search.settings.exclude.is_empty() && !search.is_over() {
        let note = format!("no program used these features: {}", unused.join(" "));
        search.report.shortfalls.push(note);
    }
    Ok(())
}

/// What a few small programs have shown of a target.
pub struct Survey {
    /// Its profile, with the habits that it showed.
    pub profile: Profile,
    /// Whether it can run anything at all.
    pub is_alive: bool,
    /// Its features, or all if it was not probed.
    pub features: Features,
}
