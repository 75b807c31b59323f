//! Recognises a function that looks for a key along a chain, as a lookup in an environment does.
//!
//! Most languages have one, and spend much of their time in it. It can pass the links that have
//! another key without a call for each.

use crate::expr::{Claim, Expr, Op, Rule};
use crate::ids::{Head, RelationId};
use crate::syntax::Signature;
use crate::term::Term;

#[derive(Clone, Copy, Debug)]
pub struct Scan {
    /// The inputs that are the chain and the key.
    pub chain: usize,
    pub key: usize,
    link: Head,
    /// The children of a link that are its key and the rest of the chain.
    own_key: usize,
    rest: usize,
}

impl Scan {
    pub fn new(signature: &Signature, id: RelationId, clauses: &[Rule]) -> Option<Scan> {
        let form = signature.form(id);
        clauses.iter().filter(|_| form.is_function).find_map(|passing| {
            // `f(ρ, y ↦ v; x) = f(ρ; x)`
            let [Expr { op: Op::Call(called), args, .. }] = &passing.outputs[..] else {
                return None;
            };
            if *called != id {
                return None;
            }
            let mut changed = (0..args.len())
                .filter(|i| args[*i].meta().is_none() || !args[*i].is_like(&passing.inputs[*i]));
            let (Some(chain), None) = (changed.next(), changed.next()) else {
                return None;
            };
            let Expr { op: Op::Node(link), args: children, .. } = &passing.inputs[chain] else {
                return None;
            };
            let rest = children.iter().position(|child| child.is_like(&args[chain]))?;
            let inputs = passing
                .inputs
                .iter()
                .zip(&form.inputs)
                .enumerate()
                .filter(|(i, _)| *i != chain)
                .map(|(_, pair)| pair);
            let mut parts =
                inputs.chain(children.iter().zip(&signature.constructor(*link).children));
            let takes_any_link = parts
                .all(|(part, sort)| part.meta().is_some() && signature.covers(part, *sort))
                && Expr::are_linear(&passing.inputs)
                && signature
                    .is_within(signature.constructor(*link).children[rest], form.inputs[chain]);
            let takes_links = |clause: &&Rule| {
                signature
                    .heads_of(&clause.inputs[chain])
                    .is_none_or(|heads| heads.contains(link.index()))
            };
            let rivals: Vec<_> = clauses.iter().filter(takes_links).collect();
            let mut places = (0..args.len())
                .flat_map(|key| (0..children.len()).map(move |own_key| (key, own_key)));
            let (key, own_key) = places.find(|&(key, own_key)| {
                // `f(ρ, x ↦ v; x) = v`
                let has_key = |clause: &Rule| {
                    clause.inputs[chain].op == Op::Node(*link)
                        && clause.inputs[key].meta().is_some()
                        && clause.inputs[chain].args[own_key].is_like(&clause.inputs[key])
                };
                let is_unequal = |sides: &[Expr]| {
                    [&passing.inputs[key], &children[own_key]]
                        .iter()
                        .all(|own| sides.iter().any(|side| side.is_like(own)))
                };
                passing
                    .premises
                    .iter()
                    .all(|premise| premise.claim == Claim::Unequal && is_unequal(&premise.args))
                    && rivals.iter().all(|clause| std::ptr::eq(*clause, passing) || has_key(clause))
            })?;
            takes_any_link.then_some(Scan { chain, key, link: *link, own_key, rest })
        })
    }

    /// The first link of `chain` that has `key`, or its end, and how many were passed.
    #[inline]
    pub fn seek<'t>(&self, mut chain: &'t Term, key: &Term) -> (&'t Term, u64) {
        let mut passed = 0;
        while let Term::Node(node) = chain
            && node.head == self.link
            && match (&node.children[self.own_key], key) {
                (Term::Name(own), Term::Name(key)) => own != key,
                (own, key) => own != key,
            }
        {
            (chain, passed) = (&node.children[self.rest], passed + 1);
        }
        (chain, passed)
    }
}
