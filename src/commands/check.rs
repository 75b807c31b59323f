//! `lamcheck check`

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use lamcheck_oracle::{
    Campaign, Case, Cases, Enumeration, Finding, Fragment, Law, Oracle, Report, Shard, Verdict,
};
use lamcheck_semantics::{Dialect, Expression, Fuel, Limit, Strategy};

use crate::diagnostic::Diagnostic;
use crate::input::{Input, InputArgs};
use crate::options::{self, DEFAULT_FUEL, Job, Options, Strategies};
use crate::output::Output;
use crate::render::publish::html;
use crate::render::report::{Origin, Summary};
use crate::render::strategies;
use crate::source::Source;
use crate::status::{Failure, Status};

const DEFAULT_CASES: u64 = 10_000;
const DEFAULT_SIZE: usize = 32;
/// A loop or a counter alone takes about 25 nodes.
const DEFAULT_LISP_SIZE: usize = 56;
/// The laws that relate strategies run a term under each, and some of those may never finish.
const MANY_RUNS_FUEL: Fuel = Fuel::Betas(200_000);
const INPUT: [&str; 3] = ["file", "text", "each_line"];

/// Hold the evaluators to the laws, on generated terms or on INPUT
#[derive(Args, Default)]
#[command(after_help = "Examples:\n  lamcheck check --seed 7 --cases 100000\n  \
                        lamcheck check --pure --exhaustive 12\n  lamcheck check --each-line terms.lam")]
pub struct Check {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluators [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = options::evaluator_name())]
    with: Vec<String>,
    /// The laws [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = options::one_of(Law::ALL, Law::name))]
    law: Vec<Law>,
    /// Check every closed term of at most NODES nodes, not random ones
    #[arg(long, value_name = "NODES", conflicts_with_all = INPUT, conflicts_with = "size")]
    exhaustive: Option<usize>,
    /// Use only variables, abstractions and applications
    #[arg(long, conflicts_with_all = INPUT)]
    pure: bool,
    /// How many terms to generate [default: 10000, or as many as --time allows]
    #[arg(long, value_name = "N", conflicts_with_all = INPUT)]
    cases: Option<u64>,
    /// Stop after this long, such as 30s or 5m
    #[arg(long, value_parser = duration, conflicts_with_all = INPUT)]
    time: Option<Duration>,
    /// The seed [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The mean size of a generated term [default: 32, or 56 for a Lisp]
    #[arg(long, value_name = "NODES", conflicts_with_all = INPUT,
          value_parser = RangedU64ValueParser::<usize>::new().range(1..=1_000_000))]
    size: Option<usize>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    jobs: Option<usize>,
    /// Run only part I of N of the cases; every part needs the same --seed
    #[arg(long, value_name = "I/N", conflicts_with_all = INPUT)]
    shard: Option<Shard>,
    /// Add each finding to a golden file
    #[arg(long, value_name = "FILE.yaml")]
    save: Option<PathBuf>,
    /// Write the report as an HTML page too
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
}

/// A bare number is in seconds.
fn duration(text: &str) -> Result<Duration, humantime::DurationError> {
    humantime::parse_duration(text)
        .or_else(|error| humantime::parse_duration(&format!("{text}s")).or(Err(error)))
}

