//! The Lisps at the command line.

use lamcheck_evaluators::{ALL, BY_VALUE, select};
use serde_json::json;

use crate::binary::{Ran, lamcheck, with_input};

fn scheme(command: &[&str], program: &str) -> Ran {
    lamcheck(&[command, &["--dialect", "scheme", "-e", program]].concat())
}

#[test]
fn eval_shows_output_and_values_until_the_first_error() {
    let program = r#"(define x 1) (display "a") (set! x 2) x (list "s" 'b 1.5 car) (car x) (display "never")"#;
    for evaluator in BY_VALUE {
        let ran = scheme(&["eval", "--with", evaluator.name()], program);
        assert_eq!(ran.result(), (1, "a\n2\n(\"s\" b 1.5 #<procedure car>)\n"));
    }
}

#[test]
fn json_has_no_line_for_a_definition_and_loses_no_output() {
    let ran = scheme(
        &["eval", "--json"],
        r#"(define x (display "a")) (display "b") (lambda (x) x) (define y (write 1))"#,
    );
    let lines = [
        json!({"outcome": "value", "output": "ab", "betas": 0}),
        json!({"outcome": "value", "value": "#<procedure>", "output": "", "betas": 0}),
        json!({"outcome": "value", "output": "1", "betas": 0}),
    ];
    assert_eq!(ran.json(), lines);
}

#[test]
fn a_run_time_error_points_at_its_expression_in_every_evaluator() {
    for (program, carets) in [
        ("(define (f x) (+ 1 (car x))) (f 2)", "                   ^^^^^^^"),
        ("(list 1 (map car '(1)))", "        ^^^^^^^^^^^^^^"),
        ("(letrec ((a b) (b 1)) a)", "            ^"),
        ("(list (set! nowhere 1))", "      ^^^^^^^^^^^^^^^^"),
        ("(list (apply (lambda () 1) '(1)))", "      ^^^^^^^^^^^^^^^^^^^^^^^^^^"),
    ] {
        for evaluator in BY_VALUE {
            let ran = scheme(&["eval", "--with", evaluator.name()], program);
            assert!(
                ran.err.contains(&format!("  | {carets}\n")),
                "{}: {}",
                evaluator.name(),
                ran.err
            );
        }
    }
}

#[test]
fn an_error_names_what_was_written_and_not_what_that_lowers_or_unfolds_to() {
    for (program, strategies, name) in [
        ("`(,@5 1)", "value name need", "unquote-splicing"),
        ("(force (delay-force 1))", "value", "delay-force"),
        ("(length 5)", "value name need", "length"),
        ("(reverse 5)", "value name need", "reverse"),
        ("(list-ref '(1) 'a)", "value name need", "list-ref"),
        ("(caddr '(1))", "value name need", "caddr"),
        ("(map cdr '(1))", "value name need", "cdr"),
    ] {
        for strategy in strategies.split(' ') {
            let dialect = lamcheck::Dialect::Scheme;
            for evaluator in select(ALL, dialect, strategy.parse().unwrap()) {
                let flags = ["eval", "--strategy", strategy, "--with", evaluator.name()];
                let ran = scheme(&flags, program);
                assert!(ran.err.contains(&format!("`{name}` needs")), "{flags:?}: {}", ran.err);
            }
        }
    }
}

#[test]
fn what_is_standard_and_lacking_is_named_and_gives_no_verdict() {
    for (program, name) in [
        ("(eval 1 2)", "eval"),
        ("(open-input-file \"a\")", "open-input-file"),
        ("'(1 #(+i))", "complex numbers"),
        ("((lambda () (load \"a\")))", "load"),
        ("(log -inf.0)", "complex numbers"),
        ("(expt (expt 10 400) .5)", "outside the range of floats"),
        ("1+2i", "complex numbers"),
        ("(sqrt -1)", "complex numbers"),
        ("(define-syntax m (lambda (x) 1)) (m . if)", "syntax-rules"),
        ("(let () (define-record-type p (fields x)) (make-p 1))", "define-record-type"),
        ("(import (srfi 1)) (fold + 0 '())", "import"),
        ("(define-library (mine))", "define-library"),
        ("`#0=(a . #0#)", "datum labels"),
    ] {
        for evaluator in BY_VALUE {
            let ran = scheme(&["eval", "--json", "--with", evaluator.name()], program);
            let line = &ran.json()[0];
            assert_eq!((ran.code, &line["outcome"]), (3, &json!("unsupported")), "{program}");
            assert!(line["message"].as_str().unwrap().contains(name), "{line}");
        }
        assert_eq!(scheme(&["check"], program).code, 3);
    }
}

