//! Splits text into words, numbers and single characters, each in its ASCII spelling.

use std::borrow::Cow;

use lamcheck_text::{Remark, Span, comment, pasted};

/// The most tokens in one program or one rules file.
pub const MAX_TOKENS: usize = 1_000_000;
const MAX_DIGITS: usize = 100_000;

pub type Read<T> = Result<T, Box<Remark>>;

/// The symbols that stand for ASCII text.
pub const SYMBOLS: &[(char, &str)] = &[
    ('λ', "\\"),
    ('→', "->"),
    ('⊢', "|-"),
    ('⇓', "==>"),
    ('↦', "|->"),
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "!="),
    ('⟦', "[["),
    ('⟧', "]]"),
    ('⟨', "<"),
    ('⟩', ">"),
    ('∅', "{}"),
    ('…', "..."),
    ('−', "-"),
    ('′', "'"),
];

/// The letters that are words by themselves. Where two have one name, the first is printed.
#[rustfmt::skip]
pub const LETTERS: &[(char, &str)] = &[
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('μ', "mu"), ('ν', "nu"),
    ('ξ', "xi"), ('ο', "omicron"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"), ('ς', "varsigma"),
    ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
    ('ϵ', "epsilon"), ('ϕ', "phi"), ('µ', "mu"), ('∉', "notin"), ('∀', "forall"),
    ('∃', "exists"),
];

/// The subscripts that can index a sequence, as in eₙ.
pub const INDICES: &[(char, &str)] =
    &[('ᵢ', "_i"), ('ⱼ', "_j"), ('ₖ', "_k"), ('ₘ', "_m"), ('ₙ', "_n"), ('ₚ', "_p")];

fn spelling(table: &[(char, &'static str)], c: char) -> Option<&'static str> {
    if c.is_ascii() { None } else { table.iter().find(|row| row.0 == c).map(|row| row.1) }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Float,
    String,
    Symbol,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// In ASCII, as far as there is a spelling. For a string, its contents.
    pub text: Cow<'a, str>,
    /// As in the source. When `→` makes two tokens, the second has nothing here.
    pub written: &'a str,
    pub span: Span,
    pub follows_space: bool,
    /// Whether it was in double quotes, and so is no metavariable or other notation of ours.
    pub is_quoted: bool,
}

impl Token<'_> {
    /// Whether it is `text`, and not in quotes.
    pub fn is(&self, text: &str) -> bool {
        self.text == text && !self.is_quoted && self.kind != Kind::String
    }
}

/// How a comment in a program starts and ends.
#[derive(Clone, Debug)]
pub struct Comment {
    pub opener: String,
    /// `None` if it ends with the line.
    pub closer: Option<String>,
}

/// How the programs of a real language are spelled.
#[derive(Clone, Debug, Default)]
pub struct Concrete {
    /// Only the words that a program can have are reserved.
    pub has_own_keywords: bool,
    /// Outside strings and comments a program is ASCII, and its names have no primes.
    pub is_ascii: bool,
    /// A program's numbers have no sign and no exponent.
    pub has_plain_numbers: bool,
    /// A string has no escapes.
    pub has_raw_strings: bool,
    /// A looser operator is never the operand of a tighter one, even for want of another reading.
    pub has_strict_precedence: bool,
    /// The signs that may have no space in them.
    pub tokens: Vec<String>,
}

impl Concrete {
    /// Refuses what only the notation of rules allows, in the `tokens` of a program.
    pub fn vet(&self, tokens: &[Token]) -> Read<()> {
        for (i, token) in tokens.iter().enumerate() {
            let is_foreign = |c: char| !c.is_ascii() || c == '\'' && token.kind == Kind::Word;
            if let Some(c) = token.written.chars().find(|c| is_foreign(*c))
                && self.is_ascii
                && token.kind != Kind::String
            {
                return Err(Remark::about_reading(token.span, format!("unexpected `{c}`")));
            }
            for sign in &self.tokens {
                let Some(run) = tokens.get(i..i + sign.len()) else { continue };
                let spells = |(j, own): (usize, &Token)| sign.get(j..=j).is_some_and(|c| own.is(c));
                if run.iter().enumerate().all(spells)
                    && run.iter().skip(1).any(|own| own.follows_space)
                {
                    let message = format!("`{sign}` has no space in it");
                    return Err(Remark::about_reading(extent(run), message));
                }
            }
        }
        Ok(())
    }
}

/// What a language changes about tokens.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub has_floats: bool,
    pub has_strings: bool,
    pub comments: Vec<Comment>,
    /// What productions have in quotes. In a rule these are tokens, and other quoted texts are strings.
    pub quoted: Vec<String>,
    /// Names of sorts that mix Greek with other letters, such as `τs`, and so are one word.
    pub mixed_words: Vec<String>,
    /// The words that are names in a rule too.
    pub names: Vec<String>,
    pub concrete: Concrete,
}

/// Where a text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Production,
    Rule,
    Program,
}

pub fn is_word_letter(c: char) -> bool {
    (c.is_alphabetic() || c == '_')
        && c != 'λ'
        && spelling(LETTERS, c).or(spelling(INDICES, c)).is_none()
}

impl Lexicon {
    /// The tokens of `text`, which starts `offset` bytes into its source.
    pub fn tokens<'a>(&self, text: &'a str, offset: usize, origin: Origin) -> Read<Vec<Token<'a>>> {
        let mut tokens = Vec::new();
        let (mut start, mut follows_space) = (0, false);
        while let Some(c) = text[start..].chars().next() {
            let rest = &text[start..];
            let span = |length: usize| Span::new(offset + start..offset + start + length);
            let skipped = match c.is_whitespace() || c == '\u{feff}' {
                true => Some(c.len_utf8()),
                false if origin == Origin::Program => self.comment(rest, span(c.len_utf8()))?,
                false => None,
            };
            if let Some(length) = skipped {
                (start, follows_space) = (start + length, true);
                continue;
            }
            if tokens.len() >= MAX_TOKENS {
                return Err(Remark::too_many_words(span(c.len_utf8()), MAX_TOKENS));
            }
            let token = |kind, text: Cow<'a, str>, length: usize| {
                let (written, span) = (&rest[..length], span(length));
                Token { kind, text, written, span, follows_space, is_quoted: false }
            };
            let first = tokens.len();
            let mut length = c.len_utf8();
            if c == '"' {
                let contents;
                let is_raw = origin == Origin::Program && self.concrete.has_raw_strings;
                (contents, length) = if is_raw { raw(rest) } else { quoted(rest, origin) }
                    .ok_or_else(|| Remark::unfinished(span(1), "this quote is never closed"))?;
                let is_token = origin == Origin::Production
                    || origin == Origin::Rule && self.quoted.contains(&contents);
                if self.has_strings && !is_token {
                    tokens.push(token(Kind::String, contents.into(), length));
                } else if contents == "\"" {
                    return Err(Remark::new(span(length), "a quote cannot be a token")
                        .help("for text in quotes, use the sort `<string>`"));
                } else {
                    let (inner, plain) = (&rest[1..length - 1], Lexicon::default());
                    tokens.extend(plain.tokens(inner, offset + start + 1, Origin::Production)?);
                    tokens[first..].iter_mut().for_each(|token| token.is_quoted = true);
                    tokens[first..]
                        .iter_mut()
                        .take(1)
                        .for_each(|t| t.follows_space = follows_space);
                }
            } else if c.is_ascii_digit() {
                let kind;
                (kind, length) = self.number(rest, origin);
                if length > MAX_DIGITS {
                    return Err(Remark::too_many_digits(span(length), MAX_DIGITS));
                }
                tokens.push(token(kind, rest[..length].into(), length));
            } else if is_word_letter(c) || spelling(LETTERS, c).is_some() {
                let word;
                (word, length) = self.word(rest, origin);
                tokens.push(token(Kind::Word, word, length));
            } else if let Some(ascii) = spelling(SYMBOLS, c) {
                for i in 0..ascii.len() {
                    let whole = token(Kind::Symbol, ascii[i..=i].into(), length);
                    let part = Token { written: "", follows_space: false, ..whole.clone() };
                    tokens.push(if i == 0 { whole } else { part });
                }
            } else if pasted::is_invisible(c) || c.is_control() {
                let message = format!("unexpected character U+{:04X}", u32::from(c));
                return Err(Remark::new(span(length), message).help(pasted::INVISIBLE));
            } else {
                tokens.push(token(Kind::Symbol, rest[..length].into(), length));
            }
            (start, follows_space) = (start + length, false);
        }
        Ok(tokens)
    }

    /// The length of the comment that starts `text`, if one does.
    fn comment(&self, text: &str, start: Span) -> Read<Option<usize>> {
        let starting = self.comments.iter().filter(|comment| text.starts_with(&comment.opener));
        let Some(Comment { opener, closer }) = starting.max_by_key(|c| c.opener.len()) else {
            return Ok(None);
        };
        let length = match (opener.as_bytes(), closer) {
            (_, None) => Some(text.find(['\n', '\r']).unwrap_or(text.len())),
            // Comments that open with a bracket nest, as in ML and Haskell.
            ([b'(' | b'{' | b'[', _], Some(closer)) => comment::nested_length(text, opener, closer),
            (_, Some(closer)) => {
                text[opener.len()..].find(closer).map(|end| opener.len() + end + closer.len())
            }
        };
        length.map(Some).ok_or_else(|| Remark::unfinished(start, "this comment is never closed"))
    }

    fn number(&self, text: &str, origin: Origin) -> (Kind, usize) {
        let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
        // The end of `marks` and the digits after them, or `from` if they are not there.
        let part = |from: usize, marks: &[&str]| {
            let starts = marks.iter().filter(|mark| text[from..].starts_with(**mark));
            let mut starts = starts.map(|mark| from + mark.len());
            starts.find(|start| digits(*start) > 0).map_or(from, |start| start + digits(start))
        };
        let whole = digits(0);
        let is_plain = origin == Origin::Program && self.concrete.has_plain_numbers;
        match part(part(whole, &["."]), if is_plain { &[] } else { &["e", "e-"] }) {
            end if self.has_floats && end > whole => (Kind::Float, end),
            _ => (Kind::Number, whole),
        }
    }

    /// The word that starts `text`, and its length there.
    fn word<'a>(&self, text: &'a str, origin: Origin) -> (Cow<'a, str>, usize) {
        let is_plain = |b: &u8| b.is_ascii_alphanumeric() || matches!(b, b'_' | b'\'');
        let plain = text.bytes().take_while(is_plain).count();
        if text.as_bytes().get(plain).is_none_or(|next| next.is_ascii() && *next != b'{') {
            return (text[..plain].into(), plain);
        }
        let mixed = self.mixed_words.iter().filter(|word| text.starts_with(*word));
        let mixed = mixed.map(String::len).max().unwrap_or(0);
        let (mut word, mut length, mut takes_letters) = (String::new(), 0, true);
        while let Some(c) = text[length..].chars().next() {
            let rest = &text[length..];
            if origin != Origin::Program {
                let index = rest.strip_prefix("_{").filter(|index| index.get(1..4) == Some("-1}"));
                if let Some(index) = index {
                    word += &format!("_{}-1", &index[..1]);
                    length += "_{n-1}".len();
                    continue;
                } else if rest.starts_with("₋₁") {
                    word += "-1";
                    length += "₋₁".len();
                    continue;
                }
            }
            match (c, spelling(LETTERS, c), spelling(INDICES, c)) {
                (_, Some(name), _) if length == 0 && !c.is_alphabetic() => {
                    return (name.into(), c.len_utf8());
                }
                (_, Some(name), _) if length == 0 || length < mixed => {
                    word += name;
                    takes_letters = false;
                }
                (_, _, Some(index)) => word += index,
                ('₀'..='₉', ..) => word.push(char::from(b'0' + (c as u32 - '₀' as u32) as u8)),
                ('\'' | '′' | '’', ..) => word.push('\''),
                ('″', ..) => word += "''",
                ('‴', ..) => word += "'''",
                ('0'..='9' | '_', ..) => {
                    word.push(c);
                    takes_letters |= c == '_';
                }
                _ if is_word_letter(c) && (takes_letters || length < mixed) => word.push(c),
                _ => break,
            }
            length += c.len_utf8();
        }
        (word.into(), length)
    }
}

