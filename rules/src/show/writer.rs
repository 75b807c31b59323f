//! Writes a term with the spacing of its productions, and the parentheses that precedence calls for.

use std::ops::Range;

use lamcheck_proofs::Symbols;
use lamcheck_text::{Name, stack};

use crate::ids::Head;
use crate::parse::{Fixity, Grammar};
use crate::syntax::{Notation, Part, Role, Signature, SortKind};
use crate::term::{Blob, Term};
use crate::token::{LETTERS, is_word_letter, quote};

/// The operators on each side of a term, which may contest a part of it.
#[derive(Clone, Copy, Default)]
struct Around {
    left: Option<u16>,
    right: Option<u16>,
    /// The number that an `if` without `else` bars, if an `else` follows.
    dangling: Option<usize>,
    /// Whether it is the right operand of `left` itself, and follows no sign.
    is_argument: bool,
    follows_operand: bool,
    /// Whether only a space, or nothing, parts it from the term or the leading word beside it.
    is_crowded: bool,
}

pub struct Writer<'a> {
    signature: &'a Signature,
    grammar: &'a Grammar,
    symbols: Symbols,
    /// Whether to put parentheses at each place where they may help, by its number.
    extra: &'a dyn Fn(usize) -> bool,
    /// How many such places there have been.
    pub places: usize,
    pub groups_arguments: bool,
    pub text: String,
    needs_space: bool,
    /// The children that lead to a part that is to be found in the text, and how many have been taken.
    pub mark: Option<(&'a [usize], usize)>,
    pub marked: Range<usize>,
}

/// A map as the updates that make it. They are in no sort.
pub fn spelled_out(signature: &Signature, term: &Term) -> Term {
    let Term::Map(map) = term else { return term.clone() };
    let kind = signature.constructor(map.head).sort.map(|sort| &signature.sort(sort).kind);
    let Some(SortKind::Map { update, .. }) = kind else { return term.clone() };
    let Role::Update(places) = signature.constructor(*update).role else { return term.clone() };
    map.entries().into_iter().fold(Term::unsorted(map.head, []), |before, (key, value)| {
        let mut children = [Term::BLANK; 3];
        places
            .into_iter()
            .zip([before, key.clone(), value.clone()])
            .for_each(|(place, part)| children[place] = part);
        Term::unsorted(*update, children)
    })
}

