//! A normal-order normaliser with names, that makes one slip.

use lamcheck_evaluators::Meter;
use lamcheck_semantics::{Binder, Halt, Kind, Limit, Name, Term, stack};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slip {
    Captures,
    EntersShadow,
    RenamesBinderOnly,
    IgnoresBody,
    IgnoresOperand,
    RenamingCaptures,
    Weak,
    HeadOnly,
}

/// What an abstraction's binder and an operand contract to.
type Contract<'a> = &'a dyn Fn(&Binder, &Term, &mut Meter) -> Result<Term, Halt>;

pub(super) fn normalise(slip: Slip, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
    normal_form(Some(slip), term, meter, &|binder, operand, _| {
        Ok(substitute(slip, &binder.body, binder.params[0], operand))
    })
}

/// Contracts each redex in normal order, but for those that `slip` leaves alone.
pub(super) fn normal_form(
    slip: Option<Slip>,
    term: &Term,
    meter: &mut Meter,
    contract: Contract,
) -> Result<Term, Halt> {
    let term = head(term, meter, contract)?;
    let mut inside = |part| stack::guard(|| normal_form(slip, part, meter, contract));
    match term.kind() {
        Kind::Abs(binder) if slip != Some(Slip::Weak) => {
            Ok(Term::abs(binder.params[0], inside(&binder.body)?))
        }
        Kind::App(operator, operands) if slip != Some(Slip::HeadOnly) => {
            Ok(Term::app(inside(operator)?, inside(&operands[0])?))
        }
        _ => Ok(term.clone()),
    }
}

fn head(term: &Term, meter: &mut Meter, contract: Contract) -> Result<Term, Halt> {
    meter.work(1)?;
    let Kind::App(operator, operands) = term.kind() else { return Ok(term.clone()) };
    stack::guard(|| match head(operator, meter, contract)? {
        function if function.size() > 10_000 => Err(Limit::Work.into()),
        ref function if let Kind::Abs(binder) = function.kind() => {
            meter.beta()?;
            head(&contract(binder, &operands[0], meter)?, meter, contract)
        }
        neutral => Ok(Term::app(neutral, operands[0].clone())),
    })
}

fn substitute(slip: Slip, term: &Term, x: Name, value: &Term) -> Term {
    stack::guard(|| match term.kind() {
        Kind::Var(y) if *y == x => value.clone(),
        Kind::Abs(binder) => {
            let (y, body) = (binder.params[0], &binder.body);
            if y == x && slip != Slip::EntersShadow {
                return term.clone();
            }
            if !value.free().contains(y) || slip == Slip::Captures {
                return Term::abs(y, substitute(slip, body, x, value));
            }
            let fresh = y.fresh(|z| {
                let (in_body, in_operand) = (body.free().contains(z), value.free().contains(z));
                z == y
                    || z == x
                    || in_body && slip != Slip::IgnoresBody
                    || in_operand && slip != Slip::IgnoresOperand
            });
            let body = match slip {
                Slip::RenamesBinderOnly => body.clone(),
                Slip::RenamingCaptures => substitute(Slip::Captures, body, y, &Term::var(fresh)),
                _ => body.substitute(|z| (z == y).then(|| Term::var(fresh))),
            };
            Term::abs(fresh, substitute(slip, &body, x, value))
        }
        _ => term.map(|child| substitute(slip, child, x, value)),
    })
}
