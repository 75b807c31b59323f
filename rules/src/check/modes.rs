//! Which metavariables of a property are generated, and how the others pass from claim to claim.

use crate::definition::{Connective, Property};
use crate::expr::{Claim, Expr, MetaId, Op, Premise, Rule};
use crate::ids::{Head, SortId};
use crate::plan::Relation;
use crate::syntax::Signature;
use crate::term::Term;

/// `property`, with that side of each `=` on the left which is generated if nothing gives either: one
/// with a call or arithmetic in it, or else the one that the other sides of `or` or `iff` are about too.
pub fn oriented(property: &Property) -> Rule {
    let (mut rule, claims) = (property.rule.clone(), &property.rule.premises);
    for (i, premise) in rule.premises.iter_mut().enumerate() {
        let is_alternative = i >= property.assumed && property.connective != Connective::And;
        let mentions = |meta: MetaId| {
            claims
                .iter()
                .filter(|claim| claim.args.iter().flat_map(Expr::metas).any(|own| own == meta))
                .count()
        };
        let rank = |side: &Expr| {
            (is_computed(side), side.metas().map(mentions).min().filter(|_| is_alternative))
        };
        if premise.claim == Claim::Equal && rank(&premise.args[0]) < rank(&premise.args[1]) {
            premise.args.reverse();
        }
    }
    rule
}

fn is_computed(expr: &Expr) -> bool {
    !expr.parts().all(Expr::is_pattern)
}

/// The inputs that nothing gives: metavariables, and whole sequences. They are what the check of
/// modes finds unbound, one after another, in the order in which they are written.
pub fn generated(signature: &Signature, rule: &Rule, property: &Property) -> Vec<Expr> {
    let (premises, conclusions) = rule.premises.split_at(property.assumed);
    let mut sides: Vec<_> = match property.connective {
        Connective::And => vec![conclusions],
        _ => conclusions.chunks(1).collect(),
    };
    // In `v = e  or  e → r`, it is the step that says which of `v` and `e` is an input.
    sides.sort_by_key(|side| {
        side.iter().all(|own| own.claim == Claim::Equal && !is_computed(&own.args[0]))
    });
    let mut trial = Rule { inputs: Vec::new(), ..rule.clone() };
    for side in [&[][..]].into_iter().chain(sides) {
        trial.premises = [premises, side].concat();
        while let Err(error) = Relation::query(signature, &trial) {
            let is_blamed = |part: &&Expr| part.span == error.span;
            let meta = trial
                .terms()
                .flat_map(Expr::parts)
                .find(is_blamed)
                .and_then(|own| own.metas().next());
            match meta.and_then(|meta| input_for(signature, rule, meta)) {
                Some(new) if !trial.inputs.iter().any(|own| own.is_like(&new)) => {
                    trial.inputs.push(new)
                }
                _ => break,
            }
        }
    }
    trial.inputs.sort_by_key(|input| input.metas().map(|meta| meta.0).max());
    trial.inputs
}

/// What to generate so that `meta` has a value.
fn input_for(signature: &Signature, rule: &Rule, meta: MetaId) -> Option<Expr> {
    let Some(index) = family_index(rule, meta) else { return Some(named(rule, meta)) };
    rule.terms().flat_map(Expr::parts).find_map(|part| match part.op {
        Op::Repeat { cons, index: own }
            if own == index && part.args[0].metas().any(|own| own == meta) =>
        {
            let nil = signature.sequence(signature.constructor(cons).sort?)?.nil;
            let nil =
                Expr::new(Op::Constant(signature.make(nil, Default::default())?), [], part.span);
            Some(Expr::new(part.op.clone(), [part.args[0].clone(), nil], part.span))
        }
        _ => None,
    })
}

pub fn sort_of(signature: &Signature, generated: &Expr) -> SortId {
    match generated.op {
        Op::Meta(_, sort) => sort,
        Op::Repeat { cons, .. } => signature.constructor(cons).sort.unwrap_or(SortId::ANY),
        _ => SortId::ANY,
    }
}

/// The `n`, if `meta` is like the `eₙ` of `e₁, …, eₙ`, and so stands for many terms.
fn family_index(rule: &Rule, meta: MetaId) -> Option<char> {
    let own = &rule.metavariables[meta.0];
    let is_state =
        rule.metavariables.iter().any(|other| other.is_carried() && other.stem == own.stem);
    let is_repeated = |index: &char| {
        let repeats = |part: &Expr| matches!(part.op, Op::Repeat { index: own, .. } | Op::Fold { index: own } if own == *index);
        rule.premises.iter().any(|premise| premise.for_each == Some(*index))
            || rule.terms().flat_map(Expr::parts).any(repeats)
    };
    own.index().filter(is_repeated).filter(|_| !is_state)
}

fn named(rule: &Rule, meta: MetaId) -> Expr {
    Expr::new(Op::Meta(meta, rule.metavariables[meta.0].sort), [], rule.span)
}

/// The metavariables of `claims` that have a value once those hold.
pub fn metas_of(rule: &Rule, claims: &[Premise]) -> Vec<MetaId> {
    let mut metas: Vec<_> =
        claims.iter().flat_map(|claim| &claim.args).flat_map(Expr::metas).collect();
    metas.retain(|meta| !rule.metavariables[meta.0].is_carried());
    metas.sort_by_key(|meta| meta.0);
    metas.dedup();
    metas
}

/// What takes the value of `meta` from one query to the next: itself, or a list of all that it stands for.
pub fn carrier(rule: &Rule, meta: MetaId) -> Expr {
    let nil = Expr::new(Op::Constant(Term::list(std::iter::empty())), [], rule.span);
    match family_index(rule, meta) {
        Some(index) => {
            Expr::new(Op::Repeat { cons: Head::CONS, index }, [named(rule, meta), nil], rule.span)
        }
        None => named(rule, meta),
    }
}
