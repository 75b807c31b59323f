//! The command line, end to end.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::binary::{LAMCHECK, lamcheck, with_input};

const CONSTANT: &str = "(λx. λy. x) 0 true";
const OMEGA: &str = "(λx. x x) (λx. x x)";

#[test]
fn eval_prints_each_value_and_nothing_for_a_definition() {
    let ran = with_input(&["eval", "--ascii", "-"], "k = λx y. x;\nk 0;\nsucc 1;".as_bytes());
    assert_eq!(ran.result(), (0, "\\y. 0\n2\n"));
}

#[test]
fn eval_json_has_a_line_for_each_kind_of_outcome() {
    let ran =
        lamcheck(&["eval", "--json", "--fuel", "5", "-e", &format!("{CONSTANT}; 0 0; {OMEGA}")]);
    let error = json!({"outcome": "error", "error": "not-a-function", "message": "`0` is not a function",
                       "output": "", "betas": 0});
    let value = json!({"outcome": "value", "value": "0", "output": "", "betas": 2});
    let limit = json!({"outcome": "limit", "message": "out of fuel", "output": "", "betas": 5});
    assert_eq!((ran.code, ran.json()), (1, vec![value, error, limit]));
}

#[test]
fn errors_show_the_line_with_a_caret() {
    let ran = lamcheck(&["eval", "-e", "0;\nλx. (x"]);
    assert_eq!(ran.result(), (2, ""));
    assert!(ran.err.contains("2 | λx. (x\n  |     ^\n"), "{}", ran.err);
    let ran = lamcheck(&["eval", "-e", "(λb. succ b) true"]);
    assert_eq!(ran.result(), (1, ""));
    assert!(
        ran.err.starts_with("error[wrong-type]") && ran.err.contains("|      ^^^^^^\n"),
        "{}",
        ran.err
    );
}

#[test]
fn an_error_on_a_vast_line_is_short_and_has_its_column() {
    let ran = with_input(&["eval", "-"], format!("{}$", "x ".repeat(100_000)).as_bytes());
    assert!(
        ran.code == 2 && ran.err.len() < 600 && ran.err.contains("<stdin>:1:200001"),
        "{}",
        ran.err
    );
}

#[test]
fn an_endless_term_gives_no_verdict() {
    for command in ["eval", "prove", "step", "check"] {
        let ran = lamcheck(&[command, "--fuel", "100", "-e", OMEGA]);
        assert!(ran.code == 3 && ran.err.contains("error[limit]"), "{ran:?}");
    }
}

#[test]
fn bad_usage_exits_2_and_says_why() {
    for (arguments, reason) in [
        (&["eval"][..], "no input"),
        (&["eval", "no-such-file.lam"], "cannot read no-such-file.lam"),
        (&["eval", "--with", "magic", "-e", "0"], "machine, env, small"),
        (&["eval", "--fuel", "lots", "-e", "0"], "fuel is a number"),
        (&["prove", "--with", "small", "-e", "0"], "no big-step derivations"),
        (&["step", "--with", "env", "-e", "0"], "does not take steps"),
        (&["check", "--fuel", "none"], "never finish"),
        (&["check", "--shard", "3/2"], "I from 1 to N"),
        (&["check", "--shard", "1/2"], "needs --seed"),
        (&["check", "--exhaustive", "99"], "too many terms"),
        (&["corpus", "--bless"], "<PATH>"),
    ] {
        let ran = lamcheck(arguments);
        assert!(ran.result() == (2, "") && ran.err.contains(reason), "{arguments:?}: {ran:?}");
    }
}

#[test]
fn step_names_each_rule() {
    let term = "(λx. succ x) (pred 2)";
    let text = "  (λx. succ x) (pred 2)\n→ (λx. succ x) 1    -- E-PredSucc in E-App2\n→ 2    -- E-AppAbs\n";
    assert_eq!(lamcheck(&["step", "-e", term]).result(), (0, text));
    let first = json!({"rule": "E-PredSucc", "term": "(λx. succ x) 1", "via": ["E-App2"],
        "from": term, "version": 1, "dialect": "lambda", "strategy": "value"});
    let second = json!({"rule": "E-AppAbs", "term": "2", "via": []});
    assert_eq!(lamcheck(&["step", "--json", "-e", term]).json(), [first, second]);
}

