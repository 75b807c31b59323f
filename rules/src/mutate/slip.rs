//! Wrong operations that interpreters have, and that no change to a rule's own terms can say.

use lamcheck_text::stack;

use crate::Limit;
use crate::generate::parts;
use crate::syntax::Signature;
use crate::term::{Binder, Comparison, Operator, Term, Terms};

/// A substitution that copies a larger term is given up.
const MOST_NODES: u32 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slip {
    /// These take a term and its replacements. The first renames no binder.
    Capture,
    /// It replaces a variable even where a binder hides it.
    IgnoreShadowing,
    /// It goes into no scope of a binder.
    StopAtBinders,
    /// These take two numbers.
    FloorQuotient,
    FloorRemainder,
    /// These take the right result of some arithmetic.
    StopAtZero,
    DropSign,
    WrapAt32Bits,
    /// A map and a key. It has no default.
    LookUpStrictly,
    /// A map, a key and a value.
    KeepOldEntry,
    /// Two environments. The entries of the first hide those of the second.
    Join,
    /// A sequence.
    Reverse,
}

impl Slip {
    pub fn apply(self, signature: &Signature, args: &[Term]) -> Result<Option<Term>, Limit> {
        let zero = Term::Integer(0);
        let is_negative = |number: &Term| Comparison::Less.holds(number, &zero);
        Ok(match (self, args) {
            (Slip::Capture | Slip::IgnoreShadowing | Slip::StopAtBinders, [term, pairs]) => {
                if term.size() > MOST_NODES {
                    return Err(Limit::Size);
                }
                self.substitute(signature, term, &Vec::from_iter(pairs.items()))
            }
            (Slip::FloorQuotient | Slip::FloorRemainder, [a, b]) => {
                let Some(mut rest) = Operator::Remainder.apply(a, b)? else { return Ok(None) };
                if !rest.equals(&zero) && is_negative(&rest) != is_negative(b) {
                    rest = Operator::Add.apply(&rest, b)?.unwrap_or(rest);
                }
                match (self, Operator::Subtract.apply(a, &rest)?) {
                    (Slip::FloorQuotient, Some(multiple)) => {
                        Operator::Divide.apply(&multiple, b)?
                    }
                    _ => Some(rest),
                }
            }
            (Slip::StopAtZero, [n]) if is_negative(n) => Operator::Subtract.apply(n, n)?,
            (Slip::DropSign, [n]) if is_negative(n) => Operator::Subtract.apply(&zero, n)?,
            (Slip::WrapAt32Bits, [Term::Integer(n)]) => Some(Term::Integer((*n as i32).into())),
            (Slip::StopAtZero | Slip::DropSign | Slip::WrapAt32Bits, [n]) => Some(n.clone()),
            (Slip::LookUpStrictly, [Term::Map(map), key]) => map.entry(key).cloned(),
            (Slip::KeepOldEntry, [old @ Term::Map(map), key, value]) => match map.entry(key) {
                Some(_) => Some(old.clone()),
                None => signature.update(old, key.clone(), value.clone()),
            },
            (Slip::Join, [top, bottom]) => {
                if top.size().max(bottom.size()) > MOST_NODES {
                    return Err(Limit::Size);
                }
                join(signature, top, bottom)
            }
            (Slip::Reverse, [list]) => {
                let end = std::iter::successors(Some(list), |list| list.children().get(1)).last();
                list.items().try_fold(end.unwrap_or(list).clone(), |rest, item| {
                    signature.make(list.head(), [item.clone(), rest].into_iter().collect())
                })
            }
            _ => None,
        })
    }

    /// Each of `pairs` has a variable and what replaces it.
    fn substitute(self, signature: &Signature, term: &Term, pairs: &[&Term]) -> Option<Term> {
        let node = match term {
            Term::Node(node) if !pairs.is_empty() => node,
            _ => {
                let pair = pairs.iter().rfind(|pair| pair.children().first() == Some(term));
                return Some(pair.and_then(|pair| pair.children().get(1)).unwrap_or(term).clone());
            }
        };
        let child = |(i, child): (usize, &Term)| {
            let hides = |binder: &Binder, variable: &Term| {
                let is_bound = || {
                    binder.names(node).iter().any(|x| binder.namespace.variable(*x) == *variable)
                };
                binder.field.child == i && binder.field.part.is_none()
                    || binder.scopes.iter().any(|scope| scope.child == i)
                        && (self == Slip::StopAtBinders || self == Slip::Capture && is_bound())
            };
            let mut reaching = pairs.to_vec();
            reaching.retain(|pair| {
                let mut binders = node.binders.iter().flat_map(|note| &note.binders);
                pair.children().first().is_some_and(|x| !binders.any(|binder| hides(binder, x)))
            });
            stack::guard(|| self.substitute(signature, child, &reaching))
        };
        let children = node.children.iter().enumerate().map(child).collect::<Option<Terms>>()?;
        signature.make(node.head, children)
    }
}

fn join(signature: &Signature, top: &Term, bottom: &Term) -> Option<Term> {
    let (head, mut children) = parts(signature, top);
    let link = signature.constructor(head);
    let Some(rest) = link.children.iter().position(|sort| Some(*sort) == link.sort) else {
        return Some(bottom.clone());
    };
    children[rest] = stack::guard(|| join(signature, &children[rest], bottom))?;
    signature.assemble(head, children)
}
