//! The report of `corpus`.

use std::fmt;

use lamcheck_corpus::{Case, Change, Grade};
use lamcheck_semantics::brief;
use serde_json::{Value, json};

use super::version::VERSION;
use crate::io::status::Status;

/// So many characters of a term are shown.
const LONGEST_TERM: usize = 4000;

#[derive(Default)]
pub struct Grades {
    pub cases: Vec<Graded>,
    /// The cases that `--bless` changed.
    pub blessed: Vec<Change>,
    /// Whether `--bless` had to leave a case as it was.
    pub any_refused: bool,
    /// How many cases were not for the target, or not asked for.
    pub skipped: usize,
    /// Whether a signal left some cases undecided.
    pub interrupted: bool,
    /// Whether the target failed on the simplest program.
    pub is_target_dead: bool,
}

pub struct Graded {
    pub file: String,
    pub case: Case,
    pub grade: Grade,
}

impl Graded {
    fn word(&self) -> &'static str {
        match self.grade {
            Grade::Passed => "passed",
            Grade::Failed(_) => "failed",
            Grade::Undecided(_) => "undecided",
        }
    }

    fn json(&self) -> Value {
        let mut case = json!({
            "file": self.file, "line": self.case.line, "name": self.case.name, "result": self.word(),
        });
        match &self.grade {
            Grade::Passed => {}
            Grade::Undecided(reason) => case["message"] = json!(reason),
            Grade::Failed(mismatches) => {
                let mismatches = mismatches.iter().map(|m| {
                    json!({"key": m.key, "evaluators": m.evaluators, "expected": m.expected, "actual": m.actual})
                });
                case["mismatches"] = mismatches.collect();
            }
        }
        case
    }
}

impl Grades {
    fn counts(&self) -> [usize; 3] {
        let count =
            |is: fn(&Grade) -> bool| self.cases.iter().filter(|graded| is(&graded.grade)).count();
        [
            count(|g| *g == Grade::Passed),
            count(|g| matches!(g, Grade::Failed(_))),
            count(|g| matches!(g, Grade::Undecided(_))),
        ]
    }

    pub fn status(&self) -> Status {
        match self.counts() {
            [_, (1..), _] => Status::Wrong,
            [(1..), 0, 0] if !self.any_refused => Status::Success,
            _ => Status::NoVerdict,
        }
    }

    /// The last line of the report.
    pub fn totals(&self) -> String {
        let [passed, failed, undecided] = self.counts();
        let others = [(undecided, "undecided"), (self.skipped, "skipped")];
        let others = others.iter().filter(|(count, _)| *count > 0);
        let others: String = others.map(|(count, what)| format!(", {count} {what}")).collect();
        format!("{passed} passed, {failed} failed{others}")
    }

    pub fn json(&self) -> Value {
        let [passed, failed, undecided] = self.counts();
        json!({
            "version": VERSION, "passed": passed, "failed": failed, "undecided": undecided,
            "skipped": self.skipped, "blessed": self.blessed.iter().map(|change| &*change.name).collect::<Value>(), "cases": self.cases.iter().map(Graded::json).collect::<Value>(),
        })
    }
}

impl fmt::Display for Grades {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Change { name, outcomes } in &self.blessed {
            writeln!(f, "blessed {name}")?;
            outcomes.iter().try_for_each(|[old, new]| writeln!(f, "- {old}\n+ {new}"))?;
        }
        for graded in self.cases.iter().filter(|graded| graded.grade != Grade::Passed) {
            let Graded { file, case, grade } = graded;
            writeln!(f, "{} {} ({file}:{})", graded.word().to_uppercase(), case.name, case.line)?;
            brief(&case.term, LONGEST_TERM)
                .lines()
                .try_for_each(|line| writeln!(f, "    {line}"))?;
            match grade {
                Grade::Failed(mismatches) => {
                    mismatches.iter().try_for_each(|m| write!(f, "{m}"))?;
                    case.likely_cause()
                        .iter()
                        .try_for_each(|advice| writeln!(f, "help: {advice}"))?;
                }
                Grade::Undecided(reason) => writeln!(f, "{reason}")?,
                Grade::Passed => {}
            }
            writeln!(f)?;
        }
        writeln!(f, "{}", self.totals())
    }
}
