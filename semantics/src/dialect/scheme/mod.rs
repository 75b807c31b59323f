//! The `scheme` and `lisp` dialects. They differ in their keywords and their primitives.

mod binding;
mod conditional;
mod expression;
mod keywords;
mod portable;
mod printer;
mod program;
mod quotation;
mod running;

pub(crate) use keywords::keywords;
pub(crate) use portable::{has_header, portable};
pub(crate) use printer::{print, words_written_by};
pub(crate) use running::{is_standard, read_within};

use crate::dialect::sexp;
use crate::{Dialect, NameSet, Program, Remark, Scope, Span};

type Lowered<T> = Result<T, Box<Remark>>;

/// What a `#lang` line changes.
#[derive(Clone, Copy, Default, PartialEq)]
enum Language {
    #[default]
    Standard,
    /// A Scheme with names of its own, which lamcheck does not know.
    Extended,
    /// Likewise, and its `letrec` is `letrec*`.
    Racket,
}

impl Language {
    fn of(source: &str, dialect: Dialect) -> Language {
        match sexp::language(source).filter(|_| dialect == Dialect::Scheme) {
            None | Some("r5rs" | "r7rs") => Language::Standard,
            Some("sicp" | "planet neil/sicp" | "r6rs") => Language::Extended,
            Some(_) => Language::Racket,
        }
    }
}

pub(crate) fn read(source: &str, dialect: Dialect) -> Lowered<Program> {
    program::lower(&sexp::read(source, dialect)?, dialect, Language::of(source, dialect))
}

pub(crate) fn read_each_line(source: &str, dialect: Dialect) -> Lowered<Vec<Program>> {
    let (data, language) = (sexp::read(source, dialect)?, Language::of(source, dialect));
    let (mut programs, mut defined) = (Vec::new(), NameSet::default());
    for line in sexp::by_line(source, &data)? {
        let mut program = program::lower(line, dialect, language)?;
        program.warn_of_lost_definitions(&defined);
        if program.expressions.iter().all(|expression| expression.is_definition) {
            defined.extend(program.defined_names());
        }
        programs.push(program);
    }
    Ok(programs)
}

/// Lowers S-expressions to the core.
///
/// It is hygienic because it makes core terms directly: an `if` that `cond` makes is not a name
/// that could be shadowed, and a temporary is named after its scope is known.
#[derive(Default)]
struct Lowering {
    dialect: Dialect,
    language: Language,
    /// For each local variable, its position in `assigned`.
    scope: Scope<usize>,
    assigned: Vec<bool>,
    /// The top-level names that the program defines or assigns anywhere, as far as is known.
    written: NameSet,
    /// The top-level names that it has defined so far, which are no longer keywords.
    defined: NameSet,
    /// Whether the term is from the middle of an evaluation, where a definition can stand anywhere.
    running: bool,
    /// Those of [`Program::nonstandard`], so far.
    nonstandard: Vec<(Span, &'static str)>,
}
