//! Every known fault is found and named, and nothing that the language leaves open is compared.

use std::io;
use std::time::Duration;

use lamcheck::{
    Case, Dialect, Diff, DiffReport, Fault, Features, Prints, Profile, Strategy, Symptom, Trait,
    Verdict,
};
use lamcheck_evaluators::EvaluatorName;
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

fn diagnoses(report: &DiffReport) -> Vec<Vec<&'static str>> {
    report.bugs.iter().map(|bug| bug.diagnosis.iter().map(|fault| fault.name).collect()).collect()
}

#[test]
fn a_fault_is_named_as_narrowly_as_the_target_has_it() {
    for name in [
        "zero-is-false-in-cond",
        "if-cannot-be-shadowed",
        "and-gives-a-boolean",
        "when-runs-only-the-first",
        "sequence-runs-only-the-first",
        "let-star-leaks",
        "dynamic-scope-in-delay",
        "minus-takes-two",
        "arithmetic-takes-two",
        "pair-accepts-empty-list",
    ] {
        let fault = Fault::named(name).unwrap();
        let mut diff = fault.diff(7);
        diff.cases = fault.hunt(7).cases;
        let report = diff.run(fault).unwrap();
        assert_eq!(diagnoses(&report), [[name]], "{report}");
    }
}

#[test]
fn a_fault_of_each_area_is_found_and_named() {
    for name in [
        "template-captures-in-let",
        "use-captures-keywords",
        "tail-pattern-never-matches",
        "continuation-skips-after-thunks",
        "raise-continuable-removes-its-handler",
        "parameterize-is-sequential",
        "dynamic-wind-passes-one-value",
        "case-lambda-takes-the-last-match",
        "constructor-ignores-its-order",
        "delay-force-forgets-the-inner-promise",
        "vector-copy-into-always-goes-forwards",
        "string-copy-shares",
        "peek-char-advances",
    ] {
        let fault = Fault::named(name).unwrap();
        let found = fault.hunt(7).bugs.into_iter().next().unwrap_or_else(|| panic!("{name}"));
        assert!(found.found_at <= 2100 && found.source.len() < 200, "{name}: {found:?}");
        let program = Case::read(Dialect::Scheme, &found.source).unwrap();
        let report = fault.diff(7).run_on(fault, &[program]).unwrap();
        assert_eq!(diagnoses(&report), [[name]], "{report}");
    }
}

/// The diagnoses of `program` on a right interpreter that first reads `prelude`.
fn diagnoses_after(prelude: &'static str, program: &str) -> Vec<Vec<&'static str>> {
    struct After(&'static str);
    impl Target for After {
        fn run(&self, program: &str, _: Duration) -> io::Result<Reply> {
            let value = lamcheck::evaluate(Dialect::Scheme, &format!("{} {program}", self.0));
            Ok(value
                .map_or(Reply::new("", "error", End::Success), |v| Reply::new(v, "", End::Success)))
        }

        fn is_batched(&self) -> bool {
            false
        }
    }
    let mut diff = Diff::new(Dialect::Scheme);
    diff.profile.prints = Prints::Value;
    diagnoses(
        &diff.run_on(&After(prelude), &[Case::read(Dialect::Scheme, program).unwrap()]).unwrap(),
    )
}

#[test]
fn a_fault_that_only_begins_like_a_known_one_gets_no_name() {
    let unnamed: [[&str; 0]; 1] = [[]];
    assert_eq!(diagnoses_after("(define max min)", "(max 1 2)"), [["max-is-min"]]);
    let shallow =
        "(define (assoc k l) (and (pair? l) (if (same? k (caar l)) (car l) (assoc k (cdr l)))))
        (define (same? a b) (if (and (pair? a) (pair? b))
            (and (eqv? (car a) (car b)) (same? (cdr a) (cdr b))) (equal? a b)))";
    let nested = "(assoc (list (list 1)) (list (list (list (list 1)))))";
    assert_ne!(diagnoses_after(shallow, nested), [["assoc-compares-identity"]]);
    assert_eq!(diagnoses_after("(define (max . l) 1)", "(max 1 2)"), unnamed);
    assert_eq!(diagnoses_after("(define (exact? n) #f)", "(exact? 0)"), unnamed);
    // A `let` that evaluated its value again at each use would give this too.
    let changed = "(let ((p (list 0))) (list-set! p 0 1) (car p))";
    let idle = "(define (list-set! l i v) (if (> i 0) (set-car! (list-tail l i) v)))";
    assert!(!diagnoses_after(idle, changed).concat().contains(&"call-by-name-in-let"));
    assert_eq!(diagnoses_after("(define (length l) 2)", "(length '(1))"), unnamed);
    assert_eq!(
        diagnoses_after("(define (reverse l) (map (lambda (x) 1) l))", "(reverse '(1 2))"),
        unnamed
    );
}

#[test]
fn a_slip_is_fitted_to_a_primitive_that_no_listed_fault_explains() {
    for (prelude, program, name) in [
        (
            "(define (ceiling x) (+ (floor x) 1))",
            "(ceiling 0)",
            "ceiling-is-one-too-many-on-integer",
        ),
        ("(define (square x) (* x (abs x)))", "(square -2)", "square-flips-the-sign-on-negative"),
        ("(define (square x) (+ (* x x) 1))", "(square 2)", "square-is-one-too-many"),
    ] {
        assert_eq!(diagnoses_after(prelude, program), [[name]]);
        assert!(Fault::named(name).is_some());
    }
}

#[test]
fn a_name_can_be_typed_and_can_be_that_of_a_file() {
    for Fault { name, explanation, .. } in Fault::all() {
        let is_word =
            |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric());
        assert!(name.split('-').all(is_word) && !explanation.contains('{'), "{name}");
    }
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
        let normaliser =
            lamcheck_evaluators::named(EvaluatorName::Small, Strategy::Normal).unwrap();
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
            Fault::all().all(|fault| fault.run(program, Dialect::Scheme).is_some()),
            "{program}"
        );
    }
}
