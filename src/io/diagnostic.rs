//! Errors and warnings on standard error, with the source line and a caret where there is one.

use std::fmt::Display;
use std::io::Write;
use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use lamcheck_semantics::{Fuel, Halt, Limit, Notation, Remark, Span, brief, harmless};

use crate::io::source::Source;

/// Of a longer line, only this many bytes on each side of the caret are shown.
const CONTEXT: usize = 120;
/// A message can quote a whole file or value, and is cut off after this many characters.
const LONGEST_MESSAGE: usize = 8000;
/// How many warnings about one input are shown.
pub const MOST_WARNINGS: usize = 20;

#[derive(Debug)]
pub struct Diagnostic {
    level: Level<'static>,
    code: Option<&'static str>,
    pub(super) message: String,
    excerpt: Option<Excerpt>,
    help: Vec<String>,
}

#[derive(Debug)]
struct Excerpt {
    path: String,
    line: usize,
    /// The true column, if the start of the line is cut off.
    column: Option<usize>,
    text: String,
    marked: Range<usize>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Diagnostic {
        let message = brief(&message.into(), LONGEST_MESSAGE);
        Diagnostic { level: Level::ERROR, code: None, message, excerpt: None, help: Vec::new() }
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic { level: Level::WARNING, ..Diagnostic::error(message) }
    }

    pub fn cannot(verb: &str, path: &Path, reason: impl Display) -> Diagnostic {
        Diagnostic::error(format!("cannot {verb} {}: {reason}", path.display()))
    }

    /// `remark` about `source`, as an error or a warning according to `level`.
    pub fn remark(level: fn(String) -> Diagnostic, remark: &Remark, source: &Source) -> Diagnostic {
        let diagnostic = level(remark.message.clone()).help(remark.help.as_ref());
        Diagnostic { code: remark.is_limit().then_some("limit"), ..diagnostic }
            .at(source, remark.span.range())
    }

    /// What is wrong with a rules file.
    pub fn about_rules(
        level: fn(String) -> Diagnostic,
        about: &lamcheck_rules::Diagnostic,
    ) -> Diagnostic {
        let source = Source::new(&about.file, &about.text);
        let diagnostic = Diagnostic::remark(level, &about.remark, &source);
        Diagnostic { excerpt: diagnostic.excerpt.filter(|_| !about.text.is_empty()), ..diagnostic }
    }

    /// Why the expression at `span` of `source` has no value.
    pub fn halt(
        halt: &Halt,
        source: &Source,
        span: Span,
        notation: Notation,
        fuel: Fuel,
    ) -> Diagnostic {
        let or_whole = |inner: Span| if inner == Span::default() { span } else { inner }.range();
        match halt {
            Halt::Error(stuck) => Diagnostic::error(halt.message(notation))
                .code(stuck.error.class().name())
                .at(source, or_whole(stuck.span))
                .help(stuck.error.help(notation.dialect)),
            Halt::Unsupported(lack) => Diagnostic::error(halt.message(notation))
                .code("unsupported")
                .at(source, or_whole(lack.span)),
            Halt::Limit(Limit::Interrupted) => Diagnostic::error("interrupted"),
            Halt::Limit(limit) => {
                let message = match limit {
                    Limit::Fuel => {
                        format!("out of fuel after {fuel} {} steps", notation.symbol("β", "beta"))
                    }
                    _ => format!("stopped at {limit}"),
                };
                let help = matches!(limit, Limit::Fuel | Limit::Work)
                    .then_some("the term may never finish; if it does, raise --fuel");
                Diagnostic::error(message).code("limit").at(source, span.range()).help(help)
            }
        }
    }

    pub fn code(self, code: &'static str) -> Diagnostic {
        Diagnostic { code: Some(code), ..self }
    }

    pub fn help(mut self, help: Option<impl Into<String>>) -> Diagnostic {
        self.help.extend(help.map(Into::into));
        self
    }

    /// Points at `range`, or at as much of it as is on its first line.
    pub fn at(self, source: &Source, range: Range<usize>) -> Diagnostic {
        if let Some(file) = source.loader.as_ref().and_then(|own| own.file_at(range.start)) {
            return self.at(&file.source, range.start - file.start..range.end - file.start);
        }
        let text = &source.text;
        let ((name, line), (_, whole)) = (source.place(range.start), source.line_at(range.start));
        let mark = text.floor_char_boundary(range.start.min(whole.end));
        let start = text.floor_char_boundary(mark.saturating_sub(CONTEXT).max(whole.start));
        let end = text.floor_char_boundary((mark + CONTEXT).min(whole.end));
        let excerpt = Excerpt {
            path: harmless(name).into_owned(),
            line,
            column: (start > whole.start).then(|| text[whole.start..mark].chars().count() + 1),
            // The renderer shows the controls of ASCII as pictures. `¿` is as long as any other.
            text: text[start..end].replace(|c: char| c.is_control() && !c.is_ascii(), "¿")
                + if end < whole.end { "..." } else { "" },
            marked: mark - start..text.floor_char_boundary(range.end.clamp(mark, end)) - start,
        };
        Diagnostic { excerpt: Some(excerpt), ..self }
    }

    pub fn emit(&self) {
        let title = self.level.clone().primary_title(harmless(&self.message));
        let mut group = Group::with_title(match self.code {
            Some(code) => title.id(code),
            None => title,
        });
        if let Some(Excerpt { path, line, column, text, marked }) = &self.excerpt {
            let caret = AnnotationKind::Primary.span(marked.clone());
            let snippet = Snippet::source(text).line_start(*line).annotation(caret);
            group = match column {
                Some(column) => group
                    .element(Origin::path(path).line(*line).char_column(*column))
                    .element(snippet),
                None => group.element(snippet.path(path)),
            };
        }
        group = group.elements(self.help.iter().map(|help| Level::HELP.message(harmless(help))));
        // There is nowhere left to report a failure to write to standard error.
        let _ = writeln!(anstream::stderr(), "{}", Renderer::styled().render(&[group]));
    }
}
