//! Which functions and judgments a rule depends on.

use crate::bits::Bits;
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

/// The `roots`, and all that their rules need.
pub fn needed(definition: &Definition, roots: impl Iterator<Item = RelationId>) -> Bits {
    let (mut pending, mut found) = (Vec::from_iter(roots), Bits::default());
    while let Some(RelationId(id)) = pending.pop() {
        if !found.contains(id) {
            found.insert(id);
            pending.extend(definition.rules[id].iter().flat_map(named_by));
        }
    }
    found
}

/// What works out a program's answer. A judgment that only admits it, as typing does, is not among it.
pub fn answering(definition: &Definition) -> Bits {
    let Some(program) = &definition.program else { return Bits::default() };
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
    needed(definition, named_by(&rule))
}
