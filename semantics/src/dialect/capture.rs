//! Renames the binders that would seem, in print, to capture a built-in.
//!
//! Built-in names can be rebound, so `(λf. λsucc. f) succ` evaluates to an abstraction over `succ`
//! whose body is the primitive. It must not be shown as `λsucc. succ`.

use rustc_hash::FxHashMap;

use crate::dialect::{lambda, primal, scheme};
use crate::{Binder, Dialect, Name, NameSet, Term, stack};

/// Remembers its results for large terms, so that shared ones are walked once.
#[derive(Default)]
pub(crate) struct BinderRenamer {
    dialect: Dialect,
    done: FxHashMap<usize, (Term, Spelled)>,
}

#[derive(Clone)]
struct Spelled {
    term: Term,
    /// The built-in names that printing it writes.
    built_ins: NameSet,
}

impl BinderRenamer {
    pub(crate) fn new(dialect: Dialect) -> BinderRenamer {
        BinderRenamer { dialect, done: FxHashMap::default() }
    }

    /// An α-equivalent term that shows no capture. It is `term` itself if that shows none.
    pub(crate) fn rename(&mut self, term: &Term) -> Term {
        self.walk(term).term
    }

    fn walk(&mut self, term: &Term) -> Spelled {
        if term.size() <= 32 {
            return stack::guard(|| self.rebuild(term));
        }
        if let Some((_, spelled)) = self.done.get(&term.address()) {
            return spelled.clone();
        }
        let spelled = stack::guard(|| self.rebuild(term));
        self.done.insert(term.address(), (term.clone(), spelled.clone()));
        spelled
    }

    fn rebuild(&mut self, original: &Term) -> Spelled {
        let mut built_ins = match self.dialect {
            Dialect::Lambda => lambda::words_written_by(original.kind()),
            Dialect::Scheme | Dialect::Lisp => scheme::words_written_by(original.kind()),
            Dialect::Primal => primal::words_written_by(original.kind()),
            Dialect::Hyperlisp => NameSet::default(),
        };
        let mut inside = NameSet::default();
        let mut term = original.clone();
        for (i, child) in original.children().enumerate() {
            let spelled = self.walk(child);
            if spelled.term.address() != child.address() {
                term = term.with_child(i, spelled.term);
            }
            built_ins.include(&spelled.built_ins);
            inside = spelled.built_ins;
        }
        // The body is the last child.
        if term.kind().binder().is_some_and(|b| b.params.iter().any(|x| self.misleads(*x, &inside)))
        {
            term = term.rebuild(&mut (), |(), part| part.clone(), |(), b| self.avoid(b, &inside));
            // A new name may in turn have made inner binders take names that must change.
            if self.dialect == Dialect::Primal {
                return self.rebuild(&term);
            }
        }
        Spelled { term, built_ins }
    }

    fn misleads(&self, param: Name, built_ins: &NameSet) -> bool {
        built_ins.contains(param) || self.dialect == Dialect::Primal && !primal::can_spell(param)
    }

    fn avoid(&self, binder: &Binder, built_ins: &NameSet) -> Binder {
        let (mut body, mut chosen) = (binder.body.clone(), built_ins.clone());
        let params = binder.params.map(|&old| {
            if !self.misleads(old, built_ins) {
                return old;
            }
            let taken = |name| {
                body.free().contains(name) || binder.params.contains(&name) || chosen.contains(name)
            };
            let new = match self.dialect {
                Dialect::Lambda => old.fresh(taken),
                Dialect::Scheme | Dialect::Lisp | Dialect::Hyperlisp => old.numbered(taken),
                Dialect::Primal => primal::letters().find(|name| !taken(*name)).unwrap_or(old),
            };
            chosen.insert(new);
            body = body.substitute(|name| (name == old).then(|| Term::var(new)));
            new
        });
        binder.with(params, body)
    }
}
