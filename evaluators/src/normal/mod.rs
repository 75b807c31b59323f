//! The strategies that reduce under λ.

pub(crate) mod machine;
pub(crate) mod small;
