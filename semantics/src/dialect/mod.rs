//! The dialects: each is a reader that lowers to the core, and a printer that shows it back.

pub(crate) mod capture;
pub(crate) mod hyperlisp;
pub(crate) mod lambda;
pub(crate) mod notation;
pub(crate) mod primal;
mod printout;
pub(crate) mod program;
pub(crate) mod scheme;
pub(crate) mod sexp;

use std::borrow::Cow;
use std::path::Path;

use crate::{DecodeError, MAX_SOURCE_BYTES, Program, Reading, Remark, Span, Strategy, Term};

crate::word_enum! {
    /// A surface language.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Dialect as "dialect" {
        #[default]
        Lambda = "lambda",
        Scheme = "scheme",
        Lisp = "lisp",
        Primal = "primal",
        Hyperlisp = "hyperlisp",
    }
}

impl Dialect {
    /// The dialect that a file's extension stands for.
    #[doc(hidden)]
    pub fn of_path(path: &Path) -> Option<Dialect> {
        let extension = path.extension()?.to_ascii_lowercase();
        let has_it = |dialect: &Dialect| dialect.extensions().iter().any(|own| *own == extension);
        Dialect::ALL.iter().copied().find(has_it)
    }

    /// The extensions of its files, the usual one first.
    #[doc(hidden)]
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Dialect::Lambda => &["lam", "lc", "f"],
            Dialect::Scheme => &["scm", "ss", "rkt"],
            Dialect::Lisp => &["lisp"],
            Dialect::Primal => &[],
            Dialect::Hyperlisp => &["hpl"],
        }
    }

    /// What opens a comment that runs to the end of its line, the usual mark first.
    #[doc(hidden)]
    pub fn comment_marks(self) -> &'static [&'static str] {
        if self == Dialect::Lambda { &["--", "−−", "//", "#"] } else { &[";"] }
    }

    /// Reads `source` as one program.
    #[doc(hidden)]
    pub fn read(self, source: &str) -> Result<Program, Box<Remark>> {
        self.read_with(source, &Reading::default())
    }

    /// The same, with what only the user of the command can allow.
    #[doc(hidden)]
    pub fn read_with(self, source: &str, reading: &Reading) -> Result<Program, Box<Remark>> {
        within_limit(source)?;
        match self {
            Dialect::Lambda => lambda::read(source),
            Dialect::Scheme | Dialect::Lisp => scheme::read(source, self, reading),
            Dialect::Primal => primal::read(source),
            Dialect::Hyperlisp => hyperlisp::read(source),
        }
    }

    /// Reads each line of `source` that is not blank or a comment as a program of its own.
    #[doc(hidden)]
    pub fn read_each_line(self, source: &str) -> Result<Vec<Program>, Box<Remark>> {
        self.read_each_line_with(source, &Reading::default())
    }

    /// The same, with what only the user of the command can allow.
    #[doc(hidden)]
    pub fn read_each_line_with(
        self,
        source: &str,
        reading: &Reading,
    ) -> Result<Vec<Program>, Box<Remark>> {
        within_limit(source)?;
        match self {
            Dialect::Lambda => lambda::read_each_line(source),
            Dialect::Scheme | Dialect::Lisp => scheme::read_each_line(source, self, reading),
            Dialect::Primal => primal::read_each_line(source),
            Dialect::Hyperlisp => hyperlisp::read_each_line(source),
        }
    }

    /// Reads `source` as a program that is exactly one term.
    pub fn read_term(self, source: &str) -> Result<Term, Box<Remark>> {
        match &self.read(source)?.units()[..] {
            [only] => Ok(only.term.clone()),
            [] => Err(Remark::new(Span::new(0..source.len()), "expected a term")),
            [_, second, ..] => Err(Remark::new(second.span, "expected only one term")),
        }
    }

    /// Reads a value as [`Notation::write`](crate::Notation::write) writes it.
    #[doc(hidden)]
    pub fn read_value(self, source: &str) -> Result<Term, Box<Remark>> {
        match self {
            Dialect::Scheme => self.read_term(&format!("'{source}")).map(scheme::untied),
            Dialect::Hyperlisp => hyperlisp::read_value(source),
            _ => self.read_term(source),
        }
    }

    /// The `source` of `program` as another implementation must be given it, if there is such a text.
    #[doc(hidden)]
    pub fn portable<'a>(self, program: &Program, source: &'a str) -> Option<Cow<'a, str>> {
        match self {
            Dialect::Scheme | Dialect::Lisp => scheme::portable(program, source, self),
            _ => Some(source.into()),
        }
    }

    /// Whether `source` names its language or its libraries.
    #[doc(hidden)]
    pub fn has_header(self, source: &str) -> bool {
        self == Dialect::Scheme && scheme::has_header(source, self)
    }

    /// The keywords of its forms, if it is a Lisp.
    #[doc(hidden)]
    pub fn keywords(self) -> Vec<&'static str> {
        match self {
            Dialect::Scheme | Dialect::Lisp => scheme::keywords(self),
            Dialect::Hyperlisp => hyperlisp::KEYWORDS.to_vec(),
            Dialect::Lambda | Dialect::Primal => Vec::new(),
        }
    }

    /// Whether its programs are S-expressions.
    #[doc(hidden)]
    pub fn is_lisp(self) -> bool {
        matches!(self, Dialect::Scheme | Dialect::Lisp | Dialect::Hyperlisp)
    }

    /// Whether the strategies that reduce under λ take enough of its programs to be compared.
    #[doc(hidden)]
    pub fn has_normal_forms(self) -> bool {
        !matches!(self, Dialect::Scheme | Dialect::Hyperlisp)
    }

    /// The strategy that its programs have unless another is asked for.
    pub fn strategy(self) -> Strategy {
        if self == Dialect::Hyperlisp { Strategy::Need } else { Strategy::Value }
    }
}

fn within_limit(source: &str) -> Result<(), Box<Remark>> {
    // Decoding can turn one byte into three.
    match source.len() > 3 * MAX_SOURCE_BYTES {
        true => Err(Remark::limit(Span::default(), DecodeError::TooLarge.to_string())),
        false => Ok(()),
    }
}
