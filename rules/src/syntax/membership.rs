//! Makes terms, and works out which sorts each is in.

use std::rc::Rc;

use super::{Role, Signature, SortKind};
use crate::bits::Bits;
use crate::expr::{Expr, Op};
use crate::ids::{Head, SortId, Sorts};
use crate::term::{Node, Replacement, Term, Terms};

impl Signature {
    #[inline]
    pub fn is_in(&self, term: &Term, sort: SortId) -> bool {
        match term {
            Term::Node(node) => node.sorts.contains(sort),
            _ => {
                let constructor = self.constructor(term.head());
                constructor.sorts.contains(sort)
                    || !constructor.patterns.is_empty() && self.is_listed_in(term, sort)
            }
        }
    }

    #[cold]
    fn is_listed_in(&self, atom: &Term, sort: SortId) -> bool {
        let patterns = &self.constructor(atom.head()).patterns;
        patterns.iter().any(|(pattern, sorts)| sorts.contains(sort) && self.fits(pattern, atom))
    }

    /// Whether it is in some subset. Those are mostly values, so messages take it for one.
    pub fn is_value(&self, term: &Term) -> bool {
        let is_subset = |sort: &SortId| matches!(self.sort(*sort).kind, SortKind::Subset { .. });
        self.sort_ids().filter(is_subset).any(|sort| self.is_in(term, sort))
    }

    /// Whether it is of the only production of its sort, as `⟨c, σ⟩` is.
    pub fn is_configuration(&self, term: &Term) -> bool {
        self.constructor(term.head())
            .sort
            .is_some_and(|sort| self.sort(sort).heads.iter().nth(1).is_none())
    }

    /// The term that a production makes of `children`, if they are in its sorts.
    #[inline]
    pub fn make(&self, head: Head, children: Terms) -> Option<Term> {
        let constant = self.constructor(head).constant.clone();
        constant.or_else(|| self.classify(Rc::new(Node::new(head, children))))
    }

