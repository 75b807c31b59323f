//! Random terms of a sort, from its productions alone.

use fastrand::Rng;
use lamcheck_text::Name;
use smallvec::SmallVec;

use super::{Enumeration, Vocabulary};
use crate::definition::Definition;
use crate::expr::{Expr, Op};
use crate::ids::{Head, SortId};
use crate::syntax::{Role, Signature};
use crate::term::{Namespace, Term, Terms};

/// How far below nothing the size may go before a term is given up.
const OVERDRAFT: isize = -12;
/// How many parts of one term get a second try. A sort may have no terms at all.
const RETRIES: usize = 32;

/// The variables that are bound at some place, the innermost last.
#[derive(Clone, Debug, Default)]
pub struct Scope(SmallVec<[(Namespace, Name); 8]>);

impl Scope {
    /// The order in which to make the children of `head`, so that binders come before their scopes.
    pub fn order(signature: &Signature, head: Head) -> SmallVec<[usize; 4]> {
        let constructor = signature.constructor(head);
        let mut order: SmallVec<_> = (0..constructor.children.len()).collect();
        if let Some(note) = &constructor.binders {
            order.sort_by_key(|i| note.binders.iter().all(|binder| binder.field.child != *i));
        }
        order
    }

    /// The scope of one `child` of `head`, given those of its `children` that bind.
    pub fn inside(
        &self,
        signature: &Signature,
        head: Head,
        children: &[Term],
        child: usize,
    ) -> Scope {
        let mut scope = self.clone();
        for binder in signature.constructor(head).binders.iter().flat_map(|note| &note.binders) {
            if binder.scopes.iter().any(|field| field.child == child) {
                let names = binder.names_in(&children[binder.field.child]);
                scope.0.extend(names.into_iter().map(|name| (binder.namespace, name)));
            }
        }
        scope
    }

    /// The scope at the end of `way` in `term`.
    pub fn at(signature: &Signature, term: &Term, way: &[u8]) -> Scope {
        let (mut scope, mut term) = (Scope::default(), term.clone());
        for child in way.iter().copied().map(usize::from) {
            let (head, children) = super::parts(signature, &term);
            (scope, term) =
                (scope.inside(signature, head, &children, child), children[child].clone());
        }
        scope
    }

    /// Binds a `variable`.
    pub fn add(&mut self, variable: &Term) {
        if let Term::Variable { head, name, key } = *variable {
            self.0.push((Namespace { head, is_first: key == name }, name));
        }
    }

    pub fn names(&self, space: Namespace) -> impl DoubleEndedIterator<Item = Name> {
        self.0.iter().filter(move |(own, _)| *own == space).map(|(_, name)| *name)
    }
}

/// One way to make a term of a sort: a production, or a pattern of a subset or a context.
struct Way<'a> {
    head: Head,
    pattern: Option<&'a Expr>,
    /// The size of the smallest term that it makes.
    least: usize,
}

pub struct Random<'a> {
    pub rng: Rng,
    pub vocabulary: Vocabulary,
    pub enumeration: Enumeration<'a>,
    /// Whether a variable of a kind that has binders must be bound.
    pub is_closed: bool,
    pub signature: &'a Signature,
    ways: Vec<Vec<Way<'a>>>,
    /// How much each head is favoured, and how many of the names and literals are in use.
    weights: Vec<u32>,
    breadth: usize,
    /// The kinds of variable that some production binds, and whether a binder is being made.
    bound: Vec<Namespace>,
    is_binding: bool,
    /// How many terms are being made around this one, and how many more of their parts may be tried twice.
    depth: usize,
    retries: usize,
}

