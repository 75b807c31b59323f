//! Syntax errors, and warnings about source text.

use crate::Span;

/// The deepest nesting that a reader accepts.
pub const MAX_NESTING: usize = 2_000_000;

/// The most names, numbers, strings and lists in a source. Flat text such as `f x x x` can be a
/// deep term, so `MAX_NESTING` is not enough.
pub const MAX_WORDS: usize = 2_000_000;

/// A syntax error, or a warning about the source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Remark {
    /// What is wrong.
    pub message: String,
    /// Where.
    #[doc(hidden)]
    pub span: Span,
    /// What to do about it.
    pub help: Option<String>,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Mistake,
    Unfinished,
    Limit,
    Let,
    Reading,
}

impl Remark {
    /// Whether the source was refused for its size, and may well be correct.
    pub fn is_limit(&self) -> bool {
        self.cause == Cause::Limit
    }
}

#[doc(hidden)]
impl Remark {
    pub fn new(span: Span, message: impl Into<String>) -> Box<Remark> {
        Remark::of(Cause::Mistake, span, message.into())
    }

    pub fn unfinished(span: Span, message: impl Into<String>) -> Box<Remark> {
        Remark::of(Cause::Unfinished, span, message.into())
    }

    pub fn limit(span: Span, message: String) -> Box<Remark> {
        Remark::of(Cause::Limit, span, message)
    }

    pub fn about_let(span: Span, message: String) -> Box<Remark> {
        Remark::of(Cause::Let, span, message)
    }

    /// An error in text that fits the grammar, such as that it has two readings.
    pub fn about_reading(span: Span, message: impl Into<String>) -> Box<Remark> {
        Remark::of(Cause::Reading, span, message.into())
    }

    #[cold]
    pub fn too_deep(span: Span) -> Box<Remark> {
        Remark::limit(span, format!("nesting is deeper than the limit of {MAX_NESTING}"))
    }

    #[cold]
    pub fn too_many_words(span: Span, most: usize) -> Box<Remark> {
        Remark::limit(span, format!("the input is longer than the limit of {most} words"))
    }

    pub fn too_many_digits(span: Span, most: usize) -> Box<Remark> {
        Remark::limit(span, format!("this number is past the limit of {most} digits"))
    }

    fn of(cause: Cause, span: Span, message: String) -> Box<Remark> {
        Box::new(Remark { message, span, help: None, cause })
    }

    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Remark> {
        self.help = Some(help.into());
        self
    }

    /// Whether it warns that a `let` does not bind what it seems to.
    pub fn is_about_let(&self) -> bool {
        self.cause == Cause::Let
    }

    pub fn is_about_reading(&self) -> bool {
        self.cause == Cause::Reading
    }

    /// Whether the source ended too soon, so that more text could mend it.
    pub fn is_unfinished(&self) -> bool {
        self.cause == Cause::Unfinished
    }
}
