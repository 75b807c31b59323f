//! Splits `lambda` source into tokens.

use unicode_ident::{is_xid_continue, is_xid_start};

use lamcheck_text::MAX_WORDS;

use crate::{Dialect, Name, Remark, Span, comment, pasted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name(Name),
    Numeral,
    Lambda,
    /// `.` or an arrow.
    Dot,
    Let,
    In,
    Equals,
    Open,
    Close,
    Semicolon,
    Slash,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Span,
    /// Whether a line ends between the previous token and this one.
    pub after_newline: bool,
}

/// Longer spellings come before their prefixes.
const SYMBOLS: &[(&str, Token)] = &[
    ("(", Token::Open),
    (")", Token::Close),
    (".", Token::Dot),
    ("·", Token::Dot),
    ("\u{387}", Token::Dot),
    ("\\", Token::Lambda),
    (";", Token::Semicolon),
    ("->", Token::Dot),
    ("−>", Token::Dot),
    ("=>", Token::Dot),
    ("→", Token::Dot),
    ("⟶", Token::Dot),
    ("=", Token::Equals),
    (":=", Token::Equals),
    ("≡", Token::Equals),
    ("≔", Token::Equals),
    ("≜", Token::Equals),
    ("/", Token::Slash),
];

/// The Greek letter, and the mathematical ones that slides and PDFs use.
pub(crate) fn is_lambda(c: char) -> bool {
    matches!(c, 'λ' | '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴')
}

fn starts_name(c: char) -> bool {
    (c == '_' || is_xid_start(c)) && !is_lambda(c)
}

fn continues_name(c: char) -> bool {
    let mark = matches!(c, '\'' | '′' | '″' | '’' | '?' | '!' | '₀'..='₉');
    (mark || is_xid_continue(c)) && !is_lambda(c) && !matches!(c, '·' | '\u{387}')
}

pub(super) fn lex(source: &str) -> Result<Vec<Lexeme>, Box<Remark>> {
    let mut lexemes = Vec::new();
    let (mut end, mut words) = (0, 0);
    loop {
        let start = skip_blanks(source, end)?;
        let after_newline = source[end..start].contains(['\n', '\r']);
        let rest = &source[start..];
        let Some(first) = rest.chars().next() else { return Ok(lexemes) };
        let (token, length) = if is_lambda(first) {
            (Token::Lambda, first.len_utf8())
        } else if rest.strip_prefix('\\').is_some_and(|rest| word(rest) == "lambda") {
            (Token::Lambda, r"\lambda".len())
        } else if starts_name(first) {
            let text = word(rest);
            (name_or_keyword(text), text.len())
        } else if first.is_ascii_digit() {
            (Token::Numeral, numeral(rest, start)?)
        } else {
            let symbol = SYMBOLS.iter().find(|(spelling, _)| rest.starts_with(spelling));
            let (spelling, token) = symbol.ok_or_else(|| stray(first, start))?;
            (*token, spelling.len())
        };
        end = start + length;
        words += usize::from(matches!(token, Token::Name(_) | Token::Numeral));
        if words > MAX_WORDS {
            return Err(Remark::too_many_words(Span::new(start..end), MAX_WORDS));
        }
        lexemes.push(Lexeme { token, span: Span::new(start..end), after_newline });
    }
}

/// The position of the first byte from `at` that is not white space or in a comment.
fn skip_blanks(source: &str, mut at: usize) -> Result<usize, Box<Remark>> {
    loop {
        let rest = source[at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        at = source.len() - rest.len();
        if Dialect::Lambda.comment_marks().iter().any(|opener| rest.starts_with(opener)) {
            at += rest.find(['\n', '\r']).unwrap_or(rest.len());
        } else if rest.starts_with("/*") {
            at += comment::nested_length(rest, "/*", "*/").ok_or_else(|| {
                Remark::unfinished(Span::new(at..at + 2), "this comment is never closed")
                    .help("end it with `*/`; comments nest, so each `/*` needs its own")
            })?;
        } else {
            return Ok(at);
        }
    }
}

/// The name at the start of `text`. A hyphen belongs to it only before a letter, as in `is-zero`.
fn word(text: &str) -> &str {
    let inside = |i: usize, c: char| {
        let is_hyphen = c == '-' || pasted::is_dash(c);
        continues_name(c) || is_hyphen && text[i + c.len_utf8()..].starts_with(starts_name)
    };
    let end = text.char_indices().find(|&(i, c)| !inside(i, c));
    &text[..end.map_or(text.len(), |(i, _)| i)]
}

fn name_or_keyword(text: &str) -> Token {
    match &*pasted::typed(text) {
        "lambda" => Token::Lambda,
        "let" => Token::Let,
        "in" => Token::In,
        name => Token::Name(Name::new(name)),
    }
}

fn numeral(rest: &str, start: usize) -> Result<usize, Box<Remark>> {
    let text = word(rest);
    let span = Span::new(start..start + text.len());
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Remark::new(span, "a name cannot start with a digit")
            .help("put a space after the numeral"));
    }
    Ok(text.len())
}

fn stray(c: char, at: usize) -> Box<Remark> {
    let shown = if c.is_ascii_graphic() { c.to_string() } else { c.escape_debug().to_string() };
    let remark =
        Remark::new(Span::new(at..at + c.len_utf8()), format!("unexpected character `{shown}`"));
    match c {
        ':' => remark.help("this dialect is untyped: leave the type annotation out"),
        '+' | '-' | '−' | '*' | '<' | '>' => {
            remark.help("the only arithmetic is `succ`, `pred` and `iszero`, on natural numbers")
        }
        '[' | ']' | '{' | '}' => remark.help("group terms with `(` and `)`"),
        '`' => remark.help("if these are Markdown's marks around the program, remove them"),
        _ if pasted::is_invisible(c) => remark.help(pasted::INVISIBLE),
        ',' => remark.help("separate parameters and operands with spaces"),
        '?' => remark.help("if this was a λ, the file's encoding lost it: write `\\` or use UTF-8"),
        _ => remark,
    }
}
