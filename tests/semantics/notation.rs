//! Reading, printing and decoding.

use lamcheck_semantics::{DecodeError, Dialect, Encoding, Name, Notation, Primitive, Term};

fn reprint(text: &str) -> String {
    Notation::default().print(&Dialect::Lambda.read_term(text).unwrap())
}

#[test]
fn the_printer_keeps_only_the_parentheses_that_matter() {
    for (written, printed) in [
        (r"((\x.(x)) ((y z)))", "(λx. x) (y z)"),
        ("((a b) c) (d e)", "a b c (d e)"),
        (r"f (\x. x)", "f λx. x"),
        (r"f (\x. x) y", "f (λx. x) y"),
        (r"(f \x. x) y", "f (λx. x) y"),
        (r"f (g (\x. x))", "f (g λx. x)"),
        (
            r"if (\x. x) then (let a = (\y. y) in a) else (f x)",
            "if λx. x then let a = λy. y in a else f x",
        ),
        ("(if a then b else c) (let x = 0 in x)", "(if a then b else c) (let x = 0 in x)"),
        ("let a = 0; b = a in b", "let a = 0 in let b = a in b"),
        (r"if a then (\else. b) else (\else. c)", "if a then (λelse. b) else λelse. c"),
        (r"if (f \then. a) then (\then. b) else c", "if f (λthen. a) then λthen. b else c"),
        ("𝜆x′\u{a0}→ x' 007", "λx'. x' 7"),
        ("λzero? is-zero. zero? is-zero", "λzero?. λis-zero. zero? is-zero"),
        (r"\x->x--comment", "λx. x"),
    ] {
        assert_eq!(reprint(written), printed);
    }
}

#[test]
fn a_binder_never_seems_to_capture_a_built_in() {
    let (succ, primed) = (Name::new("succ"), Name::new("succ'"));
    let body =
        Term::app(Term::constant(Primitive::SUCC), Term::app(Term::var(succ), Term::var(primed)));
    assert_eq!(format!("{:?}", Term::abs(succ, body)), "λsucc''. succ (succ'' succ')");
    assert_eq!(
        reprint("c = if true then 0 else 1; λif true. c if"),
        "λif'. λtrue'. (if true then 0 else 1) if'"
    );
    assert_eq!(reprint("λsucc. succ 0"), "λsucc. succ 0");
}

#[test]
fn a_syntax_error_points_at_its_cause() {
    for (text, marked, message) in [
        ("f (g x", "(", "never closed"),
        ("f x)", ")", "expected `;`"),
        ("λ. x", ".", "expected a parameter"),
        ("λx:Nat. x", ":", "unexpected character"),
        ("λin. 0", "in", "expected a parameter"),
        ("a = 0\nb = 1", "=", "expected `;`"),
        ("succ if a then b else c", "if", "needs parentheses"),
        ("if a b c", "", "expected `then`"),
        ("0 /* a /* b */", "/*", "never closed"),
        ("2x", "2x", "cannot start with a digit"),
        ("succ/;", "succ", "cannot be a free variable"),
        ("then", "then", "expected a term"),
    ] {
        let remark = Dialect::Lambda.read(text).unwrap_err();
        assert_eq!(&text[remark.span.range()], marked, "{text}");
        assert!(remark.message.contains(message), "{text}: {remark}");
    }
}

#[test]
fn each_line_skips_blanks_and_comments_of_any_length() {
    let programs =
        Dialect::Lambda.read_each_line("-- a\n0\n\n/* b\nc */\nx = 1; x // d\nx").unwrap();
    let terms: Vec<_> =
        programs.iter().map(|program| format!("{:?}", program.expressions[0].term)).collect();
    assert_eq!(terms, ["0", "1", "x"]);
}

#[test]
fn a_line_that_runs_on_is_pointed_out() {
    let warnings = |text| Dialect::Lambda.read(text).unwrap().warnings.len();
    assert_eq!(["λx. x\nλy. y", "f a\ng b"].map(warnings), [1, 1]);
    assert_eq!(["f\n  a", "(f\na)", "f;\na", "λx.\nx", "let a = 0 in\nf a"].map(warnings), [0; 5]);
}

