//! Joins the JSON reports of a campaign's shards.

use std::collections::BTreeMap;

use lamcheck_oracle::Verdict;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::io::diagnostic::Diagnostic;
use crate::io::source::Source;
use crate::io::status::Failure;
use crate::report::version::VERSION;

/// The keys of a report that merging changes, and the rest.
#[derive(Deserialize, Serialize)]
pub struct Report {
    version: u64,
    verdict: String,
    shard: String,
    campaign: Map<String, Value>,
    cases: u64,
    compared: u64,
    finished: u64,
    interrupted: bool,
    seconds: f64,
    mean_nodes: f64,
    mean_betas: f64,
    findings: Vec<Map<String, Value>>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

/// The report of the whole campaign whose shards are in `sources`, and its verdict.
pub fn merge(sources: &[Source]) -> Result<(Report, Verdict), Failure> {
    let mut reports = Vec::new();
    for source in sources {
        reports.extend(read(source)?.into_iter().map(|report| (source.name.clone(), report)));
    }
    let mut whole = in_order(reports)?
        .into_iter()
        .reduce(Report::absorb)
        .ok_or(Diagnostic::error("no reports"))?;
    whole.findings.sort_by_key(|finding| finding.get("case").and_then(Value::as_u64));
    let verdict = Verdict::of(whole.findings.len(), whole.is_evidence());
    (whole.verdict, whole.shard) = (verdict.to_string(), "1/1".to_owned());
    Ok((whole, verdict))
}

fn read(source: &Source) -> Result<Vec<Report>, Failure> {
    let help = "each shard needs --json, and must have run to its end";
    let unreadable = |reason: &dyn std::fmt::Display| {
        Failure::with_help(format!("{} is not a report: {reason}", source.name), help)
    };
    let report =
        |value: serde_json::Result<Value>| match value.map_err(|error| unreadable(&error))? {
            value if value["version"].as_u64() > Some(VERSION) => Err(Failure::with_help(
                format!(
                    "{} has version {}, and lamcheck reads version {VERSION}",
                    source.name, value["version"]
                ),
                "upgrade lamcheck",
            )),
            value => serde_json::from_value(value).map_err(|error| unreadable(&error)),
        };
    let reports = serde_json::Deserializer::from_str(&source.text)
        .into_iter()
        .map(report)
        .collect::<Result<Vec<_>, _>>()?;
    if reports.is_empty() { Err(unreadable(&"it is empty")) } else { Ok(reports) }
}

/// The reports, each with its file's name, if they are all the shards of one campaign.
fn in_order(reports: Vec<(String, Report)>) -> Result<Vec<Report>, Failure> {
    let help = "give the report of each shard once, all from runs with the same flags";
    let (mut shards, mut total) = (BTreeMap::<u64, (String, Report)>::new(), None);
    for (name, report) in reports {
        let numbers = report
            .shard
            .split_once('/')
            .and_then(|(part, of)| Some((part.parse().ok()?, of.parse::<u64>().ok()?)));
        let Some((part, _)) =
            numbers.filter(|(part, of)| (1..=*of).contains(part) && of == total.get_or_insert(*of))
        else {
            let total = total.map_or("N".to_owned(), |total| total.to_string());
            return Err(Failure::with_help(
                format!(
                    "{name} is shard {:?}, which is not one of 1/{total} to {total}/{total}",
                    report.shard
                ),
                help,
            ));
        };
        if let Some((first, model)) = shards.values().next() {
            let mut keys = model.campaign.keys().chain(report.campaign.keys());
            if let Some(key) =
                keys.find(|key| model.campaign.get(*key) != report.campaign.get(*key))
            {
                let [one, other] = [model, &report]
                    .map(|report| report.campaign.get(key).cloned().unwrap_or_default());
                return Err(Failure::with_help(
                    format!(
                        "the shards do not match: {key:?} is {one} in {first}, and {other} in {name}"
                    ),
                    help,
                ));
            }
        }
        if let Some((earlier, _)) = shards.get(&part) {
            return Err(Failure::with_help(
                format!("shard {} is given twice: in {earlier} and in {name}", report.shard),
                help,
            ));
        }
        shards.insert(part, (name, report));
    }
    let total = total.unwrap_or(0);
    let missing: Vec<_> = (1..=total)
        .filter(|part| !shards.contains_key(part))
        .take(10)
        .map(|part| format!("{part}/{total}"))
        .collect();
    match total - shards.len() as u64 {
        0 => Ok(shards.into_values().map(|(_, report)| report).collect()),
        count => Err(Failure::with_help(
            format!("missing shards, {count} in all: {}", missing.join(", ")),
            help,
        )),
    }
}

impl Report {
    /// Of a rules file, each property must have held somewhere, and each example must have been run to its end.
    fn is_evidence(&self) -> bool {
        let undecided = self.rest.get("undecided").and_then(Value::as_object);
        let is_tested = |(law, undecided): (&String, &Value)| {
            let held = self.rest.get("laws").and_then(|laws| laws[law].as_u64());
            super::properties::is_tested(law, held.unwrap_or(0), undecided.as_u64().unwrap_or(0))
        };
        self.compared > 0 && !self.interrupted && undecided.into_iter().flatten().all(is_tested)
    }

