//! The bounds on an evaluation. `docs/limits.md` explains each one.

use std::fmt;
use std::str::FromStr;

/// How many β steps an evaluation may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fuel {
    /// At most this many.
    Betas(u64),
    /// Any number. Depth and memory stay bounded.
    Unlimited,
}

impl FromStr for Fuel {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Fuel, Self::Err> {
        match text {
            "none" => Ok(Fuel::Unlimited),
            _ => text.parse().map(Fuel::Betas).or(Err("fuel is a number of β steps, or `none`")),
        }
    }
}

impl fmt::Display for Fuel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fuel::Betas(count) => count.fmt(f),
            Fuel::Unlimited => f.write_str("none"),
        }
    }
}

/// The bound that stopped an evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
// A whole word, like `Rule`: results that mix bytes and words are copied several times slower.
#[repr(u64)]
#[non_exhaustive]
pub enum Limit {
    /// The term needs more β steps than the fuel allows.
    #[error("out of fuel")]
    Fuel,
    /// The steps taken were too costly: see [`Limit::work`].
    #[error("more work than the fuel pays for")]
    Work,
    /// Too many evaluations were waiting for one another.
    #[error("the limit on the depth of recursion")]
    Depth,
    /// More than [`Limit::CELLS`] cells were in use.
    #[error("more than {} cells of memory in use", Limit::CELLS)]
    Memory,
    /// The value has more than [`Limit::NODES`] nodes when written out.
    #[error("a result of more than {} nodes", Limit::NODES)]
    ResultSize,
    /// The derivation has more than [`Limit::JUDGMENTS`] judgments.
    #[error("a derivation of more than {} judgments", Limit::JUDGMENTS)]
    DerivationSize,
    /// An exact number has more than [`Limit::INTEGER_BITS`] or [`Limit::FRACTION_BITS`].
    #[error("the limit on the size of a number")]
    NumberSize,
    /// A string, or the output, has more than [`Limit::TEXT_BYTES`].
    #[error("a string or output of more than {} MiB", Limit::TEXT_BYTES >> 20)]
    TextSize,
    /// A value is needed in order to compute itself, so it has none.
    #[error("a value that depends on itself")]
    Loop,
    /// Expanding the program's macros took too many steps, or went too deep.
    #[error("the limit on the expansion of macros")]
    Expansion,
    /// The program loads or includes too much, or too deep.
    #[error("the limit on files that are loaded or included")]
    Files,
    /// The user asked to stop.
    #[error("an interrupt")]
    Interrupted,
}

impl Limit {
    /// The deepest recursion in a reference evaluator.
    pub const DEPTH: usize = 2_000_000;
    /// The deepest recursion in `machine`.
    pub const MACHINE_DEPTH: usize = 10_000_000;
    /// The largest integer.
    pub const INTEGER_BITS: u64 = 1 << 21;
    /// The largest numerator or denominator. Keeping a fraction in its lowest terms is slow.
    pub const FRACTION_BITS: u64 = 1 << 17;
    /// The longest string, and the most output.
    pub const TEXT_BYTES: usize = 64 << 20;
    /// The most cells that one evaluation may keep.
    pub const CELLS: u64 = 12_000_000;
    /// The largest term that is printed, compared or walked as a tree.
    pub const NODES: u64 = 10_000_000;
    /// The largest derivation.
    pub const JUDGMENTS: usize = 5_000_000;

    /// How many pairs of a lazy result are evaluated for printing, unless more are asked for.
    pub const PREFIX: usize = 1000;

    /// How many rule applications and new cells, together, `fuel` pays for.
    pub fn work(fuel: Fuel) -> u64 {
        match fuel {
            Fuel::Betas(count) => count.saturating_mul(8).saturating_add(30_000_000),
            Fuel::Unlimited => u64::MAX,
        }
    }
}
