//! Smaller terms to try in place of one that breaks a law.
//!
//! No candidate has a free variable that the original lacks, and those of a pure term are pure.

use lamcheck_semantics::{Constant, Kind, Name, Term};

/// Subterms up to this size offer all their descendants; larger ones only the nearest.
const THOROUGH: u64 = 64;

/// Terms that are strictly simpler than `term`, the boldest changes first.
pub(crate) fn terms(term: &Term) -> impl Iterator<Item = Term> + use<> {
    let (term, filler) = (term.clone(), filler(term));
    (0..term.size()).flat_map(move |position| {
        let site = Site::find(&term, position);
        let limit = complexity(&site.focus);
        let mut simpler = site.replacements(&filler);
        simpler.retain(|candidate| site.has_in_scope(candidate) && complexity(candidate) < limit);
        simpler.sort_by_key(Term::size);
        simpler.dedup();
        simpler.into_iter().map(move |candidate| site.plug(candidate))
    })
}

/// Every candidate lowers this, so shrinking ends.
fn complexity(term: &Term) -> (u64, u64) {
    let leaf = match term.kind() {
        Kind::Const(Constant::Number(n)) => n.as_i64().map_or(u64::MAX, i64::unsigned_abs),
        Kind::Const(_) => 2,
        Kind::Var(_) => 3,
        _ => 0,
    };
    (term.size(), leaf)
}

/// The simplest closed term in the same fragment as `term`.
fn filler(term: &Term) -> Term {
    let is_pure = term
        .subterms()
        .all(|term| matches!(term.kind(), Kind::Var(_) | Kind::Abs(_) | Kind::App(..)));
    let x = Name::new("x");
    if is_pure { Term::abs(x, Term::var(x)) } else { Term::constant(0) }
}

/// One subterm, with the way to it.
struct Site {
    /// The ancestors from the root down, each with the position of the next.
    path: Vec<(Term, usize)>,
    focus: Term,
    /// The variables that the focus may mention, innermost last.
    scope: Vec<Name>,
}

impl Site {
    /// The subterm at `position` in preorder.
    fn find(term: &Term, mut position: u64) -> Site {
        let mut scope: Vec<Name> = term.free().iter().collect();
        scope.sort_by_key(|name| name.as_str());
        let mut site = Site { path: Vec::new(), focus: term.clone(), scope };
        while position > 0 {
            position -= 1;
            let parent = site.focus.clone();
            for (i, child) in parent.children().enumerate() {
                if position < child.size() {
                    let binder =
                        parent.kind().binder().filter(|_| i == parent.kind().parts().count());
                    site.scope.extend(binder.iter().flat_map(|binder| binder.params.iter()));
                    site.path.push((parent.clone(), i));
                    site.focus = child.clone();
                    break;
                }
                position -= child.size();
            }
        }
        site
    }

    fn plug(&self, term: Term) -> Term {
        self.path.iter().rfold(term, |child, (parent, i)| parent.with_child(*i, child))
    }

    fn has_in_scope(&self, term: &Term) -> bool {
        term.free().iter().all(|name| self.scope.contains(&name))
    }

    fn replacements(&self, filler: &Term) -> Vec<Term> {
        let pure = filler.as_constant().is_none();
        let mut terms = vec![filler.clone()];
        terms.extend(self.scope.iter().rev().take(8).map(|name| Term::var(*name)));
        if !pure {
            let simple: [Constant; 3] = [1.into(), true.into(), false.into()];
            terms.extend(simple.map(Term::constant));
            terms.extend(self.scope.last().map(|x| Term::abs(*x, Term::var(*x))));
        }
        if let Some(Constant::Number(n)) = self.focus.as_constant() {
            let n = n.as_i64().unwrap_or(i64::MAX);
            terms.extend([n / 2, (n - 1).max(0), n].map(Term::constant));
        }
        // A descendant takes the place of the focus, with filler for the binders that it loses.
        let depth = if self.focus.size() <= THOROUGH { THOROUGH } else { 3 };
        descendants(&self.focus, depth, &mut |inner| {
            let lost = |name| (!self.scope.contains(&name)).then(|| filler.clone());
            terms.push(inner.substitute(lost));
        });
        if let Some((name, bound, body)) = as_binding(&self.focus) {
            terms.push(body.substitute(|x| (x == name).then(|| bound.clone())));
            terms.extend((!pure).then(|| Term::let_in(name, bound.clone(), body.clone())));
        }
        // `(let x = a in f) b` becomes `let x = a in f b`, with `f b` a binding too if it can be.
        if let Kind::App(operator, operands) = self.focus.kind()
            && let ([b], Some((x, a, f))) = (&operands[..], as_binding(operator))
            && let (Kind::Abs(inner), false) = (f.kind(), pure)
        {
            let inner = Term::let_in(inner.params[0], b.clone(), inner.body.clone());
            terms.push(Term::let_in(x, a.clone(), inner));
        }
        terms
    }
}

/// The parts of `let x = a in b` or of `(λx. b) a`.
fn as_binding(term: &Term) -> Option<(Name, &Term, &Term)> {
    let (bound, binder) = match term.kind() {
        Kind::Let(bound, binder) => (bound, binder),
        Kind::App(operator, operands) if let Kind::Abs(binder) = operator.kind() => {
            (operands, binder)
        }
        _ => return None,
    };
    match (&binder.params[..], &bound[..]) {
        ([name], [bound]) => Some((*name, bound, &binder.body)),
        _ => None,
    }
}

fn descendants(term: &Term, depth: u64, visit: &mut impl FnMut(&Term)) {
    for child in term.children().filter(|_| depth > 0) {
        visit(child);
        descendants(child, depth - 1, visit);
    }
}