/// The contents of the quotes that start `text`, and their length there.
pub fn quoted(text: &str, origin: Origin) -> Option<(String, usize)> {
    // In a production this is λ, and not an escaped quote.
    if origin != Origin::Program && text.starts_with("\"\\\"") && !text[3..].starts_with('"') {
        return Some(("\\".to_owned(), 3));
    }
    let (mut contents, mut chars) = (String::new(), text.char_indices().skip(1));
    loop {
        match chars.next()? {
            (end, '"') => return Some((contents, end + 1)),
            (_, '\\') => match chars.next()?.1 {
                'n' => contents.push('\n'),
                't' => contents.push('\t'),
                c @ ('"' | '\\') => contents.push(c),
                c => contents.extend(['\\', c]),
            },
            (_, c) => contents.push(c),
        }
    }
}

/// The same, for quotes with no escapes in them.
fn raw(text: &str) -> Option<(String, usize)> {
    let (contents, _) = text[1..].split_once('"')?;
    Some((contents.to_owned(), contents.len() + 2))
}

/// The contents of `text`, if all of it is in quotes.
pub fn quoted_text(text: &str) -> Option<String> {
    let (contents, length) =
        quoted(Some(text).filter(|text| text.starts_with('"'))?, Origin::Rule)?;
    (length == text.len()).then_some(contents)
}

