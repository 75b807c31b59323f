//! The generated programs have every form and primitive, and find the slips that need a rare one.

use std::collections::BTreeSet;
use std::io;
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

use lamcheck::{Case, Dialect, Diff, Features, Notation, Profile, Strategy, Trait};
use lamcheck_evaluators::{ALL, select};
use lamcheck_oracle::{Cases, End, Fragment, Reply, Target};
use lamcheck_semantics::{Fuel, Primitive, Sexp};

/// The keywords and primitives of `dialect` that none of `programs` uses, in alphabetical order.
fn unused(dialect: Dialect, programs: impl Iterator<Item = String>) -> Vec<&'static str> {
    let primitives = Primitive::all(dialect).map(Primitive::name);
    let mut unused: BTreeSet<_> = primitives.chain(dialect.keywords()).collect();
    for program in programs {
        let mut words = Vec::new();
        match dialect.is_lisp() {
            true => {
                Sexp::read_all(&program, dialect).unwrap().iter().for_each(|f| heads(f, &mut words))
            }
            false => words.extend(unused.iter().filter(|name| program.contains(*name))),
        }
        for word in words {
            if unused.contains(word) && !rebinds(dialect, &program, word) {
                unused.remove(word);
            }
        }
        if unused.is_empty() {
            break;
        }
    }
    unused.into_iter().collect()
}

/// Collects the word at the head of each list, and each `=>` after one.
fn heads(form: &Sexp, words: &mut Vec<&'static str>) {
    let word = |at: usize| Some(form.items().get(at)?.symbol()?.as_str());
    words.extend(word(0).into_iter().chain(word(1).filter(|word| *word == "=>")));
    form.items().iter().for_each(|item| heads(item, words));
}

fn rebinds(dialect: Dialect, program: &str, word: &str) -> bool {
    let (term, program) = (dialect.read_term(program).unwrap(), dialect.read(program).unwrap());
    term.bound_names().chain(program.defined_names()).any(|name| name.as_str() == word)
}

#[test]
fn check_generates_every_form_and_primitive_of_every_dialect() {
    for &dialect in Dialect::ALL {
        let fragment = Fragment::of(dialect, dialect.strategy());
        let cases = Cases::Random { seed: 1, size: 32, fragment };
        let programs = (0..100_000).map(|i| cases.case(i).unwrap().source(Notation::new(dialect)));
        assert_eq!(unused(dialect, programs), [""; 0], "{dialect}");
    }
}

/// What a right interpreter prints for `program`, unless that goes wrong.
fn answer(dialect: Dialect, program: &str) -> Option<String> {
    let fastest = select(ALL, dialect, dialect.strategy()).pop().unwrap();
    let outcome = fastest.run(&dialect.read_term(program).unwrap(), Fuel::Betas(5_000_000));
    let value = Notation::new(dialect).write(&outcome.result.ok()?);
    Some(if dialect == Dialect::Scheme { outcome.output } else { value })
}

/// A target that is a function from a program to its `answer`.
struct Answering<F>(F);

impl<F: Fn(&str) -> Option<String> + Sync> Target for Answering<F> {
    fn run(&self, program: &str, _: Duration) -> io::Result<Reply> {
        Ok(match self.0(program) {
            Some(answer) => Reply::new(answer, "", End::Success),
            None => Reply::new("", "error", End::Failure("an error".to_owned())),
        })
    }
}

/// Each program of a default `diff` under `big-integers`, with no probes and no long loops, and
/// its answer. The run has used every feature.
fn generated(dialect: Dialect) -> Vec<(String, String)> {
    let (mut diff, all) = (Diff::new(dialect), Features::all(dialect, dialect.strategy()));
    diff.exclude = all.pick(all.names().filter(|name| *name == "tail-calls")).unwrap();
    (diff.assume, diff.profile.traits) = (all.without(&diff.exclude), vec![Trait::BigIntegers]);
    let seen = Mutex::new(Vec::new());
    let target = Answering(|program: &str| {
        let answer = answer(dialect, program)?;
        seen.lock().unwrap().push((program.to_owned(), answer.clone()));
        Some(answer)
    });
    let report = diff.run(&target).unwrap();
    assert!(report.bugs.is_empty() && report.shortfalls.is_empty(), "{:?}", report.shortfalls);
    seen.into_inner().unwrap()
}

static SCHEME: LazyLock<Vec<(String, String)>> = LazyLock::new(|| generated(Dialect::Scheme));

