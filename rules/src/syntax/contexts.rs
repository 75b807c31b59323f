//! Takes a term apart into a context and what fills it, and puts the two together.

use lamcheck_text::{cells, stack};
use smallvec::SmallVec;

use super::{Signature, SortKind};
use crate::Limit;
use crate::expr::{Expr, Op};
use crate::ids::{Head, SortId};
use crate::term::{Term, Terms};

/// Each child to take, and how many times over, so that the way along a sequence is short.
type Way = SmallVec<[(usize, usize); 3]>;

/// The way to a hole, and the context that goes on there, if any does.
type Opening = (Way, Option<SortId>);

/// Which contexts a decomposition may give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reach {
    #[default]
    Any,
    NotEmpty,
    /// One production around a hole.
    OneFrame,
}

/// The most subterms that one decomposition visits. Overlapping productions may visit one many times.
const VISITS: u64 = 5_000_000;

/// A search for the subterms that can fill a context.
struct Walk<'a> {
    signature: &'a Signature,
    filler: &'a Expr,
    reach: Reach,
    /// The way from the root: each node, the child taken, and the `PATH` that far once it is needed.
    way: Vec<(&'a Term, usize, Option<Term>)>,
    found: Vec<Terms>,
    visits: u64,
}

impl Signature {
    /// Each way to split `term` into a `context`, as a `PATH`, and a subterm that fits `filler`.
    pub fn decompose(
        &self,
        term: &Term,
        context: SortId,
        filler: &Expr,
        reach: Reach,
    ) -> Result<Vec<Terms>, Limit> {
        let mut walk =
            Walk { signature: self, filler, reach, way: Vec::new(), found: Vec::new(), visits: 0 };
        walk.visit(term, context);
        if walk.visits > VISITS { Err(Limit::Work) } else { Ok(walk.found) }
    }

    /// Fills `context`, which is a `PATH` or a term with a hole.
    pub fn plug(&self, context: &Term, filler: Term) -> Option<Term> {
        let with = |node: &Term, i: usize, child: Term| {
            let mut children: Terms = node.children().iter().cloned().collect();
            children[i] = child;
            self.make(node.head(), children)
        };
        if context.head() == Head::HOLE {
            return Some(filler);
        }
        if context.has_hole() {
            let mut children =
                context.children().iter().zip(&self.constructor(context.head()).children);
            let i =
                children.position(|(child, sort)| child.has_hole() && !self.is_in(child, *sort))?;
            return with(context, i, stack::guard(|| self.plug(&context.children()[i], filler))?);
        }
        let (mut path, mut term) = (context, filler);
        while let [node, Term::Integer(i), above] = path.children() {
            (path, term) = (above, with(node, *i as usize, term)?);
        }
        Some(term)
    }

    pub fn context_patterns(&self, context: SortId) -> &[Expr] {
        if let SortKind::Context { patterns, .. } = &self.sort(context).kind {
            patterns
        } else {
            &[]
        }
    }

    /// Adds each place where the hole of `pattern` can be in `term`, which `way` leads to.
    fn openings(
        &self,
        pattern: &Expr,
        term: &Term,
        way: &mut Way,
        found: &mut SmallVec<[Opening; 4]>,
    ) {
        let length = way.len();
        match pattern.op {
            Op::Node(Head::HOLE) => found.push((way.clone(), None)),
            Op::Meta(_, context) => found.push((way.clone(), Some(context))),
            Op::Node(head) if head == term.head() => {
                let Some(hole) = pattern.args.iter().position(|arg| self.has_hole(arg)) else {
                    return;
                };
                let mut others = pattern
                    .args
                    .iter()
                    .zip(term.children())
                    .enumerate()
                    .filter(|(i, _)| *i != hole);
                if others.all(|(_, (pattern, child))| self.fits(pattern, child)) {
                    way.push((hole, 1));
                    self.openings(&pattern.args[hole], &term.children()[hole], way, found);
                }
            }
            Op::Repeat { .. } => {
                for (passed, rest) in self.tails(pattern, term).enumerate() {
                    way.truncate(length);
                    way.extend((passed > 0).then_some((1, passed)));
                    self.openings(&pattern.args[1], rest, way, found);
                }
            }
            _ => {}
        }
        way.truncate(length);
    }
}

impl<'a> Walk<'a> {
    fn visit(&mut self, term: &'a Term, context: SortId) {
        cells::spent(4);
        self.visits += 1;
        if self.visits > VISITS {
            return;
        }
        let (signature, mut openings) = (self.signature, SmallVec::new());
        for pattern in signature.context_patterns(context) {
            signature.openings(pattern, term, &mut SmallVec::new(), &mut openings);
        }
        // Two productions may lead to one place, and following both would take exponential time.
        openings.sort();
        openings.dedup();
        let (depth, mut last) = (self.way.len(), &[][..]);
        for (children, next) in &openings {
            // The openings in a long sequence have most of their way in common.
            let shared = shared_steps(children, last);
            self.way.truncate(depth + shared);
            let mut inner =
                self.way[depth..].last().map_or(term, |(node, child, _)| &node.children()[*child]);
            for child in children
                .iter()
                .flat_map(|(child, times)| std::iter::repeat_n(*child, *times))
                .skip(shared)
            {
                self.way.push((inner, child, None));
                inner = &inner.children()[child];
            }
            last = children;
            match next {
                Some(next) if self.reach != Reach::OneFrame => {
                    stack::guard(|| self.visit(inner, *next))
                }
                _ if self.reach != Reach::Any && self.way.is_empty() => {}
                _ if signature.fits(self.filler, inner) => {
                    let path = self.path();
                    self.found.push([path, inner.clone()].into_iter().collect());
                }
                _ => {}
            }
        }
        self.way.truncate(depth);
    }

    fn path(&mut self) -> Term {
        let made = self.way.iter().rposition(|(.., path)| path.is_some());
        let mut path = made.and_then(|i| self.way[i].2.clone()).unwrap_or(Term::BLANK);
        for (node, child, own) in &mut self.way[made.map_or(0, |i| i + 1)..] {
            path =
                Term::unsorted(Head::PATH, [(*node).clone(), Term::Integer(*child as i64), path]);
            *own = Some(path.clone());
        }
        path
    }
}

/// How many steps two ways start with in common.
fn shared_steps(one: &[(usize, usize)], other: &[(usize, usize)]) -> usize {
    let same = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    let partly = one.get(same).zip(other.get(same)).filter(|(a, b)| a.0 == b.0);
    one[..same].iter().map(|(_, times)| times).sum::<usize>()
        + partly.map_or(0, |(a, b)| a.1.min(b.1))
}
