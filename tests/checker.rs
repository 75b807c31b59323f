//! The derivation checker rejects every single change to a valid derivation.

use lamcheck_evaluators::{ALL, Environments, Evaluator, Meter};
use lamcheck_oracle::{Cases, Fragment};
use lamcheck_semantics::{
    Comparison, Constant, Derivation, Dialect, Env, ErrorClass, Event, Fault, Flaw, Fuel, Strategy,
};
use lamcheck_semantics::{Inferences, Invalid, Judgment, Limit, Name, Outcome, Rule, Term, Value};

fn read(text: &str) -> Term {
    Dialect::Lambda.read_term(text).unwrap()
}

fn derive(evaluator: &dyn Evaluator, term: &Term) -> Option<Derivation> {
    evaluator.derive(term, &mut Meter::new(Fuel::Betas(30)).with_work(2000))?.ok()
}

fn replaced<T: Clone>(items: &[T], index: usize, new: T) -> Vec<T> {
    [&items[..index], &[new], &items[index + 1..]].concat()
}

/// Each way to spoil one judgment or event. `stranger` is a value that no generated term has.
fn spoiled<E: Clone, V: Clone>(
    valid: &Inferences<E, V>,
    stranger: &V,
    extend: impl Fn(&E) -> Option<E>,
) -> Vec<Inferences<E, V>> {
    let mut all = Vec::new();
    for (i, old) in valid.judgments.iter().enumerate() {
        let other_rule = if old.rule == Some(Rule::BValue) { Rule::BVar } else { Rule::BValue };
        let mut changes = vec![
            Judgment { value: Some(stranger.clone()), ..old.clone() },
            Judgment { term: read("424242"), ..old.clone() },
            Judgment { rule: Some(other_rule), ..old.clone() },
            Judgment { premises: old.premises.iter().copied().chain([0]).collect(), ..old.clone() },
            Judgment { stores: [old.stores[0] + 1, old.stores[1]], ..old.clone() },
            Judgment { stores: [old.stores[0], old.stores[1] + 1], ..old.clone() },
        ];
        changes.extend(extend(&old.env).map(|env| Judgment { env, ..old.clone() }));
        changes.extend(old.value.as_ref().map(|_| Judgment { value: None, ..old.clone() }));
        changes.extend(old.rule.map(|_| Judgment { rule: None, ..old.clone() }));
        if let Some((_, earlier)) = old.premises.split_last() {
            changes.push(Judgment { premises: earlier.into(), ..old.clone() });
            let circular = earlier.iter().copied().chain([i as u32]).collect();
            changes.push(Judgment { premises: circular, ..old.clone() });
        }
        all.extend(changes.into_iter().map(|new| Inferences {
            judgments: replaced(&valid.judgments, i, new),
            ..valid.clone()
        }));
    }
    for (i, old) in valid.events.iter().enumerate() {
        let new = match old {
            Event::Allocate(location, _) => Event::Allocate(*location, Some(stranger.clone())),
            Event::Write(place, _) => Event::Write(*place, stranger.clone()),
            Event::Print(_) | Event::Read(_) => Event::Print("stranger".to_owned()),
        };
        all.push(Inferences { events: replaced(&valid.events, i, new), ..valid.clone() });
    }
    all
}

#[test]
fn any_one_change_is_caught() {
    let (stranger, constant) = (read("424243"), Value::Const(424_243.into()));
    for &dialect in Dialect::ALL {
        let (cases, mut tried) = (
            Cases::Random { seed: 4, size: 20, fragment: Fragment::of(dialect, Strategy::Value) },
            0,
        );
        for term in (0..100).filter_map(|i| Some(cases.case(i)?.term)) {
            for derivation in ALL.iter().filter_map(|evaluator| derive(*evaluator, &term)) {
                assert!(derivation.check(&term).is_ok(), "{term:?}");
                let wrong: Vec<_> = match &derivation {
                    Derivation::Env(valid) => {
                        let extend =
                            |env: &Env| Some(env.bind(Name::new("unused"), constant.clone()));
                        spoiled(valid, &constant, extend).into_iter().map(Derivation::Env).collect()
                    }
                    Derivation::Subst(valid) => spoiled(valid, &stranger, |()| None)
                        .into_iter()
                        .map(Derivation::Subst)
                        .collect(),
                };
                tried += wrong.len();
                assert!(wrong.iter().all(|wrong| wrong.check(&term).is_err()), "{term:?}");
            }
        }
        assert!(tried > 10_000, "{dialect}: {tried}");
    }
}

