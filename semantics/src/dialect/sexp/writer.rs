//! Writes values as `write` and `display` do.

use super::reader::{is_delimiter, is_stray};
use crate::number::Literal;
use crate::{
    Constant, Datum, Dialect, Limit, Name, Number, Opaque, Shape, Term, View, pasted, stack,
};

/// The characters that R7RS writes by name.
pub(crate) const CHARACTER_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

#[derive(Clone, Copy)]
pub(crate) struct Writer {
    pub dialect: Dialect,
    /// Whether strings and odd symbols are written so that they read back.
    pub quoted: bool,
}

impl Writer {
    pub fn datum<V: Clone>(self, value: &V, view: impl Fn(&V) -> View<V>) -> Result<String, Limit> {
        enum Task<V> {
            Whole(V),
            /// What is left of a list that has been opened.
            Rest(V),
        }
        let (mut text, mut tasks) = (String::new(), vec![Task::Whole(value.clone())]);
        while let Some(task) = tasks.pop() {
            let (Task::Whole(value) | Task::Rest(value)) = &task;
            match (view(value), matches!(task, Task::Whole(_))) {
                (View::Pair(first, rest), whole) => {
                    text.push(if whole { '(' } else { ' ' });
                    tasks.extend([Task::Rest(rest), Task::Whole(first)]);
                }
                (View::Atom(atom), true) => text += &self.atom(&atom),
                (View::Atom(Constant::Nil), false) => text.push(')'),
                (View::Atom(Constant::Opaque(Opaque::Ellipsis)), false) => text += " …)",
                (View::Atom(tail), false) => text.extend([" . ", &self.atom(&tail), ")"]),
            }
            if text.len() > Limit::TEXT_BYTES {
                return Err(Limit::TextSize);
            }
        }
        Ok(text)
    }

    pub fn atom(self, atom: &Constant) -> String {
        let scheme = self.dialect == Dialect::Scheme;
        match atom {
            Constant::Bool(value) if scheme => if *value { "#t" } else { "#f" }.to_owned(),
            Constant::Bool(value) => value.to_string(),
            Constant::Number(number) => number.to_string(),
            Constant::Nil if self.dialect == Dialect::Hyperlisp => "NIL".to_owned(),
            Constant::Opaque(Opaque::Ellipsis) => "…".to_owned(),
            Constant::Opaque(Opaque::Hole) => "●".to_owned(),
            Constant::Nil => "()".to_owned(),
            Constant::Symbol(name) => self.name(*name),
            Constant::Text(text) if self.quoted => escaped(text, '"'),
            Constant::Text(text) => text.to_string(),
            Constant::Primitive(primitive) if scheme => {
                format!("#<procedure {}>", primitive.name())
            }
            Constant::Primitive(primitive) => primitive.name().to_owned(),
            Constant::Unspecified => "#<unspecified>".to_owned(),
            Constant::Char(c) if self.quoted => character(*c),
            Constant::Char(c) => c.to_string(),
            Constant::Eof => "#<eof>".to_owned(),
            Constant::Literal(literal) => stack::guard(|| self.literal(literal)),
            Constant::Object(crate::Object { shape, .. })
            | Constant::Opaque(Opaque::Object(shape)) => format!("#<{shape}>"),
            Constant::Opaque(Opaque::Function) => "#<procedure>".to_owned(),
            Constant::Opaque(Opaque::Pair) => "#<pair>".to_owned(),
        }
    }

    fn literal(self, literal: &crate::Literal) -> String {
        let text = |datum| self.datum(datum, Term::view).unwrap_or_default();
        let all = || literal.iter().map(text).collect::<Vec<_>>().join(" ");
        match (literal.shape(), &literal[..]) {
            (Shape::Vector, _) => format!("#({})", all()),
            (Shape::Bytevector, _) => format!("#u8({})", all()),
            (Shape::Label, [number]) => format!("#{}#", text(number)),
            (Shape::Label, [number, datum]) => format!("#{}={}", text(number), text(datum)),
            (shape, _) => format!("#<{shape} {}>", all()),
        }
    }

    pub fn name(self, name: Name) -> String {
        let text = name.as_str();
        let is_word = !matches!(text, "" | ".")
            && (!text.starts_with(['#', '\'']) || text.starts_with("#%"))
            && !text.contains(|c| is_delimiter(c, true) || is_stray(c))
            && pasted::typed(text) == text
            && (text.starts_with(char::is_alphabetic)
                || matches!(Number::parse(text, 10), Literal::NotANumber));
        if is_word || !self.quoted || self.dialect != Dialect::Scheme {
            text.to_owned()
        } else {
            escaped(text, '|')
        }
    }
}

fn character(c: char) -> String {
    match CHARACTER_NAMES.iter().find(|(_, named)| *named == c) {
        Some((name, _)) => format!("#\\{name}"),
        None if c.is_control() || c.is_whitespace() || pasted::is_invisible(c) => {
            format!("#\\x{:x}", u32::from(c))
        }
        None => format!("#\\{c}"),
    }
}

fn escaped(text: &str, mark: char) -> String {
    let mut written = String::from(mark);
    for c in text.chars() {
        match c {
            '\n' => written += "\\n",
            '\x07' => written += "\\a",
            '\x08' => written += "\\b",
            '\t' => written += "\\t",
            '\r' => written += "\\r",
            _ if c == mark || c == '\\' => written.extend(['\\', c]),
            _ if c.is_control() => written += &format!("\\x{:x};", u32::from(c)),
            _ => written.push(c),
        }
    }
    written.push(mark);
    written
}
