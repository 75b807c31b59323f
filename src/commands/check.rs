//! `lamcheck check`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use lamcheck_evaluators::EvaluatorName;
use lamcheck_oracle::{Campaign, Cases, Enumeration, Fragment, Law, Oracle, Report};
use lamcheck_semantics::{Dialect, Fuel, Limit, Strategy, UnknownWord};
use serde_json::json;

use crate::flags::campaign::{CampaignArgs, INPUT};
use crate::flags::language::refuse_flags;
use crate::flags::options::{self, DEFAULT_FUEL, Job, Options, Strategies};
use crate::io::diagnostic::Diagnostic;
use crate::io::input::{Input, InputArgs};
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::laws::{Origin, Summary};
use crate::report::strategies;
use crate::rules;

const DEFAULT_CASES: u64 = 10_000;
pub const NEEDS_FUEL: &str = "some generated terms never finish, so they need a number for --fuel";
const DEFAULT_SIZE: usize = 32;
/// A loop or a counter alone takes about 25 nodes.
const DEFAULT_LISP_SIZE: usize = 56;
/// The laws that relate strategies run a term under each, and some of those may never finish.
const MANY_RUNS_FUEL: Fuel = Fuel::Betas(200_000);

/// Check that the evaluators agree, or that the properties of a rules file hold, on random terms or on INPUT
#[derive(Args, Default)]
#[command(after_help = "Examples:\n  lamcheck check --seed 7 --cases 100000\n  \
                        lamcheck check --pure --exhaustive 12\n  lamcheck check --each-line terms.lam\n  \
                        lamcheck check my.rules --law preservation")]
pub struct Check {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluators [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',', value_parser = options::evaluator_name(Job::Evaluate))]
    with: Vec<EvaluatorName>,
    /// The laws, or the properties of a rules file [default: all]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    law: Vec<String>,
    /// Check every closed term of at most NODES nodes, not random ones
    #[arg(long, value_name = "NODES", conflicts_with_all = INPUT, conflicts_with = "size")]
    exhaustive: Option<usize>,
    /// Use only variables, abstractions and applications
    #[arg(long, conflicts_with_all = INPUT)]
    pure: bool,
    #[command(flatten)]
    campaign: CampaignArgs,
}

impl Check {
    pub fn run(mut self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        options.keep_apart(self.campaign.files().chain(&self.input.file))?;
        out.make_way_for(self.campaign.files(), options)?;
        let is_language = |path: &mut PathBuf| {
            path.extension().is_some_and(|own| own.eq_ignore_ascii_case("rules"))
                && options.language.is_none()
                && options.dialect.is_none()
        };
        let language = self.input.file.take_if(is_language).or(options.language.clone());
        self.campaign.refuse_input(self.input.file.as_ref())?;
        let options = &Options { language, ..options.clone() };
        if let Some((name, language)) =
            options.language.as_ref().zip(options.rules_without(self.with.first().copied())?)
        {
            refuse_flags(&[("--pure", self.pure), ("--exhaustive", self.exhaustive.is_some())])?;
            let read = || rules::input::Input::read(&language, &self.input, options);
            let input = self.input.is_given().then(read).transpose()?;
            let check = rules::check::Check {
                language: &language,
                name,
                laws: &self.law,
                campaign: &self.campaign,
                options,
            };
            return check.run(input, self.campaign.count(DEFAULT_CASES), out);
        }
        self.laws()?;
        self.campaign.prepare(None)?;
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
                return Err(Failure::new("--strategy all uses every evaluator: leave out --with"));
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
                self.with.iter().copied().map(Some).collect()
            };
            let with = names.iter().map(|name| options.evaluator(*name, dialect, Job::Evaluate));
            oracle.evaluators =
                distinct(&with.collect::<Result<Vec<_>, _>>()?, |evaluator| evaluator.name());
        }
        self.hold(Oracle { notation, ..oracle }, input, options, out)
    }

    fn laws(&self) -> Result<Vec<Law>, Failure> {
        let law = |name: &String| {
            name.parse().map_err(|error: UnknownWord| Failure::new(error.to_string()))
        };
        self.law.iter().map(law).collect()
    }

    /// A law that is named brings its own strategy, unless one is named too.
    fn strategy(&self, options: &Options, dialect: Dialect) -> Result<Strategy, Failure> {
        let usual = options.strategy_for(&self.with, dialect)?;
        let laws = self.laws()?;
        let suits = |strategy: &Strategy| laws.iter().all(|law| law.applies_to(dialect, *strategy));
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
            oracle.laws = distinct(&self.laws()?, |law| law.name());
        }
        let (report, origin) = match input {
            Some(input) => given_terms(input, &mut oracle, options, out)?,
            None => self.generated_terms(&mut oracle, options)?,
        };
        let summary = Summary { oracle: &oracle, report: &report, origin, pure: self.pure };
        let json = || {
            let plan = json!({
                "command": "check", "dialect": oracle.notation.dialect.name(), "strategy": summary.strategy(),
                "evaluators": oracle.evaluators.iter().map(|e| e.name()).collect::<Vec<_>>(),
                "laws": oracle.laws.iter().map(|law| law.name()).collect::<Vec<_>>(),
                "exhaustive": self.exhaustive, "pure": self.pure,
                "fuel": oracle.fuel.to_string(), "prefix": oracle.prefix, "input": oracle.input,
            });
            self.campaign.label(summary.json(), plan)
        };
        match options.json {
            true => out.json(&json())?,
            false => write!(out, "{summary}")?,
        }
        out.flush()?;
        summary.warnings().into_iter().for_each(|warning| Diagnostic::warning(warning).emit());
        self.campaign.publish(json)?;
        self.campaign.save(None, &report.findings)?;
        Ok(report.verdict().into())
    }

    fn generated_terms(
        &self,
        oracle: &mut Oracle,
        options: &Options,
    ) -> Result<(Report, Origin), Failure> {
        let usual =
            if oracle.notation.dialect.is_lisp() { DEFAULT_LISP_SIZE } else { DEFAULT_SIZE };
        let size = self.exhaustive.or(self.campaign.size).unwrap_or(usual);
        oracle.fuel = options.fuel.unwrap_or(Oracle::fuel_for(size));
        if oracle.fuel == Fuel::Unlimited {
            return Err(Failure::new(NEEDS_FUEL));
        }
        let dialect = oracle.notation.dialect;
        if dialect != Dialect::Lambda && (self.pure || self.exhaustive.is_some()) {
            return Err(Failure::new("--pure and --exhaustive are for the `lambda` dialect"));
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
                    total.min(self.campaign.count(total)),
                    Origin::Exhaustive { nodes, total },
                )
            }
            None => {
                let seed = self.campaign.seed()?;
                (
                    Cases::Random { seed, size, fragment },
                    self.campaign.count(DEFAULT_CASES),
                    Origin::Random { seed },
                )
            }
        };
        let mut campaign = Campaign::new(cases, count);
        (campaign.time, campaign.jobs) = (self.campaign.time(), self.campaign.jobs());
        campaign.shard = self.campaign.shard.unwrap_or_default();
        Ok((self.campaign.watch(count, &campaign.progress, |_| oracle.campaign(&campaign)), origin))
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
    let (units, report) = (input.units(), oracle.check(&input.cases()));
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
            let mut check = Check::default();
            (check.campaign.seed, check.campaign.save) = (Some(1), Some(path.clone()));
            let mut out = Output::File(Default::default(), Vec::new());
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
