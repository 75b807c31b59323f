//! S-expressions: the surface syntax of the Lisps, before any meaning is given to it.

mod reader;
mod sharp;
mod writer;

use std::fmt;
use std::rc::Rc;

pub(crate) use reader::{by_line, language, read, read_first, read_folding, read_one};
pub(crate) use writer::Writer;

use crate::{Constant, Dialect, Name, Remark, Span, stack};

/// A datum, and where it was written.
#[derive(Clone, Debug)]
pub struct Sexp {
    /// What it is.
    pub form: Form,
    /// Where it was written.
    pub span: Span,
}

/// The kinds of datum.
#[derive(Clone, Debug)]
pub enum Form {
    /// A symbol, number, string, character, boolean or bytevector.
    Atom(Constant),
    /// `(a b c)`
    List(Rc<[Sexp]>),
    /// `(a b . c)`: the last item is the tail, and is not a list.
    Dotted(Rc<[Sexp]>),
    /// `#(a b c)`
    Vector(Rc<[Sexp]>),
    /// `#0=a`, which has one item.
    Labelled(u32, Rc<[Sexp]>),
    /// `#0#`
    Reference(u32),
    /// A symbol that a macro has inserted, with the number of its renaming. No text reads as one.
    Renamed(Name, u32),
    /// A standard datum that lamcheck lacks: what kind it is, and its text.
    Foreign(&'static str, Rc<str>),
}

impl Sexp {
    /// The data in `source`, in the lexical syntax of `dialect`.
    pub fn read_all(source: &str, dialect: Dialect) -> Result<Vec<Sexp>, Box<Remark>> {
        read(source, dialect)
    }

    /// The symbol that this is, if it is one.
    pub fn symbol(&self) -> Option<Name> {
        match self.form {
            Form::Atom(Constant::Symbol(name)) | Form::Renamed(name, _) => Some(name),
            _ => None,
        }
    }

    /// The symbol that this list starts with, or else nothing.
    pub fn head(&self) -> &'static str {
        self.items().first().and_then(Sexp::symbol).map_or("", Name::as_str)
    }

    /// The items, if this is a proper list.
    pub fn list(&self) -> Option<&[Sexp]> {
        match &self.form {
            Form::List(items) => Some(items),
            _ => None,
        }
    }

    /// The items of a list, with the tail of a dotted one. Nothing else has any.
    pub fn items(&self) -> &[Sexp] {
        match &self.form {
            Form::List(items) | Form::Dotted(items) => items,
            _ => &[],
        }
    }

    /// The data directly inside a list, a vector or a label.
    pub fn parts(&self) -> &[Sexp] {
        match &self.form {
            Form::Vector(parts) | Form::Labelled(_, parts) => parts,
            _ => self.items(),
        }
    }

    /// The same kind of datum around other [`Sexp::parts`].
    pub fn with_parts(&self, mut parts: Vec<Sexp>) -> Sexp {
        let form = match &self.form {
            Form::List(_) => Form::List(parts.into()),
            Form::Dotted(_) => {
                let tail = parts.pop();
                return Sexp::joined(parts, tail, self.span);
            }
            Form::Vector(_) => Form::Vector(parts.into()),
            Form::Labelled(label, _) => Form::Labelled(*label, parts.into()),
            leaf => leaf.clone(),
        };
        Sexp { form, span: self.span }
    }

    /// `(item … . tail)`, or `(item …)` if there is no tail.
    pub(crate) fn joined(mut items: Vec<Sexp>, tail: Option<Sexp>, span: Span) -> Sexp {
        let is_dotted = tail.as_ref().is_some_and(|tail| tail.list().is_none());
        match tail {
            Some(tail) if items.is_empty() => return tail,
            Some(tail) if is_dotted && tail.items().is_empty() => items.push(tail),
            Some(tail) => items.extend_from_slice(tail.items()),
            None => {}
        }
        let form = if is_dotted { Form::Dotted(items.into()) } else { Form::List(items.into()) };
        Sexp { form, span }
    }

