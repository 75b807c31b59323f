//! The shipped Lox, at the corners of the book that its examples leave out.

use lamcheck_rules::Language;

use crate::binary::{lamcheck, with_input};

/// Programs, with their lines of output and their exit status.
#[rustfmt::skip]
const PROGRAMS: &[(&str, &str, u8)] = &[
    ("{} if (true) {} if (false) {} else {} print 1;", "1", 0),
    ("print 007; print 1.50; print -0; print -0.25; print 987654;", "7 1.5 -0 -0.25 987654", 0),
    ("print 0 < -0; print -0 >= 0; var n = 0 / 0; print n == n; print n != n;", "false true false true", 0),
    ("print ---3; print 1--1; print 1 -1; print 8 / 2 / 2; print 1 < 2 == 2 > 1;", "-3 2 0 2 true", 0),
    ("print 1and 2; var a; print a==!1; print a=!1; print !0; print !\"\";", "2 false false false false", 0),
    ("print \"\\n\"; print \"\\\"; print \"//λ->é\"; // \" ☃", "\\n \\ //λ->é", 0),
    ("var rho = 1; var a01 = 2; var a1 = 3; var _ = 4; print rho + a01 * a1 + _;", "11", 0),
    ("var ok = 1; var none = 2; var error = 3; fun native() {} print ok + none + error;", "6", 0),
    ("var a = 1; var a = a + 1; print a; var a; print a; clock = 2; print clock;", "2 nil 2", 0),
    ("if (false) print nowhere; fun f(f) { { var f = 2; } print f; } f(1);", "1", 0),
    ("if (true) while (false) if (true) print 1; else print 2; print 3;", "3", 0),
    ("class A { m() {} } var a = A(); var m = a.m; print m == m; print m == a.m;", "true false", 0),
    ("class A {} var a = A(); (a).b = a; a.b.b.c = a.d = 4; print -a.c;", "-4", 0),
    ("class A { m() { return 1; } m() { return 2; } } print A().m();", "2", 0),
    ("class A { init() { fun init() { return 1; } print init(); } } A();", "1", 0),
    ("class A { m() { class B { n() { return this; } } print B().n() == this; } } A().m();", "false", 0),
    ("class A { m() { print 1; } } class B < A { n() { super.m(); } } class C < B { m() {} } C().n();", "1", 0),
    ("fun f(n) { if (n == 0) return 0; return 1 + f(n - 1); } print f(5000);", "5000", 0),
    ("var n = 0; for (var i = 0; i < 20000; i = i + 1) n = n + 2; print n;", "40000", 0),
    ("print 1; fun f() { f(); } f();", "1", 70),
    ("{ fun f() { g(); } fun g() {} f(); }", "", 70),
    ("class A { m() { print m; } } A().m();", "", 70),
    ("class A { init(a) {} } class B < A {} B();", "", 70),
    ("class A {} class B < A { m() { super.m(); } } B().m();", "", 70),
    ("print 1 < 2 < 3;", "", 70),
    ("print \"a\" < \"b\";", "", 70),
    ("print 1.e;", "", 70),
    ("clock(1);", "", 70),
    ("print 1; fun f(a, a) {}", "", 65),
    ("{ class A < A {} }", "", 65),
    ("class A {} class B < A { m() { class C { n() { super.n(); } } } }", "", 65),
];

/// The book's grammar has none of these.
#[rustfmt::skip]
const NO_PROGRAMS: &[&str] = &[
    "a + b = 1;", "!a = 1;", "a or b.c = 1;", "this = 1;", "super.m = 1;", "(a.b) = 1;",
    "class A < (B) {}", "(super).m();", "super;", "var (a);", "f((1, 2));", "f(());", "(print 1;)",
    "fun f(a,) {}", "a.class;", "var nil;", "for (;;) var a;", "while (a) fun f() {}", "for (; {};) {}",
    ";", "1.", "1.;", "1e5;", "\"a", "var a';", "var é;", "1 ≤ 2;", "1 < = 2;", "1 = = 2;", "∅",
    "/* a */", "# a",
];

#[track_caller]
fn assert_runs(lox: &Language, program: &str, output: &str, status: u8) {
    let reply = lox.ask(program).unwrap_or_else(|error| panic!("{error}"));
    assert!(matches!(reply, lamcheck_rules::Reply::Holds { .. }), "{program}: {reply:?}");
    let lines = reply.printed().lines().collect::<Vec<_>>().join(" ");
    assert_eq!(
        (&*lines, reply.exit().map_or(0, |exit| exit.status)),
        (output, status),
        "{program}"
    );
}

