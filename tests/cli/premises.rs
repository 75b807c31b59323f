//! `verify` on small-step derivations, and on steps that each have a line of their own.

use lamcheck_evaluators::{EvaluatorName, Meter, named};
use lamcheck_oracle::{Cases, Fragment};
use lamcheck_semantics::{Dialect, Fuel, Limit, Notation, Rule, Strategy, Term};

use crate::verify::{assert_undecided, assert_valid, assert_wrong, verify};

const AXIOM: &str = "(1) pred 0 → 0  E-PredZero\n";

#[test]
fn a_premise_must_be_the_step_of_the_part_that_the_rule_reduces() {
    for citation in ["E-Succ (1)", "by E-Succ from 1", "[E-Succ 1]", "-- E-Succ (1)", "by (1)"] {
        let right = format!("{AXIOM}(2) succ (pred 0) → succ 0  {citation}");
        assert_valid("", &right);
        let unrelated = right.replace(AXIOM, "(1) iszero 0 → true  E-IszeroZero\n");
        assert_wrong("", &unrelated, 2, "the step of `pred 0`");
        assert_wrong("", &right.replace(AXIOM, ""), 1, "no line (1)");
    }
    assert_wrong("", "(1) succ (pred 0) → succ 0   E-Succ (7)", 1, "no line (7)");
    assert_wrong("", "(1) succ (pred 0) → 1  E-Succ (1)", 1, "the step of `pred 0`");
    assert_valid("", "(1) succ (pred 0) → 1  E-Succ (2)\n(2) pred 0 → 0  E-PredZero");
}

#[test]
fn a_rule_cites_as_many_premises_as_it_has() {
    for (rest, message) in [
        ("(2) pred 0 → 0  E-PredZero (1)", "no premise"),
        ("(2) succ (pred 0) → 1  E-Succ (1) (1)", "1 premise, found 2"),
        ("(2) succ (pred 0) → 1  E-PredZero (1)", "the rule E-Succ"),
        ("(2) pred (pred (pred 0)) → pred (pred 0)  E-Pred (1)", "the step of `pred (pred 0)`"),
        (
            "(2) succ (pred 0) → 1  E-Succ\n(3) pred (succ (pred 0)) → pred 1  E-Pred (2)",
            "none is cited",
        ),
    ] {
        assert_wrong("", &format!("{AXIOM}{rest}"), 2, message);
    }
    assert_valid(
        "",
        &format!("{AXIOM}(2) iszero (succ (pred 0)) → iszero 1  E-IsZero, E-Succ (1)"),
    );
    assert_undecided("", &format!("{AXIOM}(2) succ (pred 0) →* 1  E-Succ (1)"), 2);
}

#[test]
fn a_wrong_premise_is_blamed_on_its_own_line() {
    assert_wrong("", "(1) pred 1 → 1\n(2) succ (pred 1) → 2  E-Succ (1)", 1, "expected `0`");
    assert_wrong("", "(1) pred 1 → 1\n(2) succ (pred 1) → 1  E-Succ (1)", 1, "expected `0`");
    assert_wrong(
        "",
        "(1) pred 1 → 0  E-IfTrue\n(2) succ (pred 1) → 1  E-Succ (1)",
        1,
        "E-PredSucc",
    );
}

#[test]
fn a_premise_may_rename_the_bound_variable_but_not_a_free_one() {
    let text = "(1) (λy. y) @ → @  E-AppAbs\n(2) λx. (λy. y) (x f) → λz. z f  E-Abs (1)";
    for right in ["(x f)", "(w f)"] {
        assert_valid("--strategy normal", &text.replace('@', right));
    }
    for wrong in ["(x g)", "(f f)"] {
        assert_wrong("--strategy normal", &text.replace('@', wrong), 2, "the step of");
    }
}

#[test]
fn a_number_beside_a_step_is_not_always_a_premise() {
    assert_valid("", "(1) pred 1\n(2) → 0  E-PredSucc from (1)");
    assert_valid("", "(1) (λx. x) 0 → 0  -- E-AppAbs with 0 for x");
    assert_undecided("", "pred 1\n→ 0  -- E-PredSucc (3)", 2);
}