impl<'a> Random<'a> {
    pub fn new(definition: &'a Definition, seed: u64) -> Random<'a> {
        let (signature, vocabulary) = (&definition.signature, Vocabulary::new(definition));
        let enumeration = Enumeration::new(definition, &vocabulary);
        let least = |pattern: &Expr| {
            let size = |part: &Expr| {
                if let Op::Meta(_, sort) = part.op { enumeration.least(sort) } else { 1 }
            };
            pattern.parts().filter(|part| !matches!(part.op, Op::Variable(_))).map(size).sum()
        };
        let ways = signature.sort_ids().map(|sort| {
            let mut ways = Vec::new();
            for head in signature.sort(sort).heads.iter().map(|head| Head(head as u16)) {
                let constructor = signature.constructor(head);
                if constructor.sorts.contains(sort) {
                    let children = constructor.children.iter().map(|sort| enumeration.least(*sort));
                    let is_variable = matches!(constructor.role, Role::Variable(_));
                    let least = children.sum::<usize>() + usize::from(!is_variable);
                    ways.push(Way { head, pattern: None, least });
                } else {
                    let own = constructor.patterns.iter().filter(|(_, sorts)| sorts.contains(sort));
                    ways.extend(own.map(|(own, _)| Way {
                        head,
                        pattern: Some(own),
                        least: least(own),
                    }));
                }
            }
            ways
        });
        let notes = signature.constructors.iter().flat_map(|constructor| &constructor.binders);
        Random {
            rng: Rng::with_seed(seed),
            is_closed: false,
            signature,
            ways: ways.collect(),
            weights: vec![1; signature.constructors.len()],
            breadth: usize::MAX,
            bound: notes.flat_map(|note| &note.binders).map(|binder| binder.namespace).collect(),
            is_binding: false,
            depth: 0,
            retries: 0,
            vocabulary,
            enumeration,
        }
    }

    /// Favours some productions and all but drops others, so that a few meet often in what follows.
    pub fn change_mood(&mut self) {
        self.weights = swarm(&mut self.rng, self.weights.len());
        self.breadth = [2, 2, 3, 3, 3, 4, 6, usize::MAX][self.rng.usize(..8)];
    }

    /// A name for a binder or a label of `sort`.
    pub fn name(&mut self, sort: SortId) -> Name {
        let names = self.vocabulary.names(sort);
        names[self.rng.usize(..names.len().min(self.breadth))]
    }

    /// A number or a string with this `head`.
    pub fn literal(&mut self, head: Head) -> Option<Term> {
        let literals = self.vocabulary.literals(head);
        if head == Head::NATURAL && self.breadth > 4 && self.rng.u8(..4) == 0 {
            let most = [10, 10, 20, 1000][self.rng.usize(..4)];
            return Some(Term::Integer(self.rng.i64(0..most)));
        }
        let count = if self.breadth > 3 { literals.len() } else { self.breadth + 1 };
        self.rng.choice(&literals[..count.min(literals.len())]).cloned()
    }

    /// A term of `sort` with about `size` nodes, whose variables are mostly those of `scope`.
    pub fn term(&mut self, sort: SortId, size: isize, scope: &Scope) -> Option<Term> {
        if self.signature.is_names(sort) {
            return Some(Term::Name(self.name(sort)));
        }
        if self.depth == 0 {
            self.retries = RETRIES;
        }
        self.depth += 1;
        let mut term = self.try_term(sort, size, scope);
        if term.is_none() && self.retries > 0 {
            self.retries -= 1;
            term = self.try_term(sort, size, scope);
        }
        self.depth -= 1;
        term
    }

    fn try_term(&mut self, sort: SortId, size: isize, scope: &Scope) -> Option<Term> {
        let way = self.way(sort, size, scope).filter(|_| size > OVERDRAFT)?;
        let Way { head, pattern, .. } = self.ways[sort.index()][way];
        let term = lamcheck_text::stack::guard(|| match pattern {
            Some(pattern) => self.instance(pattern, size, scope),
            None => self.with_head(head, size, scope),
        });
        term.filter(|term| self.signature.is_in(term, sort))
    }

    fn way(&mut self, sort: SortId, size: isize, scope: &Scope) -> Option<usize> {
        let is_open = |way: &Way| match self.signature.constructor(way.head).role {
            Role::Variable(space) => self.may_be_free(space) || scope.names(space).next().is_some(),
            _ => true,
        };
        let ways = &self.ways[sort.index()];
        let fewest = ways.iter().filter(|way| is_open(way)).map(|way| way.least).min()?;
        let weight = |way: &Way| {
            let fit = match way.least {
                _ if !is_open(way) => 0,
                least if least > fewest && least as isize > size + 1 => 0,
                1 if size > 2 => 1,
                _ => 8,
            };
            let is_variable =
                matches!(self.signature.constructor(way.head).role, Role::Variable(_));
            fit * self.weights[way.head.index()] * if is_variable { 3 } else { 1 }
        };
        let weights: SmallVec<[u32; 32]> = ways.iter().map(weight).collect();
        weighted(&mut self.rng, &weights)
    }

    fn may_be_free(&self, space: Namespace) -> bool {
        !self.is_closed || self.is_binding || !self.bound.contains(&space)
    }

    /// A name of `sort` for a variable of `space`.
    pub fn variable(&mut self, space: Namespace, sort: SortId, scope: &Scope) -> Name {
        let is_any = self.is_binding || !self.is_closed && self.rng.u8(..4) == 0;
        let names: SmallVec<[Name; 8]> = scope.names(space).filter(|_| !is_any).collect();
        self.rng.choice(names).unwrap_or_else(|| self.name(sort))
    }

    /// A term with this `head`.
    pub fn with_head(&mut self, head: Head, size: isize, scope: &Scope) -> Option<Term> {
        let constructor = self.signature.constructor(head);
        match (head, constructor.role) {
            (Head::NAME, _) => Some(Term::Name(self.name(SortId::NAME))),
            (_, Role::Variable(space)) => {
                Some(space.variable(self.variable(space, constructor.children[0], scope)))
            }
            _ if constructor.children.is_empty() => {
                constructor.constant.clone().or_else(|| self.literal(head))
            }
            _ => {
                let sizes = self.shares(size, constructor.children.iter().copied());
                self.node(head, scope, &mut |this, i, scope| {
                    this.term(constructor.children[i], sizes[i], scope)
                })
            }
        }
    }

    /// The term with this `head`, and with what `child` makes for each position in its scope.
    pub fn node(
        &mut self,
        head: Head,
        scope: &Scope,
        child: &mut dyn FnMut(&mut Self, usize, &Scope) -> Option<Term>,
    ) -> Option<Term> {
        let (signature, order) = (self.signature, Scope::order(self.signature, head));
        let (mut children, was_binding) =
            (Terms::from_elem(Term::BLANK, order.len()), self.is_binding);
        for i in order {
            let mut binders =
                signature.constructor(head).binders.iter().flat_map(|note| &note.binders);
            self.is_binding |=
                binders.any(|binder| binder.field.child == i && binder.field.part.is_none());
            let made = child(self, i, &scope.inside(signature, head, &children, i));
            self.is_binding = was_binding;
            children[i] = made?;
        }
        signature.assemble(head, children)
    }

    /// A term that fits a `pattern`, such as one of a subset or a context.
    pub fn instance(&mut self, pattern: &Expr, size: isize, scope: &Scope) -> Option<Term> {
        match pattern.op {
            Op::Meta(_, sort) => self.term(sort, size - 1, scope),
            Op::Constant(ref term) => Some(term.clone()),
            Op::Variable(space) => self.with_head(space.head, size, scope),
            Op::Repeat { .. } if size < 2 || self.rng.u8(..3) == 0 => {
                self.instance(&pattern.args[1], size, scope)
            }
            Op::Repeat { cons, .. } => self.node(cons, scope, &mut |this, i, scope| {
                this.instance([&pattern.args[0], pattern][i], size / 2, scope)
            }),
            Op::Node(head) => {
                let sizes =
                    self.shares(size, self.signature.constructor(head).children.iter().copied());
                self.node(head, scope, &mut |this, i, scope| {
                    this.instance(&pattern.args[i], sizes[i], scope)
                })
            }
            _ => None,
        }
    }

    /// Shares out `size` among the children of these `sorts`. Those that are mere atoms get little.
    fn shares(&mut self, size: isize, sorts: impl Iterator<Item = SortId>) -> SmallVec<[isize; 4]> {
        let can_grow = |sort: SortId| self.ways[sort.index()].iter().any(|way| way.least > 1);
        let weights: SmallVec<[isize; 4]> = sorts
            .map(|sort| if can_grow(sort) { self.rng.isize(1..8).pow(2) } else { 0 })
            .collect();
        let (total, spare) =
            (weights.iter().sum::<isize>().max(1), size - 1 - weights.len() as isize);
        weights
            .iter()
            .map(|own| if spare >= 0 { 1 + spare * own / total } else { (size - 1).min(1) })
            .collect()
    }
}

/// Weights for `count` things, of which a random share is all but left out.
pub fn swarm(rng: &mut Rng, count: usize) -> Vec<u32> {
    let dropped = rng.u8(..6);
    (0..count)
        .map(|_| if rng.u8(..8) < dropped { 1 } else { [24, 32, 48, 96][rng.usize(..4)] })
        .collect()
}

/// A position in `weights`, each as likely as it is heavy.
pub fn weighted(rng: &mut Rng, weights: &[u32]) -> Option<usize> {
    let total = weights.iter().map(|weight| u64::from(*weight)).sum::<u64>();
    let mut left = (total > 0).then(|| rng.u64(..total))?;
    weights
        .iter()
        .position(|weight| left.checked_sub((*weight).into()).map(|rest| left = rest).is_none())
}
