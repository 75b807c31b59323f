//! The results of `diff` and `corpus` as JUnit XML, for graders and CI servers.

use std::io;

use lamcheck_corpus::Grade;
use lamcheck_oracle::Verdict;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::bugs::Bugs;
use super::grades::{Graded, Grades};

fn described(mut status: TestCaseStatus, message: &str, description: &str) -> TestCaseStatus {
    status.set_message(message).set_description(description);
    status
}

/// A failed test for each bug or, if there is none, one test for the run.
pub fn of_bugs(bugs: &Bugs) -> Vec<TestSuite> {
    let mut suite = TestSuite::new(bugs.outsider.name.as_str());
    suite.set_time(bugs.report.elapsed);
    let mut add = |name: String, status| {
        let mut test = TestCase::new(name, status);
        test.set_classname("diff");
        suite.add_test_case(test);
    };
    for bug in &bugs.report.bugs {
        let status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        add(bug.source.clone(), described(status, &bug.explanation(), &bugs.describe(bug)));
    }
    match bugs.report.verdict() {
        Verdict::Agree => add("agreement".to_owned(), TestCaseStatus::success()),
        Verdict::Inconclusive => {
            let status = TestCaseStatus::non_success(NonSuccessKind::Error);
            add(
                "agreement".to_owned(),
                described(status, "no verdict", &bugs.report.shortfalls.join("\n")),
            );
        }
        Verdict::Disagree => {}
    }
    vec![suite]
}

/// A suite for each file, and a test for each case.
pub fn of_grades(grades: &Grades) -> Vec<TestSuite> {
    let test = |Graded { file, case, grade }: &Graded| {
        let status = match grade {
            Grade::Passed => TestCaseStatus::success(),
            Grade::Undecided(reason) => described(TestCaseStatus::skipped(), reason, &case.term),
            Grade::Failed(mismatches) => {
                let diffs: String = mismatches.iter().map(ToString::to_string).collect();
                described(TestCaseStatus::non_success(NonSuccessKind::Failure), &case.term, &diffs)
            }
        };
        let mut test = TestCase::new(case.name.as_str(), status);
        test.set_classname(file.as_str());
        test
    };
    let suite = |cases: &[Graded]| {
        let mut suite = TestSuite::new(cases[0].file.as_str());
        suite.add_test_cases(cases.iter().map(test));
        suite
    };
    grades.cases.chunk_by(|a, b| a.file == b.file).map(suite).collect()
}

pub fn document(suites: Vec<TestSuite>) -> io::Result<String> {
    Report::new("lamcheck").add_test_suites(suites).to_string().map_err(io::Error::other)
}
