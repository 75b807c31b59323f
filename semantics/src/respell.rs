//! Renames the binders that would seem, in print, to capture a built-in.
//!
//! Built-in names can be rebound, so `(λf. λsucc. f) succ` evaluates to an abstraction over `succ`
//! whose body is the primitive. It must not be shown as `λsucc. succ`.

use rustc_hash::FxHashMap;

use crate::{Binder, NameSet, Term, lambda, stack};

/// Remembers its results for large terms, so that shared ones are walked once.
#[derive(Default)]
pub(crate) struct Respeller {
    done: FxHashMap<usize, (Term, Spelled)>,
}

#[derive(Clone)]
struct Spelled {
    term: Term,
    /// The built-in names that printing it writes.
    built_ins: NameSet,
}

impl Respeller {
    /// An α-equivalent term that shows no capture. It is `term` itself if that shows none.
    pub(crate) fn respell(&mut self, term: &Term) -> Term {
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
        let mut built_ins = lambda::built_ins_written_by(original.kind());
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
        if term.kind().binder().is_some_and(|b| b.params.iter().any(|x| inside.contains(*x))) {
            term = term.rebuild(&mut (), |(), part| part.clone(), |(), b| avoid(b, &inside));
        }
        Spelled { term, built_ins }
    }
}

fn avoid(binder: &Binder, built_ins: &NameSet) -> Binder {
    let mut body = binder.body.clone();
    let params = binder.params.map(|&old| {
        if !built_ins.contains(old) {
            return old;
        }
        let new = old.fresh(|name| body.free().contains(name) || binder.params.contains(&name));
        body = body.substitute(|name| (name == old).then(|| Term::var(new)));
        new
    });
    binder.with(params, body)
}
