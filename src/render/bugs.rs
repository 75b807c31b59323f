//! The report of `diff`, as text and as JSON.

use std::fmt;

use lamcheck_oracle::{Bug, Diff, DiffReport, Symptom, shell_quoted};
use lamcheck_semantics::{Dialect, Rule};
use serde_json::{Value, json};

use super::counts::{counted, table};
use super::json::VERSION;
use super::tree::Tree;
use crate::target::Outsider;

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
            "warnings": report.shortfalls,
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
            "count": bug.count,
            "proof": self.proof(bug),
            "replay": self.replay(bug),
        })
    }

    fn proof(&self, bug: &Bug) -> Option<String> {
        let proof = bug.proof(self.ascii).filter(|proof| proof.lines.len() <= MOST_JUDGMENTS)?;
        let tree = Some(Tree::new(&proof, self.width.saturating_sub(4))).filter(Tree::is_whole);
        Some(tree.map_or_else(|| proof.numbered(), |tree| tree.text()))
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
            let (nodes, times) = (counted(bug.nodes, "node"), counted(bug.count, "time"));
            write!(
                f,
                "\n{number}. {}, seen {times}, shrunk to {nodes}\n\n{}",
                bug.symptom,
                self.describe(bug)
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
        let skipped: Vec<_> = report.skipped.names().filter(|name| !is_implied(name)).collect();
        if !skipped.is_empty() {
            let text = format!("Skipped features: {}", skipped.join(" "));
            let options = textwrap::Options::new(self.width.min(100)).subsequent_indent("  ");
            writeln!(
                f,
                "\n{}",
                textwrap::fill(&text, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
            )?;
        }
        Ok(())
    }
}
