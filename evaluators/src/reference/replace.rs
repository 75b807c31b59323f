//! The substitution of `small`: all names at once, renaming in the same pass.

use lamcheck_semantics::{Binder, Kind, Limit, Name, Term, stack};
use smallvec::SmallVec;

/// `term` with each of `names` replaced by its counterpart in `images`, without capture.
#[inline(always)]
pub(crate) fn replace(term: &Term, names: &[Name], images: &[Term]) -> Term {
    let Some(first) = names.iter().position(|name| term.free().contains(*name)) else {
        return term.clone();
    };
    match term.kind() {
        Kind::Var(_) => images[first].in_place_of(term),
        _ => replace_below(term, names, images),
    }
}

#[inline(never)]
fn replace_below(term: &Term, names: &[Name], images: &[Term]) -> Term {
    if !stack::has_room() {
        return stack::guard(|| replace_below(term, names, images));
    }
    term.rebuild(
        &mut (),
        |(), part| replace(part, names, images),
        |(), binder| replace_inside(binder, names, images),
    )
}

#[inline]
fn replace_inside(binder: &Binder, names: &[Name], images: &[Term]) -> Binder {
    let Binder { params, body, .. } = binder;
    let interferes = |param: &Name| {
        names.contains(param) || images.iter().any(|image| image.free().contains(*param))
    };
    if !params.iter().any(interferes) {
        return binder.with_body(replace(body, names, images));
    }
    let pairs = names.iter().copied().zip(images.iter().cloned());
    let (mut names, mut images): (SmallVec<[Name; 4]>, SmallVec<[Term; 4]>) =
        pairs.filter(|(name, _)| body.free().contains(*name) && !params.contains(name)).unzip();
    let renamed = params.map(|&param| {
        let arriving = |name| images.iter().any(|image| image.free().contains(name));
        if !arriving(param) {
            return param;
        }
        let new = param.fresh(|z| arriving(z) || body.free().contains(z) || params.contains(&z));
        names.push(param);
        images.push(Term::var(new));
        new
    });
    binder.with(renamed, replace(body, &names, &images))
}

/// Whether replacing `names` in `term` makes few enough nodes. Under a λ they can be free in a
/// shared subterm, which is then copied once for each way to it.
pub(crate) fn is_affordable(term: &Term, names: &[Name]) -> bool {
    fn spend(term: &Term, names: &[Name], left: &mut u64) -> bool {
        !names.iter().any(|name| term.free().contains(*name))
            || left.checked_sub(1).map(|rest| *left = rest).is_some()
                && stack::guard(|| term.children().all(|child| spend(child, names, left)))
    }
    !term.is_vast() || spend(term, names, &mut { Limit::CELLS })
}
