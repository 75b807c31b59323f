//! The bounds that keep a search finite. They count steps and cells, not seconds.

/// Why a search ended before it could tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// It tried as many judgments as it may.
    #[error("the search ran out of fuel")]
    Fuel,
    /// It made too many calls and terms for its fuel.
    #[error("the search took too much work")]
    Work,
    /// Too many premises and calls wait for one another.
    #[error("the search goes too deep")]
    Depth,
    /// Too many terms are in use at once.
    #[error("the search needs more than {} cells of memory", Limit::CELLS)]
    Memory,
    /// A number, a string or the output is too large.
    #[error("a number or a string is too large")]
    Overflow,
    /// A term or a proof is too large to write out.
    #[error("the result has more than {} nodes", Limit::NODES)]
    Size,
    /// The steps of `→*` never end.
    #[error("the steps go round in a circle")]
    Cycle,
    /// Ctrl-C was pressed.
    #[error("interrupted")]
    Interrupted,
}

#[doc(hidden)]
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
        fuel.saturating_mul(3).saturating_add(fuel.saturating_mul(200).clamp(50_000, 5_000_000))
    }
}
