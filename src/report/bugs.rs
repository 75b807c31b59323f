//! The report of `diff`, as text and as JSON.

use std::fmt;

use lamcheck_corpus::Addition;
use lamcheck_harness::{Account, FeatureSet, Totals};
use lamcheck_proofs::Proof;
use lamcheck_semantics::brief;
use serde_json::{Map, Value, json};

use super::counts::counted;
use super::version::VERSION;

/// A derivation with more judgments than this would bury the finding.
const MOST_JUDGMENTS: usize = 40;

/// All that is said of one bug.
pub struct Entry {
    pub account: Account,
    proof: Option<String>,
    replay: String,
}

pub struct Bugs {
    pub target: String,
    /// The keys that say which language it was tested in, each with its value.
    pub subject: Vec<(&'static str, String)>,
    /// `None` if the programs were the user's own.
    pub seed: Option<u64>,
    pub entries: Vec<Entry>,
    pub totals: Totals,
    /// The sum of the β steps, or of the judgments, of the programs that were compared.
    pub steps: u64,
    /// How often each rule was used for them.
    pub rules: Map<String, Value>,
    /// What the target was seen to need, beyond its profile.
    pub habits: Vec<String>,
    /// A profile with all that was learnt, unless the target could run nothing.
    pub profile: Option<String>,
    /// The findings as golden cases.
    pub additions: Vec<Addition>,
    pub width: usize,
}

impl Entry {
    pub fn new(account: Account, proof: Option<Proof>, replay: String, width: usize) -> Entry {
        let proof = proof.filter(|proof| proof.lines.len() <= MOST_JUDGMENTS);
        let proof = proof.map(|proof| proof.tree_or_numbered(width.saturating_sub(4)));
        Entry { account, proof, replay }
    }

    fn json(&self) -> Value {
        let bug = &self.account;
        json!({
            "kind": bug.symptom.name(),
            "term": bug.source,
            "nodes": bug.nodes,
            "program": bug.program,
            "expected": bug.expected,
            "actual": bug.actual,
            "diagnosis": bug.diagnosis,
            "explanation": bug.explanation,
            "cause": bug.cause.as_ref().map(|c| json!({"name": c.name, "needs": c.needs, "clause": c.clause})),
            "count": bug.count,
            "proof": self.proof,
            "replay": self.replay,
        })
    }

    /// The bug in one line.
    pub fn headline(&self) -> String {
        let bug = &self.account;
        let suspect = bug.diagnosis.first().or(bug.cause.as_ref().map(|cause| &cause.name));
        let blame = match bug.is_fitted {
            true => format!(" (like {})", bug.diagnosis.join(", ")),
            false => suspect.map_or(String::new(), |name| format!(" (see `{name}`)")),
        };
        format!("{} on {}{blame}", bug.symptom, brief(&bug.source.replace('\n', " "), 60))
    }

    /// The bug with this `number`, as it is shown when it is found.
    pub fn numbered(&self, number: usize) -> String {
        let Account { symptom, nodes, .. } = self.account;
        format!("{number}. {symptom}, shrunk to {}\n\n{self}\n", counted(nodes, "node"))
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}  {:10} {}", self.account, "replay", self.replay)?;
        let Some(proof) = &self.proof else { return Ok(()) };
        writeln!(f, "\n  The right result:\n")?;
        proof.lines().try_for_each(|line| writeln!(f, "{}", format!("    {line}").trim_end()))
    }
}

impl Bugs {
    pub fn json(&self) -> Value {
        let totals = &self.totals;
        let mean = |sum: u64| sum as f64 / totals.compared.max(1) as f64;
        let names = |features: &FeatureSet| Value::from_iter(features.iter().map(|f| f.name()));
        let before = json!({
            "version": VERSION,
            "verdict": totals.verdict().name(),
            "seed": self.seed,
            "cases": totals.cases,
            "compared": totals.compared,
            "finished": totals.compared,
            "seconds": totals.elapsed.as_secs_f64(),
            "mean_nodes": mean(totals.nodes),
            "mean_betas": mean(self.steps),
            "target": self.target,
        });
        let after = json!({
            "outcomes": {"value": totals.compared - totals.errors, "error": totals.errors, "limit": 0},
            "rules": self.rules,
            "avoided": totals.avoided,
            "interrupted": totals.interrupted,
            "warnings": totals.warnings(),
            "habits": self.habits,
            "unprobed_features": names(&totals.unprobed),
            "skipped_features": names(&totals.skipped),
            "findings": self.entries.iter().map(Entry::json).collect::<Value>(),
        });
        let parts = [before, self.subject.iter().cloned().collect(), after];
        parts.iter().filter_map(Value::as_object).flat_map(Map::clone).collect()
    }
}

/// The summary, which follows the entries.
impl fmt::Display for Bugs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (totals, name) = (&self.totals, &self.target);
        let origin = self.seed.map_or(String::new(), |seed| format!(" from seed {seed}"));
        let (programs, seconds) =
            (counted(totals.compared, "program"), totals.elapsed.as_secs_f64());
        let end = if totals.interrupted { ", until interrupted" } else { "" };
        writeln!(f, "{}: {name} on {programs}{origin}, in {seconds:.2} s{end}", totals.verdict())?;
        for (number, entry) in (1..).zip(&self.entries) {
            let times = counted(entry.account.count, "time");
            writeln!(f, "  {number}. {}, seen {times}", entry.headline())?;
        }
        if totals.avoided > 0 {
            writeln!(
                f,
                "\nNot run, since these bugs would spoil them: {}",
                counted(totals.avoided, "program")
            )?;
        }
        // `f:3` goes without saying if there is no `f`.
        let is_implied = |name: &str| {
            name.rsplit_once(':').is_some_and(|(procedure, _)| totals.skipped.contains(procedure))
        };
        let absent = totals.skipped.difference(&totals.unprobed).map(|feature| feature.name());
        let skipped: Vec<_> = absent.filter(|name| !is_implied(name)).collect();
        let options = textwrap::Options::new(self.width.min(100))
            .subsequent_indent("  ")
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        for (title, text) in
            [("Habits", self.habits.join(", ")), ("Skipped features", skipped.join(" "))]
        {
            if !text.is_empty() {
                writeln!(f, "\n{}", textwrap::fill(&format!("{title}: {text}"), &options))?;
            }
        }
        Ok(())
    }
}
