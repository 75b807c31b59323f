//! The machine's heap, with a copying collector.
//!
//! Cells make cycles, which reference counts would never free.

use lamcheck_semantics::{CellCount, Constant, Limit, Opaque, Outside, Primitive, Runtime, View};

use super::word::{Tag, Word};
use crate::Meter;

/// A collection is not worth its start-up below this many words.
const SMALLEST_HEAP: usize = 1 << 17;

/// So much that is in use may survive a collection, at two words to a cell.
pub(super) const LARGEST_HEAP: usize = 2 * Limit::CELLS as usize;

#[derive(Default)]
pub(super) struct Memory {
    pub words: Vec<Word>,
    objects: Vec<Constant>,
    /// The other half of the heap, kept for its capacity.
    spare: Vec<Word>,
    /// The words in use after the last collection, roots included.
    survivors: usize,
    /// Objects take memory outside `words`, and this measures it.
    cell_count: Option<CellCount>,
}

impl Memory {
    #[inline(always)]
    pub fn pair(&mut self, first: Word, rest: Word) -> Word {
        let address = self.words.len();
        self.words.extend_from_slice(&[first, rest]);
        Word::new(Tag::Pair, address)
    }

    /// A new slot, as a cell or a promise.
    #[inline(always)]
    pub fn slot(&mut self, tag: Tag, contents: Word) -> Word {
        self.words.push(contents);
        Word::new(tag, self.words.len() - 1)
    }

    /// The two parts of `word`, if it is a pair.
    #[inline(always)]
    pub fn split(&self, word: Word) -> Option<(Word, Word)> {
        word.is(Tag::Pair).then(|| (self.words[word.address()], self.words[word.address() + 1]))
    }

    /// The slots of a pair, or the captured words of a closure. A header is their number.
    pub fn parts(&self, word: Word) -> &[Word] {
        let address = word.address();
        match word.tag() {
            Tag::Pair => &self.words[address..address + 2],
            Tag::Closure => &self.words[address + 1..][..self.words[address].value() as usize],
            _ => &[],
        }
    }

    #[inline]
    pub fn atom(&mut self, constant: Constant) -> Word {
        match constant {
            Constant::Number(ref n) if let Some(small) = n.as_i64().and_then(Word::int) => small,
            Constant::Bool(value) => value.into(),
            Constant::Nil => Word::NIL,
            Constant::Unspecified => Word::UNSPECIFIED,
            _ => {
                self.objects.push(constant);
                Word::new(Tag::Object, self.objects.len() - 1)
            }
        }
    }

    #[inline]
    pub fn primitive(&self, word: Word) -> Option<Primitive> {
        word.is(Tag::Object).then(|| self.objects[word.address()].as_primitive())?
    }

    /// Scheme's `eqv?`.
    #[inline(always)]
    pub fn identical(&self, a: Word, b: Word) -> bool {
        a == b
            || a.is(Tag::Object)
                && b.is(Tag::Object)
                && self.objects[a.address()].is(&self.objects[b.address()])
    }

    #[inline]
    pub fn view(&self, word: Word) -> View<Word> {
        View::Atom(match word.tag() {
            Tag::Pair => {
                return View::Pair(self.words[word.address()], self.words[word.address() + 1]);
            }
            Tag::Int => word.value().into(),
            Tag::Object => self.objects[word.address()].clone(),
            Tag::Closure => Constant::Opaque(Opaque::Function),
            Tag::Promise => Constant::Opaque(Opaque::Object(lamcheck_semantics::Shape::Promise)),
            _ if word == Word::TRUE || word == Word::FALSE => (word == Word::TRUE).into(),
            _ if word == Word::NIL => Constant::Nil,
            _ => Constant::Unspecified,
        })
    }

    /// Whether twice as much has been allocated as survived last time, which makes collection pay.
    /// Near the limit it comes sooner, since one `append` can double the heap.
    #[inline]
    pub fn is_due(&mut self) -> bool {
        let outside = self.cell_count.get_or_insert_with(CellCount::now).kept_since() as usize * 4;
        let allowance = (2 * self.survivors).min(LARGEST_HEAP / 2);
        self.words.len() + self.objects.len() + outside > SMALLEST_HEAP + self.survivors + allowance
    }

    /// Keeps what `roots` can reach, and updates them. This is Cheney's algorithm.
    pub fn collect<'a>(&mut self, roots: impl Iterator<Item = &'a mut Word>) {
        let old = std::mem::replace(&mut self.words, std::mem::take(&mut self.spare));
        let old_objects = std::mem::take(&mut self.objects);
        let mut from = FromSpace {
            new_indices: vec![None; old_objects.len()],
            words: old,
            objects: old_objects,
        };
        self.survivors = roots.map(|root| *root = self.evacuate(*root, &mut from)).count();
        let mut scanned = 0;
        while let Some(&word) = self.words.get(scanned) {
            self.words[scanned] = self.evacuate(word, &mut from);
            scanned += 1;
        }
        self.survivors += self.words.len() + self.objects.len();
        self.spare = std::mem::take(&mut from.words);
        self.spare.clear();
        drop(from);
        self.cell_count = Some(CellCount::now());
    }

    #[inline(always)]
    fn evacuate(&mut self, word: Word, from: &mut FromSpace) -> Word {
        let (address, new) = (word.address(), self.words.len());
        match word.tag() {
            Tag::Int | Tag::Special | Tag::Moved => return word,
            Tag::Object => {
                return word.at(*from.new_indices[address].get_or_insert_with(|| {
                    self.objects.push(from.objects[address].clone());
                    self.objects.len() - 1
                }));
            }
            _ if from.words[address].is(Tag::Moved) => {
                return word.at(from.words[address].address());
            }
            Tag::Pair => {
                self.words.extend_from_slice(&[from.words[address], from.words[address + 1]])
            }
            Tag::Closure => self
                .words
                .extend_from_slice(&from.words[address..][..=from.words[address].value() as usize]),
            Tag::Cell | Tag::Promise => self.words.push(from.words[address]),
        }
        from.words[address] = Word::new(Tag::Moved, new);
        word.at(new)
    }
}

struct FromSpace {
    words: Vec<Word>,
    objects: Vec<Constant>,
    new_indices: Vec<Option<usize>>,
}

/// What a primitive sees. No collection happens while one runs, so it need not root its words.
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

    fn promise(&mut self, state: Word) -> Word {
        self.memory.slot(Tag::Promise, state)
    }

    fn promised(&self, value: &Word) -> Option<Word> {
        value.is(Tag::Promise).then(|| self.memory.words[value.address()])
    }

    fn fulfil(&mut self, promise: &Word, state: Word) {
        if promise.is(Tag::Promise) {
            self.memory.words[promise.address()] = state;
        }
    }

    #[inline]
    fn outside(&mut self) -> &mut dyn Outside {
        self.meter
    }
}
