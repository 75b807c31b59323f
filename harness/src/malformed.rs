//! The error for text that is not what it is parsed as.

/// Why a text is no [`Pattern`](crate::Pattern), or no [`Shard`](crate::Shard).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(pub(crate) String);
