//! A target's way of reading and printing is learnt or stated, and is never a bug.
#![cfg(unix)]

use std::fs;

use serde_json::{Value, json};

use crate::binary::{LAMCHECK, lamcheck};
use crate::scripts::{LET_IS_SEQUENTIAL, edited, on_script};

/// A Scheme that prints the value of each line, and goes on after an error.
const VALUES: &str = r#""$0" eval --each-line --dialect scheme "$1""#;

fn report(flags: &str, script: &str) -> Value {
    let words = ["diff", "--json", "--seed", "1", "--cases", "300", "--features=-tail-calls"];
    let words: Vec<_> = words.into_iter().chain(flags.split_whitespace()).collect();
    on_script(&words, script).json().swap_remove(0)
}

#[track_caller]
fn assert_agrees(report: &Value) {
    assert!(report["verdict"] == "agree" && report["compared"].as_u64() > Some(250), "{report:#}");
}

fn has(list: &Value, word: &str) -> bool {
    list.as_array().unwrap().iter().any(|item| item.as_str().unwrap().contains(word))
}

#[test]
fn a_habit_is_learnt_and_is_no_finding() {
    let (right, piped) = (edited(""), |filter: &str| format!("{} | {filter}", edited("")));
    for (habit, script) in [
        ("`display` for `write`", edited("s/(write /(no-write /g")),
        ("no-newline", edited("s/(newline)/(no-newline)/g")),
        (
            "spaced-output",
            edited("1i(define w write) (define (spaced x) (w x) (newline))\ns/(write /(spaced /g"),
        ),
        ("echoes-definitions", edited("s/^(define .*/& (display \"defined\")/")),
        ("long-quote", edited("s/\\x27/no-quote-mark /g")),
        ("long-quasiquote", edited("s/`/no-backquote /g")),
        ("`~` for `,`", edited("s/,/no-comma /g; s/~/,/g")),
        ("`true` for `#t`", edited("s/#[tf]/no-boolean/g; s/\\btrue\\b/#t/g; s/\\bfalse\\b/#f/g")),
        ("prints `#t` as `True`", piped("sed 's/#t/True/g'")),
        ("prints `()` as `nil`", piped("sed 's/()/nil/g'")),
        ("other-quotation-marks", piped("tr '\"' \"'\"")),
        ("capitals", piped("tr a-eg-su-z A-EG-SU-Z")),
        ("always-fails", format!("{right}; exit 1")),
        ("a banner or a prompt", format!("echo Lisp 1.0; echo -----; {right} | sed 's/^/> /'")),
        ("a banner or a prompt", format!("echo \"unknown terminal $$\" >&2; {right}")),
        (
            "prints: value",
            "sed 's/(write/(no/; s/(display/(no/' \"$1\" | \"$0\" eval --dialect scheme -"
                .to_owned(),
        ),
    ] {
        let report = report("", &script);
        assert_agrees(&report);
        assert!(has(&report["habits"], habit), "{habit}: {report:#}");
    }
}