/// `text` in quotes, so that it reads back.
pub fn quote(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', "\\n").replace('\t', "\\t"))
}

/// The span from the first of `tokens` to the last.
pub fn extent(tokens: &[Token]) -> Span {
    tokens.first().zip(tokens.last()).map_or(Span::default(), |(a, b)| a.span.to(b.span))
}

/// The one of `known` that `word` is likeliest to be a slip for.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = lamcheck_text::brief(&word.to_lowercase(), 40);
    let distances = known.into_iter().map(|k| (strsim::osa_distance(&word, &k.to_lowercase()), k));
    distances.min().filter(|(distance, _)| *distance <= (word.len() + 1) / 3).map(|best| best.1)
}

/// An error, with "did you mean" if one of `known` is near `word`, and otherwise with `help`.
pub fn misspelt<'a>(
    error: Box<Remark>,
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
    help: &str,
) -> Box<Remark> {
    error.help(nearest(word, known).map_or(help.to_owned(), |k| format!("did you mean `{k}`?")))
}

/// The text of a rule, with the ASCII spelling of each symbol that has one.
pub fn ascii(text: &str) -> String {
    let Ok(tokens) = Lexicon::default().tokens(text, 0, Origin::Rule) else {
        return text.to_owned();
    };
    let (mut spelled, mut follows_word) = (String::new(), false);
    for token in tokens {
        let is_word = token.kind != Kind::Symbol;
        spelled += if token.follows_space || is_word && follows_word { " " } else { "" };
        spelled += &token.text;
        follows_word = is_word;
    }
    spelled
}
