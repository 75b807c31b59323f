//! The shipped languages have the properties that their files claim.

use std::borrow::Cow;

use lamcheck_proofs::Symbols;

use super::random::Random;
use crate::Language;
use crate::definition::{Connective, Property};
use crate::expr::{Claim, Expr, MetaId, Op, Premise, Rule};
use crate::run::{Machine, Thoroughness};
use crate::term::{Term, Terms};

const FUEL: u64 = 2_000;

/// Values for some metavariables of a property.
type Bindings = Vec<(MetaId, Term)>;

/// Each way to extend `known` so that `premises` hold. `None` at a limit.
fn solve(
    language: &Language,
    property: &Rule,
    premises: &[Premise],
    known: &Bindings,
) -> Option<Vec<Bindings>> {
    let meta = |id: &MetaId| {
        Expr::new(Op::Meta(*id, property.metavariables[id.0].sort), [], property.span)
    };
    let mut all: Vec<_> = known.iter().map(|(id, _)| *id).collect();
    let inputs = all.iter().map(meta).collect();
    all.extend(premises.iter().flat_map(|premise| &premise.args).flat_map(Expr::metas));
    let rule = Rule {
        premises: premises.to_vec(),
        inputs,
        outputs: all.iter().map(meta).collect(),
        ..property.clone()
    };
    let query = language.query(Cow::Owned(rule), Terms::new()).unwrap();
    let mut machine = Machine::new(
        &language.definition,
        &language.relations,
        Thoroughness::AllAnswers,
        FUEL,
        false,
    );
    let solved = machine
        .solve(&query.relation, known.iter().map(|(_, term)| term.clone()).collect())
        .ok()?;
    Some(
        solved
            .answers
            .into_iter()
            .map(|answer| all.iter().copied().zip(answer.outputs).collect())
            .collect(),
    )
}

/// The inputs that no earlier premise gives.
fn generated(language: &Language, rule: &Rule) -> Vec<MetaId> {
    let (mut given, mut generated) = (Vec::new(), Vec::new());
    for premise in &rule.premises {
        let (inputs, outputs) = match premise.claim {
            Claim::Judgment(id) | Claim::Steps(id) => {
                language.definition.signature.form(id).split(&premise.args)
            }
            _ => (vec![&premise.args[0]], premise.args[1..].iter().collect()),
        };
        for meta in inputs.into_iter().flat_map(Expr::metas) {
            if !given.contains(&meta) && !generated.contains(&meta) {
                generated.push(meta);
            }
        }
        given.extend(outputs.into_iter().flat_map(Expr::metas));
    }
    generated
}

/// Whether the conclusion holds of each instance of the premises. `None` if there is none, or at a limit.
fn holds(
    language: &Language,
    Property { rule, assumed, connective }: &Property,
    known: &Bindings,
) -> Option<bool> {
    let (premises, conclusions) = rule.premises.split_at(*assumed);
    let is_met = |claims: &[Premise], known: &Bindings| {
        Some(!solve(language, rule, claims, known)?.is_empty())
    };
    let all = |claims: &[Premise], known: &Bindings, then: &dyn Fn(&Bindings) -> Option<bool>| {
        solve(language, rule, claims, known)?
            .iter()
            .try_fold(true, |held, known| Some(held && then(known)?))
    };
    is_met(premises, known)?.then_some(())?;
    all(premises, known, &|known| match connective {
        Connective::And => is_met(conclusions, known),
        Connective::Or => {
            conclusions.chunks(1).try_fold(false, |held, claim| Some(held || is_met(claim, known)?))
        }
        Connective::Iff => {
            let (left, right) = conclusions.split_at(1);
            Some(
                all(left, known, &|known| is_met(right, known))?
                    && all(right, known, &|known| is_met(left, known))?,
            )
        }
    })
}

/// A counterexample to some property, or else the fewest instances that any was tried on.
fn refute(language: &Language) -> Result<usize, String> {
    let (mut random, mut fewest) = (Random::new(&language.definition.signature), usize::MAX);
    for property in &language.definition.properties {
        let (metas, mut count) = (generated(language, &property.rule), 0);
        let sorts: Vec<_> =
            metas.iter().map(|meta| property.rule.metavariables[meta.0].sort).collect();
        for terms in (0..40_000).filter_map(|_| random.terms(&sorts)) {
            if count == 500 {
                break;
            }
            match holds(language, property, &metas.iter().copied().zip(terms.clone()).collect()) {
                Some(true) => count += 1,
                Some(false) => {
                    let texts: Vec<_> = terms
                        .iter()
                        .map(|term| language.printer(Symbols::Unicode).term(term).unwrap())
                        .collect();
                    return Err(format!("{} fails on {texts:?}", property.rule.name));
                }
                None => {}
            }
        }
        fewest = fewest.min(count);
    }
    Ok(fewest)
}

#[test]
fn no_shipped_property_is_refuted() {
    for language in super::shipped() {
        let tried = refute(&language);
        assert!(tried.as_ref().is_ok_and(|count| *count >= 100), "{}: {tried:?}", language.name());
    }
}

#[test]
fn a_wrong_rule_is_refuted() {
    let text = "language wrong extends arith\njudgment step\n  pred 0 -> true  [E-PredZero]\n";
    let refuted = refute(&Language::from_text("wrong", text).unwrap());
    assert!(
        refuted.as_ref().is_err_and(|reason| reason.starts_with("preservation")),
        "{refuted:?}"
    );
}

#[test]
fn what_is_called_deterministic_has_one_answer_at_most() {
    for language in super::shipped() {
        let (definition, mut random) =
            (&language.definition, Random::new(&language.definition.signature));
        for id in &definition.deterministic {
            let (relation, mut held) = (&language.relations.0[id.0], 0);
            for inputs in (0..1_000).filter_map(|_| random.terms(&relation.inputs)) {
                let mut machine = Machine::new(
                    definition,
                    &language.relations,
                    Thoroughness::AllAnswers,
                    FUEL,
                    false,
                );
                let count = machine
                    .solve(relation, inputs.clone())
                    .map_or(0, |solved| solved.answers.len());
                assert!(count <= 1, "{}: {inputs:?}", language.name());
                held += count;
            }
            assert!(held >= 20, "{}: {id:?} held {held} times", language.name());
        }
    }
}
