//! `check` on a rules file: what a property means, and how a run is reported.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::binary::{Ran, lamcheck};

/// A rules file in a folder of its own.
struct File(TempDir);

impl File {
    fn new(text: &str) -> File {
        let file = File(tempfile::tempdir().unwrap());
        fs::write(file.path("l.rules"), text).unwrap();
        file
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    fn check(&self, flags: &[&str]) -> Ran {
        lamcheck(&[&["check", &self.path("l.rules"), "--seed=1"], flags].concat())
    }

    fn report(&self, flags: &[&str]) -> Value {
        self.check(&[&["--json"], flags].concat()).json().remove(0)
    }
}

const LISTS: &str = "language lists
syntax
  n, m ::= <natural>
  l ::= [n1, ..., n_k]
judgment half:  n halves to m    output m
  0 halves to 0    [Zero]
  n halves to m + 1    when n >= 2    n - 2 halves to m    [More]
judgment member:  l has n    output n
  [n, n1, ..., n_k] has n    [Here]
  [m, n1, ..., n_k] has n    when [n1, ..., n_k] has n    [There]
judgment spin:  n spins
  n spins    when n + 1 spins    [Spin]
";

/// A wrong step in `stlc`.
const TAIL: &str = "language tail extends stlc
judgment step
  E[tl (cons v1 v2)] -> E[v1]    [E-Wrong]
remove deterministic-step, agreement
";

/// The verdict on one property of `LISTS`, and the bindings of its counterexample.
fn verdict(property: &str) -> (String, Value) {
    let report = File::new(&format!("{LISTS}property p\n  {property}\n")).report(&["--cases=300"]);
    (report["verdict"].as_str().unwrap().to_owned(), report["findings"][0]["bindings"].clone())
}

#[test]
fn inputs_are_for_all_and_new_outputs_for_some() {
    for (property, bindings) in [
        ("n halves to m", json!({"n": "1"})),
        ("n halves to m  or  n + 1 halves to m'", Value::Null),
        ("n + n halves to m  and  m = n", Value::Null),
        ("n + n halves to m  and  m < 3", json!({"n": "3"})),
        ("m = n + n  and  m halves to n", Value::Null),
        // `m` is an input of the second side, so it is generated, and not "for some".
        ("n + n halves to m  or  m halves to n'", json!({"n": "0", "m": "1"})),
        // The judgment says that `l` is the input, whichever side of `=` it is on.
        ("[] = l  or  l has n", Value::Null),
        ("[n] = l  or  [] = l", json!({"l": "[0, 0]"})),
        ("l = [n]  or  l = []", json!({"l": "[0, 0]"})),
        ("[n, n1, ..., n_k] = l  or  [] = l", Value::Null),
        ("m + 1 = n  or  n >= 0", Value::Null),
        ("l has n    l has m\n  ---\n  n = m", json!({"l": "[0, 1]"})),
        ("[n1, ..., n_k] has n\n  ---\n  [0, n1, ..., n_k] has n", Value::Null),
        ("[n1, ..., n_k] has n\n  ---\n  n < 2", json!({"n_k": "2"})),
    ] {
        let (verdict, mut found) = verdict(property);
        assert_eq!(verdict, if bindings.is_null() { "agree" } else { "disagree" }, "{property}");
        if found["l"] == "[1, 0]" {
            found["l"] = json!("[0, 1]");
        }
        assert_eq!(found, bindings, "{property}");
    }
}

#[test]
fn what_is_new_on_both_sides_of_iff_is_for_all() {
    assert_eq!(verdict("[n, m] has n'  iff  [m, n] has n'").0, "agree");
    assert_eq!(verdict("[n, 0] has n'  iff  [0] has n'").1, json!({"n": "1"}));
    assert_eq!(verdict("[0] has n'  iff  [n, 0] has n'").1, json!({"n": "1"}));
    assert_eq!(verdict("[n, 0] has n'  iff  [0] has m").0, "agree");
}

#[test]
fn iff_does_not_tell_bound_names_apart() {
    let file = File::new(
        "language renaming extends cbv
judgment same:  t same t'    output t'
  t same t    [Same]
judgment renamed:  t renamed t'    output t'
  \\x. t renamed \\y. t[x := y]    when y fresh for x, t    [Renamed]
property p
  t same \\x. t'  iff  t renamed \\x. t'
",
    );
    assert_eq!(file.check(&["--law=p", "--cases=300"]).code, 0);
}

#[test]
fn a_property_that_was_not_tested_does_not_pass() {
    for (property, warning) in [
        ("n < 0\n  ---\n  n halves to m", "never met"),
        ("n spins", "ran out of fuel"),
        ("n spins\n  ---\n  n < 0", "ran out of fuel"),
        ("n spins  iff  n < 0", "ran out of fuel"),
    ] {
        let file =
            File::new(&format!("{LISTS}property fine\n  n >= 0\nproperty p\n  {property}\n"));
        let ran = file.check(&["--cases=50"]);
        assert!(
            ran.code == 3 && ran.err.contains(warning) && ran.out.contains("not tested"),
            "{ran:?}"
        );
    }
    assert_eq!(verdict("n spins  or  n >= 0").0, "agree");
    let ran = File::new(LISTS).check(&[]);
    assert!(ran.code == 3 && ran.err.contains("nothing to check"), "{ran:?}");
    let unrunnable = format!(
        "{LISTS}judgment any:  n gives m    output m\n  n gives m    [Any]\nproperty p\n  n gives m\n"
    );
    let ran = File::new(&unrunnable).check(&[]);
    assert!(ran.code == 3 && ran.err.contains("`p` cannot be tested"), "{ran:?}");
}

#[test]
fn determinism_is_tested_wherever_the_judgment_is_run() {
    let found = &File::new(&format!("{LISTS}deterministic member\n")).report(&[])["findings"][0];
    assert_eq!((&found["law"], &found["nodes"]), (&json!("deterministic-member"), &json!(3)));
    // No generated input is this large, but the example leads to it.
    let file = File::new(&format!(
        "{LISTS}judgment pick:  n picks m    output m
  n picks 0    [None]
  n picks 1    when n * n = 998877 * 998877    [Rare]
judgment outer:  n is fine
  n is fine    when n + 1 picks m    [Outer]
example  998876 is fine
deterministic pick
"
    ));
    assert_eq!(file.report(&["--cases=1"])["findings"][0]["bindings"], json!({"n": "998877"}));
}

#[test]
fn examples_come_first_and_must_print_what_they_say() {
    let file = File::new(&format!(
        "{LISTS}judgment say:  say n\n  say n    when print n    [Say]
example  4 halves to 2
example  4 halves to 3
example  say 1    prints 2
property p
  n < 2
"
    ));
    let report = file.report(&[]);
    let found: Vec<_> =
        report["findings"].as_array().unwrap().iter().map(|own| &own["law"]).collect();
    assert_eq!(found, ["example", "example", "p"]);
    assert_eq!(
        (&report["findings"][0]["term"], &report["laws"]["example"]),
        (&json!("4 halves to 3"), &json!(1))
    );
    assert_eq!(file.report(&["--law=p"])["findings"].as_array().unwrap().len(), 1);
    let ran = file.check(&["--law=q"]);
    assert!(ran.code == 2 && ran.err.contains("no property `q`"), "{ran:?}");
}

#[test]
fn a_counterexample_is_explained_and_can_be_replayed() {
    let file = File::new(TAIL);
    let ran = file.check(&["--law=preservation"]);
    for part in [
        "e = tl (cons 0 nil)",
        "holds: ∅ ⊢ e : τ",
        "E-Wrong",
        "fails: ∅ ⊢ e′ : τ",
        "give `∅ ⊢ 0 : int`",
    ] {
        assert!(ran.code == 1 && ran.out.contains(part), "{part}: {ran:?}");
    }
    let found = &file.report(&["--law=preservation"])["findings"][0];
    assert_eq!([&found["term"], &found["bindings"]["e"]], ["tl (cons 0 nil)"; 2]);
    assert_eq!(found["nodes"], 7);
    let words = shlex::split(found["replay"].as_str().unwrap()).unwrap();
    let mut words: Vec<_> = words[1..].iter().map(String::as_str).collect();
    assert_eq!(lamcheck(&words).code, 1);
    for (instance, code) in [("hd (cons 0 nil)", 0), ("0 0", 3), ("e = (", 2)] {
        *words.last_mut().unwrap() = instance;
        assert_eq!(lamcheck(&words).code, code, "{instance}");
    }
    let ran = File::new(&format!("{LISTS}property p\n  n + 2 = n * n + 2\n")).check(&[]);
    assert!(ran.out.contains("n + 2 = 4\n") && ran.out.contains("n * n + 2 = 6\n"), "{ran:?}");
}

#[test]
fn a_saved_counterexample_fails_until_the_rules_are_mended() {
    let file = File::new(TAIL);
    let (golden, page) = (file.path("found.yaml"), file.path("report.html"));
    for _ in 0..2 {
        assert_eq!(
            file.check(&["--law=preservation", "--save", &golden, "--report", &page]).code,
            1
        );
    }
    assert_eq!(fs::read_to_string(&golden).unwrap().matches("property preservation").count(), 1);
    assert!(fs::read_to_string(page).unwrap().contains("tl (cons 0 nil)"));
    assert_eq!(lamcheck(&["corpus", &golden]).code, 1);
    fs::write(file.path("l.rules"), TAIL.replace("E[v1]", "E[v2]")).unwrap();
    assert_eq!(lamcheck(&["corpus", &golden]).code, 0);
}

#[test]
fn a_saved_example_keeps_what_it_must_print() {
    let rules = |printed: &str| {
        format!(
            "{LISTS}judgment say:  say n\n  say n    when print {printed}    [Say]\nexample  say 1    prints 2\n"
        )
    };
    let file = File::new(&rules("n"));
    let golden = file.path("found.yaml");
    assert_eq!(file.check(&["--save", &golden]).code, 1);
    assert_eq!(lamcheck(&["corpus", &golden]).code, 1);
    fs::write(file.path("l.rules"), rules("n + 1")).unwrap();
    assert_eq!(lamcheck(&["corpus", &golden]).code, 0);
}

#[test]
fn threads_and_shards_do_not_change_the_result() {
    let file = File::new("language mine extends stlc\n");
    let counts = |report: &Value| {
        ["verdict", "cases", "laws", "unmet", "rules", "clauses"].map(|key| report[key].clone())
    };
    let whole = counts(&file.report(&["--cases=600", "--jobs=1"]));
    assert_eq!(whole[..2], [json!("agree"), json!(600)]);
    assert_eq!(counts(&file.report(&["--cases=600", "--jobs=3"])), whole);
    let parts = ["1/3", "2/3", "3/3"]
        .map(|shard| file.check(&["--cases=600", "--json", "--shard", shard]).out);
    fs::write(file.path("parts.json"), parts.concat()).unwrap();
    assert_eq!(counts(&lamcheck(&["merge", &file.path("parts.json")]).json()[0]), whole);
    let wrong = File::new(TAIL);
    assert_eq!(wrong.report(&["--jobs=1"])["findings"], wrong.report(&["--jobs=3"])["findings"]);
}

#[test]
fn shards_that_never_met_the_premises_do_not_merge_into_a_pass() {
    let file = File::new(&format!(
        "{LISTS}property fine\n  n >= 0\nproperty p\n  n < 0\n  ---\n  n < 0\n"
    ));
    let parts =
        ["1/2", "2/2"].map(|shard| file.check(&["--cases=100", "--json", "--shard", shard]).out);
    fs::write(file.path("parts.json"), parts.concat()).unwrap();
    assert_eq!(lamcheck(&["merge", &file.path("parts.json")]).code, 3);
}

#[test]
fn a_rule_that_never_fires_is_named() {
    let file = File::new(
        "language dead extends stlc\njudgment step\n  E[n] -> E[n]    when n < n    [E-Dead]\n",
    );
    let ran = file.check(&["--cases=500", "--json"]);
    let report = &ran.json()[0];
    assert_eq!(
        (ran.code, &report["never_fired"], &report["rules"]["E-Dead"]),
        (0, &json!(["E-Dead"]), &json!(0))
    );
    assert!(
        report["rules"]["E-Beta"].as_u64() > Some(100) && ran.err.contains("never fired: E-Dead"),
        "{ran:?}"
    );
}

#[test]
fn a_sort_with_no_terms_is_no_obstacle() {
    let file = File::new(
        "language u\nsyntax\n  e ::= s e\n  b ::= z | w e | p b b\nproperty some\n  b = b\nproperty none\n  e = e\n",
    );
    let report = file.report(&["--cases=200", "--size=100"]);
    assert_eq!((&report["verdict"], &report["laws"]["none"]), (&json!("inconclusive"), &json!(0)));
    assert!(report["laws"]["some"].as_u64() > Some(20), "{report}");
}

#[test]
fn contexts_and_empty_sequences_can_be_replayed() {
    for text in [
        "language c extends stlc\nproperty p\n  {} |- E[e] : tau\n  ---\n  {} |- e : tau\n",
        &format!("{LISTS}property p\n  [n1, ..., n_k] has n\n"),
    ] {
        let file = File::new(text);
        let report = file.report(&["--law=p"]);
        let words = shlex::split(report["findings"][0]["replay"].as_str().unwrap()).unwrap();
        let ran = lamcheck(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(ran.code, 1, "{ran:?}");
    }
}
