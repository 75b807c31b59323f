//! A guess under way: the terms that it is making, and what is left to show of them.

use smallvec::SmallVec;

use super::Clause;
use super::mood::{Mood, Situation};
use super::store::{Cell, Id, Ids, Store};
use crate::Language;
use crate::expr::Claim;
use crate::generate::{Random, parts};
use crate::ids::{RelationId, RuleId, SortId};
use crate::run::{Machine, Thoroughness};
use crate::syntax::Role;
use crate::term::{Operator, Term, Terms};

/// The fuel for all the goals of one guess whose inputs are known.
const FUEL: u64 = 1_000;

/// What is left to show of some terms.
#[derive(Clone, Debug)]
pub(super) struct Goal {
    pub kind: Kind,
    /// The inputs, and then the outputs or the result.
    pub args: Ids,
    /// About how many rules its derivation should have.
    pub size: isize,
    /// How many variables the rules below it have bound.
    pub bound: u8,
    pub is_side_condition: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Holds(RelationId),
    Test(Claim),
    Arithmetic(Operator),
    Lookup,
    Substitute,
    Plug,
}

/// What is given of one term that is to be guessed.
#[derive(Clone, Debug)]
pub enum Sketch {
    Nothing,
    /// All of a term but the parts at the ends of these ways.
    Term(Term, Vec<SmallVec<[u8; 24]>>),
}

pub struct Solver<'a> {
    pub random: Random<'a>,
    /// Terms that it may use in place of new ones.
    pub spares: Terms,
    pub(super) store: Store<'a>,
    pub(super) goals: Vec<Goal>,
    /// How many more goals it may take up.
    pub(super) budget: usize,
    pub(super) machine: Machine<'a>,
    language: &'a Language,
    pub(super) clauses: std::rc::Rc<[Vec<Clause>]>,
    pub(super) mood: Mood,
    /// The goals that it has taken up, in all its guesses.
    pub spent: u64,
}

impl<'a> Solver<'a> {
    pub fn new(language: &'a Language, seed: u64) -> Solver<'a> {
        let definition = &language.definition;
        Solver {
            random: Random::new(definition, seed),
            spares: Terms::new(),
            store: Store::new(&definition.signature),
            goals: Vec::new(),
            budget: 0,
            spent: 0,
            machine: Solver::machine(language),
            language,
            clauses: Clause::of(definition).into(),
            mood: Mood::even(definition),
        }
    }

    fn machine(language: &Language) -> Machine<'_> {
        let Language { definition, relations, .. } = language;
        Machine::new(definition, relations, Thoroughness::AllAnswers, FUEL, false)
    }

    /// Favours some rules and productions over others in what follows, and most of all those `wanted`.
    pub fn change_mood(&mut self, wanted: &[RuleId]) {
        self.random.change_mood();
        self.mood.change(&mut self.random.rng, wanted);
    }

    /// Guesses inputs for one of `clauses`, from the `sketches` of them, such that its premises hold.
    pub fn guess(&mut self, clauses: &[Clause], sketches: &[Sketch], size: isize) -> Option<Terms> {
        let clause = self.random.rng.choice(clauses)?;
        self.store.clear(self.random.rng.u64(..));
        self.goals.clear();
        (self.machine, self.budget) =
            (Solver::machine(self.language), 120 + 16 * size.max(0) as usize);
        let mut args = Ids::new();
        for sketch in sketches {
            args.push(match sketch {
                Sketch::Nothing => self.store.add(Cell::Free(SortId::ANY)),
                Sketch::Term(term, ways) => {
                    let ways: Vec<_> = ways.iter().map(|way| &way[..]).collect();
                    self.sketch(term, SortId::ANY, &ways)
                }
            });
            self.budget +=
                if let Sketch::Term(term, _) = sketch { 4 * term.size() as usize } else { 0 };
        }
        // Unification shares parts, so a few rules can make a type that is enormous as a tree.
        let largest = self.budget as u64;
        let frame = self.conclude(clause, &args)?;
        self.derive(clause, frame, 0, &Situation { size, bound: 0, is_compound: false }, true)?;
        self.finish(&args, size)?;
        let is_small =
            |terms: &Terms| terms.iter().map(|own| u64::from(own.size())).sum::<u64>() <= largest;
        self.store.terms(&args).filter(is_small)
    }

    fn sketch(&mut self, term: &Term, sort: SortId, ways: &[&[u8]]) -> Id {
        if ways.is_empty() {
            return self.store.add(Cell::Known(term.clone()));
        } else if ways.iter().any(|way| way.is_empty()) {
            return self.store.add(Cell::Free(sort));
        }
        let (head, children) = parts(self.random.signature, term);
        let constructor = self.random.signature.constructor(head);
        let child = |((child, sort), i): ((&Term, &SortId), u8)| {
            let ways: Vec<_> = ways.iter().filter_map(|way| way.strip_prefix(&[i])).collect();
            self.sketch(child, *sort, &ways)
        };
        let children: Ids =
            children.iter().zip(&constructor.children).zip(0..=u8::MAX).map(child).collect();
        self.store.add(match constructor.role {
            Role::Update(places) => Cell::Update(places.map(|place| children[place])),
            _ => Cell::Node(head, children),
        })
    }

    /// Does `change`, and undoes it if it fails. It must leave the goals that there are alone.
    pub(super) fn attempt(&mut self, change: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let (mark, goals) = (self.store.mark(), self.goals.len());
        change(self).is_some() || {
            self.store.undo(mark);
            self.goals.truncate(goals);
            false
        }
    }
}
