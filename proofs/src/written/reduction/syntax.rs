//! What the splitting of a reduction sequence must know of a language, and the brackets of any.

use crate::written::Judgments;

/// A place in a store, and its new contents or `?`.
pub type Change = (String, String);

/// How a language writes its reduction sequences.
pub trait Sequences: Judgments + Copy {
    /// The length of the string or the character that `rest` starts with, or 0 if it is empty.
    fn unit(self, rest: &str, before: &str) -> usize;

    /// Whether `word` names a rule wherever it stands, and so ends a term.
    fn is_rule(self, word: &str) -> bool;

    /// Whether `word` is meant as a rule, right or wrong, where a caption starts with it.
    fn is_like_rule(self, word: &str) -> bool;

    /// Whether `word` starts a term, and so is no index of an arrow that it touches.
    fn is_keyword(self, word: &str) -> bool;

    /// Whether an arrow after `before` belongs to the term, as in `fun x -> t`.
    fn takes_arrow(self, before: &str) -> bool;

    /// Whether all of `text` is one term, so that any arrows belong to it.
    fn is_one_term(self, _text: &str) -> bool {
        false
    }

    /// How it spells its arrow, if not as `→`.
    fn arrows(self) -> Vec<&'static str> {
        Vec::new()
    }

    /// Whether the name of a rule may have `c`, as it may have letters and digits.
    fn is_in_rule_names(self, c: char) -> bool {
        "-_'".contains(c)
    }

    /// Whether a term may have a `;` outside brackets, which then parts no definitions.
    fn has_semicolons(self) -> bool {
        false
    }

    /// Whether `a->b` and `=` can be names.
    fn has_arrows_in_names(self) -> bool {
        false
    }

    /// Whether `--` starts a comment.
    fn has_dashed_comments(self) -> bool {
        false
    }

    /// A syntax that has strings, since the effects in any caption do.
    fn of_captions(self) -> Self {
        self
    }

    /// Splits a part of a caption, if it is a change to a store.
    fn change(self, _text: &str, _is_after_rules: bool) -> Option<Change> {
        None
    }

    /// Splits a line that rewrites a memory. Only the first cell of a step has its rule.
    fn rewriting(self, _text: &str) -> Option<(Option<&'static str>, Change)> {
        None
    }
}

/// Each [`Sequences::unit`] of `text`, with its position and the number of brackets around it.
pub fn units(text: &str, syntax: impl Sequences) -> impl Iterator<Item = (usize, &str, usize)> {
    let (mut at, mut depth) = (0, 0_usize);
    std::iter::from_fn(move || {
        let (start, length) = (at, syntax.unit(&text[at..], &text[..at]));
        at += length;
        let piece = &text[start..at];
        depth = depth.saturating_sub(matches!(piece, ")" | "]" | "}").into());
        let outside = depth;
        depth += usize::from(matches!(piece, "(" | "[" | "{"));
        (length > 0).then_some((start, piece, outside))
    })
}

/// Where `mark` stands outside all brackets and strings.
pub fn find(text: &str, mark: &str, syntax: impl Sequences) -> impl Iterator<Item = usize> {
    let is_mark = move |&(at, piece, depth): &(usize, &str, usize)| {
        depth == 0 && mark.starts_with(piece) && text[at..].starts_with(mark)
    };
    units(text, syntax).filter(is_mark).map(|(at, ..)| at)
}

/// The parts of `text` between those marks.
pub fn split<'a>(text: &'a str, mark: &str, syntax: impl Sequences) -> Vec<&'a str> {
    let mut start = 0;
    let ends = find(text, mark, syntax).chain([text.len()]);
    ends.map(|end| text[std::mem::replace(&mut start, end + mark.len())..end].trim()).collect()
}

/// `text`, cut short enough to quote in a message.
pub fn brief(text: &str) -> String {
    lamcheck_text::brief(text, 240)
}
