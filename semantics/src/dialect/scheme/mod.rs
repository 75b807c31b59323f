//! The `scheme` and `lisp` dialects. They differ in their keywords and their primitives.

mod binding;
mod conditional;
mod course;
mod derived;
mod expression;
mod files;
mod keywords;
mod libraries;
mod limits;
mod macros;
mod marks;
mod pattern;
mod portable;
mod printer;
mod program;
mod quotation;
mod records;
mod running;
mod scan;
mod scope;
mod template;

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub(crate) use course::is_course_name;
pub use files::Files;
pub(crate) use keywords::keywords;
pub use limits::with_expansion_steps;
pub use marks::SyntaxMark;
pub(crate) use portable::{has_header, portable};
pub(crate) use printer::{print, words_written_by};
pub(crate) use quotation::{read_datum, untied};
pub(crate) use running::{is_standard, read_within};

use crate::dialect::sexp;
use crate::{Dialect, Name, NameSet, Program, Remark, Span};

type Lowered<T> = Result<T, Box<Remark>>;

/// How to read Scheme. The default is for text that may be somebody else's.
#[derive(Clone, Default)]
pub struct Reading {
    /// Whether text with no `#lang` is read as if it had `#lang sicp`.
    pub is_course: bool,
    /// Whether it was typed at a REPL, where an `import` only adds names.
    pub is_interactive: bool,
    /// Where `load` and `include` get their text. Without it they are unsupported.
    pub files: Option<Rc<dyn Files>>,
}

/// What a `#lang` line changes.
#[derive(Clone, Copy, Default, PartialEq)]
enum Language {
    #[default]
    Standard,
    /// A Scheme with names of its own, which lamcheck does not know.
    Extended,
    /// Likewise, but it knows those that SICP uses.
    Course,
    /// Likewise, and its `letrec` is `letrec*`.
    Racket,
}

impl Language {
    fn named_in(source: &str) -> Option<Language> {
        Some(match sexp::language(source)? {
            "r5rs" | "r7rs" => Language::Standard,
            "r6rs" => Language::Extended,
            "sicp" | "planet neil/sicp" => Language::Course,
            _ => Language::Racket,
        })
    }

    fn of(source: &str, dialect: Dialect, reading: &Reading) -> Language {
        match (dialect, reading.is_course) {
            (Dialect::Scheme, true) => Language::named_in(source).unwrap_or(Language::Course),
            (Dialect::Scheme, false) => Language::named_in(source).unwrap_or_default(),
            _ => Language::Standard,
        }
    }
}

pub(crate) fn read(source: &str, dialect: Dialect, reading: &Reading) -> Lowered<Program> {
    let language = Language::of(source, dialect, reading);
    Lowering::new(dialect, language, reading).lower(&sexp::read(source, dialect)?)
}

pub(crate) fn read_each_line(
    source: &str,
    dialect: Dialect,
    reading: &Reading,
) -> Lowered<Vec<Program>> {
    let (data, language) = (sexp::read(source, dialect)?, Language::of(source, dialect, reading));
    let (mut programs, mut defined) = (Vec::new(), NameSet::default());
    for line in sexp::by_line(source, &data)? {
        let mut program = Lowering::new(dialect, language, reading).lower(line)?;
        program.warn_of_lost_definitions(&defined);
        if program.expressions.iter().all(|expression| expression.is_definition) {
            defined.extend(program.defined_names());
        }
        programs.push(program);
    }
    Ok(programs)
}

/// Lowers S-expressions to the core, and expands macros on the way.
///
/// The standard forms are hygienic because they make core terms directly, or use `#%` names, which
/// cannot be shadowed. For the hygiene of macros, see [`scope`].
#[derive(Default)]
struct Lowering {
    dialect: Dialect,
    language: Language,
    reading: Reading,
    scope: scope::Environment,
    /// The top-level names that the program defines or assigns anywhere, as far as is known.
    written: NameSet,
    /// The standard name that each imported name stands for, or `None` for one that was left out.
    imports: FxHashMap<Name, Option<Name>>,
    /// The procedures that have been given a definition, and the text of those still to be lowered.
    provided: Vec<Name>,
    to_provide: Vec<(Name, &'static str)>,
    /// The top-level names that templates have defined, and the forms that they did so in.
    introduced: Vec<(Name, Span)>,
    labels: quotation::Labels,
    /// Whether the term is from the middle of an evaluation, where a definition can stand anywhere.
    running: bool,
    /// Whether this pass may have given a name the wrong meaning or spelling.
    is_provisional: bool,
    /// How many expansions are around the form that is being lowered.
    depth: u32,
    /// How many uses of the program's own macros have been expanded.
    uses: u64,
    /// For each name that has decided what a form is, the last frame in which it did.
    consulted: FxHashMap<Name, u32>,
    /// Those of [`Program`], so far.
    nonstandard: Vec<(Span, &'static str)>,
    marks: BTreeSet<SyntaxMark>,
    keywords: BTreeSet<keywords::Keyword>,
}

impl Lowering {
    fn new(dialect: Dialect, language: Language, reading: &Reading) -> Lowering {
        Lowering { dialect, language, reading: reading.clone(), ..Lowering::default() }
    }

    /// A second pass over the same text, which knows what this one has found out about its names.
    fn again(self) -> Lowering {
        let Lowering { dialect, language, reading, written, running, scope, .. } = self;
        let scope = scope.again();
        Lowering { dialect, language, reading, written, running, scope, ..Lowering::default() }
    }
}
