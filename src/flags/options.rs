//! The options of every command.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lamcheck_evaluators::{Evaluator, EvaluatorName, Meter, fastest_first, named};
use lamcheck_semantics::{Dialect, Fuel, Limit, Notation, Strategy, Term, UnknownWord};

use crate::io::diagnostic::Diagnostic;
use crate::io::file::is_standard;
use crate::io::status::Failure;

/// The fuel for a term that the user gives, where the command has no reason to allow less.
pub const DEFAULT_FUEL: Fuel = Fuel::Betas(10_000_000);

#[derive(Args, Clone, Default)]
pub struct Options {
    /// A rules file, a shipped language or a dialect
    #[arg(long, global = true, value_name = "FILE|NAME")]
    pub language: Option<PathBuf>,
    /// The built-in dialect [default: by the file's extension, else lambda, or scheme for `diff`]
    #[arg(long, global = true, value_parser = one_of(Dialect::ALL, Dialect::name))]
    pub dialect: Option<Dialect>,
    /// Read Scheme as `#lang sicp` does, with `nil`, `true`, `cons-stream`, `inc` and the like
    #[arg(long, global = true)]
    pub sicp: bool,
    /// The order of evaluation; `all` is for `check` [default: need for hyperlisp, else value]
    #[arg(long, global = true, value_parser = strategies())]
    pub strategy: Option<Strategies>,
    /// How many pairs of a lazy result to evaluate and print [default: 1000]
    #[arg(long, global = true, value_name = "PAIRS")]
    pub prefix: Option<usize>,
    /// The most beta steps that one evaluation may take, or judgments that a rules file may try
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

#[derive(Clone, Copy, PartialEq)]
pub enum Strategies {
    One(Strategy),
    All,
}

fn strategies() -> impl TypedValueParser<Value = Strategies> {
    let names = Strategy::ALL.iter().map(|strategy| strategy.name()).chain(["all"]);
    PossibleValuesParser::new(names)
        .map(|name| name.parse().map_or(Strategies::All, Strategies::One))
}

/// What a command needs of its evaluator.
#[derive(Clone, Copy)]
pub enum Job {
    Evaluate,
    Derive,
    Trace,
}

impl Job {
    fn is_done_by(self, evaluator: &dyn Evaluator) -> bool {
        let (probe, meter) = (Term::constant(0), &mut Meter::new(DEFAULT_FUEL));
        match self {
            Job::Evaluate => true,
            Job::Derive => evaluator.derive(&probe, meter).is_some(),
            Job::Trace => {
                evaluator.trace(&probe, meter, &mut |_| ControlFlow::Continue(())).is_some()
            }
        }
    }
}

impl Options {
    /// The strategy that was asked for, if one was.
    pub fn one_strategy(&self) -> Result<Option<Strategy>, Failure> {
        match self.strategy {
            Some(Strategies::One(strategy)) => Ok(Some(strategy)),
            Some(Strategies::All) => Err(Failure::new("only `check` takes --strategy all")),
            None => Ok(None),
        }
    }

    /// The strategy that was asked for, or else the dialect's own, or else one that all the
    /// evaluators called `with` have.
    pub fn strategy_for(
        &self,
        with: &[EvaluatorName],
        dialect: Dialect,
    ) -> Result<Strategy, Failure> {
        let usual = [dialect.strategy(), Strategy::Need, Strategy::Name, Strategy::Value];
        let shared = usual
            .into_iter()
            .find(|strategy| with.iter().all(|name| named(*name, *strategy).is_some()));
        Ok(self.one_strategy()?.or(shared).unwrap_or(dialect.strategy()))
    }

