//! `lamcheck verify`, on what people write and on what `prove` and `step` print.

use lamcheck_oracle::{Cases, Fragment};
use lamcheck_semantics::{Dialect, Notation, Strategy};
use serde_json::json;

use crate::binary::{Ran, lamcheck, with_input};

pub fn verify(flags: &str, text: &str) -> Ran {
    let flags = flags.split_whitespace();
    let arguments: Vec<_> = ["verify", "-", "--json"].into_iter().chain(flags).collect();
    with_input(&arguments, text.as_bytes())
}

#[track_caller]
pub fn assert_valid(flags: &str, text: &str) {
    let ran = verify(flags, text);
    let shown = if text.len() < 5000 { text } else { "" };
    assert_eq!(ran.code, 0, "{flags}\n{shown}\n{}{}", ran.out, ran.err);
    assert_eq!(ran.json()[0]["valid"], true);
}

#[track_caller]
pub fn assert_wrong(flags: &str, text: &str, line: usize, message: &str) {
    let ran = verify(flags, text);
    assert_eq!(ran.code, 1, "{text}\n{}{}", ran.out, ran.err);
    assert_eq!(ran.json()[0]["line"], line, "{text}\n{}", ran.out);
    assert!(ran.json()[0]["message"].as_str().unwrap().contains(message), "{}", ran.out);
}

#[track_caller]
pub fn assert_undecided(flags: &str, text: &str, line: usize) {
    let ran = verify(flags, text);
    assert_eq!(ran.code, 3, "{text}\n{}{}", ran.out, ran.err);
    assert_eq!(ran.json()[0]["line"], line, "{text}\n{}", ran.out);
}

const SLIP: &str = include_str!("../../examples/slip.proof");

#[test]
fn a_slip_is_blamed_on_its_own_line_and_not_on_the_one_that_cites_it() {
    let message = "expected the value `[x↦0](λy. x)`";
    let report =
        json!({"valid": false, "line": 3, "judgment": 3, "rule": "B-Abs", "message": message});
    assert_eq!(verify("", SLIP).json(), [report]);
    assert_wrong("", &format!("-- Exercise 1\n\n{SLIP}"), 5, message);
    assert_valid("", &SLIP.replace("λy. k", "λy. x"));
}

#[test]
fn each_spelling_of_each_symbol_is_read() {
    let right = SLIP.replace("λy. k", "λy. x");
    let spellings: [(&str, &[&str]); 7] = [
        ("⊢", &["|-", "\\vdash"]),
        (" ⇓ ", &["=>", " => ", " \\Downarrow ", "⇓", " ==> "]),
        ("↦", &["->", " -> ", "|->", " |-> ", "=", " = ", " \\mapsto ", "→", ":="]),
        (") ⊢", &[") ε ⊢", ")", ") ∅ ⊢", ") [] ⊢", ") \\epsilon ⊢"]),
        ("λ", &["\\", "lambda ", "\\lambda "]),
        (". ", &[".", " -> ", " => "]),
        (
            "B-App (1) (2) (3)",
            &["B-App 1 2 3", "by B-App (1, 2, 3)", "[b-app 1,2,3]", "(B-App) (1)(2)(3)"],
        ),
    ];
    for (symbol, others) in spellings {
        for other in others {
            assert_valid("", &right.replace(symbol, other));
            assert_wrong("", &SLIP.replace(symbol, other), 3, "expected the value");
        }
    }
}

#[test]
fn names_may_be_defined_before_or_after_their_use() {
    let text = "E = x=0\nk = \\y. x\n1. E |- k => [E](k)  B-Abs\n2. E |- true => true  B-True\n\
        3. \\rho_1 |- x => 0  B-Var\n4. E |- k true => 0  B-App 1 2 3\nwhere ρ₁ = E, y=true\n";
    assert_valid("", text);
    assert_wrong("", &text.replace("y=true", "y=false"), 6, "premise 3 to be `E, y↦true ⊢ x ⇓ …`");
    assert_eq!(verify("", &text.replace("E = x=0", "E = ρ₁")).code, 2);
}

