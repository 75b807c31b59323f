//! `diff` on the user's own programs.
#![cfg(unix)]

use crate::scripts::{edited, on_script};

#[test]
fn the_users_own_program_is_compared_or_is_refused_for_its_own_reason() {
    let run = |program, edit| on_script(&["diff", "-e", program], &edited(edit));
    for program in [
        "(+ 1 2) (* 2 3)",
        "(display (+ 1 2)) (newline)",
        "(define (square x) (* x x)) (square (+ 1 2))",
        "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 14)",
    ] {
        assert_eq!([run(program, "").code, run(program, "s/(+ /(- /").code], [0, 1], "{program}");
    }
    for (program, reason) in [
        ("(eval 1)", "does not support eval"),
        ("(sqrt 4)", "leaves open"),
        ("(let f () (f))", "raise --fuel"),
        ("(car 1)", "signals-errors"),
        ("(* 65536 65536)", "big-integers"),
        ("(list (begin (display 1) 1) (begin (display 2) 2))", "order of operands"),
        ("(eq? 1 1)", "leaves open"),
        ("(define (write x) x) 1", "standard name"),
    ] {
        let ran = run(program, "");
        assert!(ran.code == 3 && ran.err.contains(reason), "{program}: {ran:?}");
    }
    let each_value = r#""$0" eval --dialect lisp "$1" | sed 's/^/ok\n/' | tail -n +$(grep -q define "$1"; echo $(($? + 1)))"#;
    assert_eq!(
        on_script(&["diff", "--dialect=lisp", "-e", "(define x 1) (+ x 1)"], each_value).code,
        0
    );
}

#[test]
fn a_target_gets_the_users_program_in_standard_words() {
    let strict = |edit| format!(r#"! grep -qE 'λ|#lang|import|true|nil' "$1" && {}"#, edited(edit));
    for program in [
        "#lang sicp\n(+ 3 4)\n(if true nil 2)",
        "#lang racket\n(letrec ((a 1) (b (+ a 2))) b)",
        "(import (scheme base)) ((λ (x) (+ x 1)) 1)",
        "(cons (+ 1 2) (quote ()))",
        "(define y 2) (begin (define x (+ y 1)) x)",
    ] {
        let code = |edit| on_script(&["diff", "-e", program], &strict(edit)).code;
        assert_eq!([code(""), code("s/(+ /(- /")], [0, 1], "{program}");
    }
    for (program, edit, reason) in [
        ("(let ('()) 0)", "", "not every implementation"),
        (r#"(string-length "\a")"#, "", "not every implementation"),
        ("(abs 1)", "s/abs/none/g", "--features +abs"),
        ("(null? ( ))", "", "not every implementation"),
        ("(#%car (list 1))", "", "not every implementation"),
        ("((λ (lambda) ((λ () lambda))) 1)", "", "not every implementation"),
        ("(define (f) (while 1)) (define (while x) x) (f)", "s/(while 1)/2/", "its own meaning"),
    ] {
        let ran = on_script(&["diff", "-e", program], &edited(edit));
        assert!(ran.code == 3 && ran.err.contains(reason), "{program}: {ran:?}");
    }
}
