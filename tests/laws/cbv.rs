//! The rules file `cbv`, held to the built-in evaluators.

use lamcheck::rules::{Language, Reply};
use lamcheck_evaluators::{Environments, Evaluator};
use lamcheck_oracle::{Shadowing, Untyped, WellTyped};
use lamcheck_semantics::{Dialect, Fuel, Kind, Notation, Term};
use quickcheck::{QuickCheck, TestResult};

thread_local! {
    static CBV: Language = Language::shipped("cbv").unwrap();
}

/// `term` in the syntax that the two share. `cbv` has no `let` and no `succ`, and its primitives
/// are not values. A generated name may be one of its keywords, so each gets a prefix.
fn shared(term: &Term) -> String {
    match (term.kind(), Notation::default().print(term).as_str()) {
        (Kind::Abs(binder), _) => format!("(λv_{}. {})", binder.params[0], shared(&binder.body)),
        (Kind::App(operator, operands), _) => {
            format!("({} {})", shared(operator), shared(&operands[0]))
        }
        (Kind::Let(bound, binder), _) => {
            format!("((λv_{}. {}) {})", binder.params[0], shared(&binder.body), shared(&bound[0]))
        }
        (Kind::If(_, [test, yes, no]), _) => {
            format!("(if {} then {} else {})", shared(test), shared(yes), shared(no))
        }
        (Kind::Const(_), "succ" | "pred") => "(λn. pred n)".to_owned(),
        (Kind::Const(_), "iszero") => "(λn. iszero n)".to_owned(),
        (Kind::Var(name), _) => format!("v_{name}"),
        (_, atom) => atom.to_owned(),
    }
}

/// Each of its three semantics gives the built-in value, up to α, or has no rule where that is an error.
fn agrees(term: &Term) -> TestResult {
    let text = shared(term);
    let term = Dialect::Lambda.read_term(&text).unwrap();
    let outcome = Environments.run(&term, Fuel::Betas(300));
    if !outcome.is_finished() {
        return TestResult::discard();
    }
    let ask = |query: String| CBV.with(|cbv| cbv.ask(&query).unwrap());
    let (closure, by_steps) =
        (ask(format!("ε ⊢ {text} ⇓ ?")), ask(format!("{text} →* ?")).value().unwrap());
    TestResult::from_bool(match &outcome.result {
        Ok(value) => {
            let is_value = |text: Option<String>| {
                Dialect::Lambda.read_term(&text.unwrap()).unwrap().means_same(value)
            };
            let is_closure =
                matches!(value.kind(), Kind::Abs(_)) && closure.value().unwrap().starts_with('[');
            is_value(ask(format!("{text} ⇓ ?")).value())
                && is_value(Some(by_steps))
                && (is_closure || is_value(closure.value()))
        }
        Err(_) => {
            closure == Reply::NoRule
                && ask(format!("{text} ⇓ ?")) == Reply::NoRule
                && ask(format!("{by_steps} ⇓ ?")) == Reply::NoRule
        }
    })
}

#[test]
fn cbv_agrees_with_the_built_in_evaluators() {
    let check = || QuickCheck::new().tests(300).min_tests_passed(150);
    check().quickcheck((|Untyped(term)| agrees(&term)) as fn(Untyped) -> _);
    check().quickcheck((|WellTyped(term)| agrees(&term)) as fn(WellTyped) -> _);
    check().quickcheck((|Shadowing(term)| agrees(&term)) as fn(Shadowing) -> _);
}