/// The lines that derive the first step of `term`, the conclusion last.
fn derivation(term: &Term, strategy: Strategy) -> Option<Vec<String>> {
    let mut first = None;
    named(EvaluatorName::Small, strategy)?.trace(
        term,
        &mut Meter::new(Fuel::Betas(1)),
        &mut |step| {
            first = Some(step);
            std::ops::ControlFlow::Break(Limit::Interrupted.into())
        },
    );
    let (step, notation) = (first?, Notation::new(Dialect::Lambda));
    // Printing renames a binder that hides a built-in, and would do so in some lines only.
    if [term, &step.term]
        .iter()
        .any(|term| notation.rename_binders(term).address() != term.address())
    {
        return None;
    }
    let (mut before, mut after, mut lines) = (term.clone(), step.term, Vec::new());
    for (depth, rule) in step.via.iter().chain([&step.rule]).enumerate() {
        let number = step.via.len() + 1 - depth;
        let premise = if number > 1 { format!("({})", number - 1) } else { String::new() };
        let [left, right] = [&before, &after].map(|term| notation.print(term));
        lines.insert(0, format!("({number}) {left} → {right}  {} {premise}", Rule::name(*rule)));
        if let Some(hole) = step.redex.get(depth) {
            (before, after) = (before.child(*hole)?.clone(), after.child(*hole)?.clone());
        }
    }
    Some(lines)
}

#[test]
fn the_derivation_of_any_step_is_valid_and_not_with_a_premise_left_out() {
    for &strategy in Strategy::ALL.iter().filter(|strategy| **strategy != Strategy::Need) {
        let fragment = Fragment::of(Dialect::Lambda, strategy);
        let cases = Cases::Random { seed: 4, size: 30, fragment };
        let all = (0..400).filter_map(|i| derivation(&cases.case(i)?.term, strategy));
        let deep: Vec<_> = all.filter(|lines| lines.len() > 2).collect();
        let (flags, sheet) = (format!("--strategy {strategy}"), deep.iter().map(|l| l.join("\n")));
        assert_valid(&flags, &sheet.collect::<Vec<_>>().join("\n\n"));
        for lines in &deep[..3] {
            assert_eq!(verify(&flags, &lines[1..].join("\n")).code, 1, "{lines:?}");
        }
    }
}

#[test]
fn a_line_must_start_where_the_one_above_ends() {
    for layout in [
        "1. (\\x. \\y. x) 0 1 -> (\\y. 0) 1\n2. (\\y. @) 1 -> @",
        "(\\x. \\y. x) 0 1 -> (\\y. 0) 1\n(\\z. @) 1 -> @",
        "1. (\\x. \\y. x) 0 1 ->* (\\y. 0) 1\n2. (\\y. @) 1\n-> @",
        "{\"from\": \"pred (pred 1)\", \"term\": \"pred 0\"}\n{\"from\": \"pred @\", \"term\": \"0\"}",
    ] {
        let results = &verify("", &layout.replace('@', "0")).json()[0]["results"];
        assert!(results[0]["length"] == 2 && results[1].is_null(), "{layout}: {results}");
        assert_wrong("", &layout.replace('@', "1"), 2, "to start from");
    }
    let program =
        "(begin (define x 1) x) → (begin #<unspecified> x)\n(begin #<unspecified> x) → x\nx → 1";
    assert_valid("--dialect scheme", program);
}

#[test]
fn sequences_that_are_separate_are_reported_as_several() {
    for text in [
        "1. pred 1 → 0\n2. pred 2 → 1",
        "pred (pred 2) → pred 1\n\npred 2 → 1",
        "1. pred 1\n2. 0\n1. pred 2\n2. 1",
        "pred (pred 2) → pred 1\npred (pred 2) →* 0",
        "pred (pred 0) → pred 0  E-Pred\niszero (pred (pred 0)) → iszero (pred 0)  E-IsZero",
    ] {
        assert_eq!(
            verify("", text).json()[0]["results"].as_array().map(Vec::len),
            Some(2),
            "{text}"
        );
    }
    assert!(
        verify("", "pred (pred 2) → pred 1\n\npred 2 → 1").err.contains("line 3: a new sequence")
    );
    // Two exercises of one step each are right work.
    assert_undecided("", "pred (pred 2) → pred 1\n(λx. x) true → true", 2);
    assert_undecided("", "1. pred (pred 2)\n→ pred 1\n2. pred 2\n→ 1", 3);
}
