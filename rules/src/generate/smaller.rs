//! The terms to try in place of one that fails.

use lamcheck_text::Name;

use super::{Place, Random, Scope, nodes, parts};
use crate::ids::{Head, SortId};
use crate::syntax::{Role, Signature};
use crate::term::{Term, Terms};

/// How many of the smallest terms of its sort are tried at each place.
const SMALL_TERMS: u64 = 48;

/// What shrinking makes less: first the nodes, and then how far the atoms are from the plainest.
pub fn complexity(signature: &Signature, term: &Term) -> (usize, u64) {
    lamcheck_text::cells::spent(term.size().into());
    let (mut weight, mut pending) = (0_u64, vec![term.clone()]);
    while let Some(term) = pending.pop() {
        let text = |text: &str| text.bytes().map(|byte| u64::from(byte.abs_diff(b'a')) + 1).sum();
        weight = weight.saturating_add(match &term {
            Term::Integer(n) => n.unsigned_abs().saturating_mul(2) | u64::from(*n < 0),
            Term::Float(float) => (float.abs() * 2.0) as u64 | u64::from(float.fract() != 0.0),
            Term::Name(name) => text(name.as_str()),
            // A constant is plainer than a variable.
            Term::Variable { name, .. } => 64 + text(name.as_str()),
            Term::Blob(_) => term.as_string().map_or(u64::MAX / 4, text),
            Term::Node(_) | Term::Map(_) => term.head().0.into(),
        });
        pending.extend(parts(signature, &term).1);
    }
    (nodes(signature, term), weight)
}

impl<'a> Random<'a> {
    /// Terms of `sort` that differ from `term` in one way, and have less `complexity`. The boldest
    /// come first: a part in place of what is around it, a small term or a variable in place of a
    /// part, and then one change to all the parts that are alike.
    pub fn smaller<'s>(
        &'s self,
        term: &Term,
        sort: SortId,
    ) -> impl Iterator<Item = Term> + use<'s, 'a> {
        let (signature, whole) = (self.signature, term.clone());
        let (places, bound) = (signature.places(term, sort), complexity(signature, term));
        let places = std::rc::Rc::new(places);
        let stages = [Stage::Parts, Stage::Small, Stage::Alike].into_iter();
        let count = places.len();
        let candidates = stages
            .flat_map(move |stage| (0..count).map(move |i| (stage, i)))
            .flat_map(move |(stage, i)| {
                let (place, whole) = (&places[i], whole.clone());
                let is_alike = |other: &&Place| {
                    name(&other.term)
                        .map_or(other.term == place.term, |own| name(&place.term) == Some(own))
                };
                let news = match stage {
                    Stage::Parts => inner(signature, &places, place),
                    Stage::Small => self.small(&whole, place),
                    Stage::Alike
                        if places[..i].iter().any(|own| is_alike(&own))
                            || places[i..].iter().filter(is_alike).nth(1).is_none() =>
                    {
                        Vec::new()
                    }
                    Stage::Alike => {
                        [inner(signature, &places, place), self.small(&whole, place)].concat()
                    }
                };
                let Place { way, term: old, .. } = place.clone();
                news.into_iter().filter_map(move |new| match stage {
                    Stage::Alike => signature.rewrite(&whole, &|part| changed(part, &old, &new)),
                    _ => signature.replace(&whole, &way, new),
                })
            });
        candidates
            .filter(move |new| signature.is_in(new, sort) && complexity(signature, new) < bound)
    }

    /// The small terms that may stand at `place` in `whole`.
    fn small(&self, whole: &Term, Place { way, sort, term }: &Place) -> Vec<Term> {
        let (signature, scope) = (self.signature, Scope::at(self.signature, whole, way));
        let mut small = self.enumeration.smallest(*sort, SMALL_TERMS);
        small.retain(|own| own.size() <= term.size());
        for space in signature.namespaces() {
            small.extend(scope.names(space).rev().map(|name| space.variable(name)));
        }
        match *term {
            Term::Integer(n) => {
                small.extend([n / 2, n.saturating_abs(), n - n.signum()].map(Term::Integer))
            }
            Term::Float(float) => {
                small.extend([(float / 2.0).trunc(), float.abs()].map(Term::Float))
            }
            Term::Name(_) => small.push(Term::Name(self.vocabulary.names(*sort)[2])),
            _ => {}
        }
        // A production with fewer children, which are some of these.
        let (_, children) = parts(signature, term);
        let heads = signature.sort(*sort).heads.iter().map(|head| Head(head as u16));
        for head in heads.filter(|_| !children.is_empty()) {
            let (constructor, mut rest) = (signature.constructor(head), children.iter());
            let own = constructor
                .children
                .iter()
                .map(|sort| rest.find(|own| signature.is_in(own, *sort)).cloned());
            let own = own
                .collect::<Option<Terms>>()
                .filter(|own| !own.is_empty() && constructor.role == Role::Production);
            small.extend(own.and_then(|own| signature.assemble(head, own)));
        }
        let bound = complexity(signature, term);
        small.retain(|own| signature.is_in(own, *sort) && complexity(signature, own) < bound);
        small
    }
}

#[derive(Clone, Copy)]
enum Stage {
    Parts,
    Small,
    Alike,
}

/// The parts inside `place` that could stand there, the smallest first.
fn inner(signature: &Signature, places: &[Place], place: &Place) -> Vec<Term> {
    let mut inner: Vec<Term> = Vec::new();
    for own in places
        .iter()
        .filter(|own| own.way.len() > place.way.len() && own.way.starts_with(&place.way))
    {
        if signature.is_in(&own.term, place.sort) && !inner.contains(&own.term) {
            inner.push(own.term.clone());
        }
    }
    inner.sort_by_key(Term::size);
    inner
}

fn name(term: &Term) -> Option<Name> {
    if let Term::Name(name) | Term::Variable { name, .. } = term { Some(*name) } else { None }
}

/// What `part` becomes when each `old` is changed to `new`. A name changes in its variables too.
fn changed(part: &Term, old: &Term, new: &Term) -> Option<Term> {
    match (part, old, new) {
        (&Term::Variable { head, name, key }, &Term::Name(old), &Term::Name(new))
            if name == old =>
        {
            Some(crate::term::Namespace { head, is_first: key == name }.variable(new))
        }
        _ => (part == old).then(|| new.clone()),
    }
}