#[test]
fn files_decode_alike_however_they_were_saved() {
    let text = "λx. x -- é\n0\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    for bytes in [
        text.as_bytes().to_vec(),
        marked.as_bytes().to_vec(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ] {
        let (decoded, encoding) = Encoding::decode(&bytes).unwrap();
        assert_eq!((decoded.as_str(), encoding.encode(text)), (text, bytes));
    }
    assert_eq!(Encoding::decode(b"caf\xe9\r0").unwrap().0, "café\n0");
    assert_eq!(
        Encoding::decode(b"\xce\xbbx.\n\xff").unwrap_err(),
        DecodeError::Malformed { encoding: "UTF-8", line: 2 }
    );
    assert_eq!(Encoding::decode(b"0\0\0\0").unwrap_err(), DecodeError::Binary);
}

#[test]
fn scheme_is_printed_so_that_it_means_the_same() {
    let print =
        |text| Notation::new(Dialect::Scheme).print(&Dialect::Scheme.read_term(text).unwrap());
    for (written, printed) in [
        ("(lambda (if) (when if 1))", "(lambda (if_1) (if if_1 1))"),
        ("(lambda (t) (or 1 t))", "(lambda (t) (let ((t_1 1)) (if t_1 t_1 t)))"),
        (
            "(define memv 0) (case 1 ((1) 2))",
            "(begin (define memv 0) (let ((key 1)) (if (#%memv key '(1)) 2)))",
        ),
        ("(lambda (a . b) (define c a) c)", "(lambda (a . b) (letrec ((c a)) c))"),
        ("'(1 . (2 . |a b|))", "'(1 2 . |a b|)"),
        ("[+ #;(no) #|a #|b|# c|# #xff #e1.5 −1]", "(+ 255 3/2 -1)"),
    ] {
        assert_eq!(print(written), printed);
    }
}

#[test]
fn a_lisp_syntax_error_points_at_its_cause() {
    use Dialect::{Lisp, Primal, Scheme};
    for (dialect, text, marked, message) in [
        (Scheme, "(f (g x)", "(", "never closed"),
        (Scheme, "(f]", "]", "expected `)`"),
        (Scheme, "(a . b c)", "c", "expected `)`"),
        (Scheme, "\"a\\qb\"", "\\q", "unknown escape"),
        (Scheme, "(lambda (x x) x)", "x", "bound twice"),
        (Scheme, "(let ((x)) x)", "(x)", "wrong shape"),
        (
            Scheme,
            "(lambda () (define x 1))",
            "(lambda () (define x 1))",
            "must end with an expression",
        ),
        (Scheme, "(if (define x 1) 2)", "(define x 1)", "cannot stand here"),
        (Scheme, "(map if '())", "if", "is not a value"),
        (Scheme, "(cond (else 1) (2))", "(2)", "follow `else`"),
        (Scheme, "`,@x", ",@", "no list here"),
        (Scheme, "(car ’(1))", "’", "unexpected"),
        (Lisp, "(lambda (x) x)", "(lambda (x) x)", "wrong shape"),
        (Lisp, "(if true 1)", "(if true 1)", "wrong shape"),
        (Primal, "(fab)", "b", "expected `)`"),
    ] {
        let remark = dialect.read(text).unwrap_err();
        assert_eq!(&text[remark.span.range()], marked, "{text}");
        assert!(remark.message.contains(message), "{text}: {remark}");
    }
}

#[test]
fn primal_binders_are_renamed_to_single_letters() {
    let term = Dialect::Primal.read_term("(((λf(λg(λy(λi((fg)(yi))))))(λxy))i)").unwrap();
    let expected = Dialect::Primal.read_term("(λa(λb(((λxy)i)(ab))))").unwrap();
    for evaluator in lamcheck_evaluators::BY_VALUE {
        let value = evaluator.run(&term, lamcheck_semantics::Fuel::Unlimited).result.unwrap();
        let text = Notation::new(Dialect::Primal).print(&value);
        assert!(Dialect::Primal.read_term(&text).unwrap().alpha_eq(&expected), "{text}");
    }
}
