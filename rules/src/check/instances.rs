//! Makes the instances of one property, in several ways. The ways that work are taken more often.

use super::statement::Statement;
use crate::expr::{Claim, Expr, Premise, Rule};
use crate::generate::{Place, Tuples, weighted};
use crate::ids::RuleId;
use crate::solver::{Clause, Sketch, Solver};
use crate::term::{Term, Terms};
use crate::{Language, Query};

/// The most nodes of an instance that is kept to be varied.
const LARGEST_KEPT: u32 = 120;

/// One way to make instances: to derive some claims, from nothing or in a part of a kept instance.
struct Way {
    clauses: Vec<Clause>,
    varies: bool,
    /// How often it was taken, and how often that gave a new instance of the premises.
    taken: u32,
    fruitful: u32,
}

pub struct Instances<'a> {
    pub solver: Solver<'a>,
    pub statement: Statement,
    /// What steps from one instance to another, and whether the property is about just one step.
    pub successor: Option<(Query<'static>, bool)>,
    tuples: Tuples,
    ways: Vec<Way>,
    /// The instances in which rules met for the first time.
    kept: Vec<Terms>,
    must_be_closed: bool,
}

impl<'a> Instances<'a> {
    pub fn new(language: &'a Language, statement: Statement, seed: u64) -> Instances<'a> {
        let (signature, rule) = (&language.definition.signature, &statement.rule);
        let premises = &rule.premises[..statement.assumed];
        // What follows `→*` is about terms that only running can give.
        let premises =
            premises.split(|own| matches!(own.claim, Claim::Steps(_))).next().unwrap_or(&[]);
        let way = |rule: &Rule, claims: &[&[Premise]], varies| {
            let rule = Rule { premises: claims.concat(), outputs: Vec::new(), ..rule.clone() };
            Way { clauses: Clause::lone(signature, &rule), varies, taken: 0, fruitful: 0 }
        };
        let mut ways = Vec::new();
        let is_cut =
            |end: &usize| premises.get(*end).is_none_or(|next| next.claim.judgment().is_some());
        for end in (0..=premises.len()).filter(is_cut) {
            ways.extend([false, true].map(|varies| way(rule, &[&premises[..end]], varies)));
        }
        // Any later claim about what is generated can go first: a term is made to step, and then to have a type.
        for (i, claim) in rule.premises.iter().enumerate().skip(statement.assumed.min(1)) {
            let Some(id) = claim.claim.judgment().filter(|_| claim.for_each.is_none()) else {
                continue;
            };
            let (form, mut rule) = (signature.form(id), rule.clone());
            let (inputs, _) = form.split(claim.args.clone());
            let is_generated =
                |meta| rule.inputs.iter().flat_map(Expr::metas).any(|own| own == meta);
            if inputs.iter().flat_map(Expr::metas).all(is_generated) {
                let outputs: Vec<_> =
                    form.outputs.iter().map(|sort| rule.invent(*sort, claim.span)).collect();
                let lead = Premise {
                    claim: Claim::Judgment(id),
                    args: form.join(inputs, outputs),
                    ..*claim
                };
                ways.push(way(&rule, &[&[lead], &premises[..i.min(premises.len())]], false));
            }
        }
        let solver = Solver::new(language, seed);
        Instances {
            tuples: solver.random.enumeration.tuples(statement.sorts.clone()),
            must_be_closed: premises.iter().any(|premise| premise.claim == Claim::Closed),
            successor: statement.successor(language),
            kept: Vec::new(),
            solver,
            statement,
            ways,
        }
    }

    /// The instance with this `number` in order of size, if there is one.
    pub fn enumerated(&self, number: u64) -> Option<Terms> {
        self.solver.random.enumeration.tuple(&self.tuples, number).flatten()
    }

    /// A guess at an instance of about this `size` that uses the `wanted` rules, and the way that it was made.
    /// It may be made from one of the kept instances, or else from `base` if that is given.
    pub fn guess(
        &mut self,
        size: isize,
        wanted: &[RuleId],
        base: Option<&Terms>,
    ) -> (usize, Option<Terms>) {
        let has_base = base.is_some() || !self.kept.is_empty();
        let weight = |way: &Way| match way.varies && !has_base {
            true => 0,
            false => {
                (8 + 256 * (way.fruitful + 1) / (way.taken + 2))
                    * if way.varies && base.is_some() { 4 } else { 1 }
            }
        };
        let weights: Vec<_> = self.ways.iter().map(weight).collect();
        let way = weighted(&mut self.solver.random.rng, &weights).unwrap_or(0);
        self.ways[way].taken += 1;
        self.solver.change_mood(wanted);
        self.solver.random.is_closed = self.must_be_closed || self.solver.random.rng.u8(..4) > 0;
        self.solver.spares.clear();
        let (sketches, size) = match self.ways[way].varies {
            true => (self.sketches(base), self.solver.random.rng.isize(1..=size.min(8))),
            false => (vec![Sketch::Nothing; self.statement.sorts.len()], size),
        };
        (way, self.solver.guess(&self.ways[way].clauses, &sketches, size))
    }

    /// An instance with a part or two left out. Those parts, and one of another instance, become spares.
    fn sketches(&mut self, base: Option<&Terms>) -> Vec<Sketch> {
        let (signature, rng) = (self.solver.random.signature, &mut self.solver.random.rng);
        // The later ones have the rarer meetings.
        let mut pick = || {
            base.unwrap_or_else(|| {
                &self.kept[rng.usize(..self.kept.len()).max(rng.usize(..self.kept.len()))]
            })
        };
        let (own, other) = (pick(), pick());
        let places = |terms: &Terms| -> Vec<(usize, Place)> {
            let places = terms
                .iter()
                .zip(&self.statement.sorts)
                .map(|(term, sort)| signature.places(term, *sort));
            places
                .enumerate()
                .flat_map(|(i, places)| places.into_iter().map(move |place| (i, place)))
                .collect()
        };
        let (holes, mut ways) = (places(own), vec![Vec::new(); own.len()]);
        for _ in 0..[1, 1, 1, 2][rng.usize(..4)] {
            if let Some((i, place)) = rng.choice(&holes) {
                ways[*i].push(place.way.clone());
                self.solver.spares.extend(rng.bool().then(|| place.term.clone()));
            }
        }
        if rng.bool() {
            let mut parts = places(if rng.bool() { own } else { other });
            parts.retain(|(_, place)| place.term.size() > 1);
            self.solver.spares.extend(rng.choice(parts).map(|(_, place)| place.term));
        }
        own.iter().cloned().zip(ways).map(|(term, ways)| Sketch::Term(term, ways)).collect()
    }

    /// Notes that a `way` gave a new instance of the premises.
    pub fn reward(&mut self, way: usize) {
        self.ways[way].fruitful += 1;
    }

    pub fn keep(&mut self, terms: &Terms) {
        if terms.iter().map(Term::size).fold(0, u32::saturating_add) <= LARGEST_KEPT {
            self.kept.push(terms.clone());
        }
    }
}
