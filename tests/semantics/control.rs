//! Continuations, exceptions and mutable data: who votes on them, and how they are shown and verified.

use lamcheck_evaluators::{ALL, Environments, Evaluator, Machine, select};
use lamcheck_oracle::{Case, Oracle};
use lamcheck_semantics::{Dialect, Fuel, Notation, Outcome, Strategy};

use crate::binary::{lamcheck, with_input};

const SCHEME: Notation = Notation::new(Dialect::Scheme);

fn outcome(evaluator: &dyn Evaluator, source: &str) -> Outcome {
    evaluator.run(&Dialect::Scheme.read_term(source).unwrap(), Fuel::Unlimited)
}

/// Each has a derivation.
const ESCAPING: &[(&str, &str)] = &[
    ("(+ 1 (call/cc (lambda (k) (* 2 (k 5)))))", "6"),
    ("(call/cc (lambda (a) (+ 1 (call/cc (lambda (b) (if (a 1 2) 3 4))))))", "#<values 1 2>"),
    ("(let-values (((a . b) (values 1 2)) (() (values))) (list a b))", "(1 (2))"),
    ("(with-exception-handler (lambda (e) 10) (lambda () (+ 1 (raise-continuable 3))))", "11"),
    ("(guard (e (#t (error-object-irritants e))) (error \"no\" 1 'a))", "(1 a)"),
    ("(guard (e ((error-object? e) 'caught)) (+ 1 (nowhere)))", "caught"),
    ("(guard (e ((string? e) 1)) (car 5))", "error: wrong-type"),
    ("(with-exception-handler (lambda (e) 1) (lambda () (raise 'x)))", "error: user"),
    // The tests of a `guard` run outside the wind, and it is entered again to raise once more.
    (
        "(guard (e (#t e)) (guard (e ((begin (display 3) #f) 1))
           (dynamic-wind (lambda () (display 1)) (lambda () (raise 5)) (lambda () (display 2)))))",
        "5, after printing \"12312\"",
    ),
    ("(let ((p (make-parameter 1 -))) (list (p) (parameterize ((p 5)) (p)) (p)))", "(-1 -5 -1)"),
    ("(let ((p (list 1 2))) (set-cdr! (cdr p) p) (list p (list? p)))", "(#0=(1 2 . #0#) #f)"),
    ("(let ((v (make-vector 2 0))) (vector-set! v 0 v) (list v v))", "(#0=#(#0# 0) #0#)"),
    ("(let ((x '#0=(a a . #0#)) (y '#1=(a . #1#))) (equal? x y))", "#t"),
    ("(let ((s (make-string 2 #\\a))) (string-set! s 1 #\\λ) (string-append s s))", "\"aλaλ\""),
    (
        "(let ((c #\\() (d #\\[)) (list c d #\\] #\\; #\\\" '#(#\\))))",
        "(#\\( #\\[ #\\] #\\; #\\\" #(#\\)))",
    ),
    (
        "(list (char-upcase #\\ß) (char-upcase #\\ᾳ) (char-downcase #\\İ) (digit-value #\\٧))",
        "(#\\ß #\\ᾼ #\\i 7)",
    ),
    ("(string->symbol \"a#\")", "|a#|"),
    ("(let ((x 1)) (set-car! '(1) x))", "error: wrong-type"),
    ("(read (open-input-string \"(a #(\\\"b\\\") . c) 1\"))", "(a #(\"b\") . c)"),
    (
        "(define-record-type p (new x) p? (x x set-x!)) (let ((r (new 1))) (set-x! r r) r)",
        "#0=#<p #0#>",
    ),
    ("(list (vector) (eof-object) (current-output-port))", "(#() #<eof> #<standard-output>)"),
];

