//! `step` and `draw` on a rules file.

use serde_json::json;

use super::rules_commands::{SUMS, run};
use crate::binary::with_input;

/// A machine with several positions and its own arrow, which the `program` line starts through a rule.
const MACHINE: &str = "language machine
syntax
  n ::= <natural>
  c ::= done | push n ; c | add ; c
  s ::= nil | n :: s
judgment move:  ⟨c, s⟩ ↦ ⟨c′, s′⟩    output c′, s′
  ⟨push n ; c, s⟩ ↦ ⟨c, n :: s⟩                                 [Push]
  ⟨add ; c, n₁ :: n₂ :: s⟩ ↦ ⟨c, n :: s⟩    when n = n₁ + n₂    [Add]
judgment run:  c ⇓ n    output n
  c ⇓ n    when ⟨c, nil⟩ ↦* ⟨done, n :: s⟩    [Run]
program c  prints n    when c ⇓ n
";

#[test]
fn a_step_is_named_for_its_innermost_rule() {
    let steps = run("step", SUMS, "1 + say 2 + 3", &["--json"]).json();
    let first = json!({
        "rule": "Say", "term": "1 + 2 + 3", "via": ["Left", "Right"], "output": "2\n",
        "from": "1 + say 2 + 3", "version": 1, "language": "sums", "judgment": "step",
    });
    assert_eq!((&steps[0], steps.len()), (&first, 3));
}

#[test]
fn a_program_a_state_and_a_query_start_alike() {
    let expected = "   <x := 1, {}>\n-> <skip, {}[x |-> 1]>    # S-Assign\n";
    for text in ["x := 1", "<x := 1, {}>", "<x := 1, {}> ->* ?", "<x := 1, {}> ==> ?"] {
        assert_eq!(run("step", "imp", text, &[]).result(), (0, expected), "{text}");
    }
}

#[test]
fn a_machine_starts_and_ends_where_its_rules_say() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, MACHINE).unwrap();
    let step = |text| run("step", file.path().to_str().unwrap(), text, &[]);
    let expected = "  ⟨push 1 ; done, nil⟩\n↦ ⟨done, 1 :: nil⟩    # Push\n";
    assert_eq!(step("push 1 ; done").result(), (0, expected));
    assert_eq!(step("<push 1 ; done, nil>").result(), (0, expected));
    assert_eq!(step("push 1 ; add ; done").code, 1);
    assert_eq!(step("<done,").code, 2);
}

#[test]
fn only_a_state_that_is_no_result_is_stuck() {
    for (language, text, code) in [
        ("stlc", "λx:int. x", 0),
        ("stlc", "hd nil", 0),
        ("stlc", "hd 1", 1),
        ("cbv", "(λx. x) (pred true)", 1),
        ("miniml", "let rec f = 1 in f", 1),
    ] {
        assert_eq!(run("step", language, text, &[]).code, code, "{text}");
    }
}

#[test]
fn fuel_counts_steps() {
    let ran = run("step", SUMS, "loop", &["--fuel", "3", "--json"]);
    assert_eq!((ran.code, ran.json().len()), (3, 3));
    assert_eq!(run("step", SUMS, "1 + 2", &["--fuel", "1"]).code, 0);
}

#[test]
fn the_redex_is_marked_where_the_term_changes() {
    let flags = ["step", "--interactive", "--language", "miniml", "-e"];
    let ran = with_input(&[&flags[..], &["(fun x -> x) 1 + 2"]].concat(), b"q\n");
    assert!(ran.out.ends_with("0/2  (fun x -> x) 1 + 2\n     ^^^^^^^^^^^^^^ E-Beta\n"), "{ran:?}");
    let page = run("step", "imp", "x := 1 ; skip", &["--format", "html"]).out;
    assert!(page.contains(r#","x := 1"," ; skip, {}"#), "{page}");
}

#[test]
fn step_takes_the_first_of_several_steps_and_draw_takes_all() {
    let ran = run("step", SUMS, "1 or 2", &[]);
    assert_eq!(ran.result(), (0, "  1 or 2\n→ 1    # First\n"));
    assert!(ran.err.contains("step 1 is the first of 2"), "{ran:?}");
    let graph = run("draw", SUMS, "1 or 2", &[]).out;
    assert_eq!(graph.matches(" -> ").count(), 2, "{graph}");
}

#[test]
fn a_labelled_transition_shows_its_label() {
    let ccs = concat!(env!("CARGO_MANIFEST_DIR"), "/rules/tests/languages/processes.rules");
    let expected = "      a.b.0\n--a--> b.0    # Act\n--b--> 0    # Act\n";
    assert_eq!(run("step", ccs, "a.b.0", &[]).result(), (0, expected));
    assert_eq!(run("step", ccs, "'a.0", &["--json"]).json()[0]["labels"], json!(["'a"]));
    for format in ["dot", "mermaid", "svg"] {
        let graph = run("draw", ccs, "a.0 + b.0", &["--format", format]).out;
        assert!(graph.contains("(a, b)"), "{graph}");
    }
}

#[test]
fn of_several_judgments_the_input_or_else_the_arrow_chooses() {
    let rules = "language several
syntax
  a ::= on | off
  b ::= up | down
judgment flip:  a → a′    output a′
  on → off    [Flip]
judgment mend:  a ↝ a′    output a′
  off ↝ on    [Mend]
judgment fall:  b ↦ b′    output b′
  up ↦ down    [Fall]
";
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, rules).unwrap();
    for (text, judgment) in [("on", "flip"), ("up", "fall")] {
        let ran = run("step", file.path().to_str().unwrap(), text, &["--json"]);
        assert_eq!(ran.json()[0]["judgment"], judgment);
    }
}

#[test]
fn a_state_that_grows_runs_out_of_fuel_early() {
    let ran = run("step", "miniml", "let rec f x = f (x, x) in f 0", &[]);
    assert!(ran.code == 3 && ran.err.contains("the states are large"), "{}", ran.err);
}

#[test]
fn a_state_is_the_whole_left_side() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let step = |judgment: &str, text| {
        let syntax = "language sides\nsyntax\n  c ::= tick\n  s ::= off | on\njudgment run:  ";
        std::fs::write(&file, format!("{syntax}{judgment}")).unwrap();
        run("step", file.path().to_str().unwrap(), text, &[])
    };
    let big_step = step("⟨c, s⟩ → s′    output s′\n  ⟨tick, s⟩ → on    [Tick]\n", "⟨tick, off⟩");
    assert!(big_step.err.contains("no judgment that takes steps"), "{big_step:?}");
    let crossed = "s ; c → c′ ; s′    output c′, s′\n  off ; c → c ; on    [Tick]\n";
    assert_eq!(step(crossed, "off ; tick").result(), (0, "  off ; tick\n→ tick ; on    # Tick\n"));
}
