//! `verify` on reduction sequences as people write them.

use crate::binary::lamcheck;
use crate::verify::{assert_valid, assert_wrong, verify};

#[test]
fn a_sequence_must_follow_the_strategy() {
    let lazily = "(λx. 0) (pred 1)\n-> 0";
    assert_valid("--strategy name", lazily);
    assert_wrong("", lazily, 2, "expected `(λx. 0) 0`, by E-PredSucc");
    assert_valid("", "succ (pred 1) ->\nsucc 0  -- E-Succ, E-PredSucc\n= 1");
    assert_wrong("", "pred 1\n→ 0  -- E-PredZero", 2, "expected E-PredSucc");
    assert_wrong("", "pred 1\n→ 0\n→ 0", 3, "no further step");
    assert_wrong("", "pred 1\n= 0", 2, "not a step");
    assert!(verify("", "pred (pred 2)\npred 1").out.contains("stops before the end"));
    let effects = "(display 1)\n→ #<unspecified>  ; E-Prim; prints \"2\"";
    assert_wrong("--dialect scheme", effects, 2, "prints \"1\"");
}

#[test]
fn the_steps_in_json_are_checked_from_the_first_term_that_they_give() {
    let steps = lamcheck(&["step", "--json", "-e", "pred (pred (pred 5)); pred 1"]).out;
    assert_valid("", &steps);
    assert_wrong("", &steps.replace("pred 3", "pred 2"), 2, "`pred 3`");
    assert_wrong("", &steps.replace("pred 5", "pred 6"), 1, "pred 5");
    assert_wrong("", &steps.replace("pred 1", "pred 2"), 4, "`1`");
    let headless = steps.split_once('\n').unwrap().1;
    assert_eq!(verify("", headless).code, 3);
    assert_valid("", &format!("{{\"term\": \"pred (pred 4)\"}}\n{headless}"));
}

#[test]
fn a_sequence_may_be_laid_out_in_many_ways() {
    for layout in [
        "(\\x.x) 0 --> @",
        "(\\x -> x) ((\\y -> y) 0) -> (\\x -> x) 0 → @",
        "(\\x.x) ((\\y.y) 0) --> (\\x.x) 0\n(\\x.x) 0 --> @",
        "(\\x.x) 0\n---> @",
        "(\\x.x) 0\n--β--> @",
        "(\\x.x) 0\n→_β @",
        "(\\x.x) 0\n\\to @",
        "(\\x.x) 0\n=α (\\y.y) 0\n->β @",
        "(1) (\\x.x) 0\n(2) @",
        "(\\x.x) 0\n-> @ E-AppAbs",
        "(\\x.x) 0\n-> @  (by E-AppAbs)",
        "id = \\x.x;\nid 0\n= (\\x.x) 0\n-> @",
        "id 0\n-> @\nwhere id = \\x.x",
        "M := (\\x.x) 0\n-> @",
        "M = (\\x.x) 0 -> @\nM -> 0",
        "pred 1 -> 0\n\nM = (\\x.x) 0\n-> @",
        "pred 1 -> 0\nM = (\\x.x) 0\n= (\\y.y) 0\n-> @",
        "a_b = \\x.0; ab = \\x.1\na_b 2 -> @",
        "I = λx -> x\nI 0 -> @",
        "sigma = \\x.x; rhombus = 0; K' = sigma\nK' rhombus -> @",
        "(λx· x) 0\n→α (λy· y) 0 → @",
        "(\\x.x) (pred 1) ->  -- E-PredSucc\n(\\x.x) 0 ->  -- E-AppAbs\n@",
        "(\\x.x) (pred 1)  -- E-PredSucc\n-> (\\x.x) 0  -- E-AppAbs\n-> @",
        "(\\x.x) 0\n→_v @ (β)",
        "(\\x.x) 0\n→β_v @ by beta",
        "M = (\\x.x) (pred 1)  -- E-PredSucc\n-> (\\x.x) 0  -- E-AppAbs\n-> @",
        "(\\x.x) (pred 1)\n-> (\\x.x) 0  -- E-PredSucc, by way of E-App2\n-> @",
        "1. pred 1\n-> 0\n2. (\\x.x) 0\n-> @",
    ] {
        assert_valid("", &layout.replace('@', "0"));
        let line = 1 + layout.lines().position(|line| line.contains('@')).unwrap();
        assert_wrong("", &layout.replace('@', "1"), line, "expected `0`");
    }
    assert_valid("--dialect scheme", "(+ 1 (* 2 3)) -> (+ 1 6) →β 7");
    let church = "0 = \\f x. x; succ = \\n f x. f (n f x);\nsucc 0\n-> \\f x. f (0 f x)\n-> \\f x. f ((\\x.x) x)";
    assert_valid("--strategy normal", church);
}

