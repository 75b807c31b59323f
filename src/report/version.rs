//! The version of the JSON formats, which their writers and readers share.

/// The version of the derivations and reports that this release writes.
pub const VERSION: u64 = 1;
