//! Makes the instances of one property, in several ways. The ways that work are taken more often.

use super::pool::Pool;
use super::statement::Statement;
use crate::expr::{Claim, Expr, Premise, Rule};
use crate::generate::{Place, Tuples, weighted};
use crate::ids::{Head, RuleId, SortId};
use crate::solver::{Clause, Sketch, Solver};
use crate::term::{Term, Terms};
use crate::{Language, Query};

/// What an instance is made from.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Nothing,
    /// An earlier one, with a part or two left out.
    Variation,
    /// An earlier one, which the new one is to step to.
    Expansion,
}

/// One way to make instances: to derive some claims about them.
struct Way {
    clauses: Vec<Clause>,
    start: Start,
    /// How often it was taken, and how often that gave a new instance of the premises.
    taken: u64,
    fruitful: u64,
    /// The goals that it has taken in all, with the work of trying its guesses.
    spent: u64,
}

pub struct Instances<'a> {
    pub solver: Solver<'a>,
    pub statement: Statement,
    pub pool: Pool,
    /// What steps from one instance to another, and whether the property is about just one step.
    pub successor: Option<(Query<'static>, bool)>,
    tuples: Tuples,
    ways: Vec<Way>,
    /// The rules and clauses that the property can use.
    rules: Vec<RuleId>,
    must_be_closed: bool,
}

impl<'a> Instances<'a> {
    pub fn new(language: &'a Language, statement: Statement, seed: u64) -> Instances<'a> {
        let (signature, rule) = (&language.definition.signature, &statement.rule);
        let premises = &rule.premises[..statement.assumed];
        // What follows `→*` is about terms that only running can give.
        let premises =
            premises.split(|own| matches!(own.claim, Claim::Steps(_))).next().unwrap_or(&[]);
        let mut ways = Vec::new();
        let mut add = |rule: &Rule, claims: &[&[Premise]], start| {
            let outputs = if start == Start::Expansion { rule.outputs.clone() } else { Vec::new() };
            let rule = Rule { premises: claims.concat(), outputs, ..rule.clone() };
            ways.push(Way {
                clauses: Clause::lone(signature, &rule),
                start,
                taken: 0,
                fruitful: 0,
                spent: 0,
            });
        };
        let is_cut =
            |end: &usize| premises.get(*end).is_none_or(|next| next.claim.judgment().is_some());
        for end in (0..=premises.len()).filter(is_cut) {
            add(rule, &[&premises[..end]], Start::Nothing);
            add(rule, &[&premises[..end]], Start::Variation);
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
                add(&rule, &[&[lead], &premises[..i.min(premises.len())]], Start::Nothing);
            }
        }
        let successor = statement.successor(language);
        if let Some((step, _)) = &successor {
            add(
                &step.rule,
                &[&step.rule.premises, &premises[..premises.len().min(1)]],
                Start::Expansion,
            );
        }
        let (solver, needed) = (Solver::new(language, seed), language.definition.needed_by([rule]));
        Instances {
            tuples: solver.random.enumeration.tuples(statement.sorts.clone()),
            must_be_closed: premises.iter().any(|premise| premise.claim == Claim::Closed),
            pool: Pool::default(),
            rules: language.definition.rule_ids().filter(|id| needed.contains(&id.0)).collect(),
            successor,
            solver,
            statement,
            ways,
        }
    }

    /// The instance with this `number` in order of size, if there is one.
    pub fn enumerated(&self, number: u64) -> Option<Terms> {
        self.solver.random.enumeration.tuple(&self.tuples, number).flatten()
    }

    /// A guess at an instance, and the way that it was made. One from nothing has about this `size`.
    pub fn guess(&mut self, size: isize) -> (usize, Option<Terms>) {
        let is_fresh = self.pool.is_empty();
        let way = self.way(|start| match start {
            Start::Nothing => 4,
            _ if is_fresh => 0,
            Start::Variation => 3,
            Start::Expansion => 1,
        });
        let rng = &mut self.solver.random.rng;
        let wanted = if rng.bool() { self.pool.strangers(&self.rules, rng) } else { Vec::new() };
        self.solver.spares.clear();
        let unknown = vec![Sketch::Nothing; self.statement.sorts.len()];
        let (sketches, size) = match self.ways[way].start {
            Start::Nothing => (unknown, size),
            Start::Variation => self.variation(),
            Start::Expansion => {
                let reduct = self.earlier().into_iter().map(|own| Sketch::Term(own, Vec::new()));
                (unknown.into_iter().chain(reduct).collect(), size.min(4))
            }
        };
        (way, self.derive(way, &sketches, size, &wanted))
    }

