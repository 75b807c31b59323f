//! Derivations of ρ ⊢ t ⇓ v and t ⇓ v.

use smallvec::SmallVec;

use crate::{Env, Rule, Term, Value};

/// The evidence for a big-step outcome.
///
/// The judgments are listed with premises before their conclusion, and the root last. A flat
/// list is already the numbered form, and nothing that walks it needs to recurse.
#[derive(Clone)]
pub enum Derivation {
    /// Judgments ρ ⊢ t ⇓ v, whose functions are closures.
    Env(Vec<Judgment<Env, Value>>),
    /// Judgments t ⇓ v, whose values are terms.
    Subst(Vec<Judgment<(), Term>>),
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
}
