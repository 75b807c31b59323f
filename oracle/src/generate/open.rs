//! Open terms, in which substitution has names to keep apart.

use lamcheck_semantics::{Name, Term, stack};

use super::dice::Dice;
use super::names::is_built_in;

/// `term` with some leaves replaced by the names of its binders, wherever those are in scope.
pub(super) fn opened(term: &Term, dice: &mut Dice) -> Term {
    let mut names = vec![Name::new("x")];
    names.extend(term.bound_names());
    names.retain(|name| !is_built_in(*name));
    let percent = dice.pick(&[8, 20, 40]);
    replace_leaves(term, &mut || dice.chance(percent).then(|| dice.pick(&names)))
}

fn replace_leaves(term: &Term, name: &mut impl FnMut() -> Option<Name>) -> Term {
    match term.size() {
        1 => name().map_or_else(|| term.clone(), Term::var),
        _ => stack::guard(|| term.map(|child| replace_leaves(child, name))),
    }
}

/// A redex of about so many `nodes`, most often one that substitutes under a binder.
pub(super) fn crowded(names: &[Name], dice: &mut Dice, nodes: usize) -> Term {
    let share = dice.between(1, nodes / 2);
    let (mut body, operand) =
        (filling(names, dice, nodes.saturating_sub(share + 4)), filling(names, dice, share));
    for _ in 0..dice.pick(&[1, 2, 2, 2, 3, 3]) {
        body = Term::abs(dice.pick(names), body);
    }
    Term::app(body, operand)
}

fn filling(names: &[Name], dice: &mut Dice, nodes: usize) -> Term {
    stack::guard(|| match nodes {
        0 | 1 => Term::var(dice.pick(names)),
        6.. if dice.chance(40) => crowded(names, dice, nodes),
        _ if dice.chance(25) => Term::abs(dice.pick(names), filling(names, dice, nodes - 1)),
        _ => {
            let share = dice.between(1, nodes - 2);
            Term::app(filling(names, dice, share), filling(names, dice, nodes - 1 - share))
        }
    })
}
