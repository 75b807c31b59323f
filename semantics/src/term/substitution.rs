//! Simultaneous substitution, for read-back, definitions and the derivation checker.
//!
//! The evaluators `subst` and `small` do not use this: each has its own.

use crate::{Binder, Kind, Name, NameSet, Scope, Term, stack};

#[doc(hidden)]
impl Term {
    /// Replaces each free variable for which `image` gives a term, renaming binders that would
    /// capture. `image` is asked once for each, in no fixed order.
    pub fn substitute(&self, mut image: impl FnMut(Name) -> Option<Term>) -> Term {
        let mut substitution = Substitution::default();
        for name in self.free().iter() {
            if let Some(term) = image(name) {
                substitution.add(name, term);
            }
        }
        substitution.apply(self)
    }
}

#[derive(Default)]
struct Substitution {
    images: Scope<Term>,
    /// The names being replaced at this point of the walk.
    domain: NameSet,
    /// Includes the free variables of every image.
    exposed: NameSet,
}

impl Substitution {
    fn add(&mut self, name: Name, image: Term) {
        self.domain.insert(name);
        self.exposed.include(image.free());
        self.images.bind(name, image);
    }

    fn apply(&mut self, term: &Term) -> Term {
        if !term.free().meets(&self.domain) {
            return term.clone();
        }
        match term.kind() {
            Kind::Var(name) => self.images.get(*name).unwrap_or(term).clone(),
            _ => stack::guard(|| term.rebuild(self, Self::apply, Self::enter)),
        }
    }

    fn enter(&mut self, binder: &Binder) -> Binder {
        let outside = (self.images.depth(), self.domain.clone(), self.exposed.clone());
        binder.params.iter().for_each(|param| self.domain.remove(*param));
        let params = binder.params.map(|&param| {
            if !self.would_capture(param, &binder.body) {
                return param;
            }
            let fresh = param.fresh(|name| {
                self.exposed.contains(name)
                    || binder.body.free().contains(name)
                    || binder.params.contains(&name)
            });
            self.add(param, Term::var(fresh));
            fresh
        });
        let body = self.apply(&binder.body);
        self.images.unwind(outside.0);
        (self.domain, self.exposed) = (outside.1, outside.2);
        binder.with(params, body)
    }

    fn would_capture(&self, param: Name, body: &Term) -> bool {
        self.exposed.contains(param)
            && body
                .free()
                .iter()
                .filter(|name| self.domain.contains(*name))
                .any(|name| self.images.get(name).is_some_and(|image| image.free().contains(param)))
    }
}
