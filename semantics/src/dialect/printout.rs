//! The text that a printer is writing, and where in it one chosen subterm is.

use std::ops::Range;

use lamcheck_proofs::Symbols;

use crate::{Dialect, NameSet, Term};

pub(crate) struct Printout {
    pub dialect: Dialect,
    pub symbols: Symbols,
    pub text: String,
    /// Top-level names that are in use around the term.
    pub globals: NameSet,
    /// The address of the chosen subterm.
    pub chosen: Option<usize>,
    pub marked: Range<usize>,
}

impl Printout {
    /// Notes that `term` has just been written, from `start`.
    #[inline]
    pub fn note(&mut self, term: &Term, start: usize) {
        if self.chosen == Some(term.address()) {
            self.marked = start..self.text.len();
        }
    }
}
