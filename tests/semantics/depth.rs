//! No depth overflows the stack, and no size hangs. Test threads have a stack of only 2 MiB.

use lamcheck_evaluators::{BY_VALUE, Environments, Evaluator, Machine, Meter, Substitution};
use lamcheck_oracle::{Oracle, Verdict};
use lamcheck_semantics::{Dialect, Fuel, Limit, Notation, Strategy, Term};

const DEEP: usize = 100_000;
const FUEL: Fuel = Fuel::Betas(2_000_000);

fn read(text: &str) -> Term {
    Dialect::Lambda.read_term(text).unwrap()
}

fn each(piece: impl Fn(usize) -> String) -> String {
    (0..DEEP).map(piece).collect()
}

fn keeps_every_law(text: &str, value: &str) {
    let term = read(text);
    let report = Oracle { fuel: FUEL, ..Oracle::default() }.check(&[term.clone().into()]);
    assert_eq!(report.verdict(), Verdict::Agree);
    assert!(Environments.run(&term, FUEL).result.unwrap().alpha_eq(&read(value)));
}

#[test]
fn deep_operands() {
    keeps_every_law(&format!("{}0{}", "succ (".repeat(DEEP), ")".repeat(DEEP)), "100000");
}

#[test]
fn a_long_chain_of_applications() {
    keeps_every_law(&format!("{} 7", "(λx. x)".repeat(DEEP)), "7");
}

#[test]
fn deep_guards() {
    keeps_every_law(
        &format!("{}true{}", "if ".repeat(DEEP), " then false else true".repeat(DEEP)),
        "true",
    );
}

#[test]
fn deep_binders_that_are_all_used() {
    let text = each(|i| format!("λx{i}. ")) + &each(|i| format!("x{i} "));
    keeps_every_law(&text, &text);
}

#[test]
fn deep_lets_that_reach_back_to_the_first() {
    let lets = each(|i| format!("let x{} = f x{i} in ", i + 1));
    keeps_every_law(&format!("let f = succ; x0 = 0 in {lets} x{DEEP}"), "100000");
}

#[test]
fn a_deep_chain_of_closures() {
    let text = format!("(λf. f f {DEEP} 0) λf n a. if iszero n then a else f f (pred n) λy. a");
    let value = read(&format!("{}0", "λy. ".repeat(DEEP)));
    assert!(BY_VALUE.iter().all(|e| e.run(&read(&text), FUEL).result.unwrap().alpha_eq(&value)));
}

#[test]
fn deep_recursion_that_is_not_in_tail_position() {
    let term = read(&format!("(λf. f f {DEEP}) λf n. if iszero n then 0 else succ (f f (pred n))"));
    assert!(BY_VALUE.iter().all(|e| e.run(&term, FUEL).result.unwrap() == read("100000")));
}

#[test]
fn a_result_of_two_to_the_sixty_nodes_is_a_limit() {
    let term = read(&format!("let d = λx y. x x in {}0{}", "d (".repeat(60), ")".repeat(60)));
    assert!(BY_VALUE.iter().all(|e| e.run(&term, FUEL).limit() == Some(Limit::ResultSize)));
}

#[test]
fn endless_work_without_a_beta_step_is_a_limit() {
    let term = read(&format!("a = true; {} a", "a = if a then a else a; ".repeat(80)));
    assert!(BY_VALUE.iter().all(|e| e.run(&term, Fuel::Betas(0)).limit() == Some(Limit::Work)));
}

#[test]
fn a_proof_is_linear_in_its_derivation() {
    let shapes: [fn(usize) -> String; 3] = [
        |n| format!("{}0{}", "succ (".repeat(n), ")".repeat(n)),
        |n| format!("let f = λx. x in {} 0", "let f = λx. f (f x) in ".repeat(n)),
        |n| format!("(λf. f f {n} 0) λf n a. if iszero n then a else f f (pred n) λy. a a"),
    ];
    for shape in shapes {
        for evaluator in [&Environments as &dyn Evaluator, &Substitution] {
            let [small, large] = [300, 3000].map(|n| {
                let derivation =
                    evaluator.derive(&read(&shape(n)), &mut Meter::new(FUEL)).unwrap().unwrap();
                derivation.proof(Notation::default()).numbered().len()
            });
            assert!(large < 13 * small, "{}: {small} then {large} bytes", shape(1));
        }
    }
}

