//! The dialects: each is a reader that lowers to the core, and a printer that shows it back.

use std::path::Path;

use crate::respell::Respeller;
use crate::{MAX_SOURCE_BYTES, Span, Term, lambda};

crate::vocabulary! {
    /// A surface language.
    #[derive(Default)]
    pub enum Dialect as "dialect" {
        #[default]
        Lambda = "lambda",
    }
}

crate::vocabulary! {
    /// An order of evaluation.
    #[derive(Default)]
    pub enum Strategy as "strategy" {
        #[default]
        Value = "value",
    }
}

/// The deepest nesting that a reader accepts.
pub const MAX_NESTING: usize = 2_000_000;

/// A source text, lowered to the core.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The top-level expressions, in order.
    pub expressions: Vec<Expression>,
    /// Places that were read, but perhaps not as their author meant.
    pub warnings: Vec<Remark>,
}

/// A top-level expression.
#[derive(Clone, Debug)]
pub struct Expression {
    /// The term, with the definitions before it written out.
    pub term: Term,
    /// Where it stands in the source.
    pub span: Span,
}

/// A syntax error, or a warning about the source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Remark {
    /// What is wrong.
    pub message: String,
    /// Where.
    pub span: Span,
    /// What to do about it.
    pub help: Option<String>,
    limit: bool,
}

impl Remark {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Box<Remark> {
        Box::new(Remark { message: message.into(), span, help: None, limit: false })
    }

    pub(crate) fn limit(span: Span, message: String) -> Box<Remark> {
        Box::new(Remark { message, span, help: None, limit: true })
    }

    /// Whether the source was refused for its size, and may well be correct.
    pub fn is_limit(&self) -> bool {
        self.limit
    }

    pub(crate) fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Remark> {
        self.help = Some(help.into());
        self
    }
}

impl Dialect {
    /// The dialect that a file's extension stands for.
    pub fn of_path(path: &Path) -> Option<Dialect> {
        match path.extension()?.to_str()? {
            "lam" | "lc" | "f" => Some(Dialect::Lambda),
            _ => None,
        }
    }

    /// Reads `source` as one program.
    pub fn read(self, source: &str) -> Result<Program, Box<Remark>> {
        within_limit(source)?;
        lambda::read(source)
    }

    /// Reads each line of `source` that is not blank or a comment as a program of its own.
    pub fn read_each_line(self, source: &str) -> Result<Vec<Program>, Box<Remark>> {
        within_limit(source)?;
        lambda::read_each_line(source)
    }

    /// Reads `source` as a program of exactly one expression.
    pub fn read_term(self, source: &str) -> Result<Term, Box<Remark>> {
        match &self.read(source)?.expressions[..] {
            [only] => Ok(only.term.clone()),
            [] => Err(Remark::new(Span::new(0..source.len()), "expected a term")),
            [_, second, ..] => Err(Remark::new(second.span, "expected only one term")),
        }
    }
}

fn within_limit(source: &str) -> Result<(), Box<Remark>> {
    // Decoding can turn one byte into three.
    match source.len() > 3 * MAX_SOURCE_BYTES {
        true => Err(Remark::limit(Span::default(), crate::DecodeError::TooLarge.to_string())),
        false => Ok(()),
    }
}

/// How terms are shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notation {
    /// The dialect.
    pub dialect: Dialect,
    /// Whether to write `\` for λ, and likewise for other symbols. Names stay as they are.
    pub ascii: bool,
}

impl Notation {
    /// Text with the fewest parentheses that reads back to `term`.
    ///
    /// A binder is renamed where it would seem to capture a built-in of the same name.
    pub fn print(self, term: &Term) -> String {
        self.print_as_spelled(&Respeller::default().respell(term))
    }

    pub(crate) fn print_as_spelled(self, term: &Term) -> String {
        lambda::print(term, self.ascii)
    }

    /// `unicode` or `ascii`, whichever this notation uses.
    pub fn symbol(self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.ascii { ascii } else { unicode }
    }

    /// `number` as a subscript, or in plain digits in ASCII.
    pub fn subscript(self, number: usize) -> String {
        let zero = u32::from(if self.ascii { '0' } else { '₀' });
        let digits = number.to_string();
        digits.bytes().filter_map(|digit| char::from_u32(zero + u32::from(digit - b'0'))).collect()
    }
}