impl Check {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        self.save.iter().try_for_each(|path| options.spare(path).map(drop))?;
        let others = [&self.input.file, &self.save, &options.output].map(Option::as_deref);
        self.report
            .iter()
            .try_for_each(|path| html::report::spare(path, others.into_iter().flatten()))?;
        let input = self.input.is_given().then(|| self.input.read(options)).transpose()?;
        self.check(input, options, out)
    }

    /// Checks `input`, or else generated terms.
    pub fn check(
        &self,
        input: Option<Input>,
        options: &Options,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        let notation = input.as_ref().map_or(options.notation(), |input| input.notation);
        let dialect = notation.dialect;
        let mut oracle = match options.strategy {
            Some(Strategies::All) if self.with.is_empty() => Oracle::for_all_strategies(dialect),
            Some(Strategies::All) => {
                return Err(Diagnostic::error(
                    "--strategy all uses every evaluator: leave out --with",
                )
                .into());
            }
            _ => Oracle::new(dialect, self.strategy(options, dialect)?),
        };
        if oracle.evaluators.is_empty() || !self.with.is_empty() {
            let options = Options {
                strategy: Some(Strategies::One(self.strategy(options, dialect)?)),
                ..options.clone()
            };
            let names: Vec<_> = if self.with.is_empty() {
                vec![None]
            } else {
                self.with.iter().cloned().map(Some).collect()
            };
            let with = names.iter().map(|name| options.evaluator(name, dialect, Job::Evaluate));
            oracle.evaluators =
                distinct(&with.collect::<Result<Vec<_>, _>>()?, |evaluator| evaluator.name());
        }
        self.hold(Oracle { notation, ..oracle }, input, options, out)
    }

    /// A law that is named brings its own strategy, unless one is named too.
    fn strategy(&self, options: &Options, dialect: Dialect) -> Result<Strategy, Failure> {
        let usual = options.strategy_for(&self.with, dialect)?;
        let suits =
            |strategy: &Strategy| self.law.iter().all(|law| law.applies_to(dialect, *strategy));
        let free = options.strategy.is_none() && self.with.is_empty();
        Ok([usual, Strategy::Need, Strategy::Normal]
            .into_iter()
            .find(suits)
            .filter(|_| free)
            .unwrap_or(usual))
    }

    fn hold(
        &self,
        mut oracle: Oracle,
        input: Option<Input>,
        options: &Options,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        oracle.prefix =
            options.prefix.unwrap_or(if input.is_some() { Limit::PREFIX } else { oracle.prefix });
        if !self.law.is_empty() {
            oracle.laws = distinct(&self.law, |law| law.name());
        }
        let (report, origin) = match input {
            Some(input) => given_terms(input, &mut oracle, options, out)?,
            None => self.generated_terms(&mut oracle, options)?,
        };
        let summary = Summary { oracle: &oracle, report: &report, origin, pure: self.pure };
        match options.json {
            true => out.json(&summary.json())?,
            false => write!(out, "{summary}")?,
        }
        out.flush()?;
        summary.warnings().into_iter().for_each(|warning| Diagnostic::warning(warning).emit());
        if let (Some(path), [_, ..]) = (&self.save, &report.findings[..]) {
            save(path, &report.findings)?;
        }
        self.report.iter().try_for_each(|path| html::report::write(path, &summary.json()))?;
        Ok(match report.verdict() {
            Verdict::Agree => Status::Success,
            Verdict::Disagree => Status::Wrong,
            Verdict::Inconclusive => Status::NoVerdict,
        })
    }

    fn generated_terms(
        &self,
        oracle: &mut Oracle,
        options: &Options,
    ) -> Result<(Report, Origin), Failure> {
        let usual =
            if oracle.notation.dialect.is_lisp() { DEFAULT_LISP_SIZE } else { DEFAULT_SIZE };
        let size = self.exhaustive.or(self.size).unwrap_or(usual);
        oracle.fuel = options.fuel.unwrap_or(Oracle::fuel_for(size));
        if oracle.fuel == Fuel::Unlimited {
            let message = "some generated terms never finish, so they need a number for --fuel";
            return Err(Diagnostic::error(message).into());
        }
        let dialect = oracle.notation.dialect;
        if dialect != Dialect::Lambda && (self.pure || self.exhaustive.is_some()) {
            return Err(
                Diagnostic::error("--pure and --exhaustive are for the `lambda` dialect").into()
            );
        }
        // Terms without effects suit every strategy, and open ones suit the most.
        let all = if dialect.is_lisp() { Strategy::Need } else { Strategy::Normal };

        let strategy = if oracle.other_groups.is_empty() { oracle.strategy() } else { all };
        let fragment = Fragment { dialect, strategy, pure: self.pure };
        self.input.lines.iter().for_each(|lines| oracle.input.clone_from(lines));
        let (cases, count, origin) = match self.exhaustive {
            Some(nodes) => {
                let message = format!("there are too many terms of {nodes} nodes to count");
                let terms = Enumeration::new(nodes, self.pure).ok_or(Diagnostic::error(message))?;
                let total = terms.total();
                (
                    Cases::Exhaustive(terms),
                    total.min(self.cases.unwrap_or(total)),
                    Origin::Exhaustive { nodes, total },
                )
            }
            None if self.shard.is_some() && self.seed.is_none() => {
                return Err(Diagnostic::error(
                    "--shard needs --seed, so that the parts fit together",
                )
                .into());
            }
            None => {
                let seed = self.seed.unwrap_or_else(|| fastrand::u32(..).into());
                let count = self.cases.unwrap_or(if self.time.is_some() {
                    u64::MAX
                } else {
                    DEFAULT_CASES
                });
                (Cases::Random { seed, size, fragment }, count, Origin::Random { seed })
            }
        };
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        let jobs = self.jobs.and_then(NonZeroUsize::new).unwrap_or_else(cores);
        let campaign =
            Campaign { cases, count, time: self.time, shard: self.shard.unwrap_or_default(), jobs };
        Ok((oracle.campaign(&campaign), origin))
    }
}