#[test]
fn long_names_and_numbers_count_towards_the_size_of_a_result() {
    for atom in ["x".repeat(2000), "9".repeat(50_000)] {
        let term =
            read(&format!("let d = λx y. x x in {}λq. {atom}{}", "d (".repeat(18), ")".repeat(18)));
        assert!(BY_VALUE.iter().all(|e| e.run(&term, FUEL).limit() == Some(Limit::ResultSize)));
    }
}

fn scheme(text: &str) -> Term {
    Dialect::Scheme.read_term(text).unwrap()
}

#[test]
fn deep_and_long_scheme_keeps_every_law() {
    let nested =
        |open: &str, core: &str| format!("{}{core}{}", open.repeat(DEEP / 2), ")".repeat(DEEP / 2));
    for text in [
        nested("(+ 1 ", "0"),
        nested("(let ((x 1)) ", "x"),
        format!("'{}", nested("(", "a")),
        format!("(length '({}))", "a ".repeat(DEEP / 2)),
        format!("(or {} 1)", "#f ".repeat(DEEP / 2)),
        format!("(apply + (map - (make-list {} 1)))", DEEP / 5),
    ] {
        let report = Oracle { fuel: FUEL, ..Oracle::new(Dialect::Scheme, Strategy::Value) }
            .check(&[scheme(&text).into()]);
        assert_eq!(report.verdict(), Verdict::Agree, "{}", &text[..20]);
    }
}

#[test]
fn growth_without_end_meets_its_limit() {
    let doubled = "(define (double x n) (if (= n 0) x (double (cons x x) (- n 1))))";
    for (text, limit) in [
        ("(let f ((n 3)) (f (* n n)))".to_owned(), Limit::NumberSize),
        ("(expt 7 (expt 10 30))".to_owned(), Limit::NumberSize),
        (r#"(let f ((s "ab")) (f (string-append s s)))"#.to_owned(), Limit::TextSize),
        ("(make-list 1000000000000 0)".to_owned(), Limit::Memory),
        (format!("{doubled} (double 0 60)"), Limit::ResultSize),
    ] {
        assert!(
            BY_VALUE.iter().all(|e| e.run(&scheme(&text), FUEL).limit() == Some(limit)),
            "{text}"
        );
    }
    let comparison = scheme(&format!("{doubled} (equal? (double 0 60) (double 0 60))"));
    assert_eq!(Machine.run(&comparison, Fuel::Betas(200)).limit(), Some(Limit::Work));
}

#[test]
fn the_machine_recurses_a_million_deep() {
    let term = scheme("(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1))))) (count 1000000)");
    assert_eq!(Machine.run(&term, FUEL).result.unwrap(), Term::constant(1_000_000));
}

/// Without proper tail calls this is deeper than the machine allows, and unless cycles are
/// collected it takes more memory.
#[test]
fn the_machine_loops_through_every_tail_position_and_collects_cycles() {
    let term = scheme(
        "(define (again n) (apply loop (list (- n 1))))
         (define (loop n)
           (letrec ((self (lambda () self)))
             (cond ((= n 0) 'done) (else (and #t (or #f (when #t (again n))))))))
         (loop 10000100)",
    );
    assert_eq!(Machine.run(&term, Fuel::Unlimited).result.unwrap(), scheme("'done"));
}

#[test]
fn collection_keeps_values_and_their_identities() {
    let term = scheme(
        r#"(define s (string-append "a" "b"))
           (define kept (let ((n 0)) (list s s (lambda () (set! n (+ n 1)) n) (delay (list 1)) (expt 10 30))))
           (define forced (force (cadddr kept)))
           (do ((i 0 (+ i 1))) ((= i 40000)) ((caddr kept)) (list (number->string i) (lambda () i)))
           (list (eq? (car kept) (cadr kept)) s ((caddr kept)) (eq? forced (force (cadddr kept))) (list-ref kept 4))"#,
    );
    let expected = scheme(r#"'(#t "ab" 40001 #t 1000000000000000000000000000000)"#);
    assert!(BY_VALUE.iter().all(|e| e.run(&term, FUEL).result.unwrap() == expected));
}
