//! Counts of the heap cells that this thread has made and freed.
//!
//! An evaluator's work and memory are bounded from these counts, so that substitution and the
//! primitives need no bookkeeping of their own. Unlike a clock, they are the same on every run.

use std::cell::Cell;

thread_local! {
    static MADE: Cell<u64> = const { Cell::new(0) };
    static FREED: Cell<u64> = const { Cell::new(0) };
}

/// The counts at one moment. A cell is a term node, a binding, or about 64 bytes of other data.
#[derive(Clone, Copy, Debug)]
pub struct CellCount {
    made: u64,
    freed: u64,
}

impl CellCount {
    /// The counts now.
    #[inline]
    pub fn now() -> CellCount {
        CellCount { made: MADE.get(), freed: FREED.get() }
    }

    /// The cells made since this count.
    #[inline]
    pub fn made_since(self) -> u64 {
        MADE.get() - self.made
    }

    /// The growth in live cells since this count.
    #[inline]
    pub fn kept_since(self) -> u64 {
        self.made_since().saturating_sub(FREED.get() - self.freed)
    }
}

#[inline]
pub fn made(cells: u64) {
    MADE.set(MADE.get() + cells);
}

#[inline]
pub fn freed(cells: u64) {
    FREED.set(FREED.get() + cells);
}

/// Charges work that leaves nothing behind, as if so many cells had been made and freed.
#[inline]
pub fn spent(cells: u64) {
    made(cells);
    freed(cells);
}

/// Counts as one cell for as long as it lives. An evaluator puts one in each node of its own data.
#[derive(Debug)]
pub struct Counted(());

impl Default for Counted {
    #[inline]
    fn default() -> Counted {
        made(1);
        Counted(())
    }
}

impl Drop for Counted {
    #[inline]
    fn drop(&mut self) {
        freed(1);
    }
}
