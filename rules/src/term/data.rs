//! How terms are laid out in memory.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use lamcheck_text::{Name, NameSet, cells, stack};
use num_bigint::{BigInt, Sign};
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use crate::ids::{Head, Sorts};

pub type Terms = SmallVec<[Term; 3]>;
type Hasher = std::hash::BuildHasherDefault<FxHasher>;

/// An immutable term. `==` is α-equivalence.
#[derive(Clone, Debug)]
#[repr(u32)]
pub enum Term {
    Integer(i64),
    Float(f64),
    /// A name that is not a whole term, such as a binder or the `l` of `loc l`.
    Name(Name),
    /// A name that stands as a whole term. `key` is what stands for it in sets of free variables.
    Variable {
        head: Head,
        name: Name,
        key: Name,
    },
    Blob(Rc<Blob>),
    Node(Rc<Node>),
    Map(Rc<Map>),
}

/// A kind of variable. A term variable and a type variable may have one name, and are not the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Namespace {
    /// The head of its variables.
    pub head: Head,
    pub is_first: bool,
}

impl Namespace {
    pub fn key(self, name: Name) -> Name {
        if self.is_first { name } else { Name::new(&format!("{name} {}", self.head.0)) }
    }

    pub fn variable(self, name: Name) -> Term {
        Term::Variable { head: self.head, name, key: self.key(name) }
    }
}

/// An atom of any length. An integer that fits `Term::Integer` is never one.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Blob {
    Integer(BigInt),
    String(String),
}

impl Blob {
    pub fn cells(&self) -> u64 {
        match self {
            Blob::Integer(integer) => 1 + integer.bits() / 512,
            Blob::String(text) => 1 + text.len() as u64 / 64,
        }
    }

    fn into_term(self) -> Term {
        cells::made(self.cells());
        Term::Blob(Rc::new(self))
    }
}

impl Drop for Blob {
    fn drop(&mut self) {
        cells::freed(self.cells());
    }
}

/// A production with its children.
#[derive(Debug)]
pub struct Node {
    pub head: Head,
    /// Whether it is a context, with a hole that no enclosing form has closed off.
    pub has_hole: bool,
    /// Its size as a tree, which may be far more than the memory that it takes.
    pub size: u32,
    pub sorts: Sorts,
    pub children: Terms,
    pub binders: Option<Rc<super::Binders>>,
    /// Found on first use, as is `free`. Until then 0.
    pub(super) hash: Cell<u64>,
    pub(super) free: OnceCell<NameSet>,
}

impl Node {
    /// A node in no sort.
    #[inline]
    pub fn new(head: Head, children: Terms) -> Node {
        cells::made(1);
        let size = children.iter().fold(1_u32, |size, child| size.saturating_add(child.size()));
        let (sorts, hash, free) = Default::default();
        Node { head, has_hole: false, size, sorts, children, binders: None, hash, free }
    }

    /// This node with other `children`, which must be in the sorts that its own are in.
    pub fn with(&self, children: Terms) -> Term {
        let mut node = Node::new(self.head, children);
        (node.has_hole, node.sorts, node.binders) =
            (self.has_hole, self.sorts, self.binders.clone());
        Term::Node(Rc::new(node))
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        cells::freed(1);
        if self.size > 64 {
            stack::release(std::mem::take(&mut self.children));
        }
    }
}

/// A finite map. It has no entry whose value is the default, so equal maps have equal entries.
#[derive(Debug)]
pub struct Map {
    /// The production of the empty map.
    pub head: Head,
    pub sorts: Sorts,
    pub default: Option<Term>,
    pub(super) entries: rpds::HashTrieMap<Term, Entry, archery::RcK, Hasher>,
    /// More than the `order` of any entry.
    pub(super) updates: u64,
    pub(super) size: u64,
    pub(super) hash: Cell<u64>,
    pub(super) free: OnceCell<NameSet>,
    pub(super) names: OnceCell<NameSet>,
}

/// What a map has for a key.
#[derive(Clone, Debug)]
pub struct Entry {
    pub value: Term,
    /// Keys are printed in the order in which they came.
    order: u64,
}

impl Map {
    pub fn empty(head: Head, sorts: Sorts, default: Option<Term>) -> Map {
        cells::made(MAP_CELLS);
        let entries =
            rpds::HashTrieMap::new_with_hasher_and_degree_and_ptr_kind(Hasher::default(), 16);
        let (hash, free, names) = Default::default();
        Map { head, sorts, default, entries, updates: 0, size: 1, hash, free, names }
    }

    pub fn entry(&self, key: &Term) -> Option<&Term> {
        self.entries.get(key).map(|entry| &entry.value)
    }

    pub fn lookup(&self, key: &Term) -> Option<&Term> {
        self.entry(key).or(self.default.as_ref())
    }

    /// The first number that is no key, counting from how many keys there are.
    pub fn unused_number(&self, skipped: usize) -> Term {
        let mut number = (self.entries.size() + skipped) as i64;
        while self.entries.contains_key(&Term::Integer(number)) {
            cells::spent(1);
            number += 1;
        }
        Term::Integer(number)
    }

