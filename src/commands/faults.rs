//! `lamcheck faults`

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::io::Write;
use std::path::PathBuf;

use clap::builder::{PossibleValue, RangedU64ValueParser, StringValueParser, TypedValueParser};
use clap::{Arg, Args, Command};
use lamcheck_oracle::{Bug, CATALOGUE, Fault};
use lamcheck_rules::nearest;
use serde_json::{Value, json};

use crate::flags::options::Options;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::version::VERSION;

/// List the known faults that `diff` can name, or the mutants of a rules file that its properties miss
#[derive(Args)]
#[command(
    after_help = "Examples:\n  lamcheck faults\n  lamcheck faults truth\n  lamcheck faults --hunt --seeds 10 dynamic-scope\n  lamcheck faults --language imp --save suite.yaml"
)]
pub struct Faults {
    /// Only these faults, or all of these topics or rules [default: the commonest, or every mutant]
    #[arg(value_name = "NAME", hide_possible_values = true, value_parser = NameParser)]
    pub names: Vec<String>,
    /// Look for each with generated programs, and report the cases and the time that it took. For
    /// a rules file, also list the mutants that are caught, and fail if any is missed.
    #[arg(long)]
    pub hunt: bool,
    /// The first seed [default: 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// How many seeds to hunt each fault with
    #[arg(long, value_name = "N", requires = "hunt",
          value_parser = RangedU64ValueParser::<u64>::new().range(1..=10_000))]
    pub seeds: Option<u64>,
    /// For a rules file, how many cases each mutant gets [default: 200]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<u64>::new().range(1..=1_000_000))]
    pub cases: Option<u64>,
    /// For a rules file, the number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    pub jobs: Option<usize>,
    /// For a rules file, add tests that catch its mutants to a golden file; - is standard output
    #[arg(long, value_name = "FILE.yaml")]
    pub save: Option<PathBuf>,
}

/// Takes any name, since those of a rules file are not known yet, and completes the catalogue's few.
#[derive(Clone)]
struct NameParser;

impl TypedValueParser for NameParser {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        word: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, arg, word)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(CATALOGUE.iter().map(|fault| fault.name.into())))
    }
}

/// The failure for a `name` of some `kind` that is none of those that are `known`.
pub fn unknown<'a>(name: &str, kind: &str, known: impl Iterator<Item = &'a str>) -> Failure {
    let guess = nearest(name, known).map(|guess| format!("did you mean `{guess}`?"));
    let help = guess.unwrap_or("leave out the name, and --json lists them all".to_owned());
    Failure::with_help(format!("there is no {kind} called `{name}`"), help)
}

/// What came of hunting one fault with each seed.
struct Hunt {
    /// Smallest first.
    bugs: Vec<Bug>,
    missed: u64,
    slowest: f64,
}

impl Hunt {
    fn new(fault: &Fault, seeds: impl Iterator<Item = u64>) -> Hunt {
        let mut hunt = Hunt { bugs: Vec::new(), missed: 0, slowest: 0.0 };
        for report in seeds.map(|seed| fault.hunt(seed)) {
            hunt.missed += u64::from(report.bugs.is_empty());
            hunt.slowest = hunt.slowest.max(report.elapsed.as_secs_f64());
            hunt.bugs.extend(report.bugs.into_iter().take(1));
        }
        hunt.bugs.sort_by_key(|bug| bug.nodes);
        hunt
    }

    fn median(&self) -> Option<&Bug> {
        self.bugs.get(self.bugs.len() / 2)
    }

    fn cases(&self) -> Option<u64> {
        self.bugs.iter().map(|bug| bug.found_at).max()
    }
}

