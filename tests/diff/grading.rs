//! `corpus` on outside interpreters: no right one fails, and no wrong one passes.
#![cfg(unix)]

use std::fs;

use serde_json::{Value, json};

use crate::binary::lamcheck;
use crate::scripts::{LET_IS_SEQUENTIAL, edited, on_script};

#[test]
fn golden_files_grade_a_target() {
    let folder = tempfile::tempdir().unwrap();
    let [golden, junit] =
        ["homework.yaml", "marks.xml"].map(|name| folder.path().join(name).display().to_string());
    let cases = r#"
version: 1
dialect: scheme
cases:
  - {name: sum, term: (+ 1 2), value: 3}
  - {name: scope, term: '(let ((x 1)) (let ((x 2) (y x)) y))', value: 1}
  - {name: prints, term: '(display "a<b")', value: '#<unspecified>', output: a<b}
  - {name: fails, term: (car 1), error: wrong-type}
  - {name: should-fail, term: '(let ((x 1) (y x)) y)', error: unbound-variable}
  - {name: procedure, term: car, value: '#<procedure>'}
  - {name: other-dialect, dialect: lambda, term: succ 0, value: 1}
"#;
    fs::write(&golden, cases).unwrap();
    let script = edited(LET_IS_SEQUENTIAL);
    let ran = on_script(
        &["corpus", &golden, "--json", "--dialect", "scheme", "--junit", &junit],
        &script,
    );
    let report = &ran.json()[0];
    let results: Vec<_> =
        report["cases"].as_array().unwrap().iter().map(|case| case["result"].clone()).collect();
    assert_eq!(results, ["passed", "failed", "passed", "passed", "failed", "undecided"]);
    assert_eq!((ran.code, &report["skipped"]), (1, &json!(1)));
    let xml = fs::read_to_string(junit).unwrap();
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let count = |tag| xml.descendants().filter(|node| node.has_tag_name(tag)).count();
    assert_eq!(["testcase", "failure", "skipped"].map(count), [6, 2, 1]);
    assert_eq!(lamcheck(&["corpus", &golden, "--junit", &golden]).code, 2);
}

/// The result of the Scheme case with these `fields`.
fn grade(fields: &str, flags: &[&str], script: &str) -> Value {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, format!("version: 1\ndialect: scheme\ncases:\n  - {{name: a, {fields}}}"))
        .unwrap();
    let ran =
        on_script(&[&["corpus", "--json", file.path().to_str().unwrap()], flags].concat(), script);
    ran.json()[0]["cases"][0]["result"].clone()
}

