//! Compares what the evaluators do with what a case expects.

use std::fmt;

use lamcheck_evaluators::Evaluator;
use lamcheck_semantics::{Halt, Limit, Mention, Term};
use similar::TextDiff;

use crate::runs::{Run, runs};
use crate::{Case, Expected};

/// The result of running a case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Grade {
    /// Every evaluator did all that the case expects.
    Passed,
    /// These things differ.
    Failed(Vec<Mismatch>),
    /// Nothing differs, but not everything could be compared, for this reason.
    Undecided(String),
}

impl Grade {
    pub(crate) fn of(mismatches: Vec<Mismatch>, doubt: Option<String>) -> Grade {
        match mismatches.is_empty() {
            true => doubt.map_or(Grade::Passed, Grade::Undecided),
            false => Grade::Failed(mismatches),
        }
    }
}

/// The two proofs with single spaces, if they differ in more than spacing.
pub(crate) fn proof_difference(expected: &str, actual: &str) -> Option<(String, String)> {
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let respaced = |text: &str| {
        let line = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
        text.lines().map(line).collect::<Vec<_>>().join("\n")
    };
    (squeezed(expected) != squeezed(actual)).then(|| (respaced(expected), respaced(actual)))
}

/// One way in which a run differs from its case. It displays as a diff.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// `outcome`, or the key of the case that differs.
    pub key: &'static str,
    /// The evaluators that gave `actual`. None, if the reader did.
    pub evaluators: Vec<&'static str>,
    /// What the case says.
    pub expected: String,
    /// What happened.
    pub actual: String,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let by =
            if self.evaluators.is_empty() { "reader".into() } else { self.evaluators.join(", ") };
        writeln!(f, "--- expected {}\n+++ actual, from {by}", self.key)?;
        let [expected, actual] =
            [&self.expected, &self.actual].map(|text| format!("{}\n", text.trim_end()));
        let diff = TextDiff::from_lines(&expected, &actual);
        for (i, hunk) in diff.unified_diff().iter_hunks().enumerate() {
            if i > 0 {
                writeln!(f, "...")?;
            }
            hunk.iter_changes().try_for_each(|change| write!(f, "{} {change}", change.tag()))?;
        }
        Ok(())
    }
}

impl Case {
    /// Runs this case, which is in a dialect, on `evaluators`.
    pub fn run(&self, evaluators: &[&dyn Evaluator]) -> Grade {
        let mut sheet = Sheet { case: self, mismatches: Vec::new(), doubt: None };
        match (self.dialect.read(&self.term), &self.expected) {
            (Err(remark), _) if remark.is_limit() => sheet.doubt = Some(remark.message),
            (Err(_), Some(Expected::Syntax)) => {}
            (Err(remark), _) => sheet.wrong_outcome(None, format!("error: syntax ({remark})")),
            (Ok(program), _) if program.expressions.is_empty() => {
                sheet.wrong_outcome(None, "no expression to evaluate".to_owned());
            }
            (Ok(program), _) => sheet.mark(&runs(self, &program, evaluators)),
        }
        Grade::of(sheet.mismatches, sheet.doubt)
    }

    /// Whether `text` is `term`, in any spelling.
    fn denotes(&self, text: &str, term: &Term) -> bool {
        let words = |text: &str| {
            text.replace('(', " ( ")
                .replace(')', " ) ")
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
        };
        match self.dialect.read_term(text) {
            Ok(read) if !read.is_vast() && read.means_same(term) => true,
            // A step may mention locations and definitions, which do not read back by themselves.
            _ => self.dialect.is_lisp() && words(text) == words(&self.notation().print(term)),
        }
    }

    /// Whether `text` is `value` as it is written or, for a function, as it is defined.
    fn states(&self, text: &str, value: &Term) -> bool {
        let (written, text) = (self.notation().write(value), text.trim());
        // `(0 1 …)` stands for any list that starts so and goes on too long to print.
        let prefix = text
            .strip_suffix("…)")
            .or(text.strip_suffix("...)"))
            .filter(|_| value.mentions(Mention::Ellipsis));
        text == written
            || prefix.is_some_and(|prefix| written.starts_with(prefix))
            || self
                .dialect
                .read_value(text)
                .is_ok_and(|read| !read.is_vast() && read.means_same(value))
            || value.kind().binder().is_some() && self.denotes(text, value)
    }

    /// What `text` can be: a value, or the term of a function.
    fn read(&self, text: &str) -> impl Iterator<Item = Term> {
        let function =
            self.dialect.read_term(text).ok().filter(|term| term.kind().binder().is_some());
        self.dialect.read_value(text).into_iter().chain(function).filter(|term| !term.is_vast())
    }
}

struct Sheet<'a> {
    case: &'a Case,
    mismatches: Vec<Mismatch>,
    doubt: Option<String>,
}

