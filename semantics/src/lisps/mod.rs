//! The `scheme` and `lisp` dialects. They differ in their keywords and their primitives.

mod binding;
mod conditional;
mod expression;
mod keywords;
mod printer;
mod program;
mod quotation;
mod running;

pub(crate) use printer::{print, words_written_by};
pub(crate) use running::{is_standard, read_within};

use crate::{Dialect, NameSet, Program, Remark, Scope, sexp};

type Lowered<T> = Result<T, Box<Remark>>;

pub(crate) fn read(source: &str, dialect: Dialect) -> Lowered<Program> {
    program::lower(&sexp::read(source, dialect)?, dialect)
}

pub(crate) fn read_each_line(source: &str, dialect: Dialect) -> Lowered<Vec<Program>> {
    let data = sexp::read(source, dialect)?;
    sexp::by_line(source, &data)?.into_iter().map(|line| program::lower(line, dialect)).collect()
}

/// Lowers S-expressions to the core.
///
/// It is hygienic because it makes core terms directly: an `if` that `cond` makes is not a name
/// that could be shadowed, and a temporary is named after its scope is known.
struct Lowering {
    dialect: Dialect,
    /// For each local variable, its position in `assigned`.
    scope: Scope<usize>,
    assigned: Vec<bool>,
    /// The top-level names that the program defines or assigns anywhere, as far as is known.
    written: NameSet,
    /// The top-level names that it has defined so far, which are no longer keywords.
    defined: NameSet,
    /// Whether the term is from the middle of an evaluation, where a definition can stand anywhere.
    running: bool,
}
