//! `verify` on a rules file. `rules/tests/` has the cases of written work.

use serde_json::json;

use super::rules_commands::{SUMS, run};
use crate::binary::with_input;

const PROGRAMS: [(&str, &str); 4] = [
    ("stlc", "plus 1 2"),
    ("imp", "x := 1; y := x"),
    ("miniml", "let f x = (x, fun y -> x) in f 2"),
    (SUMS, "1 + say 2"),
];

fn verify(language: &str, text: &str) -> i32 {
    with_input(&["verify", "--language", language, "-"], text.as_bytes()).code
}

#[test]
fn what_prove_and_step_print_is_valid() {
    let commands: [(&str, &[&str]); 5] = [
        ("prove", &["--format", "numbered"]),
        ("prove", &["--json"]),
        ("prove", &["--json", "--ascii"]),
        ("step", &[]),
        ("step", &["--json"]),
    ];
    for (language, program) in PROGRAMS {
        for (command, flags) in commands {
            let text = run(command, language, program, flags).out;
            assert_eq!(verify(language, &text), 0, "{text}");
        }
    }
}

#[test]
fn each_key_of_the_json_is_checked() {
    let (proof, steps) = (
        run("prove", "stlc", "plus 1 2", &["--json"]).out,
        run("step", SUMS, "1 + say 2", &["--json"]).out,
    );
    let changes = [
        (r#""value":"3","output""#, r#""value":"4","output""#, 1),
        (r#""output":"""#, r#""output":"1""#, 1),
        (r#""term":"1""#, r#""term":"2""#, 1),
        ("T-App", "T-Abs", 1),
        (r#""outcome":"value""#, r#""outcome":"error""#, 3),
        (r#""id":1,"#, r#""id":1,"note":1,"#, 3),
    ];
    changes.iter().for_each(|(old, new, code)| {
        assert_eq!(verify("stlc", &proof.replace(old, new)), *code, "{new}")
    });
    assert_eq!(verify(SUMS, &steps.replace(r"2\n", r"3\n")), 1);
    assert_eq!(with_input(&["verify", "-"], proof.as_bytes()).code, 0);
    assert_eq!(with_input(&["verify", "-"], steps.as_bytes()).code, 2);
}

#[test]
fn a_verdict_has_the_keys_that_it_has_for_a_dialect() {
    let valid = run("verify", "stlc", "(1) 1 ==> 1  B-Value", &["--json"]).json();
    let result = json!({"kind": "derivation", "line": 1, "strategy": "eval", "length": 1, "term": "1", "last": "1", "end": "value"});
    assert_eq!(valid[0]["results"], json!([result]));
    let wrong = run("verify", "stlc", "\n(4) 1 ==> 2  B-Value", &["--json"]).json();
    assert_eq!(
        ["valid", "line", "judgment", "rule"].map(|key| wrong[0][key].clone()),
        [json!(false), json!(2), json!(4), json!("B-Value")]
    );
}
