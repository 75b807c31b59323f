//! Runs the oracle over many generated cases, on any number of threads, with the same result.

use std::collections::BTreeMap;
use std::fmt;
use std::num::{NonZeroU64, NonZeroUsize};
use std::str::FromStr;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use lamcheck_evaluators::is_interrupted;
use lamcheck_semantics::{Dialect, Strategy};

use crate::{
    Case, Enumeration, Malformed, Oracle, Progress, Report, Tally, Violation, generate, threads,
};

/// The cases that a thread takes at a time.
const BATCH: u64 = 128;

/// Where the cases come from. Case *i* depends on this and *i* alone.
#[derive(Clone, Debug)]
pub enum Cases {
    /// From the generators.
    Random {
        /// The seed.
        seed: u64,
        /// The mean number of nodes to aim for.
        size: usize,
        /// The language.
        fragment: Fragment,
    },
    /// Every term of an enumeration.
    Exhaustive(Enumeration),
}

/// The language of generated cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fragment {
    /// The dialect.
    pub dialect: Dialect,
    /// The strategy that they are for. But for `value`, they have no effects, and more are open,
    /// endless in a part that is not needed, or infinite.
    pub strategy: Strategy,
    /// Whether `lambda` terms have only variables, abstractions and applications.
    pub pure: bool,
}

impl Fragment {
    /// All of `dialect` that `strategy` takes.
    pub fn of(dialect: Dialect, strategy: Strategy) -> Fragment {
        Fragment { dialect, strategy, pure: false }
    }
}

impl Cases {
    /// Case `index`, if there are that many.
    pub fn case(&self, index: u64) -> Option<Case> {
        match *self {
            Cases::Random { seed, size, fragment } => {
                Some(generate::case(fragment, seed, index, size))
            }
            Cases::Exhaustive(ref terms) => terms.term(index).map(Case::from),
        }
    }
}

/// Part I of N: the cases whose index leaves I − 1 when divided by N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    offset: u64,
    stride: NonZeroU64,
}

impl Shard {
    /// How many of the first `count` cases are in this shard.
    #[doc(hidden)]
    pub fn share_of(self, count: u64) -> u64 {
        count.saturating_sub(self.offset).div_ceil(self.stride.get())
    }

    /// The index of this shard's case number `ordinal`.
    pub(crate) fn index(self, ordinal: u64) -> Option<u64> {
        ordinal.checked_mul(self.stride.get())?.checked_add(self.offset)
    }
}

impl Default for Shard {
    fn default() -> Shard {
        Shard { offset: 0, stride: NonZeroU64::MIN }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.offset + 1, self.stride)
    }
}

impl FromStr for Shard {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let parse = |(part, of): (&str, &str)| part.parse::<NonZeroU64>().ok().zip(of.parse().ok());
        match text.split_once('/').and_then(parse) {
            Some((part, stride)) if part <= stride => Ok(Shard { offset: part.get() - 1, stride }),
            _ => Err(Malformed("a shard is I/N, with I from 1 to N".to_owned())),
        }
    }
}

/// A run over generated cases. It ends at the first that breaks a law.
#[derive(Clone, Debug)]
pub struct Campaign {
    /// Where the cases come from.
    pub cases: Cases,
    /// How many there are, over all shards.
    pub count: u64,
    /// When to stop, even if cases remain.
    pub time: Option<Duration>,
    /// The part of the cases to run.
    pub shard: Shard,
    /// The number of threads.
    pub jobs: NonZeroUsize,
    /// Counts the cases as they are done.
    pub progress: Progress,
}

impl Campaign {
    /// The first `count` of `cases`, on one thread, however long they take.
    pub fn new(cases: Cases, count: u64) -> Campaign {
        Campaign {
            cases,
            count,
            time: None,
            shard: Shard::default(),
            jobs: NonZeroUsize::MIN,
            progress: Progress::default(),
        }
    }
}

/// The result of some consecutive cases, of which only the last can have failed.
struct Stretch {
    tally: Tally,
    failure: Option<(u64, Violation)>,
}

/// Joins batches in their order, so that the report does not depend on which finished first.
struct Ledger {
    so_far: Stretch,
    next: u64,
    early: BTreeMap<u64, Stretch>,
}

impl Ledger {
    fn enter(&mut self, number: u64, batch: Stretch) {
        self.early.insert(number, batch);
        while self.so_far.failure.is_none()
            && let Some(batch) = self.early.remove(&self.next)
        {
            self.so_far.tally.absorb(&batch.tally);
            self.so_far.failure = batch.failure;
            self.next += 1;
        }
    }
}

impl Oracle<'_> {
    /// Runs `campaign`, and shrinks the first case that breaks a law.
    pub fn campaign(&self, campaign: &Campaign) -> Report {
        let start = Instant::now();
        let empty = || Stretch { tally: Tally::new(self.evaluators.len()), failure: None };
        let ledger = Mutex::new(Ledger { so_far: empty(), next: 0, early: BTreeMap::new() });
        let (claimed, first_failed) = (AtomicU64::new(0), AtomicU64::new(u64::MAX));
        let in_time =
            || campaign.time.is_none_or(|time| start.elapsed() < time) && !is_interrupted();
        let work = || {
            loop {
                let (number, mut batch) = (claimed.fetch_add(1, Relaxed), empty());
                let indices = (number * BATCH..(number + 1) * BATCH)
                    .map_while(|n| campaign.shard.index(n).filter(|index| *index < campaign.count));
                for index in
                    indices.take_while(|_| in_time() && number < first_failed.load(Relaxed))
                {
                    let Some(case) = campaign.cases.case(index) else { break };
                    if let Err(violation) = self.try_laws(&case.term, &mut batch.tally) {
                        batch.failure = Some((index, *violation));
                        first_failed.fetch_min(number, Relaxed);
                    }
                }
                campaign.progress.advance(batch.tally.cases());
                let last = batch.tally.cases() < BATCH;
                ledger.lock().unwrap_or_else(PoisonError::into_inner).enter(number, batch);
                if last {
                    break;
                }
            }
        };
        threads::share(campaign.jobs, self.fuel, work);
        let Stretch { tally, failure } =
            ledger.into_inner().unwrap_or_else(PoisonError::into_inner).so_far;
        let finding = failure.and_then(|(index, violation)| {
            Some(self.finding(index, &campaign.cases.case(index)?, violation))
        });
        let findings = finding.into_iter().collect();
        Report {
            tally,
            findings,
            undecided: Vec::new(),
            interrupted: is_interrupted(),
            elapsed: start.elapsed(),
        }
    }
}
