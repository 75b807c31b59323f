//! The machine's heap, with a copying collector.
//!
//! Cells make cycles, which reference counts would never free.

use std::ops::Range;

use lamcheck_semantics::{
    CellCount, Changes, Constant, Kind, Limit, Opaque, Primitive, Register, Shape, Term, Text,
    View, stack,
};

use super::word::{Tag, Word};

/// A collection is not worth its start-up below this many words.
const SMALLEST_HEAP: usize = 1 << 17;

/// So much that is in use may survive a collection, at two words to a cell.
pub(super) const LARGEST_HEAP: usize = 2 * Limit::CELLS as usize;

#[derive(Default)]
pub(super) struct Memory {
    pub words: Vec<Word>,
    objects: Vec<Constant>,
    pub registers: [Option<Word>; Register::ALL.len()],
    /// Any pair can be changed here, but a result must read back as it does in the other evaluators.
    pub changes: Changes,
    /// Room for a primitive to work in, kept for its capacity.
    pub scratch: Vec<Word>,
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

    #[inline(always)]
    pub fn cell(&mut self, contents: Word) -> Word {
        self.words.push(contents);
        Word::new(Tag::Cell, self.words.len() - 1)
    }

    /// The two parts of `word`, if it is a pair.
    #[inline(always)]
    pub fn split(&self, word: Word) -> Option<(Word, Word)> {
        word.is(Tag::Pair).then(|| (self.words[word.address()], self.words[word.address() + 1]))
    }

    #[inline(always)]
    pub fn block(&mut self, shape: Shape, slots: &[Word]) -> Word {
        self.block_of(shape, [slots])
    }

    /// A block of the slots of each of `pieces`.
    #[inline(always)]
    pub fn block_of<const N: usize>(&mut self, shape: Shape, pieces: [&[Word]; N]) -> Word {
        let (address, length) = (self.words.len(), pieces.iter().map(|piece| piece.len()).sum());
        if length == 0 {
            return Word::empty_block(shape);
        }
        self.words.push(Word::index(length));
        for piece in pieces {
            self.words.extend_from_slice(piece);
        }
        Word::block(shape, address)
    }

    /// Where the slots of a pair or a block are, or the captured words of a closure. A header is
    /// their number.
    #[inline(always)]
    pub fn extent_of(&self, word: Word) -> Range<usize> {
        let address = word.address();
        if word.is(Tag::Block) || word.is(Tag::Closure) {
            address + 1..address + 1 + self.words[address].value() as usize
        } else if word.is(Tag::Pair) {
            address..address + 2
        } else {
            0..0
        }
    }

    #[inline(always)]
    pub fn parts(&self, word: Word) -> &[Word] {
        &self.words[self.extent_of(word)]
    }

    #[inline(always)]
    pub fn parts_mut(&mut self, word: Word) -> &mut [Word] {
        let slots = self.extent_of(word);
        &mut self.words[slots]
    }

    /// The text of a string that cannot be changed.
    #[inline(always)]
    pub fn text(&self, word: Word) -> Option<&Text> {
        match word.is(Tag::Object).then(|| &self.objects[word.address()])? {
            Constant::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The value of a constant or of quoted data.
    pub fn quoted(&mut self, datum: &Term) -> Word {
        stack::guard(|| match datum.kind() {
            Kind::Pair(parts) => {
                let [first, rest] = parts.each_ref().map(|part| self.quoted(part));
                self.pair(first, rest).literal()
            }
            Kind::Const(Constant::Literal(literal)) => {
                let slots: Vec<_> = literal.iter().map(|slot| self.quoted(slot)).collect();
                self.block(literal.shape(), &slots).literal()
            }
            _ => self.atom(datum.as_constant().cloned().unwrap_or(Constant::Unspecified)),
        })
    }

    #[inline]
    pub fn atom(&mut self, constant: Constant) -> Word {
        match constant {
            Constant::Number(ref n) if let Some(small) = n.as_i64().and_then(Word::int) => small,
            Constant::Bool(value) => value.into(),
            Constant::Char(c) => Word::character(c),
            Constant::Eof => Word::EOF,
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
            _ if word == Word::TRUE || word == Word::FALSE => (word == Word::TRUE).into(),
            _ if word == Word::NIL => Constant::Nil,
            _ if let Some(c) = word.as_character() => c.into(),
            _ if let Some(shape) = word.shape() => Constant::Opaque(Opaque::Object(shape)),
            _ if word == Word::EOF => Constant::Eof,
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
        self.registers = self.registers.map(|root| root.map(|root| self.evacuate(root, &mut from)));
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
            Tag::Closure | Tag::Block => self
                .words
                .extend_from_slice(&from.words[address..][..=from.words[address].value() as usize]),
            Tag::Cell => self.words.push(from.words[address]),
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
