//! Opens a term, so that substituting in it has names to keep apart.

use lamcheck_semantics::{Name, Term, stack};

use super::Dice;
use super::names::is_built_in;

/// `term` with some leaves replaced by the names of its binders, wherever those are in scope.
pub(super) fn opened(term: &Term, dice: &mut Dice) -> Term {
    let mut names = vec![Name::new("x")];
    binders(term, &mut names);
    names.retain(|name| !is_built_in(*name));
    let percent = dice.pick(&[8, 20, 40]);
    replace_leaves(term, &mut || dice.chance(percent).then(|| dice.pick(&names)))
}

fn binders(term: &Term, names: &mut Vec<Name>) {
    names.extend(term.kind().binder().iter().flat_map(|binder| binder.params.iter()));
    stack::guard(|| term.children().for_each(|child| binders(child, names)));
}

fn replace_leaves(term: &Term, name: &mut impl FnMut() -> Option<Name>) -> Term {
    match term.size() {
        1 => name().map_or_else(|| term.clone(), Term::var),
        _ => stack::guard(|| term.map(|child| replace_leaves(child, name))),
    }
}
