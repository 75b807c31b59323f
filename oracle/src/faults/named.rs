//! A normal-order normaliser with names, that makes one slip.

use lamcheck_evaluators::Meter;
use lamcheck_semantics::{Halt, Kind, Limit, Name, Term, stack};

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

pub(super) fn normalise(slip: Slip, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
    let term = head(slip, term, meter)?;
    stack::guard(|| match term.kind() {
        Kind::Abs(binder) if slip != Slip::Weak => {
            Ok(Term::abs(binder.params[0], normalise(slip, &binder.body, meter)?))
        }
        Kind::App(operator, operands) if slip != Slip::HeadOnly => {
            Ok(Term::app(normalise(slip, operator, meter)?, normalise(slip, &operands[0], meter)?))
        }
        _ => Ok(term.clone()),
    })
}

fn head(slip: Slip, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
    meter.work(1)?;
    let Kind::App(operator, operands) = term.kind() else { return Ok(term.clone()) };
    stack::guard(|| match head(slip, operator, meter)? {
        function if function.size() > 10_000 => Err(Limit::Work.into()),
        ref function if let Kind::Abs(binder) = function.kind() => {
            meter.beta()?;
            head(slip, &substitute(slip, &binder.body, binder.params[0], &operands[0]), meter)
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