#[test]
fn each_derivation_of_a_sheet_may_define_a_name_anew() {
    let (zero, one) = ("(1) E ⊢ x ⇓ 0  B-Var\n", "(1) E ⊢ x ⇓ 1  B-Var\n");
    assert_valid("", &format!("E = x↦0\n{zero}\n{zero}\nE = x↦1\n{one}"));
    assert_valid("", &format!("{zero}\nwhere\n  E = x↦0\n\n{one}E = x↦1"));
    assert_eq!(verify("", &format!("E = x↦1\n{zero}E = x↦0")).code, 2);
}

#[test]
fn a_numeral_and_its_successors_are_one_term() {
    assert_valid("", "(1) a↦0, b↦succ 0, a↦succ (succ 0) ⊢ a ⇓ 2  B-Var");
    assert_valid("", "(1) succ 0 ⇓ succ 0  B-Value\n(2) pred 1 ⇓ 0  B-PredSucc (1)");
    assert_valid("", "(1) 0 ⇓ 0  B-Zero\n(2) 1 ⇓ succ 0  B-Succ (1)");
    assert_wrong("", "(1) a↦0, a↦1 ⊢ a ⇓ 0  B-Var", 1, "`1`");
}

#[test]
fn b_value_is_the_rule_for_every_value_and_for_nothing_else() {
    for value in ["true", "false", "0", "succ (succ 0)", "succ", "λx. pred 1"] {
        assert_valid("", &format!("(1) {value} ⇓ {value}  B-Value"));
    }
    assert_valid("", "(1) x↦0 ⊢ λy. x ⇓ [x↦0](λy. x)  B-Value");
    assert_valid(
        "",
        "(1) true ⇓ true  B-Value\n(2) 0 ⇓ 0  B-Value\n(3) succ 0 ⇓ succ 0  B-Succ (2)\n\
        (4) if true then succ 0 else 0 ⇓ succ 0  B-IfTrue (1) (3)",
    );
    for term in ["pred 1", "succ true", "succ (pred 1)", "(λx. x) 0", "if true then 0 else 0"] {
        assert_wrong("", &format!("(1) {term} ⇓ {term}  B-Value"), 1, "is not a value");
    }
    assert_wrong("", "(1) x↦0 ⊢ x ⇓ 0  B-Value", 1, "B-Var");
    assert_wrong("", "(1) true ⇓ false  B-Value", 1, "`true`");
    assert_wrong("", "(1) 1 ⇓ 1  B-Zero", 1, "B-Value");
    let stray = "(1) (cons (+ 1 2) 3) ⇓ (cons (+ 1 2) 3)  B-Value\n(2) 0 ⇓ 0  B-Zero";
    assert_wrong("--dialect scheme", stray, 1, "is not a value");
    assert_wrong("", "(1) x↦[](pred 1) ⊢ x ⇓ [](pred 1)  B-Var", 1, "an abstraction");
}

#[test]
fn work_under_another_strategy_than_the_one_given_gets_a_hint() {
    let ran = verify("--strategy normal", "(\\p. p p) ((\\a. a) m)\n-> (\\p. p p) m\n-> m m");
    assert!(ran.code == 1 && ran.err.contains("valid with --strategy applicative"), "{ran:?}");
    assert!(verify("--strategy normal", "(1) 0 ⇓ 0  B-Zero").err.contains("--strategy value"));
    assert!(verify("--dialect scheme", "pred 1 → 0").err.contains("--dialect lambda"));
}

