//! `lamcheck faults`

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::io::Write;

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Arg, Args, Command};
use lamcheck_oracle::{Bug, CATALOGUE, Fault};
use serde_json::{Value, json};

use crate::flags::options::Options;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::version::VERSION;

/// List the known faults that `diff` can name
#[derive(Args)]
#[command(
    after_help = "Examples:\n  lamcheck faults\n  lamcheck faults truth\n  lamcheck faults --hunt --seeds 10 dynamic-scope"
)]
pub struct Faults {
    /// Only these faults, or all of these topics [default: the commonest]
    #[arg(value_name = "NAME", hide_possible_values = true, value_parser = NameParser)]
    names: Vec<String>,
    /// Look for each with generated programs, and report the cases and the time that it took
    #[arg(long)]
    hunt: bool,
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 1, requires = "hunt")]
    seed: u64,
    /// How many seeds to hunt each fault with
    #[arg(long, value_name = "N", default_value_t = 1, requires = "hunt",
          value_parser = RangedU64ValueParser::<u64>::new().range(1..=10_000))]
    seeds: u64,
}

/// Takes any fault or topic, but suggests and completes only the catalogue's few names.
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
        let named = word.to_str().and_then(Fault::named).map(|fault| fault.name);
        let mut known = Fault::all().map(|fault| fault.topic).chain(named);
        let names = self.possible_values().into_iter().flatten();
        PossibleValuesParser::new(names.chain(known.find(|name| word == *name).map(Into::into)))
            .parse_ref(command, arg, word)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(CATALOGUE.iter().map(|fault| fault.name.into())))
    }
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
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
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
            let hunt = self
                .hunt
                .then(|| Hunt::new(fault, (0..self.seeds).map(|i| self.seed.wrapping_add(i))));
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
