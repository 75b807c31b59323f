//! `--language`, and `eval`, `prove` and `repl` on a rules file.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::json;

use crate::binary::{LAMCHECK, Ran, lamcheck, with_input};

pub const SUMS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/1/sums.rules");

pub fn run(command: &str, language: &str, text: &str, flags: &[&str]) -> Ran {
    lamcheck(&[&[command, "--language", language, "-e", text], flags].concat())
}

#[test]
fn a_language_is_a_file_a_shipped_one_or_a_dialect() {
    assert_eq!(run("eval", SUMS, "1 + 2", &[]).result(), (0, "3\n"));
    assert_eq!(run("eval", "stlc", "plus 1 2", &[]).result(), (0, "3\n"));
    assert_eq!(run("eval", "scheme", "(+ 1 2)", &[]).result(), (0, "3\n"));
    let ran = run("eval", "stcl", "1", &[]);
    assert!(ran.code == 2 && ran.err.contains("did you mean `stlc`?"), "{ran:?}");
}

#[test]
fn what_only_a_dialect_has_is_refused() {
    for flag in [["--with", "env"], ["--strategy", "name"], ["--input", "1"], ["--prefix", "1"]] {
        let ran = run("eval", "stlc", "1", &flag);
        assert!(ran.code == 2 && ran.err.contains(flag[0]), "{ran:?}");
    }
    assert_eq!(run("draw", "stlc", "1", &["--view", "heap"]).code, 2);
    assert_eq!(run("step", "lambda", "1", &["--judgment", "step"]).code, 2);
}

#[test]
fn every_command_takes_the_common_options() {
    for words in
        ["faults --dialect lisp", "man --json", "draw --view reductions -e 1 --fuel 1 --prefix 1"]
    {
        let ran = lamcheck(&words.split(' ').collect::<Vec<_>>());
        assert_eq!(ran.code, 0, "{ran:?}");
    }
}

#[test]
fn why_a_judgment_cannot_be_run_is_said_once() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let rules = "language guess extends cbv\njudgment guess:  t may be t′    output t′\n  t may be t′  [Guess]\n";
    fs::write(&file, rules).unwrap();
    let ran = run("eval", file.path().to_str().unwrap(), "0 may be ?", &[]);
    assert_eq!((ran.code, ran.err.matches("[Guess]").count()), (2, 1), "{ran:?}");
    assert!(ran.err.contains("the warning about line 3"), "{ran:?}");
}

#[test]
fn no_output_replaces_a_rules_file_or_one_that_it_extends() {
    let folder = tempfile::tempdir().unwrap();
    let [base, more] = ["base.rules", "more.rules"].map(|name| folder.path().join(name));
    fs::copy(SUMS, &base).unwrap();
    fs::write(&more, "language more extends \"base.rules\"\n").unwrap();
    let ran = run("eval", more.to_str().unwrap(), "1", &["-o", base.to_str().unwrap()]);
    assert_eq!(ran.code, 2);
    assert_eq!(fs::read(base).unwrap(), fs::read(SUMS).unwrap());
}

#[test]
fn printed_output_comes_before_the_value() {
    assert_eq!(run("eval", SUMS, "say 1 + say 2", &[]).result(), (0, "1\n2\n3\n"));
}

#[test]
fn a_stuck_program_is_explained_down_to_its_stuck_part() {
    let ran = run("eval", SUMS, "1 + oops", &[]);
    assert_eq!(ran.result(), (1, ""));
    assert!(ran.err.contains("error[no-rule]") && ran.err.contains("oops →"), "{ran:?}");
}

#[test]
fn each_line_has_its_own_outcome() {
    let text = b"# a comment\n1 or 2\n\noops\nloop\n1 + 1 -> 2\n";
    let flags = ["eval", "--language", SUMS, "--each-line", "--json", "--fuel", "100", "-"];
    let ran = with_input(&flags, text);
    let lines = ran.json();
    assert_eq!((ran.code, lines.len()), (1, 4));
    assert_eq!(lines[0], json!({"outcome": "value", "value": "1", "output": "", "others": ["2"]}));
    assert_eq!([&lines[1]["outcome"], &lines[1]["error"]], ["error", "no-rule"]);
    assert_eq!([&lines[2]["outcome"], &lines[3]["value"]], ["limit", "true"]);
}

#[test]
fn a_syntax_error_points_at_its_own_line() {
    let ran = run("eval", SUMS, "1\n  2 + )", &["--each-line"]);
    assert!(ran.result() == (2, "") && ran.err.contains("<-e>:2:7"), "{ran:?}");
}

#[test]
fn a_proof_comes_in_every_format() {
    let query = "∅ ⊢ λx:int. x : ?";
    let numbered = "(1) ∅, x:int ⊢ x : int  T-Var\n(2) ∅ ⊢ λx:int. x : int → int  T-Abs (1)\n";
    assert_eq!(run("prove", "stlc", query, &["--format", "numbered"]).result(), (0, numbered));
    for format in ["tree", "outline", "latex", "typst", "svg", "html"] {
        let ran = run("prove", "stlc", query, &["--format", format]);
        assert!(ran.code == 0 && ran.out.contains("Abs"), "{format}: {ran:?}");
    }
    let proof = &run("prove", "cbv", "pred 1", &["--json"]).json()[0];
    assert_eq!([&proof["language"], &proof["judgments"][1]["judgment"]], ["cbv", "ε ⊢ pred 1 ⇓ 0"]);
}

#[test]
fn a_failed_proof_shows_what_held() {
    let ran = run("prove", "stlc", "∅ ⊢ hd 1 : ?", &[]);
    assert!(
        ran.code == 1 && ran.out.contains("∅ ⊢ 1 : int") && ran.err.contains("T-App"),
        "{ran:?}"
    );
}

#[test]
fn the_repl_waits_for_the_rest_of_an_entry() {
    let ran = with_input(&["repl", "--language", SUMS], b"1 +\n2\n)\n:step 2 +\n2\n");
    assert_eq!(ran.result(), (0, "3\n  2 + 2\n→ 4    # Add\n"));
}

#[test]
fn the_repl_reads_edited_rules_again() {
    let folder = tempfile::tempdir().unwrap();
    let (path, rules) = (folder.path().join("sums.rules"), fs::read_to_string(SUMS).unwrap());
    fs::write(&path, &rules).unwrap();
    let mut command = Command::new(LAMCHECK);
    command.args(["repl", "--language"]).arg(&path).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    writeln!(input, "2 + 3").unwrap();
    assert_eq!(answers.next().unwrap(), "5");
    fs::write(&path, rules.replace("n = n₁ + n₂", "n = n₁ * n₂")).unwrap();
    // The clock of the file system may not have ticked.
    let file = fs::File::options().write(true).open(&path).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    writeln!(input, "2 + 3").unwrap();
    drop(input);
    assert_eq!(answers.next().unwrap(), "6");
    assert!(child.wait().unwrap().success());
}
