//! The primitives that take a bounded time, as the inner loop calls them.
//!
//! Each gives `None` at the first thing out of the ordinary, and the primitive table starts afresh.

use std::cell::Cell;

use lamcheck_semantics::{Dialect, Primitive, Shape};

use super::memory::Memory;
use super::word::{Tag, Word};

pub(super) type Quick = fn(&mut Memory, &[Cell<Word>]) -> Option<Word>;

/// A record with more fields than this is left to the table.
const MOST_SLOTS: usize = 16;

/// The quick way to call `primitive` on so many operands, if there is one.
pub(super) fn of(primitive: Primitive, count: usize) -> Option<Quick> {
    if primitive.dialect() != Dialect::Scheme {
        return None;
    }
    Some(match (primitive.name(), count) {
        ("vector-length", 1) => |memory, a| memory.length(Shape::Vector, a[0].get()),
        ("string-length", 1) => |memory, a| memory.length(Shape::String, a[0].get()),
        ("bytevector-length", 1) => |memory, a| memory.length(Shape::Bytevector, a[0].get()),
        ("set-car!", 2) => |memory, a| memory.set_part(a[0].get(), 0, a[1].get()),
        ("set-cdr!", 2) => |memory, a| memory.set_part(a[0].get(), 1, a[1].get()),
        ("char->integer", 1) => |_, a| Some(Word::index(character(&a[0])? as usize)),
        ("integer->char", 1) => {
            |_, a| char::from_u32(a[0].get().as_index()?.try_into().ok()?).map(Word::character)
        }
        ("char=?", 2) => |_, a| Some((character(&a[0])? == character(&a[1])?).into()),
        ("char<?", 2) => |_, a| Some((character(&a[0])? < character(&a[1])?).into()),
        ("char>?", 2) => |_, a| Some((character(&a[0])? > character(&a[1])?).into()),
        ("char<=?", 2) => |_, a| Some((character(&a[0])? <= character(&a[1])?).into()),
        ("char>=?", 2) => |_, a| Some((character(&a[0])? >= character(&a[1])?).into()),
        ("char-alphabetic?", 1) => |_, a| Some(ascii(&a[0])?.is_ascii_alphabetic().into()),
        ("char-numeric?", 1) => |_, a| Some(ascii(&a[0])?.is_ascii_digit().into()),
        ("char-whitespace?", 1) => |_, a| Some(ascii(&a[0])?.is_whitespace().into()),
        ("char-upcase", 1) => |_, a| Some(Word::character(ascii(&a[0])?.to_ascii_uppercase())),
        ("char-downcase", 1) => |_, a| Some(Word::character(ascii(&a[0])?.to_ascii_lowercase())),
        ("even?", 1) => |_, a| Some((a[0].get().as_index()? % 2 == 0).into()),
        ("odd?", 1) => |_, a| Some((a[0].get().as_index()? % 2 == 1).into()),
        ("vector", ..=MOST_SLOTS) => |memory, a| Some(block(memory, Shape::Vector, a)),
        ("values", 2..=MOST_SLOTS) => |memory, a| Some(block(memory, Shape::Values, a)),
        ("#%record", 1..=MOST_SLOTS) => |memory, a| {
            a[0].get().is_block(Shape::RecordType).then(|| block(memory, Shape::Record, a))
        },
        ("#%record?", 2) => |memory, a| Some(is_record(memory, a[0].get(), a[1].get()).into()),
        ("#%record-ref", 4) => |memory, a| field(memory, a).map(|at| memory.words[at]),
        ("#%record-set!", 5) => |memory, a| {
            let at = field(memory, a)?;
            memory.words[at] = a[4].get();
            Some(Word::UNSPECIFIED)
        },
        _ => return None,
    })
}

fn character(slot: &Cell<Word>) -> Option<char> {
    slot.get().as_character()
}

fn ascii(slot: &Cell<Word>) -> Option<char> {
    character(slot).filter(char::is_ascii)
}

fn block(memory: &mut Memory, shape: Shape, slots: &[Cell<Word>]) -> Word {
    let mut words = [Word::NIL; MOST_SLOTS];
    words.iter_mut().zip(slots).for_each(|(word, slot)| *word = slot.get());
    memory.block(shape, &words[..slots.len()])
}

fn is_record(memory: &Memory, kind: Word, value: Word) -> bool {
    value.is_block(Shape::Record) && memory.parts(value)[0] == kind
}

/// Where the field is, given a type, a name, an index and a record.
fn field(memory: &Memory, operands: &[Cell<Word>]) -> Option<usize> {
    let [kind, index, record] = [0, 2, 3].map(|i| operands[i].get());
    is_record(memory, kind, record).then(|| memory.extent_of(record).nth(index.as_index()? + 1))?
}

impl Memory {
    #[inline(always)]
    fn length(&self, shape: Shape, sequence: Word) -> Option<Word> {
        match sequence.is_block(shape) {
            true => Some(self.words[sequence.address()]),
            false => {
                Some(Word::index(self.text(sequence).filter(|_| shape == Shape::String)?.length()))
            }
        }
    }

    fn set_part(&mut self, pair: Word, part: usize, contents: Word) -> Option<Word> {
        (pair.is(Tag::Pair) && !pair.is_literal()).then(|| {
            self.words[pair.address() + part] = contents;
            Word::UNSPECIFIED
        })
    }

    /// Where an element of a vector, a string or a bytevector is.
    #[inline(always)]
    fn position(&self, shape: Shape, sequence: Word, index: Word) -> Option<usize> {
        let (header, index) =
            (sequence.is_block(shape).then(|| sequence.address())?, index.as_index()?);
        (index < self.words[header].value() as usize).then(|| header + 1 + index)
    }

    #[inline(always)]
    pub fn element(&self, shape: Shape, sequence: Word, index: Word) -> Option<Word> {
        match self.position(shape, sequence, index) {
            Some(at) => Some(self.words[at]),
            None if shape != Shape::String => None,
            None => self.text(sequence)?.character(index.as_index()?).map(Word::character),
        }
    }

    #[inline(always)]
    pub fn set_element(
        &mut self,
        shape: Shape,
        [sequence, index, contents]: [Word; 3],
    ) -> Option<()> {
        let at = self.position(shape, sequence, index)?;
        (!sequence.is_literal() && fits(shape, contents)).then(|| self.words[at] = contents)
    }
}

/// Whether a sequence of `shape` can hold `element`.
#[inline(always)]
pub(super) fn fits(shape: Shape, element: Word) -> bool {
    match shape {
        Shape::String => element.as_character().is_some(),
        Shape::Bytevector => element.as_index().is_some_and(|byte| byte < 256),
        _ => true,
    }
}
