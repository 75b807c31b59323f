//! Shrinking: λ-terms as terms, and Lisp programs as they are written.

mod program;
mod term;

use std::convert::Infallible;

use lamcheck_semantics::{Dialect, Term};
pub(crate) use program::programs;
pub(crate) use term::terms;

use crate::Case;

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
