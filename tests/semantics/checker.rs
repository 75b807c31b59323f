//! The derivation checker rejects every single change to a valid derivation.

use lamcheck_evaluators::{ALL, Environments, Evaluator, EvaluatorName, Meter, named, select};
use lamcheck_oracle::{Cases, Fragment};
use lamcheck_semantics::{
    Comparison, Datum, Derivation, Dialect, Env, ErrorClass, Event, Flaw, Fuel, Inferences,
    Invalid, Judgment, Location, Name, Notation, Place, Rule, Strategy, Term, Value, View,
};

const STRATEGIES: [Strategy; 3] = [Strategy::Value, Strategy::Name, Strategy::Need];

fn read(text: &str) -> Term {
    Dialect::Lambda.read_term(text).unwrap()
}

fn meter() -> Meter {
    Meter::new(Fuel::Betas(30)).with_work(2000).with_input("one\ntwo\n").with_prefix(0)
}

fn derive(evaluator: &dyn Evaluator, term: &Term) -> Option<Derivation> {
    evaluator.derive(term, &mut meter())?.ok()
}

fn replaced<T: Clone>(items: &[T], index: usize, new: T) -> Vec<T> {
    [&items[..index], &[new], &items[index + 1..]].concat()
}

/// Values that differ from `value`, wholly or in one part.
fn other_values<V: Datum>(value: Option<&V>) -> Vec<V> {
    let stranger = || V::of(424_243.into());
    match value.map(V::view) {
        Some(View::Pair(first, rest)) => {
            vec![stranger(), V::cons(first, stranger()), V::cons(stranger(), rest)]
        }
        _ => vec![stranger()],
    }
}

/// Environments that differ from `env` in its length, its last name, its last value, or the rest.
fn other_environments(env: &Env) -> Vec<Env> {
    let (unused, stranger) = (Name::new("unused"), || Value::of(424_243.into()));
    let mut all = vec![env.bind(unused, stranger())];
    if let Some((rest, name, value)) = env.last() {
        all.extend([rest.clone(), rest.bind(unused, value.clone()), rest.bind(name, stranger())]);
        all.push(rest.bind(unused, stranger()).bind(name, value.clone()));
    }
    all
}

/// Each way to spoil the judgment at `index`.
fn other_judgments<E: Clone, V: Datum>(
    old: &Judgment<E, V>,
    index: u32,
    environments: fn(&E) -> Vec<E>,
) -> Vec<Judgment<E, V>> {
    let other_rule = if old.rule == Some(Rule::BValue) { Rule::BVar } else { Rule::BValue };
    let mut all = vec![
        Judgment { term: read("424242"), ..old.clone() },
        Judgment { rule: Some(other_rule), ..old.clone() },
        Judgment { premises: old.premises.iter().copied().chain([0]).collect(), ..old.clone() },
        Judgment { stores: [old.stores[0] + 1, old.stores[1]], ..old.clone() },
        Judgment { stores: [old.stores[0], old.stores[1] + 1], ..old.clone() },
    ];
    all.extend(
        other_values(old.value.as_ref())
            .into_iter()
            .map(|v| Judgment { value: Some(v), ..old.clone() }),
    );
    all.extend(environments(&old.env).into_iter().map(|env| Judgment { env, ..old.clone() }));
    all.extend(old.value.as_ref().map(|_| Judgment { value: None, ..old.clone() }));
    all.extend(old.rule.map(|_| Judgment { rule: None, ..old.clone() }));
    if let Some((_, earlier)) = old.premises.split_last() {
        all.push(Judgment { premises: earlier.into(), ..old.clone() });
        all.push(Judgment {
            premises: earlier.iter().copied().chain([index]).collect(),
            ..old.clone()
        });
    }
    all
}

fn other_events<V: Datum>(old: &Event<V>) -> Vec<Event<V>> {
    let (mut all, strangers) =
        (vec![Event::Print("stranger".to_owned())], other_values(None).into_iter());
    match old {
        Event::Allocate(cell, contents) => {
            all.extend(strangers.map(|stranger| Event::Allocate(*cell, Some(stranger))));
            all.extend(contents.as_ref().map(|_| Event::Allocate(*cell, None)));
        }
        Event::Write(place, value) => {
            all.extend(strangers.map(|stranger| Event::Write(*place, stranger)));
            all.push(Event::Write(Place::Cell(Location(424_242)), value.clone()));
        }
        Event::Print(_) | Event::Read(_) => {}
    }
    all
}