#[test]
fn diff_generates_every_form_and_primitive_that_a_target_can_be_given() {
    for &dialect in Dialect::ALL {
        let programs = if dialect == Dialect::Scheme { SCHEME.clone() } else { generated(dialect) };
        // A target gets only standard words, and outside Scheme a program may not print or read.
        let never: &[&str] = match dialect {
            Dialect::Scheme => &["import", "λ"],
            Dialect::Lisp => &["input", "print", "λ"],
            Dialect::Primal => &["P"],
            _ => &[],
        };
        assert_eq!(unused(dialect, programs.into_iter().map(|(program, _)| program)), never);
    }
}

/// Whether a generated program catches an interpreter that takes it for its `rewrite`. Only those
/// are tried that have `word` in its standard meaning.
fn is_found(word: &str, rewrite: impl Fn(&str) -> String) -> bool {
    SCHEME.iter().filter(|(program, _)| program.contains(word)).any(|(program, right)| {
        answer(Dialect::Scheme, &rewrite(program)).as_ref() != Some(right)
            && !rebinds(Dialect::Scheme, program, word)
    })
}

/// Whether a Scheme is caught in which `name`, given so many `operands`, gives the `wrong` result.
fn is_found_with(name: &str, operands: &str, wrong: &str) -> bool {
    let count = operands.split(' ').count();
    let definition = format!(
        "(define (slip . all)
           (apply (if (= (length all) {count}) (lambda ({operands}) {wrong}) {name}) all))"
    );
    let slip = |form: &Sexp, depth| match (form.head(), form.list()) {
        ("quote", _) => Some(text(form)),
        (head, Some([_, operands @ ..])) if head == name && depth == 0 => {
            Some(format!("(slip {})", operands.iter().map(text).collect::<Vec<_>>().join(" ")))
        }
        _ => None,
    };
    is_found(name, |program| format!("{definition} {}", each_rewritten(program, &slip)))
}

#[test]
fn a_slip_in_a_rare_primitive_is_found() {
    for (name, operands, wrong) in [
        ("list-copy", "a", "a"),
        ("list-copy", "a", "(if (pair? a) (cons (car a) (cdr a)) a)"),
        ("cdadar", "a", "(cddaar a)"),
        ("floor-remainder", "a b", "(remainder a b)"),
        ("string>=?", "a b", "(string>? a b)"),
        ("atan", "a b", "(atan (/ a b))"),
    ] {
        assert!(is_found_with(name, operands, wrong), "{name} as {wrong}");
    }
}

#[test]
fn arithmetic_that_slips_at_one_limit_and_one_sign_is_found() {
    let just_past = |n: &str, limit: &str| format!("(and (exact? {n}) (<= 0 (- {n} {limit}) 2))");
    for bits in [31, 32, 53, 62, 63, 64] {
        // The result is wrong only if it has crossed the limit, and no operand had.
        for (name, sign) in [("+", "+"), ("-", "-"), ("*", "-")] {
            let limit = format!("(expt 2 {bits})");
            let crosses = format!("(< (max (abs a) (abs b)) {limit} ({sign} r) (* 2 {limit}))");
            let wrong = format!("(let ((r ({name} a b))) (if {crosses} 0 r))");
            assert!(is_found_with(name, "a b", &wrong), "{name} across {sign}2^{bits}");
        }
    }
    let (a, b) = (just_past("a", "(expt 2 53)"), just_past("b", "(expt 2 53)"));
    let as_floats = format!("(if (and {a} {b}) (= (inexact a) (inexact b)) (= a b))");
    assert!(is_found_with("=", "a b", &as_floats));
    assert!(!is_found_with("-", "a b", "(+ a (* -1 b))"), "a right definition is no slip");
}

/// `form`, with `rewrite` tried on it and then on its parts. It gets the depth of quasiquotes.
fn rewritten(form: &Sexp, depth: u32, rewrite: &impl Fn(&Sexp, u32) -> Option<String>) -> String {
    let inner = match form.head() {
        "quasiquote" => depth + 1,
        "unquote" | "unquote-splicing" => depth.saturating_sub(1),
        _ => depth,
    };
    rewrite(form, depth).unwrap_or_else(|| match form.list() {
        None => text(form),
        Some(items) => {
            let items: Vec<_> = items.iter().map(|item| rewritten(item, inner, rewrite)).collect();
            format!("({})", items.join(" "))
        }
    })
}

