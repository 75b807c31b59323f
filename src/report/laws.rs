//! The report of `check`, as text and as JSON.

use std::fmt;

use lamcheck_evaluators::Evaluator;
use lamcheck_oracle::{Finding, Law, Oracle, Report, Verdict};
use lamcheck_semantics::{ErrorClass, OutcomeKind, Rule, Strategy};
use serde_json::{Map, Value, json};

use super::counts::{counted, grouped, table};
use super::json::Outcome;
use super::strategies::Table;
use super::version::VERSION;

/// Where the cases came from.
pub enum Origin {
    Random {
        seed: u64,
    },
    Exhaustive {
        nodes: usize,
        total: u64,
    },
    /// A source, the line of each case in it, and with `--strategy all` a table for each.
    Given {
        name: String,
        lines: Vec<usize>,
        tables: Vec<Table>,
    },
}

pub struct Summary<'a> {
    pub oracle: &'a Oracle<'a>,
    pub report: &'a Report,
    pub origin: Origin,
    pub pure: bool,
}

impl Summary<'_> {
    /// Each rule that the cases could use, with its count in each evaluator that has it.
    fn rules(&self) -> impl Iterator<Item = (Rule, Vec<Option<u64>>)> {
        let rules = Rule::ALL.iter().copied().filter(|rule| {
            (rule.is_pure() || !self.pure)
                && rule.belongs_to(self.oracle.notation.dialect, self.oracle.strategy())
        });
        rules.filter_map(|rule| {
            let evaluators = self.oracle.evaluators.iter().zip(self.report.tally.rules());
            let counts: Vec<_> =
                evaluators.map(|(e, counts)| e.has_rule(rule).then(|| counts[rule])).collect();
            counts.iter().any(Option::is_some).then_some((rule, counts))
        })
    }

    /// The user's own terms are not meant to reach every rule, nor terms that suit every strategy.
    fn never_fired(&self) -> Vec<&'static str> {
        if matches!(self.origin, Origin::Given { .. }) || self.one_strategy().is_none() {
            return Vec::new();
        }
        let silent = self.rules().filter(|(_, counts)| counts.contains(&Some(0)));
        silent.map(|(rule, _)| rule.name()).collect()
    }

    /// What this run did not test.
    pub fn warnings(&self) -> Vec<String> {
        let (oracle, generated) = (self.oracle, !matches!(self.origin, Origin::Given { .. }));
        if oracle.laws.contains(&Law::Agreement) && oracle.evaluators.len() < 2 {
            return vec![
                "`agreement` needs two evaluators: add one to --with, or pick another --law".into(),
            ];
        }
        if self.report.verdict() != Verdict::Agree || !generated {
            return Vec::new();
        }
        let idle = oracle.laws.iter().filter(|law| self.report.tally.held(**law) == 0);
        let idle = idle.map(|law| format!("the law `{law}` applied to no case"));
        let silent = Some(self.never_fired().join(", ")).filter(|rules| !rules.is_empty());
        idle.chain(silent.map(|rules| format!("these rules never fired: {rules}"))).collect()
    }

    pub fn json(&self) -> Value {
        let tally = &self.report.tally;
        let rules = self
            .rules()
            .map(|(rule, counts)| (rule, counts.into_iter().flatten().last().unwrap_or(0)));
        json!({
            "version": VERSION,
            "verdict": self.report.verdict().name(),
            "seed": if let Origin::Random { seed } = self.origin { Some(seed) } else { None },
            "cases": tally.cases(),
            "compared": tally.compared(),
            "finished": tally.finished(),
            "interrupted": self.report.interrupted,
            "seconds": self.report.elapsed.as_secs_f64(),
            "mean_nodes": tally.mean_nodes(),
            "mean_betas": tally.mean_betas(),
            "strategy": self.strategy(),
            "strategies": self.tables().iter().map(Table::json).collect::<Value>(),
            "evaluators": self.oracle.evaluators.iter().map(|e| e.name()).collect::<Value>(),
            "outcomes": table(OutcomeKind::ALL.iter().map(|kind| (kind, tally.outcomes(*kind)))),
            "errors": table(self.errors()),
            "laws": table(self.oracle.laws.iter().map(|law| (law, tally.held(*law)))),
            "rules": table(rules),
            "never_fired": self.never_fired(),
            "skipped_features": [],
            "findings": self.report.findings.iter().map(finding).collect::<Value>(),
        })
    }

    pub fn strategy(&self) -> &'static str {
        self.one_strategy().map_or("all", Strategy::name)
    }

    fn one_strategy(&self) -> Option<Strategy> {
        self.oracle.other_groups.is_empty().then(|| self.oracle.strategy())
    }

    fn tables(&self) -> &[Table] {
        if let Origin::Given { tables, .. } = &self.origin { tables } else { &[] }
    }

    fn errors(&self) -> impl Iterator<Item = (ErrorClass, u64)> {
        let counts = ErrorClass::ALL.iter().map(|class| (*class, self.report.tally.errors(*class)));
        counts.filter(|(_, count)| *count > 0)
    }

    fn headline(&self) -> String {
        let cases = self.report.tally.cases();
        let terms = counted(cases, if self.pure { "pure term" } else { "term" });
        match &self.origin {
            Origin::Random { seed } => format!("{terms} from seed {seed}"),
            Origin::Given { name, .. } => format!("{terms} from {name}"),
            Origin::Exhaustive { nodes, total } if *total == cases => {
                format!("all {terms} that are closed and have at most {nodes} nodes")
            }
            Origin::Exhaustive { nodes, total } => {
                format!(
                    "{terms} of the {} that are closed and have at most {nodes} nodes",
                    grouped(*total)
                )
            }
        }
    }

    fn write_counts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tally, beta) = (&self.report.tally, self.oracle.notation.symbol("β", "beta"));
        let (nodes, betas) = (tally.mean_nodes(), tally.mean_betas());
        let compared = grouped(tally.compared());
        writeln!(
            f,
            "\ncompared {compared:>15}  on average {nodes:.1} nodes and {betas:.1} {beta} steps"
        )?;
        let shown =
            |kind: &&OutcomeKind| **kind != OutcomeKind::Unsupported || tally.outcomes(**kind) > 0;
        for &kind in OutcomeKind::ALL.iter().filter(shown) {
            let errors = self.errors().filter(|_| kind == OutcomeKind::Error);
            let errors: Vec<_> =
                errors.map(|(class, count)| format!("{class} {}", grouped(count))).collect();
            let row =
                format!("{kind:12} {:>11}  {}", grouped(tally.outcomes(kind)), errors.join(", "));
            writeln!(f, "{}", row.trim_end())?;
        }
        writeln!(f, "\nlaw {:>20}", "held on")?;
        for &law in &self.oracle.laws {
            writeln!(f, "{law:13} {:>10}  {}", grouped(tally.held(law)), law.statement())?;
        }
        Ok(())
    }

    fn write_rules(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |title: &str, cells: Vec<String>| {
            let cells: String = cells.iter().map(|cell| format!(" {cell:>11}")).collect();
            writeln!(f, "{}", format!("{title:12}{cells}").trim_end())
        };
        let has_rules = |e: &&dyn Evaluator| Rule::ALL.iter().any(|rule| e.has_rule(*rule));
        if !self.oracle.evaluators.iter().any(has_rules) {
            return Ok(());
        }
        let names = self
            .oracle
            .evaluators
            .iter()
            .map(|e| if has_rules(e) { e.name() } else { "" }.to_owned());
        row("", Vec::new())?;
        row("rule", names.collect())?;
        // The user's own terms are not meant to reach every rule.
        let given = matches!(self.origin, Origin::Given { .. });
        for (rule, counts) in self.rules() {
            if !given || counts.iter().flatten().any(|count| *count > 0) {
                row(
                    rule.name(),
                    counts.iter().map(|count| count.map(grouped).unwrap_or_default()).collect(),
                )?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (verdict, seconds) = (self.report.verdict(), self.report.elapsed.as_secs_f64());
        let names: Vec<_> = self.oracle.evaluators.iter().map(|e| e.name()).collect();
        let who = match self.one_strategy() {
            None => "all strategies".to_owned(),
            Some(Strategy::Value) => names.join(", "),
            Some(strategy) => format!("{} under `{strategy}`", names.join(", ")),
        };
        let end = if self.report.interrupted { ", until interrupted" } else { "" };
        writeln!(f, "{verdict}: {who} on {}, in {seconds:.2} s{end}", self.headline())?;
        self.tables().iter().try_for_each(|table| write!(f, "\n{table}"))?;
        for finding in &self.report.findings {
            match &self.origin {
                Origin::Given { name, lines, .. } => {
                    writeln!(f, "\n{name}:{}", lines[finding.case as usize])?
                }
                _ => writeln!(f, "\ncase {}", finding.case)?,
            }
            write!(f, "{finding}")?;
        }
        match verdict {
            Verdict::Agree if self.one_strategy().is_none() => self.write_counts(f),
            Verdict::Agree => self.write_counts(f).and_then(|()| self.write_rules(f)),
            Verdict::Inconclusive => self.write_counts(f),
            Verdict::Disagree => Ok(()),
        }
    }
}

fn finding(finding: &Finding) -> Value {
    let outcome = |(name, outcome): &(&str, _)| {
        (name.to_string(), json!(Outcome::new(outcome, finding.notation)))
    };
    json!({
        "law": finding.violation.law.name(),
        "case": finding.case,
        "term": finding.source,
        "nodes": finding.term.size(),
        "evaluator": finding.violation.evaluator,
        "expected": finding.violation.expected,
        "actual": finding.violation.actual,
        "outcomes": finding.outcomes.iter().map(outcome).collect::<Map<_, _>>(),
        "diagnosis": [],
        "replay": finding.replay(),
    })
}
