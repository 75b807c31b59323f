//! The flags that several commands share.

use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lamcheck_evaluators::Evaluator;
use lamcheck_semantics::{
    Dialect, Expression, Fuel, Halt, Notation, Remark, Strategy, UnknownWord,
};

use crate::diagnostic::Diagnostic;
use crate::output::Output;
use crate::source::Source;
use crate::status::Failure;

/// The fuel for a term that the user gives, where the command has no reason to allow less.
pub const DEFAULT_FUEL: Fuel = Fuel::Betas(10_000_000);

#[derive(Args, Default)]
pub struct Options {
    /// The language [default: by the file's extension, else lambda]
    #[arg(long, global = true, value_parser = one_of(Dialect::ALL, Dialect::name))]
    pub dialect: Option<Dialect>,
    /// The order of evaluation [default: value]
    #[arg(long, global = true, value_parser = one_of(Strategy::ALL, Strategy::name))]
    pub strategy: Option<Strategy>,
    /// The most beta steps that one evaluation may take
    #[arg(long, global = true, value_name = "N|none")]
    pub fuel: Option<Fuel>,
    /// Print JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Write results to FILE, not to standard output
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write symbols in ASCII
    #[arg(long, global = true)]
    pub ascii: bool,
}

impl Options {
    pub fn notation(&self) -> Notation {
        Notation { dialect: self.dialect.unwrap_or_default(), ascii: self.ascii }
    }
}

/// Parses a word of a vocabulary, and lets `--help` list them.
pub fn one_of<T>(all: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = UnknownWord> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|word| word.parse::<T>())
}

pub fn evaluator() -> impl TypedValueParser<Value = &'static dyn Evaluator> {
    let names = lamcheck_evaluators::ALL.iter().map(|evaluator| evaluator.name());
    PossibleValuesParser::new(names).try_map(|name| lamcheck_evaluators::named(&name))
}

#[derive(Args, Default)]
pub struct InputArgs {
    /// A file of terms, or - for standard input
    #[arg(value_name = "INPUT")]
    pub file: Option<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "file")]
    pub text: Option<String>,
    /// Take each line that is not blank or a comment as a program of its own
    #[arg(long)]
    pub each_line: bool,
}

/// The user's programs, read.
pub struct Input {
    pub source: Source,
    pub notation: Notation,
    pub expressions: Vec<Expression>,
}

impl InputArgs {
    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.text.is_some() || self.each_line
    }

    pub fn read(&self, options: &Options) -> Result<Input, Failure> {
        let source = match (&self.file, &self.text) {
            (Some(path), _) => Source::read(path)?,
            (_, Some(text)) => Source::new("<-e>", text),
            (None, None) => {
                let help = "name a file, or - for standard input, or give a term with -e TEXT";
                return Err(Diagnostic::error("no input").help(Some(help)).into());
            }
        };
        let dialect = options.dialect.or_else(|| Dialect::of_path(self.file.as_ref()?));
        let notation = Notation { dialect: dialect.unwrap_or_default(), ..options.notation() };
        let programs = match self.each_line {
            true => notation.dialect.read_each_line(&source.text),
            false => notation.dialect.read(&source.text).map(|program| vec![program]),
        };
        let locate = |diagnostic: Diagnostic, remark: &Remark| {
            diagnostic.at(&source, remark.span.range()).help(remark.help.as_ref())
        };
        let programs = programs.map_err(|remark| {
            let code = if remark.is_limit() { "limit" } else { "syntax" };
            locate(Diagnostic::error(&remark.message).code(code), &remark)
        })?;
        for remark in programs.iter().flat_map(|program| &program.warnings) {
            locate(Diagnostic::warning(&remark.message), remark).emit();
        }
        let expressions: Vec<_> =
            programs.into_iter().flat_map(|program| program.expressions).collect();
        if expressions.is_empty() {
            Diagnostic::warning(format!("{} has no expression to evaluate", source.name)).emit();
        }
        Ok(Input { source, notation, expressions })
    }
}

impl Input {
    /// Says why `expression` has no value, after the results that came before it.
    pub fn explain(
        &self,
        halt: &Halt,
        expression: &Expression,
        fuel: Fuel,
        out: &mut Output,
    ) -> Result<(), Failure> {
        std::io::Write::flush(out)?;
        Diagnostic::halt(halt, &self.source, expression.span, self.notation, fuel).emit();
        Ok(())
    }
}
