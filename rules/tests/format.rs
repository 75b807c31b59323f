//! The format of rules files, tried on the shipped languages and on those in `languages/`.

use std::fs;
use std::path::{Path, PathBuf};

use lamcheck_proofs::Symbols;
use lamcheck_rules::{Diagnostic, Language, Query, Refusal, Reply, SHIPPED};

const NO_RULE: &str = "no rule";

/// For each language, programs and queries with what they print and then give.
#[rustfmt::skip]
const ANSWERS: &[(&str, &[(&str, &str)])] = &[
    ("arith", &[
        ("/* two terms */ iszero 0; succ succ 0;", "true; succ (succ 0)"),
        ("pred (succ (pred 0)) -> ?", "pred (succ 0)"),
    ]),
    ("binders", &[
        (r"(\x. \y. x) y", "λy'. y"),
        (r"(\x. \y. y) ((\x. x x) (\x. x x))", "λy. y"),
        (r"\x. f x -> ?", "f"),
        (r"\x. x x -> ?", NO_RULE),
        (r"(\x. x x) (\x. x x) ->* y", NO_RULE),
        ("put b for a in loc a a ⇒ ?", "loc a b"),
        ("letrec a = b, b = a in a ≡ letrec c = d, d = c in d", NO_RULE),
        ("letrec a = c in a is shut", NO_RULE),
        (r"\q. q opens in {} as ?", "q"),
        (r"\q. q opens in {}[q |-> z] as ?", "q'"),
    ]),
    ("compiler", &[
        ("1 + 2 * 3 - 10", "-3"),
        ("ifz 0 then 2 else 3 ~> ?", "[PUSH 0; BRANCH([PUSH 2], [PUSH 3])]"),
        ("([ADD], 1 :: -2 :: []) -> ?", "([], -1 :: [])"),
        ("([ADD], []) -> ?", NO_RULE),
    ]),
    ("effects", &[
        ("let r = ref 1 in let s = ref 2 in r := !r + !s; !r", "3"),
        (r"let r = ref 0 in (try r := 5; raise 0 with \x. x); !r", "5"),
        (r"try (try raise 1 with \x. raise (x + 1)) with \y. y + 10", "12"),
        (r"<1 + callcc (\k. k), {}> -> ?", "⟨1 + (λk. k) (cont (1 + [])), ∅⟩"),
        ("<ref 1, {}> ->* <loc l, ?>", "∅[l ↦ 1]"),
        ("raise 1", NO_RULE),
    ]),
    ("inference", &[
        (r"(\f. f 1) (\x. x)", "int"),
        (r"\x. x x", NO_RULE),
    ]),
    ("lazy", &[
        ("let x = y in 0", "0"),
        (r"(\x. x) (pred 1) -> ?", "pred 1"),
        ("pred 0", NO_RULE),
    ]),
    ("lisp", &[
        ("(let ([x 1] [y 2]) (let ([x y] [y x]) (list x y))) ; swap", "(list 2 1)"),
        ("((lambda (f) (f)) (lambda () 7))", "7"),
        ("(length (list 1 (+) (+ 1 -2 3)))", "3"),
        ("((lambda (x y) (lambda (z) (x y z))) (lambda () z) 1) -> ?", "(lambda (z') ((lambda () z) 1 z'))"),
        ("(list)", "(list)"),
        ("((lambda (x) x) 1 2)", NO_RULE),
    ]),
    ("machines", &[
        (r"(\f. f (f 1)) (\x. x + x)", "4"),
        (r"(\x. \y. x) 1", "clo(y, x, ∅[x ↦ 1])"),
        ("<1 + 2, {}, halt> |-> ?", "⟨1, ∅, rhs(2, ∅) :: halt⟩"),
        ("1 2", NO_RULE),
    ]),
    ("miniml", &[
        ("let x = 1 in let x = 2 and y = x in begin x + y end * 3", "9"),
        ("let f x = x in f -1", NO_RULE),
        ("let x = -1 in f x -> ?", "f (-1)"),
        ("let x = 1 in -x -> ?", "-(1)"),
        ("[1 + 1; 2 + 2] -> ?", "[2; 2 + 2]"),
        ("match 0 with x -> (match x with 1 -> 1) | _ -> 2", NO_RULE),
        ("let rec f f = f in f 1 ->* 1", "true"),
        ("let lookup = 1 in let e = 2 in lookup + e", "3"),
    ]),
    ("processes", &[
        ("(new a) (a.0 | 'a.b.0) --?--> ?", "tau, (new a) (0 | b.0)"),
        ("(new a) a.0 --?--> ?", NO_RULE),
    ]),
    ("sequences", &[
        ("reverse 1 2 3 is ?", "3 2 1"),
        ("7 is item ? of 5 6 7", "3"),
        ("distinct 1 2 3", "true"),
        ("distinct 1 2 1", NO_RULE),
    ]),
    ("subtyping", &[
        (r"(\r:{a: Bool}. r.a) {b = false, a = (\x:Bool. x) true}", "true"),
        (r"{} |- {a = {}, b = \x:Top. x} : ?", "{a: {}, b: Top → Top}"),
        (r"(\a:Bool. {a = a}) true", "{a = true}"),
        ("Top -> Bool <: Bool -> Top", "true"),
        ("{a: Bool} <: {a: Bool, b: Top}", NO_RULE),
    ]),
    ("systemf", &[
        ("∅ ⊢ Λa. λx:a. Λa. x : ?", "∀a. a → ∀a'. a"),
        (r"{} |- \x:forall a. a. x : ?", "(∀a. a) → ∀a. a"),
        (r"(Lambda a. \a:a. a) [int]", "λa:int. a"),
    ]),
    ("trees", &[
        ("", "E"),
        ("1, 2, 3", "T B T B E 1 E 2 T B E 3 E"),
        ("T B E 1 (T B E 2 E) has height ?", NO_RULE),
    ]),
    ("while", &[
        ("{i = 0; while (i < 2) print i++;} // counts", "0\n1\n∅[i ↦ 2]"),
        (r#"print "a\"b" + /* joined */ "c";"#, "a\"bc\n∅"),
        ("x = [1.5 / 2.0, 7 / 0, -7 / 2, -7 % 2];", r#"∅[x ↦ [0.75, "undefined", -3, -1]]"#),
        (r#"if (1 < 2) if ("b" < "a") x = 1; else x = 2;"#, "∅[x ↦ 2]"),
    ]),
];

/// Programs of `miniml` that are values, as they are printed.
const VALUES: &[&str] = &[
    "Left (Left (-1))",
    "(true, [[]; [-1; 2]])",
    "fun f -> f (-1) (Left 1) (fun x -> x)",
    "fun x -> 1 - (2 - x) * -x",
    "fun x -> match x with 0 -> (match x with 1 -> 1) | _ -> 2",
];

/// The start of each file in `ERRORS` and `WARNINGS`.
const PRELUDE: &str = "\
language faulty
syntax
  x ::= <name>
  n ::= <natural>
  T ::= int | T → T
  e ::= x | n | e + e | if e then e else e
judgment eval:  e ⇓ n    output n
  n ⇓ n    [Num]
";

/// The rest of a file, the text under the caret, and a part of the message.
#[rustfmt::skip]
const ERRORS: &[(&str, &str, &str)] = &[
    ("judgement j:  e ok", "judgement", "did you mean `judgment`?"),
    ("  if e thn e else e ⇓ 0  [If]", "thn", "did you mean `then`?"),
    ("  e ⇓ m  [Any]", "m", "neither a keyword nor a metavariable"),
    ("  e ⇓ T  [Any]", "T", "wrong sort"),
    ("  e₁ + e₂ + e₃ ⇓ 0  [Sum]", "e₁ + e₂ + e₃", "`e₁ + (e₂ + e₃)` and `(e₁ + e₂) + e₃`"),
    ("  e₁ + e₂ + e₃ ⇓ 0  [Sum]", "e₁ + e₂ + e₃", "`left e + e`"),
    ("  e₁ + e₂ ⇓ n  when e₁ ⇓ n e₂ ⇓ n  [Sum]", "e₂", "put two spaces before it"),
    ("  x ⇓ 0", "x ⇓ 0", "a rule needs a name"),
    ("  x ⇓ 0  [Num]", "Num", "used twice"),
    ("x ⇓ 0  [Var]", "x", "indent it"),
    ("function f(e) = n\n  f(e) = n", "n", "`n` is unbound"),
    ("judgment j:  e ~ n    output m", "m", "no position"),
    ("precedence\n  left e - e", "e - e", "is no production"),
    ("precedence\n  lft e + e", "lft", "did you mean `left`?"),
    ("syntax\n  E ::= [] | E + E    context of e", "E + E", "one hole"),
    ("syntax\n  Γ ::= ∅    map x to T", "map x to T", "a map has two productions"),
    ("syntax\n  d ::= let x = e in e    binds x in e", "e", "has `e` twice"),
    ("deterministic evl", "evl", "did you mean `eval`?"),
    ("remove Add", "Add", "nothing inherited"),
    ("version 2", "2", "use a newer lamcheck"),
];

#[rustfmt::skip]
const WARNINGS: &[(&str, &str, &str)] = &[
    ("function f(e) = n\n  f(e) = 0\n  f(x) = 1", "f(x) = 1", "can never match"),
    ("syntax\n  y ::= <nam>", "<nam>", "did you mean `<name>`?"),
    ("syntax\n  v ::= n    subst of e", "subst", "did you mean `subset`?"),
    ("  x ⇓ n  [Var]", "n", "`eval` cannot be run"),
    ("  x ⇓ n  when e ⇓ n  [Var]", "e", "`e` is unbound"),
];

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/languages")
}

fn load(name: &str) -> Language {
    let from_file = || Language::from_file(folder().join(format!("{name}.rules")));
    Language::shipped(name).map_or_else(from_file, Ok).unwrap_or_else(|error| panic!("{error}"))
}

fn run(language: &Language, query: Result<Query, Refusal>, symbols: Symbols) -> String {
    match query.map(|query| language.evaluate(&query, 100_000, symbols)) {
        Ok(ref reply @ Reply::Holds { ref printed, .. }) => {
            format!("{printed}{}", reply.value().unwrap())
        }
        Ok(Reply::NoRule) => NO_RULE.to_owned(),
        other => format!("{other:?}"),
    }
}

fn ask(language: &Language, text: &str, symbols: Symbols) -> String {
    run(language, language.read(text, 0), symbols)
}

#[track_caller]
fn assert_says(diagnostic: &Diagnostic, marked: &str, message: &str) {
    assert_eq!(&diagnostic.text[diagnostic.remark.span.range()], marked, "{diagnostic}");
    assert!(diagnostic.to_string().contains(message), "{diagnostic}");
}

#[test]
fn each_language_loads_without_a_warning_and_its_examples_hold() {
    let files =
        fs::read_dir(folder()).unwrap().map(|file| Language::from_file(file.unwrap().path()));
    let shipped = SHIPPED.iter().map(|(name, text)| Language::from_text(name, text));
    for language in files.chain(shipped) {
        let language = language.unwrap_or_else(|error| panic!("{error}"));
        let warnings: Vec<_> = language.warnings().iter().map(ToString::to_string).collect();
        assert!(warnings.is_empty(), "{warnings:#?}");
        assert_ne!(language.examples().count(), 0, "{} has no example", language.name());
        for (text, example) in language.examples() {
            let reply = language.evaluate(&example.unwrap(), 100_000, Symbols::Unicode);
            assert_eq!(reply.value().as_deref(), Some("true"), "{text}");
        }
    }
}

#[test]
fn programs_and_queries_get_their_answers() {
    for (name, cases) in ANSWERS {
        let language = load(name);
        for (text, expected) in *cases {
            assert_eq!(ask(&language, text, Symbols::Unicode), *expected, "{name}: {text}");
        }
    }
}

#[test]
fn a_query_holds_with_its_answer_in_place_of_the_question_mark() {
    for (name, cases) in ANSWERS {
        let language = load(name);
        let queries = cases
            .iter()
            .filter(|(text, expected)| text.matches('?').count() == 1 && *expected != NO_RULE);
        for (text, _) in queries {
            for symbols in [Symbols::Unicode, Symbols::Ascii] {
                let answered = text.replace('?', &ask(&language, text, symbols));
                assert_eq!(ask(&language, &answered, symbols), "true", "{name}: {answered}");
            }
        }
    }
}

#[test]
fn a_value_is_printed_with_the_parentheses_that_it_needs() {
    let miniml = load("miniml");
    for value in VALUES {
        assert_eq!(ask(&miniml, value, Symbols::Unicode), *value);
    }
}

#[test]
fn an_error_marks_the_text_at_fault() {
    for (rest, marked, message) in ERRORS {
        let error = Language::from_text("faulty", &format!("{PRELUDE}{rest}\n")).err();
        assert_says(&error.unwrap_or_else(|| panic!("this loads: {rest}")), marked, message);
    }
}

#[test]
fn a_warning_marks_the_text_at_fault() {
    for (rest, marked, message) in WARNINGS {
        let language = Language::from_text("faulty", &format!("{PRELUDE}{rest}\n")).unwrap();
        let [warning] = &language.warnings()[..] else { panic!("not one warning: {rest}") };
        assert_says(warning, marked, message);
    }
}

#[test]
fn only_the_judgment_with_a_mode_error_is_refused() {
    let subtyping = "judgment sub:  T <: T′\n  T₁ <: T₃  when T₁ <: T₂    T₂ <: T₃  [Trans]\n";
    let language = Language::from_text("faulty", &format!("{PRELUDE}{subtyping}")).unwrap();
    assert_eq!(ask(&language, "1 ⇓ ?", Symbols::Unicode), "1");
    assert!(matches!(language.read("int <: int", 0), Err(Refusal::Unrunnable(_))));
}

#[test]
fn a_cycle_of_extends_is_an_error() {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cycle.rules");
    fs::write(&file, "language cycle extends \"cycle.rules\"\n").unwrap();
    assert_says(&Language::from_file(file).unwrap_err(), "\"cycle.rules\"", "a cycle of `extends`");
}

#[test]
fn an_endless_search_ends_at_a_limit() {
    assert_eq!(ask(&load("miniml"), "let rec f x = f x in f 0", Symbols::Ascii), "Ok(Limit(Fuel))");
}
