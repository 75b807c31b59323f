//! Tests for a language that has no programs: its judgments, on random inputs.

use std::collections::BTreeSet;

use lamcheck_proofs::Symbols;
use lamcheck_text::interrupt::is_interrupted;

use super::Test;
use crate::generate::{Random, Scope, nodes};
use crate::ids::RelationId;
use crate::{Language, Reply};

/// The most nodes that an input aims at, and the fuel of a query.
const SIZE: isize = 16;
const FUEL: u64 = 2000;

/// Up to `count` queries of each judgment, which have one answer or none.
pub fn generate(language: &Language, seed: u64, count: u64) -> Vec<Test> {
    let (mut random, mut tests) = (Random::new(&language.definition, seed), BTreeSet::new());
    let judgments = language.definition.signature.relations().filter(|(_, form)| !form.is_function);
    for (id, _) in judgments {
        // Most random inputs have no derivation, and those are kept few.
        let mut left = [count, count / 4];
        for _ in (0..count.saturating_mul(20)).take_while(|_| !is_interrupted()) {
            let Some(test) = query(language, &mut random, id).filter(|own| !tests.contains(own))
            else {
                continue;
            };
            let Ok(read) = language.read(&test.text, 0) else { continue };
            let reply = language.evaluate(&read, FUEL, Symbols::Ascii);
            let left = &mut left[usize::from(reply == Reply::NoRule)];
            if *left > 0
                && !matches!(reply, Reply::Limit(_))
                && reply.unspecified().is_none()
                && language.other_replies(&read, &reply, FUEL, Symbols::Ascii).is_empty()
            {
                *left -= 1;
                tests.insert(test);
            }
        }
    }
    tests.into_iter().collect()
}

fn query(language: &Language, random: &mut Random, id: RelationId) -> Option<Test> {
    let (signature, printer) = (&language.definition.signature, language.printer(Symbols::Ascii));
    let form = signature.form(id);
    random.change_mood();
    random.is_closed = random.rng.bool();
    let input = |sort: &_| {
        let size = random.rng.isize(1..=SIZE);
        random.term(
            *sort,
            if signature.is_environment(*sort) { size / 3 } else { size },
            &Scope::default(),
        )
    };
    let inputs = form.inputs.iter().map(input).collect::<Option<Vec<_>>>()?;
    let positions = form.join(inputs.iter().map(Some), form.outputs.iter().map(|_| None));
    let text = printer.fill(&form.notation, &printer.positions(id, false, &positions).ok()?);
    Some(Test {
        is_wide: false,
        nodes: inputs.iter().map(|input| nodes(signature, input)).sum(),
        text,
    })
}
