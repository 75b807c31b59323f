//! `verify` passes no line, and no part of one, that it has not checked.

use serde_json::json;

use crate::binary::lamcheck;
use crate::verify::{assert_undecided, assert_valid, assert_wrong, verify};

#[test]
fn a_result_that_reads_as_a_definition_is_not_passed() {
    for (text, line) in [
        ("(\\x. \\y. x) 0 1\n-> (\\y. 0) 1\nresult = 1", 3),
        ("(λx. x) 0 → 0\nx = 1", 2),
        ("pred 1 → 0\n\nv = λx. x\n\npred 2 → 1", 3),
        ("pred 1 → 0\nv = 1\n= 1", 2),
        ("M = pred 1 → 0\nv = 1", 2),
        ("Answer = 1\npred 1 → 0", 1),
        ("(1) 0 ⇓ 0  B-Zero\nv = 1", 2),
        ("(1) 0 ⇓ 0  B-Zero\nx=0 => 1", 2),
        ("(1) E ⊢ x ⇓ 0  B-Var\nwhere\nE = x↦0\nF = x↦1", 4),
    ] {
        assert_undecided("", text, line);
    }
}

#[test]
fn a_definition_above_the_work_may_go_unused_if_it_can_be_read() {
    for text in [
        "tru = λt f. t\nspare = λt f. f\n\ntru 0 → λf. 0",
        "pred 1 → 0\n\nspare = λt f. f\npred 2 → 1",
        "E = x↦0\nspare = E, y↦[E](λz. z)\n(1) E ⊢ x ⇓ 0  B-Var",
    ] {
        let ran = verify("", text);
        assert!(ran.code == 0 && ran.err.contains("definition of `spare`"), "{text}: {ran:?}");
    }
    assert_undecided("", "spare = ((\npred 1 → 0", 1);
    assert_eq!(verify("", "id = λx. x\nM = id 0\n→ 0").err, "");
}

#[test]
fn a_remark_or_an_answer_by_itself_is_not_passed_as_a_term() {
    assert_undecided("", "pred 1 → 0\n\nso the answer is 1", 3);
    assert_undecided("--strategy normal", "Answer 1\n\npred 1 → 0", 1);
    assert_undecided("", "pred (pred 2) → pred 1\n\n1", 3);
    assert_undecided("", "1. pred 1 → 0\n2. 1", 2);
}

#[test]
fn what_stands_beside_a_step_is_checked_or_not_passed() {
    for (right, wrong, layout, line) in [
        ("", "= 5", "pred 1 → 0  E-PredSucc @", 1),
        ("", "so it is 5", "pred 1 → 0  E-PredSucc @", 1),
        ("(λx. x) 0", "pred 1", "@ → 0  (β)", 1),
        ("E-PredSucc", "E-IfTrue", "pred 1 → 0  -- using @", 1),
        ("E-PredSucc", "E-IfTrue", "pred 1  -- needs @\n→ 0", 1),
        ("E-PredSucc", "E-IfTrue", "pred 1\n-- @\n→ 0", 2),
        ("E-Pred", "E-IfTrue", "pred (pred 1) → pred 0  -- E-PredSucc; @", 1),
        ("", "-- E-IfTrue", "pred 1 → 0\n\n0  @", 3),
        ("v", "n", "(λx. 0) (pred 1) →_@ (λx. 0) 0", 1),
    ] {
        assert_valid("", &layout.replace('@', right));
        assert_undecided("", &layout.replace('@', wrong), line);
    }
    assert_wrong("", "pred 1\n= pred 1  -- E-IfTrue\n→ 0", 3, "E-PredSucc");
    assert_wrong("", "pred 1 → 0  -- E-PredSucc and 3 more", 1, "E-PredSucc");
    assert_valid("", "(λx. x) 0 → 0  -- E-AppAbs; x = 0");
    for effect in ["; prints \"2\"", "; E-Prim; prints 2"] {
        assert_undecided("--dialect scheme", &format!("(display 1) → #<unspecified>  {effect}"), 1);
    }
    assert_undecided("--dialect lisp", "(+ 1 2) →* 3  ; E-Prim; reads \"a\"", 1);
}

#[test]
fn an_arrow_or_a_number_that_would_be_lost_is_refused() {
    for (text, cause) in [
        ("pred 1 → 0 →", "a term after this arrow"),
        ("pred (pred 2) →\n→* 0", "another arrow"),
        ("pred 1\n--> 0\n--v--> 5", "a label inside an arrow"),
        ("pred 1 → 0 -- E-PredSucc --> 5", "a label inside an arrow"),
        ("pred 1  -- E-PredSucc\n→ 0  -- E-IfTrue\n= 0", "both have rules"),
        ("1. pred (pred 2)\n2. pred 1\n2. 0", "an earlier line has this number"),
    ] {
        let ran = verify("", text);
        assert!(ran.code == 2 && ran.err.contains(cause), "{text}: {ran:?}");
    }
}

#[test]
fn every_key_of_a_derivation_in_json_is_checked_or_not_passed() {
    let proof =
        lamcheck(&["prove", "--json", "--strategy=name", "-e", "(λx y. x) 0"]).json().remove(0);
    let entry = json!({"name": "v", "text": "1"});
    assert_valid("", &proof.to_string());
    for (key, new, code) in [
        ("value", json!("λy. 1"), 3),
        ("vaule", json!("1"), 3),
        ("term", json!("1"), 3),
        ("legend", json!([entry]), 3),
        ("legend", json!([entry, entry]), 2),
        ("evaluator", json!("subst"), 1),
        ("message", json!("stuck"), 1),
    ] {
        let mut changed = proof.clone();
        changed[key] = new;
        assert_eq!(verify("", &changed.to_string()).code, code, "{changed}");
    }
    assert_undecided("", &proof.to_string().replace("\"id\":1", "\"id\":1,\"premise\":[7]"), 1);
}

#[test]
fn every_key_of_a_step_in_json_is_checked_or_not_passed() {
    assert_undecided("", r#"{"from": "pred 1", "term": "0", "value": "5"}"#, 1);
    assert_undecided("", "{\"term\": \"pred 1\", \"output\": \"a\"}\n{\"term\": \"0\"}", 1);
    let first = r#"{"from": "pred (pred 2)", "term": "pred 1"}"#;
    assert_undecided("", &format!("{first}\n{{\"term\": \"0\", \"strategy\": \"name\"}}"), 2);
    let heap = lamcheck(&["step", "--json", "--dialect=hyperlisp", "-e", "(CAR (CONS 1 2))"]).out;
    assert_wrong("", &heap.replace("\"term\":\"1\"", "\"term\":\"2\""), 3, "expected `1`");
}
