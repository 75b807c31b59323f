//! Reads S-expressions, by the lexical syntax of R7RS.
//!
//! The other Lisps have no quotation, so there `'` is part of a name.

use lamcheck_text::MAX_NESTING;

use super::sharp::Labels;
use super::{Form, Sexp};
use crate::number::Literal;
use crate::primitive::characters::folded_text;
use crate::{Constant, Dialect, Number, Remark, Span, pasted, stack};

/// The most words in a source. It is below that of other dialects, since one
/// may lower to several nodes.
const MAX_LISP_WORDS: usize = 750_000;

pub(super) type Read<T> = Result<T, Box<Remark>>;

pub(super) const ABBREVIATIONS: [(&str, &str); 4] =
    [("'", "quote"), ("`", "quasiquote"), (",@", "unquote-splicing"), (",", "unquote")];

/// The languages of `#lang` that are Schemes. Another, such as `lazy`, has rules of its own.
const SCHEMES: [&str; 11] = [
    "eopl",
    "mzscheme",
    "planet neil/sicp",
    "r5rs",
    "r6rs",
    "r7rs",
    "racket",
    "racket/base",
    "scheme",
    "scheme/base",
    "sicp",
];

pub(crate) fn read(source: &str, dialect: Dialect) -> Read<Vec<Sexp>> {
    read_folding(source, dialect, false)
}

/// If it `folds_case`, it reads as if `source` began with `#!fold-case`.
pub(crate) fn read_folding(source: &str, dialect: Dialect, folds_case: bool) -> Read<Vec<Sexp>> {
    let mut reader = Reader { folds_case, ..Reader::new(source, dialect) };
    let mut data = Vec::new();
    while reader.skip_blanks()? {
        reader.labels = Labels::default();
        data.push(reader.datum()?);
    }
    Ok(reader.foreign.map_or(data, |(what, span)| {
        vec![Sexp { form: Form::Foreign(what, source[span.range()].into()), span }]
    }))
}

/// The first datum of `source`, if it has any. A directive before its end sets `folds_case`.
pub(crate) fn read_first(source: &str, folds_case: &mut bool) -> Read<Option<Sexp>> {
    let mut reader = Reader { folds_case: *folds_case, ..Reader::new(source, Dialect::Scheme) };
    let datum = if reader.skip_blanks()? { Some(reader.datum()?) } else { None };
    *folds_case = reader.folds_case;
    Ok(datum)
}

pub(crate) fn read_one(source: &str, dialect: Dialect) -> Read<Sexp> {
    match &read(source, dialect)?[..] {
        [only] => Ok(only.clone()),
        _ => Err(Remark::new(Span::new(0..source.len()), "expected one term")),
    }
}

/// The name after the `#lang` that stands before the first datum of `source`, if one does.
pub(crate) fn language(source: &str) -> Option<&str> {
    let mut reader = Reader::new(source, Dialect::Scheme);
    reader.skip_blanks().ok().and(reader.language)
}

/// The data of each line that has any.
pub(crate) fn by_line<'a>(source: &str, data: &'a [Sexp]) -> Read<Vec<&'a [Sexp]>> {
    if let Some(long) = data.iter().find(|datum| source[datum.span.range()].contains('\n')) {
        return Err(Remark::new(long.span, "this does not end on its line")
            .help("with --each-line, every line must be a whole program"));
    }
    let same_line =
        |a: &Sexp, b: &Sexp| !source[a.span.range().end..b.span.range().start].contains('\n');
    Ok(data.chunk_by(same_line).collect())
}

/// Whether `c` ends a word.
pub(super) fn is_delimiter(c: char, scheme: bool) -> bool {
    c.is_whitespace()
        || matches!(c, '(' | ')' | '[' | ']' | '"' | ';' | '\u{feff}')
        || scheme && matches!(c, '|' | '`' | ',')
}

/// Whether `c` cannot be in a word: it is more likely a slip, or damage from a word processor.
pub(super) fn is_stray(c: char) -> bool {
    c.is_control()
        || pasted::is_invisible(c)
        || matches!(c, '\\' | '{' | '}' | '´' | '（' | '）' | '‘' | '’' | '“' | '”')
        // Normalising a name would turn these into `;`, a backquote and `´`.
        || matches!(c, '\u{37e}' | '\u{1fef}' | '\u{1ffd}')
}

