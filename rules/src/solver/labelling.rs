//! Fills in what the rules left open, so that the conditions that waited hold.

use super::Solver;
use super::goals::{Goal, Kind};
use super::store::{Cell, Id, Ids};
use crate::expr::Claim;
use crate::generate::Scope;
use crate::ids::SortId;
use crate::syntax::Role;
use crate::term::{Comparison, Term, Terms};

/// How often one condition is tried with other values.
const TRIES: usize = 4;

impl Solver<'_> {
    /// Meets the goals that waited, and then fills in the rest of `terms`.
    pub(super) fn finish(&mut self, terms: &[Id], size: isize) -> Option<()> {
        // These are about whole terms, whose variables are best chosen where their scopes are known.
        self.goals.retain(|goal| {
            !matches!(goal.kind, Kind::Test(Claim::Closed | Claim::NotFree(_) | Claim::Steps(_)))
        });
        let is_backwards = self.random.rng.u8(..4) == 0;
        while !self.goals.is_empty() {
            let goal = self.goals.remove(self.first_in_order(is_backwards));
            let others = self.goals.clone();
            (0..TRIES).find(|_| {
                self.goals.clone_from(&others);
                self.attempt(|this| this.force(&goal).and_then(|()| this.meet_goals(0, true)))
            })?;
        }
        terms.iter().try_for_each(|term| self.label(*term, size, &Scope::default()))
    }

    /// The lesser and the greater of what `goal` compares. Any judgment on two terms may be an order.
    fn ends(&self, Goal { kind, args, .. }: &Goal, is_backwards: bool) -> Option<[Id; 2]> {
        let [left, right] = <[Id; 2]>::try_from(&args[..]).ok()?.map(|id| self.store.find(id));
        match kind {
            Kind::Test(Claim::Compare(Comparison::Less | Comparison::AtMost)) => {
                Some([left, right])
            }
            Kind::Test(Claim::Compare(_)) => Some([right, left]),
            Kind::Holds(_) => Some(if is_backwards { [right, left] } else { [left, right] }),
            _ => None,
        }
    }

    /// A goal to start with. In a chain such as `a < b < c`, the least goes first.
    fn first_in_order(&self, is_backwards: bool) -> usize {
        let ends: Vec<_> = self.goals.iter().map(|goal| self.ends(goal, is_backwards)).collect();
        let is_least = |low: Id| ends.iter().flatten().all(|[_, high]| *high != low);
        let is_next = |own: &Option<[Id; 2]>| {
            own.is_some_and(|[_, own]| {
                ends.iter().flatten().all(|[low, high]| *high != own || is_least(*low))
            })
        };
        ends.iter().position(is_next).unwrap_or(0)
    }

    fn force(&mut self, goal: &Goal) -> Option<()> {
        if let Kind::Holds(_) = goal.kind {
            return self.meet(goal);
        }
        let scope = Scope::default();
        if let Some([low, high]) = self.ends(goal, false) {
            let ends = self.goals.iter().filter_map(|goal| self.ends(goal, false));
            let lows: Ids =
                ends.filter(|[_, own]| *own == high).map(|[low, _]| low).chain([low]).collect();
            let step = [0, 1, 1, 1, 2, 2, 3][self.random.rng.usize(..7)];
            if let Cell::Known(Term::Integer(bound)) = *self.store.cell(high) {
                self.store
                    .attempt(|store| store.assign(low, Term::Integer(bound.checked_sub(step)?)));
            }
            lows.iter().try_for_each(|low| self.label(*low, 1, &scope))?;
            let lows = self.store.terms(&lows)?;
            let numbers = lows
                .iter()
                .filter_map(|low| if let Term::Integer(n) = low { Some(*n) } else { None });
            self.store.attempt(|store| {
                store.assign(high, Term::Integer(numbers.max()?.checked_add(step)?))
            });
        }
        self.goals.push(goal.clone());
        let open = goal.args.iter().find(|arg| !self.store.is_ground(**arg));
        open.map_or(Some(()), |arg| self.label(*arg, 1, &scope))
    }

    /// Fills in the unknown parts of `id` from the grammar. Only a term that is all unknown gets all of `size`.
    pub(super) fn label(&mut self, id: Id, size: isize, scope: &Scope) -> Option<()> {
        let signature = self.random.signature;
        match self.store.cell(id).clone() {
            Cell::Known(_) | Cell::Same(_) => Some(()),
            Cell::Free(sort) => {
                // Only arithmetic leaves even the sort unknown.
                let sort = if sort == SortId::ANY { SortId::NATURAL } else { sort };
                let mut term = self.random.term(sort, size, scope)?;
                for spare in &self.spares {
                    let mut leaves = signature.places(&term, sort);
                    let is_new = |leaf: &Term| leaf.size() == 1 && !self.spares.contains(leaf);
                    leaves
                        .retain(|place| is_new(&place.term) && signature.is_in(spare, place.sort));
                    let leaf =
                        self.random.rng.choice(leaves).filter(|_| self.random.rng.u8(..4) > 0);
                    let new =
                        leaf.and_then(|place| signature.replace(&term, &place.way, spare.clone()));
                    term = new.filter(|new| signature.is_in(new, sort)).unwrap_or(term);
                }
                self.store.assign(id, term)
            }
            Cell::Update(children) => {
                children.into_iter().try_for_each(|own| self.label_part(own, size, scope))
            }
            Cell::Node(head, children) => {
                let constructor = signature.constructor(head);
                if let (Role::Variable(space), Some(sort)) =
                    (constructor.role, self.store.free(children[0]))
                {
                    let name = self.random.variable(space, sort, scope);
                    return self.store.assign(children[0], Term::Name(name));
                } else if constructor.binders.is_none() {
                    return children
                        .into_iter()
                        .try_for_each(|own| self.label_part(own, size, scope));
                }
                let mut made = Terms::from_elem(Term::BLANK, children.len());
                for i in Scope::order(signature, head) {
                    self.label_part(children[i], size, &scope.inside(signature, head, &made, i))?;
                    made[i] = self.store.term(children[i])?;
                }
                Some(())
            }
        }
    }

    fn label_part(&mut self, id: Id, size: isize, scope: &Scope) -> Option<()> {
        let size = match self.random.rng.u8(..12) {
            _ if self.store.free(id).is_none() => size,
            0 => (size + 1) / 2,
            1 | 2 => size.min(3),
            _ => 1,
        };
        self.label(id, size, scope)
    }
}
