//! Completes a signature with the patterns of its subsets and contexts.

use std::rc::Rc;

use lamcheck_text::Remark;

use super::{Role, Signature, SortKind};
use crate::bits::Bits;
use crate::expr::{Expr, Op};
use crate::ids::{Head, SortId};
use crate::term::{Map, Node, Term, Terms};
use crate::token::Read;

impl Signature {
    /// Takes each production of a subset or a context, with its sort.
    pub fn add_patterns(&mut self, mut patterns: Vec<(SortId, Expr)>) -> Read<()> {
        self.compose_contexts(&mut patterns)?;
        for (sort, pattern) in &patterns {
            self.check_pattern(*sort, pattern)?;
            let supersorts = self.sort(*sort).supersorts;
            match &pattern.op {
                Op::Variable(space) => self.constructors[space.head.index()].sorts |= supersorts,
                Op::Node(head)
                    if pattern.args.is_empty()
                        && self.constructor(*head).role != Role::EmptyMap =>
                {
                    self.constructors[head.index()].sorts |= supersorts
                }
                Op::Meta(..) => {}
                _ => {
                    for head in self.roots(pattern).iter() {
                        self.constructors[head].patterns.push((pattern.clone(), supersorts));
                    }
                }
            }
        }
        for sort in self.sort_ids() {
            let has = |c: &super::Constructor| {
                c.sorts.contains(sort) || c.patterns.iter().any(|(_, sorts)| sorts.contains(sort))
            };
            self.sorts[sort.index()].heads =
                self.heads().filter(|(_, c)| has(c)).map(|(head, _)| head.index()).collect();
        }
        for context in self.sort_ids().filter(|sort| self.is_context(*sort)).collect::<Vec<_>>() {
            let is_own = |(sort, pattern): &&(SortId, Expr)| {
                self.sort(*sort).supersorts.contains(context) && pattern.meta().is_none()
            };
            let own = patterns.iter().filter(is_own).map(|(_, pattern)| pattern.clone()).collect();
            let found = self.hole_sorts(context, &patterns);
            if let SortKind::Context { patterns, holes, .. } = &mut self.sorts[context.index()].kind
            {
                (*patterns, *holes) = (own, found);
            }
        }
        self.make_constants();
        Ok(())
    }

    fn roots(&self, pattern: &Expr) -> Bits {
        match pattern.op {
            Op::Repeat { cons, .. } => self
                .constructor(cons)
                .sort
                .map_or_else(Bits::default, |sort| self.sort(sort).heads.clone()),
            _ => self.heads_of(pattern).unwrap_or_default(),
        }
    }

    fn check_pattern(&self, sort: SortId, pattern: &Expr) -> Read<()> {
        if let Some(part) =
            pattern.parts().find(|part| !part.is_pattern() || matches!(part.op, Op::Plug(_)))
        {
            return Err(Remark::new(
                part.span,
                format!(
                    "this is not made of the productions of `{}`",
                    self.sort(self.carrier(sort)).written
                ),
            ));
        }
        let is_hole = |part: &&Expr| part.args.is_empty() && self.has_hole(part);
        let is_held = pattern.parts().any(|part| matches!(part.op, Op::Node(head) if self.constructor(head).children.iter().any(|sort| self.holds_contexts(*sort))));
        match (
            self.is_context(sort),
            self.has_hole(pattern),
            pattern.parts().filter(is_hole).count(),
        ) {
            (true, true, count) if count == 1 || is_held => Ok(()),
            (true, ..) => {
                Err(Remark::new(pattern.span, "each production of a context has one hole")
                    .help("a hole is `[]`, or a context"))
            }
            (false, true, _) => {
                Err(Remark::new(pattern.span, "only a context has a hole")
                    .help("write `context of`"))
            }
            (false, false, _) => Ok(()),
        }
    }

    /// The sorts of the positions that the hole of `context` can be in.
    fn hole_sorts(&self, context: SortId, patterns: &[(SortId, Expr)]) -> Vec<SortId> {
        let own = |context: SortId| {
            patterns.iter().filter(move |(sort, _)| *sort == context).map(|(_, pattern)| pattern)
        };
        let mut pending: Vec<_> =
            own(context).map(|pattern| (pattern, self.carrier(context))).collect();
        let (mut holes, mut seen) = (Vec::new(), vec![context]);
        while let Some((pattern, position)) = pending.pop() {
            match pattern.op {
                Op::Node(Head::HOLE) if !holes.contains(&position) => holes.push(position),
                Op::Meta(_, inner) if self.is_context(inner) && !seen.contains(&inner) => {
                    seen.push(inner);
                    pending.extend(own(inner).map(|pattern| (pattern, self.carrier(inner))));
                }
                Op::Node(head) | Op::Repeat { cons: head, .. } => {
                    pending.extend(pattern.args.iter().zip(
                        self.constructor(head).children.iter().map(|sort| self.carrier(*sort)),
                    ));
                }
                _ => {}
            }
        }
        holes
    }

    fn make_constants(&mut self) {
        for i in 0..self.constructors.len() {
            let (head, constructor) = (Head(i as u16), &self.constructors[i]);
            self.constructors[i].constant = match constructor.role {
                Role::EmptyMap => {
                    Some(Term::Map(Rc::new(Map::empty(head, constructor.sorts, None))))
                }
                Role::BuiltIn if head == Head::HOLE => {
                    let mut hole = Node::new(head, Terms::new());
                    (hole.has_hole, hole.sorts) = (true, constructor.sorts);
                    Some(Term::Node(Rc::new(hole)))
                }
                Role::BuiltIn if head != Head::NIL => None,
                _ if constructor.children.is_empty() => self.make(head, Terms::new()),
                _ => None,
            };
        }
    }

    /// Gives the maps of `sort` a default.
    pub fn set_default(&mut self, sort: SortId, default: &Term) {
        for (i, constructor) in self.constructors.iter_mut().enumerate() {
            if constructor.role == Role::EmptyMap && constructor.sort == Some(sort) {
                let empty = Map::empty(Head(i as u16), constructor.sorts, Some(default.clone()));
                constructor.constant = Some(Term::Map(Rc::new(empty)));
            }
        }
    }
}