fn given_terms(
    input: Input,
    oracle: &mut Oracle,
    options: &Options,
    out: &mut Output,
) -> Result<(Report, Origin), Failure> {
    let all = !oracle.other_groups.is_empty();
    let fuel =
        if all || oracle.strategy() != Strategy::Value { MANY_RUNS_FUEL } else { DEFAULT_FUEL };
    (oracle.fuel, oracle.input) = (options.fuel.unwrap_or(fuel), input.all_lines()?);
    let (units, dialect) = (input.units(), input.notation.dialect);
    // A Lisp program is shrunk as it was written, if its text can stand alone.
    let case = |unit: &Expression| {
        let written =
            dialect.is_lisp().then(|| Case::read(dialect, &input.source.text[unit.span.range()]));
        written
            .and_then(Result::ok)
            .filter(|case| case.term == unit.term)
            .unwrap_or_else(|| unit.term.clone().into())
    };
    let report = oracle.check(&units.iter().map(case).collect::<Vec<_>>());
    let rows = units
        .iter()
        .filter(|_| all)
        .map(|unit| strategies::Table::new(oracle, &unit.term))
        .collect();
    for (index, halt) in report.undecided.iter().filter(|_| !all) {
        input.explain(halt, &units[*index as usize], oracle.fuel, out)?;
    }
    let lines = units.iter().map(|unit| input.source.place(unit.span.range().start).1).collect();
    Ok((report, Origin::Given { name: input.source.name, lines, tables: rows }))
}

/// The first of each name: an evaluator that is compared with itself proves nothing.
fn distinct<T: Copy>(items: &[T], name: impl Fn(T) -> &'static str) -> Vec<T> {
    let mut seen = std::collections::HashSet::new();
    items.iter().copied().filter(|item| seen.insert(name(*item))).collect()
}

fn save(path: &Path, findings: &[Finding]) -> Result<(), Failure> {
    let old = if path.exists() {
        Source::read(path)?
    } else {
        Source::new(path.display().to_string(), "")
    };
    let mut text = old.text.clone();
    for finding in findings {
        text = lamcheck_corpus::save(&text, finding)
            .map_err(|error| old.not_golden(error))?
            .unwrap_or(text);
    }
    old.rewrite(path, &text)
}

#[cfg(test)]
mod tests {
    use lamcheck_corpus::{Defaults, Expected, Grade};
    use lamcheck_evaluators::{ALL, Environments, Evaluator, Meter};
    use lamcheck_semantics::{Halt, Term};

    use super::*;

    /// No built-in evaluator fails, so this is the only way to see the command report a failure.
    struct NeverThree;

    impl Evaluator for NeverThree {
        fn name(&self) -> &'static str {
            "never-three"
        }

        fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
            let value = Environments.evaluate(term, meter)?;
            Ok(if value == Term::constant(3) { Term::constant(4) } else { value })
        }
    }

    #[test]
    fn a_finding_is_reported_and_saved_once_with_the_proved_outcome() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("found.yaml");
        for json in [true, false] {
            let oracle =
                Oracle { evaluators: vec![&NeverThree, &Environments], ..Oracle::default() };
            let check = Check { seed: Some(1), save: Some(path.clone()), ..Check::default() };
            let mut out = Output::File(PathBuf::new(), Vec::new());
            let status = check
                .hold(oracle, None, &Options { json, ..Options::default() }, &mut out)
                .unwrap();
            assert_eq!(status, Status::Wrong);
            let Output::File(_, bytes) = out else { unreachable!() };
            let text = String::from_utf8(bytes).unwrap();
            assert!(
                text.contains(
                    "lamcheck check --law agreement --with never-three,env --fuel 256 -e '3'"
                ),
                "{text}"
            );
            if json {
                let report: serde_json::Value = serde_json::from_str(&text).unwrap();
                assert_eq!(report["verdict"], "disagree");
                let finding = &report["findings"][0];
                assert_eq!(
                    [&finding["term"], &finding["expected"], &finding["actual"]],
                    ["3", "3", "4"]
                );
            } else {
                assert!(
                    text.contains("fails for `never-three`")
                        && text.contains("  env        3  (0 β)"),
                    "{text}"
                );
            }
        }
        let cases =
            lamcheck_corpus::parse(&std::fs::read_to_string(path).unwrap(), Defaults::default())
                .unwrap();
        let [case] = &cases[..] else { panic!("{cases:?}") };
        assert_eq!(case.expected, Some(Expected::Value("3".into())));
        assert_eq!(case.run(ALL), Grade::Passed);
        assert!(matches!(case.run(&[&NeverThree]), Grade::Failed(_)));
    }
}