#[test]
fn a_tree_has_its_premises_over_a_bar() {
    let tree = "\
───────────── B-True   ─────── B-Zero
⊢ true ⇓ true          ⊢ 0 ⇓ 0
────────────────────────────── B-IfTrue
 ⊢ if true then 0 else 1 ⇓ 0
";
    assert_eq!(lamcheck(&["prove", "-e", "if true then 0 else 1"]).result(), (0, tree));
}

#[test]
fn a_tree_that_does_not_fit_is_numbered_or_split() {
    let numbered = lamcheck(&["prove", "--format", "numbered", "-e", CONSTANT]).out;
    assert_eq!(lamcheck(&["prove", "--width", "80", "-e", CONSTANT]).out, numbered);
    let split = lamcheck(&["prove", "--width", "80", "--format", "tree", "-e", CONSTANT]).out;
    assert!(
        split.starts_with("D₁:\n") && split.lines().all(|line| line.chars().count() <= 80),
        "{split}"
    );
    assert_eq!(split.matches('⇓').count(), 7);
}

#[test]
fn a_stuck_term_shows_its_partial_derivation() {
    let outline = "\
(λx. succ (x 0)) true => ?  B-App
  λx. succ (x 0) => λx. succ (x 0)  B-Abs
  true => true  B-True
  succ (true 0) => ?  unfinished
    true 0 => ?  no rule applies
      true => true  B-True
      0 => 0  B-Zero
"
    .replace('λ', "\\");
    let ran = lamcheck(&[
        "prove",
        "--with=subst",
        "--format=outline",
        "--ascii",
        "-e",
        "(λx. succ (x 0)) true",
    ]);
    assert_eq!(ran.result(), (1, outline.as_str()));
}

#[test]
fn long_environments_are_named_in_a_legend() {
    let term = "let first = 1; second = λx. first; third = 3 in second";
    let proof = &lamcheck(&["prove", "--json", "-e", term]).json()[0];
    let legend = json!([
        {"name": "ρ₁", "text": "first↦1, second↦[first↦1](λx. first)"},
    ]);
    assert_eq!((&proof["version"], &proof["legend"]), (&json!(1), &legend));
    let variable = json!({"id": 4, "env": "ρ₁, third↦3", "term": "second", "value": "[first↦1](λx. first)",
                          "rule": "B-Var", "premises": []});
    assert_eq!(proof["judgments"][3], variable);
}

#[test]
fn church_two_to_the_ten_has_7202_judgments() {
    let term = "(λf x. f (f (f (f (f (f (f (f (f (f x)))))))))) (λf x. f (f x)) (λy. succ y) 0";
    let proof = &lamcheck(&["prove", "--format", "json", "-e", term]).json()[0];
    assert_eq!(
        (&proof["value"], proof["judgments"].as_array().unwrap().len()),
        (&json!("1024"), 7202)
    );
}

#[test]
fn check_reports_the_same_for_a_seed_on_any_threads() {
    let [mut one, mut two] = ["1", "2"].map(|jobs| {
        lamcheck(&["check", "--json", "--seed", "7", "--cases", "600", "--jobs", jobs])
            .json()
            .remove(0)
    });
    assert!(one["seconds"].take().is_f64() && two["seconds"].take().is_f64());
    assert_eq!(one, two);
    assert_eq!(
        [&one["verdict"], &one["seed"], &one["cases"]],
        [&json!("agree"), &json!(7), &json!(600)]
    );
    let outcomes = one["outcomes"].as_object().unwrap();
    assert_eq!(outcomes.values().map(|count| count.as_u64().unwrap()).sum::<u64>(), 600);
}

#[test]
fn check_covers_every_small_pure_term() {
    let ran = lamcheck(&["check", "--pure", "--exhaustive", "10", "--json"]);
    assert_eq!((ran.code, &ran.json()[0]["cases"], ran.err.as_str()), (0, &json!(10_180), ""));
}

#[test]
fn check_warns_of_a_rule_that_never_fired() {
    let ran = lamcheck(&["check", "--pure", "--exhaustive", "3"]);
    assert!(ran.code == 0 && ran.err.contains("never fired: B-Var, B-App, E-AppAbs"), "{ran:?}");
}

