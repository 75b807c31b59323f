//! Programs that are like a given one, with a few things changed.

use super::baseline::Baseline;
use crate::Language;
use crate::generate::{Place, Random, Scope, parts};
use crate::ids::{Head, SortId};
use crate::syntax::Role;
use crate::term::{Term, Terms};

/// The most nodes that a change may lead to, unless there were more before.
const MOST_NODES: u32 = 120;

pub struct Neighbours<'a> {
    language: &'a Language,
    pub random: Random<'a>,
    /// The sort of programs.
    pub sort: SortId,
    /// Programs to take parts from.
    pub donors: Vec<Term>,
}

impl<'a> Neighbours<'a> {
    /// `None` if the language has no programs.
    pub fn new(language: &'a Language, seed: u64) -> Option<Neighbours<'a>> {
        let sort = language.definition.program.as_ref()?.sort?;
        let mut random = Random::new(&language.definition, seed);
        random.is_closed = true;
        Some(Neighbours { language, random, sort, donors: example_programs(language, sort) })
    }

    /// `program` after so many `changes`, if the language finishes it and leaves nothing open.
    pub fn baseline(&mut self, program: &Term, changes: usize) -> Option<Baseline> {
        let most = MOST_NODES.max(program.size());
        let mut new = program.clone();
        for _ in 0..changes {
            let changed = (0..8).find_map(|_| self.change(&new).filter(|own| *own != new));
            new = changed.filter(|changed| changed.size() <= most)?;
        }
        Baseline::of_program(self.language, new).filter(Baseline::is_specified)
    }

    fn change(&mut self, whole: &Term) -> Option<Term> {
        let signature = self.random.signature;
        let places = signature.places(whole, self.sort);
        let place = self.random.rng.choice(&places)?;
        let scope = Scope::at(signature, whole, &place.way);
        let new = match self.random.rng.u8(..10) {
            0..3 => {
                let size = self.random.rng.isize(1..5);
                self.random.term(place.sort, size, &scope)?
            }
            3 | 4 => self.part(&places, place.sort)?,
            5 => {
                let donor = self.random.rng.choice(&self.donors)?;
                self.part(&signature.places(donor, self.sort), place.sort)?
            }
            6 => return self.graft(place),
            _ => self.around(place, &places, &scope)?,
        };
        signature.replace(whole, &place.way, new).filter(|new| signature.is_in(new, self.sort))
    }

    /// One of `places` that is of `sort`.
    fn part(&mut self, places: &[Place], sort: SortId) -> Option<Term> {
        let fitting = places.iter().filter(|own| self.random.signature.is_in(&own.term, sort));
        Some(self.random.rng.choice(Vec::from_iter(fitting))?.term.clone())
    }

    /// A donor, with the term at `place` for one of its own parts.
    fn graft(&mut self, place: &Place) -> Option<Term> {
        let (signature, donor) = (self.random.signature, self.random.rng.choice(&self.donors)?);
        let mut places = signature.places(donor, self.sort);
        places.retain(|own| signature.is_in(&place.term, own.sort));
        signature.replace(donor, &self.random.rng.choice(places)?.way, place.term.clone())
    }

    /// Another form at `place`, which keeps the term there, or else its children.
    fn around(&mut self, place: &Place, places: &[Place], scope: &Scope) -> Option<Term> {
        let signature = self.random.signature;
        let heads = signature.sort(place.sort).heads.iter().map(|head| Head(head as u16));
        let heads = heads.filter(|head| {
            let own = signature.constructor(*head);
            !own.children.is_empty() && !matches!(own.role, Role::Variable(_))
        });
        let head = self.random.rng.choice(Vec::from_iter(heads))?;
        let mut kept: Terms = match self.random.rng.bool() {
            true => [place.term.clone()].into_iter().collect(),
            false => parts(signature, &place.term).1,
        };
        let sorts = &signature.constructor(head).children;
        let mut children = vec![None; sorts.len()];
        let first = if kept.len() == 1 { self.random.rng.usize(..sorts.len()) } else { 0 };
        for i in (first..sorts.len()).chain(0..first) {
            let own = kept.iter().position(|own| signature.is_in(own, sorts[i]));
            children[i] = match own {
                Some(own) => Some(kept.remove(own)),
                None if self.random.rng.bool() => self.part(places, sorts[i]),
                None => None,
            };
        }
        self.random.node(head, scope, &mut |random, i, scope| {
            children[i].take().or_else(|| random.term(sorts[i], 2, scope))
        })
    }
}

/// The programs that the language's examples are about.
fn example_programs(language: &Language, sort: SortId) -> Vec<Term> {
    let definition = &language.definition;
    let terms = definition.examples.iter().flat_map(|example| example.terms());
    let constants = terms.filter_map(|term| match &term.op {
        crate::expr::Op::Constant(term) => Some(term.clone()),
        _ => None,
    });
    constants.filter(|term| term.size() > 1 && definition.signature.is_in(term, sort)).collect()
}
