//! The primitives on characters, and those on strings that go by Unicode's cases.

use std::cmp::Ordering;

use caseless::Caseless;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::atomic::{Answer, Operands};
use crate::Limit;

fn is_digit(c: char) -> bool {
    c.is_ascii_digit() || !c.is_ascii() && c.general_category() == GeneralCategory::DecimalNumber
}

/// The only item of a case mapping. A character that maps to several, such as `ß`, is left as it is.
fn only(mut mapped: impl Iterator<Item = char>) -> Option<char> {
    mapped.next().filter(|_| mapped.next().is_none())
}

fn folded(c: char) -> char {
    only([c].into_iter().default_case_fold()).or_else(|| only(c.to_lowercase())).unwrap_or(c)
}

pub(crate) fn folded_text(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { caseless::default_case_fold_str(text) }
}

impl Operands<'_> {
    pub fn character_test(self, test: fn(char) -> bool) -> Answer {
        Ok(test(self.character(0)?).into())
    }

    pub fn is_digit(self) -> Answer {
        self.character_test(is_digit)
    }

    /// Unicode gives each script's digits ten codes in a row, from zero.
    pub fn digit_value(self) -> Answer {
        let earlier = ('\0'..=self.character(0)?).rev().take_while(|c| is_digit(*c)).count();
        Ok(if earlier == 0 { false.into() } else { ((earlier as i64 - 1) % 10).into() })
    }

    pub fn integer_to_character(self) -> Answer {
        let character = self.index(0)?.try_into().ok().and_then(char::from_u32);
        Ok(character.ok_or_else(|| self.out_of_range("no character has this code"))?.into())
    }

    pub fn upper_case(self) -> Answer {
        let c = self.character(0)?;
        // A Greek letter with an iota below has a capital of one character too, 8 or 9 codes on.
        let later = [8, 9].into_iter().filter_map(|distance| char::from_u32(c as u32 + distance));
        let mut capitals = later.filter(|capital| only(capital.to_lowercase()) == Some(c));
        Ok(only(c.to_uppercase()).or_else(|| capitals.next()).unwrap_or(c).into())
    }

    /// `İ` loses its dot, which would be a second character.
    pub fn lower_case(self) -> Answer {
        let c = self.character(0)?;
        Ok(c.to_lowercase().next().unwrap_or(c).into())
    }

    pub fn fold_character(self) -> Answer {
        Ok(folded(self.character(0)?).into())
    }

    pub fn map_text(self, mapping: fn(&str) -> String) -> Answer {
        let text = mapping(self.text(0)?);
        if text.len() > Limit::TEXT_BYTES { Err(Limit::TextSize.into()) } else { Ok(text.into()) }
    }

    pub fn fold_text(self) -> Answer {
        self.map_text(folded_text)
    }

    pub fn ordered_characters(self, test: fn(Ordering) -> bool) -> Answer {
        self.chain(Self::character, |a, b| test(a.cmp(b)))
    }

    pub fn ordered_folded_characters(self, test: fn(Ordering) -> bool) -> Answer {
        self.chain(|this, i| this.character(i).map(folded), |a, b| test(a.cmp(b)))
    }

    pub fn ordered_folded_texts(self, test: fn(Ordering) -> bool) -> Answer {
        self.chain(|this, i| this.text(i).map(folded_text), |a, b| test(a.cmp(b)))
    }
}
