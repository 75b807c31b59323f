//! The programs and queries that the user puts to a language.

use std::ops::Range;

use lamcheck_proofs::Symbols;
use lamcheck_rules::{Language, Query, Refusal, Stepper};
use lamcheck_semantics::Fuel;

use crate::flags::language::refuse_flags;
use crate::flags::options::Options;
use crate::io::diagnostic::{Diagnostic, MOST_WARNINGS};
use crate::io::input::{InputArgs, golden_file_error, warn_of_no_expression};
use crate::io::source::Source;
use crate::io::status::Failure;

pub struct Input<'a> {
    pub language: &'a Language,
    pub options: &'a Options,
    pub source: Source,
    each_line: bool,
}

/// A program or a query that has been read, and where it is in the source.
pub type Entry<T> = (T, Range<usize>);

impl<'a> Input<'a> {
    /// All of `source` as one program or query.
    pub fn new(language: &'a Language, source: Source, options: &'a Options) -> Input<'a> {
        Input { language, options, source, each_line: false }
    }

    pub fn read(
        language: &'a Language,
        args: &InputArgs,
        options: &'a Options,
    ) -> Result<Input<'a>, Failure> {
        refuse_flags(&[("--input", args.lines.is_some())])?;
        Ok(Input { language, options, source: args.source(options)?, each_line: args.each_line })
    }

    pub fn symbols(&self) -> Symbols {
        self.options.notation().symbols()
    }

    /// The user's fuel, or else `default`.
    pub fn fuel(&self, default: u64) -> u64 {
        match self.options.fuel {
            Some(Fuel::Betas(fuel)) => fuel,
            Some(Fuel::Unlimited) => u64::MAX,
            None => default,
        }
    }

    pub fn queries(&self) -> Result<Vec<Entry<Query<'a>>>, Failure> {
        self.entries(|text, offset| self.language.read(text, offset))
    }

    /// Each entry as the start of a sequence, of the `judgment` with that name if one is given.
    pub fn steppers(&self, judgment: Option<&str>) -> Result<Vec<Entry<Stepper<'a>>>, Failure> {
        self.entries(|text, offset| self.language.stepper(text, offset, judgment, self.symbols()))
    }

    pub fn entries<T>(
        &self,
        read: impl Fn(&str, usize) -> Result<T, Refusal>,
    ) -> Result<Vec<Entry<T>>, Failure> {
        let (mut entries, mut end) = (Vec::new(), 0);
        let whole = &*self.source.text;
        let pieces = whole.split_inclusive(|c| self.each_line && c == '\n');
        for piece in pieces.chain(whole.is_empty().then_some(whole)) {
            end += piece.len();
            let (text, start) = (piece.trim(), end - piece.trim_start().len());
            if !self.language.is_blank(text) || !self.each_line && self.language.runs_blank_text() {
                let range = start..start + text.len();
                let entry = read(text, start).map_err(|refusal| self.refused(refusal, &range))?;
                entries.push((entry, range));
            }
        }
        if entries.is_empty() {
            warn_of_no_expression(&self.source);
        }
        Ok(entries)
    }

    fn refused(&self, refusal: Refusal, entry: &Range<usize>) -> Failure {
        let was_shown = |reason: &lamcheck_rules::Diagnostic| {
            let mut shown = self.language.warnings().into_iter().take(MOST_WARNINGS);
            shown.any(|warning| warning.to_string() == reason.to_string())
        };
        match refusal {
            Refusal::Unrunnable(reason) if was_shown(&reason) => {
                let rules = Source::new(reason.file, reason.text);
                let (file, line) = rules.place(reason.remark.span.range().start);
                let error = Diagnostic::error("this needs a judgment that cannot be run");
                let help = format!("the warning about line {line} of {file} says why");
                error.at(&self.source, entry.clone()).help(Some(help)).into()
            }
            Refusal::Unrunnable(reason) => reason.into(),
            Refusal::Unreadable(remark) => {
                let error = Diagnostic::remark(Diagnostic::error, &remark, &self.source);
                let error = if remark.is_limit() { error } else { error.code("syntax") };
                golden_file_error(&self.source).unwrap_or(error).into()
            }
        }
    }
}
