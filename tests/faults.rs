//! Every known fault is found and named, and nothing that the language leaves open is compared.

use std::io;
use std::time::Duration;

use lamcheck::{Case, Dialect, Diff, Features, Profile, Strategy, Symptom, Trait, Verdict};
use lamcheck_oracle::{CATALOGUE, End, Reply, Target};

#[test]
fn every_fault_is_found_soon_and_shrinks_small() {
    let mut sizes = Vec::new();
    for (seed, fault) in (1..).zip(CATALOGUE) {
        let report = fault.hunt(seed);
        let bug = report.bugs.first().unwrap_or_else(|| panic!("{} is not found", fault.name));
        assert!(bug.found_at <= 4000, "{} takes {} cases", fault.name, bug.found_at);
        sizes.push(bug.nodes);
    }
    sizes.sort();
    assert!(sizes.len() >= 30 && sizes[sizes.len() / 2] <= 12, "{sizes:?}");
}

#[test]
fn every_fault_is_one_finding_with_its_own_name() {
    let misnamed = CATALOGUE.iter().filter_map(|fault| {
        let mut diff = fault.diff(7);
        diff.cases = fault.hunt(7).cases * 2;
        let report = diff.run(fault).unwrap();
        let is_named = matches!(&report.bugs[..], [bug] if bug.diagnosis.len() <= 2 && bug.diagnosis.iter().any(|f| f.name == fault.name));
        (!is_named).then(|| format!("{}: {report}", fault.name))
    });
    assert_eq!(misnamed.collect::<String>(), "");
}

fn is_compared(program: &str, traits: &[Trait]) -> bool {
    let mut profile = Profile::new(Dialect::Scheme);
    profile.traits = traits.to_vec();
    profile.defines(
        &Case::read(Dialect::Scheme, program).unwrap(),
        &Features::all(Dialect::Scheme, Strategy::Value),
    )
}

#[test]
fn what_the_language_leaves_open_is_not_compared() {
    for (open, defined) in [
        ("(list (if #f #f))", "(list (if #t #f))"),
        ("(let ((x 1)) (if (set! x 2) 3 4))", "(let ((x 1)) (set! x 2) (if x 3 4))"),
        ("(eq? 1 1)", "(eqv? 1 1)"),
        (r#"(eqv? "a" "a")"#, r#"(equal? "a" "a")"#),
        ("(eq? '(1) '(1))", "(eq? (list 1) (list 1))"),
        ("(memq 1 '(1))", "(memv 1 '(1))"),
        ("(lambda (x) x)", "((lambda (x) x) 1)"),
        ("(begin (display car) 0)", "(begin (display 'car) 0)"),
        ("(pair? (delay 1))", "(force (delay 1))"),
        ("(* 0 1.5)", "(* 2 1.5)"),
        ("(modulo 3.0 1)", "(modulo 3 1)"),
        ("(map cons '())", "(map car '())"),
        ("(map (lambda (x) (display x) x) '(1 2))", "(for-each (lambda (x) (display x)) '(1 2)) 0"),
        ("(let () 1 (define x 2) x)", "(let () (define x 2) 1 x)"),
        ("(case 1 ((1 1) 2))", "(case 1 ((1 3) 2))"),
        ("`(unquote)", "`(1 . ,2)"),
        ("(define car 1) car", "(define kar 1) kar"),
        ("()", "'()"),
    ] {
        assert!(!is_compared(open, Trait::ALL), "{open}");
        assert!(is_compared(defined, &[]), "{defined}");
    }
}

#[test]
fn a_trait_lets_more_be_compared() {
    for (program, needed) in [
        ("(+ (begin (display 1) 1) (begin (display 2) 2))", Trait::LeftToRight),
        ("(let ((x 1)) (let ((a x) (b (begin (set! x 2) 0))) a))", Trait::LeftToRight),
        ("(quotient (* 65536 65536) 65536)", Trait::BigIntegers),
        ("(car 1)", Trait::SignalsErrors),
    ] {
        assert!(!is_compared(program, &[]) && is_compared(program, &[needed]), "{program}");
    }
}

#[test]
fn an_interpreter_that_panics_is_a_finding_and_one_that_refuses_all_is_no_pass() {
    let fragile = |source: &str| {
        assert!(!source.contains("pred 0"), "underflow");
        lamcheck::evaluate(Dialect::Lambda, source)
    };
    let mut diff = Diff::new(Dialect::Lambda);
    diff.cases = 300;
    let report = diff.test(fragile);
    assert_eq!(
        (report.bugs[0].symptom, report.bugs[0].source.as_str()),
        (Symptom::Crash, "pred 0")
    );
    assert_eq!(diff.test(|_: &str| Err::<String, _>("no")).verdict(), Verdict::Inconclusive);
}

/// A normaliser that renames `y` to `gensym7`, whether or not that name is in use.
struct Gensym;

impl Target for Gensym {
    fn run(&self, program: &str, _: Duration) -> io::Result<Reply> {
        let term = Dialect::Lambda.read_term(program).unwrap();
        let normaliser = lamcheck_evaluators::named("small", Strategy::Normal).unwrap();
        let normal = normaliser.run(&term, lamcheck_semantics::Fuel::Betas(1000)).result.unwrap();
        let output = lamcheck::Notation::default().print(&normal);
        let output = if program.contains("y'") { output } else { output.replace("y'", "gensym7") };
        Ok(Reply::new(output, "", End::Success))
    }
}

#[test]
fn a_normaliser_is_given_the_names_that_it_makes_up() {
    let mut diff = Diff::new(Dialect::Lambda);
    (diff.profile.strategy, diff.cases) = (Strategy::Normal, 0);
    let report = diff.run(&Gensym).unwrap();
    assert!(report.bugs[0].source.contains("gensym7"), "{report}");
}

#[test]
fn no_fault_panics_on_data_that_looks_like_a_form() {
    for program in [
        "`(case 1 2)",
        "(define (case a b) a) (case 1 2)",
        "`(do () ())",
        "`(let x)",
        "`(let (1) 2)",
        "`(cond ())",
        "`(do (1) (2))",
        "`(let* (()) 1)",
        "`(letrec ((a)) 1)",
    ] {
        assert!(
            CATALOGUE.iter().all(|fault| fault.run(program, Dialect::Scheme).is_some()),
            "{program}"
        );
    }
}
