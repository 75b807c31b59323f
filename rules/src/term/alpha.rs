//! Equality up to the names of bound variables, and a hash that agrees with it.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use lamcheck_text::{Name, cells, stack};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::substitution::rename_binders;
use super::{Binders, Node, Term};

/// Nodes share parts, so comparing larger ones remembers the pairs that it has found equal.
const SMALL: u32 = 256;

impl PartialEq for Term {
    #[inline(always)]
    fn eq(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Node(a), Term::Node(b)) => {
                Rc::ptr_eq(a, b) || a.head == b.head && are_equal(self, other)
            }
            (Term::Name(a), Term::Name(b)) => a == b,
            _ => are_equal(self, other),
        }
    }
}

#[inline(never)]
fn are_equal(left: &Term, right: &Term) -> bool {
    match left {
        Term::Node(_) | Term::Map(_) => Comparer::default().equal(left, right),
        _ => left.is(right),
    }
}

impl Eq for Term {}

impl Term {
    /// Whether the `left` are the `right` with the same bound names too, so that no pattern can tell them apart.
    #[inline]
    pub fn are_identical(left: &[Term], right: &[Term]) -> bool {
        let is_spelled = |a, b| Comparer { minds_names: true, ..Comparer::default() }.equal(a, b);
        left.iter().zip(right).all(|(a, b)| a.is(b) || a.head() == b.head() && is_spelled(a, b))
    }
}

#[derive(Default)]
struct Comparer {
    minds_names: bool,
    equal: FxHashSet<(Option<usize>, Option<usize>)>,
    /// The renamed copies, so that no address in `equal` is used again.
    kept: Vec<Term>,
}

impl Comparer {
    fn equal(&mut self, left: &Term, right: &Term) -> bool {
        if left.is(right) {
            return true;
        }
        if left.head() != right.head() || left.size() != right.size() {
            return false;
        }
        let is_large = left.size() > SMALL;
        if is_large && shape(left) != shape(right) {
            return false;
        }
        if is_large && !self.equal.insert((left.address(), right.address())) {
            // Had they differed, the whole comparison would have ended.
            return left.address().is_some();
        }
        cells::spent(1);
        stack::guard(|| match (left, right) {
            (Term::Node(a), Term::Node(b)) => {
                match a.binders.as_ref().filter(|_| !self.minds_names) {
                    Some(binders) => self.equal_binding([left, right], [a, b], binders),
                    None => self.all_equal(&a.children, &b.children),
                }
            }
            (Term::Map(a), Term::Map(b)) => {
                a.entries.size() == b.entries.size()
                    && a.entries.iter().all(|(key, entry)| {
                        b.entry(key).is_some_and(|value| self.equal(&entry.value, value))
                    })
            }
            _ => false,
        })
    }

    fn all_equal(&mut self, left: &[Term], right: &[Term]) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(a, b)| self.equal(a, b))
    }

    /// Gives the binders that differ one new name on both sides, and then compares the children.
    fn equal_binding(&mut self, terms: [&Term; 2], nodes: [&Node; 2], binders: &Binders) -> bool {
        let names: Vec<_> =
            binders.binders.iter().map(|binder| nodes.map(|node| binder.names(node))).collect();
        if names.iter().all(|[left, right]| left == right) {
            return self.all_equal(&nodes[0].children, &nodes[1].children);
        }
        // A name with a space is in no program. One for each size, so that nested binders differ.
        let (mut renamings, mut count) = ([Vec::new(), Vec::new()], 0);
        for (i, (binder, [left, right])) in binders.binders.iter().zip(&names).enumerate() {
            for (a, b) in left.iter().zip(right) {
                count += 1;
                let new = Name::new(&format!("{} {count}", nodes[0].size)).numbered(|new| {
                    terms.iter().any(|term| term.free().contains(binder.namespace.key(new)))
                });
                renamings[0].push((i, *a, new));
                renamings[1].push((i, *b, new));
            }
        }
        let [left, right] =
            [0, 1].map(|side| rename_binders(nodes[side], binders, &renamings[side]));
        let equal = self.all_equal(left.children(), right.children());
        if nodes[0].size > SMALL {
            self.kept.extend([left, right]);
        }
        equal
    }
}

impl Hash for Term {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Term::Name(name) | Term::Variable { key: name, .. } => name.hash(state),
            _ => state.write_u64(shape(self)),
        }
    }
}

/// A hash that leaves out binders and the names of variables.
fn shape(term: &Term) -> u64 {
    let mix = |a: u64, b: u64| FxBuildHasher.hash_one((a.rotate_left(29), b, a));
    let cached = |cache: &Cell<u64>, hash: &dyn Fn() -> u64| {
        if cache.get() == 0 {
            cache.set(stack::guard(hash).max(1));
        }
        cache.get()
    };
    match term {
        Term::Integer(integer) => *integer as u64,
        Term::Float(float) if float.is_nan() => 0,
        Term::Float(float) => float.to_bits(),
        Term::Name(name) => FxBuildHasher.hash_one(name),
        Term::Variable { head, .. } => head.0.into(),
        Term::Blob(blob) => FxBuildHasher.hash_one(blob),
        Term::Node(node) => cached(&node.hash, &|| match &node.binders {
            None => node.children.iter().map(shape).fold(node.head.0.into(), mix),
            Some(binders) => {
                let binds = |field| binders.binders.iter().any(|binder| binder.field == field);
                let others = binders.fields(node).into_iter().filter(|(field, _)| !binds(*field));
                others.map(|(_, term)| shape(term)).fold(node.head.0.into(), mix)
            }
        }),
        Term::Map(map) => cached(&map.hash, &|| {
            cells::spent(map.entries.size() as u64);
            let entries =
                map.entries.iter().map(|(key, entry)| mix(shape(key), shape(&entry.value)));
            entries.fold(map.head.0.into(), u64::wrapping_add)
        }),
    }
}
