//! The derivation checker rejects every single change to a valid derivation.

use lamcheck_evaluators::{Environments, Evaluator, Substitution};
use lamcheck_oracle::Cases;
use lamcheck_semantics::{Comparison, Derivation, Dialect, Env, ErrorClass, Fault, Flaw, Fuel};
use lamcheck_semantics::{Invalid, Judgment, Limit, Name, Outcome, Rule, Term, Value};

fn read(text: &str) -> Term {
    Dialect::Lambda.read_term(text).unwrap()
}

fn derive(evaluator: &dyn Evaluator, term: &Term) -> Option<Derivation> {
    evaluator.derive(term, Fuel::Betas(30))?.ok()
}

/// Each way to spoil one judgment. `stranger` is a value that no generated term has.
fn spoiled<E: Clone, V: Clone>(
    judgments: &[Judgment<E, V>],
    stranger: &V,
    extend: impl Fn(&E) -> Option<E>,
) -> Vec<Vec<Judgment<E, V>>> {
    let mut all = Vec::new();
    for (i, old) in judgments.iter().enumerate() {
        let other_rule = if old.rule == Some(Rule::BValue) { Rule::BVar } else { Rule::BValue };
        let mut changes = vec![
            Judgment { value: Some(stranger.clone()), ..old.clone() },
            Judgment { term: read("424242"), ..old.clone() },
            Judgment { rule: Some(other_rule), ..old.clone() },
            Judgment { premises: old.premises.iter().copied().chain([0]).collect(), ..old.clone() },
        ];
        changes.extend(extend(&old.env).map(|env| Judgment { env, ..old.clone() }));
        changes.extend(old.value.as_ref().map(|_| Judgment { value: None, ..old.clone() }));
        changes.extend(old.rule.map(|_| Judgment { rule: None, ..old.clone() }));
        if let Some((_, earlier)) = old.premises.split_last() {
            changes.push(Judgment { premises: earlier.into(), ..old.clone() });
            let circular = earlier.iter().copied().chain([i as u32]).collect();
            changes.push(Judgment { premises: circular, ..old.clone() });
        }
        all.extend(
            changes.into_iter().map(|new| [&judgments[..i], &[new], &judgments[i + 1..]].concat()),
        );
    }
    all
}

#[test]
fn any_one_change_is_caught() {
    let (cases, stranger) = (Cases::Random { seed: 4, size: 16, pure: false }, read("424243"));
    let constant = Value::Const(424_243.into());
    let mut tried = 0;
    for term in (0..150).filter_map(|i| cases.term(i)) {
        for derivation in
            [derive(&Environments, &term), derive(&Substitution, &term)].into_iter().flatten()
        {
            assert!(derivation.check(&term).is_ok(), "{term:?}");
            let wrong: Vec<_> = match &derivation {
                Derivation::Env(judgments) => {
                    let extend = |env: &Env| Some(env.bind(Name::new("unused"), constant.clone()));
                    spoiled(judgments, &constant, extend).into_iter().map(Derivation::Env).collect()
                }
                Derivation::Subst(judgments) => spoiled(judgments, &stranger, |()| None)
                    .into_iter()
                    .map(Derivation::Subst)
                    .collect(),
            };
            tried += wrong.len();
            assert!(wrong.iter().all(|wrong| wrong.check(&term).is_err()), "{term:?}");
        }
    }
    assert!(tried > 10_000, "{tried}");
}

#[test]
fn a_body_run_in_the_callers_environment_is_named() {
    let term = read("let f = λy. 0 in f 1");
    let Some(Derivation::Env(mut judgments)) = derive(&Environments, &term) else { panic!() };
    // (1) λy. 0   (2) f   (3) 1   (4) the body   (5) f 1   (6) the let
    judgments[3].env = judgments[4].env.bind(Name::new("y"), Value::Const(1.into()));
    let expected = Invalid { number: 5, flaw: Flaw::PremiseEnvironment(3) };
    assert_eq!(Derivation::Env(judgments).check(&term).unwrap_err(), expected);
}

#[test]
fn closures_are_compared_by_what_they_hold() {
    let term = read("let x = 0 in λy. x");
    let Some(Derivation::Env(judgments)) = derive(&Environments, &term) else { panic!() };
    let claim = |x: i64, body| {
        let mut judgments = judgments.clone();
        let env = Env::default().bind(Name::new("x"), Value::Const(x.into()));
        judgments[2].value = Some(Value::closure(&env, &read(body)));
        Derivation::Env(judgments).check(&term).map(|_| ()).map_err(|invalid| invalid.flaw)
    };
    assert_eq!(claim(0, "λy. x"), Ok(()));
    assert_eq!(claim(1, "λy. x"), Err(Flaw::WrongValue(Rule::BLet)));
    assert_eq!(claim(0, "λy. y"), Err(Flaw::WrongValue(Rule::BLet)));
}

#[test]
fn a_partial_derivation_proves_that_the_term_is_stuck() {
    let term = read("succ ((λx. x 0) true)");
    let proved = derive(&Environments, &term).unwrap().check(&term).unwrap();
    assert_eq!((proved.error(), proved.betas), (Some(ErrorClass::NotAFunction), 1));
}

#[test]
fn a_derivation_of_another_term_or_of_nothing_is_refused() {
    let other = derive(&Environments, &read("pred 1")).unwrap();
    for derivation in [other, Derivation::Env(Vec::new())] {
        assert_eq!(derivation.check(&read("0")).unwrap_err().flaw, Flaw::WrongRoot);
    }
}

#[test]
fn outcomes_agree_only_when_both_finish_alike() {
    use Comparison::{Agree, CannotTell, Disagree};
    let value = |text, betas| Outcome { result: Ok(read(text)), betas };
    let error = |fault: Fault| Outcome { result: Err(fault.at(&read("0"))), betas: 1 };
    let limit = |limit: Limit, betas| Outcome { result: Err(limit.into()), betas };
    let table = [
        (value("λx. x", 1), value("λy. y", 1), Agree),
        (value("λx. x", 1), value("λy. y", 2), Disagree),
        (value("λx y. x", 1), value("λx x. x", 1), Disagree),
        (value("λx. y", 1), value("λy. y", 1), Disagree),
        (value("λx. y", 1), value("λx. z", 1), Disagree),
        (value("0", 1), error(Fault::NotAFunction(None)), Disagree),
        (error(Fault::Unbound(Name::new("x"))), error(Fault::Unbound(Name::new("y"))), Agree),
        (error(Fault::NotABoolean(None)), error(Fault::NotAFunction(None)), Disagree),
        (limit(Limit::Fuel, 5), limit(Limit::Fuel, 5), CannotTell),
        (limit(Limit::Fuel, 5), value("0", 5), Disagree),
        (limit(Limit::Fuel, 5), value("0", 6), CannotTell),
        (limit(Limit::Depth, 5), value("0", 5), CannotTell),
        (limit(Limit::Depth, 6), value("0", 5), Disagree),
    ];
    for (a, b, expected) in table {
        assert_eq!([a.compare(&b), b.compare(&a)], [expected; 2], "{a:?} and {b:?}");
    }
}
