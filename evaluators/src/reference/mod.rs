//! The rules by value, for the whole core language.

pub(crate) mod cek;
pub(crate) mod env;
pub(crate) mod replace;
pub(crate) mod small;
pub(crate) mod subst;
pub(crate) mod substitute;
