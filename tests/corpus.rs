//! Runs each case of the built-in corpus as a test of its own.

use lamcheck::rules::Language;
use lamcheck_corpus::{Defaults, Grade, built_in, language_of, parse};
use lamcheck_evaluators::ALL;
use libtest_mimic::{Arguments, Trial};

fn main() {
    let mut trials = Vec::new();
    for (path, text) in built_in() {
        let file = path.with_extension("").display().to_string();
        let cases = parse(text, Defaults::default());
        for case in cases.unwrap_or_else(|error| panic!("{file} does not read: {error:?}")) {
            trials.push(Trial::test(format!("{file}::{}", case.name), move || {
                let language = language_of(text)?.and_then(|(name, _)| Language::shipped(&name));
                match language.map_or_else(|| case.run(ALL), |language| case.run_in(&language)) {
                    Grade::Passed => Ok(()),
                    Grade::Undecided(reason) => Err(reason.into()),
                    Grade::Failed(diffs) => {
                        Err(diffs.iter().map(|d| d.to_string()).collect::<String>().into())
                    }
                }
            }));
        }
    }
    assert!(trials.len() >= 60, "the corpus has only {} cases", trials.len());
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