#[derive(Default)]
pub(super) struct Reader<'a> {
    source: &'a str,
    pub at: usize,
    nesting: usize,
    /// How many data have been read, lists included.
    words: usize,
    scheme: bool,
    folds_case: bool,
    pub labels: Labels,
    /// A directive that can change the meaning of anything after it, and its kind.
    foreign: Option<(&'static str, Span)>,
    language: Option<&'a str>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str, dialect: Dialect) -> Self {
        Reader { source, scheme: dialect == Dialect::Scheme, ..Reader::default() }
    }

    pub fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start..self.at)
    }

    pub fn next_character(&self) -> Span {
        Span::new(self.at..self.at + self.rest().chars().next().map_or(0, char::len_utf8))
    }

    /// Skips white space and comments. Gives whether anything follows.
    fn skip_blanks(&mut self) -> Read<bool> {
        loop {
            let rest =
                self.rest().trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.at = self.source.len() - rest.len();
            let start = self.at;
            let line = || &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
            if rest.starts_with(';') {
                self.at += line().len();
            } else if !rest.starts_with('#') {
                return Ok(!rest.is_empty());
            } else if rest.starts_with("#!/") || rest.starts_with("#! ") {
                self.at += line().len();
                // Guile ends the first line of a script so.
                self.eat("\n!#");
            } else if rest.strip_prefix("#lang").is_some_and(|r| r.starts_with(char::is_whitespace))
            {
                self.language(line());
            } else if rest.starts_with("#|") {
                let length = crate::comment::nested_length(rest, "#|", "|#");
                let unclosed = || {
                    Remark::unfinished(Span::new(start..start + 2), "this comment is never closed")
                };
                self.at += length.ok_or_else(|| unclosed().help("end it with `|#`"))?;
            } else if self.scheme && self.eat("#!fold-case") {
                self.folds_case = true;
            } else if self.eat("#!no-fold-case") {
                self.folds_case = false;
            } else if ["#!r7rs", "#!r6rs"].iter().any(|mark| self.eat(mark)) {
                continue;
            } else if self.eat("#;") {
                self.operand(start)?;
            } else {
                return Ok(true);
            }
        }
    }

    /// Passes over `#lang` and its name. A program may start on the same `line`.
    fn language(&mut self, line: &str) {
        let (start, name) = (self.at, line["#lang".len()..].trim_start());
        self.at += line.len() - name.len();
        let name = if name.starts_with("planet neil/sicp") {
            "planet neil/sicp"
        } else {
            self.word_ahead()
        };
        (self.at, self.language) = (self.at + name.len(), Some(name));
        if !SCHEMES.contains(&name) {
            self.foreign = Some(("this #lang", self.since(start)));
        }
    }

    /// The datum that must follow the prefix at `start`.
    pub fn operand(&mut self, start: usize) -> Read<Sexp> {
        let prefix = self.since(start);
        self.nested(|reader| match reader.skip_blanks()? {
            true => reader.datum(),
            false => Err(Remark::unfinished(prefix, "expected a datum after this")),
        })
    }

    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.nesting >= MAX_NESTING {
            return Err(Remark::too_deep(self.next_character()));
        }
        self.nesting += 1;
        let result = stack::guard(|| inner(self));
        self.nesting -= 1;
        result
    }

    fn datum(&mut self) -> Read<Sexp> {
        let start = self.at;
        self.labels.started += 1;
        let form = match self.rest().as_bytes()[0] {
            b'(' | b'[' => self.nested(|reader| reader.list(true))?,
            _ => self.other()?,
        };
        self.words += 1;
        match self.words > MAX_LISP_WORDS {
            true => Err(Remark::too_many_words(self.since(start), MAX_LISP_WORDS)),
            false => Ok(Sexp { form, span: self.since(start) }),
        }
    }

    pub fn list(&mut self, may_be_dotted: bool) -> Read<Form> {
        // `(a . (b . (c)))` is one list with three brackets to close.
        let (mut open, mut items) = (vec![self.next_character()], Vec::new());
        self.at += 1;
        let mut dotted = false;
        while self.skip_blanks()? && !self.rest().starts_with([')', ']']) {
            let start = self.at;
            if self.word_ahead() != "." || items.is_empty() || !may_be_dotted {
                items.push(self.datum()?);
                continue;
            }
            self.at += 1;
            if self.skip_blanks()? && self.rest().starts_with(['(', '[']) {
                open.push(self.next_character());
                self.at += 1;
                continue;
            }
            let tail = self.operand(start)?;
            match tail.list() {
                Some(more) => items.extend_from_slice(more),
                None => {
                    items.push(tail);
                    dotted = true;
                }
            }
            break;
        }
        open.into_iter().rev().try_for_each(|opener| self.close(opener))?;
        Ok(if dotted { Form::Dotted(items.into()) } else { Form::List(items.into()) })
    }

    #[inline(never)]
    fn close(&mut self, opener: Span) -> Read<()> {
        let open = &self.source[opener.range()];
        let close = if open == "(" { ")" } else { "]" };
        match self.skip_blanks()? {
            true if self.eat(close) => Ok(()),
            true => Err(Remark::new(self.next_character(), format!("expected `{close}`"))),
            false => Err(Remark::unfinished(opener, format!("this `{open}` is never closed"))
                .help(format!("add the missing `{close}`"))),
        }
    }

    pub fn word_ahead(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| is_delimiter(c, self.scheme)).unwrap_or(rest.len())]
    }

    #[inline(never)]
    fn other(&mut self) -> Read<Form> {
        let start = self.at;
        for (short, long) in ABBREVIATIONS {
            if self.scheme && self.eat(short) {
                let head =
                    Sexp { form: Form::Atom(Constant::symbol(long)), span: self.since(start) };
                return Ok(Form::List([head, self.operand(start)?].into()));
            }
        }
        if self.eat("\"") {
            return Ok(Form::Atom(self.delimited('"', start)?.into()));
        }
        if self.scheme && self.eat("|") {
            return Ok(Form::Atom(Constant::symbol(&self.delimited('|', start)?)));
        }
        if self.scheme
            && let Some(form) = self.sharp()?
        {
            return Ok(form);
        }
        self.word()
    }

    fn word(&mut self) -> Read<Form> {
        let (start, word) = (self.at, self.word_ahead());
        self.at += word.find(is_stray).unwrap_or(0);
        if word.is_empty() || word.contains(is_stray) {
            let found = &self.source[self.next_character().range()];
            let is_hidden = found.contains(|c: char| c.is_control() || pasted::is_invisible(c));
            let shown =
                if is_hidden { found.escape_unicode().to_string() } else { found.to_owned() };
            let remark = Remark::new(self.next_character(), format!("unexpected `{shown}`"));
            return Err(match shown.as_str() {
                ")" | "]" => remark.help("it closes nothing, or follows something unfinished"),
                "´" | "‘" | "’" | "“" | "”" => {
                    remark.help("write quotation marks straight: ' and \"")
                }
                _ if is_hidden => remark.help(pasted::INVISIBLE),
                _ => remark,
            });
        }
        self.at += word.len();
        let word = &*pasted::typed(word);
        let could_be_number = word.starts_with(|c: char| c.is_ascii_digit() || "+-.#".contains(c));
        let literal = if could_be_number { Number::parse(word, 10) } else { Literal::NotANumber };
        let wrong = |message: String| Err(Remark::new(self.since(start), message));
        Ok(Form::Atom(match (literal, word) {
            (Literal::Real(number), _) => number.into(),
            (Literal::Complex, _) => {
                return Ok(Form::Foreign("complex numbers", word.into()));
            }
            (Literal::TooLong, _) => {
                return Err(Remark::too_many_digits(self.since(start), Number::MAX_DIGITS));
            }
            _ if ["#t", "#true"].iter().any(|name| word.eq_ignore_ascii_case(name)) => true.into(),
            _ if ["#f", "#false"].iter().any(|name| word.eq_ignore_ascii_case(name)) => {
                false.into()
            }
            (_, "#<unspecified>") if self.scheme => Constant::Unspecified,
            (_, ".") => return wrong("a dot belongs before the last item of a list".to_owned()),
            _ if word.starts_with('#') && !word.starts_with("#%") => {
                return wrong(format!(
                    "`{}` is not a datum",
                    word.chars().take(40).collect::<String>()
                ));
            }
            _ if self.folds_case => Constant::symbol(&folded_text(word)),
            _ => Constant::symbol(word),
        }))
    }

    /// The text of a string or a `|symbol|`, after its opening mark.
    fn delimited(&mut self, end: char, start: usize) -> Read<String> {
        let mut text = String::new();
        loop {
            let Some(length) = self.rest().find([end, '\\']) else {
                return Err(Remark::unfinished(
                    Span::new(start..start + 1),
                    format!("this `{end}` is never closed"),
                ));
            };
            text += &self.rest()[..length];
            self.at += length + 1;
            if self.source[..self.at].ends_with(end) {
                return Ok(text);
            }
            text.extend(self.escape()?);
        }
    }

    /// What follows a backslash. The end of a line stands for nothing.
    fn escape(&mut self) -> Read<Option<char>> {
        let (start, rest) = (self.at - 1, self.rest());
        let ending = rest.trim_start_matches([' ', '\t']);
        if let Some(next_line) = ending.strip_prefix("\r\n").or(ending.strip_prefix(['\n', '\r'])) {
            self.at = self.source.len() - next_line.trim_start_matches([' ', '\t']).len();
            return Ok(None);
        }
        self.at = self.next_character().range().end;
        let escaped = match rest.chars().next() {
            Some(c @ ('"' | '\\' | '|')) => Some(c),
            Some('a') => Some('\x07'),
            Some('b') => Some('\x08'),
            Some('t') => Some('\t'),
            Some('n') => Some('\n'),
            Some('r') => Some('\r'),
            Some('x') => self.rest().split_once(';').and_then(|(digits, _)| {
                let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
                self.at += digits.len() + 1;
                Some(character)
            }),
            _ => None,
        };
        let help = r#"the escapes are \a \b \t \n \r \" \\ \| and \xHEX;"#;
        escaped.map(Some).ok_or_else(|| Remark::new(self.since(start), "unknown escape").help(help))
    }
}
