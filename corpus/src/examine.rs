//! Grades an outside interpreter on a golden case.

use std::io;

use lamcheck_evaluators::ALL;
use lamcheck_oracle::{Behaviour, Expectation, Harness, Prints, Symptom};
use lamcheck_semantics::{Constant, Mention, Term};

use crate::observe::runs;
use crate::{Case, Expected, Grade, Mismatch};

impl Case {
    /// Runs this case on a target. Only its outcome and its output can be seen from outside, and
    /// any error will do for one of a given class. Fails if the target cannot be started.
    pub fn run_on(&self, harness: &Harness) -> io::Result<Grade> {
        let (source, expected) = match self.demand(harness.profile.prints) {
            Ok(demand) => demand,
            Err(reason) => return Ok(Grade::Undecided(reason.to_owned())),
        };
        let did = harness.run(&source, &expected)?;
        let (passed, wanted) = match (&self.expected, &did) {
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

    /// The program to give a target and what it must do, or why a target cannot be judged on it.
    fn demand(&self, prints: Prints) -> Result<(String, Expectation), &'static str> {
        let program = self.dialect.read(&self.term).ok();
        if program.iter().flat_map(|p| &p.expressions).any(|e| e.term.mentions(Mention::Input)) {
            return Err("a target cannot be given input");
        }
        let Some(Expected::Value(text)) = &self.expected else {
            return Ok((self.term.clone(), Expectation::new("", None)));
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
        Ok((source, Expectation::new(&output, Some(value))))
    }
}
