//! Finds the names of a legend, such as ρ₁, σ₂ and ⟨t₃⟩, in the text of a proof.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::Abbreviation;

/// No name has more characters than this.
const LONGEST: usize = 24;

pub struct Mentions<'a> {
    positions: HashMap<&'a str, usize>,
    initials: HashSet<char>,
}

impl<'a> Mentions<'a> {
    pub fn new(legend: impl IntoIterator<Item = &'a Abbreviation>) -> Mentions<'a> {
        let positions: HashMap<_, _> =
            legend.into_iter().map(|entry| entry.name.as_str()).zip(0..).collect();
        let initials = positions.keys().filter_map(|name| name.chars().next()).collect();
        Mentions { positions, initials }
    }

    /// The bytes of each name in `text`, and its position in the legend.
    pub fn within(&self, text: &str) -> Vec<(Range<usize>, usize)> {
        let starts = text.char_indices().filter(|&(i, c)| {
            let inside_word = c.is_alphabetic() && text[..i].ends_with(char::is_alphanumeric);
            self.initials.contains(&c) && !inside_word
        });
        let (mut found, mut end) = (Vec::new(), 0);
        for (start, _) in starts {
            if let Some((length, position)) = self.at(&text[start..]).filter(|_| start >= end) {
                end = start + length;
                found.push((start..end, position));
            }
        }
        found
    }

    /// A name is some letters, a number, and perhaps a closing bracket.
    fn at(&self, text: &str) -> Option<(usize, usize)> {
        let (digits, _) = text.char_indices().take(LONGEST).find(|(_, c)| c.is_numeric())?;
        let rest = text[digits..].trim_start_matches(char::is_numeric);
        let bare = text.len() - rest.len();
        let closed = bare + rest.chars().next().map_or(0, char::len_utf8);
        let known = |length| Some((length, *self.positions.get(&text[..length])?));
        known(closed).or_else(|| known(bare).filter(|_| !rest.starts_with(char::is_alphabetic)))
    }
}
