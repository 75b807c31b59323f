//! Other people's test data, read in place from the folder that `LAMCHECK_SUITES` names.

mod binary;

use binary::lamcheck;
use lamcheck_semantics::{Dialect, Fuel, OutcomeKind, Sexp, Term};

fn suite(path: &str) -> String {
    format!(
        "{}/{path}",
        std::env::var("LAMCHECK_SUITES").expect("LAMCHECK_SUITES names the suites' folder")
    )
}

#[test]
#[ignore = "needs LAMCHECK_SUITES"]
fn tapl_arith_gives_the_books_answers() {
    for evaluator in lamcheck_evaluators::ALL {
        let ran = lamcheck(&["eval", "--with", evaluator.name(), &suite("tapl/arith.f")]);
        assert_eq!(ran.result(), (0, "true\nfalse\n0\n1\nfalse\n"));
    }
}

#[test]
#[ignore = "needs LAMCHECK_SUITES"]
fn the_evaluators_agree_on_lambda_n_ways() {
    for (file, terms) in
        [("random15", 100), ("onesubst", 100), ("capture10", 9), ("constructed20", 20)]
    {
        let ran = lamcheck(&[
            "check",
            "--json",
            "--each-line",
            &suite(&format!("lambda-n-ways/{file}.lam")),
        ]);
        assert_eq!(
            (ran.code, ran.json()[0]["compared"].as_u64()),
            (0, Some(terms)),
            "{file}: {}",
            ran.err
        );
    }
}

#[test]
#[ignore = "needs LAMCHECK_SUITES"]
fn lennart_reads_and_its_y_combinator_loops_by_value() {
    let ran = lamcheck(&["eval", "--json", "--fuel", "10000", &suite("lambda-n-ways/lennart.lam")]);
    assert_eq!((ran.code, ran.json()[0]["betas"].as_u64()), (3, Some(10_000)));
}

#[test]
#[ignore = "needs LAMCHECK_SUITES"]
fn chibi_tests_pass_or_are_unsupported_on_every_evaluator() {
    let source = std::fs::read_to_string(suite("chibi-scheme/r5rs-tests.scm")).unwrap();
    let forms = Sexp::read_all(&source, Dialect::Scheme).unwrap();
    let text = |sexp: &Sexp| &source[sexp.span.range()];
    let (mut preamble, mut tests) = (String::new(), Vec::new());
    // The harness comes before `test-begin`. A few later forms prepare for a test.
    for form in forms.iter().skip_while(|form| !text(form).starts_with("(test-begin")) {
        match form.items() {
            [head, expected, actual] if text(head) == "test" => {
                tests.push(format!("{preamble} (equal? {} {})", text(expected), text(actual)));
            }
            _ if !text(form).starts_with("(test") => preamble += text(form),
            _ => {}
        }
    }
    for evaluator in lamcheck_evaluators::ALL {
        let mut passed = 0;
        for test in &tests {
            let outcome =
                evaluator.run(&Dialect::Scheme.read_term(test).unwrap(), Fuel::Betas(10_000));
            if outcome.kind() != OutcomeKind::Unsupported {
                assert_eq!(
                    outcome.result.ok(),
                    Some(Term::constant(true)),
                    "{}: {test}",
                    evaluator.name()
                );
                passed += 1;
            }
        }
        assert_eq!((passed, tests.len()), (166, 189), "{}", evaluator.name());
    }
}
