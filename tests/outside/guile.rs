//! All evaluators share the lowering and the primitives, so only another Scheme can check those.

use std::io::Write;
use std::process::Command;

use lamcheck_corpus::{Defaults, built_in, parse};
use lamcheck_evaluators::{Evaluator, Machine};
use lamcheck_oracle::{Cases, Fragment};
use lamcheck_semantics::{
    Constant, Dialect, ErrorClass, Fuel, Kind, Notation, Primitive, Strategy, Term,
};

/// Reads programs as strings, and answers each with its output and then its value or `#<error>`.
const DRIVER: &str = r#"
(install-r7rs!)
(print-enable 'r7rs-symbols)
(define (fresh)
  (let ((module (make-fresh-user-module)))
    (for-each (lambda (library) (module-use! module (resolve-interface library)))
              '((scheme base) (scheme inexact) (scheme lazy) (scheme char) (scheme cxr) (scheme write)
                (scheme case-lambda) (scheme read)))
    module))
;; A module is slow to make, and only a definition or an assignment can spoil one.
(define shared (fresh))
(define (run text)
  (let ((module (if (or (string-contains text "define") (string-contains text "set! ")) (fresh) shared))
        (port (open-input-string text)))
    (let loop ((value #f))
      (let ((form (read port)))
        (if (eof-object? form) value (loop (eval form module)))))))
(do ((text (read) (read))) ((eof-object? text))
  (alarm 5)
  (catch #t
    (lambda () (let ((value (run text))) (display ">>>") (write value)))
    (lambda _ (display ">>>#<error>")))
  (display "\n====\n")
  (force-output))"#;

/// Guile departs from R7RS in programs that have all the words of one of these.
const DEVIATIONS: &[&[&str]] = &[
    // It labels cycles in its own way, and cannot compare them or read labels.
    &["(set-cdr! "],
    &["(set-car! a a)"],
    &["(set-car! a (list a"],
    &["(vector-set! a 0 "],
    &["#0="],
    // It runs the tests of `guard` before it unwinds, and passes over a handler inside a handler.
    &["(guard "],
    &["(with-exception-handler "],
    // An escape may run an outer wind again, and re-entry changes what `let` and `vector-map` gave.
    &["(dynamic-wind ", "call/cc"],
    &["(dynamic-wind ", "call-with-current-continuation"],
    &["(set! ", "call/cc"],
    &["(set! ", "call-with-current-continuation"],
    // It wraps a promise in another.
    &["(make-promise "],
    // It refuses strings of different lengths, `...` as a literal, and a field named as its type.
    &["(string-for-each "],
    &["(syntax-rules (...)"],
    &["(syntax-rules ((... ...))"],
    &["(define-record-type node (make make node)"],
    // This is no departure: its bytevector ports go both ways.
    &["(open-output-bytevector)", "(input-port? "],
];

/// The answer to each of `programs`. One that makes Guile crash or hang counts as an error.
fn guile(programs: &[String]) -> Vec<String> {
    let mut answers = Vec::new();
    while answers.len() < programs.len() {
        let some = &programs[answers.len()..programs.len().min(answers.len() + 10_000)];
        let done = until_it_dies(some);
        let died = (done.len() < some.len()).then(|| ">>>#<error>".to_owned());
        answers.extend(done.into_iter().chain(died));
    }
    answers
}

fn until_it_dies(programs: &[String]) -> Vec<String> {
    let mut input = tempfile::NamedTempFile::new().unwrap();
    let text = String::from_iter(programs.iter().map(|program| format!("{program:?}\n")));
    input.write_all(text.as_bytes()).unwrap();
    let mut command = Command::new("guile");
    command
        .args(["--no-auto-compile", "-c", DRIVER])
        .env("LC_ALL", "C.UTF-8")
        .stdin(input.reopen().unwrap());
    let output = String::from_utf8(command.output().expect("Guile is installed").stdout).unwrap();
    let output = output.replace("#vu8(", "#u8(");
    let whole = output.split_inclusive("\n====\n").filter_map(|text| text.strip_suffix("\n====\n"));
    whole.map(str::to_owned).collect()
}

/// Floats are alike if they differ only in their last digits, as two libraries' may.
fn alike(ours: &Term, theirs: &Term) -> bool {
    match (ours.kind(), theirs.kind()) {
        (Kind::Const(Constant::Number(a)), Kind::Const(Constant::Number(b)))
            if let (Some(a), Some(b)) = (a.as_float(), b.as_float()) =>
        {
            a == b || (a - b).abs() <= a.abs() * 1e-13 || a.is_nan() && b.is_nan()
        }
        (Kind::Const(Constant::Literal(a)), Kind::Const(Constant::Literal(b))) => {
            (a.shape(), a.len()) == (b.shape(), b.len())
                && a.iter().zip(&b[..]).all(|(a, b)| alike(a, b))
        }
        (Kind::Pair(a), Kind::Pair(b)) => alike(&a[0], &b[0]) && alike(&a[1], &b[1]),
        _ => ours == theirs,
    }
}

/// R7RS lets an implementation keep a result exact, such as `(* 0 1.5)` or `(sin 0)`.
fn exactness_is_open(ours: &Term, theirs: &Term) -> bool {
    let as_float = |term: &Term| match term.as_constant() {
        Some(Constant::Number(n)) => n.as_float().or(n.as_i64().map(|n| n as f64)),
        _ => None,
    };
    let is_unit = [Term::constant(0), Term::constant(1)].contains(theirs);
    is_unit && as_float(ours) == as_float(theirs)
}

/// Whether R7RS lets `program` be an error of this `class`, and Guile is known to give a value.
fn guile_is_lenient(program: &str, class: ErrorClass) -> bool {
    use ErrorClass::{Arity, DivisionByZero, NotAFunction, Uninitialised, WrongType};
    let inside = program.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let parts = inside.and_then(words).unwrap_or_default();
    let parts: Vec<_> = parts.iter().map(String::as_str).collect();
    let is_number = |word: &str| word.trim_start_matches('-').starts_with(char::is_numeric);
    let is_fraction = |word: &&str| is_number(word) && (word.contains('/') || word.ends_with(".5"));
    let compares = |name: &str| {
        let order = name.trim_start_matches("string").trim_start_matches("char");
        let order = order.trim_start_matches("-ci").trim_end_matches('?');
        ["=", "<", ">", "<=", ">=", "eqv", "equal"].contains(&order)
    };
    match (&parts[..], class) {
        // It does not look at an operand that the answer does not depend on.
        ([name] | [name, _], Arity | WrongType) if compares(name) => true,
        (["<", "2", "1", "'a"] | ["map", "<", "'((1 2) (3))"], WrongType) => true,
        (["*", "1", other] | ["*", other, "1"] | ["expt", other, "0" | "1"], WrongType) => {
            !is_number(other)
        }
        (["gcd" | "lcm", only], WrongType) => is_fraction(only),
        (["map" | "for-each", _, "'()"], NotAFunction) => true,
        // It accepts operands for which R7RS defines no result.
        ([name, operands @ ..], WrongType)
            if name.starts_with("floor") || name.starts_with("truncate") =>
        {
            operands.iter().any(is_fraction)
        }
        (["substring", _, _], Arity) => true,
        (["set-car!" | "set-cdr!", literal, _], WrongType) => literal.starts_with("'("),
        (["string-fill!", literal, _], WrongType) => literal.starts_with('"'),
        (["make-bytevector", _, byte], WrongType) => byte.starts_with('-'),
        (
            ["error-object-message" | "error-object-irritants" | "input-port-open?", _],
            WrongType,
        ) => true,
        (["open-input-string", "#f"], WrongType) => true,
        (["expt", "0", power], DivisionByZero) => power.starts_with('-'),
        (["log", _, "1"] | ["atan", "0", "0"], DivisionByZero) => true,
        (["letrec*", "((a (set! b 1)) (b 2))", "b"], Uninitialised) => true,
        _ => false,
    }
}

/// Each datum in `text`, written out.
fn words(text: &str) -> Option<Vec<String>> {
    let data = lamcheck_semantics::Sexp::read_all(text, Dialect::Scheme).ok()?;
    Some(data.iter().map(|datum| datum.display(Dialect::Scheme).to_string()).collect())
}

/// Compares the programs to which lamcheck gives a printable value or an error, and gives the
/// number of each.
fn compare(programs: impl Iterator<Item = String>) -> (usize, usize) {
    let notation = Notation::new(Dialect::Scheme);
    let run = |program: String| {
        let outcome = Machine.run(&Dialect::Scheme.read_term(&program).ok()?, Fuel::Betas(100_000));
        let value = outcome.result.as_ref().map_or(String::new(), |value| notation.write(value));
        let is_printable = !(value + &outcome.output).contains("#<");
        (outcome.is_finished() && is_printable).then_some((program, outcome))
    };
    let (programs, ours): (Vec<_>, Vec<_>) = programs.filter_map(run).unzip();
    let mut wrong = Vec::new();
    for ((program, outcome), answer) in programs.iter().zip(&ours).zip(guile(&programs)) {
        let (their_output, their_value) = answer.rsplit_once(">>>").unwrap();
        let same_end = match (&outcome.result, their_value) {
            (result, "#<error>") => result.is_err(),
            (Err(_), _) => outcome.error().is_some_and(|class| guile_is_lenient(program, class)),
            (Ok(value), _) => Dialect::Scheme.read_value(their_value).is_ok_and(|theirs| {
                // Guile's `(expt 0 1/2)` is 0.0, where ours is the exact one.
                let is_zero_power =
                    program.starts_with("(expt 0 ") && exactness_is_open(&theirs, value);
                alike(value, &theirs) || exactness_is_open(value, &theirs) || is_zero_power
            }),
        };
        // Guile puts bars round an odd symbol under `display` too, where R7RS has none.
        let displays_symbol = program.contains("(display") && program.contains("string->symbol");
        let same_output = outcome.output == their_output
            || displays_symbol && outcome.output == their_output.replace('|', "");
        if !same_output || !same_end {
            let ours = outcome.summary(notation);
            wrong.push(format!("{program}\n  ours {ours}\n  Guile's {answer}"));
        }
    }
    assert!(
        wrong.is_empty(),
        "{} of {} differ:\n{}",
        wrong.len(),
        programs.len(),
        wrong[..wrong.len().min(60)].join("\n")
    );
    let errors = ours.iter().filter(|outcome| outcome.result.is_err()).count();
    (programs.len() - errors, errors)
}

#[test]
#[ignore = "needs Guile"]
fn guile_agrees_on_the_corpus() {
    let cases =
        built_in().into_iter().flat_map(|(_, text)| parse(text, Defaults::default()).unwrap());
    let portable = cases.filter(|case| {
        case.dialect == Dialect::Scheme && case.note.is_none() && case.name != "bare-empty-list"
    });
    let (values, errors) = compare(portable.map(|case| case.term));
    assert!(values > 60 && errors > 10, "{values} values, {errors} errors");
}

#[test]
#[ignore = "needs Guile"]
fn guile_agrees_on_every_primitive_at_its_edges() {
    let values = r#"0 1 -1 2 -7 16 9223372036854775807 -9223372036854775808 100000000000000000000 1/2 -7/2 9/4
                    2.0 -2.5 0.5 "" "ab" "1e2" 'a #f '() '(1) '(2 1) '((1 . 2) (2 3) 4) #\a #\B (vector 1 2)
                    (bytevector 97 98)"#;
    let values = words(values).unwrap();
    let mut programs = Vec::new();
    // R7RS leaves `eq?` on numbers open, and `eqv?` is the same primitive here. Guile's standard
    // ports are binary too, and the driver is using them. Nor does it check what it takes for one.
    let binary = "read-u8 peek-u8 u8-ready? read-bytevector read-bytevector! write-u8 \
                  write-bytevector get-output-bytevector";
    let is_fair = |name| name != "eq?" && !binary.split(' ').any(|own| own == name);
    for primitive in Primitive::all(Dialect::Scheme).filter(|primitive| is_fair(primitive.name())) {
        let name = primitive.name();
        let seconds = if primitive.arity().check(2).is_ok() { &values[..] } else { &values[..2] };
        programs.push(format!("({name})"));
        for a in &values {
            programs.push(format!("({name} {a})"));
            programs.extend(seconds.iter().map(|b| format!("({name} {a} {b})")));
        }
    }
    // The names of control characters are open, and so is what fills a string.
    for (name, n) in
        ["integer->char", "make-string"].iter().flat_map(|name| [1, 2, 16].map(|n| (name, n)))
    {
        let open = format!("({name} {n})");
        programs.retain(|program| *program != open);
    }
    let (values, errors) = compare(programs.into_iter());
    assert!(values > 5000 && errors > 5000, "{values} values, {errors} errors");
}

#[test]
#[ignore = "needs Guile"]
fn guile_agrees_on_generated_programs() {
    let cases = Cases::Random {
        seed: 1,
        size: 32,
        fragment: Fragment::of(Dialect::Scheme, Strategy::Value),
    };
    let programs = (0..5000).map(|i| format!("{:?}", cases.case(i).unwrap()));
    // Guile goes on treating a keyword as one in and around its own top-level definition.
    let keywords = "if lambda let begin quote else => and or define set! cond";
    let defines = |program: &str, name| {
        program.contains(&format!("(define {name} "))
            || program.contains(&format!("(define ({name}"))
    };
    let is_fair = |program: &String| {
        !keywords.split(' ').any(|name| defines(program, name))
            && !DEVIATIONS.iter().any(|words| words.iter().all(|word| program.contains(word)))
    };
    let (values, errors) = compare(programs.filter(is_fair));
    assert!(values > 2500 && errors > 100, "{values} values, {errors} errors");
}
