//! Tells whether two texts spell the same terms, and whether a text spells anything.

use crate::Language;
use crate::file::Snippet;
use crate::parse::Mode;
use crate::token::Origin;

#[doc(hidden)]
impl Language {
    /// Whether `text` has only spaces and comments.
    pub fn is_blank(&self, text: &str) -> bool {
        let tokens =
            Snippet::new(text, 0).tokens(&self.definition.signature.lexicon, Origin::Program);
        tokens.is_ok_and(|tokens| tokens.is_empty())
    }

    /// Whether no text at all is a program that is run for its effects, as an empty script is.
    pub fn runs_blank_text(&self) -> bool {
        self.definition.program.as_ref().is_some_and(|own| !own.prints) && self.read("", 0).is_ok()
    }

    /// Whether `text` is the `terms` with commas between, up to α and the order of a map's entries.
    /// No terms at all are spelled `true`.
    pub fn spells(&self, text: &str, terms: &[String]) -> bool {
        match terms {
            [] => text.trim() == "true",
            [only] => self.is_same(text, only),
            [first, rest @ ..] => text.match_indices(',').any(|(at, _)| {
                self.is_same(&text[..at], first) && self.spells(&text[at + 1..], rest)
            }),
        }
    }

    fn is_same(&self, a: &str, b: &str) -> bool {
        let signature = &self.definition.signature;
        let words = |text| {
            let tokens = Snippet::new(text, 0).tokens(&signature.lexicon, Origin::Program).ok()?;
            Some(tokens.iter().map(|token| token.text.to_string()).collect::<Vec<_>>())
        };
        let read = |text, sort| {
            self.definition.reader(Mode::Program).term(Snippet::new(text, 0), Some(sort)).ok()
        };
        words(a).is_some_and(|own| Some(own) == words(b))
            || signature
                .carriers()
                .any(|sort| read(a, sort).is_some_and(|own| Some(own) == read(b, sort)))
    }
}
