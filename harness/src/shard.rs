//! The part of a campaign that one machine runs.

use std::fmt;
use std::num::NonZeroU64;
use std::str::FromStr;

use crate::Malformed;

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
