//! `load`, `include` and `--sicp` at the command line.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

use crate::binary::{LAMCHECK, Ran, run};

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn inside(folder: &TempDir, command: &str, input: &str) -> Ran {
    let words = shlex::split(command).unwrap();
    run(Command::new(LAMCHECK).current_dir(folder).args(words), input.as_bytes())
}

const LIBRARY: [(&str, &str); 2] = [
    ("lib/a.scm", "(load \"b\")\n(display \"a\")\n'hidden"),
    (
        "lib/b.scm",
        "(define-syntax twice (syntax-rules () ((_ e) (list e e))))\n(define (f x)\n  (car x))",
    ),
];

#[test]
fn a_loaded_file_is_found_from_the_one_that_names_it_and_has_its_own_errors() {
    let main = ("main.scm", "(load \"lib/a.scm\")\n(twice (f '(1)))\n(f 5)");
    let ran = inside(&folder(&[LIBRARY[0], LIBRARY[1], main]), "eval main.scm", "");
    assert_eq!(ran.result(), (1, "a\n(1 1)\n"));
    assert!(ran.err.contains("b.scm:3:3") && ran.err.contains("(car x)"), "{}", ran.err);
}

#[test]
fn include_gives_definitions_to_a_body_and_may_fold_case() {
    let files = folder(&[("x.scm", "(define x 1)"), ("y.scm", "(DEFINE Y 'Two)")]);
    let program = r#"(define x 0) (let () (include "x.scm") (include-ci "y.scm") (list x y)) x"#;
    let ran = inside(&files, &format!("eval --dialect scheme -e '{program}'"), "");
    assert_eq!(ran.result(), (0, "(1 two)\n0\n"));
}

#[test]
fn a_file_that_is_missing_or_malformed_or_endless_says_so() {
    let files = folder(&[("open.scm", "\n(car"), ("self.scm", "(load \"self\")")]);
    for (name, code, message) in [
        ("none.scm", 2, "there is no file none.scm"),
        ("lib", 2, "there is no file lib"),
        ("open.scm", 2, "open.scm:2:1"),
        ("self.scm", 3, "inside 64 other files"),
    ] {
        let ran = inside(&files, &format!("eval --dialect scheme -e '(load \"{name}\")'"), "");
        assert!(ran.code == code && ran.err.contains(message), "{name}: {ran:?}");
    }
}

#[test]
fn text_that_may_be_somebody_elses_loads_nothing() {
    let golden = "version: 1\ndialect: scheme\ncases:\n  - name: a\n    term: (include \"x.scm\")\n    value: '7'\n";
    let files = folder(&[("x.scm", "7"), ("golden.yaml", golden)]);
    assert_eq!(
        inside(&files, "eval --dialect scheme -e '(include \"x.scm\")'", "").result(),
        (0, "7\n")
    );
    assert_eq!(inside(&files, "eval --dialect scheme -", "(include \"x.scm\")").result(), (3, ""));
    let ran = inside(&files, "corpus golden.yaml", "");
    assert!(ran.code != 0 && ran.out.contains("include"), "{ran:?}");
}

#[test]
fn the_results_never_overwrite_a_loaded_file() {
    let files = folder(&[("x.scm", "7")]);
    let ran = inside(&files, "eval --dialect scheme -o x.scm -e '(load \"x.scm\") 1'", "");
    assert_eq!(ran.code, 2);
    assert_eq!(fs::read_to_string(files.path().join("x.scm")).unwrap(), "7");
}

#[test]
fn macros_and_loaded_files_last_from_entry_to_entry() {
    let entries = [
        ":load lib/a.scm",
        "(define-syntax endless (syntax-rules () ((_) (endless))))",
        "(endless)",
        "(twice)",
        "(car 0) (inc 0)",
        "(twice (inc (f '(1))))",
    ];
    let ran = inside(&folder(&LIBRARY), "repl --sicp", &(entries.join("\n") + "\n"));
    assert_eq!(ran.result(), (0, "a\nhidden\n(2 2)\n"));
    assert!(ran.err.contains("error[limit]") && ran.err.contains("no rule of `twice`"), "{ran:?}");
}

#[cfg(unix)]
#[test]
fn a_target_is_given_the_text_of_the_loaded_files() {
    let files = folder(&[LIBRARY[1], ("main.scm", "(load \"lib/b.scm\")\n(twice (f '(1)))")]);
    let script = r#"cat "$1" >> seen; exec "$0" eval --dialect scheme - < "$1""#;
    let target = shlex::try_join(["sh", "-c", script, LAMCHECK, "{}"]).unwrap();
    let ran = inside(&files, &format!("diff main.scm -- {target}"), "");
    let seen = fs::read_to_string(files.path().join("seen")).unwrap();
    assert_eq!(ran.code, 0, "{ran:?}");
    assert!(seen.contains("((_ e) (list e e))") && !seen.contains("b.scm"), "{seen}");
}

#[test]
fn a_name_from_sicp_works_with_the_flag_and_else_gives_that_hint() {
    let (files, program) = (folder(&[]), "'(stream-cdr (cons-stream 1 (if true nil 0)))'");
    assert_eq!(inside(&files, &format!("eval --sicp -e {program}"), "").result(), (0, "()\n"));
    let ran = inside(&files, &format!("eval --dialect scheme -e {program}"), "");
    assert!(ran.code == 1 && ran.err.contains("--sicp"), "{ran:?}");
}
