//! Terms: shared nodes of the core language, with what is known about each.

pub(crate) mod alpha;
pub(crate) mod few;
pub(crate) mod form;
mod label_form;
mod numeral;
pub(crate) mod scope;
mod substitution;
pub(crate) mod summary;
mod top_level;

use std::fmt;
use std::rc::Rc;

use crate::{
    Binder, Constant, Few, Identity, Kind, Limit, Mention, Name, NameSet, Primitive, Span, Truth,
};
use crate::{cells, stack};
use summary::own_bulk;

/// An immutable term, which [`Notation`](crate::Notation) prints. Cloning shares it.
///
/// `==` compares spelling, names included; see [`Term::alpha_eq`] for comparison up to α.
#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    kind: Kind,
    free: NameSet,
    size: u32,
    /// The bulk, above a byte with a bit for each `Mention`.
    summary: u32,
    span: Span,
}

/// A node with many operands counts as several cells.
#[inline(always)]
fn cells(kind: &Kind) -> u64 {
    match kind {
        Kind::App(_, parts) | Kind::Let(parts, _) | Kind::Assign(_, parts) => {
            1 + parts.len() as u64 / 4
        }
        _ => 1,
    }
}

impl Term {
    /// The number of nodes, counting shared ones each time that they occur, up to 2³² − 1.
    #[inline]
    pub fn size(&self) -> u64 {
        self.0.size.into()
    }
}

#[doc(hidden)]
impl Term {
    /// A term that comes from `span` of the source.
    #[inline(never)]
    pub fn new(kind: Kind, span: Span) -> Term {
        Term::summarised(kind, span)
    }

    /// Where the form is known, most of this compiles away.
    #[inline(always)]
    fn summarised(kind: Kind, span: Span) -> Term {
        let (mut free, mut size, mut bulk) = (NameSet::default(), 1_u32, own_bulk(&kind));
        let mut mentions = Mention::by(&kind);
        let mut include = |free: &mut NameSet, child: &Term| {
            free.include(child.free());
            size = size.saturating_add(child.0.size);
            bulk += child.bulk();
            mentions |= child.0.summary as u8;
        };
        if let Kind::Var(name) = kind {
            free = NameSet::of(name);
        } else if let Some(binder) = kind.binder() {
            include(&mut free, &binder.body);
            binder.params.iter().for_each(|name| free.remove(*name));
        }
        let (first, rest) = kind.split_parts();
        first.into_iter().for_each(|part| include(&mut free, part));
        rest.iter().for_each(|part| include(&mut free, part));
        cells::made(cells(&kind));
        let summary = (bulk.min(0xff_ffff) as u32) << 8 | u32::from(mentions);
        Term(Rc::new(Node { kind, free, size, summary, span }))
    }

    /// `name`
    pub fn var(name: Name) -> Term {
        Term::summarised(Kind::Var(name), Span::default())
    }

    /// A boolean, number or primitive.
    pub fn constant(constant: impl Into<Constant>) -> Term {
        Term::summarised(Kind::Const(constant.into()), Span::default())
    }

    /// `λparam. body`
    pub fn abs(param: Name, body: Term) -> Term {
        Term::summarised(Kind::Abs(Binder::plain(param, body)), Span::default())
    }

    /// `operator operand`
    pub fn app(operator: Term, operand: Term) -> Term {
        Term::summarised(Kind::App(operator, Few::one(operand)), Span::default())
    }

    /// `let name = bound in body`
    pub fn let_in(name: Name, bound: Term, body: Term) -> Term {
        Term::summarised(Kind::Let(Few::one(bound), Binder::plain(name, body)), Span::default())
    }

    /// `if guard then yes else no`
    pub fn if_then(guard: Term, yes: Term, no: Term) -> Term {
        Kind::If(Truth::Boolean, [guard, yes, no]).into()
    }

    /// The outermost form.
    #[inline]
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    /// The free variables.
    #[inline]
    pub fn free(&self) -> &NameSet {
        &self.0.free
    }

    /// The cost of printing it, up to 2²⁴ − 1: its size, and more for long names, strings and numbers.
    #[inline]
    pub fn bulk(&self) -> u64 {
        (self.0.summary >> 8).into()
    }

    /// Whether it is too large to print, or to walk as a tree.
    #[inline]
    pub fn is_vast(&self) -> bool {
        self.bulk() > Limit::NODES
    }

    /// Whether there is such a thing anywhere in this term.
    pub fn mentions(&self, mention: Mention) -> bool {
        self.0.summary >> mention as u8 & 1 == 1
    }

    /// This term, to stand where `variable` did. A location takes on the variable's source, so
    /// that reading it too early is blamed on the right place.
    #[inline]
    pub fn in_place_of(&self, variable: &Term) -> Term {
        match self.kind() {
            Kind::Cell(_) => Term::new(self.kind().clone(), variable.span()),
            _ => self.clone(),
        }
    }

    /// The new procedure that evaluating this term makes, if it is an abstraction that makes one.
    #[inline]
    pub fn new_procedure(&self) -> Option<Term> {
        let Kind::Abs(binder) = self.kind() else { return None };
        (binder.style.identity == Identity::Unmade).then(|| {
            let mut made = binder.clone();
            made.style.identity = Identity::Made;
            Term::new(Kind::Abs(made), self.span())
        })
    }

