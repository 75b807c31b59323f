//! The punctuation of a written line: comments, brackets, and the spellings of each symbol.

use lamcheck_proofs::written::{Token, ends_word, plain_name};
pub(super) use lamcheck_proofs::written::{brief, find, split, units};

use crate::dialect::lambda;
use crate::{Constant, Dialect, Literal, Location, Object, Opaque, Shape};

/// Longer spellings come before their prefixes.
const SPELLINGS: [(&str, &str); 16] = [
    ("|->", "↦"),
    ("|−>", "↦"),
    ("|−", "⊢"),
    ("⟼", "↦"),
    ("\\mapsto", "↦"),
    ("|-", "⊢"),
    ("├", "⊢"),
    ("\\vdash", "⊢"),
    ("\\Downarrow", "⇓"),
    ("\\downarrow", "⇓"),
    ("⇒", "⇓"),
    ("↓", "⇓"),
    ("\\lambda", "λ"),
    ("\\ell", "ℓ"),
    ("\\longrightarrow", "→"),
    ("\\rightarrow", "→"),
];

/// The comment or the symbol that `rest` starts with, on a line that so far has `text`.
pub(super) fn token<'a>(rest: &'a str, text: &str, dialect: Dialect) -> Token<'a> {
    if let Some(after) = after_dashed_arrow(rest).filter(|_| dialect == Dialect::Lambda) {
        return Token::Text("→", after);
    }
    if let Some(comment) = dialect.comment_marks().iter().find_map(|mark| rest.strip_prefix(mark)) {
        return Token::Comment(comment);
    }
    let spelled = SPELLINGS.iter().find_map(|(spelling, symbol)| {
        let after = rest.strip_prefix(spelling)?;
        // `\ellipse. t` and `\ell. t` are abstractions.
        let goes_on =
            |c: char| c.is_alphanumeric() || ".'?!".contains(c) || c == '_' && *symbol != "ℓ";
        let is_other = spelling.starts_with('\\') && after.starts_with(goes_on)
            || *symbol == "ℓ" && !after.starts_with('_')
            || matches!(*spelling, "|-" | "|−" | "|−>")
                && dialect == Dialect::Scheme
                && is_in_symbol(after, text);
        (!is_other).then_some((*symbol, after))
    });
    let (piece, after) = spelled.unwrap_or_else(|| rest.split_at(unit(rest, text, dialect)));
    Token::Text(piece, after)
}

/// What follows `-->`, `--->` or `--β-->`, which would otherwise open a comment.
fn after_dashed_arrow(text: &str) -> Option<&str> {
    let shaft = text.strip_prefix("--").or(text.strip_prefix("−−"))?;
    shaft.trim_start_matches(['-', '−', 'β']).strip_prefix('>')
}

/// Whether an arrow after `before` ends the parameters of an abstraction, as in `\x -> t`.
pub(super) fn ends_parameters(before: &str) -> bool {
    let since = before.rsplit(['.', '·', '>', '→', '(', ')']).next().unwrap_or("");
    since.contains(|c| c == '\\' || lambda::is_lambda(c))
        || since.split_whitespace().any(|word| word == "lambda")
}

/// Whether the `|-` between `before` and `after` starts a symbol, as in `'|-1|`.
fn is_in_symbol(after: &str, before: &str) -> bool {
    let closed = after.split_once('|').filter(|(inside, _)| !inside.contains(ends_word));
    before.ends_with(['\'', '('])
        || closed.is_some_and(|(_, rest)| {
            rest.is_empty() || rest.starts_with([' ', ')', ']', ',', '↦', '-'])
        })
}