impl Sheet<'_> {
    fn mark(&mut self, runs: &[Run]) {
        if runs.is_empty() {
            self.doubt = Some("no evaluator supports this case".to_owned());
        }
        // One evaluator that uses all the fuel shows that the others would, had they gone on.
        let diverges =
            runs.iter().any(|run| matches!(run.outcome.limit(), Some(Limit::Fuel | Limit::Loop)));
        let votes =
            runs.iter().filter(|run| !run.outcome.abstains(runs.iter().map(|r| &r.outcome)));
        votes.for_each(|run| self.mark_outcome(run, diverges));
        if self.case.steps.is_some() || self.case.rules.is_some() {
            self.mark_steps(runs);
        }
        if let Some(expected) = &self.case.proof {
            self.mark_proof(expected, runs);
        }
    }

    fn mark_outcome(&mut self, run: &Run, diverges: bool) {
        let (case, outcome) = (self.case, &run.outcome);
        let actual = match (&outcome.result, &case.expected) {
            (Ok(value), Some(Expected::Value(text))) if case.states(text, value) => None,
            // All that `denote` can say of a function is that it is one.
            (Ok(value), Some(Expected::Value(text)))
                if outcome.betas.is_none() && case.read(text).any(|v| v.looks_like(value)) =>
            {
                None
            }
            (Ok(value), Some(Expected::Value(text)))
                if value.mentions(Mention::Ellipsis)
                    && case.read(text).any(|v| v.looks_like(value)) =>
            {
                self.doubt = Some(format!(
                    "only the first {} pairs of a lazy result are compared",
                    Limit::PREFIX
                ));
                None
            }
            (Ok(value), _) => Some(Expected::Value(case.notation().write(value)).to_string()),
            (Err(Halt::Error(stuck)), expected) => {
                let actual = Expected::Error(stuck.error.class());
                (expected.as_ref() != Some(&actual)).then(|| actual.to_string())
            }
            (Err(Halt::Limit(Limit::Fuel | Limit::Loop)), Some(Expected::Diverges)) => None,
            (Err(Halt::Limit(Limit::Loop)), _) => Some(Expected::Diverges.to_string()),
            (Err(Halt::Limit(Limit::Fuel)), _) => {
                Some(format!("no result within the case's fuel of {}", case.fuel))
            }
            (Err(Halt::Limit(_)), Some(Expected::Diverges)) if diverges => return,
            (Err(_), _) => {
                self.doubt = Some(format!(
                    "`{}` gave {}",
                    run.evaluator.name(),
                    outcome.summary(case.notation())
                ));
                return;
            }
        };
        if let Some(actual) = actual {
            self.wrong_outcome(Some(run), actual);
        }
        if let Some((expected, actual)) = case.betas.zip(outcome.betas).filter(|(a, b)| a != b) {
            self.note("betas", Some(run), expected.to_string(), actual.to_string());
        }
        if let Some(output) = case.output.as_ref().filter(|output| **output != outcome.output) {
            self.note("output", Some(run), format!("{output:?}"), format!("{:?}", outcome.output));
        }
    }

    fn mark_steps(&mut self, runs: &[Run]) {
        let Some((run, steps)) = runs.iter().find_map(|run| Some((run, run.steps()?))) else {
            self.doubt = Some("no evaluator gave steps to compare".to_owned());
            return;
        };
        if let Some(expected) = &self.case.steps {
            // A step that is right keeps the case's spelling, so the diff shows only wrong ones.
            let show = |(i, step): (usize, &lamcheck_evaluators::Step)| match expected.get(i) {
                Some(text) if self.case.denotes(text, &step.term) => text.clone(),
                _ => self.case.notation().print(&step.term),
            };
            let actual: Vec<_> = steps.iter().enumerate().map(show).collect();
            if actual != *expected {
                self.note("steps", Some(run), expected.join("\n"), actual.join("\n"));
            }
        }
        let actual: Vec<_> = steps.iter().map(|step| step.rule.name()).collect();
        if let Some(expected) = self.case.rules.as_ref().filter(|expected| **expected != actual) {
            self.note("rules", Some(run), expected.join("\n"), actual.join("\n"));
        }
    }

    fn mark_proof(&mut self, expected: &str, runs: &[Run]) {
        let Some((run, actual)) = runs.iter().find_map(|run| Some((run, run.proof()?))) else {
            self.doubt = Some("no evaluator gave a proof to compare".to_owned());
            return;
        };
        if let Some((expected, actual)) = proof_difference(expected, &actual) {
            self.note("proof", Some(run), expected, actual);
        }
    }

    fn wrong_outcome(&mut self, run: Option<&Run>, actual: String) {
        let expected = self.case.expected.as_ref().map_or("nothing".into(), Expected::to_string);
        self.note("outcome", run, expected, actual);
    }

    /// Evaluators that go wrong in the same way share one mismatch.
    fn note(&mut self, key: &'static str, run: Option<&Run>, expected: String, actual: String) {
        let evaluator = run.map(|run| run.evaluator.name());
        match self.mismatches.iter_mut().find(|known| known.key == key && known.actual == actual) {
            Some(known) => known.evaluators.extend(evaluator),
            None => {
                let evaluators = evaluator.into_iter().collect();
                self.mismatches.push(Mismatch { key, evaluators, expected, actual });
            }
        }
    }
}