#[test]
fn a_body_run_in_the_callers_environment_is_named() {
    let term = read("let f = λy. 0 in f 1");
    let Some(Derivation::Env(Inferences { mut judgments, events, strategy })) =
        derive(&Environments, &term)
    else {
        panic!()
    };
    // (1) λy. 0   (2) f   (3) 1   (4) the body   (5) f 1   (6) the let
    judgments[3].env = judgments[4].env.bind(Name::new("y"), Value::Const(1.into()));
    let expected = Invalid { number: 5, flaw: Flaw::PremiseEnvironment(3) };
    assert_eq!(
        Derivation::Env(Inferences { judgments, events, strategy }).check(&term).unwrap_err(),
        expected
    );
}

#[test]
fn closures_are_compared_by_what_they_hold() {
    let term = read("let x = 0 in λy. x");
    let Some(Derivation::Env(Inferences { judgments, .. })) = derive(&Environments, &term) else {
        panic!()
    };
    let claim = |x: i64, body| {
        let mut judgments = judgments.clone();
        let env = Env::default().bind(Name::new("x"), Value::Const(x.into()));
        judgments[2].value = Some(Value::closure(&env, &read(body)));
        Derivation::Env(Inferences { judgments, events: Vec::new(), strategy: Strategy::Value })
            .check(&term)
            .map(|_| ())
            .map_err(|invalid| invalid.flaw)
    };
    assert_eq!(claim(0, "λy. x"), Ok(()));
    assert_eq!(claim(1, "λy. x"), Err(Flaw::WrongValue(Rule::BLet)));
    assert_eq!(claim(0, "λy. y"), Err(Flaw::WrongValue(Rule::BLet)));
}

#[test]
fn a_partial_derivation_proves_that_the_term_is_stuck() {
    let term = read("succ ((λx. x 0) true)");
    let proved = derive(&Environments, &term).unwrap().check(&term).unwrap();
    assert_eq!((proved.error(), proved.betas), (Some(ErrorClass::NotAFunction), Some(1)));
}

#[test]
fn a_derivation_of_another_term_or_of_nothing_is_refused() {
    let other = derive(&Environments, &read("pred 1")).unwrap();
    for derivation in [
        other,
        Derivation::Env(Inferences {
            judgments: Vec::new(),
            events: Vec::new(),
            strategy: Strategy::Value,
        }),
    ] {
        assert_eq!(derivation.check(&read("0")).unwrap_err().flaw, Flaw::WrongRoot);
    }
}

#[test]
fn outcomes_agree_only_when_both_finish_alike() {
    use Comparison::{Agree, CannotTell, Disagree};
    let value = |text, betas| Outcome::new(Ok(read(text)), Some(betas), String::new());
    let error = |fault: Fault| Outcome::new(Err(fault.at(&read("0"))), Some(1), String::new());
    let limit = |limit: Limit, betas| Outcome::new(Err(limit.into()), Some(betas), String::new());
    let printing = |output: &str, outcome| Outcome { output: output.to_owned(), ..outcome };
    let lacking = || {
        Outcome::new(Err(lamcheck_semantics::Halt::unsupported("vectors")), Some(0), String::new())
    };
    let table = [
        (printing("a", value("0", 1)), printing("a", value("0", 1)), Agree),
        (printing("a", value("0", 1)), printing("b", value("0", 1)), Disagree),
        (printing("a", limit(Limit::Work, 0)), printing("ab", value("0", 1)), CannotTell),
        (printing("b", limit(Limit::Work, 0)), printing("ab", value("0", 1)), Disagree),
        (lacking(), lacking(), CannotTell),
        (limit(Limit::Loop, 0), value("0", 5), Disagree),
        (value("λx. x", 1).uncounted(), value("λx. 0", 9), Agree),
        (value("λx. x", 1).uncounted(), value("0", 1), Disagree),
        (value("1", 1).uncounted(), value("0", 1), Disagree),
        (limit(Limit::Fuel, 9).uncounted(), value("0", 1), CannotTell),
        (lacking(), value("0", 0), CannotTell),
        (value("λx. x", 1), value("λy. y", 1), Agree),
        (value("λx. x", 1), value("λy. y", 2), Disagree),
        (value("λx y. x", 1), value("λx x. x", 1), Disagree),
        (value("λx. y", 1), value("λy. y", 1), Disagree),
        (value("λx. y", 1), value("λx. z", 1), Disagree),
        (value("0", 1), error(Fault::NotAFunction(Constant::Nil)), Disagree),
        (error(Fault::Unbound(Name::new("x"))), error(Fault::Unbound(Name::new("y"))), Agree),
        (error(Fault::DivisionByZero), error(Fault::NotAFunction(Constant::Nil)), Disagree),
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
