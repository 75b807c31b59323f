//! Programs that R7RS leaves open, each beside a like one that it defines.

use lamcheck_semantics::{Dialect, Strategy};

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
