//! A normal-order normaliser with de Bruijn indices, that makes one slip.
//!
//! A nameless term is a `Term` whose variables are numbers, and whose binders' names mean nothing.

use lamcheck_evaluators::Meter;
use lamcheck_semantics::{Binder, Constant, Halt, Kind, Name, RunError, Term, stack};

use super::named::normal_form;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slip {
    ShiftNone,
    ShiftAll,
    ShiftOffByOne,
    CutoffNotRaised,
    ReplacesAll,
    ReplacesNone,
    ReplacementNotShifted,
    IndexNotRaised,
    BetaNeverShifts,
    BetaDoesNotShiftBack,
}

pub(super) fn normalise(slip: Slip, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
    // Free variables are numbered in the order in which they are first written.
    let mut free = Vec::new();
    meter.work(term.size())?;
    let nameless = remove_names(term, &mut Vec::new(), &mut free)?;
    let contract = |binder: &Binder, operand: &Term, meter: &mut Meter| {
        slip.contract(&binder.body, operand, meter)
    };
    let normal = normal_form(None, &nameless, meter, &contract)?;
    let at = |level: i64| Name::new(&format!("b{level}b"));
    let named = |index: i64, depth, _: &mut Meter| match usize::try_from(index - depth) {
        _ if (0..depth).contains(&index) => Ok(Term::var(at(depth - 1 - index))),
        Ok(i) if let Some(name) = free.get(i) => Ok(Term::var(*name)),
        _ => Err(RunError::Unbound(at(index)).into()),
    };
    map_indices(&normal, 0, meter, &at, &named)
}

fn remove_names(term: &Term, bound: &mut Vec<Name>, free: &mut Vec<Name>) -> Result<Term, Halt> {
    stack::guard(|| match term.kind() {
        Kind::Var(x) => {
            free.extend((!bound.contains(x) && !free.contains(x)).then_some(*x));
            let index = bound.iter().rev().chain(free.iter()).position(|y| y == x);
            Ok(Term::constant(index.unwrap_or(0) as i64))
        }
        Kind::Abs(binder) => {
            bound.push(binder.params[0]);
            let body = remove_names(&binder.body, bound, free)?;
            bound.pop();
            Ok(Term::abs(binder.params[0], body))
        }
        Kind::App(operator, operands) => Ok(Term::app(
            remove_names(operator, bound, free)?,
            remove_names(&operands[0], bound, free)?,
        )),
        _ => Err(Halt::unsupported("constants")),
    })
}

/// `term` with the `image` of each index, given the number of binders around it. Each binder
/// gets the `name` for its depth.
fn map_indices(
    term: &Term,
    depth: i64,
    meter: &mut Meter,
    name: &impl Fn(i64) -> Name,
    image: &impl Fn(i64, i64, &mut Meter) -> Result<Term, Halt>,
) -> Result<Term, Halt> {
    meter.work(1)?;
    let mut inside = |part, depth| stack::guard(|| map_indices(part, depth, meter, name, image));
    match term.kind() {
        Kind::Abs(binder) => Ok(Term::abs(name(depth), inside(&binder.body, depth + 1)?)),
        Kind::App(operator, operands) => {
            Ok(Term::app(inside(operator, depth)?, inside(&operands[0], depth)?))
        }
        Kind::Const(Constant::Number(index)) => image(index.as_i64().unwrap_or(0), depth, meter),
        _ => Err(Halt::unsupported("constants")),
    }
}

impl Slip {
    // (λ. t) v → ↑⁻¹([0 ↦ ↑¹v] t)
    fn contract(self, body: &Term, operand: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        let up = self.unless(Slip::BetaNeverShifts, 1);
        let (operand, unused) = (self.shift(operand, up, meter)?, Name::new("_"));
        let replaced = map_indices(body, 0, meter, &|_| unused, &|index, depth, meter| {
            let is_wanted = index == self.unless(Slip::IndexNotRaised, depth);
            match self == Slip::ReplacesAll || is_wanted && self != Slip::ReplacesNone {
                true => {
                    self.shift(&operand, self.unless(Slip::ReplacementNotShifted, depth), meter)
                }
                false => Ok(Term::constant(index)),
            }
        })?;
        self.shift(&replaced, self.unless(Slip::BetaDoesNotShiftBack, -up), meter)
    }

    fn shift(self, term: &Term, by: i64, meter: &mut Meter) -> Result<Term, Halt> {
        let unused = Name::new("_");
        map_indices(term, 0, meter, &|_| unused, &|index, depth, _| {
            let moves = match self {
                Slip::ShiftNone => false,
                Slip::ShiftAll => true,
                Slip::ShiftOffByOne => index > depth,
                _ => index >= self.unless(Slip::CutoffNotRaised, depth),
            };
            Ok(Term::constant(if moves { index + by } else { index }))
        })
    }

    /// `amount`, or 0 if this is the slip that leaves it out.
    fn unless(self, slip: Slip, amount: i64) -> i64 {
        if self == slip { 0 } else { amount }
    }
}
