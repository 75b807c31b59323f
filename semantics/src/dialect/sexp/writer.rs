//! Writes values as `write` and `display` do.

use super::reader::{is_delimiter, is_stray};
use crate::number::Literal;
use crate::{Constant, Datum, Dialect, Kind, Limit, Name, Number, Opaque, Shape, Term, pasted};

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
    /// The text of a value that needs no store.
    pub fn datum(self, value: &Term) -> Result<String, Limit> {
        enum Task<'a> {
            Whole(&'a Term),
            /// What is left of a list that has been opened.
            Rest(&'a Term),
            Text(&'static str),
        }
        let (mut text, mut tasks) = (String::new(), vec![Task::Whole(value)]);
        while let Some(task) = tasks.pop() {
            let value = match task {
                Task::Whole(value) | Task::Rest(value) => value,
                Task::Text(piece) => {
                    text += piece;
                    continue;
                }
            };
            match (value.kind(), matches!(task, Task::Whole(_))) {
                (Kind::Pair([first, rest]), whole) => {
                    text.push(if whole { '(' } else { ' ' });
                    tasks.extend([Task::Rest(rest), Task::Whole(first)]);
                }
                (Kind::Const(Constant::Nil), false) => text.push(')'),
                (Kind::Const(Constant::Opaque(Opaque::Ellipsis)), false) => text += " …)",
                (_, false) => {
                    tasks.extend([Task::Text(")"), Task::Whole(value), Task::Text(" . ")])
                }
                (Kind::Const(Constant::Literal(slots)), true) => {
                    let [open, between, close] = punctuation(slots);
                    text += open;
                    tasks.push(Task::Text(close));
                    let spaced =
                        slots.iter().flat_map(|slot| [Task::Text(between), Task::Whole(slot)]);
                    tasks.extend(Vec::from_iter(spaced.skip(1)).into_iter().rev());
                }
                (_, true) => text += &self.atom(&value.outline()),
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
            Constant::Literal(_) => self
                .datum(&Term::constant(atom.clone()))
                .unwrap_or_else(|limit| format!("#<{limit}>")),
            Constant::Object(crate::Object { shape, .. })
            | Constant::Opaque(Opaque::Object(shape)) => format!("#<{shape}>"),
            Constant::Opaque(Opaque::Function) => "#<procedure>".to_owned(),
            Constant::Opaque(Opaque::Pair) => "#<pair>".to_owned(),
        }
    }

    pub fn name(self, name: Name) -> String {
        let text = name.as_str();
        let is_word = !matches!(text, "" | ".")
            && (!text.starts_with('\'') && !text.contains('#') || text.starts_with("#%"))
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

/// What is written before, between and after the slots of an object.
fn punctuation(object: &crate::Literal) -> [&'static str; 3] {
    match (object.shape(), object.len()) {
        (Shape::Vector, _) => ["#(", " ", ")"],
        (Shape::Bytevector, _) => ["#u8(", " ", ")"],
        (Shape::Label, 1) => ["#", "", "#"],
        (Shape::Label, _) => ["#", "=", ""],
        (Shape::Values, 0) => ["#<values", "", ">"],
        (Shape::Values, _) => ["#<values ", " ", ">"],
        (Shape::Error, _) => ["#<error ", " ", ">"],
        (Shape::CaseLambda, _) => ["#<case-lambda", "", ">"],
        _ => ["#<", " ", ">"],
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
