//! The report of `diff`, as text and as JSON.

use std::fmt;

use lamcheck_oracle::{Bug, Diff, DiffReport, Features, Symptom, shell_quoted};
use lamcheck_semantics::{Dialect, Rule, brief};
use serde_json::{Value, json};

use super::counts::{counted, table};
use super::version::VERSION;
use crate::flags::target::Outsider;

/// A derivation with more judgments than this would bury the finding.
const MOST_JUDGMENTS: usize = 40;

pub struct Bugs<'a> {
    pub diff: &'a Diff,
    pub report: &'a DiffReport,
    pub outsider: &'a Outsider,
    /// Whether the programs were the user's own.
    pub given: bool,
    pub ascii: bool,
    pub width: usize,
}

impl Bugs<'_> {
    pub fn json(&self) -> Value {
        let (diff, report) = (self.diff, self.report);
        let mean = |sum: u64| sum as f64 / report.compared.max(1) as f64;
        let fired = Rule::ALL
            .iter()
            .map(|rule| (rule, report.rules[*rule]))
            .filter(|(_, count)| *count > 0);
        json!({
            "version": VERSION,
            "verdict": report.verdict().name(),
            "seed": (!self.given).then_some(diff.seed),
            "cases": report.cases,
            "compared": report.compared,
            "finished": report.compared,
            "seconds": report.elapsed.as_secs_f64(),
            "mean_nodes": mean(report.nodes),
            "mean_betas": mean(report.betas),
            "target": self.outsider.name,
            "dialect": diff.profile.dialect.name(),
            "strategy": diff.profile.strategy.name(),
            "outcomes": {"value": report.compared - report.errors, "error": report.errors, "limit": 0},
            "rules": table(fired),
            "avoided": report.avoided,
            "interrupted": report.interrupted,
            "warnings": report.warnings(),
            "habits": self.habits(),
            "unprobed_features": report.unprobed.names().collect::<Value>(),
            "skipped_features": report.skipped.names().collect::<Value>(),
            "findings": report.bugs.iter().map(|bug| self.finding(bug)).collect::<Value>(),
        })
    }

    fn finding(&self, bug: &Bug) -> Value {
        json!({
            "kind": bug.symptom.name(),
            "term": bug.source,
            "nodes": bug.nodes,
            "program": bug.program,
            "expected": bug.expected.text(),
            "actual": bug.actual.to_string(),
            "diagnosis": bug.diagnosis.iter().map(|fault| fault.name).collect::<Value>(),
            "explanation": bug.explanation(),
            "cause": bug.cause().map(|c| json!({"name": c.name, "needs": c.needs, "clause": c.clause})),
            "count": bug.count,
            "proof": self.proof(bug),
            "replay": self.replay(bug),
        })
    }

    fn proof(&self, bug: &Bug) -> Option<String> {
        let proof = bug.proof(self.ascii).filter(|proof| proof.lines.len() <= MOST_JUDGMENTS)?;
        Some(proof.tree_or_numbered(self.width.saturating_sub(4)))
    }

    /// It carries the program and not the seed, unless the program is right by itself.
    fn replay(&self, bug: &Bug) -> String {
        let Diff { seed, cases, size, shard, .. } = self.diff;
        let mut command = "lamcheck diff".to_owned();
        if bug.dialect != Dialect::Scheme {
            command += &format!(" --dialect {}", bug.dialect);
        }
        if bug.strategy != bug.dialect.strategy() {
            command += &format!(" --strategy {}", bug.strategy);
        }
        let programs = match bug.symptom {
            Symptom::OnlyInCompany => {
                format!("--seed {seed} --cases {cases} --size {size} --shard {shard}")
            }
            _ => format!("-e {}", shell_quoted(&bug.source)),
        };
        format!("{command} {programs} {}", self.outsider.flags)
    }

    /// What the target was seen to need, beyond its profile.
    fn habits(&self) -> Vec<String> {
        self.report.profile.as_ref().map_or(Vec::new(), |all| all.additions_to(&self.diff.profile))
    }

    /// A profile with all that was learnt, unless the target could run nothing.
    pub fn profile(&self) -> Option<String> {
        let (DiffReport { skipped, unprobed, faulty, .. }, Diff { profile, .. }) =
            (self.report, self.diff);
        // A feature with a bug is probed again, so that the bug is met at once.
        let settled =
            Features::all(profile.dialect, profile.strategy).without(unprobed).without(faulty);
        let signed = |sign, features: Features| {
            Vec::from_iter(features.names().map(|name| format!("{sign}{name}")))
        };
        let present = settled.without(skipped);
        let words = [signed('+', present.clone()), signed('-', settled.without(&present))].concat();
        Some(self.outsider.file.with_findings(self.report.profile.as_ref()?, &words))
    }

    /// A bug in one line.
    pub fn headline(bug: &Bug) -> String {
        let names: Vec<_> = bug.diagnosis.iter().map(|fault| fault.name).collect();
        let cause = bug
            .cause()
            .filter(|_| names.is_empty())
            .map(|cause| format!(" (see `{}`)", cause.name));
        let like =
            if names.is_empty() { String::new() } else { format!(" (like {})", names.join(", ")) };
        format!(
            "{} on {}{}",
            bug.symptom,
            brief(&bug.source.replace('\n', " "), 60),
            cause.unwrap_or(like)
        )
    }

    /// The bug with this `number`, as it is shown when it is found.
    pub fn entry(&self, number: usize, bug: &Bug) -> String {
        format!(
            "{number}. {}, shrunk to {}\n\n{}\n",
            bug.symptom,
            counted(bug.nodes, "node"),
            self.describe(bug)
        )
    }

    /// All that is said of one bug.
    pub fn describe(&self, bug: &Bug) -> String {
        let proof = self.proof(bug).map_or(String::new(), |proof| {
            let lines: String = proof
                .lines()
                .map(|line| format!("    {line}").trim_end().to_owned() + "\n")
                .collect();
            format!("\n  The right result:\n\n{lines}")
        });
        format!("{bug}  {:10} {}\n{proof}", "replay", self.replay(bug))
    }
}

