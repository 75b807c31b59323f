//! Small steps: t → t′, again and again until t is a value.

use std::rc::Rc;

use super::fuel::Fuel;
use super::subst::substitute;
use super::syntax::{Constant::*, Stop, Term, Term::*, delta};

/// t →* v
pub fn eval(t: &Term, fuel: &mut Fuel) -> Result<Term, Stop<Term>> {
    let mut t = t.clone();
    while !is_value(&t) {
        t = step(&t, fuel)?;
    }
    Ok(t)
}

/// v ::= c | λx. t
fn is_value(t: &Term) -> bool {
    matches!(t, Const(_) | Abs(..))
}

/// t → t′
fn step(t: &Term, fuel: &mut Fuel) -> Result<Term, Stop<Term>> {
    match t {
        //    t₁ → t₁′
        // ────────────── E-App1
        // t₁ t₂ → t₁′ t₂
        App(t1, t2) if !is_value(t1) => Ok(App(Rc::new(step(t1, fuel)?), t2.clone())),

        //    t₂ → t₂′
        // ────────────── E-App2
        // v₁ t₂ → v₁ t₂′
        App(v1, t2) if !is_value(t2) => Ok(App(v1.clone(), Rc::new(step(t2, fuel)?))),

        App(v1, v2) => match (&**v1, &**v2) {
            // ──────────────────────── E-AppAbs
            // (λx. t₁₂) v₂ → [x↦v₂]t₁₂
            (Abs(x, t12), v2) => fuel.beta(substitute(*x, v2, t12)),

            // ───────────── E-Prim
            // p n → δ(p, n)
            (Const(Prim(p)), Const(Num(n))) => Ok(Const(delta(*p, *n))),

            (Const(Prim(p)), v2) => Err(Stop::NotANumber(*p, v2.clone())),
            (v1, _) => Err(Stop::NotAFunction(v1.clone())),
        },

        //               t₁ → t₁′
        // ──────────────────────────────────── E-Let
        // let x = t₁ in t₂ → let x = t₁′ in t₂
        Let(x, t1, t2) if !is_value(t1) => Ok(Let(*x, Rc::new(step(t1, fuel)?), t2.clone())),

        // ─────────────────────────── E-LetV
        // let x = v₁ in t₂ → [x↦v₁]t₂
        Let(x, v1, t2) => fuel.beta(substitute(*x, v1, t2)),

        //                    t₁ → t₁′
        // ────────────────────────────────────────────── E-If
        // if t₁ then t₂ else t₃ → if t₁′ then t₂ else t₃
        If(t1, t2, t3) if !is_value(t1) => Ok(If(Rc::new(step(t1, fuel)?), t2.clone(), t3.clone())),

        If(v1, t2, t3) => match &**v1 {
            // ──────────────────────────── E-IfTrue
            // if true then t₂ else t₃ → t₂
            Const(Bool(true)) => Ok(Term::clone(t2)),

            // ───────────────────────────── E-IfFalse
            // if false then t₂ else t₃ → t₃
            Const(Bool(false)) => Ok(Term::clone(t3)),

            v1 => Err(Stop::NotABoolean(v1.clone())),
        },

        // A bound variable is replaced before evaluation reaches it.
        Var(x) => Err(Stop::Unbound(*x)),

        Const(_) | Abs(..) => unreachable!("a value takes no step"),
    }
}
