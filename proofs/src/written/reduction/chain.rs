//! Splits one line of a reduction sequence at its arrows.

use std::cell::OnceCell;

use super::caption;
use super::syntax::units;
use crate::written::{Order, Sequences, Sign, number};

/// Longer spellings come before their prefixes.
const ARROWS: [(&str, Sign); 7] = [
    ("→", Sign::Step),
    ("⟶", Sign::Step),
    ("-->", Sign::Step),
    ("->", Sign::Step),
    ("=>", Sign::Step),
    ("~>", Sign::Step),
    ("↠", Sign::Steps),
];
/// These could be a part of a term, except at the start of a line.
const OPENERS: [(&str, Sign); 4] = [
    ("\\twoheadrightarrow", Sign::Steps),
    ("\\to", Sign::Step),
    ("=", Sign::Same),
    ("≡", Sign::Same),
];
/// What may be attached to a sign.
const BETAS: [&str; 15] = [
    "β_v",
    "β",
    "ᵦ",
    "ᵥ",
    "ₙ",
    "_v",
    "_n",
    "_cbv",
    "_cbn",
    "_beta",
    "_β",
    "_{β}",
    "_\\beta",
    "_{\\beta}",
    "_b",
];
const ALPHAS: [&str; 5] = ["α", "_α", "_{α}", "_\\alpha", "_{\\alpha}"];
const STARS: [&str; 5] = ["*", "∗", "^*", "^{*}", ">"];

/// A sign, and the order that its index names.
pub(super) type Arrow = (Sign, Option<Order>);

/// A term, with the sign before it.
pub(super) struct Link<'a> {
    pub sign: Option<Arrow>,
    pub term: &'a str,
    /// Whether its first word touches an arrow that otherwise stands apart, as in `→v t`.
    pub is_crowded: bool,
    /// The rules that are written after the term.
    pub caption: &'a str,
}

pub(super) struct Chain<'a> {
    pub number: Option<usize>,
    /// There is at least one.
    pub links: Vec<Link<'a>>,
    /// The arrow that ends the line, and leads to the next.
    pub onward: Option<Arrow>,
}

pub(super) fn split(text: &str, syntax: impl Sequences) -> Chain<'_> {
    let is_apart = |(_, rest): &(usize, &str)| text[..text.len() - rest.len()].ends_with(' ');
    let (number, unnumbered) = number(text).filter(is_apart).unzip();
    let text = unnumbered.unwrap_or(text);
    let (mut sign, text) =
        leading(text, syntax).map_or((None, text), |(sign, rest)| (Some(sign), rest));
    let mut is_crowded = sign.is_some() && starts_with_word(text, syntax);
    let text = text.trim_start();
    let (mut links, mut start) = (Vec::new(), 0);
    let (arrows, is_one) = (arrows(syntax), OnceCell::new());
    for (at, _, depth) in units(text, syntax) {
        if depth > 0 || at <= start {
            continue;
        }
        let Some((arrow, after)) = signed(&text[at..], arrows.iter().copied()) else { continue };
        if *is_one.get_or_init(|| syntax.is_one_term(link(None, text, syntax).term)) {
            break;
        }
        let before = &text[start..at];
        // `a->b` and `->` may be names.
        let is_apart = !syntax.has_arrows_in_names()
            || before.ends_with([' ', ')'])
                && (after.starts_with([' ', '(']) || after.is_empty() && before.starts_with('('));
        if is_apart && !syntax.takes_arrow(before) {
            links.push(Link { is_crowded, ..link(sign, before, syntax) });
            is_crowded = before.ends_with(' ') && starts_with_word(after, syntax);
            (sign, start) = (Some(arrow), text.len() - after.trim_start().len());
        }
    }
    let onward = sign.filter(|_| !links.is_empty() && start == text.len());
    links.extend(
        onward.is_none().then(|| Link { is_crowded, ..link(sign, &text[start..], syntax) }),
    );
    Chain { number, links, onward }
}

