//! `diff` and `corpus` on an interpreter of a language from a rules file, which is lamcheck itself.
#![cfg(unix)]

use crate::binary::{Ran, lamcheck};
use crate::scripts::in_folder;

/// Runs `script` where `$right` and `$wrong` are interpreters of `cbv`. The second has a wrong `pred`.
fn with_targets(script: &str) -> Ran {
    in_folder(&format!(
        r#"printf 'language wrong extends cbv\nfunction less(n) = n\n  less(n) = n\n' > wrong.rules
        right=("$0" eval --language cbv --each-line {{}})
        wrong=("$0" eval --language wrong.rules --each-line {{}})
        {script}"#
    ))
}

#[test]
fn a_finding_is_reported_saved_and_replayed() {
    let ran = with_targets(
        r#""$0" diff --language cbv --seed 1 --cases 50 --json --save found.yaml --junit j.xml \
            --report r.html -- "${wrong[@]}"
        echo $? $(grep -c '<failure' j.xml) $(grep -c 'behaves as if' r.html)
        for run in "" "-- ${right[*]}" "-- ${wrong[*]}"; do "$0" corpus found.yaml $run >&2; echo $?; done
        "$0" diff --language cbv -e 'pred 1' -- "${wrong[@]}" >&2; echo $?"#,
    );
    let (report, codes) = ran.out.split_once('\n').unwrap();
    assert_eq!(codes, "1 1 1\n0\n0\n1\n1\n", "{ran:?}");
    let report: serde_json::Value = serde_json::from_str(report).unwrap();
    let [finding] = &report["findings"].as_array().unwrap()[..] else { panic!("{report}") };
    let said = ["term", "expected", "actual"].map(|key| finding[key].as_str().unwrap());
    assert_eq!((said, &report["language"]), (["pred 1", "0", "1"], &"cbv".into()));
    assert!(
        finding["replay"]
            .as_str()
            .unwrap()
            .starts_with("lamcheck diff --language cbv -e 'pred 1' -- ")
    );
}

#[test]
fn shards_merge_to_the_whole() {
    let ran = with_targets(
        r#"run() { "$0" diff --language cbv --seed 2 --cases 60 --json --shard $1 -- "${right[@]}"; }
        run 1/1; run 1/2 > 1.json; run 2/2 > 2.json; "$0" merge --json 1.json 2.json"#,
    );
    let [whole, merged] = &ran.json()[..] else { panic!("{ran:?}") };
    for key in ["verdict", "compared", "rules"] {
        assert_eq!(whole[key], merged[key]);
    }
    assert_eq!((&whole["verdict"], &whole["compared"]), (&"agree".into(), &60.into()));
}

#[test]
fn a_saved_profile_names_the_language_and_what_was_learnt() {
    let ran = with_targets(
        r#"echo 'echo Welcome; grep -q iszero "$1" && exit 1; "$2" eval --language cbv "$1"' > target
        "$0" diff --language cbv --seed 1 --cases 10 --save-profile p.yaml -- sh target {} "$0" >&2
        "$0" diff --target p.yaml --seed 1 --cases 10 --json"#,
    );
    let report = &ran.json()[0];
    assert_eq!(
        (ran.code, &report["skipped_features"]),
        (0, &serde_json::json!(["iszero"])),
        "{ran:?}"
    );
    assert!(ran.err.contains("one-program-a-run, a banner or a prompt"), "{ran:?}");
}

#[test]
fn a_profile_gives_the_words_of_the_target() {
    let ran = with_targets(
        r#"echo 'grep -q pred "$1" || sed s/dec/pred/g "$1" | "$2" eval --language cbv - | sed s/true/yes/' > target
        printf 'version: 1\nrename: {pred: dec}\nwrites: {"true": "yes"}\n' > p.yaml
        "$0" diff --language cbv --target p.yaml --seed 1 --cases 10 --json -- sh target {} "$0""#,
    );
    assert_eq!(
        (ran.code, &ran.json()[0]["skipped_features"]),
        (0, &serde_json::json!([])),
        "{ran:?}"
    );
}

#[test]
fn a_golden_file_grades_output_and_exit_codes() {
    let ran = in_folder(
        r#"cat > lox.yaml <<'END'
version: 1
language: lox
cases:
  - {name: prints, term: 'print 1;', output: "1\n"}
  - {name: fails, term: 'print 1; a;', error: exit-70}
  - {name: is-refused, term: 'print 1; return;', error: exit-65}
  - {name: query, term: 'print 1; ⇓ ?', value: ok}
END
        "$0" corpus lox.yaml -- "$0" eval --language lox {} >&2; echo $?
        "$0" corpus lox.yaml --junit - -- sh -c '$0 eval --language lox $1 || exit 70' "$0" {} |
            grep -B1 '<failure' | grep -o 'name="[a-z-]*"'"#,
    );
    assert_eq!(ran.out, "0\nname=\"is-refused\"\n", "{ran:?}");
}

#[test]
fn a_grade_allows_for_the_choices_of_the_rules() {
    let ran = in_folder(
        r#"printf 'language any extends cbv\njudgment env\n  ρ ⊢ pred 1 ⇓ 7    [B-Odd]\n' > any.rules
        printf 'version: 1\nlanguage: any.rules\ncases: [{name: a, term: pred 1, value: 0}]\n' > a.yaml
        for answer in 0 7 8; do "$0" corpus a.yaml -- echo $answer >&2; echo $?; done"#,
    );
    assert_eq!(ran.out, "0\n3\n1\n", "{ran:?}");
}

#[test]
fn what_cannot_be_tested_says_why() {
    let unfit = concat!(env!("CARGO_MANIFEST_DIR"), "/rules/tests/languages/processes.rules");
    for (flags, code, words) in [
        (&["--language", unfit][..], 2, "no `program` line"),
        (&["--language", "cbv", "--features", "loops"], 2, "if-then-else"),
        (&["--language", "cbv", "--prints", "value"], 2, "--prints"),
        (&["--language", "cbv"], 3, "for the simplest program"),
        (&["--language", "cbv", "-e", "pred true"], 3, "no rule gives it a result"),
    ] {
        let ran = lamcheck(&[&["diff"], flags, &["--", "true"]].concat());
        assert!(ran.code == code && ran.err.contains(words), "{ran:?}");
    }
}
