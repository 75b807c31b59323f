//! The shipped languages have the properties that their files claim, and the solver can run their rules backwards.

use crate::expr::{Claim, Premise, Rule};
use crate::run::{Machine, Thoroughness};
use crate::solver::{Clause, Sketch, Solver};
use crate::{Cases, Checker, Language};

#[test]
fn no_shipped_property_is_refuted() {
    for language in super::shipped() {
        let cases = Cases::new(&language, 1);
        let checked = Checker::new(&language, &cases).block(&mut (0..600), true);
        assert!(checked.findings.is_empty(), "{}: {:?}", language.name(), checked.findings);
        for law in language.laws() {
            let held = checked.tallies[law.name].held;
            assert!(held >= 50, "{}: {} held {held} times", language.name(), law.name);
        }
    }
}

/// Of 300 guesses at the inputs of `judgment`, how many it holds of.
fn good_guesses(language: &Language, judgment: &str) -> usize {
    let definition = &language.definition;
    let (id, form) =
        definition.signature.relations().find(|(_, form)| form.name == judgment).unwrap();
    let mut rule = Rule::default();
    let args: Vec<_> = form.notation.children().map(|sort| rule.invent(sort, form.span)).collect();
    rule.inputs = form.split(args.clone()).0;
    rule.premises.push(Premise {
        claim: Claim::Judgment(id),
        args,
        span: form.span,
        for_each: None,
    });
    let (clauses, mut solver) =
        (Clause::lone(&definition.signature, &rule), Solver::new(language, 1));
    let guesses = (0..300).filter_map(|_| {
        solver.change_mood(&[]);
        solver.guess(&clauses, &vec![Sketch::Nothing; form.inputs.len()], 8)
    });
    let holds = |inputs: &crate::term::Terms| {
        let mut machine =
            Machine::new(definition, &language.relations, Thoroughness::AllAnswers, 2_000, false);
        machine
            .solve(machine.relation(id), inputs.clone())
            .is_ok_and(|solved| !solved.answers.is_empty())
    };
    guesses.filter(holds).count()
}

#[test]
fn most_guesses_are_instances() {
    for (name, judgment) in [
        ("stlc", "typing"),
        ("stlc", "step"),
        ("systemf", "typing"),
        ("cbv", "env"),
        ("imp", "step"),
    ] {
        let count = good_guesses(&Language::shipped(name).unwrap(), judgment);
        assert!(count > 150, "{name}, {judgment}: {count}");
    }
}

#[test]
fn the_solver_copes_with_every_judgment_of_every_language() {
    for language in super::languages() {
        let runnable = language.relations.0.iter().filter(|own| own.obstacle.is_none());
        let forms = runnable.filter_map(|own| Some(language.definition.signature.form(own.id?)));
        let count: usize = forms
            .filter(|form| !form.is_function)
            .map(|form| good_guesses(&language, form.name))
            .sum();
        assert!(count > 30, "{}: {count}", language.name());
    }
}
