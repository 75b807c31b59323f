//! `diff` makes one finding of each bug, says what it needs, and sees past it.

use std::io;
use std::sync::Mutex;
use std::time::Duration;

use lamcheck::{Bug, Dialect, Diff, DiffReport, End, Reply, Symptom, Target, Verdict};

/// A right Scheme that prints each line's value, but for what `slip` makes of a line. It starts
/// once for many lines, and keeps a log of its runs.
struct Mock<F> {
    slip: F,
    runs: Mutex<Vec<String>>,
}

enum Slip {
    Runs(String),
    Prints(&'static str),
    Ends(End),
}

impl<F: Fn(&str) -> Slip + Sync> Target for Mock<F> {
    fn run(&self, program: &str, _: Duration) -> io::Result<Reply> {
        self.runs.lock().unwrap().push(program.to_owned());
        let mut output = String::new();
        for line in program.lines() {
            output += &match (self.slip)(line) {
                Slip::Runs(line) => {
                    lamcheck::evaluate(Dialect::Scheme, &line).unwrap_or_else(|_| "Error".into())
                }
                Slip::Prints(text) => text.to_owned(),
                Slip::Ends(end) => return Ok(Reply::new(output, "", end)),
            };
            output.push('\n');
        }
        Ok(Reply::new(output, "", End::Success))
    }

