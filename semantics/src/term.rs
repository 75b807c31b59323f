//! The core language, to which every dialect lowers.

use std::fmt;
use std::rc::Rc;

use crate::{Constant, Few, Name, NameSet, Primitive, Span, census, stack};

/// An immutable term. Cloning shares it, and it knows its size and its free variables.
///
/// `==` compares spelling, names included; see [`Term::alpha_eq`] for comparison up to α.
#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    kind: Kind,
    free: NameSet,
    size: u64,
    span: Span,
}

/// The forms of term.
#[derive(Clone, Debug)]
pub enum Kind {
    /// `x`
    Var(Name),
    /// `true`, `0`, `succ` …
    Const(Constant),
    /// `λx. t`
    Abs(Binder),
    /// `t₁ t₂`: an operator and its operands.
    App(Term, Few<Term>),
    /// `let x = t₁ in t₂`: the bound terms, and the body with a name for each.
    Let(Few<Term>, Binder),
    /// `if t₁ then t₂ else t₃`
    If([Term; 3]),
}

/// Names, and the term in which they are bound. All binding in the core goes through this.
#[derive(Clone, Debug)]
pub struct Binder {
    /// The names, which are distinct.
    pub params: Few<Name>,
    /// Their scope.
    pub body: Term,
}

impl Binder {
    /// A binder of the same shape with another body.
    #[inline]
    pub fn with_body(&self, body: Term) -> Binder {
        self.with(self.params.clone(), body)
    }

    /// A binder of the same shape with other names and another body.
    #[inline]
    pub fn with(&self, params: Few<Name>, body: Term) -> Binder {
        Binder { params, body }
    }

    /// Whether the two differ at most in their names and bodies.
    pub(crate) fn same_shape(&self, other: &Binder) -> bool {
        self.params.len() == other.params.len()
    }
}

impl Kind {
    /// The subterms that are under no binder of this form, from left to right.
    #[inline]
    pub fn parts(&self) -> impl Iterator<Item = &Term> {
        let (first, rest): (Option<&Term>, &[Term]) = match self {
            Kind::Var(_) | Kind::Const(_) | Kind::Abs(_) => (None, &[]),
            Kind::App(operator, operands) => (Some(operator), operands),
            Kind::Let(bound, _) => (None, bound),
            Kind::If(parts) => (None, parts),
        };
        first.into_iter().chain(rest)
    }

    /// The binder of this form, if it has one.
    #[inline]
    pub fn binder(&self) -> Option<&Binder> {
        match self {
            Kind::Abs(binder) | Kind::Let(_, binder) => Some(binder),
            Kind::Var(_) | Kind::Const(_) | Kind::App(..) | Kind::If(_) => None,
        }
    }

    /// Whether the two differ at most in their subterms and bound names.
    pub(crate) fn same_shape(&self, other: &Kind) -> bool {
        match (self, other) {
            (Kind::Var(x), Kind::Var(y)) => x == y,
            (Kind::Const(a), Kind::Const(b)) => a == b,
            (Kind::App(_, a), Kind::App(_, b)) => a.len() == b.len(),
            (Kind::Abs(a), Kind::Abs(b)) | (Kind::Let(_, a), Kind::Let(_, b)) => a.same_shape(b),
            (Kind::If(_), Kind::If(_)) => true,
            _ => false,
        }
    }
}

impl Term {
    /// A term that comes from `span` of the source.
    #[inline]
    pub fn new(kind: Kind, span: Span) -> Term {
        let (mut free, mut size) = match (&kind, kind.binder()) {
            (Kind::Var(name), _) => (NameSet::of(*name), 1),
            (_, Some(Binder { params, body, .. })) => {
                let mut free = body.free().clone();
                params.iter().for_each(|name| free.remove(*name));
                (free, body.size().saturating_add(1))
            }
            (_, None) => (NameSet::default(), 1),
        };
        kind.parts().for_each(|part| {
            free.include(part.free());
            size = size.saturating_add(part.size());
        });
        census::made(1);
        Term(Rc::new(Node { kind, free, size, span }))
    }

    /// `name`
    pub fn var(name: Name) -> Term {
        Kind::Var(name).into()
    }

    /// A boolean, number or primitive.
    pub fn constant(constant: impl Into<Constant>) -> Term {
        Kind::Const(constant.into()).into()
    }

    /// `λparam. body`
    pub fn abs(param: Name, body: Term) -> Term {
        Kind::Abs(Binder { params: Few::one(param), body }).into()
    }

    /// `operator operand`
    pub fn app(operator: Term, operand: Term) -> Term {
        Kind::App(operator, Few::one(operand)).into()
    }

    /// `let name = bound in body`
    pub fn let_in(name: Name, bound: Term, body: Term) -> Term {
        Kind::Let(Few::one(bound), Binder { params: Few::one(name), body }).into()
    }

    /// `if guard then yes else no`
    pub fn if_then(guard: Term, yes: Term, no: Term) -> Term {
        Kind::If([guard, yes, no]).into()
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

    /// The number of nodes, counting shared ones each time that they occur.
    #[inline]
    pub fn size(&self) -> u64 {
        self.0.size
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

    /// The same form around the images of its parts and of its binder, taken from left to right.
    ///
    /// Both functions get `state`, since they usually recurse with the same one.
    #[inline]
    pub fn rebuild<S>(
        &self,
        state: &mut S,
        mut part: impl FnMut(&mut S, &Term) -> Term,
        binder: impl FnOnce(&mut S, &Binder) -> Binder,
    ) -> Term {
        let kind = match self.kind() {
            Kind::Var(_) | Kind::Const(_) => return self.clone(),
            Kind::Abs(b) => Kind::Abs(binder(state, b)),
            Kind::App(t, ts) => Kind::App(part(state, t), ts.map(|t| part(state, t))),
            Kind::Let(ts, b) => Kind::Let(ts.map(|t| part(state, t)), binder(state, b)),
            Kind::If([a, b, c]) => Kind::If([part(state, a), part(state, b), part(state, c)]),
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
        let (mut new, mut positions) = (Some(child), 0..);
        self.map(|old| {
            let here = positions.next() == Some(index);
            new.take_if(|_| here).unwrap_or_else(|| old.clone())
        })
    }

    /// Identifies this node among those that are alive.
    #[inline]
    pub(crate) fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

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
        census::freed(1);
        // A small term is shallow, and plain recursion drops it faster.
        if self.size > 64 {
            stack::release(std::mem::replace(&mut self.kind, Kind::Const(false.into())));
        }
    }
}
