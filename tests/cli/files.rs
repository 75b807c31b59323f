//! A file means the same however it was saved or pasted, or else is refused with the cause.

use crate::binary::{LAMCHECK, Ran, lamcheck, with_input};

/// Runs `command` on a file called `name` that holds `contents`.
fn run(command: &str, name: &str, contents: impl AsRef<[u8]>) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    lamcheck(&command.split(' ').chain(path.to_str()).collect::<Vec<_>>())
}

fn ways_to_save(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let mut ways = vec![
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let spaced = format!("\n\n{text}\n\n");
    ways.extend(
        [text, &windows, text.trim_end(), &text.replace('\n', "\r"), &spaced].map(Vec::from),
    );
    // Windows-1252 agrees with Unicode on the accented letters.
    ways.extend(text.chars().map(|c| u8::try_from(c).ok()).collect::<Option<Vec<_>>>());
    ways
}

fn golden(fields: &str) -> String {
    format!("version: 1\ncases:\n  - name: a\n    {fields}\n")
}

const ONE_JUDGMENT: &str = "valid: a derivation by value in 1 judgment\n";

#[test]
fn every_kind_of_file_is_read_however_it_was_saved() {
    for (command, name, text, expected) in [
        ("eval", "a.lam", "-- café\nk = λx.\tλy. x;\nk 2 true\n", "2\n"),
        ("eval", "a.scm", "; é\n(define x\t\"naïve\")\nx\n", "\"naïve\"\n"),
        ("eval", "a.lisp", "(define f (lambda x (+ x 1)))\n(f\t41)\n", "42\n"),
        ("eval", "a.hpl", "; é\n(CAR\t(CONS 1 2))\n", "1\n"),
        ("eval --dialect primal", "a", "; é\n((λx\t(ix))4)\n", "5\n"),
        (
            "corpus",
            "a.yaml",
            &golden("term: |\n      succ -- é\n        0\n    value:\t1"),
            "1 passed, 0 failed\n",
        ),
        ("verify", "a.proof", "-- é\n(1) x↦0 ⊢ x ⇓ 0\tB-Var\n", ONE_JUDGMENT),
    ] {
        for bytes in ways_to_save(text) {
            assert_eq!(run(command, name, &bytes).result(), (0, expected), "{bytes:?}");
        }
    }
}

#[test]
fn a_profile_and_a_report_are_read_however_they_were_saved() {
    let command = LAMCHECK;
    let profile =
        format!("version: 1\ndialect: lambda\ncommand: ['{command}', eval, --each-line, {{}}]\n");
    for bytes in ways_to_save(&profile) {
        let ran = run("diff --json -e 7 --target", "a.yaml", bytes);
        assert_eq!((ran.code, ran.json()[0]["compared"].as_u64()), (0, Some(1)));
    }
    let report = lamcheck(&["check", "--json", "--seed", "1", "--cases", "5"]).out;
    for bytes in ways_to_save(&report) {
        assert_eq!(run("merge", "a.json", bytes).json()[0]["cases"], 5);
    }
}

#[test]
fn pasted_programs_mean_what_typed_ones_do() {
    for (dialect, text, value) in [
        ("lambda", "(𝜆𝑥.\u{a0}x) 1", "1"),
        ("lambda", "(λx′ → x') 1 −− comment", "1"),
        ("lambda", "(λﬁx ⟶ fix) 1", "1"),
        ("lambda", "(λis‐zero. is-zero) 1", "1"),
        ("lambda", "(λ\u{e9}. e\u{301}) 1", "1"),
        ("lambda", "(λ𝐊 K. 𝐊) 1 2", "1"),
        ("scheme", "(−\u{a0}5 −3 –1)", "9"),
        ("scheme", "(∗ 2 25e−2)", "0.5"),
        ("scheme", "((𝜆 (𝑥′) x') 1)", "1"),
        ("scheme", "(deﬁne λ 2) λ", "2"),
        ("scheme", "(number→string 1)", "\"1\""),
        ("scheme", "'(a → b)", "(a → b)"),
        ("lisp", "((λ x (− x 1)) 3)", "2"),
        ("hyperlisp", "(CAR\u{a0}(CONS −1 NIL))", "-1"),
        ("primal", "\u{feff}((𝜆𝑥\u{a0}x)1)", "1"),
    ] {
        let ran = lamcheck(&["eval", "--dialect", dialect, "-e", text]);
        assert_eq!(ran.result(), (0, &*format!("{value}\n")), "{text}: {}", ran.err);
    }
}

#[test]
fn strings_and_barred_symbols_are_left_as_they_are() {
    let text = "a\u{a0}“b” −1 𝜆𝑥′ ﬁ e\u{301}\t#;";
    let ran = run("eval", "a.scm", format!("(display \"{text}\") (display '|{text}|)"));
    assert_eq!(ran.result(), (0, &*text.repeat(2)));
    assert_eq!(run("eval", "a.scm", "(string->symbol \"x′\")").out, "|x′|\n");
}

#[test]
fn scheme_may_start_as_its_systems_want() {
    for top in [
        "#lang racket\n",
        "#lang\u{a0}sicp\n",
        "#lang planet neil/sicp\n",
        "#lang racket/base ",
        "#!r7rs ",
        "#!/usr/bin/guile -s\n!#\n",
        "(import (scheme base) (scheme write))\n",
    ] {
        let text = format!("{top}(let ([x 1]) #| a #| b |# |# #;(car 0) x)");
        assert_eq!(run("eval", "a.scm", text).result(), (0, "1\n"), "{top}");
    }
}

#[test]
fn pasted_evidence_is_checked_as_typed_evidence_is() {
    for text in ["(1)\u{a0}𝑥|−>0 |− x => 0\u{a0}B−Var", "𝜌₁ = x′↦0\n\n(1) ρ₁ ⊢ x' ⇓ 0  B‑Var"]
    {
        assert_eq!(run("verify", "a", text).result(), (0, ONE_JUDGMENT), "{text}");
    }
    assert_eq!(run("verify", "a", "pred 1\n−> 0 −− E–PredSucc").code, 0);
    assert_eq!(run("verify", "a", "pred 1\n−> 0 −− E–IfTrue").code, 1);
}

#[test]
fn a_program_that_could_be_misread_has_the_cause_named() {
    for (name, text, code, cause) in [
        ("a.lam", "succ 0\npred 1\n".as_bytes(), 1, "--each-line"),
        ("a.lam", "  (λx. x)\n  (λy. y)\n".as_bytes(), 0, "--each-line"),
        ("a.lam", b"(\xebx. x) 1", 2, "Greek code page"),
        ("a.lam", b"(define x 1)", 1, "--dialect scheme"),
        ("a.lam", b"(CAR (CONS 1 2))", 1, "--dialect hyperlisp"),
        ("a.lam", b"```\n1\n```", 2, "Markdown"),
        ("a.lam", "su\u{ad}cc 0".as_bytes(), 2, "invisible"),
        ("a.scm", "'(a\u{2060}b)".as_bytes(), 2, "invisible"),
        ("a.scm", "(display “hi”)".as_bytes(), 2, "quotation marks straight"),
        ("a.scm", b"(\\x. x) 1", 2, "--dialect lambda"),
        ("a.scm", b"#lang lazy\n((lambda (x) 1) (car 0))", 3, "#lang"),
        ("a.lisp", b"(defun f (x) x)", 1, "Common Lisp"),
        ("a.txt", b"#lang racket\n(+ 1 2)", 2, "--dialect scheme"),
        ("a.rkt", b"#lang racket\n(provide f)", 3, "does not support provide"),
        ("a.scm", "（+ 1 2）".as_bytes(), 2, "unexpected `（`"),
        ("a.scm", b"(define ((f a) b) a)", 2, "curried"),
        ("a.scm", b"(string-length \"\x93\xfa\x96\x7b\")", 0, "Windows-1252"),
        ("a.yaml", b"version: 1\ncases: []", 2, "lamcheck corpus"),
        ("a.lam", b"let rec f = f in f", 2, "not recursive"),
        ("a.lam", b"fun x -> x", 2, "starts with"),
    ] {
        let ran = run("eval", name, text);
        assert!(ran.code == code && ran.err.contains(cause), "{cause}: {ran:?}");
    }
    assert_eq!(run("eval", "a.lam", "  succ\n    0\n").err, "");
}

#[test]
fn a_free_variable_that_looks_like_a_slip_gets_a_warning() {
    for (flags, text, warning) in [
        ("", "(λx.xx)(λy.y)", "spaces between names"),
        ("", "λxy.x", "spaces between names"),
        ("", "f = \\n. f n; f 2", "`f` is not defined yet"),
        ("", "main = id 1; id = \\x.x; main", "`id` is not defined yet"),
        ("", "(define (id x) x) (id y)", "--dialect scheme"),
        (" --each-line", "id = \\x. x\nid y", "does not see the definitions"),
        (" --each-line --dialect lisp", "(define a 1)\na", "does not see the definitions"),
    ] {
        let ran = run(&format!("eval --strategy normal{flags}"), "a.lam", text);
        assert!(ran.err.contains(warning), "{text}: {ran:?}");
    }
    for text in ["(λx. λy. x) y", "λx. f x", "f/; f = λx. f x; f", "λxs. cons xs"] {
        assert_eq!(run("eval --strategy normal", "a.lam", text).err, "", "{text}");
    }
}

#[test]
fn a_let_that_seems_recursive_gets_a_warning_and_the_same_result() {
    let down = "let down = \\n. if iszero n then 0 else down (pred n) in down 2";
    let ran = run("eval --strategy normal", "a.lam", down);
    assert_eq!((ran.code, &*ran.out), (0, "down 1\n"));
    for command in ["eval", "step", "prove", "check", "draw", "eval --each-line"] {
        let ran = run(command, "a.lam", down);
        assert_eq!(ran.err.matches("`let` is not recursive").count(), 1, "{command}: {ran:?}");
    }
    for text in [
        "let e = λn. o n; o = λn. e n in e",
        "let e = λn. o n in let o = λn. e n in e",
        "f; let f = λn. f n in 0",
        "g = let f = λn. f n in f",
    ] {
        let ran = run("eval --strategy normal", "a.lam", text);
        assert!(ran.code == 0 && ran.err.contains("`let` is not recursive"), "{text}: {ran:?}");
    }
    for text in [
        "λf. let f = λn. f n in f",
        "f = 0; let f = λn. f in f",
        "let f = 0; f = λn. f in f",
        "f/; let f = λn. f n in f",
        "let succ = λn. succ (succ n) in succ 0",
        "let f = λf. f in f",
        "f (let f = 0 in f)",
    ] {
        assert_eq!(run("eval --strategy normal", "a.lam", text).err, "", "{text}");
    }
}

#[test]
fn other_ways_to_write_a_program_mean_what_they_say() {
    for (name, text, value) in [
        ("a.lam", "(\\lambda x. x) 1", "1"),
        ("a.lam", "(λxλy·x) 1 2", "1"),
        ("a.scm", "(+ 1 —3)\n\x1a", "-2"),
        ("a.scm", "#lang sicp\n(if true nil 0)", "()"),
        ("a.scm", "#lang sicp\n(define (f) nil) (define nil 7) (f)", "7"),
        ("a.rkt", "#lang racket\n(letrec ([a 1] [b (+ a 1)]) b)", "2"),
    ] {
        assert_eq!(run("eval", name, text).result(), (0, &*format!("{value}\n")), "{text}");
    }
}

#[test]
fn a_case_that_may_be_misread_gets_advice_and_is_not_blessed() {
    for (fields, advice) in [
        ("term: |\n      \\x. x\n      \\y. y\n    value: 0", "operand of the line before"),
        ("term: (lenght 1)\n    value: 2", "spelling"),
        ("dialect: scheme\n    term: \"hello\"\n    value: \"hello\"", "write a string"),
    ] {
        assert!(run("corpus", "a.yaml", golden(fields)).out.contains(advice), "{fields}");
        assert!(
            run("corpus --bless", "a.yaml", golden(fields)).err.contains("not blessed"),
            "{fields}"
        );
    }
    let string = "dialect: scheme\n    term: (symbol->string 'ab)\n    value: \"ab\"";
    assert!(run("corpus", "a.yaml", golden(string)).out.contains("takes the quotes off"));
}

#[test]
fn yaml_may_be_laid_out_with_tabs_or_no_break_spaces() {
    let clean =
        "version: 1\ncases:\n  - name: a\n    term: |\n      succ\n        1\n    value: 3\n";
    let expected = run("corpus", "a.yaml", clean);
    assert!(expected.code == 1 && expected.out.contains("+ value: 2"), "{expected:?}");
    for text in [
        clean.replace("  ", "\t"),
        clean.replace("    ", "\t"),
        clean.replace("  - ", "\t-\t").replace("    ", "\t\t"),
        clean.replace("\n  ", "\n\t"),
        clean.replace(' ', "\u{a0}"),
    ] {
        let ran = run("corpus", "a.yaml", &text);
        assert!(ran.code == 1 && ran.out.contains("+ value: 2"), "{text}: {ran:?}");
        assert_eq!(run("corpus --bless", "a.yaml", &text).code, 0, "{text}");
    }
    let data = "dialect: scheme\n    term: (display \"a\\n\\tb\\n\") 0\n    value: 0\n    output: |\n      a\n      \tb";
    assert_eq!(run("corpus", "a.yaml", golden(data)).code, 0);
}

#[test]
fn a_pitfall_of_yaml_is_named_and_never_blessed() {
    for (fields, cause) in [
        ("term: ‘succ 0’", "curly"),
        ("term: succ -- comment\n      0", "joins these lines"),
        ("dialect: scheme\n    term: >\n      1 ; comment\n      2", "joins these lines"),
        ("term: \"\\f. f\"", "as an escape"),
        ("dialect: scheme\n    term: (if #t 1 2)", "as a comment"),
        ("term: 0\n\u{a0}\u{a0}\u{a0}value: 0", "no-break spaces"),
        ("term: 0\n\toutput: |\n\t\ta\n\t\t\tb", "tabs"),
        ("term: 0\n\toutput: |\n\t\ta:\tb", "tabs"),
        ("dialect: scheme\n\tterm: |\n\t\t\"a\n\t\t\tb\"", "tabs"),
        ("term: 0\n  – name: b", "plain `-`"),
        ("term: '(1 2)\n    value: 0", "Lisp's quotation"),
        ("term: 0\n    dialect:", "`dialect` is empty"),
        ("term: 0\n    diverges: yes", "write `true`"),
    ] {
        let ran = run("corpus --bless", "a.yaml", golden(fields));
        assert!(ran.code == 2 && ran.err.contains(cause), "{cause}: {ran:?}");
    }
    for term in ["succ\n      0 -- comment", "\"succ -- comment\\n  0\"", "\"(\\\\x. x) 1\""] {
        assert_eq!(run("corpus", "a.yaml", golden(&format!("term: {term}\n    value: 1"))).code, 0);
    }
}

#[test]
fn a_file_cannot_write_escapes_to_the_terminal() {
    for (command, name, text) in [
        ("eval", "a.scm", "(error \"\x1b[2J\u{9b}2J\")"),
        ("eval", "\x1b[2J.lam", "succ \x1b[2J \u{9b}"),
        ("eval --json", "a.scm", "(display \"\x1b[2J\u{9b}2J\x7f\")"),
        ("step", "a.lisp", "(+ 1 \"\x1b[2J\u{9b}\")"),
        ("verify", "a", "pred 1\n→ 0 \x1b[2J\u{9b}"),
        ("corpus", "a.yaml", &golden("term: \"0 -- \\e[2J\\r\"\n    value: \"\\e[2J\\x9b\"")),
        ("corpus", "a.yaml", &golden("\"\\e[2J\\x9b\": 0")),
        ("diff --target", "a.yaml", "version: 1\ncommand: [\"\\e[2J\\x9b\"]"),
    ] {
        let ran = run(command, name, text);
        let shown = ran.out + &ran.err;
        assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
        assert!(shown.contains("\\u001b") || shown.contains("\\x1b;"), "{shown:?}");
    }
    let printing = "(display \"\x1b[1m\u{9b}\")";
    assert_eq!(run("eval", "a.scm", printing).out, "\x1b[1m\u{9b}");
    assert_eq!(run("eval --json", "a.scm", printing).json()[0]["output"], "\x1b[1m\u{9b}");
}

#[test]
fn a_free_variable_that_only_shares_a_letter_with_a_parameter_gets_no_warning() {
    for term in ["(λacc. λx. x) a", "λxs. x xs"] {
        let ran = run("eval --strategy normal", "a.lam", term);
        assert_eq!((ran.code, &*ran.err), (0, ""), "{term}");
    }
}

#[test]
fn lines_of_standard_input_are_decoded_as_a_file_is() {
    let reads_two = ["eval", "--dialect=lisp", "-e", "(input) (input)"];
    for bytes in ways_to_save("\"café\"\n\"b\"\n") {
        assert_eq!(
            with_input(&["repl", "--dialect=lisp"], &bytes).result(),
            (0, "\"café\"\n\"b\"\n")
        );
    }
    // A blank line is input too.
    for bytes in ways_to_save("café\nb\n").into_iter().filter(|bytes| bytes[0] != b'\n') {
        assert_eq!(with_input(&reads_two, &bytes).result(), (0, "\"café\"\n\"b\"\n"));
    }
}

#[test]
fn a_pitfall_of_yaml_in_a_profile_is_named() {
    for (fields, cause) in [
        ("rename:\n  #f: nil", "as a comment"),
        ("rename:\n  lambda: fn\n  #t : yes", "as a comment"),
        ("prompts: [\"\\blisp> \"]", "backspace"),
        (&format!("errors: {}", "[".repeat(300)), "the limit of 16"),
        (&format!("errors: {}{}", "[".repeat(20), "]".repeat(20)), "the limit of 16"),
    ] {
        let ran =
            run("diff -e 1 --target", "a.yaml", format!("version: 1\ncommand: a\n{fields}\n"));
        assert!(ran.code == 2 && ran.err.contains(cause), "{cause}: {ran:?}");
    }
    let profile =
        "version: 1\ncommand: a\u{a0}{}\nrename: {'#f': nil}\nerrors: ['no #f: '] # or #t: too";
    assert_eq!(lamcheck_corpus::TargetFile::parse(profile).unwrap().command, ["a", "{}"]);
}
