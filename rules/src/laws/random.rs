//! Random terms of a sort, from its productions alone.

use fastrand::Rng;
use lamcheck_text::Name;

use crate::ids::{Head, SortId};
use crate::syntax::{Role, Signature};
use crate::term::{Term, Terms};

const TRIES: usize = 3;

pub struct Random<'a> {
    signature: &'a Signature,
    rng: Rng,
}

impl<'a> Random<'a> {
    pub fn new(signature: &'a Signature) -> Random<'a> {
        Random { signature, rng: Rng::with_seed(1) }
    }

    /// A term for each of `sorts`, of any size up to a dozen forms or so.
    pub fn terms(&mut self, sorts: &[SortId]) -> Option<Terms> {
        let size = self.rng.usize(..14);
        sorts.iter().map(|sort| self.term(*sort, size as isize)).collect()
    }

    /// Once `size` is used up it takes the productions with the fewest children, for a while.
    fn term(&mut self, sort: SortId, size: isize) -> Option<Term> {
        let signature = self.signature;
        let mut heads: Vec<_> =
            signature.sort(sort).heads.iter().map(|head| Head(head as u16)).collect();
        let arity = |head: &Head| match signature.constructor(*head) {
            constructor if matches!(constructor.role, Role::Variable(_)) => 0,
            constructor => constructor.children.len(),
        };
        let fewest =
            heads.iter().map(arity).min().filter(|_| size > -6 && !signature.is_context(sort))?;
        if size <= 0 {
            heads.retain(|head| arity(head) == fewest);
        } else if heads.iter().any(|head| arity(head) > 0) && self.rng.u8(..4) > 0 {
            heads.retain(|head| arity(head) > 0);
        }
        (0..TRIES).find_map(|_| {
            let head = *self.rng.choice(&heads)?;
            self.with_head(head, size).filter(|term| signature.is_in(term, sort))
        })
    }

    fn with_head(&mut self, head: Head, size: isize) -> Option<Term> {
        let (signature, constructor) = (self.signature, self.signature.constructor(head));
        let concrete = &signature.lexicon.concrete;
        let name = Name::new(self.rng.choice(["a", "b", "c"])?);
        let share = if size > 0 {
            (size - 1) / constructor.children.len().max(1) as isize
        } else {
            size - 1
        };
        match (head, constructor.role) {
            (Head::NATURAL, _) => Some(Term::Integer(self.rng.i64(0..4))),
            (Head::NEGATIVE, _) => Some(Term::Integer(self.rng.i64(-3..0))),
            (Head::FLOAT, _) => {
                let whole = if concrete.has_plain_numbers { 2.0 } else { -2.0 };
                Some(Term::Float(self.rng.choice([0.5, whole, 1e21, 1e-7])?))
            }
            (Head::STRING, _) => {
                let signs = if concrete.has_raw_strings { "\\\n" } else { "\"\\\n" };
                Some(Term::string(self.rng.choice(["", "a b", signs])?.to_owned()))
            }
            (Head::NAME, _) => Some(Term::Name(name)),
            (_, Role::Variable(space)) => Some(space.variable(name)),
            (_, role) => {
                let children: Terms = constructor
                    .children
                    .iter()
                    .map(|sort| self.term(*sort, share))
                    .collect::<Option<_>>()?;
                match role {
                    Role::Update([map, key, value]) => signature.update(
                        &children[map],
                        children[key].clone(),
                        children[value].clone(),
                    ),
                    _ => signature.make(head, children),
                }
            }
        }
    }
}
