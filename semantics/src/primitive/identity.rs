//! Which primitive a value is. A constant holds only this, and needs nothing of the table.

/// A built-in function: a row of the table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Primitive {
    pub(super) row: u32,
    /// What the program wrote, as a position in the rows followed by `FORMS`. Errors name that,
    /// and not a primitive that lowering or unfolding has put in.
    pub(super) written: u32,
}

impl Primitive {
    /// Whether the two are one function, whatever was written for them.
    pub(crate) fn is(self, other: Primitive) -> bool {
        self.row == other.row
    }
}
