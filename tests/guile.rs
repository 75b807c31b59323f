//! All evaluators share the lowering and the primitives, so only another Scheme can check those.

use std::io::Write;
use std::process::Command;

use lamcheck_corpus::{Defaults, built_in, parse};
use lamcheck_evaluators::{Evaluator, Machine};
use lamcheck_oracle::{Cases, Fragment};
use lamcheck_semantics::{Constant, Dialect, Fuel, Kind, Notation, Primitive, Strategy, Term};

/// Reads programs as strings, and answers each with its output and then its value or `error`.
const DRIVER: &str = r#"
(print-enable 'r7rs-symbols)
(define (fresh)
  (let ((module (make-fresh-user-module)))
    (for-each (lambda (library) (module-use! module (resolve-interface library)))
              '((scheme base) (scheme inexact) (scheme lazy) (scheme char) (scheme cxr) (scheme write)))
    module))
(define (run text)
  (let ((module (fresh)) (port (open-input-string text)))
    (let loop ((value #f))
      (let ((form (read port)))
        (if (eof-object? form) value (loop (eval form module)))))))
(do ((text (read) (read))) ((eof-object? text))
  (catch #t
    (lambda () (let ((value (run text))) (display "=>") (write value)))
    (lambda _ (display "=>error")))
  (display "\n====\n"))"#;

fn guile(programs: &[String]) -> Vec<String> {
    let mut input = tempfile::NamedTempFile::new().unwrap();
    programs.iter().for_each(|program| writeln!(input, "{program:?}").unwrap());
    let mut command = Command::new("guile");
    command
        .args(["--no-auto-compile", "-c", DRIVER])
        .env("LC_ALL", "C.UTF-8")
        .stdin(input.reopen().unwrap());
    let output = String::from_utf8(command.output().expect("Guile is installed").stdout).unwrap();
    let answers: Vec<_> = output.split_terminator("\n====\n").map(str::to_owned).collect();
    assert_eq!(answers.len(), programs.len());
    answers
}

/// Floats are alike if they differ only in their last digits, as two libraries' may.
fn alike(ours: &Term, theirs: &Term) -> bool {
    match (ours.kind(), theirs.kind()) {
        (Kind::Const(Constant::Number(a)), Kind::Const(Constant::Number(b)))
            if let (Some(a), Some(b)) = (a.as_float(), b.as_float()) =>
        {
            a == b || (a - b).abs() <= a.abs() * 1e-13 || a.is_nan() && b.is_nan()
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

/// Compares the programs to which lamcheck gives a printable value, and gives their number.
fn compare(programs: impl Iterator<Item = String>) -> usize {
    let notation = Notation::new(Dialect::Scheme);
    let run = |program: String| {
        let outcome = Machine.run(&Dialect::Scheme.read_term(&program).ok()?, Fuel::Betas(100_000));
        let value = outcome
            .result
            .ok()
            .filter(|value| !(notation.write(value) + &outcome.output).contains("#<"))?;
        Some((program, (outcome.output, value)))
    };
    let (programs, ours): (Vec<_>, Vec<_>) = programs.filter_map(run).unzip();
    let mut wrong = Vec::new();
    for ((program, (output, value)), answer) in programs.iter().zip(ours).zip(guile(&programs)) {
        let (their_output, their_value) = answer.rsplit_once("=>").unwrap();
        let same = |theirs: Term| {
            // Guile's `(expt 0 1/2)` is 0.0, where ours is the exact one.
            let is_zero_power =
                program.starts_with("(expt 0 ") && exactness_is_open(&theirs, &value);
            alike(&value, &theirs) || exactness_is_open(&value, &theirs) || is_zero_power
        };
        // Guile puts bars round an odd symbol under `display` too, where R7RS has none.
        let displays_symbol = program.contains("(display") && program.contains("string->symbol");
        let same_output =
            output == their_output || displays_symbol && output == their_output.replace('|', "");
        if !same_output || !Dialect::Scheme.read_value(their_value).is_ok_and(same) {
            wrong.push(format!(
                "{program}\n  ours {output}=>{}\n  Guile's {answer}",
                notation.write(&value)
            ));
        }
    }
    assert!(
        wrong.is_empty(),
        "{} of {} differ:\n{}",
        wrong.len(),
        programs.len(),
        wrong[..wrong.len().min(60)].join("\n")
    );
    programs.len()
}

#[test]
#[ignore = "needs Guile"]
fn guile_agrees_on_the_corpus() {
    let cases =
        built_in().into_iter().flat_map(|(_, text)| parse(text, Defaults::default()).unwrap());
    let portable = cases.filter(|case| {
        case.dialect == Dialect::Scheme && case.note.is_none() && case.name != "bare-empty-list"
    });
    assert!(compare(portable.map(|case| case.term)) > 60);
}

#[test]
#[ignore = "needs Guile"]
fn guile_agrees_on_every_primitive_at_its_edges() {
    let values = r#"0 1 -1 2 -7 16 9223372036854775807 -9223372036854775808 100000000000000000000 1/2 -7/2 9/4
                    2.0 -2.5 0.5 "" "ab" "1e2" 'a #f '() '(1) '(2 1) '((1 . 2) (2 3) 4)"#;
    let values = lamcheck_semantics::Sexp::read_all(values, Dialect::Scheme).unwrap();
    let values: Vec<_> =
        values.iter().map(|value| value.display(Dialect::Scheme).to_string()).collect();
    let mut programs = Vec::new();
    // R7RS leaves `eq?` on numbers open, and `eqv?` is the same primitive here.
    for name in Primitive::all(Dialect::Scheme).map(Primitive::name).filter(|name| *name != "eq?") {
        programs.push(format!("({name})"));
        for a in &values {
            programs.push(format!("({name} {a})"));
            programs.extend(values.iter().map(|b| format!("({name} {a} {b})")));
        }
    }
    assert!(compare(programs.into_iter()) > 5000);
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
    assert!(
        compare(programs.filter(|program| !keywords.split(' ').any(|name| defines(program, name))))
            > 2500
    );
}