    /// The evaluator called `with`, or else the fastest that can do `job`.
    pub fn evaluator(
        &self,
        with: Option<EvaluatorName>,
        dialect: Dialect,
        job: Job,
    ) -> Result<&'static dyn Evaluator, Failure> {
        let strategy = self.strategy_for(with.as_slice(), dialect)?;
        let able = fastest_first(strategy).filter(|evaluator| job.is_done_by(*evaluator));
        let chosen = match with {
            Some(name) => named(name, strategy).filter(|evaluator| job.is_done_by(*evaluator)),
            None => able.clone().next(),
        };
        chosen.ok_or_else(|| {
            let who = with.map_or("lamcheck".to_owned(), |name| format!("`{name}`"));
            let (lack, instead) = match job {
                Job::Evaluate => ("does not evaluate", "another --strategy"),
                Job::Derive => ("has no big-step derivations", "`step`"),
                Job::Trace => ("does not take steps", "`prove`"),
            };
            let able: Vec<_> =
                able.map(|evaluator| format!("--with {}, ", evaluator.name())).collect();
            let help = format!(
                "use {}{}{instead}",
                able.concat(),
                if able.is_empty() { "" } else { "or " }
            );
            Failure::with_help(format!("{who} {lack} under the strategy `{strategy}`"), help)
        })
    }

    /// A meter with the user's fuel, or else `default`.
    pub fn meter(&self, default: Fuel) -> Meter {
        Meter::new(self.fuel.unwrap_or(default)).with_prefix(self.prefix.unwrap_or(Limit::PREFIX))
    }

    /// `path`, unless `-o` would write over it.
    pub fn spare<'a>(&self, path: &'a Path) -> Result<&'a Path, Failure> {
        // Standard input may come from that very file.
        let file = if is_standard(path) { "/dev/stdin".into() } else { path.to_owned() };
        self.keep_apart([&file]).map(|()| path)
    }

    /// Fails if any two of `files`, which the command reads or writes, and that of `-o` are one.
    pub fn keep_apart<'a>(
        &'a self,
        files: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<(), Failure> {
        // A device or a pipe has nothing to lose.
        let is_file = |path: &&PathBuf| !is_standard(path) && (path.is_file() || !path.exists());
        let files: Vec<_> = files.into_iter().chain(&self.output).filter(is_file).collect();
        let same = |a: &Path, b: &Path| {
            std::path::absolute(a).ok() == std::path::absolute(b).ok()
                || same_file::is_same_file(a, b).unwrap_or(false)
        };
        match files.iter().enumerate().find(|(i, a)| files[i + 1..].iter().any(|b| same(a, b))) {
            Some((_, path)) => Err(Failure::with_help(
                format!("this would write the results over {}", path.display()),
                "give each output a file of its own",
            )),
            None => Ok(()),
        }
    }

    /// The extension of the file of `-o`, in small letters, unless it is that of an image.
    pub fn extension(&self) -> Result<Option<String>, Failure> {
        let extension =
            self.output.as_ref().and_then(|path| Some(path.extension()?.to_str()?.to_lowercase()));
        match extension.as_deref() {
            Some(image @ ("png" | "pdf" | "jpg")) => {
                let error = Diagnostic::error(format!("lamcheck cannot write .{image}"));
                Err(error.help(Some("write another --format, and convert that")).into())
            }
            _ => Ok(extension),
        }
    }

    pub fn notation(&self) -> Notation {
        Notation::new(self.dialect.unwrap_or_default()).with_ascii(self.ascii)
    }
}

/// Parses one of a fixed set of words, and lets `--help` list them.
pub fn one_of<T>(all: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = UnknownWord> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|word| word.parse::<T>())
}

/// Takes any evaluator, so that a refusal can say why. `--help` lists those that can do `job`.
pub fn evaluator_name(job: Job) -> impl TypedValueParser<Value = EvaluatorName> {
    let value = |name: &EvaluatorName| {
        let mut evaluators = Strategy::ALL.iter().filter_map(|strategy| named(*name, *strategy));
        PossibleValue::new(name.name()).hide(!evaluators.any(|evaluator| job.is_done_by(evaluator)))
    };
    PossibleValuesParser::new(EvaluatorName::ALL.iter().map(value))
        .try_map(|word| word.parse::<EvaluatorName>())
}
