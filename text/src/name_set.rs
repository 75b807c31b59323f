//! Persistent sets of names, cheap enough for every term to carry its free variables.

use std::fmt;
use std::rc::Rc;

use crate::{Name, cells};

/// An immutable set of names.
///
/// The first 64 names of the process are bits of one word. Later ones go into a trie that sets
/// share, so that `λx₁. … λxₙ. x₁ … xₙ` takes n log n space for its 3n sets, and not n².
#[derive(Clone, Default)]
pub struct NameSet {
    low: u64,
    high: Option<Rc<Trie>>,
}

/// A non-empty binary trie on block numbers, lowest bit first. A block is 64 consecutive names.
enum Trie {
    Block { number: u32, bits: u64 },
    Fork([Option<Rc<Trie>>; 2]),
}

fn locate(name: Name) -> (u32, u64) {
    (name.index() / 64, 1 << (name.index() % 64))
}

fn side(number: u32, level: u32) -> usize {
    (number >> level & 1) as usize
}

impl NameSet {
    /// The set of `name` alone.
    #[inline]
    pub fn of(name: Name) -> NameSet {
        match locate(name) {
            (0, low) => NameSet { low, high: None },
            (number, bits) => NameSet { low: 0, high: Some(Rc::new(Trie::Block { number, bits })) },
        }
    }

    /// Whether there are no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low == 0 && self.high.is_none()
    }

    /// Whether `name` is a member.
    #[inline]
    pub fn contains(&self, name: Name) -> bool {
        match locate(name) {
            (0, bit) => self.low & bit != 0,
            (number, bit) => block(&self.high, number, 0) & bit != 0,
        }
    }

    /// Whether the two sets have a member in common.
    #[inline]
    pub fn meets(&self, other: &NameSet) -> bool {
        self.low & other.low != 0 || meet(&self.high, &other.high, 0)
    }

    /// Adds the members of `other`.
    #[inline]
    pub fn include(&mut self, other: &NameSet) {
        self.low |= other.low;
        if other.high.is_some() {
            self.include_high(other);
        }
    }

    #[inline(never)]
    fn include_high(&mut self, other: &NameSet) {
        self.high = union(&self.high, &other.high, 0);
    }

    /// Adds `name`.
    pub fn insert(&mut self, name: Name) {
        self.include(&NameSet::of(name));
    }

    /// Takes `name` out.
    #[inline]
    pub fn remove(&mut self, name: Name) {
        match locate(name) {
            (0, bit) => self.low &= !bit,
            _ => self.remove_high(name),
        }
    }

    #[inline(never)]
    fn remove_high(&mut self, name: Name) {
        let (number, bit) = locate(name);
        if self.contains(name) {
            self.high = clear(&self.high, number, bit, 0);
        }
    }

    /// The members, in an order that differs between processes: let no result depend on it.
    pub fn iter(&self) -> impl Iterator<Item = Name> {
        let (mut number, mut bits) = (0, self.low);
        let mut pending: Vec<&Trie> = self.high.as_deref().into_iter().collect();
        std::iter::from_fn(move || {
            while bits == 0 {
                match pending.pop()? {
                    Trie::Block { number: n, bits: b } => (number, bits) = (*n, *b),
                    Trie::Fork(sides) => pending.extend(sides.iter().flatten().map(Rc::as_ref)),
                }
            }
            let name = Name::from_index(number * 64 + bits.trailing_zeros());
            bits &= bits - 1;
            Some(name)
        })
    }
}

fn block(trie: &Option<Rc<Trie>>, wanted: u32, level: u32) -> u64 {
    match trie.as_deref() {
        Some(Trie::Block { number, bits }) if *number == wanted => *bits,
        Some(Trie::Fork(sides)) => block(&sides[side(wanted, level)], wanted, level + 1),
        _ => 0,
    }
}

fn meet(a: &Option<Rc<Trie>>, b: &Option<Rc<Trie>>, level: u32) -> bool {
    match (a.as_deref(), b.as_deref()) {
        (None, _) | (_, None) => false,
        (Some(Trie::Block { number, bits }), _) => block(b, *number, level) & bits != 0,
        (_, Some(Trie::Block { .. })) => meet(b, a, level),
        (Some(Trie::Fork(a)), Some(Trie::Fork(b))) => (0..2).any(|i| meet(&a[i], &b[i], level + 1)),
    }
}

fn split(trie: &Rc<Trie>, level: u32) -> [Option<Rc<Trie>>; 2] {
    match &**trie {
        Trie::Fork(sides) => sides.clone(),
        Trie::Block { number, .. } => {
            [0, 1].map(|i| (side(*number, level) == i).then(|| Rc::clone(trie)))
        }
    }
}

/// Returns an operand itself where it can, so that later unions stop at shared subtries.
fn union(a: &Option<Rc<Trie>>, b: &Option<Rc<Trie>>, level: u32) -> Option<Rc<Trie>> {
    let (Some(x), Some(y)) = (a, b) else { return a.as_ref().or(b.as_ref()).cloned() };
    if Rc::ptr_eq(x, y) {
        return a.clone();
    }
    if let (&Trie::Block { number, bits: p }, &Trie::Block { number: other, bits: q }) =
        (&**x, &**y)
        && number == other
    {
        return match p | q {
            bits if bits == p => a.clone(),
            bits if bits == q => b.clone(),
            bits => Some(Rc::new(Trie::Block { number, bits })),
        };
    }
    cells::spent(1);
    let (left, right) = (split(x, level), split(y, level));
    let sides = [0, 1].map(|i| union(&left[i], &right[i], level + 1));
    let address = |side: &Option<Rc<Trie>>| side.as_ref().map(Rc::as_ptr);
    let same = |other: &[_; 2]| sides.iter().map(address).eq(other.iter().map(address));
    match () {
        () if same(&left) => a.clone(),
        () if same(&right) => b.clone(),
        () => Some(Rc::new(Trie::Fork(sides))),
    }
}

/// Removes a member, which must be present.
fn clear(trie: &Option<Rc<Trie>>, number: u32, bit: u64, level: u32) -> Option<Rc<Trie>> {
    match trie.as_deref()? {
        Trie::Block { bits, .. } => {
            (*bits != bit).then(|| Rc::new(Trie::Block { number, bits: bits & !bit }))
        }
        Trie::Fork(sides) => {
            let (mut sides, i) = (sides.clone(), side(number, level));
            sides[i] = clear(&sides[i], number, bit, level + 1);
            sides.iter().any(Option::is_some).then(|| Rc::new(Trie::Fork(sides)))
        }
    }
}

impl Extend<Name> for NameSet {
    fn extend<I: IntoIterator<Item = Name>>(&mut self, names: I) {
        names.into_iter().for_each(|name| self.insert(name));
    }
}

impl FromIterator<Name> for NameSet {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> NameSet {
        let mut set = NameSet::default();
        set.extend(names);
        set
    }
}

impl fmt::Debug for NameSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
