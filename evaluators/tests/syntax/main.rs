//! Scheme's syntax, from text to a result.
//!
//! Each `.scm` file here is a table of programs, with a blank line between two. A program starts with
//! a comment that says what it shows, and ends with one of these lines:
//!
//! - `;=> value`, or `;! part of the syntax error`, or `;? part of why there is no value`
//! - before that, `;~ mark …` if it takes liberties

use lamcheck_evaluators::{BY_VALUE, Evaluator, Machine};
use lamcheck_semantics::{Dialect, Fuel, Halt, Limit, Notation, Program, SyntaxMark, Term};

const SCHEME: Notation = Notation::new(Dialect::Scheme);

fn read(text: &str) -> Program {
    Dialect::Scheme.read(text).unwrap_or_else(|remark| panic!("{text}\n{remark}"))
}

fn result(evaluator: &dyn Evaluator, text: &str) -> Result<Term, Halt> {
    evaluator.run(&read(text).units()[0].term, Fuel::Betas(100_000)).result
}

fn check(case: &str) {
    let (sign, expected) = case.lines().last().unwrap().split_once(' ').unwrap();
    if sign == ";!" {
        let remark = Dialect::Scheme.read(case).expect_err(case);
        assert!(remark.message.contains(expected), "{case}\n{remark}");
        return assert!(!case[remark.span.range()].is_empty(), "{case}");
    }
    for evaluator in BY_VALUE {
        match (sign, result(*evaluator, case)) {
            (";=>", Ok(value)) => assert_eq!(SCHEME.write(&value), expected, "{case}"),
            (";?", Err(halt)) => {
                assert!(halt.message(SCHEME).contains(expected), "{case}\n{halt:?}")
            }
            (_, other) => panic!("{case}\n{}: {other:?}", evaluator.name()),
        }
    }
    if sign == ";=>" {
        let program = read(case);
        let liberties = program.marks.iter().filter(|mark| mark.is_liberty());
        let liberties: Vec<_> = liberties.map(|mark| mark.name()).collect();
        let stated = case.lines().find_map(|line| line.strip_prefix(";~ "));
        assert_eq!(liberties.join(" "), stated.unwrap_or(""), "{case}");
        let term = &program.units()[0].term;
        let printed = SCHEME.print(term);
        assert!(read(&printed).units()[0].term.alpha_eq(term), "{case}\n{printed}");
    }
}

fn check_each(table: &str) {
    table.trim_end().split("\n\n").for_each(check);
}

#[test]
fn macros_are_hygienic() {
    check_each(include_str!("hygiene.scm"));
}

#[test]
fn patterns_match_and_templates_fill_as_r7rs_says() {
    check_each(include_str!("patterns.scm"));
}

#[test]
fn derived_forms_mean_what_r7rs_says() {
    check_each(include_str!("forms.scm"));
}

#[test]
fn data_imports_and_course_names_read() {
    check_each(include_str!("reading.scm"));
}

const MY_OR: &str = "(define-syntax my-or (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))";

#[test]
fn a_variable_is_renamed_only_if_it_would_capture_and_then_it_is_the_macros() {
    let printed = |text| SCHEME.print(&read(&format!("{MY_OR} {text}")).units()[0].term);
    assert_eq!(printed("(my-or 1 2)"), "(let ((t 1)) (if t t 2))");
    assert_eq!(printed("(lambda (t) (my-or t 2))"), "(lambda (t) (let ((t t)) (if t t 2)))");
    assert_eq!(printed("(lambda (t) (my-or 1 t))"), "(lambda (t) (let ((t_1 1)) (if t_1 t_1 t)))");
    assert_eq!(
        printed("(lambda (t t_1) (my-or t_1 t))"),
        "(lambda (t t_1) (let ((t_2 t_1)) (if t_2 t_2 t)))"
    );
}

#[test]
fn a_name_that_only_a_template_defines_is_warned_of_if_it_is_used() {
    let defined = "(define-syntax m (syntax-rules () ((_) (define (main) 1)))) (m) (m)";
    let warnings = |rest| read(&format!("{defined} {rest}")).warnings.len();
    assert_eq!(["(main)", "1", "(define main 2) main"].map(warnings), [1, 0, 0]);
}

