//! Between the textbook's terms, values and errors, and those of the core language.

use std::rc::Rc;

use lamcheck_semantics::{self as core, Datum, Dialect, Halt, Kind, RunError, Style, Truth};

use super::env::Value;
use super::fuel::Fuel;
use super::syntax::{Constant::*, Primitive, Primitive::*, Stop, Term, Term::*};

const BEYOND: &str = "other dialects, or numerals of 2⁶³ or more, in a textbook evaluator";

/// `term` as a textbook term. Its numerals leave more room in a `u64` than a run can use up.
pub fn from_core(term: &core::Term) -> Result<Term, Halt> {
    let part = |term| from_core(term).map(Rc::new);
    let param = |binder: &core::Binder| match binder.params[..] {
        [x] if binder.style == Style::default() => Some(x),
        _ => None,
    };
    Ok(match term.kind() {
        Kind::Var(x) => Var(*x),
        Kind::Abs(binder) if let Some(x) = param(binder) => Abs(x, part(&binder.body)?),
        Kind::App(t1, operands) if let [t2] = &operands[..] => App(part(t1)?, part(t2)?),
        Kind::Let(bound, binder) if let (Some(x), [t1]) = (param(binder), &bound[..]) => {
            Let(x, part(t1)?, part(&binder.body)?)
        }
        Kind::If(Truth::Boolean, [t1, t2, t3]) => If(part(t1)?, part(t2)?, part(t3)?),
        Kind::Const(core::Constant::Bool(b)) => Const(Bool(*b)),
        Kind::Const(core::Constant::Number(n)) if let Some(n @ 0..) = n.as_i64() => {
            Const(Num(n.unsigned_abs()))
        }
        _ => [Succ, Pred, IsZero]
            .into_iter()
            .find(|p| term.as_primitive() == Some(primitive(*p)))
            .map(|p| Const(Prim(p)))
            .ok_or_else(|| Halt::unsupported(BEYOND).or_at(term.span()))?,
    })
}

fn primitive(p: Primitive) -> core::Primitive {
    match p {
        Succ => core::Primitive::SUCC,
        Pred => core::Primitive::PRED,
        IsZero => core::Primitive::IS_ZERO,
    }
}

/// `t` as a core term.
pub fn to_core(t: &Term) -> core::Term {
    match t {
        Var(x) => core::Term::var(*x),
        Abs(x, t1) => core::Term::abs(*x, to_core(t1)),
        App(t1, t2) => core::Term::app(to_core(t1), to_core(t2)),
        Let(x, t1, t2) => core::Term::let_in(*x, to_core(t1), to_core(t2)),
        If(t1, t2, t3) => core::Term::if_then(to_core(t1), to_core(t2), to_core(t3)),
        Const(Bool(b)) => core::Term::constant(*b),
        Const(Num(n)) => Dialect::Lambda.read_term(&n.to_string()).expect("a numeral reads"),
        Const(Prim(p)) => core::Term::constant(primitive(*p)),
    }
}

/// The term that `v` stands for: a closure has its environment substituted in.
pub fn read_back(v: &Value, fuel: &mut Fuel) -> Result<core::Term, Halt> {
    let (env, function) = match v {
        Value::Const(c) => return Ok(to_core(&Const(*c))),
        Value::Closure(env, x, body) => (env, to_core(&Abs(*x, body.clone()))),
    };
    let is_paid = fuel.pay(function.size());
    let image = |x| env.lookup(x).filter(|_| is_paid).and_then(|v| read_back(&v, fuel).ok());
    let closed = function.substitute(image);
    if fuel.pay(0) { Ok(closed) } else { Err(fuel.shortage()) }
}

/// The `result` of a run in the core's terms, given the `term` that each value stands for.
pub fn result<V>(
    result: Result<V, Stop<V>>,
    fuel: &mut Fuel,
    term: impl Fn(&V, &mut Fuel) -> Result<core::Term, Halt>,
) -> Result<core::Term, Halt> {
    Err(Halt::from(match result {
        Ok(v) => return term(&v, fuel),
        Err(Stop::OutOfFuel) => return Err(fuel.shortage()),
        Err(Stop::Unbound(x)) => RunError::Unbound(x),
        Err(Stop::NotAFunction(v)) => RunError::NotAFunction(term(&v, fuel)?.outline()),
        Err(Stop::NotABoolean(v)) => {
            RunError::WrongType { who: "if", wanted: "a boolean", found: term(&v, fuel)?.outline() }
        }
        Err(Stop::NotANumber(p, v)) => {
            let (who, found) = (primitive(p).name(), term(&v, fuel)?.outline());
            RunError::WrongType { who, wanted: "a number", found }
        }
    }))
}
