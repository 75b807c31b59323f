//! The lines of a file, and the marks that any kind of work may start or end one with.

use lamcheck_text::pasted;

/// A line of the file.
#[derive(Debug)]
pub struct Line {
    /// From 1.
    pub number: usize,
    /// What comes before any comment, with one spelling for each symbol.
    pub text: String,
    /// The comment, without its mark.
    pub comment: String,
}

/// What a language finds next on a line.
pub enum Token<'a> {
    /// A comment, which takes the rest of the line.
    Comment(&'a str),
    /// A character, a string or a symbol in its usual spelling, and then the rest of the line.
    Text(&'a str, &'a str),
}

/// Splits `source` into lines. `token` is given the rest of a line, and its text so far.
pub fn lines(source: &str, token: impl for<'a> Fn(&'a str, &str) -> Token<'a>) -> Vec<Line> {
    let line = |(number, mut rest): (usize, &str)| {
        let mut text = String::new();
        while !rest.is_empty() {
            let piece;
            (piece, rest) = match token(rest, &text) {
                Token::Text(piece, after) => (piece, after),
                Token::Comment(comment) => {
                    rest = comment;
                    break;
                }
            };
            // A string is one piece, and stays as it is.
            match piece.chars().count() {
                1 => text += &pasted::typed(piece),
                _ => text += piece,
            }
        }
        Line { number, text: text.trim().to_owned(), comment: rest.trim().to_owned() }
    };
    let source = source.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    (1..).zip(source.split(['\n', '\r'])).map(line).collect()
}

/// Whether `c` can be no part of a name.
pub fn ends_word(c: char) -> bool {
    c.is_whitespace() || "()[],\"⇓⊢↦".contains(c)
}

/// Splits off `(1)`, `[1]`, `1.`, `1)` or `1:`.
pub fn number(text: &str) -> Option<(usize, &str)> {
    let text = text.strip_prefix(['(', '[']).unwrap_or(text).trim_start();
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = text[..text.len() - rest.len()].parse().ok()?;
    Some((number, rest.trim_start().strip_prefix([')', ']', '.', ':'])?.trim_start()))
}

/// What follows `where`, if `text` starts with that word.
pub fn after_where(text: &str) -> Option<&str> {
    let word = text.split([' ', ':']).next().filter(|word| word.eq_ignore_ascii_case("where"))?;
    Some(text[word.len()..].trim_start_matches([' ', ':']))
}

/// Splits off the numbers that end a judgment's line: `(1) (2)`, `1, 2]` or `from 1, 2`.
pub fn cited_premises(text: &str) -> (&str, Vec<usize>) {
    let is_citation = |c: char| c.is_ascii_digit() || c.is_whitespace() || "()[],.:".contains(c);
    let named = text.trim_end_matches(is_citation);
    let cited = &text[named.len()..];
    let numbers = cited.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
    let premises = numbers.map(|digits| digits.parse().unwrap_or(usize::MAX)).collect();
    let named = named.strip_suffix(" from").unwrap_or(named).trim_end_matches(is_citation);
    (named, premises)
}
