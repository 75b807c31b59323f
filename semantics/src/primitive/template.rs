//! The terms into which a call can unfold.

use super::{Primitive, table};
use crate::{Binder, Dialect, Kind, Name, Span, Term, Truth};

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
    /// `(#%resolve promise (thunk))`
    Force,
    /// `λx. λy. x` or `λx. λy. y`
    Choose {
        /// Whether it is the first of the two.
        first: bool,
    },
}

impl Template {
    /// A name for each of so many holes, for an evaluator that binds values and does not insert them.
    pub fn names(holes: usize) -> impl Iterator<Item = Name> {
        (1..=holes).map(|number| Name::new(&format!("v{number}")))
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
