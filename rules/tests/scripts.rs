//! What the format has for real languages: exit statuses, open behaviour and concrete syntax.

use lamcheck_proofs::Symbols;
use lamcheck_rules::{Language, Reply};

const SCRIPT: &str = r#"language script
names main
syntax
  x ::= <name>
  n ::= <float>
  w ::= <string>
  k ::= <natural>
  e ::= x | n | w | -e | e <= e | not e
  s ::= say e | fail k | flip | call x | s; s
  es ::= e₁, …, eₙ
  σ ::= ∅ | σ[k ↦ n]    map k to n
precedence
  prefix -e
  left   e <= e
  prefix not e
  right  s; s
judgment run:  s ends k    output k
  say e ends 0     when print "> ", e          [Say]
  fail k ends k                                [Fail]
  flip ends 0      when unspecified "a coin"   [Flip]
  call x ends 0    when unspecified why(x)     [Call]
  s₁; s₂ ends k    when s₁ ends k    k ≠ 0     [Stop]
  s₁; s₂ ends k    when s₁ ends 0    s₂ ends k [Next]
judgment spare:  σ spares k    output k
  σ spares k    when k fresh for σ    [Spare]
function why(x) = w
  why(main) = "a second start"
  why(x)    = ""
"#;

const EXITS: &str = "program s  exits k  saying \"it failed\"    when s ends k\n";

fn script(parts: &[&str]) -> Language {
    let text = format!("{SCRIPT}{}", parts.concat());
    Language::from_text("script", &text).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn a_program_that_exits_with_a_status_keeps_its_output_and_has_no_value() {
    let both = "program s  prints k  exits k  saying s    when s ends k\n";
    for (line, text, value, exit) in [
        (EXITS, "say 1", None, None),
        (EXITS, "say 1; fail 3; say 2", None, Some((3, "it failed"))),
        (EXITS, "say 1; fail 256", None, Some((255, "it failed"))),
        (EXITS, "say 1; fail 3 ends ?", Some("3"), None),
        (both, "say 1", Some("0"), None),
        (both, "say 1; fail 7", None, Some((7, "say 1.0; fail 7"))),
    ] {
        let reply = script(&[line]).ask(text).unwrap();
        assert_eq!((reply.printed(), reply.value().as_deref()), ("> 1.0\n", value), "{text}");
        assert_eq!(reply.exit().map(|own| (own.status, &*own.message)), exit, "{text}");
    }
}

#[test]
fn the_first_unspecified_premise_is_noted_with_the_output_before_it() {
    let language = script(&[EXITS]);
    for (text, expected) in [
        ("say a; call f", None),
        ("call main", Some(("a second start", 0))),
        ("say a; say b; flip; say c; call main", Some(("a coin", 8))),
        ("fail 1; flip", None),
    ] {
        let reply = language.ask(text).unwrap();
        assert_eq!(reply.unspecified().map(|own| (&*own.reason, own.after)), expected, "{text}");
    }
}

#[test]
fn a_fresh_number_is_no_key_of_the_map() {
    let language = script(&[]);
    for (map, spare) in [("∅", "0"), ("∅[0 ↦ 1]", "1"), ("∅[2 ↦ 1][3 ↦ 1]", "4")] {
        assert_eq!(language.ask(&format!("{map} spares ?")).unwrap().value().unwrap(), spare);
    }
}

#[test]
fn each_line_of_concrete_changes_what_is_a_program() {
    let output = |language: &Language, text| Some(language.ask(text).ok()?.printed().to_owned());
    let plain = script(&[EXITS]);
    for (line, text, before, after) in [
        ("own keywords", "say spares", None, Some("> spares\n")),
        ("ascii names", "say a'", Some("> a'\n"), None),
        ("ascii names", "say a ≤ b", Some("> a <= b\n"), None),
        ("plain numbers", "say 1e3", Some("> 1000.0\n"), None),
        ("plain numbers", "say 2.0", Some("> 2.0\n"), Some("> 2\n")),
        ("raw strings", r#"say "a\tb""#, Some("> a\tb\n"), Some("> a\\tb\n")),
        ("strict precedence", "say a <= not b", Some("> a <= not b\n"), None),
        ("parentheses around e", "(say a)", Some("> a\n"), None),
        ("parentheses around e", "say (a)", Some("> a\n"), Some("> a\n")),
        ("tokens \"<=\"", "say a < = b", Some("> a <= b\n"), None),
    ] {
        let strict = script(&[EXITS, "concrete\n  ", line, "\n"]);
        let outputs = [output(&plain, text), output(&strict, text)];
        assert_eq!(outputs.each_ref().map(Option::as_deref), [before, after], "{line}: {text}");
    }
}

#[test]
fn an_example_holds_only_if_it_prints_what_it_says() {
    for (example, holds) in [
        ("say a; say b ends 0    prints > a, \"> b\"", true),
        ("say a ends 0\n  prints \"> a\"", true),
        ("say a ends 0", true),
        ("flip ends 0    prints", true),
        ("say a ends 0    prints", false),
        ("say a ends 0    prints > b", false),
    ] {
        let language = script(&["example  ", example, "\n"]);
        let query = language.examples().next().unwrap().1.unwrap();
        let reply = language.evaluate(&query, 1000, Symbols::Ascii);
        assert_eq!(reply != Reply::NoRule, holds, "{example}");
        let reasons = language.explain(&query, 1000, Symbols::Ascii).reasons;
        assert!(holds || reasons.contains(r#"it prints "> a\n", not"#), "{reasons}");
    }
}

#[test]
fn a_slip_in_one_of_these_blocks_is_explained() {
    for (rest, message) in [
        ("concrete\n  raw string", "did you mean `raw strings`?"),
        ("concrete\n  tokens <=", "a token in quotes"),
        ("names e1", "is a metavariable"),
        ("program s  exits k    when s ends k", "`exits N  saying M`"),
        ("example  prints 1", "goes after an example"),
        ("function f(x) = x\n  f(x) = x    when unspecified \"a\"", "a function cannot say"),
    ] {
        let error = Language::from_text("script", &format!("{SCRIPT}{rest}\n")).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}
