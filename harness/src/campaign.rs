//! Examines many numbered cases, on any number of threads, with the same result.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use lamcheck_text::interrupt::is_interrupted;

use crate::{Progress, Shard, parallel};

/// The cases that a thread takes at a time.
const BATCH: u64 = 128;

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
        let in_time = || self.time.is_none_or(|time| start.elapsed() < time) && !is_interrupted();
        let batch = |number: u64, is_wanted: &dyn Fn() -> bool| {
            let (mut counts, mut failure, mut done) = (zero.clone(), None, 0);
            let indices = (number * BATCH..(number + 1) * BATCH)
                .map_while(|n| self.shard.index(n).filter(|index| *index < self.count));
            for index in indices.take_while(|_| in_time() && is_wanted()) {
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
}
