//! The context-free grammar that the parser runs on, and the terminals that each token can be.

use rustc_hash::{FxHashMap, FxHashSet};

use super::precedence::Precedence;
use crate::bits::Bits;
use crate::expr::Claim;
use crate::ids::{Head, RelationId, SortId};
use crate::syntax::Signature;
use crate::term::{Namespace, Operator};
use crate::token::{Kind, Token};

/// What kind of text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// It has metavariables, calls and arithmetic, and no names.
    Rule,
    Program,
    /// A program as its interpreters take it, with only the parentheses that `concrete` allows.
    Source,
    /// A program's text, and `?`.
    Query,
    /// A program's text, with calls and arithmetic: a side condition in a written proof.
    Condition,
}

/// What the whole text must be.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    Sort(SortId),
    AnySort,
    /// Any judgment, or `a →* b`.
    Judgment,
    Premise,
    /// A judgment of this form, or for a function, `FORM = result`.
    Conclusion(RelationId),
}

/// A kind of token. The first few are classes, then come the metavariables of each sort, and
/// then the literal tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Terminal(pub u16);

impl Terminal {
    /// What follows the last token.
    pub const END: Terminal = Terminal(0);
    pub const NAME: Terminal = Terminal(1);
    pub const NUMBER: Terminal = Terminal(2);
    pub const FLOAT: Terminal = Terminal(3);
    /// A number or a float with a `-` right before it.
    pub const SIGNED_NUMBER: Terminal = Terminal(4);
    pub const SIGNED_FLOAT: Terminal = Terminal(5);
    pub const STRING: Terminal = Terminal(6);
    pub const UNKNOWN: Terminal = Terminal(7);
    /// No token is this.
    pub const NONE: Terminal = Terminal(8);
    const FIRST_META: u16 = 9;
    pub const FIRST_LITERAL: u16 = Terminal::FIRST_META + SortId::MOST as u16;

    pub fn meta(sort: SortId) -> Terminal {
        Terminal(Terminal::FIRST_META + u16::from(sort.0))
    }

    /// The sort, if it is a metavariable.
    pub fn sort(self) -> Option<SortId> {
        self.0
            .checked_sub(Terminal::FIRST_META)
            .filter(|_| !self.is_literal())
            .map(|sort| SortId(sort as u8))
    }

    pub fn is_literal(self) -> bool {
        self.0 >= Terminal::FIRST_LITERAL
    }
}

/// The terminals that one token can be.
pub type Classes = [Terminal; 3];

pub type Nonterminal = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Token(Terminal),
    /// With the sort that was declared here, which may be a subset of what is read.
    Phrase(Nonterminal, Option<SortId>),
}

/// What a production makes of its phrases and of its tokens that are not literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Its one child, as it is.
    Pass,
    /// A token that is not literal.
    Leaf(Terminal),
    /// A number that has a sign, or stands for a float.
    Numeral {
        is_negative: bool,
        is_float: bool,
    },
    Node(Head),
    Variable(Namespace),
    /// An item, and the rest of the sequence if there is more.
    Cons {
        cons: Head,
        nil: Head,
    },
    /// A first and a last item, and the rest of the sequence if there is more.
    Repeat {
        cons: Head,
        nil: Head,
    },
    /// A start, and the children of the first and of the last use of this production on it.
    Fold(Head),
    Call(RelationId),
    Arithmetic(Operator),
    Negate,
    Lookup,
    Substitute,
    /// `x := e`
    Replacement(Namespace),
    Plug,
    Claim(Claim),
    /// The positions of a conclusion.
    Conclusion(RelationId),
}

#[derive(Clone, Debug)]
pub struct Production {
    pub phrase: Nonterminal,
    pub symbols: Vec<Symbol>,
    pub action: Action,
    pub cost: u32,
    pub is_for_rules: bool,
    pub is_in_source: bool,
    /// Whether it starts with an infix operator of its own sort, as `-1` may. It is then no argument.
    pub starts_with_infix: bool,
    /// Its row in the tables of precedence.
    pub operator: Option<u16>,
    /// The terminals that can start it.
    pub first: Bits,
    pub is_nullable: bool,
}

/// The nonterminals that follow those of the sorts.
#[derive(Clone, Copy)]
pub enum Special {
    AnySort,
    Judgment,
    Premise,
    Number,
    Terms,
    Replacement,
    Replacements,
}

