//! The small-step rules for call by value. They are meant to be read.

use lamcheck_semantics::{Binder, Constant, Fault, Kind, Primitive, Rule, Term};

use super::replace::replace;

/// Where the next step of a term happens.
pub(super) enum Shape<'a> {
    /// Nowhere.
    Value,
    /// Nowhere: `succ n` is only another way to write this numeral.
    Numeral(Term),
    /// In the child at this position, by this rule.
    Congruence(Rule, usize, &'a Term),
    /// Here, unless the term is stuck.
    Redex,
}

/// v ::= c | λx. t
fn is_value(term: &Term) -> bool {
    matches!(term.kind(), Kind::Const(_) | Kind::Abs(_))
}

fn first_unevaluated(terms: &[Term]) -> Option<(usize, &Term)> {
    terms.iter().enumerate().find(|(_, term)| !is_value(term))
}

/// The congruence rules.
#[inline]
pub(super) fn shape(term: &Term) -> Shape<'_> {
    match term.kind() {
        _ if is_value(term) => Shape::Value,

        //    t₁ → t₁′
        // ──────────────── E-App1
        // t₁ t₂ → t₁′ t₂
        Kind::App(operator, _) if !is_value(operator) => {
            Shape::Congruence(Rule::EApp1, 0, operator)
        }

        //    t₂ → t₂′
        // ──────────────── E-App2, or E-Succ, E-Pred or E-IsZero if v₁ is that primitive
        // v₁ t₂ → v₁ t₂′
        Kind::App(operator, operands) if let Some((i, operand)) = first_unevaluated(operands) => {
            let rule = match operator.as_primitive() {
                Some(Primitive::Succ) => Rule::ESucc,
                Some(Primitive::Pred) => Rule::EPred,
                Some(Primitive::IsZero) => Rule::EIsZero,
                None => Rule::EApp2,
            };
            Shape::Congruence(rule, i + 1, operand)
        }

        Kind::App(operator, operands)
            if operator.as_primitive() == Some(Primitive::Succ)
                && let Ok(delta) = Primitive::Succ.apply(operands) =>
        {
            Shape::Numeral(Term::constant(delta.value))
        }

        //                t₁ → t₁′
        // ────────────────────────────────────── E-Let
        // let x = t₁ in t₂ → let x = t₁′ in t₂
        Kind::Let(bound, _) if let Some((i, term)) = first_unevaluated(bound) => {
            Shape::Congruence(Rule::ELet, i, term)
        }

        //                     t₁ → t₁′
        // ──────────────────────────────────────────────── E-If
        // if t₁ then t₂ else t₃ → if t₁′ then t₂ else t₃
        Kind::If([guard, ..]) if !is_value(guard) => Shape::Congruence(Rule::EIf, 0, guard),

        _ => Shape::Redex,
    }
}

/// The computation rules, for a term whose shape is `Redex`.
#[inline]
pub(super) fn contract(redex: &Term) -> Result<(Rule, Term), Fault> {
    match redex.kind() {
        Kind::App(operator, operands) => match operator.kind() {
            // (λx. t₁₂) v₂ → [x↦v₂]t₁₂    E-AppAbs
            Kind::Abs(binder) => Ok((Rule::EAppAbs, instantiate(binder, operands)?)),

            // p n → δ(p, n)    E-PredZero, E-PredSucc, E-IszeroZero, E-IszeroSucc
            Kind::Const(Constant::Primitive(primitive)) => {
                let delta = primitive.apply(operands)?;
                Ok((delta.small.unwrap_or(Rule::ESucc), Term::constant(delta.value)))
            }

            _ => Err(Fault::NotAFunction(operator.as_constant().cloned())),
        },

        // let x = v₁ in t₂ → [x↦v₁]t₂    E-LetV
        Kind::Let(values, binder) => Ok((Rule::ELetV, instantiate(binder, values)?)),

        // if true then t₂ else t₃ → t₂    E-IfTrue, and E-IfFalse likewise
        Kind::If([guard, yes, no]) => match guard.as_constant() {
            Some(Constant::Bool(true)) => Ok((Rule::EIfTrue, yes.clone())),
            Some(Constant::Bool(false)) => Ok((Rule::EIfFalse, no.clone())),
            other => Err(Fault::NotABoolean(other.cloned())),
        },

        Kind::Var(x) => Err(Fault::Unbound(*x)),

        Kind::Const(_) | Kind::Abs(_) => unreachable!("a value is not a redex"),
    }
}

fn instantiate(binder: &Binder, values: &[Term]) -> Result<Term, Fault> {
    if binder.params.len() != values.len() {
        return Err(Fault::Arity { expected: binder.params.len(), found: values.len() });
    }
    Ok(replace(&binder.body, &binder.params, values))
}
