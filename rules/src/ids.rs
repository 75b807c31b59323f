//! The numbers that stand for sorts, constructors and relations.

use std::ops::{BitOr, BitOrAssign};

/// A sort of a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SortId(pub u8);

impl SortId {
    pub const NATURAL: SortId = SortId(0);
    pub const INTEGER: SortId = SortId(1);
    pub const STRING: SortId = SortId(3);
    pub const NAME: SortId = SortId(4);
    /// The sort of every term, which a `?` has.
    pub const ANY: SortId = SortId(5);
    /// How many there can be.
    pub const MOST: usize = 128;

    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// A set of sorts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sorts([u64; 2]);

impl Sorts {
    pub fn of(SortId(sort): SortId) -> Sorts {
        Sorts(if sort < 64 { [1 << sort, 0] } else { [0, 1 << (sort - 64)] })
    }

    #[inline]
    pub fn contains(&self, SortId(sort): SortId) -> bool {
        self.0[usize::from(sort / 64 % 2)] >> (sort % 64) & 1 == 1
    }
}

impl BitOr for Sorts {
    type Output = Sorts;

    fn bitor(self, other: Sorts) -> Sorts {
        Sorts([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl BitOrAssign for Sorts {
    fn bitor_assign(&mut self, other: Sorts) {
        *self = *self | other;
    }
}

/// What is at the root of a term: a production, or a kind of atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Head(pub u16);

impl Head {
    pub const NATURAL: Head = Head(0);
    pub const NEGATIVE: Head = Head(1);
    pub const FLOAT: Head = Head(2);
    pub const STRING: Head = Head(3);
    pub const NAME: Head = Head(4);
    pub const HOLE: Head = Head(5);
    /// The empty list and the pair from which the engine makes lists of its own, in no sort.
    pub const NIL: Head = Head(6);
    pub const CONS: Head = Head(7);
    /// A context as a path from its hole: a node, the child that has the hole, and the path above.
    pub const PATH: Head = Head(8);
    pub const BUILT_IN: u16 = 9;

    #[inline]
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// A function or a judgment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RelationId(pub usize);

/// A rule or a clause, by its position among those of its relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RuleId(pub RelationId, pub usize);
