//! How a production, a function or a judgment is written: its tokens, its positions and its spaces.

use crate::ids::SortId;
use crate::token::{Kind, Token};

/// The pieces from left to right.
#[derive(Clone, Debug, Default)]
pub struct Notation(pub Vec<Piece>);

#[derive(Clone, Debug)]
pub struct Piece {
    pub part: Part,
    pub follows_space: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Token(Spelled),
    Child(SortId),
}

/// A token in ASCII and as the file has it. Only the first counts for `==`.
#[derive(Clone, Debug, Eq)]
pub struct Spelled {
    pub ascii: String,
    pub written: String,
    pub is_word: bool,
}

impl PartialEq for Spelled {
    fn eq(&self, other: &Spelled) -> bool {
        self.ascii == other.ascii
    }
}

impl Piece {
    pub fn token(token: &Token) -> Piece {
        let (ascii, written) = (token.text.to_string(), token.written.to_owned());
        let part = Part::Token(Spelled { ascii, written, is_word: token.kind == Kind::Word });
        Piece { part, follows_space: token.follows_space }
    }

    pub fn sort(&self) -> Option<SortId> {
        if let Part::Child(sort) = self.part { Some(sort) } else { None }
    }

    pub fn spelled(&self) -> Option<&Spelled> {
        if let Part::Token(spelled) = &self.part { Some(spelled) } else { None }
    }
}

impl Notation {
    pub fn children(&self) -> impl Iterator<Item = SortId> {
        self.0.iter().filter_map(Piece::sort)
    }

    pub fn keywords(&self) -> impl Iterator<Item = &str> {
        self.0
            .iter()
            .filter_map(Piece::spelled)
            .filter(|token| token.is_word)
            .map(|token| &*token.ascii)
    }

    /// Whether the two differ at most in spaces and in ASCII spellings.
    pub fn is_like(&self, other: &Notation) -> bool {
        self.0.len() == other.0.len() && self.starts_with(other)
    }

    pub fn starts_with(&self, start: &Notation) -> bool {
        start.0.len() <= self.0.len() && self.0.iter().zip(&start.0).all(|(a, b)| a.part == b.part)
    }

    /// The sort of the operand that it starts with, if more follows.
    pub fn left_operand(&self) -> Option<SortId> {
        self.0.first().filter(|_| self.0.len() > 1)?.sort()
    }

    pub fn right_operand(&self) -> Option<SortId> {
        self.0.last().filter(|_| self.0.len() > 1)?.sort()
    }
}

/// The parts of a metavariable's name, as in `e`, `1` and `′`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Metaname<'a> {
    pub sort: SortId,
    pub stem: &'a str,
    /// Digits, or an index: `_n` or `_n-1`.
    pub subscript: &'a str,
    pub primes: usize,
}

impl<'a> Metaname<'a> {
    /// Reads `word` as `stem`, which names `sort`, and what may follow a stem.
    pub fn after(word: &'a str, stem: &str, sort: SortId) -> Option<Metaname<'a>> {
        let rest = word.strip_prefix(stem)?;
        let subscript = rest.trim_matches('\'');
        let is_index =
            matches!(subscript.as_bytes(), [b'_', b'i'..=b'p'] | [b'_', b'i'..=b'p', b'-', b'1']);
        (is_index || subscript.bytes().all(|b| b.is_ascii_digit())).then(|| Metaname {
            sort,
            stem: &word[..stem.len()],
            subscript,
            primes: rest.len() - subscript.len(),
        })
    }

    /// The `n` of `eₙ` or of `eₙ₋₁`.
    pub fn index(&self) -> Option<char> {
        self.subscript.strip_prefix('_')?.chars().next()
    }

    /// One spelling for all that mean the same.
    pub fn canonical(&self) -> String {
        format!("{}{}{}", self.stem, self.subscript, "'".repeat(self.primes))
    }

    /// What it is called in the first item of a sequence, if this is its name in the last.
    pub fn in_first_item(&self, index: char) -> Metaname<'a> {
        match self.index() == Some(index) {
            true => Metaname {
                subscript: if self.subscript.ends_with("-1") { "0" } else { "1" },
                ..*self
            },
            false => *self,
        }
    }
}
