//! `faults` for a language from a rules file.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::binary::{Ran, lamcheck};

/// Its property says nothing about `max`, which both judgments call.
const SUMS: &str = "language sums
syntax
  n ::= <natural>
  e ::= n | e + e | e ^ e
precedence
  left  e ^ e
  left  e + e
function max(n₁; n₂) = n
  max(n₁; n₂) = n₁    when n₁ > n₂
  max(n₁; n₂) = n₂
judgment eval:  e ⇓ n    output n
  n ⇓ n    [Num]
  e₁ + e₂ ⇓ n₁ + n₂        when e₁ ⇓ n₁    e₂ ⇓ n₂    [Add]
  e₁ ^ e₂ ⇓ max(n₁; n₂)    when e₁ ⇓ n₁    e₂ ⇓ n₂    [Max]
property commutes
  e₁ + e₂ ⇓ n  iff  e₂ + e₁ ⇓ n
example  2 ⇓ 2
";
const PROGRAM: &str = "program e  prints n    when e ⇓ n\n";

fn write(folder: &Path, name: &str, text: &str) -> String {
    fs::write(folder.join(name), text).unwrap();
    folder.join(name).to_str().unwrap().to_owned()
}

fn faults(text: &str, flags: &[&str]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let file = write(folder.path(), "sums.rules", text);
    lamcheck(&[&["faults", "--language", &file, "--cases", "20"], flags].concat())
}

fn entry<'a>(report: &'a Value, words: &str) -> &'a Value {
    let mut all = report["faults"].as_array().unwrap().iter();
    all.find(|fault| fault["explanation"] == words).expect(words)
}

#[test]
fn each_mutant_is_caught_shown_or_neither() {
    let ran = faults(&format!("{SUMS}{PROGRAM}"), &["--json"]);
    let report = &ran.json()[0];
    assert_eq!(ran.code, 0);
    assert_eq!(entry(report, "Num never applied")["law"], "example");
    assert_eq!(entry(report, "Add's conclusion used n₁, not n₁ + n₂")["law"], "commutes");
    let shown = entry(report, "the condition of the first clause of max used <, not >");
    assert!(shown["found"] == false && shown["term"].as_str().unwrap().contains('^'), "{shown}");
    let same = entry(report, "Add's conclusion swapped n₁ and n₂");
    assert!(same["found"] == false && same["term"].is_null(), "{same}");
}

#[test]
fn the_results_do_not_depend_on_the_threads() {
    let [one, three] = ["1", "3"].map(|jobs| faults(SUMS, &["--hunt", "--jobs", jobs]));
    assert_eq!(one.result(), three.result());
    assert_eq!(one.code, 1);
    assert_eq!(faults(SUMS, &["--hunt", "Num.2"]).code, 0);
}

#[test]
fn a_property_that_is_false_anyway_catches_nothing() {
    let ran = faults(&format!("{SUMS}property small\n  e ⇓ 0\n"), &["--json"]);
    assert!(ran.err.contains("`small` was left out"), "{ran:?}");
    assert!(ran.json()[0]["faults"].as_array().unwrap().iter().all(|own| own["law"] != "small"));
}

#[test]
fn a_saved_suite_passes_the_rules_and_fails_wrong_ones() {
    let mistakes = [
        "function max(n₁; n₂) = n\n  max(n₁; n₂) = n₁",
        "function max(n₁; n₂) = n\n  max(n₁; n₂) = n₂",
        "judgment eval\n  e₁ + e₂ ⇓ n₁ * n₂    when e₁ ⇓ n₁    e₂ ⇓ n₂    [Add]",
        "remove Max",
    ];
    // Without a `program` line, the cases are queries.
    for right in [format!("{SUMS}{PROGRAM}"), SUMS.to_owned()] {
        let folder = tempfile::tempdir().unwrap();
        let (file, suite) =
            (write(folder.path(), "sums.rules", &right), write(folder.path(), "suite.yaml", ""));
        let saved = lamcheck(&["faults", "--language", &file, "--save", &suite, "--json"]);
        assert!(saved.json()[0]["saved"].as_u64().unwrap() <= 8, "{saved:?}");
        assert_eq!(lamcheck(&["corpus", &suite]).code, 0);
        write(folder.path(), "right.rules", &right);
        for mistake in mistakes {
            let wrong = format!("language wrong extends \"right.rules\"\n{mistake}\n");
            write(folder.path(), "sums.rules", &wrong);
            assert_eq!(lamcheck(&["corpus", &suite]).code, 1, "{mistake}");
        }
    }
}

#[test]
fn an_unknown_name_and_a_flag_of_the_other_kind_are_refused() {
    for (ran, words) in [
        (faults(SUMS, &["Ad"]), "did you mean `Add`?"),
        (faults(SUMS, &["--hunt", "--seeds", "2"]), "--seeds"),
        (lamcheck(&["faults", "dynamic-scop"]), "did you mean `dynamic-scope`?"),
        (lamcheck(&["faults", "--save", "-"]), "--language"),
        (lamcheck(&["faults", "--seed", "2"]), "--hunt"),
    ] {
        assert!(ran.code == 2 && ran.err.contains(words), "{ran:?}");
    }
}
