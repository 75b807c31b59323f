//! Equality of a term that was read with one that is required, up to what writing cannot show.

use crate::term::alpha::Pairing;
use crate::{Constant, Datum, Kind, Laziness, Name, Scope, Strategy, Term, stack};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    Same,
    /// The same but for the names of bound variables.
    Renamed,
    Different,
}

/// The time is linear in the size of `written`, however large `required` is.
pub(super) fn compare(written: &Term, required: &Term) -> Likeness {
    let mut pairing = Pairing::default();
    match (pairing.equal(written, required, by_spelling), pairing.renamed) {
        (false, _) => Likeness::Different,
        (true, false) => Likeness::Same,
        (true, true) => Likeness::Renamed,
    }
}

/// Whether two terms that have been read are the same up to numerals and α.
pub fn are_alike(a: &Term, b: &Term) -> bool {
    compare(a, b) != Likeness::Different
}

#[derive(PartialEq)]
enum Word {
    Bound(usize),
    /// A free variable, a top-level variable and a primitive are all written as their name.
    Free(&'static str),
}

fn word(term: &Term, scope: &Scope<usize>) -> Option<Word> {
    let variable =
        |name: Name| scope.get(name).map_or(Word::Free(name.as_str()), |d| Word::Bound(*d));
    match term.kind() {
        Kind::Var(name) => Some(variable(*name)),
        Kind::Global(global) => Some(Word::Free(global.name.as_str())),
        Kind::Const(Constant::Primitive(primitive)) => Some(Word::Free(primitive.name())),
        _ => None,
    }
}

/// The operands of a call of `cons`, which is how a pair of other things than data is written.
fn consed(term: &Term) -> Option<&[Term]> {
    let Kind::App(operator, operands) = term.kind() else { return None };
    matches!(operator.as_primitive()?.laziness(operands.len()), Ok(Laziness::Cons))
        .then_some(operands)
}

/// The pair that `value` is, if it was read as a call of `cons`. By value its parts are values too.
pub(super) fn as_value(value: &Term, strategy: Strategy) -> Term {
    let part = |part: &Term| match strategy {
        Strategy::Value => stack::guard(|| as_value(part, strategy)),
        _ => part.clone(),
    };
    consed(value).map_or(value.clone(), |parts| Term::cons(part(&parts[0]), part(&parts[1])))
}

/// n − 1, if `numeral` is n and `call` is `succ t`, with t.
fn predecessors<'a>(numeral: &Term, call: &'a Term) -> Option<(Term, &'a Term)> {
    let (Constant::Number(n), Kind::App(operator, operands)) =
        (numeral.as_constant()?, call.kind())
    else {
        return None;
    };
    let is_succ = operator.as_primitive() == Some(crate::Primitive::SUCC) && !n.is_zero();
    Some((Term::constant(n.subtract(&1.into()).ok().filter(|_| is_succ)?), operands.first()?))
}

/// Settles names, and the numerals and pairs that are written as calls.
fn by_spelling(pairing: &mut Pairing, a: &Term, b: &Term) -> Option<bool> {
    if let (Some(x), Some(y)) = (word(a, &pairing.left), word(b, &pairing.right)) {
        return Some(x == y);
    }
    let mut equal = |a: &Term, b: &Term| stack::guard(|| pairing.equal(a, b, by_spelling));
    match b.kind() {
        _ if let Some((a, b)) = predecessors(a, b) => Some(equal(&a, b)),
        _ if let Some((b, a)) = predecessors(b, a) => Some(equal(a, &b)),
        Kind::Pair(parts) => Some(consed(a)?.iter().zip(parts).all(|(a, b)| equal(a, b))),
        _ => None,
    }
}
