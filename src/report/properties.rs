//! The report of `check` on a rules file, as text and as JSON.

use std::fmt::Write;

use lamcheck_oracle::{Verdict, shell_quoted};
use lamcheck_rules::{Cases, Checked, Counterexample, Ground, Tally, Use};
use lamcheck_text::interrupt::is_interrupted;
use serde_json::{Map, Value, json};

use super::counts::{counted, grouped, table};
use super::version::VERSION;
use crate::io::diagnostic::Diagnostic;
use crate::rules::check::Check;

/// The width of the derivations in JSON.
const WIDTH: usize = 100;

pub struct Summary<'a> {
    pub check: &'a Check<'a>,
    pub cases: &'a Cases,
    /// What was to be tested, whether it could be or not.
    pub laws: Vec<&'static str>,
    pub checked: &'a Checked,
    /// The name of the input, if the user gave the instances.
    pub source: Option<String>,
    pub seconds: f64,
}

/// Whether `law` passes, if it has no counterexample. An example must not have met a limit.
pub fn is_tested(law: &str, held: u64, undecided: u64) -> bool {
    if law == Cases::EXAMPLES { undecided == 0 } else { held > 0 }
}

impl Summary<'_> {
    fn tallies(&self) -> impl Iterator<Item = (&'static str, Tally)> {
        self.laws
            .iter()
            .map(|law| (*law, self.checked.tallies.get(law).cloned().unwrap_or_default()))
    }

    fn total(&self, count: impl Fn(&Tally) -> u64) -> u64 {
        self.tallies().map(|(_, tally)| count(&tally)).sum()
    }

    /// The properties that the run says nothing about, and the examples if one of them is not known to hold.
    fn untested(&self) -> impl Iterator<Item = (&'static str, Tally)> {
        self.tallies().filter(|(law, tally)| match self.source {
            Some(_) => tally.undecided > 0 || self.total(|own| own.held) == 0,
            None => !is_tested(law, tally.held, tally.undecided),
        })
    }

    pub fn verdict(&self) -> Verdict {
        let is_evidence = self.total(|tally| tally.held) > 0 && self.untested().next().is_none();
        Verdict::of(self.checked.findings.len(), is_evidence && !is_interrupted())
    }

    fn uses(&self) -> Vec<Use> {
        self.checked.uses(self.check.language, &self.cases.laws)
    }

    /// What this run did not test.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        if self.laws.is_empty() && self.source.is_none() {
            let warning = Diagnostic::warning("there is nothing to check");
            return vec![
                warning
                    .help(Some("add a `property`, `deterministic` or `example` to the rules file")),
            ];
        } else if !self.checked.findings.is_empty() {
            return Vec::new();
        }
        let reason = |(law, tally): (&str, Tally)| match tally {
            _ if law == Cases::EXAMPLES => Some(
                Diagnostic::warning(format!(
                    "{} met a limit, or cannot be run",
                    counted(tally.undecided, "example")
                ))
                .help(Some("`lamcheck eval -e EXAMPLE` says which")),
            ),
            Tally { undecided: 1.., .. } => Some(
                Diagnostic::warning(format!(
                    "`{law}` ran out of fuel wherever its premises may hold"
                ))
                .help(Some("look for a rule that never ends, or raise --fuel")),
            ),
            Tally { unmet: 1.., .. } => {
                Some(Diagnostic::warning(format!("the premises of `{law}` were never met")))
            }
            _ => None,
        };
        let mut warnings: Vec<_> = self.untested().filter_map(reason).collect();
        let silent = self
            .uses()
            .into_iter()
            .filter(|own| own.count == 0 && own.is_needed && own.clause.is_none());
        let silent: Vec<_> = silent.map(|own| own.name).collect();
        if !silent.is_empty() && self.source.is_none() && self.checked.cases > 0 {
            warnings.push(Diagnostic::warning(format!(
                "these rules never fired: {}",
                silent.join(", ")
            )));
        }
        warnings
    }

    pub fn json(&self) -> Value {
        let (uses, held) = (self.uses(), self.total(|tally| tally.held));
        let counts = |count: fn(&Tally) -> u64| {
            table(self.tallies().map(|(law, tally)| (law, count(&tally))))
        };
        let rules = || uses.iter().filter(|own| own.clause.is_none());
        let silent = rules().filter(|own| own.count == 0 && self.source.is_none());
        json!({
            "version": VERSION,
            "verdict": self.verdict().name(),
            "language": self.check.language.name(),
            "seed": self.source.is_none().then_some(self.cases.seed),
            "cases": self.checked.cases,
            "compared": held,
            "finished": held,
            "interrupted": is_interrupted(),
            "seconds": self.seconds,
            "mean_nodes": self.total(|tally| tally.nodes) as f64 / held.max(1) as f64,
            "mean_betas": 0.0,
            "strategy": null,
            "strategies": [],
            "evaluators": [],
            "outcomes": {
                "held": held,
                "unmet": self.total(|tally| tally.unmet),
                "limit": self.total(|tally| tally.undecided),
            },
            "errors": {},
            "laws": counts(|tally| tally.held),
            "unmet": counts(|tally| tally.unmet),
            "undecided": counts(|tally| tally.undecided),
            "rules": table(rules().map(|own| (own.name, own.count))),
            "clauses": table(uses.iter().filter(|own| own.clause.is_some()).map(|own| (own, own.count))),
            "never_fired": silent.map(|own| own.name).collect::<Value>(),
            "skipped_features": [],
            "findings": self.checked.findings.iter().map(|found| self.finding(found)).collect::<Value>(),
        })
    }

    fn finding(&self, found: &Counterexample) -> Value {
        let object = |pairs: &[(String, String)]| {
            pairs.iter().map(|(name, term)| (name.clone(), json!(term))).collect::<Map<_, _>>()
        };
        json!({
            "law": found.law,
            "case": found.case,
            "term": found.term,
            "nodes": found.nodes,
            "bindings": object(&found.bindings),
            "given": object(&found.given),
            "evaluator": null,
            "expected": found.expected,
            "actual": found.reasons(),
            "outcomes": {},
            "diagnosis": [],
            "proof": found.grounds.iter().map(|ground| show(ground, WIDTH)).collect::<Vec<_>>().join("\n"),
            "replay": self.replay(found),
        })
    }

    fn replay(&self, found: &Counterexample) -> String {
        let language = self.check.name.to_string_lossy();
        let is_plain = language.chars().all(|c| c.is_alphanumeric() || "./-_".contains(c));
        let language = if is_plain { language.into_owned() } else { shell_quoted(&language) };
        let instance = match found.law {
            _ if found.bindings.is_empty() => String::new(),
            _ => format!(" -e {}", shell_quoted(&found.instance())),
        };
        format!("lamcheck check --language {language} --law {}{instance}", found.law)
    }

    /// For a terminal of this `width`.
    pub fn text(&self, width: usize) -> String {
        let cases = match &self.source {
            Some(name) => format!("{} from {name}", counted(self.checked.cases, "instance")),
            None => {
                format!("{} from seed {}", counted(self.checked.cases, "case"), self.cases.seed)
            }
        };
        let end = if is_interrupted() { ", until interrupted" } else { "" };
        let (verdict, name) = (self.verdict(), self.check.language.name());
        let mut text = format!("{verdict}: {name} on {cases}, in {:.2} s{end}\n", self.seconds);
        for found in &self.checked.findings {
            text += &match found.law {
                Cases::EXAMPLES => "\nan example fails\n".to_owned(),
                law => format!(
                    "\n`{law}` fails{}\n",
                    if found.bindings.is_empty() { "" } else { " for" }
                ),
            };
            let rows = |pairs: &[(String, String)]| {
                pairs.iter().map(|(name, term)| format!("  {name} = {term}\n")).collect::<String>()
            };
            text += &rows(&found.bindings);
            text.extend(
                (!found.given.is_empty()).then(|| format!("where\n{}", rows(&found.given))),
            );
            if found.law != Cases::EXAMPLES {
                let _ = writeln!(text, "It claims:  {}", found.expected);
            }
            text.extend(found.grounds.iter().map(|ground| format!("\n{}", show(ground, width))));
            let _ = writeln!(text, "\nreplay: {}", self.replay(found));
        }
        if !self.laws.is_empty() {
            text += &self.properties();
        }
        if self.checked.findings.is_empty() && self.source.is_none() && !self.laws.is_empty() {
            text += &self.rules(width);
        }
        text
    }

    fn properties(&self) -> String {
        let width =
            self.laws.iter().map(|law| law.chars().count()).fold("instances of".len(), usize::max);
        let row = |law: &str, [held, unmet, limit, nodes]: [&str; 4], end: &str| {
            format!("{law:width$} {held:>10} {unmet:>10} {limit:>12} {nodes:>11}  {end}")
                .trim_end()
                .to_owned()
                + "\n"
        };
        let mut text = "\n".to_owned()
            + &row("instances of", ["held on", "discarded", "out of fuel", "mean nodes"], "");
        for (law, Tally { held, unmet, undecided, nodes, .. }) in self.tallies() {
            let mean = if nodes == 0 {
                String::new()
            } else {
                format!("{:.1}", nodes as f64 / held as f64)
            };
            let end = match law {
                _ if self.checked.findings.iter().any(|found| found.law == law) => "fails",
                _ if self.untested().any(|(own, _)| own == law) => "not tested",
                _ => "",
            };
            text += &row(law, [&grouped(held), &grouped(unmet), &grouped(undecided), &mean], end);
        }
        text
    }

    /// How often each rule was used, in as many columns as fit.
    fn rules(&self, width: usize) -> String {
        let (mut rules, mut clauses): (Vec<_>, Vec<_>) =
            self.uses().into_iter().partition(|own| own.clause.is_none());
        let count = |own: &Use| {
            if own.is_needed || own.count > 0 {
                grouped(own.count)
            } else {
                "not needed".to_owned()
            }
        };
        let name_width = rules.iter().map(|own| own.name.chars().count()).max().unwrap_or(0);
        let cells: Vec<_> = rules
            .drain(..)
            .map(|own| format!("{:name_width$} {:>10}", own.name, count(&own)))
            .collect();
        let rows = cells.len().div_ceil((width.min(WIDTH) / (name_width + 15)).max(1));
        let mut text = if rows == 0 { String::new() } else { "\nuses of each rule\n".to_owned() };
        for row in 0..rows {
            text += &(cells[row..].iter().step_by(rows).cloned().collect::<Vec<_>>().join("    ")
                + "\n");
        }
        clauses.retain(|own| own.count == 0 && own.is_needed);
        let clauses: Vec<_> = clauses.iter().map(Use::to_string).collect();
        text.extend(
            (!clauses.is_empty()).then(|| format!("\nnever used: {}\n", clauses.join(", "))),
        );
        text
    }
}

/// A claim, and under it its derivations, or the reasons why it has none.
fn show(Ground { claim, holds, proofs, reasons }: &Ground, width: usize) -> String {
    let parts = proofs
        .iter()
        .map(|proof| proof.tree_or_numbered(width.saturating_sub(2)))
        .chain([reasons.clone()]);
    let parts: Vec<_> =
        parts.filter(|part| !part.is_empty()).map(|part| part.trim_end().to_owned()).collect();
    let lines = parts.join("\n\n");
    let lines = lines.lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n");
    format!("{}: {claim}\n{}", if *holds { "holds" } else { "fails" }, lines.collect::<String>())
}
