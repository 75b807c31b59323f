//! Other people's test data, read in place from the folder that `LAMCHECK_SUITES` names.

use lamcheck_evaluators::{Evaluator, Normaliser, SmallStep};
use lamcheck_semantics::{Dialect, Fuel};

use crate::binary::lamcheck;

fn suite(path: &str) -> String {
    format!(
        "{}/{path}",
        std::env::var("LAMCHECK_SUITES").expect("LAMCHECK_SUITES names the suites' folder")
    )
}

#[test]
#[ignore = "needs LAMCHECK_SUITES"]
fn tapl_arith_gives_the_books_answers() {
    for evaluator in lamcheck_evaluators::BY_VALUE {
        let ran = lamcheck(&["eval", "--with", evaluator.name(), &suite("tapl/arith.f")]);
        assert_eq!(ran.result(), (0, "true\nfalse\n0\n1\nfalse\n"));
    }
    let ran = lamcheck(&["eval", "--language", "arith", &suite("tapl/arith.f")]);
    assert_eq!(ran.result(), (0, "true; false; 0; succ 0; false\n"));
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
fn chibi_tests_pass_with_their_own_harness() {
    let file = suite("chibi-scheme/r5rs-tests.scm");
    for evaluator in ["machine", "small", "cek"] {
        let ran = lamcheck(&["eval", "--with", evaluator, &file]);
        let summary = (ran.code, ran.out.lines().last());
        assert_eq!(summary, (0, Some("189 out of 189 passed (100%)")), "{evaluator}: {}", ran.err);
    }
    // These cannot re-enter a continuation, which the 187th test does.
    for evaluator in ["env", "subst"] {
        let ran = lamcheck(&["eval", "--with", evaluator, &file]);
        assert_eq!((ran.code, ran.out.matches("[PASS]").count()), (3, 186), "{evaluator}");
    }
}

#[test]
#[ignore = "needs LAMCHECK_SUITES"]
fn every_lambda_n_ways_term_has_its_normal_form_and_count() {
    let (mut terms, mut counts) = (0, 0);
    for entry in std::fs::read_dir(suite("lambda-n-ways")).unwrap() {
        let normal_path = entry.unwrap().path().display().to_string();
        let Some(stem) = normal_path.strip_suffix(".nf.lam") else { continue };
        let texts = [format!("{stem}.lam"), normal_path.clone()]
            .map(|path| std::fs::read_to_string(path).unwrap());
        let [sources, normal_forms] =
            texts.each_ref().map(|text| match stem.ends_with("lennart") {
                true => vec![Dialect::Lambda.read(text).unwrap()],
                false => Dialect::Lambda.read_each_line(text).unwrap(),
            });
        let stated = |line: &str| {
            line.strip_prefix("-- numSubsts:")
                .or(line.strip_prefix("-- num substs:"))?
                .trim()
                .parse()
                .ok()
        };
        let stated: Vec<u64> =
            texts.iter().flat_map(|text| text.lines()).filter_map(stated).collect();
        assert_eq!(sources.len(), normal_forms.len(), "{stem}");
        for (i, (source, normal)) in sources.iter().zip(&normal_forms).enumerate() {
            for evaluator in [&Normaliser as &dyn Evaluator, &SmallStep::NORMAL] {
                let outcome = evaluator.run(&source.expressions[0].term, Fuel::Betas(1_000_000));
                assert!(
                    outcome.result.unwrap().alpha_eq(&normal.expressions[0].term),
                    "{stem}, term {i}"
                );
                assert!(stated.is_empty() || outcome.betas == Some(stated[i]), "{stem}, term {i}");
            }
        }
        (terms, counts) = (terms + sources.len(), counts + stated.len());
    }
    assert_eq!((terms, counts), (256, 236));
}

/// How the book's message for each runtime error starts, and how ours may.
const LOX_ERRORS: &[(&str, &[&str])] = &[
    ("Can only call", &["only functions and classes can be called"]),
    ("Expected ", &["too few arguments", "too many arguments"]),
    ("Only instances", &["only instances have properties"]),
    ("Operand", &["wrong operand"]),
    ("Stack overflow", &["stack overflow"]),
    ("Superclass must", &["the superclass is no class"]),
    ("Undefined property", &["undefined property"]),
    ("Undefined variable", &["undefined variable"]),
];

#[test]
#[ignore = "needs LAMCHECK_SUITES"]
fn lox_passes_the_tests_of_crafting_interpreters() {
    let files = walkdir::WalkDir::new(suite("craftinginterpreters")).into_iter();
    let paths = files.map(|file| file.unwrap().path().display().to_string());
    let paths: Vec<_> = paths.filter(|path| path.ends_with(".lox")).collect();
    for path in &paths {
        let text = std::fs::read_to_string(path).unwrap();
        let after = |mark| text.lines().filter_map(move |line| Some(line.split_once(mark)?.1));
        let ran = lamcheck(&["eval", "--language", "lox", "--json", path]);
        let is_refused = after("//").any(|comment| comment.contains("Error"));
        if is_refused && ran.err.starts_with("error[syntax]") {
            continue;
        }
        let (outcome, error) = (&ran.json()[0], after("// expect runtime error: ").next());
        let status = if is_refused { Some(65) } else { error.map(|_| 70) };
        let output: String = after("// expect: ").map(|line| format!("{line}\n")).collect();
        assert_eq!(ran.code, i32::from(status.is_some()), "{path}: {ran:?}");
        assert_eq!(outcome["status"].as_u64(), status, "{path}");
        assert_eq!(outcome["output"].as_str().unwrap_or(""), output, "{path}");
        if let Some(error) = error {
            let message = outcome["message"].as_str().unwrap();
            let (_, ours) = LOX_ERRORS.iter().find(|(own, _)| error.starts_with(own)).unwrap();
            let name = error.split('\'').nth(1).unwrap_or("");
            let is_alike = ours.iter().any(|own| message.contains(own)) && message.ends_with(name);
            assert!(is_alike, "{path}: {message}");
        }
    }
    assert!(paths.len() >= 119, "{}", paths.len());
}
