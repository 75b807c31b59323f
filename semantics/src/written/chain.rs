//! Splits one line of a reduction sequence at its arrows.

use super::{marks, numbered};
use crate::{Dialect, Family, Rule};

/// Longer spellings come before their prefixes.
const ARROWS: [&str; 6] = ["→", "⟶", "-->", "->", "=>", "~>"];
/// What may be attached to an arrow, or to an equals sign.
const INDICES: [&str; 11] =
    ["β", "ᵦ", "_β", "_{β}", "_\\beta", "_{\\beta}", "_b ", "α ", "_α", "_\\alpha", "_{\\alpha}"];

/// What stands before a term.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lead {
    Nothing,
    Arrow,
    Equals,
}

pub(super) struct Link<'a> {
    pub lead: Lead,
    pub term: &'a str,
    /// The rules that are written after the term.
    pub caption: &'a str,
}

/// The terms of a line, and whether it ends in an arrow that leads to the next.
pub(super) fn split(text: &str, dialect: Dialect) -> (Vec<Link<'_>>, bool) {
    let is_numbered = |(_, rest): &(usize, &str)| text[..text.len() - rest.len()].ends_with(' ');
    let text = numbered::number(text).filter(is_numbered).map_or(text, |(_, rest)| rest);
    let (mut lead, text) = leading(text, dialect)
        .map_or((Lead::Nothing, text), |(lead, rest)| (lead, without_index(rest)));
    let (mut links, mut start) = (Vec::new(), 0);
    for (at, _, depth) in marks::units(text, dialect) {
        let Some(arrow) =
            ARROWS.iter().find(|arrow| depth == 0 && at > start && text[at..].starts_with(**arrow))
        else {
            continue;
        };
        let (before, after) = (&text[start..at], &text[at + arrow.len()..]);
        let is_step = match dialect.is_lisp() {
            // `a->b` and `->` are names.
            true => {
                before.ends_with([' ', ')'])
                    && (after.starts_with([' ', '('])
                        || after.is_empty() && before.starts_with('('))
            }
            false => !marks::ends_parameters(before),
        };
        if is_step {
            links.push(link(lead, before, dialect));
            (lead, start) = (Lead::Arrow, text.len() - without_index(after).len());
        }
    }
    let goes_on = !links.is_empty() && start == text.len();
    links.extend((!goes_on).then(|| link(lead, &text[start..], dialect)));
    (links, goes_on)
}

/// The sign that `text` starts with, and what follows it.
fn leading(text: &str, dialect: Dialect) -> Option<(Lead, &str)> {
    let arrows =
        ARROWS.into_iter().chain(["\\to ", "\\to_\\beta "]).map(|arrow| (Lead::Arrow, arrow));
    arrows.chain(["=", "≡"].map(|sign| (Lead::Equals, sign))).find_map(|(lead, sign)| {
        let rest = text.strip_prefix(sign)?;
        // `->x` and `=` are names in a Lisp.
        let is_apart = !dialect.is_lisp()
            || sign == "→"
            || sign.ends_with(' ')
            || rest.starts_with([' ', '(']);
        (is_apart && !rest.is_empty()).then_some((lead, rest))
    })
}

fn without_index(text: &str) -> &str {
    INDICES.iter().find_map(|index| text.strip_prefix(index)).unwrap_or(text).trim_start()
}

fn link(lead: Lead, text: &str, dialect: Dialect) -> Link<'_> {
    let starts_caption = |&(at, piece, depth): &(usize, &str, usize)| {
        let rest = text[at + piece.len()..].trim_start_matches(['(', '[']);
        let rest = rest.strip_prefix("by ").unwrap_or(rest);
        let word = || rest.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').next();
        depth == 0 && word().is_some_and(is_rule)
    };
    let mut spaces = marks::units(text, dialect).filter(|(_, piece, _)| *piece == " ");
    let (term, caption) =
        text.split_at(spaces.find(starts_caption).map_or(text.len(), |(at, ..)| at));
    Link { lead, term: term.trim(), caption }
}

/// Whether `word` names a big-step or a small-step rule.
pub(super) fn is_rule(word: &str) -> bool {
    Rule::ALL
        .iter()
        .any(|rule| rule.name().eq_ignore_ascii_case(word) && rule.family() != Family::Memory)
}