const REENTERING: &[(&str, &str)] = &[
    (
        "(let ((k #f) (all '()))
           (let ((l (map (lambda (x) (call/cc (lambda (c) (if (= x 2) (set! k c)) x))) '(1 2 3))))
             (set! all (cons l all))
             (if (< (length all) 3) (k (* 10 (length all))) all)))",
        "((1 20 3) (1 10 3) (1 2 3))",
    ),
    (
        "(let ((k #f) (n 0))
           (dynamic-wind (lambda () (display 'in)) (lambda () (call/cc (lambda (c) (set! k c))))
                         (lambda () (display 'out)))
           (set! n (+ n 1))
           (if (< n 2) (k 0) n))",
        "2, after printing \"inoutinout\"",
    ),
    // The continuation of a top-level form ends with that form.
    (
        "(define k #f) (define x (call/cc (lambda (c) (set! k c) 1))) (display x) (k 5) x",
        "5, after printing \"1\"",
    ),
];

#[test]
fn at_least_three_evaluators_vote_and_every_law_holds() {
    for (programs, voters) in [(ESCAPING, 5), (REENTERING, 3)] {
        for (source, expected) in programs {
            let evaluators = select(ALL, Dialect::Scheme, Strategy::Value);
            let outcomes: Vec<_> = evaluators.iter().map(|e| outcome(*e, source)).collect();
            let votes: Vec<_> =
                Outcome::votes(&outcomes).map(|vote| vote.summary(SCHEME)).collect();
            assert_eq!(votes, vec![*expected; voters], "{source}");
            let case = Case::read(Dialect::Scheme, source).unwrap();
            let report = Oracle::new(Dialect::Scheme, Strategy::Value).check(&[case]);
            assert_eq!((report.findings.len(), report.tally.compared()), (0, 1), "{source}");
        }
    }
}

#[test]
fn what_prove_and_step_print_is_verified() {
    let proofs =
        ["prove --format numbered", "prove --ascii --format numbered", "prove --with subst --json"];
    let all = [&proofs[..], &["step", "step --json"]].concat();
    for (programs, commands) in [(ESCAPING, &all[..]), (REENTERING, &all[proofs.len()..])] {
        for ((source, _), command) in
            programs.iter().flat_map(|p| commands.iter().map(move |c| (p, c)))
        {
            let words: Vec<_> =
                command.split(' ').chain(["--dialect", "scheme", "-e", source]).collect();
            let verdict = with_input(
                &["verify", "-", "--dialect", "scheme"],
                lamcheck(&words).out.as_bytes(),
            );
            assert_eq!(verdict.code, 0, "{command} {source}: {verdict:?}");
        }
    }
}

#[test]
fn a_proof_with_a_wrong_escape_or_a_wrong_cell_is_invalid() {
    let escape = "(+ 1 (call/cc (lambda (k) (* 2 (k 5)))))";
    let vector = "(let ((x (vector 7 8))) (vector-ref x 1))";
    for (source, right, wrong) in [
        (escape, "B-Escape", "B-Prim"),
        (escape, "B-Throw", "B-AppPrim"),
        (escape, "ℓ₄↦5", "ℓ₄↦10"),
        (escape, "ℓ₂↦#f", "ℓ₂↦#t"),
        (vector, "ℓ₂↦8", "ℓ₃↦8"),
        (vector, "ℓ₁..ℓ₂", "ℓ₁..ℓ₃"),
    ] {
        let proof = lamcheck(&["prove", "--format=numbered", "--dialect=scheme", "-e", source]).out;
        assert!(proof.contains(right), "{proof}");
        let verdict = with_input(
            &["verify", "-", "--dialect=scheme"],
            proof.replace(right, wrong).as_bytes(),
        );
        assert_eq!(verdict.code, 1, "{wrong}: {verdict:?}");
    }
}

#[test]
fn prove_says_that_it_cannot_reenter() {
    let ran = lamcheck(&["prove", "--dialect=scheme", "-e", REENTERING[1].0]);
    assert!(ran.code == 3 && ran.out.is_empty() && ran.err.contains("re-entering"), "{ran:?}");
}

#[test]
fn a_chain_of_delay_force_takes_no_stack() {
    let chain = "(define (from n) (if (= n 0) (delay 'end) (delay-force (from (- n 1))))) (force (from 50))";
    let steps = lamcheck(&["step", "--json", "--dialect=scheme", "-e", chain]).json();
    let deepest = steps.iter().filter_map(|step| Some(step["via"].as_array()?.len())).max();
    assert!(steps.len() > 300 && deepest < Some(6), "{deepest:?}");
}

#[test]
fn a_capture_at_every_level_of_a_deep_recursion_is_linear() {
    // Copying the whole stack each time would be more work than this fuel pays for.
    let source = "(let f ((n 100000)) (if (= n 0) 0 (+ 1 (call/cc (lambda (k) (f (- n 1)))))))";
    let term = Dialect::Scheme.read_term(source).unwrap();
    for evaluator in [&Machine as &dyn Evaluator, &Environments] {
        assert_eq!(evaluator.run(&term, Fuel::Betas(200_001)).summary(SCHEME), "100000");
    }
}

#[test]
fn the_collector_keeps_continuations_handlers_and_records() {
    let source = "(define-record-type box (new x) box? (x get))
        (define p (make-parameter (new 1)))
        (define (churn) (do ((i 0 (+ i 1))) ((= i 3000)) (make-vector 200 i)))
        (let ((k #f) (n 0))
          (let ((v (parameterize ((p (new (vector #\\a \"b\"))))
                     (guard (e (#t (list e (get (p)))))
                       (call/cc (lambda (c) (set! k c))) (churn) (raise (string #\\c))))))
            (churn)
            (set! n (+ n 1))
            (if (< n 3) (k 0) v)))";
    assert_eq!(outcome(&Machine, source).summary(SCHEME), "(\"c\" #(#\\a \"b\"))");
}