#[test]
fn a_let_that_seems_recursive_gets_a_warning_beside_the_verdict() {
    let warns = |text| {
        let ran = verify("", text);
        assert_eq!(ran.code, 0, "{ran:?}");
        ran.err.contains("`let` is not recursive")
    };
    assert!(warns("let f = λn. f n in 0 → 0"));
    assert!(warns("t = λy. let f = f in f\n(1) t ⇓ t  B-Abs"));
    assert!(!warns("f = 0\nlet f = λn. f in 0 → 0"));
    assert!(!warns("t = λy. let f = f in f\n(1) f↦0 ⊢ t ⇓ [f↦0](t)  B-Abs"));
}

#[test]
fn a_renamed_closure_binds_its_new_name() {
    let text = "(1) ⊢ λx. x ⇓ [](λy. y)  B-Abs\n(2) ⊢ 0 ⇓ 0  B-Zero\n(3) y↦0 ⊢ y ⇓ 0  B-Var\n\
        (4) ⊢ (λx. x) 0 ⇓ 0  B-App (1) (2) (3)";
    assert_valid("", text);
    assert_wrong("", &text.replace("y↦0 ⊢ y", "x↦0 ⊢ x"), 4, "another environment");
}

#[test]
fn dynamic_scope_and_capture_are_caught() {
    let dynamic = "f = [x↦0](λy. x)\nE = g↦f, x↦1\n(1) E ⊢ g ⇓ f  B-Var\n(2) E ⊢ x ⇓ 1  B-Var\n\
        (3) E, y↦1 ⊢ x ⇓ 1  B-Var\n(4) E ⊢ g x ⇓ 1  B-App (1) (2) (3)";
    assert_wrong("", dynamic, 6, "premise 3 to be `x↦0, y↦1 ⊢ x ⇓ …`");
    assert_wrong("--strategy normal", "(λx. λy. x) y\nλy. y", 2, "`λy'. y`");
    assert_valid("--strategy normal", "(λx. λy. x) y\nλz. y");
}

#[test]
fn a_store_may_be_written_out_with_cells_of_any_number() {
    let text = "(1) ⊢ 1 | ℓ7↦● ⇓ 1 | ℓ7↦●  B-Value\n(2) ⊢ pred 1 | ℓ7↦● ⇓ 0 | {ℓ7↦●}  B-PredSucc (1)\n\
        (3) x↦ℓ7 ⊢ x | ℓ7↦[](pred 1) ⇓ 0 | ℓ7↦0  B-Var (2)\n\
        (4) ⊢ let x = pred 1 in x | ∅ ⇓ 0 | ℓ7↦0  B-Let (3)";
    assert_valid("--strategy need", text);
    assert_wrong("--strategy need", &text.replace("0 | ℓ7↦0  B-Let", "0 | ∅  B-Let"), 4, "ℓ₇↦0");
    assert!(verify("", text).err.contains("valid with --strategy need"));
}

#[test]
fn a_derived_form_stands_for_what_it_lowers_to() {
    let text = "(1) ⊢ #f ⇓ #f  B-False\n(2) ⊢ '(1 a) ⇓ (1 . (a))  B-Value\n\
        (3) ⊢ (cond (#f 0) (else (quote (1 a)))) ⇓ '(1 a)  B-IfFalse (1) (2)";
    assert_valid("--dialect scheme", text);
}

#[test]
fn identity_is_checked_where_the_program_settles_it_and_is_not_guessed_elsewhere() {
    let program = "(let ((x (list 1))) (eq? x x))";
    let proof = lamcheck(&["prove", "--dialect=scheme", "--format=numbered", "-e", program]).out;
    assert_wrong("--dialect scheme", &proof.replace("#t", "#f"), 5, "`#t`");
    let open = "E = x↦'(1), y↦(1)\n(1) E ⊢ x ⇓ '(1)  B-Var\n(2) E ⊢ y ⇓ '(1)  B-Var\n\
        (3) E ⊢ (eq? x y) ⇓ #t  B-Prim (1) (2)";
    let ran = verify("--dialect scheme", open);
    assert_eq!((ran.code, &ran.json()[0]["valid"]), (3, &json!(null)));
}

