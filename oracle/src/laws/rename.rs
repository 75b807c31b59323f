//! Renames the bound variables of a term, without any of the substitutions under test.

use std::cell::RefCell;

use lamcheck_semantics::{Binder, Kind, Name, NameSet, Scope, Term, stack};

/// An α-equivalent term in which no binder shadows another.
pub(crate) fn apart(term: &Term) -> Term {
    Renamer { new_names: Scope::default(), free: term.free().clone(), next: Some(0) }.term(term)
}

/// An α-equivalent term in which each binder takes the first name that captures nothing.
///
/// Takes time in proportion to the term's size times its number of variables.
pub(crate) fn together(term: &Term) -> Term {
    Renamer { new_names: Scope::default(), free: term.free().clone(), next: None }.term(term)
}

/// The name at `index` of x, y, z, u, v, w, x1, y1 …
fn supply(index: usize) -> Name {
    thread_local!(static NAMES: RefCell<Vec<Name>> = const { RefCell::new(Vec::new()) });
    NAMES.with_borrow_mut(|names| {
        for i in names.len()..=index {
            let letter = ["x", "y", "z", "u", "v", "w"][i % 6];
            names.push(Name::new(&if i < 6 {
                letter.into()
            } else {
                format!("{letter}{}", i / 6)
            }));
        }
        names[index]
    })
}

struct Renamer {
    new_names: Scope<Name>,
    free: NameSet,
    /// When renaming apart, the first index in the supply that no enclosing binder has used.
    next: Option<usize>,
}

impl Renamer {
    fn renamed(&self, name: Name) -> Name {
        self.new_names.get(name).copied().unwrap_or(name)
    }

    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            Kind::Var(name) => Term::new(Kind::Var(self.renamed(*name)), term.span()),
            _ => stack::guard(|| term.rebuild(self, Self::term, Self::binder)),
        }
    }

    fn binder(&mut self, binder: &Binder) -> Binder {
        let (depth, next) = (self.new_names.depth(), self.next);
        let mut taken = self.free.clone();
        if next.is_none() {
            let outer = binder.body.free().iter().filter(|name| !binder.params.contains(name));
            outer.for_each(|name| taken.insert(self.renamed(name)));
        }
        let mut index = next.unwrap_or(0);
        let params = binder.params.map(|old| {
            while taken.contains(supply(index)) {
                index += 1;
            }
            let new = supply(index);
            index += 1;
            self.new_names.bind(*old, new);
            new
        });
        self.next = next.map(|_| index);
        let body = self.term(&binder.body);
        self.new_names.unwind(depth);
        self.next = next;
        binder.with(params, body)
    }
}
