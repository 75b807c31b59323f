//! Big steps by substitution: t ⇓ v, where v ::= c | λx. t.

use std::rc::Rc;

use lamcheck_semantics::Name;

use super::fuel::Fuel;
use super::syntax::{Constant::*, Stop, Term, Term::*, delta, is_free};

/// t ⇓ v
pub fn eval(t: &Term, fuel: &mut Fuel) -> Result<Term, Stop<Term>> {
    match t {
        // ─────── B-Value    ─────────────── B-Abs
        //  c ⇓ c              λx. t ⇓ λx. t
        Const(_) | Abs(..) => Ok(t.clone()),

        // A bound variable is replaced before evaluation reaches it.
        Var(x) => Err(Stop::Unbound(*x)),

        App(t1, t2) => match (eval(t1, fuel)?, eval(t2, fuel)?) {
            // t₁ ⇓ λx. t₁₂    t₂ ⇓ v₂    [x↦v₂]t₁₂ ⇓ v
            // ──────────────────────────────────────── B-App
            //                t₁ t₂ ⇓ v
            (Abs(x, t12), v2) => eval(&fuel.beta(substitute(x, &v2, &t12))?, fuel),

            // t₁ ⇓ p    t₂ ⇓ n
            // ──────────────── B-AppPrim
            // t₁ t₂ ⇓ δ(p, n)
            (Const(Prim(p)), Const(Num(n))) => Ok(Const(delta(p, n))),

            (Const(Prim(p)), v2) => Err(Stop::NotANumber(p, v2)),
            (v1, _) => Err(Stop::NotAFunction(v1)),
        },

        // t₁ ⇓ v₁    [x↦v₁]t₂ ⇓ v
        // ─────────────────────── B-Let
        //  let x = t₁ in t₂ ⇓ v
        Let(x, t1, t2) => {
            let v1 = eval(t1, fuel)?;
            eval(&fuel.beta(substitute(*x, &v1, t2))?, fuel)
        }

        If(t1, t2, t3) => match eval(t1, fuel)? {
            //    t₁ ⇓ true    t₂ ⇓ v
            // ───────────────────────── B-IfTrue
            // if t₁ then t₂ else t₃ ⇓ v
            Const(Bool(true)) => eval(t2, fuel),

            //   t₁ ⇓ false    t₃ ⇓ v
            // ───────────────────────── B-IfFalse
            // if t₁ then t₂ else t₃ ⇓ v
            Const(Bool(false)) => eval(t3, fuel),

            v1 => Err(Stop::NotABoolean(v1)),
        },
    }
}

/// \[x↦s\]t
pub fn substitute(x: Name, s: &Term, t: &Term) -> Term {
    let within = |t| Rc::new(substitute(x, s, t));
    match t {
        Var(y) if *y == x => s.clone(),
        Var(_) | Const(_) => t.clone(),
        App(t1, t2) => App(within(t1), within(t2)),
        If(t1, t2, t3) => If(within(t1), within(t2), within(t3)),
        Abs(y, t1) => {
            let (y, t1) = substitute_under(x, s, *y, t1);
            Abs(y, Rc::new(t1))
        }
        Let(y, t1, t2) => {
            let (y, t2) = substitute_under(x, s, *y, t2);
            Let(y, within(t1), Rc::new(t2))
        }
    }
}

/// \[x↦s\](λy. t), as its parameter and its body.
fn substitute_under(x: Name, s: &Term, y: Name, t: &Term) -> (Name, Term) {
    if y == x {
        // The binder shadows x.
        (y, t.clone())
    } else if is_free(y, s) {
        // The binder would capture the y in s, so it is renamed first.
        let z = y.fresh(|z| z == x || is_free(z, s) || is_free(z, t));
        (z, substitute(x, s, &substitute(y, &Var(z), t)))
    } else {
        (y, substitute(x, s, t))
    }
}
