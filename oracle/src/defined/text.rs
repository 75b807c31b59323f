//! The strings, and the text for `read`, on which implementations may differ.

use lamcheck_semantics::{Constant, Dialect, Sexp};

use super::usage::Usage;
use crate::outside::Habit;

/// The signs that a reader may lack, and their features.
const SIGNS: [(&str, &str); 4] = [
    (";", "read-comments"),
    ("#|", "read-comments"),
    ("#!", "fold-case"),
    ("\\x", "character-names"),
];

pub(super) fn is_defined_on_strings(
    name: &str,
    operands: &[Constant],
    result: Option<&Constant>,
) -> bool {
    let mut texts = operands.iter().chain(result).filter_map(|constant| match constant {
        Constant::Text(text) => Some(&**text),
        _ => None,
    });
    match name {
        // Their order may be a locale's, which can differ on case, digits and punctuation.
        "string<?" | "string>?" | "string<=?" | "string>=?" => {
            texts.all(|text| text.chars().all(|c| c.is_ascii_lowercase()))
        }
        "string-ci<?" | "string-ci>?" | "string-ci<=?" | "string-ci>=?" => {
            texts.all(|text| text.chars().all(|c| c.is_ascii_alphabetic()))
        }
        // Digits above 9 may be in either case.
        "number->string" => texts.all(|text| !text.contains(char::is_alphabetic)),
        // An implementation may read more than lamcheck does, such as `1d2`, or a point in hex.
        "string->number" if result == Some(&false.into()) => texts.all(|text| {
            let is_numeric = |c: char| c.is_ascii_hexdigit() || "+-./#@|ilnostxILNOSTX".contains(c);
            !text.chars().all(is_numeric)
                || !text.contains(|c: char| c.is_ascii_digit() || ".#/".contains(c))
                || text == "."
        }),
        // These do the same whether a string holds characters or bytes.
        "string-append" | "string=?" | "string->symbol" | "symbol->string" | "string?" => true,
        // An implementation need have no characters but ASCII's.
        _ => !name.contains("string") || texts.all(str::is_ascii),
    }
}

impl Usage<'_> {
    /// Whether the target would write `text` to a string as we have. Its habits are allowed for only
    /// in what it prints.
    pub fn written_alike(&mut self, text: &str) -> Option<()> {
        use Habit::*;
        let profile = &self.language.profile;
        let habits = [OtherQuotationMarks, Capitals, Brackets, Constructors, SpacedOutput];
        let mut words = profile.writes.iter().chain(&profile.rename);
        let is_blurred = habits.into_iter().any(|habit| profile.is_used_to(habit));
        self.require(text.is_empty() || !is_blurred && !words.any(|(ours, _)| text.contains(ours)))
    }

    /// Whether all implementations would `read` the same data from `text`, or else meet its end in a list.
    pub fn readable(&mut self, text: &str) -> Option<()> {
        self.require(text.is_ascii() && !text.contains(['[', ']', '{', '}']))?;
        self.require(!text.contains("#%") && !text.contains("#lang"))?;
        let profile = &self.language.profile;
        let is_long =
            profile.is_used_to(Habit::LongQuote) || profile.is_used_to(Habit::LongQuasiquote);
        self.require(
            profile.in_their_words(text) == text && !(is_long && text.contains(['\'', '`', ','])),
        )?;
        SIGNS.iter().try_for_each(|(sign, feature)| self.uses_if(text.contains(sign), feature))?;
        match Sexp::read_all(text, Dialect::Scheme) {
            Ok(data) => data.iter().try_for_each(|datum| self.of_datum(datum)),
            Err(remark) => self.require(
                remark.is_unfinished()
                    && text.chars().all(|c| c.is_ascii_alphanumeric() || "() ".contains(c)),
            ),
        }
    }
}