#[derive(Debug, Default)]
pub struct Grammar {
    pub productions: Vec<Production>,
    /// The productions of each nonterminal.
    pub alternatives: Vec<Vec<u32>>,
    pub first: Vec<Bits>,
    pub is_nullable: Vec<bool>,
    pub literals: FxHashMap<String, Terminal>,
    /// The words of productions and judgments. They are no names, but for those that are `unreserved`.
    pub keywords: FxHashSet<String>,
    pub unreserved: FxHashSet<String>,
    pub precedence: Precedence,
    /// Whether `a -1` could be a subtraction.
    pub has_subtraction: bool,
    /// The row of precedence of each production that has one.
    pub operators: FxHashMap<Head, u16>,
}

impl Special {
    pub fn id(self) -> Nonterminal {
        SortId::MOST as u16 + self as u16
    }
}

/// The nonterminal of the conclusions of `relation`.
pub fn conclusion(relation: RelationId) -> Nonterminal {
    Special::Replacements.id() + 1 + relation.0 as u16
}

impl Grammar {
    pub fn start(&self, signature: &Signature, start: Start) -> Nonterminal {
        match start {
            Start::Sort(sort) => signature.carrier(sort).0.into(),
            Start::AnySort => Special::AnySort.id(),
            Start::Judgment => Special::Judgment.id(),
            Start::Premise => Special::Premise.id(),
            Start::Conclusion(relation) => conclusion(relation),
        }
    }

    /// The terminals of each token, or the position of a word that a rule may not have.
    pub fn classify(
        &self,
        signature: &Signature,
        tokens: &[Token],
        mode: Mode,
    ) -> Result<Vec<Classes>, usize> {
        let none = Terminal::NONE;
        let classes = |(i, token): (usize, &Token)| {
            let literal = self.literals.get(&*token.text).copied().unwrap_or(none);
            let is_signed = i > 0 && !token.follows_space && tokens[i - 1].is("-");
            let when = |holds: bool, terminal| if holds { terminal } else { none };
            Ok(match token.kind {
                Kind::Number => [
                    literal,
                    when(!token.is_quoted, Terminal::NUMBER),
                    when(is_signed, Terminal::SIGNED_NUMBER),
                ],
                Kind::Float => [Terminal::FLOAT, when(is_signed, Terminal::SIGNED_FLOAT), none],
                Kind::String => [Terminal::STRING, none, none],
                Kind::Symbol => {
                    [literal, when(mode == Mode::Query && token.is("?"), Terminal::UNKNOWN), none]
                }
                Kind::Word if mode != Mode::Rule && self.unreserved.contains(&*token.text) => {
                    [Terminal::NAME, literal, none]
                }
                Kind::Word if mode != Mode::Rule => [
                    if self.keywords.contains(&*token.text) { literal } else { Terminal::NAME },
                    when(mode == Mode::Condition, literal),
                    none,
                ],
                Kind::Word => match signature.metaname(token) {
                    // A word that a production has in quotes may be written without them.
                    Some(name) => [Terminal::meta(name.sort), literal, none],
                    None if signature.lexicon.names.iter().any(|name| *name == token.text) => {
                        [Terminal::NAME, literal, none]
                    }
                    None if literal == none => return Err(i),
                    None => [literal, none, none],
                },
            })
        };
        tokens.iter().enumerate().map(classes).collect()
    }

    /// Whether `symbol` can come before a token that has these `classes`.
    #[inline]
    pub fn admits(&self, symbol: Symbol, classes: &Classes) -> bool {
        match symbol {
            Symbol::Token(terminal) => classes.contains(&terminal),
            Symbol::Phrase(phrase, _) => {
                self.is_nullable[usize::from(phrase)]
                    || starts(&self.first[usize::from(phrase)], classes)
            }
        }
    }

    pub(super) fn find_first_terminals(&mut self) {
        self.first = vec![Bits::default(); self.alternatives.len()];
        self.is_nullable = vec![false; self.alternatives.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for production in &mut self.productions {
                production.is_nullable = production.symbols.iter().all(|symbol| match *symbol {
                    Symbol::Token(terminal) => {
                        production.first.insert(terminal.0.into());
                        false
                    }
                    Symbol::Phrase(phrase, _) => {
                        production.first.include(&self.first[usize::from(phrase)]);
                        self.is_nullable[usize::from(phrase)]
                    }
                });
                let phrase = usize::from(production.phrase);
                has_grown |= self.first[phrase].include(&production.first);
                has_grown |= production.is_nullable
                    && !std::mem::replace(&mut self.is_nullable[phrase], true);
            }
        }
    }
}

#[inline]
pub fn starts(first: &Bits, classes: &Classes) -> bool {
    classes.iter().any(|terminal| first.contains(terminal.0.into()))
}
