//! How terms and values are shown.

use std::ops::Range;

use lamcheck_proofs::Symbols;

use crate::dialect::capture::BinderRenamer;
use crate::dialect::printout::Printout;
use crate::dialect::sexp::Writer;
use crate::dialect::{hyperlisp, lambda, primal, scheme};
use crate::{Dialect, Location, Mention, NameSet, Term};

/// A dialect, and a choice of symbols.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// The dialect.
    pub dialect: Dialect,
    /// Whether to write `\` for λ, and likewise for other symbols. Names stay as they are.
    pub ascii: bool,
}

impl Notation {
    /// The notation of `dialect`, with its own symbols.
    pub const fn new(dialect: Dialect) -> Notation {
        Notation { dialect, ascii: false }
    }

    /// This notation, in ASCII or not.
    pub const fn with_ascii(self, ascii: bool) -> Notation {
        Notation { ascii, ..self }
    }

    /// Text with the fewest parentheses that reads back to `term`.
    ///
    /// A binder is renamed where it would seem to capture a built-in of the same name. A term
    /// of more than 10,000,000 nodes is `#<too large to print>`.
    pub fn print(self, term: &Term) -> String {
        if term.is_vast() {
            return "#<too large to print>".to_owned();
        }
        self.print_among(&self.rename_binders(term), NameSet::default())
    }
}

#[doc(hidden)]
impl Notation {
    /// `term` with the names that `print` gives its binders. Evaluate this if its environments
    /// will be shown, so that they bind the names that the printed term does.
    pub fn rename_binders(self, term: &Term) -> Term {
        BinderRenamer::new(self.dialect).rename(term)
    }

    /// Like `print`, with the bytes of the subterm that `path` leads to, by [`Term::children`].
    pub fn print_marking(self, term: &Term, path: &[usize]) -> (String, Range<usize>) {
        let (mut focus, mut ancestors) = (self.rename_binders(term), Vec::new());
        for &index in path {
            let Some(child) = focus.children().nth(index).cloned() else { break };
            ancestors.push((std::mem::replace(&mut focus, child), index));
        }
        // A copy, since the subterm itself may be shared with other places.
        let chosen = Term::new(focus.kind().clone(), focus.span());
        let whole = ancestors
            .iter()
            .rfold(chosen.clone(), |child, (parent, i)| parent.with_child(*i, child));
        let printout = self.printout(&whole, Some(chosen.address()), NameSet::default());
        (printout.text, printout.marked)
    }

    /// A value as a result: as Scheme's `write` gives it, or in other dialects as its term.
    pub fn write(self, value: &Term) -> String {
        match self.dialect {
            Dialect::Hyperlisp if value.kind().binder().is_some() => self.print(value),
            Dialect::Scheme | Dialect::Hyperlisp => {
                let written = Writer { dialect: self.dialect, quoted: true }.datum(value);
                let written = written.unwrap_or_else(|limit| format!("#<{limit}>"));
                if self.ascii && value.mentions(Mention::Ellipsis) {
                    written.replace('…', "...")
                } else {
                    written
                }
            }
            _ => self.print(value),
        }
    }

    /// Prints a part of a program that uses `globals`, and renames no binder.
    pub(crate) fn print_among(self, term: &Term, globals: NameSet) -> String {
        self.printout(term, None, globals).text
    }

    fn printout(self, term: &Term, chosen: Option<usize>, globals: NameSet) -> Printout {
        let mut printout = Printout {
            dialect: self.dialect,
            symbols: self.symbols(),
            text: String::new(),
            globals,
            chosen,
            marked: 0..0,
        };
        match self.dialect {
            Dialect::Lambda => lambda::print(term, &mut printout),
            Dialect::Scheme | Dialect::Lisp => scheme::print(term, &mut printout),
            Dialect::Primal => primal::print(term, &mut printout),
            Dialect::Hyperlisp => hyperlisp::print(term, &mut printout),
        }
        printout
    }

    /// Its choice of symbols.
    pub fn symbols(self) -> Symbols {
        if self.ascii { Symbols::Ascii } else { Symbols::Unicode }
    }

    /// `unicode` or `ascii`, whichever this notation uses.
    pub fn symbol(self, unicode: &'static str, ascii: &'static str) -> &'static str {
        self.symbols().pick(unicode, ascii)
    }

    /// ℓ₁, ℓ₂ …
    pub fn location(self, location: Location) -> String {
        location.name(self.symbols())
    }
}