    pub fn update(&self, key: Term, value: Term) -> Map {
        cells::made(MAP_CELLS);
        let old = self.entries.get(&key);
        let weight = |value: &Term| 1 + u64::from(key.size()) + u64::from(value.size());
        let size = self.size - old.map_or(0, |old| weight(&old.value));
        let names = OnceCell::new();
        let (size, entries) = if self.default.as_ref() == Some(&value) {
            (size, self.entries.remove(&key))
        } else {
            // A store that is asked for fresh names keeps its set of them, unless a name may be lost.
            if let Some(known) =
                self.names.get().filter(|_| old.is_none_or(|old| old.value.names().is_empty()))
            {
                let mut known = known.clone();
                [&key, &value].iter().for_each(|term| known.include(&term.names()));
                names.get_or_init(|| known);
            }
            let (size, order) = (size + weight(&value), old.map_or(self.updates, |old| old.order));
            (size, self.entries.insert(key, Entry { value, order }))
        };
        let (hash, free) = Default::default();
        let (head, sorts, default) = (self.head, self.sorts, self.default.clone());
        Map { head, sorts, default, entries, updates: self.updates + 1, size, hash, free, names }
    }

    /// The keys and their values, oldest first.
    pub fn entries(&self) -> Vec<(&Term, &Term)> {
        cells::spent(self.entries.size() as u64);
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_key(|(_, entry)| entry.order);
        entries.into_iter().map(|(key, entry)| (key, &entry.value)).collect()
    }
}

/// What an update of a map counts as, with the part of the trie that it copies.
const MAP_CELLS: u64 = 3;

impl Drop for Map {
    fn drop(&mut self) {
        cells::freed(MAP_CELLS);
        if self.size > 64 {
            let empty = rpds::HashTrieMap::new_with_hasher_and_ptr_kind(Hasher::default());
            stack::release(std::mem::replace(&mut self.entries, empty));
        }
    }
}

impl Term {
    /// What fills a place that has no term yet.
    pub const BLANK: Term = Term::Integer(0);

    pub fn integer(integer: BigInt) -> Term {
        i64::try_from(&integer).map_or_else(|_| Blob::Integer(integer).into_term(), Term::Integer)
    }

    pub fn string(text: String) -> Term {
        Blob::String(text).into_term()
    }

    /// A node of the engine's own, in no sort.
    pub fn unsorted(head: Head, children: impl IntoIterator<Item = Term>) -> Term {
        Term::Node(Rc::new(Node::new(head, children.into_iter().collect())))
    }

    /// A list of the engine's own.
    pub fn list(items: impl DoubleEndedIterator<Item = Term>) -> Term {
        items.rfold(Term::unsorted(Head::NIL, []), |rest, item| {
            Term::unsorted(Head::CONS, [item, rest])
        })
    }

    #[inline]
    pub fn head(&self) -> Head {
        match self {
            Term::Node(node) => node.head,
            Term::Variable { head, .. } => *head,
            Term::Integer(integer) if *integer < 0 => Head::NEGATIVE,
            Term::Integer(_) => Head::NATURAL,
            Term::Float(_) => Head::FLOAT,
            Term::Name(_) => Head::NAME,
            Term::Map(map) => map.head,
            Term::Blob(blob) => match &**blob {
                Blob::Integer(integer) if integer.sign() == Sign::Minus => Head::NEGATIVE,
                Blob::Integer(_) => Head::NATURAL,
                Blob::String(_) => Head::STRING,
            },
        }
    }

    #[inline]
    pub fn children(&self) -> &[Term] {
        if let Term::Node(node) = self { &node.children } else { &[] }
    }

    /// The items of a sequence, or of a list of the engine's own.
    pub fn items(&self) -> impl Iterator<Item = &Term> {
        let cells = std::iter::successors(Some(self), |list| list.children().get(1));
        cells.filter_map(|list| list.children().first())
    }

    /// How many names, numbers and forms it has. A long atom counts as several.
    #[inline]
    pub fn size(&self) -> u32 {
        match self {
            Term::Node(node) => node.size,
            Term::Map(map) => map.size.try_into().unwrap_or(u32::MAX),
            Term::Blob(blob) => (blob.cells() as u32 - 1) * 8 + 1,
            _ => 1,
        }
    }

    /// Where it is in memory, unless it is an atom.
    pub fn address(&self) -> Option<usize> {
        match self {
            Term::Node(node) => Some(Rc::as_ptr(node).addr()),
            Term::Map(map) => Some(Rc::as_ptr(map).addr()),
            _ => None,
        }
    }

    pub fn has_hole(&self) -> bool {
        matches!(self, Term::Node(node) if node.has_hole)
    }

    /// Whether the two are one node or map in memory, or else equal atoms.
    #[inline]
    pub fn is(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Node(a), Term::Node(b)) => Rc::ptr_eq(a, b),
            (Term::Name(a), Term::Name(b)) => a == b,
            (Term::Integer(a), Term::Integer(b)) => a == b,
            (Term::Variable { key: a, .. }, Term::Variable { key: b, .. }) => a == b,
            (Term::Map(a), Term::Map(b)) => Rc::ptr_eq(a, b),
            (Term::Float(a), Term::Float(b)) => {
                a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
            }
            (Term::Blob(a), Term::Blob(b)) => a == b,
            _ => false,
        }
    }
}
