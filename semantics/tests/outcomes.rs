//! When two outcomes agree, and how one is summed up.

use lamcheck_semantics::{
    Comparison, Constant, Datum, Dialect, Halt, Kind, Limit, Location, Name, Notation, Object,
    Opaque, Outcome, OutcomeKind, RunError, Shape, Term,
};

fn read(text: &str) -> Term {
    Dialect::Lambda.read_term(text).unwrap()
}

fn scheme(text: &str) -> Term {
    Dialect::Scheme.read_term(text).unwrap()
}

fn of(value: Term) -> Outcome {
    Outcome::new(Ok(value), Some(0), String::new())
}

fn halted(halt: impl Into<Halt>) -> Outcome {
    Outcome::new(Err(halt.into()), Some(2), String::new())
}

fn opaque(kind: Opaque) -> Term {
    Term::constant(Constant::Opaque(kind))
}

/// `term`, doubled so many times by `join`.
fn doubled(term: Term, times: usize, join: fn(Term, Term) -> Term) -> Term {
    (0..times).fold(term, |half, _| join(half.clone(), half))
}

#[test]
fn outcomes_agree_only_when_both_finish_alike() {
    use Comparison::{Agree, CannotTell, Disagree};
    let value = |text, betas| Outcome::new(Ok(read(text)), Some(betas), String::new());
    let error = |error: RunError| Outcome::new(Err(error.at(&read("0"))), Some(1), String::new());
    let limit = |limit: Limit, betas| Outcome::new(Err(limit.into()), Some(betas), String::new());
    let printing = |output: &str, outcome| Outcome { output: output.to_owned(), ..outcome };
    let lacking = || Outcome::new(Err(Halt::unsupported("vectors")), Some(0), String::new());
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
        (value("0", 1), error(RunError::NotAFunction(Constant::Nil)), Disagree),
        (error(RunError::Unbound(Name::new("x"))), error(RunError::Unbound(Name::new("y"))), Agree),
        (error(RunError::DivisionByZero), error(RunError::NotAFunction(Constant::Nil)), Disagree),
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

#[test]
fn without_a_count_lists_are_compared_as_far_as_both_go() {
    let list = |first: i64, rest| Term::cons(Term::constant(first), rest);
    let cut = || opaque(Opaque::Ellipsis);
    for (other, expected) in [
        (scheme("'(1 2)"), Comparison::Agree),
        (list(1, cut()), Comparison::Agree),
        (cut(), Comparison::Agree),
        (list(0, cut()), Comparison::Disagree),
        (scheme("'(1 3)"), Comparison::Disagree),
        (scheme("'(0 2)"), Comparison::Disagree),
        (scheme("'(1)"), Comparison::Disagree),
    ] {
        let (a, b) = (of(scheme("'(1 2)")).uncounted(), of(other));
        assert_eq!([a.compare(&b), b.compare(&a)], [expected; 2], "{b:?}");
    }
}

#[test]
fn what_has_no_meaning_outside_its_store_is_compared_by_its_kind() {
    let with_cell = |number| Term::abs(Name::new("x"), Kind::Cell(Location(number)).into());
    let promise = |number| {
        Term::constant(Constant::Object(Object {
            shape: Shape::Promise,
            first: Location(number),
            length: 1,
        }))
    };
    let settled = |value| of(value).result.unwrap();
    assert_eq!(settled(with_cell(1)), opaque(Opaque::Function));
    assert_eq!(settled(promise(1)), opaque(Opaque::Object(Shape::Promise)));
    let pair = Term::cons(scheme("(lambda (x) x)"), Term::cons(with_cell(2), promise(3)));
    let rest = Term::cons(opaque(Opaque::Function), opaque(Opaque::Object(Shape::Promise)));
    assert_eq!(settled(pair), Term::cons(scheme("(lambda (x) x)"), rest));
}

#[test]
fn a_large_procedure_is_a_function_and_a_large_abstraction_is_itself() {
    let body = doubled(read("x"), 17, Term::app);
    let procedure = scheme("(lambda (x) x)").with_child(0, body.clone());
    assert_eq!(of(procedure).result.unwrap(), opaque(Opaque::Function));
    let abstraction = Term::abs(Name::new("x"), body);
    assert!(of(abstraction.clone()).result.unwrap() == abstraction);
}

#[test]
fn a_result_that_is_too_large_to_write_out_is_a_limit() {
    let outcome = of(doubled(Term::constant(0), 60, Term::cons));
    assert_eq!((outcome.kind(), outcome.limit()), (OutcomeKind::Limit, Some(Limit::ResultSize)));
}

#[test]
fn a_halt_keeps_the_first_place_that_it_is_given() {
    let term = read("f x");
    let [inner, outer] = [term.child(1).unwrap().span(), term.span()];
    for halt in [RunError::DivisionByZero.into(), Halt::unsupported("vectors")] {
        let place = match halt.or_at(inner).or_at(outer) {
            Halt::Error(stuck) => stuck.span,
            Halt::Unsupported(lack) => lack.span,
            Halt::Limit(limit) => panic!("{limit}"),
        };
        assert_eq!(place.range(), 2..3);
    }
}

#[test]
fn a_summary_tells_outcomes_apart() {
    let notation = Notation::new(Dialect::Scheme);
    for (outcome, summary) in [
        (of(scheme("'(a)")), "(a)  (0 β)"),
        (of(scheme("(lambda (x) x)")).uncounted(), "(lambda (x) x)"),
        (halted(RunError::DivisionByZero), "error: division-by-zero  (2 β)"),
        (halted(Limit::Fuel), "limit: out of fuel  (2 β)"),
        (halted(Halt::unsupported("vectors")), "unsupported: vectors  (2 β)"),
        (
            Outcome { output: "a\n".to_owned(), ..of(scheme("1")) },
            "1, after printing \"a\\n\"  (0 β)",
        ),
    ] {
        assert_eq!(outcome.summary_with_betas(notation), summary);
    }
    assert_eq!(Halt::unsupported("vectors").message(notation), "lamcheck does not support vectors");
}