#[test]
fn the_extension_picks_the_dialect_and_a_wrong_one_is_pointed_out() {
    let folder = tempfile::tempdir().unwrap();
    for (file, code, out) in [("a.scm", 0, "6\n"), ("a.lisp", 1, ""), ("a.lam", 2, "")] {
        let path = folder.path().join(file);
        std::fs::write(&path, "(+ 1 2 3)").unwrap();
        let ran = lamcheck(&["eval", path.to_str().unwrap()]);
        assert_eq!(
            (ran.result(), ran.err.contains("try --dialect scheme")),
            ((code, out), code == 2)
        );
    }
}

#[test]
fn a_lisp_program_reads_standard_input_or_the_flag() {
    let program = ["--dialect", "lisp", "-e", r#"(concat (print (input)) (input))"#];
    assert_eq!(
        with_input(&[&["eval"], &program[..]].concat(), b"a\nb\n").result(),
        (0, "a\n\"ab\"\n")
    );
    assert_eq!(lamcheck(&[&["eval", "--input", "a"], &program[..]].concat()).result(), (1, "a\n"));
    let ran = with_input(&[&["check", "--json"], &program[..]].concat(), b"a\nb\n");
    assert_eq!(ran.json()[0]["outcomes"]["value"], 1);
}

#[test]
fn each_line_of_a_lisp_has_its_own_store() {
    let ran = scheme(&["eval", "--each-line"], "(define x 1) x ; one\n\nx\n2");
    assert_eq!(ran.result(), (1, "1\n2\n"));
    assert_eq!(scheme(&["eval", "--each-line"], "(+ 1\n2)").code, 2);
}

#[test]
fn judgments_show_the_store_only_if_there_is_one() {
    let has_store = |program| scheme(&["prove"], program).out.contains('σ');
    assert_eq!(
        ["(let ((x 1)) (display x))", "(let ((x 1)) (set! x 2))"].map(has_store),
        [false, true]
    );
}

#[test]
fn steps_report_their_effects() {
    let steps = scheme(&["step", "--json"], "((lambda (x) (set! x 2)) (write 1))").json();
    assert_eq!([&steps[0]["output"], &steps[2]["store"]], [&json!("1"), &json!({"ℓ₁": "2"})]);
}

#[test]
fn the_repl_replays_all_that_has_changed_the_store() {
    let script = "(define n 0) (define m 5)\n(begin (set! n 1) (car 0))\n(define (f) (abs 1))\n(define (abs x) 9)\n(list n (f))\n:check (+ n m)";
    let ran = with_input(&["repl", "--dialect", "scheme"], script.as_bytes());
    assert!(ran.out.starts_with("(1 9)\nagree"), "{ran:?}");
    let ran = with_input(
        &["repl", "--dialect", "lisp"],
        b"(define x 1)\n:strategy need\n((lambda y x) (1 2))\n:strategy\n",
    );
    assert_eq!(ran.result(), (0, "1\nneed\n"));
}

#[test]
fn a_scripted_repl_keeps_definitions_across_errors_and_redefinitions() {
    let script = "(define n 0)\n(define (next!)\n  (set! n (+ n 1))\n  (square n))\n(next!)\n(car 0)\n(oops\n]\n\
                  (define-syntax m 1)\n(next!)\n(define (square x) (- x))\n(next!)\n:dialect lambda\nk = \\x y.\n x\nk 1 2\nn\n";
    let ran = with_input(&["repl", "--dialect", "scheme"], script.as_bytes());
    assert_eq!(ran.result(), (0, "1\n4\n-3\n1\n"));
    assert_eq!(ran.err.matches("error[").count(), 4, "{}", ran.err);
}

#[test]
fn the_repl_warns_if_a_strategy_loses_an_assignment() {
    let ran =
        with_input(&["repl", "--dialect=scheme"], b"(define x 1)\n(set! x 2)\n:strategy name\n");
    assert!(ran.err.contains("is lost"), "{ran:?}");
}
