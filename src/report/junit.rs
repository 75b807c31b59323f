//! The results of `diff` and `corpus` as JUnit XML, for graders and CI servers.
//!
//! A reader may look at nothing else. So a run that does not exit with 0 has a failure or an error,
//! and one that was interrupted has an error.

use std::fmt::Write;
use std::time::Duration;

use lamcheck_corpus::Grade;
use lamcheck_oracle::Verdict;
use lamcheck_text::legible;

use super::bugs::Bugs;
use super::grades::{Graded, Grades};
use crate::io::status::Status;

const INTERRUPTED: &str = "the run was interrupted";

struct Suite<'a> {
    name: &'a str,
    class: &'a str,
    time: Option<Duration>,
    tests: Vec<Test<'a>>,
}

struct Test<'a> {
    name: &'a str,
    /// Why it did not pass.
    problem: Option<Problem>,
}

struct Problem {
    kind: Kind,
    message: String,
    details: String,
}

lamcheck_text::word_enum! {
    enum Kind as "element" {
        Failure = "failure",
        Error = "error",
        Skipped = "skipped",
    }
}

impl Kind {
    fn because(self, message: impl Into<String>, details: impl Into<String>) -> Option<Problem> {
        Some(Problem { kind: self, message: message.into(), details: details.into() })
    }
}

/// A failed test for each bug, and one test for the run unless the bugs say all.
pub fn of_bugs(bugs: &Bugs) -> String {
    let (report, mut tests) = (&bugs.totals, Vec::new());
    for entry in &bugs.entries {
        let problem = Kind::Failure.because(&entry.account.explanation, entry.to_string());
        tests.push(Test { name: &entry.account.source, problem });
    }
    let error = |message| Kind::Error.because(message, report.warnings().join("\n"));
    let run = match report.verdict() {
        _ if report.interrupted => Some(error(INTERRUPTED)),
        Verdict::Inconclusive => Some(error("no verdict")),
        Verdict::Agree => Some(None),
        Verdict::Disagree => None,
    };
    tests.extend(run.map(|problem| Test { name: "agreement", problem }));
    let time = Some(report.elapsed);
    document(&[Suite { name: &bugs.target, class: "diff", time, tests }])
}

/// A suite for each file and a test for each case, and one more if the run itself went wrong.
pub fn of_grades(grades: &Grades) -> String {
    let files = grades.cases.chunk_by(|a, b| a.file == b.file).map(|cases| {
        let (name, tests) = (&cases[0].file, cases.iter().map(of_case).collect());
        Suite { name, class: name, time: None, tests }
    });
    let error = match grades.status() {
        Status::Success => None,
        _ if grades.interrupted => Some(INTERRUPTED),
        _ if grades.is_target_dead => Some("the target cannot run the simplest program"),
        Status::NoVerdict => Some("no verdict"),
        Status::Wrong | Status::BadInput => None,
    };
    let run = error.map(|message| {
        let test = Test { name: "verdict", problem: Kind::Error.because(message, grades.totals()) };
        Suite { name: "corpus", class: "corpus", time: None, tests: vec![test] }
    });
    document(&files.chain(run).collect::<Vec<_>>())
}

fn of_case(Graded { case, grade, .. }: &Graded) -> Test<'_> {
    let problem = match grade {
        Grade::Passed => None,
        Grade::Undecided(reason) => Kind::Skipped.because(reason, &case.term),
        Grade::Failed(mismatches) => {
            let diffs: String = mismatches.iter().map(ToString::to_string).collect();
            Kind::Failure.because(&case.term, diffs)
        }
    };
    Test { name: &case.name, problem }
}

fn document(suites: &[Suite]) -> String {
    let mut xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
    let _ = writeln!(xml, r#"<testsuites name="lamcheck" {}>"#, totals(suites));
    for suite in suites {
        let (name, class) = (attribute(suite.name), attribute(suite.class));
        let alone = std::slice::from_ref(suite);
        let (totals, skipped) = (totals(alone), count(alone, Kind::Skipped));
        let time = suite.time.map(|time| format!(r#" time="{:.3}""#, time.as_secs_f64()));
        let _ = writeln!(
            xml,
            r#"    <testsuite name="{name}" {totals} disabled="{skipped}"{}>"#,
            time.unwrap_or_default()
        );
        for Test { name, problem } in &suite.tests {
            let name = attribute(name);
            let _ = writeln!(xml, r#"        <testcase name="{name}" classname="{class}">"#);
            if let Some(Problem { kind, message, details }) = problem {
                let (message, details) = (attribute(message), text(details));
                xml += &format!("            <{kind} message=\"{message}\">{details}</{kind}>\n");
            }
            xml += "        </testcase>\n";
        }
        xml += "    </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn count(suites: &[Suite], kind: Kind) -> usize {
    let problems = suites.iter().flat_map(|suite| &suite.tests).flat_map(|test| &test.problem);
    problems.filter(|problem| problem.kind == kind).count()
}

fn totals(suites: &[Suite]) -> String {
    let tests: usize = suites.iter().map(|suite| suite.tests.len()).sum();
    let [failures, errors] = [Kind::Failure, Kind::Error].map(|kind| count(suites, kind));
    format!(r#"tests="{tests}" failures="{failures}" errors="{errors}""#)
}

/// Character data that a parser reads back as `original`, with an escape for what XML cannot hold.
fn text(original: &str) -> String {
    let mut xml = String::with_capacity(original.len());
    for c in original.chars() {
        match c {
            '&' => xml += "&amp;",
            '<' => xml += "&lt;",
            '>' => xml += "&gt;",
            '"' => xml += "&quot;",
            '\t' | '\n' => xml.push(c),
            // XML 1.0, section 2.2, has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' if c != '\r' => {
                xml += &format!("\\u{:04x}", u32::from(c));
            }
            // A parser would turn a return into a newline, and a terminal would obey the others.
            _ if legible::is_hidden(c) => xml += &format!("&#{};", u32::from(c)),
            _ => xml.push(c),
        }
    }
    xml
}

/// In an attribute, a parser would also turn a tab or a newline into a space.
fn attribute(original: &str) -> String {
    text(original).replace('\t', "&#9;").replace('\n', "&#10;")
}
