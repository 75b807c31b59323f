//! What wraps the rules: fuel, stack growth, tail calls, recording and the store.

pub(crate) mod big_step;
mod escape;
pub(crate) mod meter;
pub(crate) mod prefix;
pub(crate) mod small_step;
pub(crate) mod store;
