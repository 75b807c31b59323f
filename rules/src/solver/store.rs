//! Terms with unknown parts, and their unification. Every change can be undone.

use fastrand::Rng;
use smallvec::SmallVec;

use crate::expr::{Expr, Op};
use crate::ids::{Head, SortId};
use crate::syntax::Signature;
use crate::term::{Term, Terms};

/// A term in a [`Store`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Id(u32);

pub type Ids = SmallVec<[Id; 4]>;

#[derive(Clone, Debug)]
pub enum Cell {
    Free(SortId),
    Same(Id),
    Known(Term),
    /// A production, or a variable with its name.
    Node(Head, Ids),
    /// A map, a key and a value.
    Update([Id; 3]),
}

/// A state of a [`Store`] to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    cells: usize,
    trail: usize,
}

/// What matches the parts of an expression that are no patterns, and its metavariables.
pub type Rest<'r> = &'r mut dyn FnMut(&mut Store, &Expr, Id) -> Option<()>;

pub struct Store<'a> {
    signature: &'a Signature,
    pub rng: Rng,
    cells: Vec<Cell>,
    /// Each cell that was changed, with what it had.
    trail: Vec<(Id, Cell)>,
}

impl<'a> Store<'a> {
    pub fn new(signature: &'a Signature) -> Store<'a> {
        Store { signature, rng: Rng::with_seed(0), cells: Vec::new(), trail: Vec::new() }
    }

    pub fn clear(&mut self, seed: u64) {
        self.rng.seed(seed);
        self.cells.clear();
        self.trail.clear();
    }

    pub fn add(&mut self, cell: Cell) -> Id {
        self.cells.push(cell);
        Id(self.cells.len() as u32 - 1)
    }

    fn set(&mut self, id: Id, cell: Cell) {
        self.trail.push((id, std::mem::replace(&mut self.cells[id.0 as usize], cell)));
    }

    pub fn find(&self, mut id: Id) -> Id {
        while let Cell::Same(other) = self.cells[id.0 as usize] {
            id = other;
        }
        id
    }

    pub fn cell(&self, id: Id) -> &Cell {
        &self.cells[self.find(id).0 as usize]
    }

    /// The sort of `id`, if nothing else is known of it.
    pub fn free(&self, id: Id) -> Option<SortId> {
        if let Cell::Free(sort) = self.cell(id) { Some(*sort) } else { None }
    }

    pub fn children(&self, id: Id) -> &[Id] {
        match self.cell(id) {
            Cell::Node(_, children) => children,
            Cell::Update(children) => children,
            _ => &[],
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { cells: self.cells.len(), trail: self.trail.len() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for (id, cell) in self.trail.drain(mark.trail..).rev() {
            self.cells[id.0 as usize] = cell;
        }
        self.cells.truncate(mark.cells);
    }

    /// Does `change`, and undoes it if it fails.
    pub fn attempt(&mut self, change: impl FnOnce(&mut Self) -> Option<()>) -> bool {
        let mark = self.mark();
        change(self).is_some() || {
            self.undo(mark);
            false
        }
    }

    /// Whether anything that was unknown at `mark` has been decided since.
    pub fn has_decided(&self, mark: Mark) -> bool {
        let is_old = |id: &Id| (id.0 as usize) < mark.cells;
        self.trail[mark.trail..].iter().any(|(id, old)| is_old(id) && matches!(old, Cell::Free(_)))
    }

    pub fn is_ground(&self, id: Id) -> bool {
        self.free(id).is_none() && self.children(id).iter().all(|child| self.is_ground(*child))
    }

    /// The term, if all of it is known and in its sorts.
    pub fn term(&mut self, id: Id) -> Option<Term> {
        let id = self.find(id);
        let term = match self.cell(id).clone() {
            Cell::Known(term) => return Some(term),
            Cell::Node(head, children) => self.signature.assemble(head, self.terms(&children)?)?,
            Cell::Update([map, key, value]) => {
                self.signature.update(&self.term(map)?, self.term(key)?, self.term(value)?)?
            }
            Cell::Free(_) | Cell::Same(_) => return None,
        };
        self.set(id, Cell::Known(term.clone()));
        Some(term)
    }

    pub fn terms(&mut self, ids: &[Id]) -> Option<Terms> {
        ids.iter().map(|id| self.term(*id)).collect()
    }

    pub fn assign(&mut self, id: Id, term: Term) -> Option<()> {
        let known = self.add(Cell::Known(term));
        self.unify(id, known)
    }

    pub fn unify(&mut self, a: Id, b: Id) -> Option<()> {
        let (a, b) = (self.find(a), self.find(b));
        if a == b {
            return Some(());
        }
        let (older, newer) = if a.0 < b.0 { (a, b) } else { (b, a) };
        for (own, other) in [(newer, older), (older, newer)] {
            if let Some(sort) = self.free(own) {
                (!self.occurs(own, other)).then_some(())?;
                self.set(own, Cell::Same(other));
                return self.narrow(other, sort);
            }
        }
        if self.is_ground(a) && self.is_ground(b) {
            return self.term(a)?.equals(&self.term(b)?).then_some(());
        }
        let (partial, other) = if self.is_ground(a) { (b, a) } else { (a, b) };
        let others = match *self.cell(partial) {
            Cell::Node(head, _) => self.open(other, head)?,
            _ => self.last_update(other)?,
        };
        let children = Ids::from_slice(self.children(partial));
        children.into_iter().zip(others).try_for_each(|(own, other)| self.unify(own, other))
    }

    fn occurs(&self, free: Id, within: Id) -> bool {
        self.find(within) == free || self.children(within).iter().any(|own| self.occurs(free, *own))
    }

    /// The children of `id`, if it is known to have this `head`.
    pub fn open(&mut self, id: Id, head: Head) -> Option<Ids> {
        match self.cell(id) {
            Cell::Node(own, children) if *own == head => Some(children.clone()),
            Cell::Known(term) if term.head() == head => Some(match term.clone() {
                Term::Variable { name, .. } => [self.add(Cell::Known(Term::Name(name)))][..].into(),
                term => {
                    term.children().iter().map(|own| self.add(Cell::Known(own.clone()))).collect()
                }
            }),
            _ => None,
        }
    }

    /// The map, the key and the value that make `id`, if it is known to be an update.
    pub fn last_update(&mut self, id: Id) -> Option<Ids> {
        match self.cell(id) {
            Cell::Update(children) => Some(children[..].into()),
            Cell::Known(map) => {
                let (_, children) = self.signature.last_update(map)?;
                Some(children.into_iter().map(|own| self.add(Cell::Known(own))).collect())
            }
            _ => None,
        }
    }

    /// Makes `id` a term of `sort`. For a subset, that may take the choice of one of its patterns.
    pub fn narrow(&mut self, id: Id, sort: SortId) -> Option<()> {
        let (id, signature) = (self.find(id), self.signature);
        let is_in = match *self.cell(id) {
            _ if sort == SortId::ANY => true,
            Cell::Free(own)
                if own == sort || own != SortId::ANY && signature.is_within(own, sort) =>
            {
                true
            }
            Cell::Free(own) => {
                let is_open = own == SortId::ANY
                    || signature.overlap(own, sort)
                        && (signature.is_within(sort, own) || !signature.is_context(own));
                is_open.then(|| self.set(id, Cell::Free(sort))).is_some()
            }
            Cell::Known(ref term) => signature.is_in(term, sort),
            Cell::Update([map, ..]) => return self.narrow(map, sort),
            Cell::Node(head, _) if signature.constructor(head).sorts.contains(sort) => true,
            Cell::Node(head, _) => {
                let patterns = signature.constructor(head).patterns.iter();
                let mut patterns: SmallVec<[_; 8]> =
                    patterns.filter(|(_, sorts)| sorts.contains(sort)).collect();
                self.rng.shuffle(&mut patterns);
                patterns.iter().any(|(pattern, _)| self.attempt(|this| this.shape(pattern, id)))
            }
            Cell::Same(_) => false,
        };
        is_in.then_some(())
    }

    /// Gives `id` the shape of a `pattern` of a subset or a context.
    pub fn shape(&mut self, pattern: &Expr, id: Id) -> Option<()> {
        self.fit(pattern, id, &mut |this, part, id| match part.op {
            Op::Meta(_, sort) => this.narrow(id, sort),
            Op::Repeat { cons, .. } => {
                let goes_on = this.free(id).is_none() || this.rng.bool();
                let longer = |this: &mut Store| {
                    this.fit_node(cons, &[&part.args[0], part], id, &mut |this, own, id| {
                        this.shape(own, id)
                    })
                };
                (goes_on && this.attempt(longer))
                    .then_some(())
                    .or_else(|| this.shape(&part.args[1], id))
            }
            _ => None,
        })
    }

    /// Unifies `expr` with `id`.
    pub fn fit(&mut self, expr: &Expr, id: Id, rest: Rest) -> Option<()> {
        let head = match expr.op {
            Op::Constant(ref term) => return self.assign(id, term.clone()),
            Op::Node(head) if expr.args.is_empty() => {
                return self.assign(id, self.signature.make(head, Terms::new())?);
            }
            Op::Node(head) => head,
            Op::Variable(space) => space.head,
            _ => return rest(self, expr, id),
        };
        let args: SmallVec<[_; 4]> = expr.args.iter().collect();
        self.fit_node(head, &args, id, &mut |this, arg, id| this.fit(arg, id, rest))
    }

    fn fit_node(&mut self, head: Head, args: &[&Expr], id: Id, fit: Rest) -> Option<()> {
        let (signature, sort) = (self.signature, self.free(id));
        let children = match sort {
            None => self.open(id, head)?,
            Some(sort)
                if sort == SortId::ANY || signature.sort(sort).heads.contains(head.index()) =>
            {
                let sorts = &signature.constructor(head).children;
                let child = |(i, arg): (usize, &&Expr)| {
                    let is_context = signature.may_have_hole(Some(sort)) && signature.has_hole(arg);
                    self.add(Cell::Free(
                        *sorts.get(i).filter(|_| !is_context).unwrap_or(&SortId::ANY),
                    ))
                };
                let children: Ids = args.iter().enumerate().map(child).collect();
                self.set(self.find(id), Cell::Node(head, children.clone()));
                children
            }
            Some(_) => return None,
        };
        args.iter().zip(children).try_for_each(|(arg, child)| fit(self, arg, child))?;
        sort.map_or(Some(()), |sort| {
            // A context is made from one of its patterns, so it needs no second look.
            if signature.is_context(sort) { Some(()) } else { self.narrow(id, sort) }
        })
    }

    /// Whether `id` is a context.
    pub fn has_hole(&self, id: Id) -> bool {
        match self.cell(id) {
            Cell::Free(sort) => self.signature.is_context(*sort),
            Cell::Known(term) => term.has_hole(),
            Cell::Node(head, children) => {
                let mut children = children.iter().zip(&self.signature.constructor(*head).children);
                children
                    .any(|(own, sort)| !self.signature.holds_contexts(*sort) && self.has_hole(*own))
            }
            _ => false,
        }
    }
}
