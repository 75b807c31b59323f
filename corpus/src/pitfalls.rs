//! The ways in which YAML takes a text to be other than its author meant.

use lamcheck_semantics::Dialect;

use crate::FormatError;
use crate::layout::{Node, Shape};

const COMMENT: &str = "YAML takes everything from this `#` as a comment";

/// In YAML ` #` opens a comment, so `(if #t 1 2)` is `(if`, and `#t` is nothing at all.
pub(crate) fn refuse_cut_short(text: &str, scalar: &Node) -> Result<(), FormatError> {
    let Shape::Scalar { text: kept, plain: true } = &scalar.shape else { return Ok(()) };
    let rest = text[scalar.range.end..].trim_start_matches([' ', '\t']);
    let Some(comment) = rest.strip_prefix('#') else { return Ok(()) };
    let word = comment.split(|c: char| c.is_whitespace() || c == ')').next().unwrap_or_default();
    let is_datum =
        matches!(word, "t" | "f" | "true" | "false") || word.starts_with(['\\', '(', ';', '|']);
    let unfinished = kept.is_empty() || kept.matches('(').count() > kept.matches(')').count();
    if !(is_datum || unfinished && !word.is_empty()) {
        return Ok(());
    }
    let at = text.len() - rest.len();
    Err(FormatError::new(at..at + 1 + word.len(), COMMENT).help(
        "quote the whole value, as in '(if #t 1 2)'; for a real comment, put a space after `#`",
    ))
}

/// The pitfalls in the fields of a `case`, which may be in a `dialect`.
pub(crate) fn refuse_misread(
    text: &str,
    case: &Node,
    dialect: Option<Dialect>,
) -> Result<(), FormatError> {
    let field = |key| case.field(key).map(|(_, value)| value);
    for key in ["term", "value", "input", "output"] {
        field(key).map_or(Ok(()), refuse_curly_quotes)?;
    }
    let Some((term, dialect)) = field("term").zip(dialect) else { return Ok(()) };
    refuse_if(
        has_joined_comment(text, term, dialect),
        term,
        "YAML joins these lines, so a comment takes in the next one",
        "put the term on lines of its own after `|`",
    )?;
    let message = "between double quotes, YAML takes `\\` as an escape";
    refuse_if(
        has_escaped_lambda(text, term, dialect),
        term,
        message,
        "put the term in single quotes",
    )
}

fn refuse_if(is_misread: bool, node: &Node, message: &str, help: &str) -> Result<(), FormatError> {
    if is_misread { Err(FormatError::new(node.range.clone(), message).help(help)) } else { Ok(()) }
}

/// The pitfalls in a `profile`.
pub(crate) fn refuse_misread_profile(text: &str, profile: &Node) -> Result<(), FormatError> {
    let scalars = |key| profile.field(key).into_iter().flat_map(|(_, value)| value.scalars());
    for pattern in scalars("errors").chain(scalars("prompts")) {
        refuse_curly_quotes(pattern)?;
        let has_backspace = pattern.text().is_some_and(|pattern| pattern.contains('\x08'));
        let message = "between double quotes, YAML takes `\\b` as a backspace";
        refuse_if(has_backspace, pattern, message, "put the pattern in single quotes")?;
    }
    let is_key = |&(at, _): &(usize, &str)| {
        let starts_line = text[..at].trim_end_matches(' ').ends_with('\n');
        let is_before_colon = |word| {
            text[at + 1..]
                .strip_prefix(word)
                .is_some_and(|rest| rest.trim_start_matches(' ').starts_with(':'))
        };
        starts_line
            && ["t", "f", "true", "false"].into_iter().any(is_before_colon)
            && !profile.scalars().iter().any(|scalar| scalar.range.contains(&at))
    };
    match text.match_indices('#').find(is_key) {
        Some((at, _)) => {
            Err(FormatError::new(at..at + 2, COMMENT).help("quote it, as in '#f': nil"))
        }
        None => Ok(()),
    }
}

/// A word processor curls quotation marks, and to YAML those are part of the value.
fn refuse_curly_quotes(scalar: &Node) -> Result<(), FormatError> {
    let is_curly = matches!(&scalar.shape, Shape::Scalar { text, plain: true }
        if text.starts_with(['‘', '“']) && text.ends_with(['’', '”']));
    let help = "write them straight; if they are part of the value, put straight ones around them";
    refuse_if(is_curly, scalar, "curly quotation marks do not quote in YAML", help)
}

/// Except after `|`, YAML joins the lines of a value, so a comment swallows all that follows it.
fn has_joined_comment(text: &str, term: &Node, dialect: Dialect) -> bool {
    let (written, joined) = (&text[term.range.clone()], term.text().unwrap_or_default());
    let openers = dialect.comment_marks();
    let lines: Vec<_> = written.lines().map(str::trim).collect();
    let is_joined = |pair: &[&str]| {
        let comment = openers.iter().filter_map(|opener| pair[0].find(opener)).min();
        let next = pair[1]
            .chars()
            .next()
            .filter(|first| !matches!(first, '\'' | '"') || pair[1].len() > 1);
        comment
            .zip(next)
            .is_some_and(|(at, next)| joined.contains(&format!("{} {next}", &pair[0][at..])))
    };
    !written.starts_with('|') && lines.windows(2).any(is_joined)
}

/// Between double quotes `\f` is a form feed, so `"\f. f"` is no abstraction.
fn has_escaped_lambda(text: &str, term: &Node, dialect: Dialect) -> bool {
    let inside = text[term.range.clone()].strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let reads = |source: &str| dialect.read(source).is_ok();
    inside.zip(term.text()).is_some_and(|(inside, escaped)| {
        !dialect.is_lisp() && inside != escaped && !reads(escaped) && reads(inside)
    })
}
