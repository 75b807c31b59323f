//! The fast ways to an answer, held to the plain search for all of them.

use std::borrow::Cow;

use lamcheck_proofs::Symbols;

use crate::Language;
use crate::expr::{Claim, Expr, Op, Premise, Rule};
use crate::generate::Random;
use crate::ids::SortId;
use crate::run::{Answer, Machine, Thoroughness};
use crate::term::Term;

const FUEL: u64 = 200;

/// The answers to `claim`, and whether any may have been passed over. `None` at a limit.
fn answers(
    language: &Language,
    claim: Claim,
    inputs: &[Term],
    thoroughness: Thoroughness,
    records: bool,
) -> Option<(Vec<Answer>, bool)> {
    let (Claim::Judgment(id) | Claim::Steps(id)) = claim else { return None };
    let (form, mut rule) = (language.definition.signature.form(id), Rule::default());
    rule.outputs = form.outputs.iter().map(|_| rule.invent(SortId::ANY, form.span)).collect();
    let given = inputs.iter().map(|term| Expr::new(Op::Constant(term.clone()), [], form.span));
    rule.premises.push(Premise {
        claim,
        args: form.join(given, rule.outputs.clone()),
        span: form.span,
        for_each: None,
    });
    let query = language.query(Cow::Owned(rule), Default::default()).ok()?;
    let mut machine =
        Machine::new(&language.definition, &language.relations, thoroughness, FUEL, records);
    let solved = machine.solve(&query.relation, Default::default()).ok()?;
    Some((solved.answers.into_vec(), machine.has_skipped))
}

#[test]
fn a_first_answer_is_one_of_all_and_none_is_missed_unawares() {
    for language in super::languages() {
        let signature = &language.definition.signature;
        let (mut random, mut held) = (Random::new(&language.definition, 1), 0);
        for (id, form) in signature.relations().filter(|(_, form)| !form.is_function) {
            let claims = [Claim::Judgment(id)]
                .into_iter()
                .chain(form.steps.as_ref().map(|_| Claim::Steps(id)));
            for (claim, inputs) in claims
                .cycle()
                .take(400)
                .filter_map(|claim| Some((claim, super::terms(&mut random, &form.inputs)?)))
            {
                let shown = || {
                    inputs
                        .iter()
                        .map(|term| language.printer(Symbols::Unicode).term(term).unwrap())
                        .collect::<Vec<_>>()
                };
                let Some((all, _)) =
                    answers(&language, claim, &inputs, Thoroughness::AllAnswers, false)
                else {
                    continue;
                };
                for records in [false, true] {
                    let Some((first, has_skipped)) =
                        answers(&language, claim, &inputs, Thoroughness::FirstAnswers, records)
                    else {
                        continue;
                    };
                    let is_sound = first
                        .iter()
                        .all(|own| all.iter().any(|other| other.outputs == own.outputs));
                    let is_complete = !first.is_empty() || has_skipped || all.is_empty();
                    assert!(
                        is_sound && is_complete,
                        "{}: {claim:?} of {} on {:?}",
                        language.name(),
                        form.name,
                        shown()
                    );
                    held += first.len();
                }
            }
        }
        assert!(held > 50, "{}: {held}", language.name());
    }
}