    fn is_batched(&self) -> bool {
        true
    }
}

fn diff() -> Diff {
    let mut diff = Diff::new(Dialect::Scheme);
    (diff.seed, diff.cases, diff.profile.prints) = (1, 800, lamcheck::Prints::Value);
    diff
}

fn run(slip: impl Fn(&str) -> Slip + Sync) -> (DiffReport, Vec<String>) {
    let mock = Mock { slip, runs: Mutex::default() };
    (diff().run(&mock).unwrap(), mock.runs.into_inner().unwrap())
}

fn unless(part: &'static str, slip: fn() -> Slip) -> impl Fn(&str) -> Slip + Sync {
    move |line| if line.contains(part) { slip() } else { Slip::Runs(line.to_owned()) }
}

#[track_caller]
fn only(report: &DiffReport) -> &Bug {
    let [bug] = &report.bugs[..] else { panic!("{report}") };
    bug
}

#[test]
fn a_probe_that_hangs_crashes_or_answers_oddly_is_a_finding() {
    for (slip, symptom) in [
        ((|| Slip::Ends(End::Timeout)) as fn() -> Slip, Symptom::Hang),
        (|| Slip::Ends(End::Crash("a signal".into())), Symptom::Crash),
        (|| Slip::Prints("#void"), Symptom::WrongAnswer),
        (|| Slip::Prints(""), Symptom::Silence),
    ] {
        let (report, _) = run(unless("(gcd ", slip));
        let cause = only(&report).cause().unwrap();
        assert_eq!((only(&report).symptom, cause.name), (symptom, "gcd"), "{report}");
        assert!(cause.clause.contains("R7RS 6.2.6") && report.compared > 600, "{report}");
    }
}

#[test]
fn a_probe_that_is_met_like_an_unknown_name_is_an_absent_feature() {
    for slip in
        [(|| Slip::Prints("()")) as fn() -> Slip, || Slip::Prints(""), || Slip::Ends(End::Timeout)]
    {
        let (report, _) = run(|line| match line.contains("(gcd") || line.contains("qqq") {
            true => slip(),
            false => Slip::Runs(line.to_owned()),
        });
        assert!(report.verdict() == Verdict::Agree && report.skipped.has("gcd"), "{report}");
    }
}

#[test]
fn a_hang_is_not_met_again_once_it_is_known() {
    let (report, runs) = run(unless("(zero? ", || Slip::Ends(End::Timeout)));
    assert_eq!(only(&report).source, "(zero? 0)");
    // It is met among the probes, then alone, and then with the whole timeout.
    assert_eq!(runs.iter().filter(|run| run.contains("(zero? ")).count(), 3);
}

#[test]
fn an_error_costs_no_run_of_its_own_if_the_target_goes_on() {
    let lacks = |line: &str| {
        let call = line.trim_start_matches("(guard (e (#t 'qqq)) ");
        ["(string", "(c", "(e", "(m"].iter().any(|start| call.starts_with(start))
    };
    let slip =
        |line: &str| if lacks(line) { Slip::Prints("Error") } else { Slip::Runs(line.into()) };
    let (mock, mut diff) = (Mock { slip, runs: Mutex::default() }, diff());
    diff.cases = 0;
    let (report, runs) = (diff.run(&mock).unwrap(), mock.runs.lock().unwrap().len());
    assert!(report.skipped.names().count() > 80 && runs < 8, "{runs}: {report}");
}

#[test]
fn a_bug_in_one_shape_of_a_form_hides_no_other() {
    let (report, _) = run(|line| match line.contains("(let () ") {
        true => Slip::Prints("41"),
        false => Slip::Runs(line.replace("(let ((", "(let* ((")),
    });
    let is_empty_let = |bug: &&Bug| bug.source == "(let () 0)";
    let cause = report.bugs.iter().find(is_empty_let).unwrap().cause().unwrap();
    assert_eq!((cause.name, &*cause.needs[0]), ("let", "`let` with no variables"));
    assert!(
        report.bugs.iter().any(|bug| bug.explanation().contains("let-is-sequential")),
        "{report}"
    );
    assert!(report.compared > report.avoided, "{report}");
}

#[test]
fn a_bug_with_no_diagnosis_names_what_it_needs() {
    for (old, new, name, need) in [
        ("(reverse ", "((lambda (l) (if (null? l) 41 (reverse l))) ", "reverse", "the empty list"),
        (
            "(equal? ",
            "((lambda (a b) (if (and (pair? a) (pair? b) (null? (cdr a))) 41 (equal? a b))) ",
            "equal?",
            "`equal?`",
        ),
        ("(abs ", "((lambda (n) (if (< n 0) 41 (abs n))) ", "abs", "a negative number"),
        (
            "(string-append ",
            "((lambda s (if (member \"\" s) 41 (apply string-append s))) ",
            "string-append",
            "the empty string",
        ),
    ] {
        let mock =
            Mock { slip: |line: &str| Slip::Runs(line.replace(old, new)), runs: Mutex::default() };
        let mut diff = diff();
        let all = lamcheck::Features::all(Dialect::Scheme, lamcheck::Strategy::Value);
        diff.exclude = all.pick(["shadowed-keywords", "shadowed-primitives"]).unwrap();
        diff.cases = 3000;
        let report = diff.run(&mock).unwrap();
        let cause = only(&report).cause().unwrap();
        assert!(cause.name == name && cause.to_string().contains(need), "{report}");
    }
}

#[test]
fn keywords_that_cannot_be_shadowed_are_one_bug() {
    let binds = |line: &str, word| line.contains(&format!("(let (({word} "));
    let (report, _) =
        run(|line| match ["if", "set!", "cond", "or"].iter().any(|w| binds(line, w)) {
            true => Slip::Prints("41"),
            false => Slip::Runs(line.to_owned()),
        });
    assert!(only(&report).count > 3, "{report}");
}

#[test]
fn a_report_says_when_most_programs_were_dropped() {
    let (report, _) = run(unless("(lambda ", || Slip::Ends(End::Timeout)));
    assert!(report.to_string().contains("most programs were not run"), "{report}");
}

#[test]
fn each_bug_is_announced_before_the_run_goes_on() {
    let mock = Mock { slip: unless("(gcd ", || Slip::Prints("41")), runs: Mutex::default() };
    let seen = Mutex::new(Vec::new());
    let announce = |_: &Bug| seen.lock().unwrap().push(mock.runs.lock().unwrap().len());
    diff().run_announcing(&mock, None, &announce).unwrap();
    let [runs] = seen.into_inner().unwrap()[..] else { panic!("not one bug") };
    assert!(runs + 4 < mock.runs.lock().unwrap().len());
}

#[test]
fn a_run_with_no_time_starts_the_target_only_to_see_that_it_works() {
    let mock = Mock { slip: |line: &str| Slip::Runs(line.to_owned()), runs: Mutex::default() };
    let mut diff = diff();
    diff.time = Some(Duration::ZERO);
    let report = diff.run(&mock).unwrap();
    assert!(mock.runs.lock().unwrap().len() <= 2 && report.unprobed.has("gcd"), "{report}");
    assert!(report.to_string().contains("no time to probe"));
}

#[test]
fn a_pure_evaluator_may_hang_on_what_is_not_in_its_language() {
    struct Pure;
    impl Target for Pure {
        fn run(&self, program: &str, _: Duration) -> io::Result<Reply> {
            Ok(match lamcheck::evaluate(Dialect::Lambda, program) {
                _ if program.contains("true") => Reply::new("", "", End::Timeout),
                Ok(value) if !program.contains(|c: char| c.is_ascii_digit()) => {
                    Reply::new(value, "", End::Success)
                }
                _ => Reply::new("", "syntax error", End::Failure("exit code 1".into())),
            })
        }
    }
    let mut diff = Diff::new(Dialect::Lambda);
    diff.cases = 100;
    let report = diff.run(&Pure).unwrap();
    assert!(report.verdict() == Verdict::Agree && report.compared > 50, "{report}");
}

#[cfg(unix)]
#[test]
fn a_tail_call_that_is_lost_in_one_position_is_blamed_on_that() {
    use crate::scripts::on_script;
    let script = |pattern| {
        format!(
            r#"grep -q ' 3000' "$1" && grep -q '{pattern}' "$1" && echo stack overflow >&2 && exit 1; "$0" eval --dialect scheme "$1""#
        )
    };
    let finding = |pattern| {
        let ran =
            on_script(&["diff", "--json", "--cases", "0", "--features", "all"], &script(pattern));
        let [finding] = &ran.json()[0]["findings"].as_array().unwrap().clone()[..] else {
            panic!("{ran:?}")
        };
        finding.clone()
    };
    let narrow = finding("(apply f");
    assert!(
        narrow["diagnosis"] == serde_json::json!([]) && narrow["cause"]["name"] == "apply",
        "{narrow:#}"
    );
    assert!(narrow["cause"]["clause"].as_str().unwrap().contains("3.5"));
    assert_eq!(finding("(if (= n 0)")["diagnosis"][0], "no-tail-calls");
}

/// What probing alone makes of a Scheme that gives an error for each program with one of `parts`.
fn probed(parts: &[&str]) -> DiffReport {
    let slip = |line: &str| match parts.iter().any(|part| line.contains(part)) {
        true => Slip::Prints("Error"),
        false => Slip::Runs(line.to_owned()),
    };
    let mut diff = diff();
    let all = lamcheck::Features::all(Dialect::Scheme, lamcheck::Strategy::Value);
    (diff.cases, diff.exclude) = (0, all.pick(["tail-calls"]).unwrap());
    diff.run(&Mock { slip, runs: Mutex::default() }).unwrap()
}

#[test]
fn an_error_in_a_probe_is_a_finding_only_if_another_feature_promises_it() {
    let nested = "...) ...";
    assert!(only(&probed(&[nested])).source.contains(nested));
    let partial = probed(&[nested, "... y", "(... ...)", "dots"]);
    assert!(partial.bugs.is_empty() && partial.skipped.has("nested-ellipsis"), "{partial}");
    assert!(!partial.skipped.has("ellipsis"));
}
