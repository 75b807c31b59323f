//! A table of the names in scope, for walks that go under binders.

use rustc_hash::FxHashMap;

use crate::Name;

/// What each name in scope stands for. Every operation takes constant time at any depth.
#[derive(Debug)]
pub struct Scope<T> {
    visible: FxHashMap<Name, T>,
    hidden: Vec<(Name, Option<T>)>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope { visible: FxHashMap::default(), hidden: Vec::new() }
    }
}

impl<T> Scope<T> {
    /// The meaning of the innermost binding of `name`.
    pub fn get(&self, name: Name) -> Option<&T> {
        self.visible.get(&name)
    }

    /// The number of bindings, hidden ones included.
    pub fn depth(&self) -> usize {
        self.hidden.len()
    }

    /// Binds `name`, hiding any earlier binding of it.
    pub fn bind(&mut self, name: Name, meaning: T) {
        self.hidden.push((name, self.visible.insert(name, meaning)));
    }

    /// Undoes the bindings made since [`Scope::depth`] was `depth`.
    pub fn unwind(&mut self, depth: usize) {
        for (name, earlier) in self.hidden.drain(depth..).rev() {
            match earlier {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(&name),
            };
        }
    }
}
