//! No run loses what is in a file that it reads, or that something else has just written.
#![cfg(unix)]

use std::fs;
use std::process::Command;

use crate::binary::LAMCHECK;

/// The exit code of the shell's `script`, in which `$0` is lamcheck, and what the file `a` then has.
fn after(script: &str) -> (Option<i32>, String) {
    let folder = tempfile::tempdir().unwrap();
    let ran = Command::new("sh").args(["-c", script, LAMCHECK]).current_dir(&folder).output();
    (ran.unwrap().status.code(), fs::read_to_string(folder.path().join("a")).unwrap())
}

#[test]
fn no_output_replaces_a_file_of_the_repl_or_of_the_target() {
    for command in [
        "repl a -o a",
        "repl -o a < a",
        "repl -o a <<END\n1\n:load a\nEND",
        "eval --dialect lisp -e '(input)' -o a < a",
        "diff -e 1 -o a -- sh a",
        "diff -e 1 --report a -- sh ./a",
        "corpus --junit a -- sh a",
    ] {
        assert_eq!(
            after(&format!(r#"echo 0 > a; "$0" {command}"#)),
            (Some(2), "0\n".into()),
            "{command}"
        );
    }
}

#[test]
fn no_output_replaces_a_target_on_the_path() {
    let script = r#"echo 0 > a; mkdir b; cd b; PATH=.. "$0" diff -e 1 -o ../a -- a"#;
    assert_eq!(after(script), (Some(2), "0\n".into()));
}

#[test]
fn blessing_leaves_a_file_that_has_changed() {
    // Opening the pipe waits until lamcheck has read `a`.
    let script = r#"case='{version: 1, cases: [{name: a, term: 1, value: 2}]}'
        echo "$case" > a; mkfifo b; "$0" corpus --bless a b &
        exec 3> b; echo '# new' >> a; echo '{version: 1, cases: []}' >&3; exec 3>&-; wait $!"#;
    let (code, text) = after(script);
    assert!(code == Some(2) && text.ends_with("value: 2}]}\n# new\n"), "{code:?}: {text}");
}

#[test]
fn runs_that_save_to_one_file_keep_each_others_findings() {
    let script = r#"for n in 11 12 13 14 15 16; do
        "$0" diff --features + -e $n --save a -- sh -c '"$0" eval --dialect scheme "$1" | sed s/$2/0/' "$0" {} $n &
    done; wait"#;
    assert_eq!(after(script).1.matches("term:").count(), 6);
}
