//! The textbook evaluators, held to one another and to the tuned ones.

use lamcheck_evaluators::{BY_VALUE, Environments, Evaluator, TEXTBOOK};
use lamcheck_oracle::Untyped;
use lamcheck_semantics::{Comparison, Dialect, Fuel, Notation, Outcome};
use quickcheck::{QuickCheck, TestResult};

use crate::binary::lamcheck;

/// All seven give the same value, or the same class of error, after the same number of β steps.
#[test]
fn all_evaluators_agree() {
    fn agree_on(Untyped(term): Untyped) -> TestResult {
        let evaluators = TEXTBOOK.iter().chain(BY_VALUE);
        let outcomes: Vec<_> = evaluators.map(|e| e.run(&term, Fuel::Betas(500))).collect();
        if !outcomes.iter().all(Outcome::is_finished) {
            return TestResult::discard();
        }
        TestResult::from_bool(outcomes.iter().all(|o| o.compare(&outcomes[0]) == Comparison::Agree))
    }
    QuickCheck::new().min_tests_passed(100).quickcheck(agree_on as fn(_) -> _);
}

#[test]
fn check_runs_them_on_request() {
    let with = "textbook-subst,textbook-env,textbook-small,machine";
    let ran = lamcheck(&["check", "--json", "--seed", "1", "--cases", "2000", "--with", with]);
    assert_eq!(ran.code, 0, "{ran:?}");
    assert!(ran.json()[0]["compared"].as_u64().unwrap() > 1950, "{ran:?}");
}

#[test]
fn they_say_what_env_says() {
    let stuck = ["x", "0 1", "succ (λx. x)", "iszero true", "if pred then 0 else 1"];
    let captures = ["(λx. λy. x y) (λz. y)", "(λy'. λy. λz. y) (λz. y)"];
    for source in stuck.iter().chain(&captures).chain(&["succ 9223372036854775807"]) {
        let term = Dialect::Lambda.read_term(source).unwrap();
        let run = |evaluator: &dyn Evaluator| evaluator.run(&term, Fuel::Unlimited).result;
        for evaluator in TEXTBOOK {
            let notation = Notation::default();
            match (run(*evaluator), run(&Environments)) {
                (Ok(ours), Ok(theirs)) => assert!(ours.alpha_eq(&theirs), "{source}"),
                (ours, theirs) => assert_eq!(
                    ours.map_err(|halt| halt.message(notation)),
                    theirs.map_err(|halt| halt.message(notation))
                ),
            }
        }
    }
}

#[test]
fn deep_endless_and_vast_terms_do_not_crash_them() {
    let two = "(λf. λx. f (f x))";
    for (source, finishes) in [
        ("λx. ".repeat(24_000) + "x", true),
        (format!("(λy. {}y) 0", "λx. ".repeat(16_000)), true),
        (format!("(λy. {}y) 0", "λx. ".repeat(49_000)), false),
        ("(λx. x)".repeat(16_000), false),
        (format!("{}x{}", "pred (".repeat(24_000), ")".repeat(24_000)), true),
        ("λx. ".repeat(500_000) + "x", false),
        ("(λx. x x) (λx. x x)".to_owned(), false),
        ("(λx. succ (x x)) (λx. succ (x x))".to_owned(), false),
        (format!("{two} {two} {two} {two} (λk. λy. k) 0"), false),
        (format!("let x = λy. y in {}x", "let x = λy. x x in ".repeat(60)), false),
    ] {
        let term = Dialect::Lambda.read_term(&source).unwrap();
        for evaluator in TEXTBOOK {
            let start: String = source.chars().take(40).collect();
            let outcome = evaluator.run(&term, Fuel::Unlimited);
            assert_eq!(outcome.is_finished(), finishes, "{} on {start}", evaluator.name());
        }
    }
}
