//! Finds text that the format allows, but that is likelier to be a slip: any word in a production is
//! a keyword, so a misspelt note would pass for one.

use lamcheck_text::Remark;

use super::bodies::NOTES;
use super::{Merged, Snippet};
use crate::token::nearest;

/// What people write for the built-in sorts.
const BUILT_IN: &[(&str, &str)] = &[
    ("name", "name"),
    ("var", "name"),
    ("id", "name"),
    ("identifier", "name"),
    ("natural", "natural"),
    ("nat", "natural"),
    ("integer", "integer"),
    ("int", "integer"),
    ("number", "integer"),
    ("float", "float"),
    ("string", "string"),
];

impl Merged<'_> {
    pub fn slips(&self) -> Vec<Remark> {
        let productions =
            self.sorts.iter().flat_map(|sort| &sort.productions).map(|(text, _)| *text);
        let productions = productions.filter_map(|text| {
            built_in(text).or_else(|| note(text)).or_else(|| dots(text)).or_else(|| bar(text))
        });
        let forms = self.judgments.iter().filter_map(|judgment| {
            let last = judgment.form.columns().into_iter().skip(1).next_back()?.first_word().0;
            nearest(last.text, ["output"]).map(|_| keyword(last).help("did you mean `output`?"))
        });
        productions.chain(forms).map(|remark| *remark).collect()
    }
}

fn keyword(word: Snippet) -> Box<Remark> {
    word.error(format!("`{}` is read as a keyword of the language", word.text))
}

fn built_in(production: Snippet) -> Option<Box<Remark>> {
    let word = production.text.strip_prefix('<')?.strip_suffix('>')?;
    let near = nearest(word, BUILT_IN.iter().map(|row| row.0))?;
    let (_, meant) = BUILT_IN.iter().find(|row| row.0 == near).filter(|row| row.1 != word)?;
    Some(
        production
            .error(format!("`{}` is no built-in sort", production.text))
            .help(format!("did you mean `<{meant}>`?")),
    )
}

fn note(production: Snippet) -> Option<Box<Remark>> {
    let has_shape =
        |rest: Snippet| ["of", "in", "to"].iter().any(|word| rest.places_of(word).next().is_some());
    let mut columns = production
        .columns()
        .into_iter()
        .skip(1)
        .map(Snippet::first_word)
        .filter(|(_, rest)| has_shape(*rest));
    let misspelt = columns.find_map(|(word, _)| {
        Some(
            keyword(word)
                .help(format!("did you mean `{}`?", nearest(word.text, NOTES.iter().copied())?)),
        )
    });
    misspelt.or_else(|| {
        let places = NOTES[..3]
            .iter()
            .flat_map(|word| production.places_of(word))
            .filter(|place| *place > 0);
        let (word, _) = places
            .map(|place| production.after(place).first_word())
            .find(|(_, rest)| has_shape(*rest))?;
        Some(keyword(word).help("put two spaces before a note"))
    })
}

fn dots(production: Snippet) -> Option<Box<Remark>> {
    let (place, _) =
        production.unquoted().find(|(_, rest)| rest.starts_with('…') || rest.starts_with("..."))?;
    let has_index = production.text[place..]
        .contains(|c| c == '_' || crate::token::INDICES.iter().any(|row| row.0 == c));
    let warning = production
        .after(place)
        .first_word()
        .0
        .error("these dots are read as tokens of the language");
    (!has_index).then(|| {
        warning
            .help("a sequence is written `e₁, …, eₙ` or `e1 ... e_n`; for tokens, write `\"...\"`")
    })
}

/// `x|n`, as all of a production.
fn bar(production: Snippet) -> Option<Box<Remark>> {
    let mut words = production.text.split('|').map(str::trim);
    let place = production.text.find('|')?;
    let warning = production
        .before(place + 1)
        .after(place)
        .error("this `|` is read as a token of the language");
    let is_choice = words.all(|word| !word.is_empty() && word.chars().all(char::is_alphanumeric));
    is_choice.then(|| {
        warning.help("between productions it has a space on each side; for a token, write `\"|\"`")
    })
}
