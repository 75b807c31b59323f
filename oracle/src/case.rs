//! A term to check, with the text that it came from.

use std::fmt;
use std::rc::Rc;

use lamcheck_semantics::{Dialect, Notation, Remark, Term, with_expansion_steps};

/// A program under test.
#[derive(Clone)]
pub struct Case {
    /// It must stay the term that `text` reads as.
    #[doc(hidden)]
    pub term: Term,
    /// Lowering loses a Lisp's derived forms, so such a program is shown and shrunk as text.
    text: Option<Rc<str>>,
}

impl Case {
    /// The case that `text` is in `dialect`.
    pub fn read(dialect: Dialect, text: &str) -> Result<Case, Box<Remark>> {
        Ok(Case { term: dialect.read_term(text)?, text: dialect.is_lisp().then(|| text.into()) })
    }

    /// Like `read`, for a text that lamcheck has made. An edit often leaves a macro that never
    /// stops expanding, and this soon gives up on one.
    pub(crate) fn read_made(dialect: Dialect, text: &str) -> Result<Case, Box<Remark>> {
        with_expansion_steps(10_000 + 40 * text.len() as u64, || Case::read(dialect, text))
    }

    /// What the evaluators run.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// Text that reads as this case, unless it is too large for [`Notation::print`].
    pub fn source(&self, notation: Notation) -> String {
        match &self.text {
            Some(text) => text.to_string(),
            None => notation.print(&self.term),
        }
    }
}

impl From<Term> for Case {
    fn from(term: Term) -> Case {
        Case { term, text: None }
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.source(Notation::default()))
    }
}
