//! Examines many numbered cases, on any number of threads, with the same result.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use lamcheck_text::interrupt::is_interrupted;

use crate::{Progress, Shard, parallel};

/// The cases that a thread takes at a time.
const BATCH: u64 = 128;

/// Where the first blocks start. They are short, so that a short run can be shared out too.
const BLOCK_STARTS: [u64; 6] = [0, 50, 100, 400, 1_500, 10_000];
/// The length of each later one.
const BLOCK: u64 = 20_000;

/// What is counted of the cases of a campaign.
pub trait Counts: Clone + Send + Sync {
    /// Adds the counts of later cases.
    fn absorb(&mut self, later: &Self);
}

/// A run over the cases that `C` describes. It ends at the first that fails.
#[derive(Clone, Debug)]
pub struct Campaign<C> {
    /// Where the cases come from.
    pub cases: C,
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

impl<C: Sync> Campaign<C> {
    /// The first `count` of `cases`, on one thread, however long they take.
    pub fn new(cases: C, count: u64) -> Campaign<C> {
        let (shard, progress) = Default::default();
        Campaign { cases, count, time: None, shard, jobs: NonZeroUsize::MIN, progress }
    }

    /// Gives the number of each case to `examine`, which takes at most so many `steps` and gives
    /// `None` if there is no such case. Gives the counts up to the first failure, and that failure.
    pub fn run<T: Counts, F: Send>(
        &self,
        steps: u64,
        zero: T,
        examine: impl Fn(u64, &mut T) -> Option<Result<(), F>> + Sync,
    ) -> (T, Option<(u64, F)>) {
        let start = Instant::now();
        let batch = |number: u64, is_wanted: &dyn Fn() -> bool| {
            let (mut counts, mut failure, mut done) = (zero.clone(), None, 0);
            let indices = (number * BATCH..(number + 1) * BATCH)
                .map_while(|n| self.shard.index(n).filter(|index| *index < self.count));
            for index in indices.take_while(|_| self.is_in_time(start) && is_wanted()) {
                let Some(result) = examine(index, &mut counts) else { break };
                (failure, done) = (result.err().map(|failure| (index, failure)), done + 1);
                if failure.is_some() {
                    break;
                }
            }
            self.progress.advance(done);
            match done == BATCH && failure.is_none() {
                true => ControlFlow::Continue((counts, failure)),
                false => ControlFlow::Break((counts, failure)),
            }
        };
        let (mut total, mut first) = (zero.clone(), None);
        parallel::in_order(self.jobs, steps, batch, |(counts, failure)| {
            total.absorb(&counts);
            first = failure;
        });
        (total, first)
    }

    /// Gives blocks of cases to `examine`, for cases that depend on the earlier ones of their block. A
    /// shard has whole blocks. `examine` gives its counts, and whether the campaign ends with them.
    pub fn run_blocks<T: Counts + Default>(
        &self,
        steps: u64,
        examine: impl Fn(&mut dyn Iterator<Item = u64>) -> (T, bool) + Sync,
    ) -> T {
        let (start, mut total) = (Instant::now(), T::default());
        let block = |number: u64, is_wanted: &dyn Fn() -> bool| {
            let [first, end] =
                [0, 1].map(|i| block_start(self.shard.index(number)?.checked_add(i)?));
            let mut all = first.unwrap_or(u64::MAX)..end.unwrap_or(u64::MAX).min(self.count);
            let mut is_cut = all.is_empty();
            let (counts, is_last) = examine(&mut std::iter::from_fn(|| {
                is_cut |= !self.is_in_time(start) || !is_wanted();
                all.next().filter(|_| !is_cut).inspect(|_| self.progress.advance(1))
            }));
            if is_last || is_cut {
                ControlFlow::Break(counts)
            } else {
                ControlFlow::Continue(counts)
            }
        };
        parallel::in_order(self.jobs, steps, block, |counts| total.absorb(&counts));
        total
    }

    fn is_in_time(&self, start: Instant) -> bool {
        self.time.is_none_or(|time| start.elapsed() < time) && !is_interrupted()
    }
}

/// The first case of the block with this `number`.
fn block_start(number: u64) -> Option<u64> {
    let last = BLOCK_STARTS.len() as u64 - 1;
    number
        .saturating_sub(last)
        .checked_mul(BLOCK)?
        .checked_add(BLOCK_STARTS[number.min(last) as usize])
}
