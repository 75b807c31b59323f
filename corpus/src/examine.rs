//! Grades an outside interpreter on a golden case.

use std::io;

use lamcheck_evaluators::ALL;
use lamcheck_oracle::{Behaviour, Expectation, Harness, Prints, Symptom};
use lamcheck_semantics::{Constant, Fuel, Mention, Program, Term};

use crate::observe::runs;
use crate::{Case, Expected, Grade, Mismatch};

/// What an interpreter says when an endless run has used something up.
const EXHAUSTION: [&str; 9] =
    ["stack", "recursion", "overflow", "deep", "memory", "heap", "fuel", "limit", "steps"];

impl Case {
    /// Runs this case on a target. Only its outcome and its output can be seen from outside, and
    /// any error will do for one of a given class. Fails if the target cannot be started.
    ///
    /// Unless the target `is_alive`, and so can run some program, its failures prove nothing.
    pub fn run_on(&self, harness: &Harness, is_alive: bool) -> io::Result<Grade> {
        let undecided = |reason: &str| Ok(Grade::Undecided(reason.to_owned()));
        let (source, expected) = match self.demand(harness.profile.prints) {
            Ok((_, Expectation { value: None, .. })) if !is_alive => {
                return undecided("the target fails on the simplest program too");
            }
            Ok(demand) => demand,
            Err(reason) => return undecided(reason),
        };
        let did = harness.run(&source, &expected)?;
        let (passed, wanted) = match (&self.expected, &did) {
            (Some(Expected::Diverges), Behaviour::Failed(Symptom::Error, detail))
                if !EXHAUSTION.iter().any(|word| detail.to_lowercase().contains(word)) =>
            {
                return undecided(&format!(
                    "the target gave {did}, which may or may not be from an endless run"
                ));
            }
            // An endless run hangs, floods its output, or overflows a stack.
            (Some(Expected::Diverges), _) => (
                matches!(did, Behaviour::Failed(symptom, _) if symptom != Symptom::Silence),
                "no result".to_owned(),
            ),
            _ => (did.meets(&expected, harness.profile), expected.text()),
        };
        let mismatch = Mismatch {
            key: "outcome",
            evaluators: vec!["the target"],
            expected: wanted,
            actual: did.to_string(),
        };
        Ok(if passed { Grade::Passed } else { Grade::Failed(vec![mismatch]) })
    }

    fn ends_with_more_fuel(&self, program: Option<&Program>) -> bool {
        let case = Case { fuel: Fuel::Betas(10_000), ..self.clone() };
        program.is_some_and(|program| {
            runs(&case, program, ALL).iter().any(|run| run.outcome.is_finished())
        })
    }

    /// The program to give a target and what it must do, or why a target cannot be judged on it.
    fn demand(&self, prints: Prints) -> Result<(String, Expectation), &'static str> {
        let program = self.dialect.read(&self.term).ok();
        if program.iter().flat_map(|p| &p.expressions).any(|e| e.term.mentions(Mention::Input)) {
            return Err("a target cannot be given input");
        }
        let names =
            || program.iter().flat_map(|p| &p.expressions).flat_map(|e| e.term.global_names());
        if prints == Prints::Output
            && names().any(|name| matches!(name.as_str(), "write" | "newline"))
        {
            return Err("it redefines `write` or `newline`, with which a target gives its result");
        }
        if self.expected == Some(Expected::Diverges) && self.ends_with_more_fuel(program.as_ref()) {
            return Err("it ends with more fuel, and a target has no fuel");
        }
        let Some(Expected::Value(text)) = &self.expected else {
            return Ok((self.term.clone(), Expectation::stated("", None)));
        };
        let printed = || Some(runs(self, program.as_ref()?, ALL).pop()?.outcome.output);
        let output = self.output.clone().or_else(printed).unwrap_or_default();
        let text = text.trim();
        let is_unspecified = text == self.notation().write(&Term::constant(Constant::Unspecified));
        let (source, value) = match () {
            () if is_unspecified && prints == Prints::Output => (format!("{}\n0", self.term), "0"),
            () if text.contains("#<") => {
                return Err("each implementation writes this value in its own way");
            }
            () if text.ends_with("…)") || text.ends_with("...)") => {
                return Err("a target would never finish printing this value");
            }
            () => (self.term.clone(), text),
        };
        Ok((source, Expectation::stated(&output, Some(value))))
    }
}
