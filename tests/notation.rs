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
        Term::app(Term::constant(Primitive::Succ), Term::app(Term::var(succ), Term::var(primed)));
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
    assert_eq!(Encoding::decode(b"\xce\xbbx. \xff").unwrap_err(), DecodeError::Malformed("UTF-8"));
    assert_eq!(Encoding::decode(b"0\0\0\0").unwrap_err(), DecodeError::Binary);
}