#[test]
fn nothing_checked_is_not_a_pass() {
    for text in [
        "",
        "-- nothing",
        "(λx. x) 0",
        "I did not do the homework",
        r#"{"judgments": []}"#,
        r#"{"rule": "E-LetV", "term": "0"}"#,
    ] {
        assert_eq!(verify("", text).code, 3, "{text}");
    }
    assert_eq!(verify("--strategy normal", "(1) 0 ⇓ 0  B-Zero").code, 3);
    for text in
        ["(1) ⊢ 0 ⇓ 0", "(1) ⊢ (0 ⇓ 0  B-Zero", "(1) ρ ⊢ 0 ⇓ 0  B-Zero", r#"{"judgments": 1}"#]
    {
        assert_eq!(verify("", text).code, 2, "{text}");
    }
}

#[test]
fn a_line_that_nothing_cites_must_be_right_too() {
    assert_wrong("", "(1) ⊢ 1 ⇓ 2  B-Value\n(2) ⊢ 0 ⇓ 0  B-Zero", 1, "`1`");
    assert_wrong("", "(1) ⊢ x ⇓ 0  B-Var", 1, "`x` is not bound");
}

#[test]
fn names_that_double_at_each_step_end_without_a_verdict() {
    let legend: String = (1..60).map(|n| format!("<t{n}> = <t{0}> <t{0}>\n", n - 1)).collect();
    assert_eq!(
        verify("", &format!("<t0> = x\n{legend}(1) \\x. <t59> => \\x. <t59>  B-Abs")).code,
        3
    );
}

#[test]
fn the_outcome_in_json_must_be_the_one_that_is_proved() {
    let proof = lamcheck(&["prove", "--json", "-e", "(λx. x) 7"]).json().remove(0);
    let changes = [
        ("value", json!("8")),
        ("betas", json!(2)),
        ("outcome", json!("error")),
        ("outcome", json!("limit")),
    ];
    for (key, new) in changes {
        let mut wrong = proof.clone();
        wrong[key] = new;
        assert_wrong("", &wrong.to_string(), 1, key);
    }
    let mut wrong = proof;
    wrong["judgments"][1]["value"] = json!("8");
    let text = serde_json::to_string_pretty(&wrong).unwrap();
    let line = text.lines().position(|line| line.contains("\"id\": 2")).unwrap();
    assert_wrong("", &text, line, "`7`");
    assert_eq!(verify("", &text).json()[0]["judgment"], 2);
}

/// Generated programs, one a line, that end within 60 β steps.
fn programs(dialect: Dialect, strategy: Strategy, count: u64) -> String {
    let cases = Cases::Random { seed: 9, size: 30, fragment: Fragment::of(dialect, strategy) };
    let evaluator = lamcheck_evaluators::select(lamcheck_evaluators::ALL, dialect, strategy)[0];
    let cases = (0..count).filter_map(|i| cases.case(i));
    let ending = cases.filter(|case| {
        evaluator.run(&case.term, lamcheck_semantics::Fuel::Betas(60)).is_finished()
    });
    ending.map(|case| case.source(Notation::new(dialect)).replace('\n', " ") + "\n").collect()
}

fn printed(command: &str, flags: &str, programs: &str) -> String {
    let words = format!("{command} {flags} - --each-line --input=a");
    let ran = with_input(&words.split_whitespace().collect::<Vec<_>>(), programs.as_bytes());
    assert!(ran.code != 2 && ran.out.lines().count() > 20, "{words}: {}", ran.err);
    ran.out
}

#[test]
fn what_prove_prints_verifies() {
    let ways = [("env", Strategy::Value), ("subst", Strategy::Value), ("env", Strategy::Name)];
    for &dialect in Dialect::ALL {
        for (with, strategy) in
            ways.into_iter().chain([("subst", Strategy::Name), ("env", Strategy::Need)])
        {
            let (programs, prove) =
                (programs(dialect, strategy, 60), format!("prove --with {with}"));
            let flags = format!("--dialect {dialect} --strategy {strategy}");
            assert_valid(
                &flags,
                &printed(&format!("{prove} --format numbered"), &flags, &programs),
            );
            assert_valid("", &printed(&format!("{prove} --json"), &flags, &programs));
        }
    }
}

#[test]
fn what_step_prints_verifies_and_not_without_one_of_its_steps() {
    for &dialect in Dialect::ALL {
        let is_pure = matches!(dialect, Dialect::Lambda | Dialect::Primal);
        for &strategy in Strategy::ALL.iter().filter(|strategy| is_pure || !strategy.is_strong()) {
            let flags = format!("--dialect {dialect} --strategy {strategy} --prefix 8");
            let programs = programs(dialect, strategy, 80);
            assert_valid(&flags, &printed("step --ascii", &flags, &programs));
            let steps = printed("step", &flags, &programs);
            assert_valid(&flags, &steps);
            assert_valid("--prefix 8", &printed("step --json", &flags, &programs));
            let long: Vec<_> =
                steps.split("\n\n").filter(|steps| steps.lines().count() > 4).collect();
            for sequence in &long[..3] {
                let mut lines: Vec<_> = sequence.lines().collect();
                lines.remove(2);
                assert_eq!(verify(&flags, &lines.join("\n")).code, 1, "{flags}\n{sequence}");
            }
        }
    }
    let conventional = "--dialect hyperlisp --strategy value";
    let programs = programs(Dialect::Hyperlisp, Strategy::Value, 60);
    assert_valid(conventional, &printed("step --with heap", conventional, &programs));
}

#[test]
fn a_deep_derivation_with_a_long_store_verifies() {
    let program = "(define (f n) (if (= n 0) 0 (+ 1 (f (- n 1))))) (f 3000)";
    let flags = ["--dialect=scheme", "--strategy=need"];
    let proof =
        lamcheck(&[&["prove", "--format=numbered", "-e", program], &flags[..]].concat()).out;
    assert!(proof.lines().count() > 40_000);
    assert_valid(&flags.join(" "), &proof);
}

#[test]
fn a_name_is_a_variable_where_something_binds_it() {
    assert_valid("", "v = 0\n(1) v=1 |- v => 1  B-Var");
    assert_wrong("", "v = 0\n(1) v=1 |- v => 0  B-Zero", 2, "B-Var");
    assert_valid(
        "",
        "t = \\t. \\f. t;\nf = \\x. x\n(1) t => t B-Abs\n(2) f => f B-Abs\n(3) \\f x. x => \\f. \\x. x B-Abs\n(4) t f => \\f x. x B-App 1 2 3",
    );
    assert_valid(
        "--dialect scheme",
        "k = 1\n(1) (lambda (k) (list k 'k)) => (lambda (j) (list j 'k))  B-Abs",
    );
    assert_valid(
        "",
        &lamcheck(&["prove", "--with=subst", "--format=numbered", "-e", "\\by. by by"]).out,
    );
}

#[test]
fn a_valid_file_says_what_it_establishes() {
    let ran = verify("", "pred 2\n-> 1\n\npred (pred 2)\n-> pred 1\n\nsucc true");
    let result = |line, length, term, last, end| json!({"kind": "sequence", "line": line, "strategy": "value", "length": length, "term": term, "last": last, "end": end});
    let results = [
        result(1, 1, "pred 2", "1", "value"),
        result(4, 1, "pred (pred 2)", "pred 1", "unfinished"),
        result(7, 0, "succ true", "succ true", "stuck"),
    ];
    assert_eq!(ran.json()[0]["results"], json!(results));
    assert!(ran.err.contains("line 7"), "{ran:?}");
    let ran = verify("", "(1) 0 => 0  B-Zero\n(2) true => true  B-True");
    assert!(ran.json()[0]["results"][0]["term"] == "true" && ran.err.contains("nothing cites (1)"));
}
