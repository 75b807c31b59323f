//! The commonest primitives that copy or compare whole vectors and strings, on ordinary operands.
//!
//! Each gives `None` at the first thing out of the ordinary, and the primitive table starts afresh.

use lamcheck_semantics::{Limit, Shape};

use super::memory::Memory;
use super::quick::fits;
use super::word::Word;

/// Anything longer is left to the table, which has the limits.
const LONGEST: usize = Limit::CELLS as usize / 4;

/// The value of a call of the primitive `name`. `work` counts the elements that it visits.
pub(super) fn apply(
    name: &str,
    arguments: &[Word],
    memory: &mut Memory,
    work: &mut u64,
) -> Option<Word> {
    let mut elements = std::mem::take(&mut memory.scratch);
    elements.clear();
    let value = Sequences { memory, elements: &mut elements }.apply(name, arguments);
    *work += elements.len() as u64;
    memory.scratch = elements;
    value
}

struct Sequences<'a> {
    memory: &'a mut Memory,
    /// What has been taken from the operands so far.
    elements: &'a mut Vec<Word>,
}

impl Sequences<'_> {
    fn apply(&mut self, name: &str, arguments: &[Word]) -> Option<Word> {
        use Shape::{Pair, String, Vector};
        // Without `string-set!` a string is text, on which the table is as fast.
        let is_stored = self.memory.changes.strings;
        let (from, to) = match (name, arguments) {
            ("make-vector", [count, fill]) => return self.repeat(Vector, *count, *fill),
            ("make-string", [count, fill]) => return self.repeat(String, *count, *fill),
            ("string=?", [a, b]) if is_stored => {
                let middle = self.take(String, *a, &[]).map(|()| self.elements.len())?;
                self.take(String, *b, &[])?;
                return Some((self.elements[..middle] == self.elements[middle..]).into());
            }
            ("string-append", _) if is_stored => {
                arguments.iter().try_for_each(|string| self.take(String, *string, &[]))?;
                return self.make(String);
            }
            ("string", _) => {
                self.elements.extend_from_slice(arguments);
                return self.make(String);
            }
            ("substring", [_, _, _]) | ("string-copy", _) if is_stored => (String, String),
            ("vector-copy", _) => (Vector, Vector),
            ("string->list", _) => (String, Pair),
            ("vector->list", _) => (Vector, Pair),
            ("list->string", [_]) => (Pair, String),
            ("list->vector", [_]) => (Pair, Vector),
            _ => return None,
        };
        let (sequence, bounds) = arguments.split_first()?;
        self.take(from, *sequence, bounds)?;
        self.make(to)
    }

    fn repeat(&mut self, shape: Shape, count: Word, fill: Word) -> Option<Word> {
        self.elements
            .resize(count.as_index().filter(|n| *n <= LONGEST && fits(shape, fill))?, fill);
        self.make(shape)
    }

    /// Adds the elements of `sequence` that are within `bounds`. Here a `Pair` is a list.
    fn take(&mut self, shape: Shape, mut sequence: Word, bounds: &[Word]) -> Option<()> {
        let within = |length: usize| {
            let bound = |i, usual| bounds.get(i).map_or(Some(usual), |word: &Word| word.as_index());
            Some(bound(0, 0)?..bound(1, length)?)
                .filter(|part| bounds.len() <= 2 && part.len() <= LONGEST)
        };
        if sequence.is_block(shape) {
            let slots = self.memory.parts(sequence);
            self.elements.extend_from_slice(slots.get(within(slots.len())?)?);
        } else if shape == Shape::Pair {
            while let Some((item, rest)) =
                self.memory.split(sequence).filter(|_| self.elements.len() < LONGEST)
            {
                self.elements.push(item);
                sequence = rest;
            }
            (sequence == Word::NIL).then_some(())?;
        } else {
            let text = self
                .memory
                .text(sequence)
                .filter(|text| shape == Shape::String && text.len() == text.length())?;
            self.elements.extend(text.get(within(text.len())?)?.chars().map(Word::character));
        }
        (self.elements.len() <= LONGEST).then_some(())
    }

    fn make(&mut self, shape: Shape) -> Option<Word> {
        let (memory, elements) = (&mut *self.memory, &self.elements[..]);
        match shape {
            Shape::Pair => {
                Some(elements.iter().rfold(Word::NIL, |rest, item| memory.pair(*item, rest)))
            }
            Shape::String if elements.is_empty() || !memory.changes.strings => {
                let text: Option<String> =
                    elements.iter().map(|word| word.as_character()).collect();
                Some(memory.atom(text?.into()))
            }
            _ => elements
                .iter()
                .all(|word| fits(shape, *word))
                .then(|| memory.block(shape, elements)),
        }
    }
}