impl Faults {
    /// Fails on a name or a flag that the dialects have no use for.
    fn vet(&self) -> Result<(), Failure> {
        let topics = || Fault::all().map(|fault| fault.topic);
        let is_known =
            |name: &&String| Fault::named(name).is_some() || topics().any(|own| own == *name);
        if let Some(name) = self.names.iter().find(|name| !is_known(name)) {
            let names = CATALOGUE.iter().map(|fault| fault.name);
            return Err(unknown(name, "fault or topic", names.chain(topics())));
        }
        if self.cases.is_some() || self.jobs.is_some() || self.save.is_some() {
            let message = "--cases, --jobs and --save are for a rules file";
            return Err(Failure::with_help(message, "give one with --language"));
        }
        match self.seed.is_some() && !self.hunt {
            true => Err(Failure::new("--seed needs --hunt, or a rules file")),
            false => Ok(()),
        }
    }

    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        if let Some(language) = options.rules()? {
            return crate::rules::faults::run(&self, &language, options, out);
        }
        self.vet()?;
        let seeds = (0..self.seeds.unwrap_or(1)).map(|i| self.seed.unwrap_or(1).wrapping_add(i));
        let is_wanted = |fault: &&Fault| match &self.names[..] {
            [] => !fault.is_derived() || options.json && !self.hunt,
            names => names.iter().any(|name| name == fault.name || name == fault.topic),
        };
        // The first variant of a fault stands for the others.
        let mut seen = HashSet::new();
        let named = self.names.iter().filter_map(|name| Fault::named(name));
        let (mut wanted, others): (Vec<_>, Vec<_>) =
            Fault::all().chain(named).filter(|fault| seen.insert(fault.name)).partition(is_wanted);
        wanted
            .sort_by_cached_key(|fault| Fault::all().position(|first| first.topic == fault.topic));
        let (mut entries, mut status, mut topic) = (Vec::new(), Status::Success, "");
        if self.hunt && !options.json {
            writeln!(
                out,
                "{:31} {:>6} {:>8} {:>6}  shrunk program",
                "fault", "cases", "seconds", "nodes"
            )?;
        }
        for fault in wanted {
            let hunt = self.hunt.then(|| Hunt::new(fault, seeds.clone()));
            match &hunt {
                _ if options.json => entries.push(entry(fault, hunt.as_ref())),
                Some(hunt)
                    if let (Some(bug), Some(cases), 0) =
                        (hunt.median(), hunt.cases(), hunt.missed) =>
                {
                    writeln!(
                        out,
                        "{:31} {cases:6} {:8.3} {:6}  {}",
                        fault.name, hunt.slowest, bug.nodes, bug.source
                    )?;
                }
                Some(hunt) => {
                    writeln!(out, "{:31} not found with {} of the seeds", fault.name, hunt.missed)?
                }
                None => {
                    if std::mem::replace(&mut topic, fault.topic) != fault.topic {
                        writeln!(out, "{topic}")?;
                    }
                    writeln!(out, "  {:31} {}", fault.name, fault.explanation)?;
                }
            }
            out.flush()?;
            if hunt.is_some_and(|hunt| hunt.missed > 0) {
                status = Status::Wrong;
            }
        }
        if options.json {
            out.json(&json!({"version": VERSION, "faults": entries}))?;
        } else if self.names.is_empty() && !self.hunt {
            writeln!(
                out,
                "\n{} more are derived for Scheme. To list them, name a topic:",
                others.len()
            )?;
            let mut topics = BTreeMap::new();
            others.iter().for_each(|fault| *topics.entry(fault.topic).or_insert(0) += 1);
            topics.iter().try_for_each(|(topic, count)| writeln!(out, "  {topic:31} {count}"))?;
        }
        Ok(status)
    }
}

fn entry(fault: &Fault, hunt: Option<&Hunt>) -> Value {
    let (dialect, strategy) = fault.home();
    let mut entry = json!({
        "name": fault.name, "topic": fault.topic, "explanation": fault.explanation,
        "dialect": dialect.name(), "strategy": strategy.name(),
    });
    if let Some(hunt) = hunt {
        entry["found"] = json!(hunt.missed == 0);
        entry["cases"] = json!(hunt.cases());
        entry["seconds"] = json!(hunt.slowest);
        entry["nodes"] = json!(hunt.median().map(|bug| bug.nodes));
        entry["term"] = json!(hunt.median().map(|bug| &bug.source));
    }
    entry
}
