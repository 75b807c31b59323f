//! Fills the tables of precedence, from the operators that can meet at an operand.

use super::builder::Builder;
use super::grammar::{Action, Production, Symbol};
use crate::bits::Bits;
use rustc_hash::FxHashSet;

impl Builder<'_> {
    pub(super) fn mark_infix_starts(&mut self) {
        let productions = &mut self.grammar.productions;
        let infix = |production: &Production| match production.symbols[..] {
            [Symbol::Phrase(..), Symbol::Token(sign), Symbol::Phrase(..)]
                if !production.is_for_rules =>
            {
                Some((production.phrase, sign))
            }
            _ => None,
        };
        let signs: FxHashSet<_> = productions.iter().filter_map(infix).collect();
        for production in productions {
            let first = production.symbols.first();
            production.starts_with_infix = matches!(first, Some(Symbol::Token(sign)) if signs.contains(&(production.phrase, *sign)))
                && (production.symbols.len() == 2);
        }
    }

    /// For each nonterminal, the operators that its text can start with, or else end with.
    pub(super) fn edges(&self, edge: fn(&[Symbol]) -> Option<&Symbol>) -> Vec<Bits> {
        let mut edges = vec![Bits::default(); self.grammar.alternatives.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for production in &self.grammar.productions {
                let Some(Symbol::Phrase(inner, _)) = edge(&production.symbols) else { continue };
                let mut reached = if production.is_for_rules {
                    Bits::default()
                } else {
                    edges[usize::from(*inner)].clone()
                };
                production.operator.iter().for_each(|operator| reached.insert((*operator).into()));
                has_grown |= edges[usize::from(production.phrase)].include(&reached);
            }
        }
        edges
    }

    pub(super) fn find_contests(&mut self) {
        let (starts, ends) = (self.edges(<[Symbol]>::first), self.edges(<[Symbol]>::last));
        let mut samples = vec![&[][..]; self.operators.len()];
        for production in &self.grammar.productions {
            production
                .operator
                .iter()
                .for_each(|id| samples[usize::from(*id)] = &production.symbols);
        }
        let reaches = |edges: &[Bits], operand: Option<&Symbol>, operator: usize| matches!(operand, Some(Symbol::Phrase(phrase, _)) if edges[usize::from(*phrase)].contains(operator));
        let is_ours = |action: Action| matches!(action, Action::Arithmetic(_) | Action::Negate);
        let precedence = &mut self.grammar.precedence;
        for (left, (own, shorter)) in self.operators.iter().enumerate() {
            for (right, (other, longer)) in self.operators.iter().enumerate() {
                let follows = reaches(&starts, samples[left].last(), right);
                if *other == Action::Substitute && follows {
                    precedence.operators[left].bars_after.insert(right);
                } else if follows
                    && is_ours(*own) == is_ours(*other)
                    && reaches(&ends, samples[right].first(), left)
                {
                    precedence.contest(left, right);
                }
                let is_prefix = !precedence.operators[right].has_left_operand;
                if (follows || is_prefix) && self.signature.lexicon.concrete.has_strict_precedence {
                    precedence.bar_if_looser(left, right);
                }
                let are_listed =
                    [left, right].iter().all(|i| precedence.operators[*i].level.is_some());
                if let (Some(shorter), Some(longer)) = (shorter, longer)
                    && are_listed
                    && shorter.right_operand().is_some()
                    && shorter.0.len() < longer.0.len()
                    && longer.starts_with(shorter)
                {
                    let number = self.operators.len() + right;
                    precedence.operators[left].bars_after.insert(number);
                    precedence.operators[right].dangling = Some((shorter.0.len() - 1, number));
                }
            }
        }
    }
}
