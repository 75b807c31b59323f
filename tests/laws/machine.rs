//! `machine`'s short cuts give what the rules give, where generated programs seldom go.

use lamcheck_evaluators::{Environments, Evaluator, Machine};
use lamcheck_semantics::{Comparison, Dialect, Fuel, Notation};

const SCHEME: Notation = Notation::new(Dialect::Scheme);

/// What the machine makes of `source`, which must be what `env` does.
fn outcome(source: &str) -> String {
    let term = Dialect::Scheme.read_term(source).unwrap();
    let (fast, plain) =
        (Machine.run(&term, Fuel::Unlimited), Environments.run(&term, Fuel::Unlimited));
    let [fast_text, plain_text] = [&fast, &plain].map(|outcome| outcome.summary_with_betas(SCHEME));
    assert_eq!(fast.compare(&plain), Comparison::Agree, "{source}: {fast_text}, not {plain_text}");
    fast.summary(SCHEME)
}

#[test]
fn each_instruction_and_short_cut_agrees_with_the_table_on_every_edge() {
    let operands = "0|1|-1|7|-7|2147483647|-2147483648|1152921504606846975|-1152921504606846976|1152921504606846976|\
                    9223372036854775807|1.5|1/2|+nan.0|'a|\"a\"|#f|'()|'(1 a)|'(1 . 2)|'((a 1) (1.5 2) 3)|car";
    let operands: Vec<_> = operands.split('|').collect();
    for a in &operands {
        for name in
            "- abs even? odd? zero? not null? pair? car cdr cadr cddr caar length reverse list"
                .split(' ')
        {
            outcome(&format!("({name} {a})"));
            outcome(&format!("(map {name} (list {a} {a}))"));
        }
        for b in &operands {
            for name in
                "+ - * quotient remainder modulo < > <= >= = max min eqv? cons append memv assv"
                    .split(' ')
            {
                outcome(&format!(
                    "(let ((x {b})) (list ({name} {a} {b}) (if (not ({name} {a} x)) 1 2)))"
                ));
                outcome(&format!("((lambda (f) (f {a} {b})) {name})"));
            }
        }
    }
}

#[test]
fn each_quick_way_with_sequences_and_characters_agrees_with_the_table() {
    let operands = "0|1|-1|2|256|55296|#\\a|#\\Z|#\\é|#\\7|\"ab\"|\"é\"|(string #\\a #\\b)|(string)|#(1 2)|\
                    (vector #\\a 2)|(vector)|(bytevector 1 2)|#u8(1)|'(#\\a)|(list #\\a 1)";
    let operands: Vec<_> = operands.split('|').collect();
    // The second has its pairs and strings in the store.
    let call = |name: &str, operands: String| {
        for mutators in ["", "set-car! string-set!"] {
            outcome(&format!(
                "(let ((a (list {operands}))) {mutators} (list ({name} {operands}) (apply {name} a) a))"
            ));
        }
    };
    for a in &operands {
        let names = "vector-length string-length bytevector-length char->integer integer->char char-upcase \
                     char-downcase char-alphabetic? char-numeric? char-whitespace? string vector-copy \
                     string-copy string->list vector->list list->string list->vector";
        names.split_whitespace().for_each(|name| call(name, a.to_string()));
        for b in &operands {
            let names = "vector-ref string-ref bytevector-u8-ref char=? char<? char>=? make-vector make-string \
                         string=? string-append string-copy vector->list set-cdr!";
            names.split_whitespace().for_each(|name| call(name, format!("{a} {b}")));
            for name in ["vector-set!", "string-set!", "bytevector-u8-set!", "substring"] {
                outcome(&format!("(let ((s {a})) ({name} s 1 {b}) s)"));
            }
        }
    }
}

#[test]
fn a_frame_of_any_width_keeps_its_variables_apart() {
    for width in [250, 253, 254, 255, 256, 257, 1000] {
        let each =
            |item: &dyn Fn(usize) -> String| (0..width).map(item).collect::<Vec<_>>().join(" ");
        let (names, numbers) = (each(&|i| format!("x{i}")), each(&|i| i.to_string()));
        let source = format!(
            "(define (id x) x) (id 0) (define (f {names}) (apply + (map id (list (id x0) {names})))) (+ (id 1) (f {numbers}) (id 1))"
        );
        assert_eq!(outcome(&source), (width * (width - 1) / 2 + 2).to_string());
    }
}

#[test]
fn an_operator_is_read_before_operands_that_assign_it() {
    let source = "(define (f x) 'old) (define (swap) (set! f (lambda (x) 'new)) 0) (define (g) (f (swap))) (list (g) (g))";
    assert_eq!(outcome(source), "(old new)");
}

#[test]
fn every_kind_of_value_survives_collections() {
    let source = r#"
        (define (churn n) (if (= n 0) 0 (begin (make-list 50 (* n 1.5)) (churn (- n 1)))))
        (define (sum total items) (if (null? items) total (sum (+ total (* 0.5 (car items))) (cdr items))))
        (define (keep text big)
          (let ((cell 0) (promise (delay (list text big))))
            (letrec ((self (lambda () (set! cell (+ cell 1)) self)))
              (map (lambda (item) (churn 5000) ((self)) item)
                   (list text big 'name (force promise) (sum 0 (make-list 50000 2))))
              (list cell (eq? (car (force promise)) text) (sum 0 (make-list 50000 2)) big))))
        (keep "text" (expt 2 70))"#;
    assert_eq!(outcome(source), "(10 #t 50000.0 1180591620717411303424)");
}

#[test]
fn fuel_runs_out_at_the_same_step() {
    let term = Dialect::Scheme
        .read_term("(define (f n) (let ((m (- n 1))) (if (< m 0) '() (map f (list m))))) (f 3000)")
        .unwrap();
    for fuel in [0, 1, 2, 3, 500, 6000, 6001, 6002] {
        let [fast, plain] =
            [&Machine as &dyn Evaluator, &Environments].map(|e| e.run(&term, Fuel::Betas(fuel)));
        assert_eq!(
            (fast.betas, fast.limit(), fast.is_finished()),
            (plain.betas, plain.limit(), fuel == 6002)
        );
    }
}
