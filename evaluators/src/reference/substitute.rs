//! The substitution of `subst`: one name at a time, renaming a binder before going under it.

use lamcheck_semantics::{Binder, Kind, Name, Term, stack};

/// One parameter at a time. The later ones still bind, so they must not capture.
pub(crate) fn instantiate(binder: &Binder, arguments: &[Term]) -> Term {
    match (&binder.params[..], arguments) {
        ([x], [v]) => substitute(&binder.body, *x, v),
        ([x, later @ ..], [v, others @ ..]) => {
            let rest = binder.with(later.iter().copied().collect(), binder.body.clone());
            stack::guard(|| instantiate(&substitute_under(&rest, *x, v), others))
        }
        _ => binder.body.clone(),
    }
}

/// \[x↦s\]t
#[inline(always)]
pub(super) fn substitute(t: &Term, x: Name, s: &Term) -> Term {
    match t.kind() {
        _ if !t.free().contains(x) => t.clone(),
        Kind::Var(_) => s.in_place_of(t),
        _ => substitute_in_parts(t, x, s),
    }
}

#[inline(never)]
fn substitute_in_parts(t: &Term, x: Name, s: &Term) -> Term {
    if !stack::has_room() {
        return stack::guard(|| substitute_in_parts(t, x, s));
    }
    t.rebuild(&mut (), |(), t| substitute(t, x, s), |(), b| substitute_under(b, x, s))
}

/// \[x↦s\](λy. t) is λy. t if y is x, and otherwise λy′. \[x↦s\]\[y↦y′\]t, where y′ is not free
/// in s. A value can be open, since an abstraction may mention an unbound variable.
fn substitute_under(binder: &Binder, x: Name, s: &Term) -> Binder {
    if binder.params.contains(&x) || !binder.body.free().contains(x) {
        return binder.clone();
    }
    if s.free().is_empty() {
        return binder.with_body(substitute(&binder.body, x, s));
    }
    let mut body = binder.body.clone();
    let mut chosen = Vec::new();
    let params = binder.params.map(|&y| {
        if !s.free().contains(y) {
            return y;
        }
        let fresh = y.fresh(|z| {
            let sibling = binder.params.contains(&z) || chosen.contains(&z);
            sibling || s.free().contains(z) || body.free().contains(z)
        });
        chosen.push(fresh);
        body = substitute(&body, y, &Term::var(fresh));
        fresh
    });
    binder.with(params, substitute(&body, x, s))
}
