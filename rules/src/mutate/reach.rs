//! Which functions and judgments a rule depends on.

use crate::definition::Definition;
use crate::expr::{Claim, Expr, Op, Rule};
use crate::ids::RelationId;

/// Those that `rule` names, but for the ones that only say what is unspecified.
pub fn named_by(rule: &Rule) -> impl Iterator<Item = RelationId> {
    let premises = rule.premises.iter().filter(|premise| premise.claim != Claim::Unspecified);
    let terms = premises.clone().flat_map(|premise| &premise.args).chain(&rule.outputs);
    let calls = terms.flat_map(Expr::parts).filter_map(|part| match part.op {
        Op::Call(id) => Some(id),
        _ => None,
    });
    premises.filter_map(|premise| premise.claim.judgment()).chain(calls)
}

/// Each judgment, and each function that something needs.
pub fn mutable(definition: &Definition) -> impl Iterator<Item = RelationId> {
    let forms = || definition.signature.relations();
    let judgments = forms().filter(|(_, form)| !form.is_function);
    let users = judgments.flat_map(|(id, _)| &definition.rules[id.0]).chain(&definition.examples);
    let users = users.chain(definition.properties.iter().map(|property| &property.rule));
    let users = users.chain(definition.program.iter().map(|program| &program.rule));
    let needed = definition.needed_through(users, |rule| named_by(rule).collect());
    forms().filter(move |(id, form)| !form.is_function || needed.contains(id)).map(|(id, _)| id)
}

/// What works out a program's answer. A judgment that only admits it, as typing does, is not among it.
pub fn answering(definition: &Definition) -> Vec<RelationId> {
    let Some(program) = &definition.program else { return Vec::new() };
    let mut rule = program.rule.clone();
    let given: Vec<_> = rule.inputs.iter().flat_map(Expr::metas).collect();
    let mut wanted: Vec<_> = rule.outputs.iter().flat_map(Expr::metas).collect();
    for i in (0..rule.premises.len()).rev() {
        let metas: Vec<_> = rule.premises[i].args.iter().flat_map(Expr::metas).collect();
        let is_last = i + 1 == program.rule.premises.len();
        if is_last || metas.iter().any(|meta| wanted.contains(meta) && !given.contains(meta)) {
            wanted.extend(metas);
        } else {
            rule.premises.remove(i);
        }
    }
    definition.needed_by([&rule])
}
