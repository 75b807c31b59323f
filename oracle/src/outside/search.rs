//! The course of a run: probe, generate, compare, and look into each new failure.

use std::io;
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use lamcheck_semantics::{Dialect, Notation};

use super::audit::{Auditor, Trial};
use super::features::{TAIL_CALLS, probes, simplest};
use super::harness::Failure;
use super::{
    Behaviour, DiffReport, Features, Harness, InProcess, Interpreter, Prints, Profile, Symptom,
    Target,
};
use crate::{Case, Progress, Shard};

/// The cases of one batch, once the target has shown that it mostly works.
const BATCH: u64 = 250;
/// The most batches between two looks at the failures. It does not depend on the number of
/// threads, so that they change nothing.
const WAVE: u64 = 64;
/// A batch is dropped after so many failures. Each costs two more runs.
const FAILURES_PER_BATCH: usize = 4;
/// The iterations of the loops that look for a missing tail call.
const LOOP_LENGTHS: [u32; 3] = [3_000, 30_000, 300_000];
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
    /// Whether to stop at the first bug, and not look for its cause.
    pub first_only: bool,
    /// Counts the cases as they are done.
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

    /// The features that `target` turns out to have.
    pub fn probe(&self, target: &dyn Target) -> io::Result<Features> {
        let mut search = Search::new(self, target);
        search.probe().map(|_| search.auditor.available)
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
    fn new(diff: &'a Diff, target: &'a dyn Target) -> Search<'a> {
        let (profile, timeout) = (&diff.profile, diff.timeout);
        let auditor =
            Auditor::new(profile, profile.prints == Prints::Output || !target.is_batched());
        let harness = Harness { target, profile, timeout };
        Search {
            diff,
            harness,
            auditor,
            report: DiffReport::default(),
            start: Instant::now(),
            start_up: timeout,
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
        self.report.skipped = Features(&self.auditor.all.0 - &self.auditor.available.0);
        Ok(DiffReport { elapsed: self.start.elapsed(), ..self.report })
    }

    pub fn trial(&self, source: &str) -> Option<Trial> {
        self.auditor.admit(&Case::read(self.diff.profile.dialect, source).ok()?)
    }

    /// Whether the target can run anything at all.
    pub fn is_alive(&mut self) -> io::Result<bool> {
        let mut first = None;
        for trial in simplest(self.diff.profile.dialect)
            .iter()
            .filter_map(|source| self.trial(source))
            .collect::<Vec<_>>()
        {
            let start = Instant::now();
            let Some(did) = self.harness.failure(&trial)? else {
                self.start_up = start.elapsed();
                return Ok(true);
            };
            let hung = did.symptom() == Symptom::Hang;
            first.get_or_insert((trial, did));
            if hung {
                break;
            }
        }
        match first {
            Some((trial, did @ Behaviour::Answered(_))) => self.record(&trial, did, Vec::new()),
            Some((trial, did)) => {
                let program = self.harness.program(&trial.source).replace('\n', " ");
                self.report.shortfalls.push(format!(
                    "the target gave {did}, for the simplest program: {}",
                    program.trim()
                ));
            }
            None => self
                .report
                .shortfalls
                .push("this dialect has no programs under this strategy".to_owned()),
        }
        Ok(false)
    }

    /// Finds out which features the target has. Gives the probes that it answered wrongly.
    pub fn probe(&mut self) -> io::Result<Vec<(Trial, Behaviour)>> {
        let Diff { profile, assume, exclude, .. } = self.diff;
        let unsettled = probes(profile.dialect, profile.strategy)
            .filter(|p| !assume.has(p.feature) && !exclude.has(p.feature));
        let trials: Vec<_> = unsettled.map(|probe| (probe, self.trial(probe.program))).collect();
        let mut absent = exclude.0.clone();
        absent.extend(
            trials.iter().filter(|(_, trial)| trial.is_none()).map(|(probe, _)| probe.feature),
        );
        absent.extend(
            (!self.harness.target.survives_overflow() && !assume.has(TAIL_CALLS))
                .then_some(TAIL_CALLS),
        );
        let mut pending: Vec<_> =
            trials.into_iter().filter_map(|(probe, trial)| Some((probe, trial?))).collect();
        let mut wrong = Vec::new();
        loop {
            // A probe that needs something absent cannot be run, and so counts as refused.
            let blocked = pending.extract_if(.., |(probe, trial)| {
                !probe.optional && !trial.features.0.is_disjoint(&absent)
            });
            absent.extend(blocked.map(|(probe, _)| probe.feature).collect::<Vec<_>>());
            let trials: Vec<_> = pending.iter().map(|(_, trial)| trial).collect();
            let Some(Failure::Alone(position, did)) = self.harness.first_failure(&trials)? else {
                break;
            };
            let Some((probe, trial)) = pending.drain(..=position).next_back() else { break };
            match &did {
                Behaviour::Answered(text) if !probe.optional && self.is_datum(text) => {
                    wrong.push((trial, did))
                }
                _ => drop(absent.insert(probe.feature)),
            }
        }
        self.auditor.available = Features(&self.auditor.all.0 - &absent);
        Ok(wrong)
    }

    /// Whether `text` ends in a value. Anything else is taken for a complaint.
    fn is_datum(&self, text: &str) -> bool {
        self.diff
            .profile
            .dialect
            .read_value(text.trim().lines().next_back().unwrap_or_default())
            .is_ok_and(|value| value.free().is_empty())
    }

    /// Runs each of the user's own programs alone.
    fn given(&mut self, cases: &[Case]) -> io::Result<()> {
        let notation = Notation { dialect: self.diff.profile.dialect, ascii: false };
        let loops: Vec<_> =
            LOOP_LENGTHS.into_iter().flat_map(|length| self.auditor.loops(length)).collect();
        let mut failures = Vec::new();
        self.report.cases = cases.len() as u64;
        for case in cases {
            let source = case.source(notation);
            let long =
                || loops.iter().map(|[_, long]| long).find(|long| long.source == source).cloned();
            let Some(trial) = self.auditor.admit(case).or_else(long) else {
                let reason = "since it runs long, or its result may vary between implementations";
                self.report.shortfalls.push(format!("not compared, {reason}: {source}"));
                continue;
            };
            self.count(&trial);
            failures.extend(self.harness.failure(&trial)?.map(|did| (trial, did)));
        }
        // Shrinking and diagnosis need to know what else the target can run.
        if failures.is_empty() || !self.is_alive()? {
            self.report.compared *= u64::from(failures.is_empty());
            return Ok(());
        }
        self.probe()?;
        for (trial, did) in failures {
            match trial.features.has(TAIL_CALLS) {
                true => self.record_loop(&trial, did),
                false => self.investigate(&trial, did)?,
            }
        }
        Ok(())
    }

    fn generate(&mut self) -> io::Result<()> {
        self.long_loops()?;
        let (mut next, mut wave, mut length) =
            (0, 4, if self.harness.target.is_batched() { 25 } else { 4 });
        while self.diff.shard.index(next).is_some_and(|index| index < self.diff.cases)
            && !self.is_over()
        {
            let ranges: Vec<_> =
                (0..wave).map(|i| next + i * length..next + (i + 1) * length).collect();
            next += wave * length;
            // A target that goes on failing is looked at often, since each bug spares later runs.
            let failures = self.report.bugs.iter().map(|bug| bug.count).sum::<u64>();
            for batch in self.in_parallel(ranges) {
                let batch = batch?;
                self.report.cases += batch.cases;
                self.report.avoided += batch.avoided;
                batch.judged.iter().for_each(|trial| self.count(trial));
                batch
                    .failures
                    .into_iter()
                    .try_for_each(|(trial, did)| self.investigate(&trial, did))?;
                batch.company.map_or(Ok(()), |trials| self.investigate_company(trials))?;
            }
            let is_calm = failures == self.report.bugs.iter().map(|bug| bug.count).sum::<u64>();
            wave = if is_calm && length == BATCH { (wave * 2).min(WAVE) } else { 4 };
            length = (length * 2).min(BATCH);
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

    fn count(&mut self, trial: &Trial) {
        trial.rules.iter().for_each(|rule| self.report.rules[*rule] += 1);
        self.report.compared += 1;
        self.report.errors += u64::from(trial.expected.value.is_none());
        self.report.nodes += trial.nodes;
        self.report.betas += trial.betas;
    }

    fn in_parallel(&self, ranges: Vec<std::ops::Range<u64>>) -> Vec<io::Result<Batch>> {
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
        std::thread::scope(|scope| {
            for _ in 1..self.diff.jobs.get().min(WAVE as usize) {
                // If the system refuses a thread, the others do its share.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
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

    /// Tries each tail position, in longer loops for as long as the target is quick.
    fn long_loops(&mut self) -> io::Result<()> {
        for iterations in LOOP_LENGTHS {
            let (start, loops) = (Instant::now(), self.auditor.loops(iterations));
            let loops: Vec<_> = loops.iter().filter(|[short, _]| !self.is_spoiled(short)).collect();
            let mut rest = &loops[..];
            while let Some(Failure::Alone(position, did)) = self
                .harness
                .first_failure(&rest.iter().map(|[_, long]| long).collect::<Vec<_>>())?
            {
                let [short, long] = rest[position];
                match self.harness.failure(short)? {
                    Some(did) => self.investigate(short, did)?,
                    None if did.symptom() == Symptom::Hang => {
                        self.report.shortfalls.push(format!(
                            "the target is too slow for a loop of {iterations} iterations"
                        ));
                        return Ok(());
                    }
                    None => self.record_loop(long, did),
                }
                // If the plainest loop fails, then so do all.
                if std::ptr::eq(rest[position], loops[0]) || self.is_over() {
                    return Ok(());
                }
                rest = &rest[position + 1..];
            }
            if start.elapsed() > self.start_up * 2 + Duration::from_millis(300)
                || !self.report.bugs.is_empty()
            {
                break;
            }
        }
        Ok(())
    }
}
