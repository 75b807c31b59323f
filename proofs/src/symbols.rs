//! The choice between the symbols of print and their ASCII spellings.

/// Which symbols a text uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    /// ⊢, ↦ and subscripts.
    Unicode,
    /// `|-`, `->` and plain digits.
    Ascii,
}

impl Symbols {
    /// Whichever of the two spellings is in use.
    pub fn pick(self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self == Symbols::Ascii { ascii } else { unicode }
    }

    /// `number` as a subscript.
    pub fn subscript(self, number: usize) -> String {
        let zero = u32::from(if self == Symbols::Ascii { '0' } else { '₀' });
        let digits = number.to_string();
        digits.bytes().filter_map(|digit| char::from_u32(zero + u32::from(digit - b'0'))).collect()
    }
}