fn text(form: &Sexp) -> String {
    form.display(Dialect::Scheme).to_string()
}

fn each_rewritten(program: &str, rewrite: &impl Fn(&Sexp, u32) -> Option<String>) -> String {
    let forms = Sexp::read_all(program, Dialect::Scheme).unwrap();
    forms.iter().map(|form| rewritten(form, 0, rewrite) + "\n").collect()
}

fn is_found_in_forms(word: &str, rewrite: impl Fn(&Sexp, u32) -> Option<String>) -> bool {
    is_found(word, |program| each_rewritten(program, &rewrite))
}

#[test]
fn a_slip_in_either_comma_at_any_depth_of_quasiquotes_is_found() {
    for (word, other) in [("unquote", "unquote-splicing"), ("unquote-splicing", "unquote")] {
        for at in [2, 3] {
            let swapped = |form: &Sexp, depth| {
                (form.head() == word && depth == at)
                    .then(|| format!("({other} {})", text(&form.items()[1])))
            };
            assert!(is_found_in_forms("`", swapped), "{word} at depth {at}");
        }
    }
    let splices_nothing_inside = |form: &Sexp, depth| {
        let inner = form.items().get(1).filter(|_| form.head() == "unquote" && depth == 2)?;
        let is_splice = |item: &Sexp| item.head() == "unquote-splicing";
        inner.items().iter().any(is_splice).then(|| text(form).replace(",@", ","))
    };
    assert!(is_found_in_forms("`", splices_nothing_inside));
}

/// Whether `form` has `(set! name …)` outside any `lambda`.
fn plainly_assigns(form: &Sexp, name: &str) -> bool {
    form.head() == "set!" && text(&form.items()[1]) == name
        || form.head() != "lambda" && form.items().iter().any(|item| plainly_assigns(item, name))
}

#[test]
fn a_value_that_is_folded_or_inlined_although_a_closure_assigns_it_is_found() {
    for keyword in ["let", "let*", "letrec", "letrec*"] {
        for (value, used) in
            [("1", "(+ x 1)"), ("#t", "(if x 1 2)"), ("(lambda (y) (+ y 1))", "(x 2)")]
        {
            let folded = |form: &Sexp, _| {
                let whole = text(form);
                let is_known = whole.starts_with(&format!("({keyword} ((x {value}))"))
                    && whole.contains("(set! x")
                    && !plainly_assigns(form, "x");
                is_known.then(|| whole.replace(used, &used.replace('x', value)))
            };
            assert!(is_found_in_forms(used, folded), "{used} with {value} in {keyword}");
        }
    }
}