#[test]
fn a_check_that_compared_nothing_does_not_pass() {
    for arguments in
        [&["--cases", "0"][..], &["--with", "env,env", "--cases", "9"], &["-e", "a = 0;"]]
    {
        let ran = lamcheck(&[&["check"], arguments].concat());
        assert!(ran.code == 3 && ran.out.starts_with("inconclusive"), "{ran:?}");
    }
}

#[test]
fn evaluators_that_count_no_rules_get_no_table_of_them() {
    let has_table = |with| lamcheck(&["check", "--with", with, "-e", "0"]).out.contains("\nrule");
    assert!(has_table("textbook-env,env") && !has_table("textbook-env,textbook-subst"));
}

#[test]
fn corpus_runs_the_built_in_cases() {
    let ran = lamcheck(&["corpus", "--json"]);
    assert!(ran.code == 0 && ran.json()[0]["passed"].as_u64().unwrap() >= 60, "{ran:?}");
}

#[test]
fn blessing_mends_a_file_and_keeps_its_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let (path, name) = (folder.path().join("a.yaml"), folder.path().to_str().unwrap());
    let text = "\u{feff}version: 1\r\ncases:\r\n  - name: a # why\r\n    term: pred 2\r\n    value: '2'\r\n";
    fs::write(&path, text).unwrap();
    let ran = lamcheck(&["corpus", name]);
    assert!(ran.code == 1 && ran.out.contains("- value: 2\n+ value: 1\n"), "{ran:?}");
    assert_eq!(
        lamcheck(&["corpus", "--bless", name]).result(),
        (0, "blessed a\n- value: 2\n+ value: 1\n1 passed, 0 failed\n")
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), text.replace("'2'", "'1'"));
    assert_eq!(fs::read_dir(name).unwrap().count(), 1);
}

#[test]
fn a_run_without_results_leaves_the_output_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    let run = |term| lamcheck(&["eval", "-e", term, "-o", path.to_str().unwrap()]).code;
    assert_eq!(["succ 0", "(", "0 0"].map(run), [0, 2, 1]);
    assert_eq!(fs::read_to_string(path).unwrap(), "1\n");
}

#[test]
fn results_are_never_written_over_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.yaml");
    let (name, text) = (path.to_str().unwrap(), "version: 1\ncases: []\n");
    fs::write(&path, text).unwrap();
    for command in [&["eval"][..], &["corpus", "--bless"], &["check", "--save"]] {
        let ran = lamcheck(&[command, &[name, "-o", name]].concat());
        assert!(ran.code == 2 && ran.err.contains("would write the results over"), "{ran:?}");
    }
    assert_eq!(fs::read_to_string(path).unwrap(), text);
}

#[test]
fn a_definition_that_swallows_the_program_gives_no_verdict() {
    assert_eq!(lamcheck(&["eval", "-e", "id = λx. x\nid 0"]).result(), (3, ""));
    assert_eq!(lamcheck(&["eval", "-e", "id = λx. x;"]).result(), (0, ""));
}

#[test]
fn an_environment_is_never_given_the_name_of_a_variable() {
    let ran = lamcheck(&[
        "prove",
        "--format=numbered",
        "-e",
        &format!("let {} = 1; ρ₁ = 1 in 0", "x".repeat(40)),
    ]);
    assert!(ran.out.contains("ρ'₁, ρ₁↦1 ⊢ 0"), "{}", ran.out);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(LAMCHECK);
    command.args(["step", "-e", "(λf. f f 2000) λf n. if iszero n then 0 else f f (pred n)"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn each_command_has_an_example_a_completion_and_a_section_of_the_man_page() {
    let [help, script, page] =
        [&["--help"][..], &["completions", "bash"], &["man"]].map(|words| lamcheck(words).out);
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names: Vec<_> = listed
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert!(names.len() > 10, "{help}");
    for name in names.into_iter().filter(|name| *name != "help") {
        let own = lamcheck(&[name, "--help"]).out;
        assert!(
            own.split_once("Example")
                .is_some_and(|(_, rest)| rest.contains(&format!("lamcheck {name}"))),
            "{own}"
        );
        assert!(
            script.contains(&format!("lamcheck,{name})"))
                && page.contains(&format!(".SS {name}\n")),
            "{name}"
        );
    }
}
