//! A piece of a rules file that knows where it stands.

use lamcheck_text::{Remark, Span};

use crate::token::{Lexicon, Origin, Read, Token, quoted};

/// Some text, with no space at either end.
#[derive(Clone, Copy, Debug)]
pub struct Snippet<'a> {
    pub text: &'a str,
    /// Counted through all the files of a language.
    pub offset: usize,
}

impl<'a> Snippet<'a> {
    pub fn new(text: &'a str, offset: usize) -> Snippet<'a> {
        Snippet { text: text.trim(), offset: offset + text.len() - text.trim_start().len() }
    }

    pub fn span(self) -> Span {
        Span::new(self.offset..self.offset + self.text.len())
    }

    pub fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    pub fn error(self, message: impl Into<String>) -> Box<Remark> {
        Remark::new(self.span(), message)
    }

    pub fn tokens(self, lexicon: &Lexicon, origin: Origin) -> Read<Vec<Token<'a>>> {
        lexicon.tokens(self.text, self.offset, origin)
    }

    pub fn before(self, end: usize) -> Snippet<'a> {
        Snippet::new(&self.text[..end], self.offset)
    }

    pub fn after(self, start: usize) -> Snippet<'a> {
        Snippet::new(&self.text[start..], self.offset + start)
    }

    /// What comes before the first space, and the rest.
    pub fn first_word(self) -> (Snippet<'a>, Snippet<'a>) {
        let end = self.text.find(char::is_whitespace).unwrap_or(self.text.len());
        (self.before(end), self.after(end))
    }

    /// The rest, if the first word is `word`.
    pub fn after_word(self, word: &str) -> Option<Snippet<'a>> {
        let (first, rest) = self.first_word();
        (first.text == word).then_some(rest)
    }

    /// Each position outside double quotes, with the text from there on.
    pub fn unquoted(self) -> impl Iterator<Item = (usize, &'a str)> {
        let mut resume = 0;
        self.text.char_indices().filter_map(move |(i, c)| {
            let rest = &self.text[i..];
            if i >= resume && c == '"' {
                resume = i + quoted(rest, Origin::Rule).map_or(0, |(_, length)| length);
                return Some((i, rest));
            }
            (i >= resume).then_some((i, rest))
        })
    }

    /// Each place where `word` has a space or an end of the text on both sides.
    pub fn places_of(self, word: &'a str) -> impl Iterator<Item = usize> {
        let is_edge = |c: Option<char>| c.is_none_or(char::is_whitespace);
        self.unquoted().filter_map(move |(i, rest)| {
            let after = rest.strip_prefix(word)?.chars().next();
            (is_edge(after) && is_edge(self.text[..i].chars().next_back())).then_some(i)
        })
    }

    /// Whether the text starts at `place`, or has two spaces or a tab before it.
    pub fn has_gap_before(self, place: usize) -> bool {
        let before = &self.text[..place];
        let gap = &before[before.trim_end().len()..];
        place == 0 || gap.contains('\t') || gap.chars().nth(1).is_some()
    }

    /// The two sides of `word`. One that follows a gap is preferred, and else the last.
    pub fn around(self, word: &'a str) -> Option<(Snippet<'a>, Snippet<'a>)> {
        let gapped = self.places_of(word).find(|place| *place > 0 && self.has_gap_before(*place));
        let place = gapped.or_else(|| self.places_of(word).last())?;
        Some((self.before(place), self.after(place + word.len())))
    }

    fn split(self, cuts: impl Iterator<Item = usize>, length: usize) -> Vec<Snippet<'a>> {
        let mut start = 0;
        let parts = cuts.chain([self.text.len()]).map(|end| {
            let part = Snippet::new(&self.text[start..end], self.offset + start);
            start = end + length;
            part
        });
        parts.collect()
    }

    /// The parts between each `word` and the next. They may be empty.
    pub fn parted_by(self, word: &'a str) -> Vec<Snippet<'a>> {
        self.split(self.places_of(word), word.len())
    }

    /// The parts between commas.
    pub fn list(self) -> Vec<Snippet<'a>> {
        let commas = self.unquoted().filter(|(_, rest)| rest.starts_with(','));
        self.split(commas.map(|(i, _)| i), 1)
    }

    /// The parts between gaps of two spaces or more.
    pub fn columns(self) -> Vec<Snippet<'a>> {
        let starts = self.unquoted().filter(|(_, rest)| !rest.starts_with(char::is_whitespace));
        let cuts = starts.map(|(i, _)| i).filter(|i| *i > 0 && self.has_gap_before(*i));
        if self.is_empty() { Vec::new() } else { self.split(cuts, 0) }
    }

    /// The text with one space for each gap.
    pub fn tidy(self) -> String {
        self.columns().iter().map(|column| column.text).collect::<Vec<_>>().join(" ")
    }
}
