//! A grammar under construction, and the means to add a production to it.

use rustc_hash::FxHashMap;

use super::grammar::{Action, Grammar, Nonterminal, Production, Special, Symbol, Terminal};
use super::precedence::{Fixity, Level, Operator};
use crate::bits::Bits;
use crate::ids::{Head, SortId};
use crate::syntax::{Notation, Part, Signature};

pub struct Builder<'a> {
    pub signature: &'a Signature,
    pub levels: &'a [Level],
    pub grammar: Grammar,
    /// The sequences that are not empty, by their `cons`, and the names of each namespace.
    pub extra: FxHashMap<Head, Nonterminal>,
    /// What each row of the tables of precedence is for, with its notation if it has one.
    pub operators: Vec<(Action, Option<&'a Notation>)>,
}

pub fn special(special: Special) -> Symbol {
    Symbol::Phrase(special.id(), None)
}

impl<'a> Builder<'a> {
    pub fn position(&self, sort: SortId) -> Symbol {
        Symbol::Phrase(self.signature.carrier(sort).0.into(), Some(sort))
    }

    pub fn literal(&mut self, text: &str) -> Symbol {
        let next = Terminal(Terminal::FIRST_LITERAL + self.grammar.literals.len() as u16);
        let known = self.grammar.literals.get(text).copied();
        Symbol::Token(
            known.unwrap_or_else(|| *self.grammar.literals.entry(text.to_owned()).or_insert(next)),
        )
    }

    pub fn symbols(&mut self, notation: &Notation) -> Vec<Symbol> {
        let symbol = |part: &Part| match part {
            Part::Token(token) => self.literal(&token.ascii),
            Part::Child(sort) => self.position(*sort),
        };
        notation.0.iter().map(|piece| &piece.part).map(symbol).collect()
    }

    /// The tokens of `template`, parted by spaces, with the next of `phrases` for each `_`.
    pub fn spell(&mut self, template: &str, phrases: &[Symbol]) -> Vec<Symbol> {
        let mut phrases = phrases.iter().copied();
        template
            .split(' ')
            .filter_map(|word| if word == "_" { phrases.next() } else { Some(self.literal(word)) })
            .collect()
    }

    /// Adds a production for rules alone.
    pub fn add(
        &mut self,
        phrase: Nonterminal,
        symbols: Vec<Symbol>,
        action: Action,
        cost: u32,
    ) -> &mut Production {
        self.grammar.alternatives[usize::from(phrase)].push(self.grammar.productions.len() as u32);
        let (operator, first, is_nullable) = Default::default();
        self.grammar.productions.push_mut(Production {
            phrase,
            symbols,
            action,
            cost,
            is_for_rules: true,
            is_in_source: true,
            starts_with_infix: false,
            operator,
            first,
            is_nullable,
        })
    }

    /// Adds a production for any text.
    pub fn add_plain(
        &mut self,
        phrase: Nonterminal,
        symbols: Vec<Symbol>,
        action: Action,
        cost: u32,
    ) {
        self.add(phrase, symbols, action, cost).is_for_rules = false;
    }

    /// Makes the last production an operator, if it starts or ends with an operand.
    pub fn mark_operator(
        &mut self,
        notation: Option<&'a Notation>,
        own_level: Option<(usize, Fixity)>,
    ) {
        let Some(production) = self.grammar.productions.last_mut() else { return };
        let is_operand = |symbol: Option<&Symbol>| matches!(symbol, Some(Symbol::Phrase(..)));
        let (left, right) =
            (is_operand(production.symbols.first()), is_operand(production.symbols.last()));
        if production.symbols.len() < 2 || !left && !right {
            return;
        }
        let id = self
            .operators
            .iter()
            .position(|(action, _)| *action == production.action)
            .unwrap_or_else(|| {
                let lists = |level: &Level| {
                    level
                        .notations
                        .iter()
                        .any(|own| notation.is_some_and(|n| self.signature.reads_alike(own, n)))
                };
                let level = self
                    .levels
                    .iter()
                    .position(lists)
                    .map(|i| (i, self.levels[i].fixity))
                    .or(own_level);
                let operator = Operator {
                    level,
                    has_left_operand: left,
                    has_right_operand: right,
 is_application: matches!(production.symbols[..], [Symbol::Phrase(a, _), Symbol::Phrase(b, _)] if a == b),
                    ..Operator::default()
                };
                self.grammar.precedence.operators.push(operator);
                self.operators.push((production.action, notation));
                self.operators.len() - 1
            });
        production.operator = Some(id as u16);
        if let Action::Node(head) = production.action {
            self.grammar.operators.insert(head, id as u16);
        }
    }
}

/// The heads that arithmetic works on.
pub fn operands() -> Bits {
    [Head::NATURAL, Head::NEGATIVE, Head::FLOAT, Head::STRING]
        .into_iter()
        .map(Head::index)
        .collect()
}