fn arrows(syntax: impl Sequences) -> Vec<(&'static str, Sign)> {
    syntax.arrows().into_iter().map(|arrow| (arrow, Sign::Step)).chain(ARROWS).collect()
}

/// Whether `text` starts with a word that could be a label, and has more after it.
fn starts_with_word(text: &str, syntax: impl Sequences) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() && c != 'λ' || "_{}".contains(c);
    // The line may go on with any number of steps.
    let text = &text[..text.floor_char_boundary(80)];
    text.split_once(' ').is_some_and(|(word, _)| {
        !word.is_empty() && word.chars().all(is_letter) && !syntax.is_keyword(word)
    }) && link(None, text, syntax).term.contains(' ')
}

/// The sign that a line starts with, and what follows it.
fn leading(text: &str, syntax: impl Sequences) -> Option<(Arrow, &str)> {
    let (sign, rest) = signed(text, arrows(syntax).into_iter().chain(OPENERS))?;
    let is_apart = match () {
        // `\to x. x` is an abstraction too, but a line of a sequence is likelier to have an arrow.
        () if text.starts_with('\\') => rest.starts_with(' '),
        // `->x` and `=` are names in a Lisp.
        () => {
            !syntax.has_arrows_in_names() || text.starts_with('→') || rest.starts_with([' ', '('])
        }
    };
    (is_apart && !rest.is_empty()).then_some((sign, rest))
}

/// The one of `spellings` that `text` starts with, as its indices change it, and what follows them.
fn signed(
    text: &str,
    spellings: impl IntoIterator<Item = (&'static str, Sign)>,
) -> Option<(Arrow, &str)> {
    let (mut sign, mut rest) =
        spellings.into_iter().find_map(|(mark, sign)| Some((sign, text.strip_prefix(mark)?)))?;
    loop {
        let after = |indices: &[&str]| {
            // The others could start a name.
            let ends = |index: &str, after: &str| {
                index.ends_with(['β', 'ᵦ', '}'])
                    || index.contains('\\')
                    || STARS.contains(&index)
                    || after.starts_with([' ', '(', '*', '^'])
            };
            indices.iter().find_map(|index| rest.strip_prefix(index).filter(|a| ends(index, a)))
        };
        (sign, rest) = match (sign, after(&BETAS), after(&ALPHAS), after(&STARS)) {
            (Sign::Same, Some(after), ..) => (Sign::Convertible, after),
            (_, Some(after), ..) => (sign, after),
            (Sign::Step | Sign::Same, _, Some(after), _) => (Sign::Same, after),
            (Sign::Step, .., Some(after)) => (Sign::Steps, after),
            _ => return Some(((sign, order(&text[..text.len() - rest.len()])), rest)),
        };
    }
}

fn order(arrow: &str) -> Option<Order> {
    let indices = [(['v', 'ᵥ'], Order::Value), (['n', 'ₙ'], Order::Name)];
    indices.into_iter().find_map(|(letters, order)| arrow.contains(letters).then_some(order))
}

fn link(sign: Option<Arrow>, text: &str, syntax: impl Sequences) -> Link<'_> {
    let starts_caption = |&(at, piece, depth): &(usize, &str, usize)| {
        let rest = text[at + piece.len()..].trim_start_matches(['(', '[']);
        let rest = rest.strip_prefix("by ").unwrap_or(rest);
        let word = || {
            rest.split(|c: char| !c.is_ascii_alphanumeric() && !syntax.is_in_rule_names(c)).next()
        };
        let is_beta = ["(β)", "(beta)", "[β]", "[beta]", "by β", "by beta"]
            .contains(&&text[at + piece.len()..]);
        let is_premise = caption::starts_with_premise(&text[at + piece.len()..]);
        depth == 0 && (is_beta || is_premise || word().is_some_and(|word| syntax.is_rule(word)))
    };
    let mut spaces = units(text, syntax).filter(|(_, piece, _)| *piece == " ");
    let (term, caption) =
        text.split_at(spaces.find(starts_caption).map_or(text.len(), |(at, ..)| at));
    Link { sign, term: term.trim(), is_crowded: false, caption }
}
