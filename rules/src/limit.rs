//! The bounds that keep a search finite. They count steps and cells, not seconds.

/// Why a search ended before it could tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    #[error("the search ran out of fuel")]
    Fuel,
    #[error("the search took too much work")]
    Work,
    #[error("the search is more than {} premises deep", Limit::DEPTH)]
    Depth,
    #[error("the search needs more than {} cells of memory", Limit::CELLS)]
    Memory,
    #[error("a number or a string is too large")]
    Overflow,
    #[error("the result has more than {} nodes", Limit::NODES)]
    Size,
    #[error("the steps go round in a circle")]
    Cycle,
    #[error("interrupted")]
    Interrupted,
}

impl Limit {
    /// Premises and calls that wait for one another. A tail call does not wait.
    pub const DEPTH: usize = 500_000;
    /// Live nodes.
    pub const CELLS: u64 = 8_000_000;
    /// The size of what is printed.
    pub const NODES: u32 = 10_000_000;
    pub const INTEGER_BITS: u64 = 1 << 21;
    pub const STRING_BYTES: usize = 64 << 20;

    /// The calls and cells that go with so much fuel.
    pub(crate) fn work(fuel: u64) -> u64 {
        fuel.saturating_mul(6).saturating_add(5_000_000)
    }
}
