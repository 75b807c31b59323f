//! Shrinking: λ-terms as terms, and Lisp programs as they are written.

mod macros;
mod program;
mod term;

use std::convert::Infallible;

use lamcheck_semantics::{Dialect, Notation, Term};
use program::programs;
pub(crate) use term::terms;

use crate::Case;

impl Case {
    /// Simpler cases in `dialect`, with no unbound name that this one lacks.
    #[doc(hidden)]
    pub fn smaller(&self, dialect: Dialect) -> Box<dyn Iterator<Item = Case>> {
        let notation = Notation::new(dialect);
        match dialect {
            Dialect::Lambda => Box::new(terms(&self.term).map(Case::from)),
            _ if dialect.is_lisp() => {
                Box::new(programs(&self.source(notation), &self.term, dialect))
            }
            _ => {
                let expressible = move |term: &Term| {
                    dialect.read_term(&notation.print(term)).is_ok_and(|t| t.alpha_eq(term))
                };
                Box::new(terms(&self.term).filter(expressible).map(Case::from))
            }
        }
    }
}

/// Shrinks `case` while it `fails`, trying at most `attempts` candidates. Gives the result, and
/// whether it is a local minimum.
pub(crate) fn minimise(
    case: &Case,
    dialect: Dialect,
    attempts: u64,
    fails: impl Fn(&Term) -> bool,
) -> (Case, bool) {
    let (mut attempts, mut is_minimal) = (0..attempts, false);
    let Ok(smallest) = lamcheck_harness::minimise(
        case.clone(),
        |case| case.smaller(dialect),
        |untried| {
            let found =
                attempts.by_ref().map_while(|_| untried.next()).find(|case| fails(&case.term));
            is_minimal = found.is_none() && untried.next().is_none();
            Ok::<_, Infallible>(found)
        },
    );
    (smallest, is_minimal)
}
