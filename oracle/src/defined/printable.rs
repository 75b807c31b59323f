//! The values that all implementations print alike.

use lamcheck_semantics::{Constant, Datum, Dialect, Shape, Strategy, Term, Value};

use super::Heap;
use super::usage::Usage;

/// How a value is printed and compared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    /// By `display`, and then compared as text.
    Displayed,
    /// By `write`, likewise.
    Written,
    /// As a result, which is read back, so that its spelling may differ.
    ReadBack,
}

impl Usage<'_> {
    pub fn result(&mut self, value: &Term, strategy: Strategy) -> Option<()> {
        match self.dialect {
            _ if strategy.is_strong() => self.require(value.size() < 400),
            // By need, how much of a function has been evaluated is up to the implementation.
            Dialect::Lambda if value.kind().binder().is_some() => {
                self.uses("function-results").filter(|()| strategy != Strategy::Need)
            }
            _ => self.printable(&Value::quoted(value), Manner::ReadBack, Heap::default()),
        }
    }

    pub(super) fn printable(&mut self, value: &Value, manner: Manner, heap: Heap) -> Option<()> {
        let contents = heap.contents(value);
        // Where `write` puts its labels is open.
        self.require(!contents.has_cycle)?;
        contents
            .values
            .iter()
            .try_for_each(|value| self.printable_part(&heap.outline(value), manner))
    }

    fn printable_part(&mut self, outline: &Constant, manner: Manner) -> Option<()> {
        let is_read = manner == Manner::ReadBack;
        match outline {
            Constant::Symbol(name) if self.dialect == Dialect::Scheme => {
                let name = name.as_str();
                let is_usual =
                    |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "-?!*>".contains(c);
                let is_plain = name.starts_with(char::is_alphabetic) && name.chars().all(is_usual)
                    || matches!(name, "..." | "_" | "=>" | "+" | "-" | "*" | "<" | "=" | ">");
                self.require(is_plain && (is_read || !name.contains("quote")))
            }
            Constant::Number(number) => self.require(is_read || number.as_float().is_none()),
            // `write` need not use a character's name.
            Constant::Char(c) => self.constant(outline).filter(|()| {
                c.is_ascii_graphic() || matches!(c, ' ' | '\n') && manner != Manner::Written
            }),
            Constant::Text(_) => self.constant(outline),
            Constant::Bool(_) | Constant::Nil | Constant::Symbol(_) => Some(()),
            _ => match outline.shape()? {
                Shape::Pair => Some(()),
                Shape::Vector => self.uses("written-vectors"),
                Shape::Bytevector => self.uses("written-bytevectors"),
                Shape::Label => self.uses("written-cycles").and(self.uses("dotted-pairs")),
                _ => None,
            },
        }
    }
}
