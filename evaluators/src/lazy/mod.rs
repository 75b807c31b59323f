//! The rules by name and by need, and Henderson and Morris's evaluators.

pub(crate) mod denote;
pub(crate) mod env;
pub(crate) mod heap;
mod read_back;
pub(crate) mod small;
pub(crate) mod subst;
