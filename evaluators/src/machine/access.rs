//! The machine as the table of primitives sees it.

use lamcheck_semantics::{
    Changes, Constant, Header, Opaque, Outside, Register, Runtime, Shape, Term, View,
};

use super::memory::Memory;
use super::word::{Tag, Word};
use crate::Meter;

/// No collection happens while a primitive runs, so it need not root its words.
pub(super) struct Access<'a> {
    pub memory: &'a mut Memory,
    pub meter: &'a mut Meter,
}

impl Runtime for Access<'_> {
    type Value = Word;

    #[inline]
    fn view(&self, value: &Word) -> View<Word> {
        self.memory.view(*value)
    }

    #[inline]
    fn outline(&self, value: &Word) -> Constant {
        if value.is(Tag::Pair) {
            Constant::Opaque(Opaque::Pair)
        } else {
            self.view(value).outline()
        }
    }

    #[inline]
    fn atom(&mut self, constant: Constant) -> Word {
        self.memory.atom(constant)
    }

    #[inline]
    fn cons(&mut self, first: Word, rest: Word) -> Word {
        self.memory.pair(first, rest)
    }

    fn identical(&self, a: &Word, b: &Word) -> bool {
        self.memory.identical(*a, *b)
    }

    fn quoted(&mut self, datum: &Term) -> Word {
        self.memory.quoted(datum)
    }

    fn object(&mut self, shape: Shape, slots: &[Word]) -> Word {
        match (shape, slots) {
            (Shape::Pair, [first, rest]) => self.memory.pair(*first, *rest),
            _ => self.memory.block(shape, slots),
        }
    }

    fn header(&self, value: &Word) -> Option<Header> {
        let is_literal = value.is_literal();
        Some(match value.tag() {
            Tag::Pair => Header { shape: Shape::Pair, length: 2, is_literal },
            Tag::Object => {
                let length = self.memory.text(*value)?.length();
                Header { shape: Shape::String, length, is_literal: true }
            }
            _ => Header {
                shape: value.shape()?,
                length: self.memory.parts(*value).len(),
                is_literal,
            },
        })
    }

    fn slot(&self, object: &Word, index: usize) -> Word {
        let contents = match self.memory.text(*object) {
            Some(text) => text.character(index).map(Word::character),
            None if object.is(Tag::Closure) => None,
            None => self.memory.parts(*object).get(index).copied(),
        };
        contents.unwrap_or(Word::UNSPECIFIED)
    }

    fn set_slot(&mut self, object: &Word, index: usize, contents: Word) {
        if !object.is(Tag::Closure) && !object.is_literal() {
            self.memory
                .parts_mut(*object)
                .get_mut(index)
                .into_iter()
                .for_each(|slot| *slot = contents);
        }
    }

    fn address(&self, object: &Word) -> Option<usize> {
        (object.is(Tag::Pair) || object.is(Tag::Block)).then(|| object.address())
    }

    fn register(&self, register: Register) -> Option<Word> {
        self.memory.registers[register as usize]
    }

    fn set_register(&mut self, register: Register, contents: Word) {
        self.memory.registers[register as usize] = Some(contents);
    }

    #[inline]
    fn changes(&self) -> Changes {
        self.memory.changes
    }

    #[inline]
    fn outside(&mut self) -> &mut dyn Outside {
        self.meter
    }
}
