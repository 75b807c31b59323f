//! The names in a term: the free variables, and all of them.

use std::borrow::Cow;
use std::rc::Rc;

use lamcheck_text::{NameSet, cells, stack};
use rustc_hash::FxHashSet;

use super::{Map, Node, Term};

impl Term {
    /// The keys of its free variables. Each node finds them once.
    pub fn free(&self) -> Cow<'_, NameSet> {
        match self {
            Term::Variable { key, .. } => Cow::Owned(NameSet::of(*key)),
            Term::Node(node) => {
                Cow::Borrowed(node.free.get_or_init(|| stack::guard(|| free_in(node))))
            }
            Term::Map(map) => {
                Cow::Borrowed(map.free.get_or_init(|| union(map, |term| term.free().into_owned())))
            }
            _ => Cow::Owned(NameSet::default()),
        }
    }

    /// Every name in it: bound, free or no variable at all.
    pub fn names(&self) -> NameSet {
        let (mut names, mut pending, mut seen) =
            (NameSet::default(), vec![self], FxHashSet::default());
        while let Some(term) = pending.pop() {
            cells::spent(1);
            match term {
                Term::Name(name) | Term::Variable { name, .. } => names.insert(*name),
                Term::Node(node) if node.size < 16 || seen.insert(Rc::as_ptr(node)) => {
                    pending.extend(&node.children);
                }
                Term::Map(map) => names.include(map.names.get_or_init(|| union(map, Term::names))),
                _ => {}
            }
        }
        names
    }
}

fn union(map: &Map, names: impl Fn(&Term) -> NameSet) -> NameSet {
    let mut all = NameSet::default();
    cells::spent(map.entries.size() as u64);
    for (key, entry) in &map.entries {
        stack::guard(|| [key, &entry.value].into_iter().for_each(|term| all.include(&names(term))));
    }
    all
}

fn free_in(node: &Node) -> NameSet {
    let mut all = NameSet::default();
    let Some(binders) = &node.binders else {
        node.children.iter().for_each(|child| all.include(&child.free()));
        return all;
    };
    for (field, term) in binders.fields(node) {
        let mut free = term.free().into_owned();
        for binder in binders.binders.iter().filter(|binder| binder.covers(field)) {
            if !free.is_empty() {
                binder.names(node).iter().for_each(|name| free.remove(binder.namespace.key(*name)));
            }
        }
        all.include(&free);
    }
    all
}
