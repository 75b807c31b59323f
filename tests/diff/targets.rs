//! `diff` on commands: good ones, buggy ones and hostile ones.
#![cfg(unix)]

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::binary::{LAMCHECK, Ran, lamcheck};
use crate::scripts::{LET_IS_SEQUENTIAL, edited, on_script};

fn diff(flags: &str, script: &str) -> Ran {
    let words = ["diff", "--json", "--seed", "1"].into_iter().chain(flags.split_whitespace());
    on_script(&words.collect::<Vec<_>>(), script)
}

fn findings(ran: &Ran) -> Vec<Value> {
    ran.json()[0]["findings"].as_array().unwrap().clone()
}

#[test]
fn a_right_interpreter_passes_in_every_dialect_and_strategy() {
    let strong = ["normal", "applicative", "head", "hybrid-normal", "hybrid-applicative"]
        .map(|s| ("lambda", s));
    let weak = [
        ("lambda", "value"),
        ("lambda", "name"),
        ("lambda", "need"),
        ("lisp", "value"),
        ("primal", "value"),
        ("hyperlisp", "need"),
        ("scheme", "need"),
    ];
    for (dialect, strategy) in weak.into_iter().chain(strong) {
        let flags = format!("--dialect {dialect} --strategy {strategy}");
        let ran = diff(
            &format!("{flags} --prints value --cases 200"),
            &format!(r#""$0" eval --each-line {flags} "$1""#),
        );
        let report = &ran.json()[0];
        assert_eq!((ran.code, &report["verdict"]), (0, &json!("agree")), "{flags}: {ran:?}");
        assert!(report["compared"].as_u64() >= Some(180), "{flags}: {report}");
    }
    let ran = lamcheck(&[
        "diff",
        "--json",
        "--cases",
        "300",
        "--seed",
        "1",
        "--",
        LAMCHECK,
        "eval",
        "--dialect",
        "scheme",
        "-",
    ]);
    assert_eq!((ran.code, &ran.json()[0]["skipped_features"]), (0, &json!([])), "{ran:?}");
}

#[test]
fn a_fault_is_found_shrunk_named_saved_and_replayed() {
    let folder = tempfile::tempdir().unwrap();
    let [golden, junit, page] = ["found.yaml", "j.xml", "r.html"]
        .map(|name| folder.path().join(name).display().to_string());
    let script = edited(LET_IS_SEQUENTIAL);
    let ran = diff(
        &format!(
            "--cases 1500 --features=-shadowed-keywords --save {golden} --junit {junit} --report {page}"
        ),
        &script,
    );
    let [finding] = &findings(&ran)[..] else { panic!("{ran:?}") };
    assert_eq!((ran.code, &finding["diagnosis"]), (1, &json!(["let-is-sequential"])));
    assert!(
        finding["nodes"].as_u64() <= Some(8)
            && finding["proof"].as_str().unwrap().contains("B-Let")
    );
    assert_eq!(
        finding["program"],
        format!("(write {})\n(newline)\n", finding["term"].as_str().unwrap())
    );

    let words = shlex::split(finding["replay"].as_str().unwrap()).unwrap();
    let again = lamcheck(&words[1..].iter().map(String::as_str).collect::<Vec<_>>());
    assert!(again.code == 1 && again.out.contains("behaves like let-is-sequential"), "{again:?}");

    assert_eq!(lamcheck(&["corpus", &golden]).result(), (0, "1 passed, 0 failed\n"));
    assert_eq!(on_script(&["corpus", &golden], &script).code, 1);
    let xml = fs::read_to_string(junit).unwrap();
    assert_eq!(
        roxmltree::Document::parse(&xml).unwrap().root_element().attribute("failures"),
        Some("1")
    );
    assert!(fs::read_to_string(page).unwrap().contains("let-is-sequential"));
}

#[test]
fn two_faults_are_two_findings_whatever_the_threads() {
    let script = edited(&format!("{LET_IS_SEQUENTIAL}; s/(modulo /(remainder /g"));
    let [one, three] = [1, 3].map(|jobs| {
        findings(&diff(
            &format!("--cases 1500 --features=-shadowed-keywords --jobs {jobs}"),
            &script,
        ))
    });
    let mut names: Vec<_> = one.iter().map(|finding| finding["diagnosis"].to_string()).collect();
    names.sort();
    assert_eq!(names, [r#"["let-is-sequential"]"#, r#"["modulo-is-remainder"]"#]);
    assert_eq!(one, three);
}

#[test]
fn a_refused_probe_is_a_missing_feature_and_a_wrong_one_is_a_finding() {
    let partial = diff("--cases 300", &edited("s/(do /(no-such-form /g; s/(max /(no-max /g"));
    let skipped = json!(["do", "max", "max:1", "max:3"]);
    assert_eq!(
        (partial.code, &partial.json()[0]["skipped_features"]),
        (0, &skipped),
        "{partial:?}"
    );
    let insisted = diff("--cases 600 --features +max", &edited("s/(max /(no-max /g"));
    assert_eq!(findings(&insisted)[0]["kind"], "error");

    let known = diff("--cases 0", &edited("s/(max /(min /g"));
    assert_eq!((known.code, &findings(&known)[0]["diagnosis"]), (1, &json!(["max-is-min"])));
    let wrong = diff("--cases 0", &edited("s/(max /(max 40 /g"));
    let [finding] = &findings(&wrong)[..] else { panic!("{wrong:?}") };
    assert_eq!((wrong.code, &finding["diagnosis"]), (1, &json!([])));
    assert_eq!(finding["explanation"], "no known fault behaves like this");
}

#[test]
fn exact_features_leave_out_the_rest_and_unknown_ones_are_refused() {
    let ran = diff("--cases 100 --features lambda,if,+,booleans", &edited("s/(let/(no-let/g"));
    let skipped = ran.json()[0]["skipped_features"].as_array().unwrap().clone();
    assert!(
        ran.code == 0 && skipped.contains(&json!("car")) && !skipped.contains(&json!("+")),
        "{ran:?}"
    );
    let unknown = diff("--features eval", "true");
    assert!(unknown.code == 2 && unknown.err.contains("unknown feature `eval`"));
}

#[test]
fn a_target_that_is_wrong_only_in_company_is_reported_as_that() {
    let script = r#""$0" eval --dialect scheme "$1" | sed -e '7,$s/^1$/2/'"#;
    let ran = diff("--cases 200 --features lambda,if,+,booleans", script);
    let [finding] = &findings(&ran)[..] else { panic!("{ran:?}") };
    assert_eq!((ran.code, &finding["kind"]), (1, &json!("only-in-company")));
}

#[test]
fn a_target_that_can_run_nothing_never_passes() {
    for (script, says) in [
        ("true", "no output"),
        ("kill -SEGV $$", "a crash"),
        ("sleep 60", "no end within"),
        ("yes", "a flood"),
        (r"printf '\377\376'", "not UTF-8"),
        ("echo oops >&2; exit 7", "exit code 7: oops"),
        ("yes >&2", "no end within"),
    ] {
        let ran = diff("--timeout 1s", script);
        assert!(ran.code == 3 && ran.err.contains(says), "{script}: {ran:?}");
    }
    let missing = lamcheck(&["diff", "--", "./no-such-interpreter", "{}"]);
    assert!(missing.code == 2 && missing.err.contains("cannot run ./no-such-interpreter"));
}

#[test]
fn misbehaviour_on_some_programs_is_a_finding_of_that_kind() {
    for (action, kind) in [
        ("kill -ABRT $$", "crash"),
        ("exit 0", "silence"),
        ("yes", "flood"),
        (r"printf '\377'; exit", "garbled"),
        ("sleep 60", "hang"),
    ] {
        let script = format!(
            r#"if grep -q '(+ 0 0)' "$1"; then {action}; fi; "$0" eval --dialect scheme "$1""#
        );
        let ran = on_script(&["diff", "--json", "--timeout", "1s", "-e", "(* 2 (+ 0 0))"], &script);
        let finding = &findings(&ran)[0];
        assert_eq!(
            (ran.code, &finding["kind"], &finding["term"]),
            (1, &json!(kind), &json!("(+ 0 0)"))
        );
    }
}

#[test]
fn a_target_that_is_only_slow_is_no_finding() {
    let script = r#"if grep -q lambda "$1"; then sleep 1.2; fi; "$0" eval --dialect scheme "$1""#;
    let ran = diff("--cases 3 --timeout 60s --features lambda,+", script);
    assert_eq!((ran.code, findings(&ran).len()), (0, 0), "{ran:?}");
}

#[test]
fn a_target_cannot_write_escapes_to_the_terminal() {
    for script in [
        r"printf '\033[2J\302\2331\r'; exit 1",
        r"printf '\033]0;title\007' >&2",
        r"printf 'a\033[31m'",
    ] {
        let ran = lamcheck(&["diff", "--", "sh", "-c", script]);
        assert!(
            ran.code != 0 && !(ran.out + &ran.err).contains(|c: char| c.is_control() && c != '\n'),
            "{script}"
        );
    }
}

#[test]
fn the_whole_process_group_ends_on_a_timeout_and_on_a_signal() {
    crate::signals::heed_signals();
    let eventually = |condition: &dyn Fn() -> bool| {
        let start = Instant::now();
        while !condition() {
            assert!(start.elapsed() < Duration::from_secs(30));
            std::thread::sleep(Duration::from_millis(20));
        }
    };
    for (timeout, signal) in [("500ms", None), ("100s", Some("INT")), ("100s", Some("TERM"))] {
        let file = tempfile::NamedTempFile::new().unwrap();
        let script = format!("sleep 100 & echo $! > {}; wait", file.path().display());
        let mut command = Command::new(LAMCHECK);
        command.args(["diff", "--timeout", timeout, "--", "sh", "-c", &script]);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        let grandchild = || fs::read_to_string(file.path()).unwrap();
        eventually(&|| grandchild().ends_with('\n'));
        if let Some(signal) = signal {
            Command::new("sh")
                .args(["-c", &format!("kill -{signal} {}", child.id())])
                .status()
                .unwrap();
        }
        assert_eq!(child.wait().unwrap().code(), Some(3));
        // A zombie has ended, though nobody may have reaped it.
        let is_zombie = || {
            fs::read_to_string(format!("/proc/{}/stat", grandchild().trim()))
                .is_ok_and(|stat| stat.contains(") Z"))
        };
        let exists = || {
            Command::new("sh")
                .args(["-c", &format!("kill -0 {}", grandchild())])
                .output()
                .unwrap()
                .status
                .success()
        };
        eventually(&|| is_zombie() || !exists());
    }
}

fn with_profile(profile: &str, arguments: &[&str]) -> Ran {
    let file = tempfile::Builder::new().suffix(".yaml").tempfile().unwrap();
    fs::write(&file, profile.replace("LAMCHECK", LAMCHECK)).unwrap();
    lamcheck(&[arguments, &["--target", file.path().to_str().unwrap()]].concat())
}

#[test]
fn a_profile_adapts_to_prompts_renamed_words_and_a_prelude() {
    let profile = r#"
version: 1
command:
  - sh
  - -c
  - echo Welcome; sed 's/lambda/nope/g; s/fn/lambda/g; s/(abs /(absolute /g' "$1" | "$0" eval --dialect scheme - | sed 's/^/> /; s/lambda/fn/g'
  - LAMCHECK
  - {}
prompts: ['^Welcome\n', '^> ']
rename: {lambda: fn}
prelude: (define (absolute n) (max n (- n)))
traits: [left-to-right, big-integers]
features: [-tail-calls, -floats]
timeout: 20s
"#;
    let ran = with_profile(profile, &["diff", "--json", "--seed", "1", "--cases", "300"]);
    // The target's renaming spoils `case-lambda`.
    let skipped = "acos asin atan atan:2 case-lambda cos exact exact->inexact exp floats inexact \
                   inexact->exact log log:2 sin sqrt tail-calls tan";
    assert_eq!(
        (ran.code, &ran.json()[0]["skipped_features"]),
        (0, &json!(Vec::from_iter(skipped.split(' ')))),
        "{ran:?}"
    );
}

#[test]
fn a_bad_profile_is_refused_with_its_cause() {
    for (profile, says) in [
        ("version: 2\ncommand: x", "upgrade lamcheck"),
        ("version: 1\ncomand: x", "unknown key `comand`"),
        ("version: 1", "no `command`"),
        ("version: 1\ncommand: sh -c 'x", "not a command"),
        ("version: 1\ncommand: x\nerrors: ['(']", "not a regular expression"),
        ("version: 1\ncommand: x\ntraits: [fast]", "unknown trait `fast`"),
        ("version: 1\ncommand: x\nprelude: (define true #t)", "quote the whole value"),
    ] {
        let ran = with_profile(profile, &["diff"]);
        assert!(ran.code == 2 && ran.err.contains(says), "{profile}: {}", ran.err);
    }
    assert!(
        lamcheck_corpus::TARGETS
            .iter()
            .all(|(_, text)| lamcheck_corpus::TargetFile::parse(text).is_ok())
    );
}

#[test]
fn a_target_that_cannot_run_the_simplest_program_is_told_what_to_try() {
    for (flags, script, advice) in [
        ("--dialect lambda --strategy normal", r"echo Welcome; echo '\x.x'", "`prompts`"),
        ("--dialect lisp", "true", "one result for each line"),
        (
            "",
            &edited("s/write/no-write/; s/display/no-display/; s/^[0-9]/x/"),
            "rename: {write: WORD}",
        ),
    ] {
        let ran = diff(flags, script);
        assert!(ran.code == 3 && ran.err.contains(advice), "{script}: {ran:?}");
    }
}

#[test]
fn a_habit_that_changes_no_meaning_is_no_finding() {
    let values = r#""$0" eval --each-line --dialect scheme -"#;
    for (flags, script) in [
        ("--prints value", format!(r#"cat "$1" | {values} | sed 's/#t/True/g; s/#f/False/g'"#)),
        ("--prints value", format!(r#"head -1 "$1" | {values}"#)),
        ("", edited("s/\\x27/no-quote-mark /g")),
        ("--features=-newline", edited("s/^(newline)$/(newline)(newline)/")),
        (
            "--dialect lambda --strategy normal",
            r#"grep -q '[a-z][a-z]' "$1" || "$0" eval --each-line --strategy normal "$1""#
                .to_owned(),
        ),
    ] {
        let ran = diff(&format!("--cases 100 {flags}"), &script);
        let report = &ran.json()[0];
        assert!(ran.code == 0 && report["compared"].as_u64() > Some(80), "{script}: {ran:?}");
        assert!(!report["skipped_features"].as_array().unwrap().contains(&json!("quote")));
    }
    let desugared = r#"if grep -q let "$1"; then echo '\x.(\y.0) 0'; else "$0" eval "$1"; fi"#;
    assert_eq!(
        on_script(&["diff", "--dialect=lambda", "-e", r"\x. let y = 0 in 0"], desugared).code,
        0
    );
}

#[test]
fn a_feature_is_probed_without_what_it_does_not_need() {
    let skipped = |flags, script: &str| {
        diff(flags, script).json()[0]["skipped_features"].as_array().unwrap().clone()
    };
    let without_booleans = skipped("--cases 0", &edited("s/#[tf]/no-boolean/g"));
    assert!(
        without_booleans.contains(&json!("booleans")) && !without_booleans.contains(&json!("if"))
    );
    let by_value =
        skipped("--cases 0 --prints value", r#""$0" eval --each-line --dialect scheme "$1""#);
    assert!(by_value.contains(&json!("display")) && !by_value.contains(&json!("internal-define")));
    let ran = diff("--cases 50 --features lambda,define,internal-define", &edited(""));
    assert!(ran.err.contains("no program used these features: internal-define"), "{ran:?}");
}

#[test]
fn the_end_of_a_long_traceback_is_what_is_shown() {
    let ran = diff("", "(echo Traceback; seq 20000; echo RecursionError: deep) >&2; exit 1");
    assert!(ran.err.contains("exit code 1: RecursionError: deep"), "{ran:?}");
}

/// Leaves out the features in which Guile 3.0.8 departs from R7RS, as docs/findings.md shows.
const WHERE_GUILE_IS_RIGHT: &str = "--features=-written-cycles,-cyclic-equal,-make-promise,-guard,\
    -with-exception-handler,-dynamic-wind,-reentry,-define-record-type,-definition-in-let-syntax";

#[test]
#[ignore = "needs guile"]
fn guile_passes_a_campaign_and_the_built_in_corpus() {
    let target = ["--target", "guile", WHERE_GUILE_IS_RIGHT, "--json"];
    let ran = lamcheck(&[&["diff", "--seed", "1", "--cases", "10000"][..], &target].concat());
    assert!(ran.code == 0 && ran.json()[0]["compared"].as_u64() > Some(9900), "{ran:?}");
    let ran = lamcheck(&[&["corpus"][..], &target].concat());
    assert!(ran.code == 0 && ran.json()[0]["passed"].as_u64() > Some(40), "{ran:?}");
}

/// All the evaluators share the unfoldings of `guard`, handlers and winds, and Guile cannot check those.
#[test]
#[ignore = "needs Chez Scheme"]
fn chez_passes_a_campaign_with_handlers_winds_and_reentry() {
    let where_right =
        "--features=-make-parameter:2,-get-output-string,-textual-port?,-binary-port?";
    let ran =
        lamcheck(&["diff", "--seed=1", "--cases=4000", "--target=chez", where_right, "--json"]);
    let report = &ran.json()[0];
    assert!(ran.code == 0 && report["compared"].as_u64() > Some(3900), "{ran:?}");
    let skipped = report["skipped_features"].as_array().unwrap();
    for feature in ["guard", "with-exception-handler", "dynamic-wind", "reentry", "parameterize"] {
        assert!(!skipped.contains(&feature.into()), "{feature}");
    }
}
