//! Programs that R7RS leaves open, each beside a like one that it defines.

use lamcheck_evaluators::{Evaluator, Machine};
use lamcheck_harness::{Expectation, Protocol};
use lamcheck_semantics::{Dialect, Fuel, Strategy};

use super::TargetLanguage;
use crate::outside::probes::probes;
use crate::{Case, Profile, Trait};

fn language(traits: &[Trait]) -> TargetLanguage {
    TargetLanguage::new(&Profile { traits: traits.to_vec(), ..Profile::new(Dialect::Scheme) })
}

#[test]
fn each_program_of_the_table_is_refused_or_admitted_as_it_says() {
    let mut wrong = Vec::new();
    for line in include_str!("tests.txt").lines().filter(|line| line.starts_with(['+', '-'])) {
        let (verdict, program) = line.split_once(' ').unwrap();
        let traits = Vec::from_iter(verdict.split(',').skip(1).map(|name| name.parse().unwrap()));
        let language = language(&traits);
        let case = Case::read(Dialect::Scheme, program).expect(program);
        if !language.outcome(&case.term).unwrap().is_finished() {
            wrong.push(format!("{line}\n  has no outcome"));
        }
        match (language.examine(&case), verdict.starts_with('+')) {
            (Ok(trial), false) => wrong.push(format!("{line}\n  gives {}", trial.expected.text())),
            (Err(refusal), true) => wrong.push(format!("{line}\n  refused, since {refusal}")),
            _ => {}
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_probe_is_admitted_and_uses_its_own_feature() {
    let (language, mut wrong) = (language(&[]), Vec::new());
    for probe in probes(Dialect::Scheme, Strategy::Value) {
        for program in probe.programs() {
            match language.examine(&Case::read(Dialect::Scheme, program).expect(program)) {
                Ok(trial) if trial.features.contains(&probe.feature) => {}
                Ok(_) => wrong.push(format!("{program} does not use {}", probe.feature.name())),
                Err(refusal) => wrong.push(format!("{program} is refused, since {refusal}")),
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_admitted_programs_give_the_same_answers_when_they_share_a_run() {
    let language = language(&[]);
    let programs = include_str!("tests.txt").lines().filter_map(|line| line.strip_prefix("+ "));
    let trials = Vec::from_iter(programs.map(|program| language.trial(program).unwrap()));
    let sources = Vec::from_iter(trials.iter().map(|trial| trial.source.as_str()));
    let batch = Dialect::Scheme.read_term(&language.profile.batch(&sources)).unwrap();
    let output = Machine.run(&batch, Fuel::Betas(100_000)).output;
    let (answers, _) = language.profile.answers(&output);
    assert_eq!(answers.len(), trials.len());
    for (trial, answer) in trials.iter().zip(answers) {
        assert!(language.profile.accepts(&trial.expected, answer), "{}: {answer}", trial.source);
    }
}

#[test]
fn the_labels_of_a_cycle_may_be_anywhere_and_other_data_has_none() {
    let accepts = |right: &str, answer| {
        let right = Expectation::computed(String::new(), Some(right.to_owned()));
        Profile::new(Dialect::Scheme).accepts(&right, answer)
    };
    for (right, alike, unlike) in [
        ("#0=(1 . #0#)", "(1 . #7=(1 1 . #7#))", "#0=(1 2 . #0#)"),
        ("#0=#(a #0#)", "#1=#(a #(a #1#))", "#(a #(a))"),
        ("#0=(#0#)", "(#3=(#3#))", "(#0#)"),
        ("((1) (1))", "((1)  (1))", "(#0=(1) #0#)"),
        (r"#(#\space 0.5)", r"#(#\x20 .5)", r"(#\space 0.5)"),
    ] {
        assert!(accepts(right, alike) && !accepts(right, unlike), "{right}");
    }
}