    /// This datum after `change` has been applied to every datum in it, the innermost first.
    pub(crate) fn rewrite<E>(
        &self,
        change: &mut impl FnMut(&mut Sexp) -> Result<(), E>,
    ) -> Result<Sexp, E> {
        let parts = self.parts().iter().map(|part| stack::guard(|| part.rewrite(change)));
        let mut whole = self.with_parts(parts.collect::<Result<_, E>>()?);
        change(&mut whole).map(|()| whole)
    }

    /// Its text, in the lexical syntax of `dialect`.
    pub fn display(&self, dialect: Dialect) -> impl fmt::Display {
        self.abbreviating(dialect, &|_| true)
    }

    /// Its text, with a sign such as `'` only for each word such as `quote` that `is_short`.
    pub fn abbreviating(
        &self,
        dialect: Dialect,
        is_short: &dyn Fn(&str) -> bool,
    ) -> impl fmt::Display {
        fmt::from_fn(move |f| self.write(dialect, is_short, f))
    }

    /// The comma that unquotes this, which must not join it to make `,@`.
    fn comma(&self) -> &'static str {
        if self.symbol().is_some_and(|name| name.as_str().starts_with('@')) { ", " } else { "," }
    }

    fn write(
        &self,
        dialect: Dialect,
        is_short: &dyn Fn(&str) -> bool,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let abbreviation = |head: &Sexp| {
            let name = head.symbol().filter(|_| dialect == Dialect::Scheme)?;
            let name = Some(name).filter(|name| is_short(name.as_str()))?;
            reader::ABBREVIATIONS
                .iter()
                .find(|(_, long)| *long == name.as_str())
                .map(|(short, _)| *short)
        };
        stack::guard(|| match &self.form {
            Form::Atom(constant) => f.write_str(&Writer { dialect, quoted: true }.atom(constant)),
            Form::Renamed(name, _) => f.write_str(&Writer { dialect, quoted: true }.name(*name)),
            Form::Foreign(_, text) => f.write_str(text),
            Form::Reference(label) => write!(f, "#{label}#"),
            Form::Labelled(label, datum) => {
                write!(f, "#{label}=")?;
                datum.iter().try_for_each(|datum| datum.write(dialect, is_short, f))
            }
            Form::List(items)
                if let [head, datum] = &items[..]
                    && let Some(short) = abbreviation(head) =>
            {
                f.write_str(if short == "," { datum.comma() } else { short })?;
                datum.write(dialect, is_short, f)
            }
            // `(a . ,b)` reads as `(a unquote b)`.
            Form::List(items)
                if let [front @ .., head, datum] = &items[..]
                    && !front.is_empty()
                    && abbreviation(head) == Some(",") =>
            {
                f.write_str("(")?;
                front.iter().try_for_each(|item| {
                    item.write(dialect, is_short, f).and_then(|()| f.write_str(" "))
                })?;
                write!(f, ". {}", datum.comma())?;
                datum.write(dialect, is_short, f).and_then(|()| f.write_str(")"))
            }
            Form::List(items) | Form::Dotted(items) | Form::Vector(items) => {
                f.write_str(if matches!(self.form, Form::Vector(_)) { "#(" } else { "(" })?;
                for (i, item) in items.iter().enumerate() {
                    let is_tail = matches!(self.form, Form::Dotted(_)) && i + 1 == items.len();
                    f.write_str(if is_tail {
                        " . "
                    } else if i > 0 {
                        " "
                    } else {
                        ""
                    })?;
                    item.write(dialect, is_short, f)?;
                }
                f.write_str(")")
            }
        })
    }
}

impl Drop for Sexp {
    fn drop(&mut self) {
        if !self.parts().is_empty() {
            stack::release(std::mem::replace(&mut self.form, Form::Atom(Constant::Nil)));
        }
    }
}