    fn absorb(mut self, other: Report) -> Report {
        let mean = |(a, m): (f64, u64), (b, n): (f64, u64)| {
            (a * m as f64 + b * n as f64) / (m as f64 + n as f64).max(1.0)
        };
        // `check` measures all of a dialect's cases. Any other run measures what it compared.
        let measured = |report: &Report| {
            let is_of_dialect =
                !["target", "unmet"].iter().any(|key| report.rest.contains_key(*key));
            if is_of_dialect { report.cases } else { report.compared }
        };
        self.mean_nodes =
            mean((self.mean_nodes, measured(&self)), (other.mean_nodes, measured(&other)));
        self.mean_betas =
            mean((self.mean_betas, self.finished), (other.mean_betas, other.finished));
        self.cases = self.cases.saturating_add(other.cases);
        self.compared = self.compared.saturating_add(other.compared);
        self.finished = self.finished.saturating_add(other.finished);
        (self.seconds, self.interrupted) =
            (self.seconds + other.seconds, self.interrupted || other.interrupted);
        for finding in other.findings {
            let has_cause = finding
                .get("diagnosis")
                .and_then(Value::as_array)
                .is_some_and(|names| !names.is_empty());
            let is_same = |known: &&mut Map<_, _>| {
                let alike = |key| known.get(key) == finding.get(key);
                let is_blamed = finding.get("cause").is_some_and(Value::is_object);
                let is_blamed_alike = is_blamed && alike("cause") && alike("kind");
                // Lesser suspects, and the counts on later lines, differ from shard to shard.
                let likeliest = |own: &Map<String, Value>| {
                    let line = own.get("explanation")?.as_str()?.lines().next()?.to_owned();
                    Some((own.get("diagnosis")?.get(0)?.clone(), line))
                };
                let is_likewise =
                    likeliest(known).is_some_and(|own| Some(own) == likeliest(&finding));
                alike("law")
                    && (alike("term")
                        || is_likewise
                        || alike("diagnosis") && (has_cause || is_blamed_alike))
            };
            match self.findings.iter_mut().find(is_same) {
                Some(known) => known
                    .get_mut("count")
                    .into_iter()
                    .zip(finding.get("count"))
                    .for_each(|(sum, count)| add(sum, count)),
                None => self.findings.push(finding),
            }
        }
        for (key, theirs) in &other.rest {
            match (key.as_str(), self.rest.entry(key).or_insert(Value::Null), theirs) {
                (
                    "outcomes" | "errors" | "laws" | "unmet" | "undecided" | "rules" | "clauses"
                    | "avoided",
                    ours,
                    _,
                ) => add(ours, theirs),
                ("never_fired", Value::Array(ours), Value::Array(theirs)) => {
                    ours.retain(|rule| theirs.contains(rule))
                }
                (
                    "skipped_features" | "unprobed_features" | "habits" | "warnings",
                    Value::Array(ours),
                    Value::Array(theirs),
                ) => {
                    let new: Vec<_> =
                        theirs.iter().filter(|item| !ours.contains(item)).cloned().collect();
                    ours.extend(new);
                }
                _ => {}
            }
        }
        self
    }
}

/// Adds a count, or a table of counts.
fn add(sum: &mut Value, counts: &Value) {
    match (sum, counts) {
        (Value::Object(sums), Value::Object(counts)) => counts
            .iter()
            .for_each(|(key, count)| add(sums.entry(key).or_insert(Value::Null), count)),
        (sum, count) => {
            *sum = sum.as_u64().unwrap_or(0).saturating_add(count.as_u64().unwrap_or(0)).into()
        }
    }
}
