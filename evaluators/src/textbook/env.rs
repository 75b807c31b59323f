//! Big steps with environments and closures: ρ ⊢ t ⇓ v.

use std::rc::Rc;

use lamcheck_semantics::Name;

use super::fuel::Fuel;
use super::syntax::{Constant, Constant::*, Stop, Term, Term::*, delta};

/// v ::= c | \[ρ\](λx. t)
#[derive(Clone)]
pub enum Value {
    Const(Constant),
    Closure(Env, Name, Rc<Term>),
}

/// ρ ::= ε | ρ, x↦v
#[derive(Clone)]
pub enum Env {
    Empty,
    Binding(Rc<(Env, Name, Value)>),
}

impl Env {
    /// ρ, x↦v
    fn bind(&self, x: Name, v: Value) -> Env {
        Env::Binding(Rc::new((self.clone(), x, v)))
    }

    /// ρ(x), the rightmost binding of x.
    pub fn lookup(&self, x: Name) -> Option<Value> {
        let Env::Binding(binding) = self else { return None };
        let (rest, y, v) = &**binding;
        if x == *y { Some(v.clone()) } else { rest.lookup(x) }
    }
}

/// ρ ⊢ t ⇓ v
pub fn eval(env: &Env, t: &Term, fuel: &mut Fuel) -> Result<Value, Stop<Value>> {
    match t {
        // ───────── B-Value
        // ρ ⊢ c ⇓ c
        Const(c) => Ok(Value::Const(*c)),

        // ──────────── B-Var
        // ρ ⊢ x ⇓ ρ(x)
        Var(x) => env.lookup(*x).ok_or(Stop::Unbound(*x)),

        // ────────────────────── B-Abs
        // ρ ⊢ λx. t ⇓ [ρ](λx. t)
        Abs(x, t1) => Ok(Value::Closure(env.clone(), *x, t1.clone())),

        App(t1, t2) => match (eval(env, t1, fuel)?, eval(env, t2, fuel)?) {
            // ρ ⊢ t₁ ⇓ [ρ′](λx. t₁₂)    ρ ⊢ t₂ ⇓ v₂    ρ′, x↦v₂ ⊢ t₁₂ ⇓ v
            // ─────────────────────────────────────────────────────────── B-App
            //                        ρ ⊢ t₁ t₂ ⇓ v
            (Value::Closure(saved, x, t12), v2) => {
                eval(&saved.bind(x, v2), fuel.beta(t12.as_ref())?, fuel)
            }

            // ρ ⊢ t₁ ⇓ p    ρ ⊢ t₂ ⇓ n
            // ──────────────────────── B-AppPrim
            //   ρ ⊢ t₁ t₂ ⇓ δ(p, n)
            (Value::Const(Prim(p)), Value::Const(Num(n))) => Ok(Value::Const(delta(p, n))),

            (Value::Const(Prim(p)), v2) => Err(Stop::NotANumber(p, v2)),
            (v1, _) => Err(Stop::NotAFunction(v1)),
        },

        // ρ ⊢ t₁ ⇓ v₁    ρ, x↦v₁ ⊢ t₂ ⇓ v
        // ─────────────────────────────── B-Let
        //    ρ ⊢ let x = t₁ in t₂ ⇓ v
        Let(x, t1, t2) => {
            let v1 = eval(env, t1, fuel)?;
            eval(&env.bind(*x, v1), fuel.beta(t2.as_ref())?, fuel)
        }

        If(t1, t2, t3) => match eval(env, t1, fuel)? {
            //  ρ ⊢ t₁ ⇓ true    ρ ⊢ t₂ ⇓ v
            // ───────────────────────────── B-IfTrue
            // ρ ⊢ if t₁ then t₂ else t₃ ⇓ v
            Value::Const(Bool(true)) => eval(env, t2, fuel),

            // ρ ⊢ t₁ ⇓ false    ρ ⊢ t₃ ⇓ v
            // ───────────────────────────── B-IfFalse
            // ρ ⊢ if t₁ then t₂ else t₃ ⇓ v
            Value::Const(Bool(false)) => eval(env, t3, fuel),

            v1 => Err(Stop::NotABoolean(v1)),
        },
    }
}
