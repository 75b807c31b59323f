//! The cells of a store.

use lamcheck_proofs::Symbols;

/// ℓ: a cell of the store. Cells are numbered from 0 in the order in which they are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location(pub u32);

impl Location {
    pub(crate) fn next(self) -> Location {
        Location(self.0.saturating_add(1))
    }

    /// ℓ₁, ℓ₂ …
    pub(crate) fn name(self, symbols: Symbols) -> String {
        format!("{}{}", symbols.pick("ℓ", "@"), symbols.subscript(self.0 as usize + 1))
    }
}