#[test]
fn a_grade_follows_from_what_the_target_does() {
    for (fields, result) in [
        ("term: 3.14159, value: 3.141592653589793", "passed"),
        ("term: 0.000123, value: 0.0001234567", "passed"),
        ("term: 3.14159, value: 3.1416", "failed"),
        ("term: 123457.0, value: 123456.0", "failed"),
        ("term: 0.0, value: 0.00001", "failed"),
        ("term: 1e-20, value: 2e-20", "failed"),
        ("term: 0.0, value: 1.2e-7", "failed"),
        ("term: 0.0, value: +inf.0", "failed"),
        ("term: -inf.0, value: +inf.0", "failed"),
        ("term: (display 1200), output: '120', value: '#<unspecified>'", "failed"),
        ("term: (lambda (x) x), value: (lambda (x) x)", "undecided"),
        ("term: (quote (lambda (x) x)), value: (lambda (x) x)", "passed"),
        ("term: (begin (define x 1) (+ x 1)), value: 2", "passed"),
        ("term: (define x 1), error: wrong-type", "failed"),
        ("term: (display \"unknown shape\") 0, error: wrong-type", "undecided"),
        ("term: (display \"unknown shape\") (car 0), error: wrong-type", "passed"),
        ("term: (quote undefined), error: wrong-type", "undecided"),
        ("term: '(import (scheme base)) (foo)', error: wrong-type", "undecided"),
        ("term: (define-syntax a b) (begin (define x 1) x), value: 1", "undecided"),
        ("term: (#%car (list 1)), value: 1", "undecided"),
        ("term: (quote true), value: '#t'", "failed"),
        ("term: (define (write x) x) (write 3), value: 3", "undecided"),
        ("term: (let f () (f)), diverges: true", "passed"),
        ("term: (let f ((n 9)) (if (> n 0) (f (- n 1)) 0)), fuel: 3, diverges: true", "undecided"),
    ] {
        assert_eq!(
            grade(fields, &[], r#""$0" eval --fuel 9999 --dialect scheme "$1""#),
            result,
            "{fields}"
        );
    }
    assert_eq!(
        grade("term: (let f () (f)), diverges: true", &[], &edited("s/(f)/(car 1)/")),
        "undecided"
    );
    for (fields, script, result) in [
        ("term: (display 0.5) 1, value: 1", edited("s/0.5/\".5\"/"), "undecided"),
        ("term: (display 0.5) 1, value: 2", edited("s/0.5/\".5\"/"), "failed"),
        ("term: (eval 1) (display 2) 3, value: 3", edited("s/(eval 1)//"), "undecided"),
        ("term: (car 1), error: wrong-type", edited("s/(car 1)/0/") + "; exit 1", "undecided"),
        ("term: (car 1), error: wrong-type", edited("") + "; exit 1", "passed"),
        (
            "term: (car 1), error: wrong-type",
            edited("s/(car 1)/0/") + "; echo pid $$ >&2; exit 1",
            "undecided",
        ),
        ("term: (display \"x\") (+ 1 1), value: 2", edited("s/(+ 1 1)/-2/"), "failed"),
        ("term: (car 1), error: wrong-type", edited("s/(car 1)/(quote undefined)/"), "undecided"),
        ("term: (let steps () (steps)), diverges: true", edited("s/let steps/let f/"), "undecided"),
        (
            "term: \"#lang racket\\n(letrec ((f (λ () null))) (f))\", value: ()",
            edited("s/letrec[*]/none/"),
            "passed",
        ),
    ] {
        assert_eq!(grade(fields, &[], &script), result, "{fields}");
    }
    let long = "term: (let f ((n 20000)) (if (> n 0) (f (- n 1)) 0)), fuel: 3, diverges: true";
    assert_eq!(grade(long, &[], &edited("")), "undecided");
    for (complaint, result) in [
        ("RecursionError", "passed"),
        ("step limit reached", "passed"),
        ("unexpected delimiter", "undecided"),
        ("stack backtrace:", "undecided"),
    ] {
        let script =
            format!(r#"grep -q '(f)' "$1" && echo {complaint} >&2 && exit 1; {}"#, edited(""));
        assert_eq!(
            grade("term: (let f () (f)), diverges: true", &[], &script),
            result,
            "{complaint}"
        );
    }
    assert_eq!(
        grade("term: (+ 1 1) (+ 2 2), value: 4", &["--prints=value"], &edited("")),
        "passed"
    );
}

#[test]
fn a_target_that_always_fails_gets_no_credit_for_an_error() {
    for fields in ["term: (car 1), error: wrong-type", "term: (let f () (f)), diverges: true"] {
        assert_eq!(grade(fields, &[], "echo stack >&2; exit 2"), "undecided");
    }
}

#[test]
fn a_crash_behind_a_shell_is_no_error() {
    let crash = "sh -c 'kill -SEGV $$'";
    for wrapped in [format!("{crash}; exit $?"), format!("{crash} | cat; exit 1")] {
        let script = format!(r#"if grep -q car "$1"; then {wrapped}; fi; {}"#, edited(""));
        assert_eq!(grade("term: (car 1), error: wrong-type", &[], &script), "failed", "{wrapped}");
    }
}

#[test]
fn a_right_target_passes_the_built_in_cases_that_are_for_it() {
    for flags in [
        "--dialect=lambda --strategy=value",
        "--dialect=lambda --strategy=normal",
        "--dialect=lisp --strategy=value",
    ] {
        let words: Vec<_> = ["corpus", "--json"].into_iter().chain(flags.split(' ')).collect();
        let script =
            format!(r#"! LC_ALL=C grep -q '[^ -~]' "$1" && "$0" eval --each-line {flags} "$1""#);
        for ran in [on_script(&words, &script), lamcheck(&words)] {
            assert!(
                ran.code == 0 && ran.json()[0]["passed"].as_u64() > Some(2),
                "{flags}: {ran:?}"
            );
        }
    }
}
