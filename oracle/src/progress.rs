//! A count that one thread can watch while others work.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The number of cases done so far. Its clones share the count.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicU64>);

impl Progress {
    /// The count.
    pub fn cases(&self) -> u64 {
        self.0.load(Relaxed)
    }

    pub(crate) fn advance(&self, cases: u64) {
        self.0.fetch_add(cases, Relaxed);
    }
}
