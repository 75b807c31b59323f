//! Environments: shared linked chains of bindings.

use std::cell::OnceCell;
use std::rc::Rc;

use rpds::HashTrieMap;

use crate::{Name, Value, cells, stack};

/// ρ ::= ε | ρ, x↦v. Extending one shares it, and the rightmost binding of a name wins.
#[derive(Clone, Default)]
pub struct Env(Option<Rc<Record>>);

/// An activation record.
struct Record {
    name: Name,
    value: Value,
    /// The access link.
    parent: Env,
    length: u32,
    /// The whole chain by name. Only long searches build it, at every `STRIDE`th record.
    index: OnceCell<Box<HashTrieMap<Name, Value>>>,
}

const STRIDE: u32 = 64;

impl Env {
    /// ρ, name↦value
    #[inline]
    pub fn bind(&self, name: Name, value: Value) -> Env {
        cells::made(1);
        let length = self.0.as_ref().map_or(0, |record| record.length) + 1;
        let index = OnceCell::new();
        Env(Some(Rc::new(Record { name, value, parent: self.clone(), length, index })))
    }

    /// ρ(name)
    #[inline]
    pub fn lookup(&self, name: Name) -> Option<&Value> {
        for (walked, record) in (0..).zip(self.records()) {
            if record.name == name {
                return Some(&record.value);
            }
            if walked >= STRIDE && record.length % STRIDE == 0 {
                return record.index().get(&name);
            }
        }
        None
    }

    /// Splits ρ, x↦v into its three parts. Gives `None` for ε.
    pub fn last(&self) -> Option<(&Env, Name, &Value)> {
        self.0.as_deref().map(|record| (&record.parent, record.name, &record.value))
    }

    /// Identifies this chain among those that are alive. Every ε has the same address.
    pub fn address(&self) -> usize {
        self.0.as_ref().map_or(0, |record| Rc::as_ptr(record).addr())
    }

    #[inline]
    fn records(&self) -> impl Iterator<Item = &Record> {
        std::iter::successors(self.0.as_deref(), |record| record.parent.0.as_deref())
    }
}

impl Record {
    fn index(&self) -> &HashTrieMap<Name, Value> {
        self.index.get_or_init(|| {
            let mut earlier = self.parent.records();
            let recent: Vec<_> = earlier.by_ref().take(STRIDE as usize - 1).collect();
            let mut index = match earlier.next() {
                Some(record) => stack::guard(|| record.index().clone()),
                None => HashTrieMap::new(),
            };
            for record in recent.into_iter().rev().chain([self]) {
                index.insert_mut(record.name, record.value.clone());
            }
            Box::new(index)
        })
    }
}

impl Drop for Record {
    #[inline]
    fn drop(&mut self) {
        cells::freed(1);
        // Most records free nothing more, and plain dropping is faster for those.
        let holds_last = self.parent.0.as_ref().is_some_and(|parent| Rc::strong_count(parent) == 1);
        if holds_last || !matches!(self.value, Value::Const(_)) || self.index.get().is_some() {
            let value = std::mem::replace(&mut self.value, Value::Const(false.into()));
            stack::release((self.index.take(), value, std::mem::take(&mut self.parent)));
        }
    }
}