/// Each way to spoil one judgment or event, or to add an event.
fn spoiled<E: Clone, V: Datum>(
    valid: &Inferences<E, V>,
    environments: fn(&E) -> Vec<E>,
) -> Vec<Inferences<E, V>> {
    let with_events = |events| Inferences { events, ..valid.clone() };
    let mut all = vec![with_events([&valid.events[..], &[Event::Print(String::new())]].concat())];
    for (i, old) in valid.judgments.iter().enumerate() {
        let with =
            |new| Inferences { judgments: replaced(&valid.judgments, i, new), ..valid.clone() };
        all.extend(other_judgments(old, i as u32, environments).into_iter().map(with));
    }
    for (i, old) in valid.events.iter().enumerate() {
        all.extend(
            other_events(old).into_iter().map(|new| with_events(replaced(&valid.events, i, new))),
        );
    }
    all
}

/// So many generated terms, each with an evaluator and its derivation.
fn derivations(
    dialect: Dialect,
    strategy: Strategy,
    count: u64,
) -> Vec<(Term, &'static dyn Evaluator, Derivation)> {
    let cases = Cases::Random { seed: 4, size: 20, fragment: Fragment::of(dialect, strategy) };
    let mut all = Vec::new();
    for term in (0..count).filter_map(|i| Some(cases.case(i)?.term)) {
        let derived = |evaluator| Some((term.clone(), evaluator, derive(evaluator, &term)?));
        all.extend(select(ALL, dialect, strategy).into_iter().filter_map(derived));
    }
    assert!(all.len() as u64 > count / 2, "{dialect}, {strategy}: {}", all.len());
    all
}

#[test]
fn a_recorded_derivation_proves_what_its_evaluator_gives() {
    for (dialect, strategy) in Dialect::ALL.iter().flat_map(|d| STRATEGIES.map(|s| (*d, s))) {
        for (term, evaluator, derivation) in derivations(dialect, strategy, 300) {
            let (proved, outcome) =
                (derivation.check(&term).unwrap(), evaluator.run_on(&term, &mut meter()));
            assert_eq!(proved.betas, outcome.betas, "{term:?}");
            let proved = if strategy == Strategy::Value { proved } else { proved.uncounted() };
            assert_eq!(proved.compare(&outcome), Comparison::Agree, "{term:?}");
        }
    }
}

