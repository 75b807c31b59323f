//! The flags that several commands share.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lamcheck_evaluators::Evaluator;
use lamcheck_semantics::{Dialect, Fuel, Notation, Strategy, UnknownWord};

use crate::diagnostic::Diagnostic;
use crate::status::Failure;

/// The fuel for a term that the user gives, where the command has no reason to allow less.
pub const DEFAULT_FUEL: Fuel = Fuel::Betas(10_000_000);

#[derive(Args, Clone, Default)]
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
    /// `path`, unless `-o` would write over it.
    pub fn spare<'a>(&self, path: &'a Path) -> Result<&'a Path, Failure> {
        let same = |output: &PathBuf| {
            output == path || same_file::is_same_file(output, path).unwrap_or(false)
        };
        match self
            .output
            .as_ref()
            .filter(|_| path.is_file() || !path.exists() && path != "-")
            .is_some_and(same)
        {
            true => Err(Diagnostic::error(format!(
                "-o would write the results over {}",
                path.display()
            ))
            .into()),
            false => Ok(path),
        }
    }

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
