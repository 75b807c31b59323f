//! `env`: big-step evaluation with environments and closures, ρ ⊢ t ⇓ v. It is meant to be read.

use lamcheck_semantics::{Binder, Constant, Datum, Derivation, Env, Fault, Fuel, Halt, Kind};
use lamcheck_semantics::{Rule, Term, Value};

use crate::big_step::{self, By, Inference, Prover, Rules};
use crate::{Evaluator, Meter};

/// The evaluator `env`.
#[derive(Clone, Copy, Debug)]
pub struct Environments;

impl Rules for Environments {
    type Env = Env;
    type Value = Value;

    fn infer(prover: &mut Prover<Self>, env: &Env, term: &Term) -> Inference<Self> {
        match term.kind() {
            // ─────────── B-True, B-False, B-Zero, B-Value
            // ρ ⊢ c ⇓ c
            Kind::Const(c) => Ok(By::Value(Rule::for_constant(c), Value::Const(c.clone()))),

            // ────────────── B-Var
            // ρ ⊢ x ⇓ ρ(x)
            Kind::Var(x) => match env.lookup(*x) {
                Some(value) => Ok(By::Value(Rule::BVar, value.clone())),
                None => Err(Fault::Unbound(*x).at(term)),
            },

            // ──────────────────────── B-Abs
            // ρ ⊢ λx. t ⇓ [ρ](λx. t)
            Kind::Abs(_) => Ok(By::Value(Rule::BAbs, Value::closure(env, term))),

            // ρ ⊢ t ⇓ n
            // ─────────────────── B-Succ, B-PredZero, B-PredSucc, B-IszeroZero, B-IszeroSucc
            // ρ ⊢ p t ⇓ δ(p, n)
            Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
                let arguments = prover.eval_each(env, operands)?;
                let delta = primitive.apply(&arguments).map_err(|fault| fault.at(term))?;
                Ok(By::Value(delta.big, Value::Const(delta.value)))
            }

            // B-App and B-AppPrim, below, both start with these premises.
            Kind::App(operator, operands) => {
                let function = prover.eval(env, operator)?;
                let arguments = prover.eval_each(env, operands)?;
                apply(&function, &arguments).map_err(|fault| fault.at(term))
            }

            // ρ ⊢ t₁ ⇓ v₁    ρ, x↦v₁ ⊢ t₂ ⇓ v
            // ──────────────────────────────── B-Let
            //   ρ ⊢ let x = t₁ in t₂ ⇓ v
            Kind::Let(bound, binder) => {
                let values = prover.eval_each(env, bound)?;
                enter(Rule::BLet, env, binder, &values).map_err(|fault| fault.at(term))
            }

            //  ρ ⊢ t₁ ⇓ true    ρ ⊢ t₂ ⇓ v
            // ─────────────────────────────── B-IfTrue, and B-IfFalse likewise
            // ρ ⊢ if t₁ then t₂ else t₃ ⇓ v
            Kind::If([guard, yes, no]) => match prover.eval(env, guard)?.constant() {
                Some(Constant::Bool(true)) => {
                    Ok(By::Premise(Rule::BIfTrue, env.clone(), yes.clone()))
                }
                Some(Constant::Bool(false)) => {
                    Ok(By::Premise(Rule::BIfFalse, env.clone(), no.clone()))
                }
                other => Err(Fault::NotABoolean(other.cloned()).at(term)),
            },
        }
    }
}

fn apply(function: &Value, arguments: &[Value]) -> Result<By<Environments>, Fault> {
    match function {
        // ρ ⊢ t₁ ⇓ [ρ′](λx. t₁₂)    ρ ⊢ t₂ ⇓ v₂    ρ′, x↦v₂ ⊢ t₁₂ ⇓ v
        // ──────────────────────────────────────────────────────────── B-App
        //                        ρ ⊢ t₁ t₂ ⇓ v
        Value::Closure(closure) if let Kind::Abs(binder) = closure.abstraction.kind() => {
            enter(Rule::BApp, &closure.env, binder, arguments)
        }

        // ρ ⊢ t₁ ⇓ p    ρ ⊢ t₂ ⇓ n
        // ───────────────────────── B-AppPrim
        //   ρ ⊢ t₁ t₂ ⇓ δ(p, n)
        Value::Const(Constant::Primitive(primitive)) => {
            Ok(By::Value(Rule::BAppPrim, Value::Const(primitive.apply(arguments)?.value)))
        }

        other => Err(Fault::NotAFunction(other.constant().cloned())),
    }
}

/// The premise ρ, x↦v ⊢ t ⇓ v′.
fn enter(
    rule: Rule,
    env: &Env,
    binder: &Binder,
    arguments: &[Value],
) -> Result<By<Environments>, Fault> {
    if binder.params.len() != arguments.len() {
        return Err(Fault::Arity { expected: binder.params.len(), found: arguments.len() });
    }
    let mut env = env.clone();
    for (param, argument) in binder.params.iter().zip(arguments) {
        env = env.bind(*param, argument.clone());
    }
    Ok(By::Premise(rule, env, binder.body.clone()))
}

impl Evaluator for Environments {
    fn name(&self) -> &'static str {
        "env"
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        Ok(big_step::evaluate::<Self>(term, meter)?.read_back()?)
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.is_big_step()
    }

    fn derive(&self, term: &Term, fuel: Fuel) -> Option<Result<Derivation, Halt>> {
        Some(big_step::derive::<Self>(term, fuel).map(Derivation::Env))
    }
}
