//! Scheme's commonest primitives on ordinary operands, done on the machine's own words.
//!
//! Each gives `None` at the first thing out of the ordinary, and the primitive table starts afresh.

use lamcheck_semantics::{Dialect, Primitive};

use super::memory::Memory;
use super::sequences;
use super::word::{Tag, Word};

/// The value of a call. `work` counts the pairs that it visits.
#[inline]
pub(super) fn apply(
    primitive: Primitive,
    arguments: &[Word],
    memory: &mut Memory,
    work: &mut u64,
) -> Option<Word> {
    if primitive.dialect() != Dialect::Scheme {
        return None;
    }
    let mut lists = Lists { memory, work };
    let int = |word: &Word| word.is(Tag::Int).then(|| word.value());
    match (primitive.name(), arguments) {
        ("+", _) => arguments.iter().try_fold(Word::small(0), |sum, n| sum.add(*n)),
        ("*", _) => arguments.iter().try_fold(Word::small(1), |product, n| product.multiply(*n)),
        ("-", [n]) => Word::small(0).subtract(*n),
        ("-", [first, others @ ..]) => others.iter().try_fold(*first, |rest, n| rest.subtract(*n)),
        ("<", [a, b]) => Some((int(a)? < int(b)?).into()),
        (">", [a, b]) => Some((int(a)? > int(b)?).into()),
        ("=", [a, b]) => Some((int(a)? == int(b)?).into()),
        ("max", [a, b]) => Some(if int(a)? < int(b)? { *b } else { *a }),
        ("min", [a, b]) => Some(if int(a)? < int(b)? { *a } else { *b }),
        ("abs", [n]) => Word::int(int(n)?.abs()),
        ("even?", [n]) => Some((int(n)? % 2 == 0).into()),
        ("odd?", [n]) => Some((int(n)? % 2 != 0).into()),
        ("car", [pair]) => Some(lists.memory.split(*pair)?.0),
        ("cdr", [pair]) => Some(lists.memory.split(*pair)?.1),
        ("cons", [first, rest]) => Some(lists.memory.pair(*first, *rest)),
        ("list", _) => {
            Some(arguments.iter().rfold(Word::NIL, |rest, item| lists.memory.pair(*item, rest)))
        }
        ("length", [list]) => lists.fold(*list, 0, |_, count, _| count + 1).and_then(Word::int),
        ("reverse", [list]) => {
            lists.fold(*list, Word::NIL, |memory, rest, item| memory.pair(item, rest))
        }
        ("append", [front, back]) => lists.append(*front, *back),
        ("memq" | "memv", [wanted, list]) => lists.find(*list, |memory, tail, item| {
            Some(memory.identical(*wanted, item).then_some(tail))
        }),
        ("assq" | "assv", [wanted, list]) => lists.find(*list, |memory, _, entry| {
            Some(memory.identical(*wanted, memory.split(entry)?.0).then_some(entry))
        }),
        (name, _) => sequences::apply(name, arguments, lists.memory, lists.work),
    }
}

struct Lists<'a> {
    memory: &'a mut Memory,
    work: &'a mut u64,
}

impl Lists<'_> {
    /// A list with more pairs than the heap has is circular.
    fn most_work(&self) -> u64 {
        *self.work + self.memory.words.len() as u64 / 2 + 1
    }

    #[inline(always)]
    fn fold<T>(
        &mut self,
        mut list: Word,
        mut result: T,
        step: impl Fn(&mut Memory, T, Word) -> T,
    ) -> Option<T> {
        let most = self.most_work();
        while let Some((item, rest)) = self.memory.split(list).filter(|_| *self.work < most) {
            (result, list, *self.work) = (step(self.memory, result, item), rest, *self.work + 1);
        }
        (list == Word::NIL).then_some(result)
    }

    /// The new pairs are consecutive, so each can point to where the next will be.
    fn append(&mut self, front: Word, back: Word) -> Option<Word> {
        let start = Word::new(Tag::Pair, self.memory.words.len());
        let link = |memory: &mut Memory, _, item| {
            Some(memory.pair(item, Word::new(Tag::Pair, memory.words.len() + 2)))
        };
        let Some(last) = self.fold(front, None, link)? else { return Some(back) };
        self.memory.words[last.address() + 1] = back;
        Some(start)
    }

    /// What `test` first gives for a tail and its first item, or else `#f`.
    #[inline(always)]
    fn find(
        &mut self,
        mut list: Word,
        test: impl Fn(&Memory, Word, Word) -> Option<Option<Word>>,
    ) -> Option<Word> {
        let most = self.most_work();
        while let Some((item, rest)) = self.memory.split(list).filter(|_| *self.work < most) {
            if let Some(found) = test(self.memory, list, item)? {
                return Some(found);
            }
            (list, *self.work) = (rest, *self.work + 1);
        }
        (list == Word::NIL).then_some(Word::FALSE)
    }
}