/// The summary, which follows the entries.
impl fmt::Display for Bugs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (report, name) = (self.report, &self.outsider.name);
        let origin =
            if self.given { String::new() } else { format!(" from seed {}", self.diff.seed) };
        let (programs, seconds) =
            (counted(report.compared, "program"), report.elapsed.as_secs_f64());
        let end = if report.interrupted { ", until interrupted" } else { "" };
        writeln!(f, "{}: {name} on {programs}{origin}, in {seconds:.2} s{end}", report.verdict())?;
        for (number, bug) in (1..).zip(&report.bugs) {
            writeln!(
                f,
                "  {number}. {}, seen {}",
                Bugs::headline(bug),
                counted(bug.count, "time")
            )?;
        }
        if report.avoided > 0 {
            writeln!(
                f,
                "\nNot run, since these bugs would spoil them: {}",
                counted(report.avoided, "program")
            )?;
        }
        // `f:3` goes without saying if there is no `f`.
        let is_implied = |name: &str| {
            name.rsplit_once(':').is_some_and(|(procedure, _)| report.skipped.has(procedure))
        };
        let absent = report.skipped.without(&report.unprobed);
        let skipped: Vec<_> = absent.names().filter(|name| !is_implied(name)).collect();
        let options = textwrap::Options::new(self.width.min(100))
            .subsequent_indent("  ")
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        for (title, text) in
            [("Habits", self.habits().join(", ")), ("Skipped features", skipped.join(" "))]
        {
            if !text.is_empty() {
                writeln!(f, "\n{}", textwrap::fill(&format!("{title}: {text}"), &options))?;
            }
        }
        Ok(())
    }
}