#[test]
fn values_may_be_printed_as_the_host_language_does() {
    for (habit, filter) in [
        ("brackets", r#"sed '/ \. /d; /^(/{s/ /, /g; y/()/[]/}'"#),
        ("constructors", r"sed -E 's/^-?[0-9]+$/Int(&)/; s/^#.$/Bool(value=&)/'"),
    ] {
        let report = report("--prints value --features=-strings", &format!("{VALUES} | {filter}"));
        assert_agrees(&report);
        assert!(has(&report["habits"], habit), "{habit}: {report:#}");
    }
}

#[test]
fn what_a_wrapper_does_to_the_output_is_no_finding() {
    let right = edited("");
    for script in [
        format!(r"printf '\357\273\277'; {right}"),
        format!(r#"printf %s "$({right})""#),
        format!(r"{right} | sed 's/.*/\x1b[32m&\x1b[0m/'"),
        format!("{right} | {{ sleep 0.6; cat; }} &"),
    ] {
        assert_agrees(&report("--features all --features=-tail-calls", &script));
    }
}

#[test]
fn what_a_small_lisp_lacks_is_left_out() {
    // Each of these refuses whatever it should not have been sent.
    for (feature, edit) in [
        ("dotted-pairs", r"s/(cons 1 2)/(list 1 2)/; s/[`\x27]([^()]* \. /(no-dots /g"),
        ("primitive-values", r"s/ [-+*])/ no-value)/g"),
    ] {
        let report = report("", &edited(edit));
        assert_agrees(&report);
        assert!(has(&report["skipped_features"], feature), "{report:#}");
        assert!(!report["skipped_features"].as_array().unwrap().contains(&json!("apply")));
    }
}

#[test]
fn a_stated_habit_is_no_finding_and_the_output_is_shown_as_it_was() {
    let profile = tempfile::Builder::new().suffix(".yaml").tempfile().unwrap();
    let flags = format!("--target {}", profile.path().display());
    fs::write(&profile, "version: 1\nrename: {write: display}").unwrap();
    assert_agrees(&report(&flags, &edited("")));

    fs::write(&profile, "version: 1\nrename: {'#f': nil, '#t': t}").unwrap();
    let words = |edit| {
        let edit = format!(r"s/\bnil\b/#f/g; s/(not t)/t/; s/(not #f)/{edit}/");
        format!(
            r#"sed -e '{edit}' -e '1i(define t #t)' "$1" | "$0" eval --dialect scheme - | sed 's/#f/nil/; s/#t/t/'"#
        )
    };
    let ran = on_script(
        &["diff", "--json", "-e", "(not #f)", "--target", profile.path().to_str().unwrap()],
        &words("#f"),
    );
    assert_eq!(ran.json()[0]["findings"][0]["actual"], "nil", "{ran:?}");
}

#[test]
fn no_program_tells_nil_from_false_if_they_are_one() {
    use lamcheck::{Case, Dialect, Features, Profile, Strategy};
    let mut profile = Profile::new(Dialect::Scheme);
    profile.rename.push(("#f".to_owned(), "()".to_owned()));
    let is_compared = |program| {
        let case = Case::read(Dialect::Scheme, program).unwrap();
        profile.defines(&case, &Features::all(Dialect::Scheme, Strategy::Value))
    };
    for (open, defined) in [
        ("(if '() 1 2)", "(if #f 1 2)"),
        ("(or (cdr '(1)) 2)", "(or (cdr '(1 3)) 2)"),
        ("(null? #f)", "(null? '())"),
        ("(not '())", "(not #f)"),
        ("(equal? '(#f) '(()))", "(equal? '(#f) '(1))"),
        ("(append '(1 2) #f)", "(append '(1 2) 3)"),
    ] {
        assert!(!is_compared(open) && is_compared(defined), "{open}");
    }
}

#[test]
fn a_saved_profile_spares_the_probes_and_keeps_the_verdict() {
    let folder = tempfile::tempdir().unwrap();
    let [saved, log] =
        ["saved.yaml", "log"].map(|name| folder.path().join(name).display().to_string());
    let target = edited(&format!("s/(write /(no-write /g; s/(gcd /(none /g; {LET_IS_SEQUENTIAL}"));
    let script = format!("echo 'Lisp: it''s 1.0' >&2; cat \"$1\" >> {log}; {target}");
    let common = ["diff", "--json", "--seed", "1", "--cases", "600"];
    let flags = ["--features=-shadowed-keywords,-tail-calls", "--save-profile", &saved];
    let first = on_script(&[&common[..], &flags].concat(), &script).json().swap_remove(0);
    assert!(fs::read_to_string(&log).unwrap().contains("(gcd 4 6)"));

    fs::remove_file(&log).unwrap();
    let second = lamcheck(&[&common[..], &["--target", &saved]].concat()).json().swap_remove(0);
    assert!(!fs::read_to_string(&log).unwrap().contains("(gcd "));
    assert_eq!(second["habits"], json!([]));
    for key in ["skipped_features", "verdict"] {
        assert_eq!(first[key], second[key]);
    }
    assert_eq!(second["findings"][0]["diagnosis"], json!(["let-is-sequential"]));
    assert!(fs::read_to_string(&saved).unwrap().contains(LAMCHECK));

    let dead = on_script(&["diff", "--save-profile", &saved], "true");
    assert!(
        dead.err.contains("no profile was written")
            && fs::read_to_string(&saved).unwrap().contains("-gcd")
    );
}

#[test]
fn a_stored_profile_with_habits_is_read_whole() {
    let file = lamcheck_corpus::TargetFile::parse(include_str!(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/stored/1/habits.yaml"
    )))
    .unwrap();
    let profile = file.profile(lamcheck::Dialect::Scheme);
    let pairs = |pairs: [(&str, &str); 2]| pairs.map(|(a, b)| (a.to_owned(), b.to_owned()));
    assert_eq!(profile.writes, pairs([("#t", "True"), ("()", "nil")]));
    assert_eq!(profile.rename, pairs([(",", "~"), ("write", "display")]));
    assert_eq!(profile.habits[..], lamcheck_oracle::Habit::ALL[..13]);
    assert_eq!(profile.prompts[0].text(), r"MyLisp \d+\.\d+");
    assert_eq!(file.features, ["+lambda", "++", "-dotted-pairs", "-primitive-values"]);
}
