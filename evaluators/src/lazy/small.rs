//! The computation rules of the strategies that may substitute a term that is not a value.

use lamcheck_semantics::{
    Assign, Binder, Constant, Datum, Halt, Kind, Laziness, Limit, Rule, Runtime, Surplus, Template,
};
use lamcheck_semantics::{Term, View};

use crate::driver::small_step::Context;
use crate::driver::store::{Stored, World};
use crate::reference;
use crate::reference::replace::{is_affordable, replace};

/// `(cons t₁ t₂)` is already a value. This is that value.
pub(crate) fn as_pair(term: &Term) -> Option<Term> {
    let Kind::App(operator, operands) = term.kind() else { return None };
    let is_cons = matches!(operator.as_primitive()?.laziness(operands.len()), Ok(Laziness::Cons));
    is_cons.then(|| Term::cons(operands[0].clone(), operands[1].clone()))
}

pub(crate) fn contract<S>(
    redex: &Term,
    context: &mut Context<S>,
    world: &mut World<Term>,
) -> Result<(Rule, Term), Halt> {
    match redex.kind() {
        // (λx. t₁₂) t₂ → [x↦t₂]t₁₂    E-AppAbs
        Kind::App(operator, operands)
            if let Kind::Abs(binder) = operator.kind()
                && !binder.is_curried_over(operands.len()) =>
        {
            Ok((Rule::EAppAbs, instantiate(binder, operands, world)?))
        }

        Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
            match primitive.laziness(operands.len())? {
                // (car (cons t₁ t₂)) → t₁    E-Select
                Laziness::Select(position) => match operands[0].view() {
                    View::Pair(first, rest) => {
                        Ok((Rule::ESelect, if position == 0 { first } else { rest }))
                    }
                    View::Atom(found) => Err(primitive.needs_pair(found)),
                },
                Laziness::Defined => {
                    Ok((Rule::EUnfold, Template::Defined(primitive).fill(operands, redex.span())))
                }
                Laziness::Strict | Laziness::Cons => {
                    let result = primitive.on_outlines(operands.iter().map(Term::outline))?;
                    Ok((primitive.rules(operands).1, result))
                }
            }
        }

        // let x = t₁ in t₂ → [x↦t₁]t₂    E-LetN
        Kind::Let(bound, binder) => Ok((Rule::ELetN, instantiate(binder, bound, world)?)),

        // (define ℓ t) | σ → unspecified | σ, ℓ↦t    E-Define
        Kind::Assign(Assign::Define, parts) => {
            for (target, term) in Assign::pairs(parts) {
                world.define_once(Stored::named_by(target)?, term.clone())?;
            }
            Ok((Rule::EDefine, Term::constant(Constant::Unspecified)))
        }
        Kind::Assign(Assign::Set, _) => Err(Halt::effect()),

        // The rest contract as they do by value.
        _ => reference::small::contract(redex, context, world),
    }
}

fn instantiate(binder: &Binder, operands: &[Term], world: &mut World<Term>) -> Result<Term, Halt> {
    binder.arity().check(operands.len())?;
    if !is_affordable(&binder.body, &binder.params) {
        return Err(Limit::Memory.into());
    }
    if binder.style.surplus != Surplus::Listed {
        return Ok(replace(&binder.body, &binder.params, operands));
    }
    let (named, rest) = operands.split_at(binder.params.len() - 1);
    Ok(replace(&binder.body, &binder.params, &[named, &[world.list(rest)]].concat()))
}