#[test]
fn any_one_change_is_caught() {
    for (dialect, strategy) in Dialect::ALL.iter().flat_map(|d| STRATEGIES.map(|s| (*d, s))) {
        for (term, _, derivation) in derivations(dialect, strategy, 100) {
            let wrong: Vec<_> = match &derivation {
                Derivation::Env(valid) => {
                    spoiled(valid, other_environments).into_iter().map(Derivation::Env).collect()
                }
                Derivation::Subst(valid) => {
                    spoiled(valid, |()| Vec::new()).into_iter().map(Derivation::Subst).collect()
                }
            };
            assert!(wrong.iter().all(|wrong| wrong.check(&term).is_err()), "{strategy}: {term:?}");
        }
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

/// The judgments that `env` records for the Scheme program `text`.
fn recorded(text: &str, strategy: Strategy) -> (Term, Inferences<Env, Value>) {
    let term = Dialect::Scheme.read_term(text).unwrap();
    let Some(Derivation::Env(inferences)) =
        derive(named(EvaluatorName::Env, strategy).unwrap(), &term)
    else {
        panic!("{text}")
    };
    (term, inferences)
}

/// The judgment and the flaw that the checker names, once `spoil` has changed a valid derivation.
fn blamed(
    text: &str,
    strategy: Strategy,
    spoil: impl FnOnce(&mut Inferences<Env, Value>),
) -> (usize, Flaw) {
    let (term, mut inferences) = recorded(text, strategy);
    spoil(&mut inferences);
    let Invalid { number, flaw } = Derivation::Env(inferences).check(&term).unwrap_err();
    (number, flaw)
}

#[test]
fn a_premise_is_named_by_its_position() {
    // (1) 1   (2) 2   (3) the sum
    for (premises, flaw) in [
        (&[][..], Flaw::MissingPremise(1)),
        (&[0], Flaw::MissingPremise(2)),
        (&[0, 0], Flaw::PremiseTerm(2)),
        (&[0, 2], Flaw::Circular(2)),
        (&[0, 1, 1], Flaw::ExtraPremise(3)),
    ] {
        let cite = |all: &mut Inferences<_, _>| all.judgments[2].premises = premises.into();
        assert_eq!(blamed("(+ 1 2)", Strategy::Value, cite), (3, flaw));
    }
}

#[test]
fn a_lazy_derivation_proves_only_the_outermost_layer() {
    for (text, strategy, expected) in [
        ("(cons 1 2)", Strategy::Value, "(1 . 2)"),
        ("(cons 1 2)", Strategy::Name, "…"),
        ("(cons 1 2)", Strategy::Need, "…"),
        ("(lambda (x) x)", Strategy::Value, "(lambda (x) x)"),
        ("(lambda (x) x)", Strategy::Name, "#<procedure>"),
    ] {
        let (term, inferences) = recorded(text, strategy);
        let proved = Derivation::Env(inferences).check(&term).unwrap();
        assert_eq!(proved.summary(Notation::new(Dialect::Scheme)), expected, "{strategy}");
    }
}

#[test]
fn no_lazy_rule_changes_a_variable() {
    let as_lazy = |all: &mut Inferences<_, _>| all.strategy = Strategy::Name;
    assert_eq!(blamed("(set! car 1)", Strategy::Value, as_lazy), (2, Flaw::Undecidable));

    let define_again = |all: &mut Inferences<Env, Value>| {
        all.judgments.insert(1, Judgment { stores: [1, 2], ..all.judgments[0].clone() });
        all.events.push(all.events[0].clone());
    };
    assert_eq!(blamed("(define x 1) x", Strategy::Name, define_again), (2, Flaw::Undecidable));
}

#[test]
fn a_cell_that_is_being_evaluated_has_no_value() {
    // The events allocate the cell, make it a hole, and fill it.
    let read_the_hole = |all: &mut Inferences<Env, Value>| {
        let variable = all.judgments.iter().find(|j| j.rule == Some(Rule::BVar)).unwrap().clone();
        let value = all.events[1].change().unwrap().1.cloned();
        all.judgments[0] =
            Judgment { value, premises: [].into_iter().collect(), stores: [2, 2], ..variable };
    };
    assert_eq!(
        blamed("(let ((x (+ 1 2))) x)", Strategy::Need, read_the_hole),
        (1, Flaw::Undecidable)
    );
}

#[test]
fn a_cell_cannot_be_allocated_twice() {
    let text = "(let ((x 1) (y 1)) (set! x 1) (set! y 1))";
    let (term, valid) = recorded(text, Strategy::Value);
    let [Event::Allocate(first, _), Event::Allocate(second, _), ..] = valid.events[..] else {
        panic!()
    };
    // With one cell for both names, all else still follows.
    let merge = |cell| if cell == second { first } else { cell };
    let mut shared = valid.clone();
    for event in &mut shared.events {
        if let Event::Allocate(cell, _) | Event::Write(Place::Cell(cell), _) = event {
            *cell = merge(*cell);
        }
    }
    for judgment in &mut shared.judgments {
        if let Some((rest, name, Value::Cell(cell))) = judgment.env.last() {
            judgment.env = rest.bind(name, Value::Cell(merge(*cell)));
        }
    }
    let expected = Invalid { number: valid.judgments.len(), flaw: Flaw::WrongEffect };
    assert_eq!(Derivation::Env(shared).check(&term).unwrap_err(), expected);
}

#[test]
fn equal_closures_are_compared_once_however_often_they_are_shared() {
    // Each closure holds all those before it, so a comparison as trees would take 2⁶⁰ steps.
    let term = read(&format!("{}0", "let f = λx. x in ".repeat(60)));
    let record = || match Environments.derive(&term, &mut Meter::new(Fuel::Betas(100))) {
        Some(Ok(Derivation::Env(inferences))) => inferences,
        _ => panic!(),
    };
    let (mut mixed, twin) = (record(), record());
    let innermost = twin.judgments.iter().position(|judgment| judgment.term == read("0")).unwrap();
    mixed.judgments[innermost] = twin.judgments[innermost].clone();
    assert!(Derivation::Env(mixed).check(&term).is_ok());
}