    /// A guess at an instance that fits the `sketches`.
    pub fn complete(&mut self, sketches: &[Sketch], size: isize) -> Option<Terms> {
        let is_blank = sketches.iter().all(|sketch| matches!(sketch, Sketch::Nothing));
        let way = self.way(|start| {
            (start == if is_blank { Start::Nothing } else { Start::Variation }).into()
        });
        self.solver.spares.clear();
        self.derive(way, sketches, size, &[])
    }

    /// Picks a way, by the `share` of its kind, by how often it has worked and by how long it takes.
    fn way(&mut self, share: impl Fn(Start) -> u32) -> usize {
        let weight = |way: &Way| {
            let rate = 8 + 256 * (way.fruitful + 1) / (way.taken + 2);
            share(way.start) * (1 + rate * 32 / (40 + way.spent / (way.taken + 1))) as u32
        };
        let weights: Vec<_> = self.ways.iter().map(weight).collect();
        weighted(&mut self.solver.random.rng, &weights).unwrap_or(0)
    }

    fn derive(
        &mut self,
        way: usize,
        sketches: &[Sketch],
        size: isize,
        wanted: &[RuleId],
    ) -> Option<Terms> {
        let (solver, way) = (&mut self.solver, &mut self.ways[way]);
        solver.change_mood(wanted);
        solver.random.is_closed = self.must_be_closed || solver.random.rng.u8(..4) > 0;
        let guess = solver.guess(&way.clauses, sketches, size);
        (way.taken, way.spent) = (way.taken + 1, way.spent + std::mem::take(&mut solver.spent));
        Some(guess?.into_iter().take(self.statement.sorts.len()).collect())
    }

    /// Notes that a `way` gave a new instance of the premises, or not, and the `work` that it took to tell.
    pub fn reward(&mut self, way: usize, is_fruitful: bool, work: u64) {
        self.ways[way].fruitful += u64::from(is_fruitful);
        self.ways[way].spent += work / 6;
    }

    fn earlier(&mut self) -> Terms {
        self.pool.pick(&mut self.solver.random.rng).as_deref().cloned().unwrap_or_default()
    }

    /// Each part of an instance, after the position of the term that it is in.
    pub fn places(&self, terms: &[Term]) -> Vec<(usize, Place)> {
        let places = |(i, (term, sort)): (usize, (&Term, &SortId))| {
            self.solver
                .random
                .signature
                .places(term, *sort)
                .into_iter()
                .map(move |place| (i, place))
        };
        terms.iter().zip(&self.statement.sorts).enumerate().flat_map(places).collect()
    }

    /// An instance with a part or two left out, and the size of what is to stand there. That may be
    /// built around what was left out, and may have a copy of another part.
    fn variation(&mut self) -> (Vec<Sketch>, isize) {
        let (own, mut rng) = (self.earlier(), self.solver.random.rng.fork());
        let mut places = self.places(&own);
        // A binder's name is seldom worth a change.
        places.retain(|(_, place)| place.term.head() != Head::NAME || rng.u8(..4) == 0);
        let (wraps, size) = (rng.bool(), rng.isize(1..=4));
        let count = if wraps { 1 } else { [1, 1, 2][rng.usize(..3)] };
        let holes: Vec<_> = (0..count).filter_map(|_| rng.choice(&places)).cloned().collect();
        self.solver
            .spares
            .extend(holes.iter().filter(|_| wraps).map(|(_, hole)| hole.term.clone()));
        if rng.bool() {
            if rng.u8(..3) == 0 {
                let other = self.earlier();
                places = self.places(&other);
            }
            places.retain(|(_, place)| place.term.size() > 1);
            // One with a variable in it is a second use of that.
            let two = (0..2).filter_map(|_| rng.choice(&places)).map(|(_, place)| &place.term);
            self.solver.spares.extend(two.min_by_key(|part| part.free().is_empty()).cloned());
        }
        (without(&own, &holes), size + 2 * isize::from(wraps))
    }
}

/// The sketches of an instance with these `holes` in it.
pub fn without(terms: &[Term], holes: &[(usize, Place)]) -> Vec<Sketch> {
    let ways = |i| holes.iter().filter(move |(own, _)| *own == i).map(|(_, hole)| hole.way.clone());
    terms
        .iter()
        .enumerate()
        .map(|(i, term)| Sketch::Term(term.clone(), ways(i).collect()))
        .collect()
}
