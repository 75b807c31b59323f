//! What a release has written opens in every later one. `stored/` has a folder for each version of
//! the formats, whose files are never changed.

use lamcheck::{Dialect, Pattern, Prints, Strategy, Trait};
use serde_json::{Value, json};

use crate::binary::lamcheck;

fn stored(name: &str) -> String {
    format!("{}/tests/stored/1/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn golden_files_pass() {
    assert_eq!(lamcheck(&["corpus", &stored("golden.yaml")]).result(), (0, "6 passed, 0 failed\n"));
}

#[test]
fn golden_files_for_a_rules_file_pass() {
    assert_eq!(lamcheck(&["corpus", &stored("sums.yaml")]).result(), (0, "6 passed, 0 failed\n"));
    assert_eq!(lamcheck(&["corpus", &stored("claims.yaml")]).result(), (0, "4 passed, 0 failed\n"));
}

#[test]
fn rules_files_keep_their_meaning() {
    let program = r#"// a sum, and a quotient
        let a = 7, b = 2 in say "got", (sum(a, b, -1), a / b, 1.5 / b, (\x. \a. x) (a / a))"#;
    let ran = lamcheck(&["eval", "--language", &stored("everything.rules"), "-e", program]);
    assert_eq!(ran.result(), (0, "got(8, 3, 0.75, \\a. 1)\n(8, 3, 0.75, λa. 1)\n"), "{ran:?}");
}

#[test]
fn derivations_and_steps_in_a_rules_file_verify() {
    for file in ["sums-derivations.json", "sums-steps.json"] {
        let ran = lamcheck(&["verify", "--language", &stored("sums.rules"), &stored(file)]);
        assert!(ran.code == 0 && ran.result().1.starts_with("valid"), "{ran:?}");
    }
}

#[test]
fn profiles_are_read_whole() {
    let text = std::fs::read_to_string(stored("profile.yaml")).unwrap();
    let file = lamcheck_corpus::TargetFile::parse(&text).unwrap();
    let profile = file.profile(file.dialect.unwrap());
    assert_eq!(file.command, ["my-lisp", "{}"]);
    assert_eq!(file.features, ["-tail-calls"]);
    assert_eq!(file.timeout.unwrap().as_secs(), 10);
    assert_eq!((profile.dialect, profile.strategy), (Dialect::Scheme, Strategy::Name));
    assert_eq!(profile.prints, Prints::Value);
    assert!(profile.errors.iter().map(Pattern::text).eq(["^Oops:"]));
    assert!(profile.prompts.iter().map(Pattern::text).eq(["^lisp> ", "^Welcome.*"]));
    assert_eq!(profile.prelude, "(define (zero? n) (= n 0))\n");
    assert_eq!(profile.rename, [("lambda".to_owned(), "fn".to_owned())]);
    assert_eq!(profile.traits, [Trait::LeftToRight, Trait::BigIntegers, Trait::SignalsErrors]);
}

#[cfg(unix)]
#[test]
fn profiles_drive_a_target() {
    // The right answers come only for the prelude and then the renamed program.
    let my_lisp = r#"printf 'Welcome to my-lisp\nlisp> '
        case $(tr '\n' ' ' < "$0") in
            '(define (zero? n) (= n 0)) ((fn (x) x) 1) ') echo 1 ;;
            '(define (zero? n) (= n 0)) (car 0) ') printf '\nOops: not a pair\n' ;;
            *) echo 99 ;;
        esac"#;
    for (program, code) in [("((lambda (x) x) 1)", 0), ("(car 0)", 0), ("2", 1)] {
        let flags = ["diff", "--target", &stored("profile.yaml")];
        let rest = ["--features", "all", "-e", program, "--", "sh", "-c", my_lisp, "{}"];
        let ran = lamcheck(&[&flags[..], &rest].concat());
        assert_eq!(ran.code, code, "{program}: {ran:?}");
    }
}

#[test]
fn derivations_and_steps_verify() {
    let derivations = "valid: a derivation by value in 4 judgments\n\
        valid: a derivation by value in 2 judgments, of a stuck term: `succ` needs a number, but got `true`\n\
        valid: a derivation by name in 3 judgments\n\
        valid: a derivation by value in 9 judgments\n";
    let steps = "valid: a sequence of 2 steps under `value`, which is complete\n\
        valid: a sequence of 2 steps under `value`, which is complete\n\
        valid: a sequence of 4 steps under `need`, which is complete\n";
    assert_eq!(lamcheck(&["verify", &stored("derivations.json")]).result(), (0, derivations));
    assert_eq!(lamcheck(&["verify", &stored("steps.json")]).result(), (0, steps));
}

#[test]
fn reports_merge_into_their_sums() {
    for (name, code) in [("check.json", 0), ("claims-check.json", 0), ("diff.json", 1)] {
        let text = std::fs::read_to_string(stored(name)).unwrap();
        let shards: Vec<Value> = text.lines().map(|line| line.parse().unwrap()).collect();
        let ran = lamcheck(&["merge", &stored(name)]);
        let (merged, first) = (&ran.json()[0], &shards[0]);
        assert_eq!(ran.code, code);
        for key in ["verdict", "seed", "campaign"] {
            assert_eq!(merged[key], first[key], "{name}: {key}");
        }
        let mut counts = vec!["/cases".to_owned(), "/compared".to_owned()];
        for table in ["outcomes", "errors", "laws", "rules"] {
            let keys = first[table].as_object().into_iter().flat_map(|table| table.keys());
            counts.extend(keys.map(|key| format!("/{table}/{key}")));
        }
        let sum = |at: &str| shards.iter().filter_map(|s| s.pointer(at)?.as_u64()).sum::<u64>();
        for at in &counts {
            assert_eq!(merged.pointer(at), Some(&json!(sum(at))), "{name}: {at}");
        }
        // Both shards of `diff` found the same bug.
        let mut findings = first["findings"].clone();
        if let Some(finding) = findings.get_mut(0) {
            finding["count"] = json!(sum("/findings/0/count"));
        }
        assert_eq!(merged["findings"], findings);
    }
}
