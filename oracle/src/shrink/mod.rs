//! Shrinking: λ-terms as terms, and Lisp programs as they are written.

mod program;
mod term;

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
    let (mut smallest, mut attempts) = (case.clone(), 0..attempts);
    loop {
        let mut untried = smallest.smaller(dialect).peekable();
        match attempts.by_ref().map_while(|_| untried.next()).find(|case| fails(&case.term)) {
            Some(smaller) => smallest = smaller,
            None => return (smallest, untried.peek().is_none()),
        }
    }
}