    /// The same, with copies of `children`.
    #[inline]
    pub fn make_from<'t>(
        &self,
        head: Head,
        children: impl Iterator<Item = &'t Term>,
    ) -> Option<Term> {
        if let Some(constant) = &self.constructor(head).constant {
            return Some(constant.clone());
        }
        let mut shared = Rc::new(Node::new(head, Terms::new()));
        let node = Rc::get_mut(&mut shared)?;
        for child in children {
            node.size = node.size.saturating_add(child.size());
            node.children.push(child.clone());
        }
        self.classify(shared)
    }

    /// Gives a new node its sorts and its binders.
    #[inline]
    fn classify(&self, mut shared: Rc<Node>) -> Option<Term> {
        let node = Rc::get_mut(&mut shared)?;
        let constructor = self.constructor(node.head);
        for (child, sort) in node.children.iter().zip(&constructor.children) {
            if !self.is_in(child, *sort) {
                node.has_hole = child.has_hole().then_some(true)?;
            }
        }
        let mut sorts = if node.has_hole { Sorts::of(SortId::ANY) } else { constructor.sorts };
        for (pattern, more) in &constructor.patterns {
            if sorts | *more != sorts && self.all_fit(&pattern.args, &node.children) {
                sorts |= *more;
            }
        }
        (node.sorts, node.binders) = (sorts, constructor.binders.clone());
        Some(Term::Node(shared))
    }

    /// `map` with `value` for `key`, if those are in its sorts.
    pub fn update(&self, map: &Term, key: Term, value: Term) -> Option<Term> {
        let Term::Map(map) = map else { return None };
        let SortKind::Map { key: keys, value: values, .. } =
            self.sort(self.constructor(map.head).sort?).kind
        else {
            return None;
        };
        (self.is_in(&key, keys) && self.is_in(&value, values))
            .then(|| Term::Map(Rc::new(map.update(key, value))))
    }

    pub fn substitute(&self, term: &Term, replacements: &[Replacement]) -> Option<Term> {
        term.substitute(replacements, &|node, children| self.make(node.head, children))
    }

    fn all_fit(&self, patterns: &[Expr], terms: &[Term]) -> bool {
        patterns.iter().zip(terms).all(|(pattern, term)| self.fits(pattern, term))
    }

    /// Whether `term` has the shape of `pattern`. Metavariables are independent of one another, and
    /// what is no pattern fits anything.
    pub fn fits(&self, pattern: &Expr, term: &Term) -> bool {
        match &pattern.op {
            Op::Meta(_, sort) => self.is_in(term, *sort),
            // Every map has the head of the empty one.
            Op::Node(head) if matches!(term, Term::Map(_)) => {
                term.head() == *head && term.size() == 1
            }
            Op::Node(head) => term.head() == *head && self.all_fit(&pattern.args, term.children()),
            Op::Constant(constant) => constant == term,
            Op::Variable(space) => term.head() == space.head,
            Op::Repeat { cons, .. } if self.is_any_sequence(pattern, *cons) => !term.has_hole(),
            Op::Repeat { .. } => {
                self.tails(pattern, term).any(|rest| self.fits(&pattern.args[1], rest))
            }
            _ => true,
        }
    }

    /// Whether `repeat` is `e₁, …, eₙ` for a sequence of `e`, so that no item need be looked at.
    fn is_any_sequence(&self, repeat: &Expr, cons: Head) -> bool {
        let ends = match &repeat.args[1].op {
            Op::Constant(rest) => rest.children().is_empty(),
            op => matches!(op, Op::Node(_)) && repeat.args[1].args.is_empty(),
        };
        ends && self
            .constructor(cons)
            .children
            .first()
            .is_some_and(|item| self.covers(&repeat.args[0], *item))
    }

    /// What is left of `list` after each run of items that fit `repeat`, the shortest run first.
    pub fn tails<'t>(&self, repeat: &Expr, list: &'t Term) -> impl Iterator<Item = &'t Term> {
        std::iter::successors(Some(list), |list| match list.children() {
            [item, rest] if self.fits(&repeat.args[0], item) => Some(rest),
            _ => None,
        })
    }

    /// Whether `expr` is a context: it has a hole that no production around it expects.
    pub fn has_hole(&self, expr: &Expr) -> bool {
        match &expr.op {
            Op::Constant(constant) => constant.has_hole(),
            Op::Meta(_, sort) => self.is_context(*sort),
            Op::Node(Head::HOLE) => true,
            Op::Node(head) => {
                let mut children = expr.args.iter().zip(&self.constructor(*head).children);
                children.any(|(child, sort)| !self.holds_contexts(*sort) && self.has_hole(child))
            }
            Op::Plug(_) | Op::Repeat { .. } => self.has_hole(&expr.args[1]),
            _ => false,
        }
    }

    /// Whether a term of `sort`, or of one unknown, may be a context, and so in none of its head's sorts.
    pub fn may_have_hole(&self, sort: Option<SortId>) -> bool {
        sort.is_none_or(|sort| sort == SortId::ANY || self.holds_contexts(sort))
    }

    pub fn holds_contexts(&self, sort: SortId) -> bool {
        self.sort(sort).holds_contexts
    }

    /// The heads of the terms that `pattern` can match, or `None` for any.
    pub fn heads_of(&self, pattern: &Expr) -> Option<Bits> {
        let only = |head: Head| Some([head.index()].into_iter().collect());
        match &pattern.op {
            Op::Meta(_, sort) => Some(self.sort(*sort).heads.clone()),
            Op::Node(head) => only(*head),
            Op::Constant(constant) => only(constant.head()),
            Op::Variable(space) => only(space.head),
            _ => None,
        }
    }

    /// Whether `pattern` has the shape of every term of `sort`.
    pub fn covers(&self, pattern: &Expr, sort: SortId) -> bool {
        let is_only = |head: Head| self.sort(sort).heads.iter().eq([head.index()]);
        match &pattern.op {
            Op::Meta(_, own) => self.is_within(sort, *own),
            Op::Node(head)
                if is_only(*head) && self.constructor(*head).role == Role::Production =>
            {
                let mut children = pattern.args.iter().zip(&self.constructor(*head).children);
                children.all(|(child, sort)| self.covers(child, *sort))
            }
            _ => false,
        }
    }
}
