//! The definitions of a file, indexed by name.

use std::rc::Rc;

use lamcheck_proofs::written;
use rustc_hash::FxHashMap;

use super::{Definition, marks, phrases};
use crate::{Dialect, Name};

/// What the names of environments, stores, terms and values stand for.
#[derive(Debug)]
pub struct Glossary {
    pub(super) dialect: Dialect,
    /// By [`written::plain_name`].
    definitions: FxHashMap<String, Rc<Definition>>,
    /// The names of terms that could be variables.
    pub(super) plain_names: Vec<Name>,
}

impl Glossary {
    /// The last definition of a name counts.
    pub fn new(dialect: Dialect, legend: &[Rc<Definition>]) -> Glossary {
        let entries =
            legend.iter().map(|entry| (written::plain_name(&entry.name), Rc::clone(entry)));
        let glossary =
            Glossary { dialect, definitions: entries.collect(), plain_names: Vec::new() };
        let is_plain = |name: &&str| !name.starts_with(['⟨', '<']) && glossary.term(name).is_some();
        let names = legend.iter().map(|entry| &*entry.name).filter(is_plain);
        Glossary { plain_names: names.map(Name::new).collect(), ..glossary }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &Rc<Definition>> {
        self.definitions.values()
    }

    pub(super) fn note_use(&self, word: &str) {
        if let Some(definition) = self.definitions.get(&written::plain_name(word)) {
            definition.is_used.set(true);
        }
    }

    /// As [`Glossary::term`], where `word` is known to stand for its definition.
    pub(super) fn use_term(&self, word: &str) -> Option<&str> {
        self.term(word).inspect(|_| self.note_use(word))
    }

    pub(super) fn len(&self) -> usize {
        self.definitions.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.definitions.is_empty()
    }

    pub(super) fn definition(&self, word: &str) -> Option<&str> {
        self.definitions.get(&written::plain_name(word)).map(|definition| &*definition.text)
    }

    /// The definition of `word`, unless that is of an environment or a store.
    pub(super) fn term(&self, word: &str) -> Option<&str> {
        if word.is_empty() || self.is_empty() {
            return None;
        }
        let text = self.definition(word)?;
        let is_bindings = || {
            written::plain_name(word).starts_with(['ρ', 'σ'])
                && (text.starts_with(['[', '{'])
                    || written::plain_name(text).starts_with(['ρ', 'σ']))
                || marks::split_once(text, ",", self.dialect).is_some()
                || phrases::is_empty(text)
                || marks::split_binding(text, self.dialect).is_some()
        };
        (word.starts_with(['⟨', '<']) || !is_bindings()).then_some(text)
    }
}
