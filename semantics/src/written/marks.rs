//! The punctuation of a written line: comments, brackets, and the spellings of each symbol.

use crate::{Dialect, Location, lambda, pasted};

/// A line of the file, with one spelling for each symbol that has no other meaning.
pub(super) struct Line {
    pub number: usize,
    pub text: String,
    pub comment: String,
}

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

pub(super) fn lines(text: &str, dialect: Dialect) -> Vec<Line> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    (1..).zip(text.split(['\n', '\r'])).map(|(number, text)| line(number, text, dialect)).collect()
}

fn line(number: usize, mut rest: &str, dialect: Dialect) -> Line {
    let openers = dialect.comment_marks();
    let (mut text, mut comment) = (String::new(), "");
    while !rest.is_empty() {
        if let Some(after) = after_dashed_arrow(rest).filter(|_| dialect == Dialect::Lambda) {
            (text, rest) = (text + "→", after);
            continue;
        }
        if let Some(after) = openers.iter().find_map(|opener| rest.strip_prefix(opener)) {
            comment = after;
            break;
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
                    && is_in_symbol(after, &text);
            (!is_other).then_some((*symbol, after))
        });
        let (piece, after) = spelled.unwrap_or_else(|| rest.split_at(unit(rest, &text, dialect)));
        // A string or a `|symbol|` is one piece, and stays as it is.
        match piece.chars().count() {
            1 => text += &pasted::typed(piece),
            _ => text += piece,
        }
        rest = after;
    }
    Line { number, text: text.trim().to_owned(), comment: comment.trim().to_owned() }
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

/// The length of what `rest` starts with: a string, a `|symbol|`, a `#<value>` or one character.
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

pub(super) fn ends_word(c: char) -> bool {
    c.is_whitespace() || "()[],\"⇓⊢↦".contains(c)
}

/// Each [`unit`] of `text`, with its position and the number of brackets around it.
pub(super) fn units(text: &str, dialect: Dialect) -> impl Iterator<Item = (usize, &str, usize)> {
    let (mut at, mut depth) = (0, 0_usize);
    std::iter::from_fn(move || {
        let (start, length) = (at, unit(&text[at..], &text[..at], dialect));
        at += length;
        let piece = &text[start..at];
        depth = depth.saturating_sub(matches!(piece, ")" | "]" | "}").into());
        let outside = depth;
        depth += usize::from(matches!(piece, "(" | "[" | "{"));
        (length > 0).then_some((start, piece, outside))
    })
}

/// Where `mark` stands outside all brackets and strings.
pub(super) fn find(text: &str, mark: &str, dialect: Dialect) -> impl Iterator<Item = usize> {
    let is_mark = move |&(at, piece, depth): &(usize, &str, usize)| {
        depth == 0 && mark.starts_with(piece) && text[at..].starts_with(mark)
    };
    units(text, dialect).filter(is_mark).map(|(at, ..)| at)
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

pub(super) fn split<'a>(text: &'a str, mark: &str, dialect: Dialect) -> Vec<&'a str> {
    let mut start = 0;
    let ends = find(text, mark, dialect).chain([text.len()]);
    ends.map(|end| text[std::mem::replace(&mut start, end + mark.len())..end].trim()).collect()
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

/// One spelling for `ρ₁`, `rho1` and `\rho_{1}`, and for `⟨t₁⟩` and `<t1>`.
pub(super) fn plain_name(name: &str) -> String {
    // An underscore before a letter is a part of the name, and no subscript.
    let is_markup = |&(at, c): &(usize, char)| match c {
        '_' => !name[at + 1..].starts_with(char::is_alphabetic),
        _ => matches!(c, '{' | '}' | '\\'),
    };
    let plain = name.char_indices().filter(|c| !is_markup(c)).map(|(_, c)| match c {
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10).unwrap_or(c),
        '⟨' => '<',
        '⟩' => '>',
        '′' | '’' => '\'',
        _ => c,
    });
    let plain: String = plain.collect();
    let greek = [("rho", 'ρ'), ("sigma", 'σ')].into_iter().find_map(|(word, letter)| {
        let rest = plain.strip_prefix(word).filter(|rest| !rest.starts_with(char::is_lowercase))?;
        Some(format!("{letter}{rest}"))
    });
    greek.unwrap_or(plain)
}

/// The cell that `ℓ₁` or `@1` is.
pub(super) fn location(text: &str) -> Option<Location> {
    let digits = plain_name(text.strip_prefix(['ℓ', '@'])?);
    let number: u32 = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
    number.checked_sub(1).map(Location)
}

/// `text`, cut short enough to quote in a message.
pub(super) fn brief(text: &str) -> String {
    crate::brief(text, 240)
}