#[test]
fn a_rule_that_is_named_must_be_the_one_that_is_used() {
    for caption in
        ["-- by E-IfTrue", "-- (E-IfTrue)", "-- B-App", "E-IfTrue", "-- E-IsZero in E-PredSucc"]
    {
        assert_wrong(
            "",
            &format!("iszero (pred 1)\n-> iszero 0 {caption}"),
            2,
            "expected E-PredSucc in E-IsZero",
        );
    }
    for prose in ["E-PredSucc, so E-AppAbs is next", "E-PredSucc within E-IfTrue"] {
        assert_eq!(verify("", &format!("pred 1\n-> 0  -- {prose}")).code, 3, "{prose}");
    }
    for layout in ["pred 1 ->  -- @\n0", "\npred 1 @ -> 0", "pred 1\n-> 0\n= 0  -- @"] {
        assert_valid("", &layout.replace('@', "E-PredSucc"));
        assert_wrong("", &layout.replace('@', "E-IfTrue"), 2, "expected E-PredSucc");
    }
    let steps = lamcheck(&["step", "--json", "-e", "iszero (pred 1)"]).out;
    for via in ["", r#""E-IsZero","E-IsZero""#] {
        assert_wrong("", &steps.replace(r#""E-IsZero""#, via), 1, "expected E-PredSucc");
    }
}

#[test]
fn steps_may_be_left_out() {
    for sign in ["→*", "->*", "-->>", "↠", "→β*", "\\to^*_\\beta", "=β"] {
        let text = format!("pred (pred (pred 4))\n{sign} pred 2  -- E-Pred\n{sign} pred 2\n→ 1");
        assert_eq!(verify("", &text).json()[0]["results"][0]["length"], 3, "{sign}");
    }
    assert_valid("--dialect scheme", "(+ (* 2 3) (* 1 1)) ->* 7");
    assert_valid("", "(λx. x x) (λx. x x) →* (λx. x x) (λx. x x)  -- E-AppAbs");
    let prints = "(begin (display 1) 2)\n→* 2  ; E-Prim; prints \"9\"";
    assert_eq!(verify("--dialect scheme", prints).code, 3);
    assert_wrong("", "pred (pred 4)\n→* 3", 2, "on the way to `2`");
    assert_wrong("", "pred (pred 4)\n→* 2  -- E-IfTrue", 2, "no step here uses E-IfTrue");
    for unreached in
        ["(λx. 0) (pred 1)\n=β pred 1", "(λx. x x) (λx. x x) →* 0", "(λx. x x x) (λx. x x x) →* 0"]
    {
        assert_eq!(verify("--strategy name", unreached).code, 3, "{unreached}");
    }
}

#[test]
fn a_sequence_with_two_readings_is_refused() {
    for (text, cause) in [
        ("M = pred 1\nM → 0\n\nM = pred 2\nM → 1", "defined twice"),
        ("(λx. x) (pred 1)\n→ (λx. x)\n    0\n→ 0", "each term on one line"),
        ("1. pred (pred 2)\n2. → pred 1\n3. true", "expected an arrow"),
        ("pred 1\n→η 0", "a space after the arrow"),
        ("(λx. x) (v y) →βv y", "a space after the arrow"),
        ("pred 1 ->v 0", "a space after the arrow"),
        ("pred 1  -- E-IfTrue\n→ 0  -- E-PredSucc", "both have rules"),
        ("M = pred 2;\n→ pred 1\n→ 0", "a term before this"),
    ] {
        let ran = verify("", text);
        assert!(ran.code == 2 && ran.err.contains(cause), "{text}: {ran:?}");
    }
    assert_wrong("", "(λx.xx)(λy.y)\n→ (λy.y)(λy.y)", 2, "spaces between names");
}
