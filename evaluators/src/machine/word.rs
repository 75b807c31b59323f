//! The machine's values, each in 64 bits.

use lamcheck_semantics::Shape;

/// The bit of a pair or a block that says that it is a constant of the program.
const LITERAL: u64 = 1 << 63;

/// A value, or a slot of the heap. The low three bits tell what the rest is.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Word(u64);

/// What a word is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tag {
    /// An integer of 61 bits. Its tag is 0, so two can be added or compared as they are.
    Int,
    /// The address of two slots.
    Pair,
    /// A function, above the address of a header that its captured words follow.
    Closure,
    /// The address of one slot.
    Cell,
    /// A shape, above the address of a header that its slots follow.
    Block,
    /// An entry of `Memory::objects`: a symbol, a string, a primitive or any other number.
    Object,
    /// One of the constants below, a character, or the block of some shape that has no slots.
    Special,
    /// During a collection: where the object that started here is now.
    Moved,
}

impl Word {
    pub const FALSE: Word = Word::new(Tag::Special, 0);
    pub const TRUE: Word = Word::new(Tag::Special, 1);
    pub const NIL: Word = Word::new(Tag::Special, 2);
    pub const UNSPECIFIED: Word = Word::new(Tag::Special, 3);
    /// What a cell holds before it is initialised.
    pub const EMPTY: Word = Word::new(Tag::Special, 4);
    pub const EOF: Word = Word::new(Tag::Special, 5);
    /// These have a code or a shape above them.
    const CHARACTER: Word = Word::new(Tag::Special, 6);
    const EMPTY_BLOCK: Word = Word::new(Tag::Special, 7);

    #[inline(always)]
    pub const fn new(tag: Tag, address: usize) -> Word {
        Word((address as u64) << 3 | tag as u64)
    }

    #[inline(always)]
    pub fn closure(function: u32, address: usize) -> Word {
        Word(u64::from(function) << 35 | Word::new(Tag::Closure, address).0)
    }

    #[inline(always)]
    pub fn block(shape: Shape, address: usize) -> Word {
        Word((shape as u64) << 35 | Word::new(Tag::Block, address).0)
    }

    #[inline(always)]
    pub fn empty_block(shape: Shape) -> Word {
        Word((shape as u64) << 35 | Word::EMPTY_BLOCK.0)
    }

    /// The shape of a block, empty or not.
    #[inline(always)]
    pub fn shape(self) -> Option<Shape> {
        let is_block = self.is(Tag::Block) || self.0 as u32 == Word::EMPTY_BLOCK.0 as u32;
        is_block.then(|| Shape::ALL[(self.0 >> 35) as u8 as usize])
    }

    /// Whether it is a block of `shape` that has slots.
    #[inline(always)]
    pub fn is_block(self, shape: Shape) -> bool {
        self.at(0).0 & !LITERAL == Word::block(shape, 0).0
    }

    /// This pair or block, as one that cannot be changed.
    pub fn literal(self) -> Word {
        if self.is(Tag::Special) { self } else { Word(self.0 | LITERAL) }
    }

    #[inline(always)]
    pub fn is_literal(self) -> bool {
        self.0 & LITERAL != 0
    }

    #[inline(always)]
    pub fn character(c: char) -> Word {
        Word(u64::from(c) << 35 | Word::CHARACTER.0)
    }

    #[inline(always)]
    pub fn as_character(self) -> Option<char> {
        (self.0 as u32 == Word::CHARACTER.0 as u32)
            .then(|| char::from_u32((self.0 >> 35) as u32))?
    }

    /// A length or a position, as an integer.
    #[inline(always)]
    pub fn index(index: usize) -> Word {
        Word::new(Tag::Int, index)
    }

    /// The position that an integer is. A negative one is past any end.
    #[inline(always)]
    pub fn as_index(self) -> Option<usize> {
        self.is(Tag::Int).then_some((self.0 >> 3) as usize)
    }

    /// `value`, if it fits.
    #[inline(always)]
    pub fn int(value: i64) -> Option<Word> {
        value.checked_mul(8).map(|shifted| Word(shifted as u64))
    }

    #[inline(always)]
    pub fn small(value: i32) -> Word {
        Word((i64::from(value) << 3) as u64)
    }

    #[inline(always)]
    pub fn is(self, tag: Tag) -> bool {
        self.0 & 7 == tag as u64
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        use Tag::*;
        [Int, Pair, Closure, Cell, Block, Object, Special, Moved][self.0 as usize & 7]
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        (self.0 >> 3) as u32 as usize
    }

    /// The function of a closure.
    #[inline(always)]
    pub fn function(self) -> usize {
        (self.0 >> 35) as usize
    }

    /// The same kind of word, for an object that is now at `address`.
    #[inline(always)]
    pub fn at(self, address: usize) -> Word {
        Word(self.0 & !(u64::from(u32::MAX) << 3) | (address as u64) << 3)
    }

    /// The value of an integer.
    #[inline(always)]
    pub fn value(self) -> i64 {
        self.0 as i64 >> 3
    }

    /// Eight times each, if both are integers.
    #[inline(always)]
    pub fn both_ints(self, other: Word) -> Option<(i64, i64)> {
        ((self.0 | other.0) & 7 == 0).then_some((self.0 as i64, other.0 as i64))
    }

    #[inline(always)]
    pub fn add(self, other: Word) -> Option<Word> {
        let (a, b) = self.both_ints(other)?;
        a.checked_add(b).map(|sum| Word(sum as u64))
    }

    #[inline(always)]
    pub fn subtract(self, other: Word) -> Option<Word> {
        let (a, b) = self.both_ints(other)?;
        a.checked_sub(b).map(|difference| Word(difference as u64))
    }

    #[inline(always)]
    pub fn multiply(self, other: Word) -> Option<Word> {
        let (a, b) = self.both_ints(other)?;
        (a >> 3).checked_mul(b).map(|product| Word(product as u64))
    }
}

impl From<bool> for Word {
    #[inline(always)]
    fn from(value: bool) -> Word {
        if value { Word::TRUE } else { Word::FALSE }
    }
}
