//! Reads the data that start with `#`: characters, vectors, bytevectors and datum labels.

use rustc_hash::FxHashMap;

use super::reader::{Read, Reader, is_delimiter};
use super::writer::CHARACTER_NAMES;
use super::{Form, Sexp};
use crate::{Constant, Literal, Remark, Shape, Term, brief};

/// The names that other Schemes have for characters.
const OTHER_NAMES: [(&str, char); 6] = [
    ("altmode", '\x1b'),
    ("esc", '\x1b'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0c'),
    ("rubout", '\x7f'),
];

/// The labels of the outermost datum so far.
#[derive(Default)]
pub(super) struct Labels {
    /// How many data have been started, not counting labels.
    pub started: usize,
    /// What that count was at each label.
    defined: FxHashMap<u32, usize>,
}

fn byte(item: &Sexp) -> Read<Term> {
    match &item.form {
        Form::Atom(Constant::Number(n)) if n.is_exact() && n.to_string().parse::<u8>().is_ok() => {
            Ok(Term::constant(n.clone()))
        }
        _ => Err(Remark::new(item.span, "a byte is an exact integer from 0 to 255")),
    }
}

impl Reader<'_> {
    /// The next datum, if it is one of these.
    pub(super) fn sharp(&mut self) -> Read<Option<Form>> {
        let (start, rest) = (self.at, self.rest());
        let Some(after) = rest.strip_prefix('#') else { return Ok(None) };
        let digits = &after[..after.bytes().take_while(u8::is_ascii_digit).count()];
        Ok(Some(if self.eat("#\\") {
            Form::Atom(self.character(start)?.into())
        } else if after.starts_with('(') {
            Form::Vector(self.elements("#".len())?.items().into())
        } else if after.starts_with("u8(") || after.starts_with("U8(") {
            let bytes =
                self.elements("#u8".len())?.items().iter().map(byte).collect::<Read<_>>()?;
            Form::Atom(Literal::new(Shape::Bytevector, bytes).into())
        } else if !digits.is_empty() && after[digits.len()..].starts_with(['=', '#']) {
            self.at += digits.len() + 2;
            let too_long = |_| Remark::new(self.since(start), "this label has too many digits");
            let label = digits.parse().map_err(too_long)?;
            self.label(label, after[digits.len()..].starts_with('='), start)?
        } else {
            return Ok(None);
        }))
    }

    /// The list after a prefix of this length.
    fn elements(&mut self, prefix: usize) -> Read<Sexp> {
        let start = self.at;
        self.at += prefix;
        let form = self.nested(|reader| reader.list(false))?;
        Ok(Sexp { form, span: self.since(start) })
    }

    fn label(&mut self, label: u32, has_datum: bool, start: usize) -> Read<Form> {
        let before = self.labels.started - 1;
        if has_datum {
            self.labels.started = before;
            self.labels.defined.insert(label, before);
            return Ok(Form::Labelled(label, [self.operand(start)?].into()));
        }
        let message = match self.labels.defined.get(&label) {
            Some(at) if *at == before => "a label cannot stand for only itself".to_owned(),
            Some(_) => return Ok(Form::Reference(label)),
            None => format!("there is no `#{label}=` before this, in the same outermost datum"),
        };
        Err(Remark::new(self.since(start), message))
    }

    /// What follows the `#\` at `start`.
    fn character(&mut self, start: usize) -> Read<char> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            return Err(Remark::unfinished(self.since(start), "expected a character after this"));
        };
        self.at += first.len_utf8();
        let more = if is_delimiter(first, true) { "" } else { self.word_ahead() };
        self.at += more.len();
        if more.is_empty() {
            return Ok(first);
        }
        let name = &rest[..first.len_utf8() + more.len()];
        let mut named = CHARACTER_NAMES.iter().chain(&OTHER_NAMES);
        let named = named.find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, c)| *c);
        let is_hex = matches!(first, 'x' | 'X') && more.bytes().all(|b| b.is_ascii_hexdigit());
        let numbered = || char::from_u32(u32::from_str_radix(more, 16).ok().filter(|_| is_hex)?);
        named.or_else(numbered).ok_or_else(|| {
            let names: Vec<_> = CHARACTER_NAMES.iter().map(|(name, _)| *name).collect();
            Remark::new(self.since(start), format!("there is no character `{}`", brief(name, 40)))
                .help(format!(
                    "write one character, `x` and its code in hex, or {}",
                    names.join(", ")
                ))
        })
    }
}