    /// Where in the source this node was written. Substitution keeps it.
    #[inline]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The constant that this term is, if it is one.
    #[inline]
    pub fn as_constant(&self) -> Option<&Constant> {
        match self.kind() {
            Kind::Const(constant) => Some(constant),
            _ => None,
        }
    }

    /// The primitive that this term is, if it is one.
    #[inline]
    pub fn as_primitive(&self) -> Option<Primitive> {
        self.as_constant().and_then(Constant::as_primitive)
    }

    /// Every immediate subterm from left to right: the parts, then the binder's body.
    pub fn children(&self) -> impl Iterator<Item = &Term> {
        self.kind().parts().chain(self.kind().binder().map(|binder| &binder.body))
    }

    /// This term and all inside it, each before its children and those from left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let (term, waiting) = (pending.pop()?, pending.len());
            pending.extend(term.children());
            pending[waiting..].reverse();
            Some(term)
        })
    }

    /// The name of each binding in this term, in the order of [`Term::subterms`].
    pub fn bound_names(&self) -> impl Iterator<Item = Name> {
        self.subterms()
            .filter_map(|term| term.kind().binder())
            .flat_map(|binder| binder.params.iter().copied())
    }

    /// The name of each top-level variable that occurs in this term.
    pub fn global_names(&self) -> impl Iterator<Item = Name> {
        self.subterms().filter_map(|term| match term.kind() {
            Kind::Global(global) => Some(global.name),
            _ => None,
        })
    }

    /// The one at `index` of [`Term::children`].
    #[inline]
    pub fn child(&self, index: usize) -> Option<&Term> {
        match (self.kind().split_parts(), index) {
            ((Some(operator), _), 0) => Some(operator),
            ((Some(_), operands), _) => operands.get(index - 1),
            ((None, parts), _) if index == parts.len() => Some(&self.kind().binder()?.body),
            ((None, parts), _) => parts.get(index),
        }
    }

    /// The same form around the images of its parts and of its binder, taken from left to right.
    ///
    /// Both functions get `state`, since they usually recurse with the same one.
    #[inline(always)]
    pub fn rebuild<S>(
        &self,
        state: &mut S,
        mut part: impl FnMut(&mut S, &Term) -> Term,
        binder: impl FnOnce(&mut S, &Binder) -> Binder,
    ) -> Term {
        let kind = match self.kind() {
            Kind::App(t, ts) if let [operand] = &ts[..] => {
                return Term::summarised(
                    Kind::App(part(state, t), Few::one(part(state, operand))),
                    self.span(),
                );
            }
            Kind::Abs(b) => return Term::summarised(Kind::Abs(binder(state, b)), self.span()),
            Kind::Var(_)
            | Kind::Const(_)
            | Kind::Global(_)
            | Kind::Cell(_)
            | Kind::Unsupported(_) => return self.clone(),
            Kind::Letrec(b) => Kind::Letrec(binder(state, b)),
            Kind::Assign(how, ts) => Kind::Assign(*how, ts.map(|t| part(state, t))),
            Kind::Seq([a, b]) => Kind::Seq([part(state, a), part(state, b)]),
            Kind::Pair([a, b]) => Kind::Pair([part(state, a), part(state, b)]),
            Kind::App(t, ts) => Kind::App(part(state, t), ts.map(|t| part(state, t))),
            Kind::Let(ts, b) => Kind::Let(ts.map(|t| part(state, t)), binder(state, b)),
            Kind::If(truth, [a, b, c]) => {
                Kind::If(*truth, [part(state, a), part(state, b), part(state, c)])
            }
        };
        Term::new(kind, self.span())
    }

    /// The same form and names around the images of its children.
    #[inline]
    pub fn map(&self, mut image: impl FnMut(&Term) -> Term) -> Term {
        self.rebuild(&mut image, |image, t| image(t), |image, b| b.with_body(image(&b.body)))
    }

    /// This term with `child` in place of the one at `index` of [`Term::children`].
    #[inline]
    pub fn with_child(&self, index: usize, child: Term) -> Term {
        if let Kind::App(operator, operands) = self.kind()
            && let ([operand], 0 | 1) = (&operands[..], index)
        {
            let (operator, operand) =
                if index == 0 { (child, operand.clone()) } else { (operator.clone(), child) };
            return Term::summarised(Kind::App(operator, Few::one(operand)), self.span());
        }
        let (mut new, mut positions) = (Some(child), 0..);
        self.map(|old| {
            let here = positions.next() == Some(index);
            new.take_if(|_| here).unwrap_or_else(|| old.clone())
        })
    }

    /// Identifies this node among those that are alive.
    #[inline]
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

#[doc(hidden)]
impl From<Kind> for Term {
    #[inline]
    fn from(kind: Kind) -> Term {
        Term::new(kind, Span::default())
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        fn names(term: &Term) -> Option<&[Name]> {
            term.kind().binder().map(|binder| &*binder.params)
        }
        self.address() == other.address()
            || self.size() == other.size()
                && self.kind().same_shape(other.kind())
                && names(self) == names(other)
                && stack::guard(|| self.children().eq(other.children()))
    }
}

impl Eq for Term {}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::Notation::default().print(self))
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(kind: &mut Kind) {
            stack::release(std::mem::replace(kind, Kind::Const(false.into())));
        }
        cells::freed(if self.size <= 4 { 1 } else { cells(&self.kind) });
        // A small term is shallow, and plain recursion drops it faster.
        if self.size > 64 {
            release(&mut self.kind);
        }
    }
}
