//! The terms into which a call can unfold.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Primitive, table};
use crate::{Binder, Dialect, Env, Kind, Name, Span, Term, Truth, Value};

const RESOLVE: Primitive = table::find(Dialect::Scheme, "#%resolve");

/// A term with holes for values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Template {
    /// `(f x …)`
    Call,
    /// `((f x) y …)`
    Curry,
    /// `(cons (f x …) (map f rest …))`
    Map(Primitive),
    /// `(begin (f x …) (for-each f rest …))`
    ForEach(Primitive),
    /// `(if (same wanted key) found (member wanted rest same))`, and likewise for `assoc`.
    Search(Primitive),
    /// The definition of a primitive in terms of simpler ones, for unevaluated operands.
    Defined(Primitive),
    /// This Scheme expression over `v1`, `v2` …, for a call of this primitive.
    Text(Primitive, &'static str),
    /// `(#%resolve promise (thunk))`
    Force,
    /// `λx. λy. x` or `λx. λy. y`
    Choose {
        /// Whether it is the first of the two.
        first: bool,
    },
}

impl Template {
    pub(super) fn names(holes: usize) -> impl Iterator<Item = Name> {
        (1..=holes).map(|number| Name::new(&format!("v{number}")))
    }

    /// The term that `text` is, in the scope of the names of so many `holes`.
    pub(super) fn read(text: &str, holes: usize) -> Term {
        let names: Vec<_> = Template::names(holes).map(Name::as_str).collect();
        let text = format!("(lambda ({}) {text})", names.join(" "));
        let lambda = Dialect::Scheme.read_term(&text).expect("the templates are well formed");
        lambda.children().next().expect("it is an abstraction").clone()
    }

    /// The term with a variable in each of so many `holes`, and their names.
    pub fn over_variables(self, holes: usize, span: Span) -> (Vec<Name>, Term) {
        let names: Vec<_> = Template::names(holes).collect();
        let term = match self {
            Template::Defined(primitive) => primitive.definition(holes),
            Template::Text(primitive, text) => {
                thread_local!(static READ: RefCell<FxHashMap<&'static str, Term>> = RefCell::default());
                let known = READ.with_borrow(|read| read.get(text).cloned());
                let body = known.unwrap_or_else(|| {
                    let body = Template::read(text, holes);
                    READ.with_borrow_mut(|read| read.insert(text, body.clone()));
                    body
                });
                primitive.adopt(&body, span)
            }
            _ => self.fill(&names.iter().copied().map(Term::var).collect::<Vec<_>>(), span),
        };
        (names, term)
    }

    /// The term with a variable in each hole, and the environment that binds those to `holes`.
    pub fn in_env(self, holes: &[Value], span: Span) -> (Env, Term) {
        let (names, term) = self.over_variables(holes.len(), span);
        let bind = |env: Env, (x, value): (&Name, &Value)| env.bind(*x, value.clone());
        (names.iter().zip(holes).fold(Env::default(), bind), term)
    }

    /// The term with `holes` in it, blamed on the call at `span` if it goes wrong.
    ///
    /// # Panics
    /// If there are not as many holes as the [`Action`](super::Action) came with.
    pub fn fill(self, holes: &[Term], span: Span) -> Term {
        let node = |kind| Term::new(kind, span);
        let call = |operator: &Term, operands: &[Term]| {
            node(Kind::App(operator.clone(), operands.iter().cloned().collect()))
        };
        let primitive =
            |primitive: Primitive, operands: &[Term]| call(&Term::constant(primitive), operands);
        match (self, holes) {
            (Template::Defined(_) | Template::Text(..), _) => {
                let (names, term) = self.over_variables(holes.len(), span);
                let images: FxHashMap<_, _> = names.into_iter().zip(holes).collect();
                term.substitute(|name| images.get(&name).copied().cloned())
            }
            (Template::Call, [function, operands @ ..]) => call(function, operands),
            (Template::Curry, [function, first, others @ ..]) => {
                call(&call(function, std::slice::from_ref(first)), others)
            }
            (Template::Map(again) | Template::ForEach(again), [function, lists @ ..]) => {
                let (firsts, rests) = lists.split_at(lists.len() / 2);
                let both =
                    [call(function, firsts), primitive(again, &[&holes[..1], rests].concat())];
                if let Template::Map(_) = self {
                    primitive(Primitive::CONS, &both)
                } else {
                    node(Kind::Seq(both))
                }
            }
            (Template::Search(again), [same, wanted, key, found, rest]) => {
                let test = call(same, &[wanted.clone(), key.clone()]);
                let onward = primitive(again, &[wanted.clone(), rest.clone(), same.clone()]);
                node(Kind::If(Truth::NotFalse, [test, found.clone(), onward]))
            }
            (Template::Force, [promise, thunk]) => {
                primitive(RESOLVE, &[promise.clone(), call(thunk, &[])])
            }
            (Template::Choose { first }, []) => {
                let (x, y) = (Name::new("x"), Name::new("y"));
                let inner = node(Kind::Abs(Binder::plain(y, Term::var(if first { x } else { y }))));
                node(Kind::Abs(Binder::plain(x, inner)))
            }
            _ => panic!("{self:?} does not have {} holes", holes.len()),
        }
    }
}

impl Primitive {
    /// `term`, which the user has never seen, with the blame for it on this call at `span`.
    pub(super) fn adopt(self, term: &Term, span: Span) -> Term {
        match term.as_primitive() {
            Some(inner) => Term::constant(Primitive { written: self.written, ..inner }),
            None => {
                let adopted = crate::stack::guard(|| term.map(|part| self.adopt(part, span)));
                Term::new(adopted.kind().clone(), span)
            }
        }
    }
}
