//! Counts that one thread can watch while others work.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// How far a run has come. Its clones share the counts.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    cases: Arc<AtomicU64>,
    probes_left: Arc<AtomicU64>,
}

impl Progress {
    /// The number of cases done so far.
    pub fn cases(&self) -> u64 {
        self.cases.load(Relaxed)
    }

    /// The number of probes that a target has yet to answer.
    pub fn probes_left(&self) -> u64 {
        self.probes_left.load(Relaxed)
    }

    /// Counts so many more `cases` as done.
    pub fn advance(&self, cases: u64) {
        self.cases.fetch_add(cases, Relaxed);
    }

    /// Tells how many probes are still to be run.
    pub fn set_probes_left(&self, count: usize) {
        self.probes_left.store(count as u64, Relaxed);
    }
}
