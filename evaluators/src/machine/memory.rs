//! The machine's values, and a heap for them with a copying collector.
//!
//! Cells make cycles, which reference counts would never free.

use lamcheck_semantics::{Census, Constant, Heap, Number, Opaque, Outside, Primitive, View};

use crate::Meter;

/// A value, or a slot of the heap. Each payload is one machine word, so that a `Word` travels in
/// two registers.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Word {
    Int(i64),
    /// The bits of a float.
    Float(u64),
    True,
    False,
    Nil,
    Unspecified,
    Primitive(Primitive),
    /// An entry of `Memory::objects`: a symbol, a string or a large number.
    Object(usize),
    /// The address of two slots.
    Pair(usize),
    /// The address of a `Header`, which the captured words follow.
    Closure(usize),
    /// The address of one slot.
    Cell(usize),
    /// The address of one slot, which holds the promise's state.
    Promise(usize),
    /// What a cell holds before it is initialised.
    Empty,
    /// A closure's function in the low half, and its number of captured words in the high half.
    Header(u64),
    /// During a collection: where the object that started here is now.
    Moved(usize),
}

impl From<bool> for Word {
    #[inline]
    fn from(value: bool) -> Word {
        if value { Word::True } else { Word::False }
    }
}

/// A collection is not worth its start-up below this many words.
const SMALLEST_HEAP: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Memory {
    pub words: Vec<Word>,
    objects: Vec<Constant>,
    /// The other half of the heap, kept for its capacity.
    spare: Vec<Word>,
    /// The words in use after the last collection, roots included.
    survivors: usize,
    /// Objects take memory outside `words`, and this measures it.
    census: Option<Census>,
}

impl Memory {
    #[inline]
    pub fn pair(&mut self, first: Word, rest: Word) -> Word {
        self.words.extend([first, rest]);
        Word::Pair(self.words.len() - 2)
    }

    /// The address of a new slot.
    #[inline]
    pub fn slot(&mut self, contents: Word) -> usize {
        self.words.push(contents);
        self.words.len() - 1
    }

    #[inline]
    pub fn closure(&mut self, function: u32, captured: &[Word]) -> Word {
        let address = self.slot(Word::Header((captured.len() as u64) << 32 | u64::from(function)));
        self.words.extend_from_slice(captured);
        Word::Closure(address)
    }

    /// The function of the closure at `address`.
    #[inline]
    pub fn function(&self, address: usize) -> usize {
        let Word::Header(header) = self.words[address] else {
            unreachable!("a closure starts with a header")
        };
        header as u32 as usize
    }

    /// The slots of a pair, or the captured words of a closure.
    pub fn parts(&self, word: Word) -> &[Word] {
        match word {
            Word::Pair(address) => &self.words[address..address + 2],
            Word::Closure(address) if let Word::Header(header) = self.words[address] => {
                &self.words[address + 1..][..(header >> 32) as usize]
            }
            _ => &[],
        }
    }

    pub fn atom(&mut self, constant: Constant) -> Word {
        match constant {
            Constant::Number(n) if let Some(small) = n.as_i64() => Word::Int(small),
            Constant::Number(n) if let Some(float) = n.as_float() => Word::Float(float.to_bits()),
            Constant::Bool(value) => value.into(),
            Constant::Nil => Word::Nil,
            Constant::Unspecified => Word::Unspecified,
            Constant::Primitive(primitive) => Word::Primitive(primitive),
            _ => {
                self.objects.push(constant);
                Word::Object(self.objects.len() - 1)
            }
        }
    }

    #[inline]
    pub fn view(&self, word: Word) -> View<Word> {
        View::Atom(match word {
            Word::Pair(address) => return View::Pair(self.words[address], self.words[address + 1]),
            Word::Int(small) => small.into(),
            Word::Float(bits) => Number::float(f64::from_bits(bits)).into(),
            Word::True | Word::False => (word == Word::True).into(),
            Word::Nil => Constant::Nil,
            Word::Primitive(primitive) => primitive.into(),
            Word::Object(index) => self.objects[index].clone(),
            Word::Closure(_) => Constant::Opaque(Opaque::Function),
            Word::Promise(_) => Constant::Opaque(Opaque::Promise),
            _ => Constant::Unspecified,
        })
    }

    /// Whether as much has been allocated as survived last time, which makes collection pay.
    #[inline]
    pub fn is_due(&mut self) -> bool {
        let outside = self.census.get_or_insert_with(Census::now).kept_since() as usize * 4;
        self.words.len() + self.objects.len() + outside > SMALLEST_HEAP + 2 * self.survivors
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
        self.census = Some(Census::now());
    }

    #[inline]
    fn evacuate(&mut self, word: Word, from: &mut FromSpace) -> Word {
        let mut copy = |address: usize, length| {
            let length = match from.words[address] {
                Word::Moved(new) => return new,
                Word::Header(header) => 1 + (header >> 32) as usize,
                _ => length,
            };
            let new = self.words.len();
            self.words.extend_from_slice(&from.words[address..address + length]);
            from.words[address] = Word::Moved(new);
            new
        };
        match word {
            Word::Pair(address) => Word::Pair(copy(address, 2)),
            Word::Closure(address) => Word::Closure(copy(address, 1)),
            Word::Cell(address) => Word::Cell(copy(address, 1)),
            Word::Promise(address) => Word::Promise(copy(address, 1)),
            Word::Object(index) => {
                Word::Object(*from.new_indices[index].get_or_insert_with(|| {
                    self.objects.push(from.objects[index].clone());
                    self.objects.len() - 1
                }))
            }
            _ => word,
        }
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

impl Heap for Access<'_> {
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
        match (a, b) {
            (Word::Object(_), Word::Object(_)) | (Word::Float(_), Word::Float(_)) => {
                self.view(a).outline().is(&self.view(b).outline())
            }
            _ => a == b,
        }
    }

    fn promise(&mut self, state: Word) -> Word {
        Word::Promise(self.memory.slot(state))
    }

    fn promised(&self, value: &Word) -> Option<Word> {
        let Word::Promise(address) = value else { return None };
        Some(self.memory.words[*address])
    }

    fn fulfil(&mut self, promise: &Word, state: Word) {
        if let Word::Promise(address) = promise {
            self.memory.words[*address] = state;
        }
    }

    #[inline]
    fn outside(&mut self) -> &mut dyn Outside {
        self.meter
    }
}
