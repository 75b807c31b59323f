//! The language of the three textbook evaluators: the λ-calculus with booleans and numbers.

use std::rc::Rc;

use lamcheck_semantics::Name;

use self::{Constant::*, Primitive::*, Term::*};

/// t ::= x | λx. t | t t | let x = t in t | if t then t else t | c
#[derive(Clone)]
pub enum Term {
    Var(Name),
    Abs(Name, Rc<Term>),
    App(Rc<Term>, Rc<Term>),
    Let(Name, Rc<Term>, Rc<Term>),
    If(Rc<Term>, Rc<Term>, Rc<Term>),
    Const(Constant),
}

/// c ::= true | false | n | p
#[derive(Clone, Copy)]
pub enum Constant {
    Bool(bool),
    Num(u64),
    Prim(Primitive),
}

/// p ::= succ | pred | iszero
#[derive(Clone, Copy)]
pub enum Primitive {
    Succ,
    Pred,
    IsZero,
}

/// δ(p, n), the result of a primitive.
pub fn delta(p: Primitive, n: u64) -> Constant {
    match (p, n) {
        (Succ, n) => Num(n + 1),
        (Pred, 0) => Num(0),
        (Pred, n) => Num(n - 1),
        (IsZero, n) => Bool(n == 0),
    }
}

/// x ∈ FV(t)
pub fn is_free(x: Name, t: &Term) -> bool {
    match t {
        Var(y) => x == *y,
        Abs(y, t1) => x != *y && is_free(x, t1),
        App(t1, t2) => is_free(x, t1) || is_free(x, t2),
        Let(y, t1, t2) => is_free(x, t1) || (x != *y && is_free(x, t2)),
        If(t1, t2, t3) => is_free(x, t1) || is_free(x, t2) || is_free(x, t3),
        Const(_) => false,
    }
}

/// Why a term has no value. In all but the last case it is stuck: no rule applies.
pub enum Stop<Value> {
    Unbound(Name),
    NotAFunction(Value),
    NotABoolean(Value),
    NotANumber(Primitive, Value),
    OutOfFuel,
}
