//! How likely each rule is to be picked. The odds change from guess to guess, so that each guess has much
//! of a few things and not a little of all.

use fastrand::Rng;

use super::Clause;
use crate::definition::Definition;
use crate::generate::swarm;
use crate::ids::{RelationId, RuleId};

/// How far below nothing the size may go before a goal is given up.
const OVERDRAFT: isize = -4;
/// The weight of a rule before it is favoured, and one that outweighs any favour.
const USUAL: u32 = 1 << 10;
const FIRST: u32 = 1 << 22;

pub struct Mood {
    favour: Vec<Vec<u32>>,
    /// How many variables to bind before anything else. The rest of the term then takes apart
    /// nothing but those, so that one reference or one function is used again and again.
    pub preamble: u8,
    /// Of eight such terms that no variable fits, how many fail, so that the rule below gives way to one
    /// that has a use for a variable.
    pub strictness: u8,
    /// Of eight rules, how many have their premises derived from right to left. The uses of a
    /// variable then decide its type.
    pub backwards: u8,
}

/// What is known of a goal when a rule is picked for it.
pub struct Situation {
    pub size: isize,
    /// How many variables the rules below it have bound.
    pub bound: u8,
    /// Whether some output is known to have parts, as a function's type has.
    pub is_compound: bool,
}

impl Mood {
    pub fn even(definition: &Definition) -> Mood {
        let favour = definition.rules.iter().map(|rules| vec![1; rules.len()]).collect();
        Mood { favour, preamble: 0, strictness: 0, backwards: 0 }
    }

    /// Favours some rules over others, and most of all those `wanted`.
    pub fn change(&mut self, rng: &mut Rng, wanted: &[RuleId]) {
        self.favour.iter_mut().for_each(|own| *own = swarm(rng, own.len()));
        wanted.iter().for_each(|RuleId(id, position)| self.favour[id.0][*position] = 200);
        self.preamble = if rng.bool() { [1, 1, 2, 3][rng.usize(..4)] } else { 0 };
        self.strictness = if self.preamble > 0 { [0, 5, 7, 8][rng.usize(..4)] } else { 0 };
        self.backwards = [0, 2, 4, 8][rng.usize(..4)];
    }

    /// The weight of a `clause` of `relation`. It `is_guided` if it takes apart an input that is known.
    pub fn weight(
        &self,
        relation: RelationId,
        clause: &Clause,
        is_guided: bool,
        at: &Situation,
    ) -> u32 {
        let favour = self.favour[relation.0][clause.position] * clause.variety;
        let (is_in_preamble, is_in_body) =
            (at.bound < self.preamble, self.preamble > 0 && at.bound > 0);
        let can_bind = is_in_preamble && !clause.scopes.is_empty();
        let builds = clause.rule.outputs.iter().any(|own| own.is_pattern() && !own.args.is_empty());
        let fit = match (clause.branches, at.size) {
            _ if is_guided => USUAL,
            (0, _) if clause.is_variable && is_in_body && at.is_compound => return FIRST,
            (0, ..=1) => USUAL,
            (0, ..=3) => USUAL / 2,
            (0, _) => USUAL / 16,
            // When the size is used up, only what builds its output is sure to come to an end.
            (_, size) if size <= OVERDRAFT || size < 0 && !clause.introduces => 0,
            (branches, ..=1) => (if clause.introduces { 32 } else { 4 }) / branches.min(4),
            // A preamble is made of `let`, or else of an application and its λ.
            (_, 4..) if can_bind && clause.introduces && at.is_compound => return FIRST,
            (_, 4..) if can_bind && !clause.introduces => {
                return FIRST / if clause.names.is_empty() { 16 } else { 4 };
            }
            (_, ..=3) if is_in_preamble && builds => USUAL * 8,
            _ if is_in_body && !clause.names.is_empty() => USUAL / 8,
            _ => USUAL,
        };
        (fit * favour * if clause.is_variable { 4 } else { 1 }).div_ceil(clause.copies)
    }
}