#[test]
fn a_later_form_does_not_change_the_names_in_an_earlier_one() {
    let first = "(define-values (a) 1)";
    let (alone, longer) = (read(first), read(&format!("{first} (define-values (b) 2)")));
    assert_eq!(alone.expressions[0].term, longer.expressions[0].term);
}

#[test]
fn a_backslash_in_a_string_hides_one_line_ending_of_any_kind() {
    for (gap, text) in [("\n", "ab"), (" \r\n", "ab"), ("\r", "ab"), ("\r \n", "a\n b")] {
        let value = result(&Machine, &format!("\"a\\{gap} b\"")).ok();
        assert_eq!(value, Some(Term::constant(text.to_owned())), "{gap:?}");
    }
}

#[test]
fn an_error_points_at_the_operand_or_else_at_the_use() {
    let macros = "(define-syntax first (syntax-rules () ((_ x) (car x))))
                  (define-syntax outer (syntax-rules () ((_ x) (+ 1 (first x)))))";
    for (form, place) in [("(list (outer 5))", "(outer 5)"), ("(outer (cdr 5))", "(cdr 5)")] {
        let text = format!("{macros} {form}");
        let Err(Halt::Error(stuck)) = result(&Machine, &text) else { panic!("{form}") };
        assert_eq!(&text[stuck.span.range()], place);
    }
    let text = "(define-syntax m (syntax-rules () ((_) (let ((1 2)) 3)))) (list (m))";
    assert_eq!(&text[Dialect::Scheme.read(text).unwrap_err().span.range()], "(m)");
}

#[test]
fn endless_and_exponential_expansion_is_a_limit() {
    let doubling = |end| {
        let counter = "(".repeat(60) + &")".repeat(60);
        format!("((_) (m {counter} 1)) ((_ () x) {end}) ((_ (n) x) (m n (x x)))")
    };
    for rules in [
        "((_) (m))".to_owned(),
        "((_) (lambda () (m)))".to_owned(),
        "((_) (begin (m) (m)))".to_owned(),
        "((_ x ...) (m 1 x ... x ...))".to_owned(),
        doubling("'x"),
        doubling("(syntax-error \"vast\" x)"),
    ] {
        let text = format!("(define-syntax m (syntax-rules () {rules})) (m)");
        assert!(matches!(result(&Machine, &text), Err(Halt::Limit(Limit::Expansion))), "{rules}");
    }
}

#[test]
fn no_depth_of_pattern_or_template_overflows_the_stack() {
    let deep = |inside| "(".repeat(50_000) + inside + &")".repeat(50_000);
    let text = format!(
        "(define-syntax m (syntax-rules () ((_ {}) (length '{})))) (m {})",
        deep("x"),
        deep("x"),
        deep("1")
    );
    assert_eq!(result(&Machine, &text).ok(), Some(Term::constant(1)));
}

#[test]
fn a_target_is_given_the_text_of_macros_and_the_names_that_they_define() {
    let text = "(define-syntax two (syntax-rules () ((_ a b) (begin (define a 1) (define b 2)))))\n\
                (two x y)\n(define-record-type point (make) point?)\n(+ x y)\n";
    let program = read(text);
    let names: Vec<_> = program.defined_names().map(|name| name.as_str()).collect();
    assert_eq!(names, ["two", "x", "y", "point", "make", "point?"]);
    assert_eq!(program.standard_text(text), text);
    assert!(program.marks.contains(&SyntaxMark::MacroMadeDefinition));
    assert!(program.keywords.contains("define-record-type") && !program.keywords.contains("let"));
}

#[test]
fn a_target_is_given_standard_words_or_nothing() {
    let portable = |text| Dialect::Scheme.portable(&read(text), text).map(|own| own.into_owned());
    for (text, standard) in [
        ("(import (prefix (scheme base) s:)) (s:if 1 (s:+ 1 2))", Some("(if 1 (+ 1 2))\n")),
        (
            "#lang sicp\n(stream-car (cons-stream 1 nil))",
            Some("(define (stream-car s) (car s))\n(stream-car (cons 1 (delay '())))\n"),
        ),
        ("#lang sicp\n(random 5)", None),
        ("#lang sicp\n(define ((f a) b) a) 1", None),
        ("(define-syntax m (syntax-rules () ((_ x) (begin (define x 1) x)))) (m y)", None),
    ] {
        assert_eq!(portable(text).as_deref(), standard, "{text}");
    }
}
