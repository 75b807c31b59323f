//! Derivations of ρ ⊢ t ⇓ v and t ⇓ v.

mod legend;
mod proof;

use smallvec::SmallVec;

use crate::{Env, Event, Rule, Strategy, Term, Value};

/// The evidence for a big-step outcome.
#[derive(Clone)]
pub enum Derivation {
    /// Judgments ρ ⊢ t ⇓ v, whose functions are closures.
    Env(Inferences<Env, Value>),
    /// Judgments t ⇓ v, whose values are terms.
    Subst(Inferences<(), Term>),
}

/// A derivation with environments `E` and values `V`.
#[derive(Clone)]
pub struct Inferences<E, V> {
    /// Premises before their conclusion, and the root last. A flat list is already the numbered
    /// form, and nothing that walks it needs to recurse.
    pub judgments: Vec<Judgment<E, V>>,
    /// The effects, in order. Each prefix is a store, with the input and output up to then.
    pub events: Vec<Event<V>>,
    /// Whose rules it follows: `value`, `name` or `need`.
    pub strategy: Strategy,
}

/// One node of a derivation, with environments `E` and values `V`.
#[derive(Clone)]
pub struct Judgment<E, V> {
    /// ρ
    pub env: E,
    /// t
    pub term: Term,
    /// v, or `None` if this term or one of its premises is stuck.
    pub value: Option<V>,
    /// The rule, or `None` if evaluation got stuck before one was chosen.
    pub rule: Option<Rule>,
    /// The positions of the premises in the list, in the rule's order.
    pub premises: SmallVec<[u32; 4]>,
    /// σ and σ′: how many events had happened before and after.
    pub stores: [u32; 2],
}

impl Derivation {
    /// The part that proves the root's last premise. It starts from the store that the rest made.
    pub fn last_premise(&self) -> Derivation {
        match self {
            Derivation::Env(inferences) => Derivation::Env(inferences.last_premise()),
            Derivation::Subst(inferences) => Derivation::Subst(inferences.last_premise()),
        }
    }
}

impl<E: Clone, V: Clone> Inferences<E, V> {
    fn last_premise(&self) -> Self {
        let (start, end) = match self.judgments.last().map_or(&[][..], |root| &root.premises) {
            [.., previous, last] => (previous + 1, last + 1),
            _ => return self.clone(),
        };
        let renumbered = |judgment: &Judgment<E, V>| Judgment {
            premises: judgment.premises.iter().map(|i| i - start).collect(),
            ..judgment.clone()
        };
        let judgments =
            self.judgments[start as usize..end as usize].iter().map(renumbered).collect();
        Inferences { judgments, events: self.events.clone(), strategy: self.strategy }
    }
}