impl<'a> Writer<'a> {
    pub fn new(
        signature: &'a Signature,
        grammar: &'a Grammar,
        symbols: Symbols,
        extra: &'a dyn Fn(usize) -> bool,
    ) -> Writer<'a> {
        Writer {
            signature,
            grammar,
            symbols,
            extra,
            places: 0,
            groups_arguments: false,
            text: String::new(),
            needs_space: false,
            mark: None,
            marked: 0..0,
        }
    }

    pub fn term(&mut self, term: &Term) {
        self.operand(term, Around::default());
    }

    /// Writes `token`, after a space if it needs one to stay a token of its own.
    fn token(&mut self, token: &str) {
        let (Some(last), Some(next)) = (self.text.chars().next_back(), token.chars().next()) else {
            self.needs_space &= token.is_empty();
            return self.text.push_str(token);
        };
        let is_greek =
            |c: char| c.is_alphabetic() && LETTERS.iter().any(|(letter, _)| *letter == c);
        let in_word = |c: char| is_word_letter(c) || c.is_numeric() || c == '\'';
        let joins = in_word(next)
            && last != '\''
            && (in_word(last) || is_greek(last) && !next.is_alphabetic())
            || is_word_letter(next) && self.text.trim_end_matches('\'').ends_with(in_word);
        let opens =
            |opener: &str| opener.strip_prefix(last).is_some_and(|rest| rest.starts_with(next));
        if std::mem::take(&mut self.needs_space)
            || joins
            || self.signature.lexicon.comments.iter().any(|c| opens(&c.opener))
        {
            self.text.push(' ');
        }
        self.text += token;
    }

    /// A name as the user wrote it. One that was made from another, by adding primes, follows that.
    fn name(&mut self, name: Name) {
        let (text, spellings) = (name.as_str(), self.signature.spellings.borrow());
        if self.symbols == Symbols::Ascii || spellings.is_empty() {
            return self.token(text);
        }
        let stems = [
            text,
            text.trim_end_matches('\''),
            text.trim_end_matches(|c: char| c.is_ascii_digit()),
        ];
        let known = stems.iter().find_map(|stem| {
            Some(format!("{}{}", spellings.get(&Name::new(stem))?, &text[stem.len()..]))
        });
        self.token(known.as_deref().unwrap_or(text));
    }

    fn is_extra(&mut self) -> bool {
        self.places += 1;
        (self.extra)(self.places - 1)
    }

    fn needs_parentheses(&mut self, term: &Term, around: Around) -> bool {
        let is_negative = term.head() == Head::NEGATIVE
            || matches!(term, Term::Float(float) if float.is_sign_negative());
        if is_negative {
            // `Left -1` has one reading, but where `Left` groups as an application, it looks like a subtraction.
            let is_applied = |left| {
                matches!(self.grammar.precedence.operator(left).level, Some((_, Fixity::Left)))
            };
            let is_operand =
                around.follows_operand || around.is_argument && around.left.is_some_and(is_applied);
            return is_operand && self.grammar.has_subtraction || self.is_extra();
        }
        let Some(id) = self.grammar.operator_of(term.head()) else {
            let is_number = matches!(term.head(), Head::NATURAL | Head::FLOAT);
            return is_number && self.text.ends_with('-') && !self.needs_space && self.is_extra();
        };
        let (precedence, own) = (&self.grammar.precedence, self.grammar.precedence.operator(id));
        own.has_left_operand && around.left.is_some_and(|left| !precedence.right_wins(left, id))
            || own.has_right_operand && around.right.is_some_and(|right| !precedence.left_wins(id, right))
            || around.dangling.is_some_and(|number| own.bars_after.contains(number))
            // `f λx. x` has one reading, but few people or interpreters would take it.
            || around.is_argument && around.left.is_some_and(|left| precedence.is_strained(left, id))
            || self.groups_arguments && around.is_crowded && self.is_open(term)
            || self.is_extra()
    }

    /// Whether `term` has spaces in it, and no bracket or word at each end to show how far it goes.
    fn is_open(&self, term: &Term) -> bool {
        let pieces = &self.signature.constructor(term.head()).notation.0;
        pieces.iter().skip(1).any(|piece| piece.follows_space)
            && [pieces.first(), pieces.last()]
                .into_iter()
                .flatten()
                .any(|piece| piece.sort().is_some())
    }

    fn operand(&mut self, term: &Term, around: Around) {
        if let Term::Map(_) = term {
            return self.operand(&spelled_out(self.signature, term), around);
        }
        let (is_grouped, start) = (self.needs_parentheses(term, around), self.text.len());
        if is_grouped {
            self.token("(");
        }
        let concrete = &self.signature.lexicon.concrete;
        match term {
            Term::Integer(integer) => self.token(&integer.to_string()),
            Term::Float(float) if concrete.has_plain_numbers => self.token(&float.to_string()),
            Term::Float(float) => self.token(&format!("{float:?}")),
            Term::Name(name) | Term::Variable { name, .. } => self.name(*name),
            Term::Blob(blob) => match &**blob {
                Blob::Integer(integer) => self.token(&integer.to_string()),
                Blob::String(text) if concrete.has_raw_strings => {
                    self.token(&format!("\"{text}\""))
                }
                Blob::String(text) => self.token(&quote(text)),
            },
            _ => stack::guard(|| {
                self.node(term, if is_grouped { Around::default() } else { around })
            }),
        }
        if is_grouped {
            self.needs_space = false;
            self.token(")");
        }
        if self.mark.is_some_and(|(way, taken)| way.len() == taken) {
            self.marked = start + usize::from(self.text[start..].starts_with(' '))..self.text.len();
        }
    }

    /// Writes the child at the end of `steps`, each of which is the position of a child.
    fn child(&mut self, steps: impl Iterator<Item = usize> + Clone, term: &Term, around: Around) {
        let outer = self.mark;
        self.mark = outer.and_then(|(way, taken)| {
            let length = steps.clone().count();
            way.get(taken..taken + length)?
                .iter()
                .copied()
                .eq(steps)
                .then_some((way, taken + length))
        });
        self.operand(term, around);
        self.mark = outer;
    }

    fn node(&mut self, term: &Term, around: Around) {
        let (signature, head) = (self.signature, term.head());
        let constructor = signature.constructor(head);
        if head == Head::HOLE {
            return self.token("[]");
        }
        if matches!(constructor.role, Role::Link | Role::BuiltIn) {
            return self.sequence(term, around);
        }
        let (id, pieces) = (self.grammar.operator_of(head), &constructor.notation.0);
        let dangling = id.and_then(|id| self.grammar.precedence.operator(id).dangling);
        let (mut children, mut follows_nothing) = (term.children().iter().enumerate(), false);
        for (i, piece) in pieces.iter().enumerate() {
            // Around an empty sequence there is a space only if the production has one on both sides.
            let is_spaced = piece.follows_space && i > 0;
            self.needs_space = if std::mem::take(&mut follows_nothing) {
                self.needs_space && is_spaced
            } else {
                self.needs_space || is_spaced
            };
            match &piece.part {
                Part::Token(token) => self.token(if self.symbols == Symbols::Ascii {
                    &token.ascii
                } else {
                    &token.written
                }),
                Part::Child(_) => {
                    let Some((position, child)) = children.next() else { continue };
                    follows_nothing = child.children().is_empty()
                        && signature.constructor(child.head()).role == Role::Link;
                    let inner = if i == 0 {
                        Around { right: id, dangling: None, is_argument: false, ..around }
                    } else if i + 1 == pieces.len() {
                        let follows_sign =
                            pieces[i - 1].spelled().is_some_and(|token| !token.is_word || i > 1);
                        Around {
                            left: id,
                            is_argument: !follows_sign,
                            follows_operand: pieces[i - 1].sort().is_some(),
                            ..around
                        }
                    } else {
                        Around {
                            dangling: dangling
                                .filter(|(dot, _)| *dot == i)
                                .map(|(_, number)| number),
                            ..Around::default()
                        }
                    };
                    let is_child =
                        |i: usize| pieces.get(i).is_some_and(|piece| piece.sort().is_some());
                    let is_last = i + 1 == pieces.len();
                    let is_crowded = match i {
                        0 => is_child(1) && child.head() != head,
                        1 if pieces[0].spelled().is_some_and(|token| token.is_word) => {
                            is_last || is_child(2)
                        }
                        _ => is_child(i - 1) || is_child(i + 1) || is_last && !piece.follows_space,
                    };
                    self.child([position].into_iter(), child, Around { is_crowded, ..inner });
                }
            }
        }
    }

    fn sequence(&mut self, list: &Term, around: Around) {
        let signature = self.signature;
        let sequence =
            signature.constructor(list.head()).sort.and_then(|sort| signature.sequence(sort));
        let mut items = list.items().enumerate().peekable();
        while let Some((i, item)) = items.next() {
            if i > 0 {
                match sequence {
                    Some(sequence) => self.tokens(&sequence.separator),
                    None => self.token(","),
                }
                self.needs_space |= sequence.is_none_or(|sequence| sequence.is_spaced);
            }
            let inner = if items.peek().is_none() {
                Around {
                    left: None,
                    is_argument: false,
                    follows_operand: false,
                    is_crowded: false,
                    ..around
                }
            } else {
                Around::default()
            };
            self.child(std::iter::repeat_n(1, i).chain([0]), item, inner);
        }
    }

    fn tokens(&mut self, notation: &Notation) {
        for piece in &notation.0 {
            self.needs_space |= piece.follows_space;
            piece.spelled().iter().for_each(|token| {
                self.token(if self.symbols == Symbols::Ascii {
                    &token.ascii
                } else {
                    &token.written
                })
            });
        }
    }
}