/// A stack of a thousand frames, and a way to take one while an expression is evaluated.
const STACK: &str = "(define depth 0)
    (define (framed thunk)
      (set! depth (+ depth 1))
      (if (> depth 1000) (error \"stack overflow\"))
      (let ((value (thunk))) (set! depth (- depth 1)) value))";

#[test]
fn a_tail_call_that_is_lost_in_one_position_is_found() {
    // The head of a list, and its length. Its last item takes a frame, or for `g` the call does.
    for (head, length) in [
        ("if", 3),
        ("and", 2),
        ("and", 4),
        ("or", 2),
        ("or", 4),
        ("when", 4),
        ("unless", 4),
        ("begin", 2),
        ("let", 4),
        ("let*", 4),
        ("else", 2),
        ("else", 3),
        ("g", 3),
    ] {
        let loses = |form: &Sexp, _| {
            let (last, front) = form.list()?.split_last()?;
            let front: Vec<_> = front.iter().map(text).collect();
            let framed = match head {
                "g" => format!("(framed (lambda () {}))", text(form)),
                _ => format!("({} (framed (lambda () {})))", front.join(" "), text(last)),
            };
            let is_formals = head == "g" && last.symbol().is_some();
            (form.head() == head && form.items().len() == length && !is_formals).then_some(framed)
        };
        let target = Answering(|program: &str| {
            answer(Dialect::Scheme, &format!("{STACK} {}", each_rewritten(program, &loses)))
        });
        let mut diff = Diff::new(Dialect::Scheme);
        diff.assume = Features::all(Dialect::Scheme, Strategy::Value);
        (diff.cases, diff.first_only) = (0, true);
        let bugs = diff.run(&target).unwrap().bugs;
        assert!(bugs.iter().any(|bug| bug.source.contains("3000")), "{head} with {length} items");
    }
}

/// A right Scheme that takes no time over a long loop, unless it `overflows` on that one.
fn looping(overflows: impl Fn(&str) -> bool + Sync) -> impl Target {
    Answering(move |program: &str| match program.contains(" 3000") {
        true => (!overflows(program)).then(|| "0".to_owned()),
        false => answer(Dialect::Scheme, program),
    })
}

#[test]
fn a_small_run_has_no_very_long_loop() {
    let mut diff = Diff::new(Dialect::Scheme);
    diff.assume = Features::all(Dialect::Scheme, Strategy::Value);
    (diff.cases, diff.shard) = (499, "1/100".parse().unwrap());
    diff.run(&looping(|program| program.contains(" 30000"))).unwrap().assert_agrees();
}

#[test]
fn a_long_loop_is_replayed_with_or_without_a_definition() {
    for source in [
        "(define (f n) (if (= n 0) 0 (f (- n 1)))) (f 300000)",
        "((lambda (g) (g g 300000)) (lambda (g n) ((lambda (f) (if (= n 0) 0 (f (- n 1)))) (lambda (n) (g g n)))))",
    ] {
        let mut diff = Diff::new(Dialect::Scheme);
        diff.assume = Features::all(Dialect::Scheme, Strategy::Value);
        let given = [Case::read(Dialect::Scheme, source).unwrap()];
        diff.run_on(&looping(|_| false), &given).unwrap().assert_agrees();
        let report = diff.run_on(&looping(|_| true), &given).unwrap();
        assert!(report.to_string().contains("no-tail-calls"), "{report}");
    }
}

#[test]
fn every_primitive_of_scheme_has_a_feature() {
    let all = Features::all(Dialect::Scheme, Strategy::Value);
    assert_eq!(Vec::from_iter(Primitive::all(Dialect::Scheme).filter(|p| !all.has(p.name()))), []);
}

#[test]
fn what_is_open_about_numbers_strings_and_splices_is_not_compared() {
    let mut profile = Profile::new(Dialect::Scheme);
    profile.traits = Trait::ALL.to_vec();
    let all = Features::all(Dialect::Scheme, Strategy::Value);
    let is_compared = |text| profile.defines(&Case::read(Dialect::Scheme, text).unwrap(), &all);
    for (open, defined) in [
        ("(expt 0 1/2)", "(expt 0 2)"),
        ("(expt 1/4 1/2)", "(expt 0.25 0.5)"),
        ("(sqrt 4)", "(sqrt 2)"),
        ("(asin 1/2)", "(asin 0.5)"),
        ("(cos 0)", "(cos 0.0)"),
        ("(log 2 4)", "(log 2.5 4)"),
        ("(floor (log 1000.0 10.0))", "(* 2 (log 1000.0 10.0))"),
        ("(equal? (list (sin 1)) '(0.5))", "(list (sin 1) 0 0.5)"),
        ("(* (expt 10 310) 1e-308)", "(* (expt 10 9) 1e-8)"),
        ("(exact 0.1)", "(exact 0.25)"),
        ("(floor-remainder 3.0 1)", "(floor-remainder 3 1)"),
        (r#"(string->number "1d2")"#, r#"(string->number "1z2")"#),
        (r#"(string->number "1.1" 2)"#, r#"(string->number "11" 2)"#),
        ("(symbol? '1d2)", "(let ((1+ 2)) 1+)"),
        ("(number->string 255 16)", "(number->string 256 16)"),
        (r#"(string<? "B" "a")"#, r#"(string<? "b" "a")"#),
        (r#"(string-length "λ")"#, r#"(string-length "l")"#),
        ("(equal? (make-list 1) '(0))", "(length (make-list 1))"),
        ("(promise? 1)", "(promise? (delay 1))"),
        ("(boolean=? 1 1)", "(boolean=? #t #f)"),
        ("(let ((t 5)) `(a ,@t))", "(let ((t '(5))) `(a ,@t))"),
        ("`(1 `(2 ,,@'(3 4)))", "`(1 `(2 ,(,@'(3 4))))"),
        (
            "(let ((x (list 1))) (eq? x (quasiquote ((unquote-splicing x)))))",
            "(let ((x (list 1))) (eq? x (list-copy x)))",
        ),
    ] {
        assert!(!is_compared(open), "{open}");
        assert!(is_compared(defined), "{defined}");
    }
}
