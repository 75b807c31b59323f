//! Golden files in a language from a rules file.

use std::fs;

use super::rules_commands::SUMS;
use crate::binary::{Ran, lamcheck};

/// Runs a golden file that has `text` after its version, and gives what it then has there.
fn corpus(text: &str, flags: &[&str]) -> (Ran, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cases.yaml");
    fs::write(&path, format!("version: 1\n{text}")).unwrap();
    let ran = lamcheck(&[&["corpus", path.to_str().unwrap()], flags].concat());
    (ran, fs::read_to_string(path).unwrap().replace("version: 1\n", ""))
}

#[test]
fn values_are_compared_as_terms() {
    for (language, term, value, code) in [
        ("cbv", "λx. x ⇓ ?", r"\y. (y)", 0),
        ("cbv", "λx. λy. x ⇓ ?", "λx. λy. y", 1),
        ("imp", "x := 1 ; y := 2", "{}[y |-> 2][x |-> 1][z |-> 0]", 0),
        ("imp", "x := 1", "{}[x |-> 2]", 1),
    ] {
        let case = format!("{{name: a, term: '{term}', value: '{value}'}}");
        let (ran, _) = corpus(&format!("language: {language}\ncases: [{case}]\n"), &[]);
        assert_eq!(ran.code, code, "{value}: {ran:?}");
    }
}

#[test]
fn steps_that_go_round_in_a_circle_diverge() {
    let case = |key| format!("cases: [{{name: a, term: loop, {key}}}]\n");
    assert_eq!(corpus(&case("diverges: true"), &["--language", SUMS]).0.code, 0);
    assert_eq!(corpus(&case("value: 0"), &["--language", SUMS]).0.code, 1);
}

#[test]
fn a_failure_says_why_no_rule_applies() {
    let (ran, _) = corpus("language: stlc\ncases: [{name: a, term: hd 1, value: 1}]\n", &[]);
    assert!(
        ran.code == 1 && ran.out.contains("+ error: no-rule") && ran.out.contains("T-App"),
        "{ran:?}"
    );
}

#[test]
fn blessing_writes_what_the_rules_give_but_no_limit() {
    let cases = "cases:\n  - name: a\n    term: 1 + 2\n    value: 4\n    rules:\n  \
                 - name: b\n    term: oops\n  - name: c\n    term: loop\n    fuel: 9\n    value: 0\n";
    let (ran, text) = corpus(cases, &["--bless", "--language", SUMS]);
    assert!(
        ran.out.ends_with("2 passed, 1 failed\n") && ran.err.contains("`c` was not"),
        "{ran:?}"
    );
    assert!(
        ["value: '3'", "Add", "error: no-rule", "value: 0"].iter().all(|new| text.contains(new)),
        "{text}"
    );
}

#[test]
fn a_mistake_in_the_file_is_pointed_at() {
    for (text, place) in [
        ("language: stcl\ncases: []\n", "cases.yaml:2:11"),
        ("language: stlc\ndialect: scheme\ncases: []\n", "cases.yaml:3:10"),
        ("language: stlc\ncases:\n- {name: a, term: '1', value: 1, betas: 0}\n", "cases.yaml:4:34"),
    ] {
        let (ran, _) = corpus(text, &[]);
        assert!(ran.code == 2 && ran.err.contains(place), "{ran:?}");
    }
}

#[test]
fn each_shipped_language_has_built_in_cases() {
    for (name, _) in lamcheck_rules::SHIPPED {
        let ran = lamcheck(&["corpus", "--language", name, "--json"]);
        let report = &ran.json()[0];
        let is_own = |case: &serde_json::Value| case["file"] == format!("{name}.yaml");
        assert!(ran.code == 0 && report["cases"].as_array().unwrap().iter().all(is_own), "{ran:?}");
    }
}
