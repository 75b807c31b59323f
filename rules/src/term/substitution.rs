//! Capture-avoiding substitution, and the renaming of binders.

use std::rc::Rc;

use lamcheck_text::{Name, stack};
use smallvec::SmallVec;

use super::binders::Rebuild;
use super::{Binders, Field, Map, Node, Term};

/// The key of a variable, and what to put in its place.
pub type Replacement = (Name, Term);

/// The position of a binder among those of its node, a name that it binds, and a new name for that.
pub(super) type Renaming = (usize, Name, Name);

/// A change of names leaves each node in its sorts.
const KEEP_SORTS: Rebuild = &|node, children| Some(node.with(children));

impl Term {
    /// Makes all the `replacements` at once. Of two for one variable, the later wins. It gives
    /// `None` if a term would come to stand where its sort may not.
    pub fn substitute(&self, replacements: &[Replacement], rebuild: Rebuild) -> Option<Term> {
        if let Term::Variable { key, .. } = self {
            let found = replacements.iter().rfind(|(own, _)| own == key);
            return Some(found.map_or(self, |(_, term)| term).clone());
        }
        let free = self.free();
        if !replacements.iter().any(|(key, _)| free.contains(*key)) {
            return Some(self.clone());
        }
        let within = |term: &Term| term.substitute(replacements, rebuild);
        stack::guard(|| match self {
            Term::Node(node) => match &node.binders {
                None => rebuild(node, node.children.iter().map(within).collect::<Option<_>>()?),
                Some(binders) => under_binders(self, node, binders, replacements, rebuild),
            },
            Term::Map(map) => {
                let empty = Map::empty(map.head, map.sorts, map.default.clone());
                let update =
                    |new: Map, (key, value)| Some(new.update(within(key)?, within(value)?));
                map.entries().into_iter().try_fold(empty, update).map(|map| Term::Map(Rc::new(map)))
            }
            _ => Some(self.clone()),
        })
    }

    /// Replaces variables by variables.
    pub fn rename(&self, replacements: &[Replacement]) -> Term {
        self.substitute(replacements, KEEP_SORTS).unwrap_or_else(|| self.clone())
    }
}

fn under_binders(
    term: &Term,
    node: &Node,
    binders: &Binders,
    replacements: &[Replacement],
    rebuild: Rebuild,
) -> Option<Term> {
    let names: SmallVec<[_; 2]> = binders.binders.iter().map(|binder| binder.names(node)).collect();
    // The replacements that reach `part`, which stands in `field`.
    let reaching = |field: Field, part: &Term| -> SmallVec<[Replacement; 2]> {
        let covering =
            binders.binders.iter().zip(&names).filter(|(binder, _)| binder.covers(field));
        let is_bound = |key: Name| {
            covering
                .clone()
                .any(|(binder, names)| names.iter().any(|n| binder.namespace.key(*n) == key))
        };
        let free = part.free();
        replacements
            .iter()
            .filter(|(key, _)| free.contains(*key) && !is_bound(*key))
            .cloned()
            .collect()
    };
    let mut renamings: Vec<Renaming> = Vec::new();
    for (i, (binder, own)) in binders.binders.iter().zip(&names).enumerate() {
        let is_free_in = |name: Name, terms: &[Replacement]| {
            terms.iter().any(|(_, term)| term.free().contains(binder.namespace.key(name)))
        };
        for &name in own.iter().filter(|name| is_free_in(**name, replacements)) {
            let mut scopes =
                binders.fields(node).into_iter().filter(|(field, _)| binder.covers(*field));
            if scopes.any(|(field, part)| is_free_in(name, &reaching(field, part))) {
                let new = name.fresh(|new| {
                    is_free_in(new, replacements)
                        || term.free().contains(binder.namespace.key(new))
                        || names.iter().any(|names| names.contains(&new))
                        || renamings.iter().any(|renaming| renaming.2 == new)
                });
                renamings.push((i, name, new));
            }
        }
    }
    if !renamings.is_empty() {
        return rename_binders(node, binders, &renamings).substitute(replacements, rebuild);
    }
    binders.map(node, rebuild, &|field, part| part.substitute(&reaching(field, part), rebuild))
}

/// `node` with some of its binders renamed. No new name may be free in it, or bound by it.
pub(super) fn rename_binders(node: &Node, binders: &Binders, renamings: &[Renaming]) -> Term {
    let new_name = |binder: usize, name: Name| {
        let renaming = renamings.iter().find(|renaming| (renaming.0, renaming.1) == (binder, name));
        renaming.map_or(name, |renaming| renaming.2)
    };
    let renamed = binders.map(node, KEEP_SORTS, &|field, part| {
        let (mut part, mut replacements) = (part.clone(), Vec::new());
        for (i, binder) in binders.binders.iter().enumerate() {
            if binder.field == field {
                part = binder.respell(&part, &|name| new_name(i, name));
            } else if binder.covers(field) {
                let space = binder.namespace;
                let names = binder.names(node).into_iter();
                replacements.extend(names.map(|n| (space.key(n), space.variable(new_name(i, n)))));
            }
        }
        Some(part.rename(&replacements))
    });
    renamed.unwrap_or_else(|| node.with(node.children.clone()))
}