/// The length of what `rest` starts with: a string, a `|symbol|`, a `#<value>`, `#\(` or one character.
pub(super) fn unit(rest: &str, before: &str, dialect: Dialect) -> usize {
    let Some(first) = rest.chars().next() else { return 0 };
    let after = &rest[first.len_utf8()..];
    let opens_symbol = || {
        let is_store = ["σ", "sigma", "\\sigma", "∅", "{", "ℓ", "@"];
        before.ends_with(['\'', '(', '[', '↦'])
            || (before.is_empty() || before.ends_with([' ', ']', '>']))
                && !after.starts_with(char::is_whitespace)
                && !is_store.iter().any(|start| after.starts_with(start))
    };
    let end = match first {
        '"' if dialect.is_lisp() => '"',
        '|' if dialect == Dialect::Scheme && opens_symbol() => '|',
        '#' if dialect == Dialect::Scheme && after.starts_with('\\') => {
            return 2 + after[1..].chars().next().map_or(0, char::len_utf8);
        }
        '#' if dialect.is_lisp() && after.starts_with('<') => {
            // A procedure's name is short, and may have a `>` of its own.
            let near = &rest[..rest.floor_char_boundary(64)];
            let end = match rest.starts_with("#<procedure ") {
                true => near[..near.find([')', ']']).unwrap_or(near.len())]
                    .match_indices('>')
                    .map(|(at, _)| at)
                    .find(|at| rest[at + 1..].chars().next().is_none_or(ends_word)),
                false => after[1..]
                    .find(['<', '>'])
                    .map(|at| at + 2)
                    .filter(|at| rest[*at..].starts_with('>')),
            };
            return end.map_or(1, |at| at + 1);
        }
        _ => return first.len_utf8(),
    };
    let mut escaped = false;
    let closes = |c: char| {
        let closes = c == end && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    };
    // A string that is never closed takes the rest, so that no later quote looks for an end again.
    after.find(closes).map_or(if end == '"' { rest.len() } else { 1 }, |at| at + 2)
}

pub(super) fn around<'a>(text: &'a str, at: usize, mark: &str) -> (&'a str, &'a str) {
    (text[..at].trim(), text[at + mark.len()..].trim())
}

pub(super) fn split_once<'a>(
    text: &'a str,
    mark: &str,
    dialect: Dialect,
) -> Option<(&'a str, &'a str)> {
    find(text, mark, dialect).next().map(|at| around(text, at, mark))
}

/// Splits `text` after the bracket that closes its first character.
pub(super) fn group(text: &str, dialect: Dialect) -> Option<(&str, &str)> {
    let (at, close, _) = units(text, dialect).skip(1).find(|(.., depth)| *depth == 0)?;
    let is_pair = matches!((text.get(..1)?, close), ("(", ")") | ("[", "]") | ("{", "}"));
    is_pair.then(|| (text[1..at].trim(), text[at + 1..].trim_start()))
}

/// Splits a judgment at ⇓, or at a `=>` that is not part of a term.
pub(super) fn split_evaluation(text: &str, dialect: Dialect) -> Option<(&str, &str)> {
    split_once(text, "⇓", dialect).or_else(|| {
        let mut arrows: Vec<_> = find(text, "=>", dialect).filter(|at| *at > 0).collect();
        arrows.retain(|at| dialect != Dialect::Lambda || !ends_parameters(&text[..*at]));
        let is_apart =
            |at: &&usize| text[..**at].ends_with(' ') && text[**at + 2..].starts_with(' ');
        let at = *arrows.iter().find(is_apart).or(arrows.first())?;
        let (term, value) = around(text, at, "=>");
        Some((if dialect == Dialect::Lambda { term.trim_end_matches('=') } else { term }, value))
    })
}

/// Splits `x↦v`. A Lisp's names may have `->` and `=` in them, so one that stands apart wins.
pub(super) fn split_binding(text: &str, dialect: Dialect) -> Option<(&str, &str)> {
    let (name, value) =
        ["↦", " -> ", " = ", "->", "→", ":=", "="].into_iter().find_map(|mark| {
            let (name, value) = around(text, find(text, mark, dialect).find(|at| *at > 0)?, mark);
            let is_lambda = |c| c == '\\' || !dialect.is_lisp() && lambda::is_lambda(c);
            let is_name = name.starts_with('|') || !name.contains(|c| ends_word(c) || is_lambda(c));
            is_name.then_some((name, value))
        })?;
    (!value.is_empty()).then_some((name, value))
}

/// The cell that `ℓ₁` or `@1` is.
pub(super) fn location(text: &str) -> Option<Location> {
    let digits = plain_name(text.strip_prefix(['ℓ', '@'])?);
    let number: u32 = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
    number.checked_sub(1).map(Location)
}

/// The object that `#<vector ℓ₁..ℓ₃>` is, from its two words.
pub(super) fn object(shape: &str, cells: &str) -> Option<Constant> {
    let shape: Shape = shape.parse().ok()?;
    match (shape, cells) {
        (Shape::Values | Shape::CaseLambda, "") => {
            return Some(Literal::new(shape, Vec::new()).into());
        }
        (_, "") => return Some(Constant::Opaque(Opaque::Object(shape))),
        _ => {}
    }
    let (first, last) = cells.split_once("..").unwrap_or((cells, cells));
    let (first, last) = (location(first)?, location(last)?);
    Some(Constant::Object(Object { shape, first, length: last.0.checked_sub(first.0)? + 1 }))
}