#[test]
fn programs_print_and_end_as_the_book_says() {
    let lox = Language::shipped("lox").unwrap();
    PROGRAMS.iter().for_each(|(text, output, status)| assert_runs(&lox, text, output, *status));
    for (count, status) in [(255, 0), (256, 65)] {
        let names = (0..count).map(|i| format!("a{i}")).collect::<Vec<_>>().join(", ");
        assert_runs(&lox, &format!("class A {{ m({names}) {{}} }}"), "", status);
        assert_runs(&lox, &format!("if (false) f({names});"), "", status);
    }
}

#[test]
fn what_only_paper_allows_is_a_syntax_error() {
    let lox = Language::shipped("lox").unwrap();
    for text in NO_PROGRAMS {
        let error = lox.ask(text).err().unwrap_or_else(|| panic!("this reads: {text}"));
        assert!(!error.remark.message.contains('⇓'), "{error}");
    }
}

#[test]
fn where_jlox_and_clox_differ_is_unspecified() {
    let lox = Language::shipped("lox").unwrap();
    for (text, is_open) in [
        ("print 999999; print 0.001; print 123.456; print -0;", false),
        ("print 1000000;", true),
        ("print 1 / 3;", true),
        ("print 1 / 0;", true),
        ("0 == -0;", true),
        ("0 / 0 == 0 / 0;", true),
        ("0 / 0 < 1; 0 / 0 == 1;", false),
        ("0 / 0 <= 1;", true),
        ("clock();", true),
        ("fun f(n) { if (n > 1) f(n - 1); } f(63);", false),
        ("fun f(n) { if (n > 1) f(n - 1); } f(64);", true),
        ("{ var a = a = 1; }", true),
        ("fun f() { print 1; } nil.a = f();", true),
        ("fun f() { print 1; } class A {} A().m(f());", true),
        ("class A { m(a) {} } var a = A(); a.m(a.m = nil);", true),
    ] {
        assert_eq!(lox.ask(text).unwrap().unspecified().is_some(), is_open, "{text}");
    }
}

#[test]
fn eval_reports_an_error_of_the_program_after_its_output() {
    let arguments = ["eval", "--language", "lox", "-e", "print 1; print a;", "--json"];
    let (text, json) = (lamcheck(&arguments[..5]), lamcheck(&arguments).json().remove(0));
    assert_eq!(text.result(), (1, "1\n"));
    assert!(text.err.contains("runtime error: undefined variable a"), "{}", text.err);
    assert_eq!((&json["error"], &json["status"]), (&"exit".into(), &70.into()));
    assert_eq!(json["output"], "1\n");
}

#[test]
fn an_empty_file_is_a_program() {
    for text in ["", "\n", "// nothing"] {
        let ran = with_input(&["eval", "--language", "lox", "--json", "-"], text.as_bytes());
        assert_eq!((ran.code, &*ran.err, &ran.json()[0]["outcome"]), (0, "", &"value".into()));
    }
}

#[test]
fn a_golden_case_without_a_value_is_blessed_with_its_output_and_status() {
    let file = tempfile::Builder::new().suffix(".yaml").tempfile().unwrap();
    let path = file.path().to_str().unwrap();
    let cases = |keys: [&str; 2]| {
        let [a, b] = keys.map(|keys| keys.replace('|', "\n    "));
        format!("version: 1\nlanguage: lox\ncases:\n  - name: a{a}\n  - name: b{b}\n")
    };
    std::fs::write(path, cases(["|term: print 1;|error: exit-70", "|term: nil();|output: ''"]))
        .unwrap();
    assert_eq!(lamcheck(&["corpus", path]).code, 1);
    assert_eq!(lamcheck(&["corpus", path, "--bless"]).code, 0);
    let blessed = std::fs::read_to_string(path).unwrap();
    let (a, b) = blessed.split_once("name: b").unwrap();
    assert!(
        a.contains("output:") && !a.contains("error") && b.contains("error: exit-70"),
        "{blessed}"
    );
    assert_eq!(lamcheck(&["corpus", path]).code, 0);
}

#[test]
fn a_language_without_steps_is_drawn_as_a_derivation() {
    let arguments = ["draw", "--language", "lox", "-e", "print 1 + 2;", "--limit", "3"];
    let (whole, cut) = (lamcheck(&arguments[..5]), lamcheck(&arguments));
    let proof =
        lamcheck(&["prove", "--language", "lox", "-e", "print 1 + 2;", "--format", "outline"]);
    assert_eq!(whole.out.matches(" -> ").count(), proof.out.lines().count() - 1, "{}", whole.out);
    assert!(whole.code == 0 && whole.out.contains("E-Term"), "{whole:?}");
    assert!(cut.out.contains("Run") && !cut.out.contains("E-Term"), "{}", cut.out);
    assert!(cut.err.contains("raise --limit"), "{}", cut.err);
}
