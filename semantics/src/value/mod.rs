//! The values of the environment semantics, and how they read back as terms.

pub(crate) mod changes;
pub(crate) mod constant;
pub(crate) mod env;
pub(crate) mod freeze;
pub(crate) mod location;
pub(crate) mod object;
pub(crate) mod store;
pub(crate) mod view;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{
    Constant, Datum, Env, Identity, Kind, Limit, Location, Mention, Opaque, Term, View, cells,
    stack,
};

/// v ::= c | \[ρ\](λx. t) | (v . v)
#[derive(Clone)]
pub enum Value {
    /// A constant.
    Const(Constant),
    /// A function with the environment in which it was made.
    Closure(Rc<Closure>),
    /// A pair that the program made.
    Pair(Rc<Pair>),
    /// A pair that the program quoted. It is the same one each time that it is evaluated.
    Quoted(Term),
    /// ℓ: not a value, but what an environment holds for a variable that is kept in a cell.
    Cell(Location),
}

/// \[ρ\](λx. t), or under a lazy strategy the thunk \[ρ\](t).
pub struct Closure {
    /// ρ
    pub env: Env,
    /// λx. t, or t
    pub term: Term,
}

/// (v . v)
pub struct Pair([Value; 2]);

impl Drop for Pair {
    fn drop(&mut self) {
        cells::freed(1);
        let nil = || Value::Const(Constant::Nil);
        stack::release(std::mem::replace(&mut self.0, [nil(), nil()]));
    }
}

impl Value {
    /// \[env\](term)
    #[inline]
    pub fn closure(env: &Env, term: &Term) -> Value {
        Value::Closure(Rc::new(Closure { env: env.clone(), term: term.clone() }))
    }

    /// This closure, if its term is not an abstraction, and so has yet to be evaluated.
    #[inline]
    pub fn as_thunk(&self) -> Option<&Closure> {
        match self {
            Value::Closure(closure) if !matches!(closure.term.kind(), Kind::Abs(_)) => {
                Some(closure)
            }
            _ => None,
        }
    }

    /// Identifies a closure or a pair among those that are alive.
    pub fn address(&self) -> Option<usize> {
        match self {
            Value::Closure(closure) => Some(Rc::as_ptr(closure).addr()),
            Value::Pair(pair) => Some(Rc::as_ptr(pair).addr()),
            Value::Quoted(datum) => Some(datum.address()),
            Value::Const(_) | Value::Cell(_) => None,
        }
    }

    /// The term that this value stands for: each closure with its environment substituted in.
    ///
    /// What is shared is read once, so the time is linear in the value's graph.
    pub fn read_back(&self) -> Result<Term, Limit> {
        if let Value::Const(constant) = self {
            return Ok(Term::constant(constant.clone()));
        }
        let mut read = Read::default();
        let mut pending = Vec::new();
        loop {
            let value = pending.pop().unwrap_or(self);
            match read.get(value) {
                Some(term) if std::ptr::eq(value, self) => return Ok(term),
                Some(_) => {}
                None => {
                    let waiting = pending.len();
                    pending.push(value);
                    value
                        .each_part(|part| pending.extend(read.get(part).is_none().then_some(part)));
                    if pending.len() == waiting + 1 {
                        read.add(value)?;
                    }
                }
            }
        }
    }

    fn each_part<'a>(&'a self, visit: impl FnMut(&'a Value)) {
        match self {
            Value::Closure(closure) => {
                closure.term.free().iter().filter_map(|x| closure.env.lookup(x)).for_each(visit);
            }
            Value::Pair(pair) => pair.0.iter().for_each(visit),
            Value::Const(_) | Value::Quoted(_) | Value::Cell(_) => {}
        }
    }
}

/// The closures and pairs read back so far.
#[derive(Default)]
struct Read(FxHashMap<Option<usize>, Term>);

impl Read {
    fn get(&self, value: &Value) -> Option<Term> {
        match value {
            Value::Const(constant) => Some(Term::constant(constant.clone())),
            Value::Quoted(datum) => Some(datum.clone()),
            Value::Cell(location) => Some(Kind::Cell(*location).into()),
            Value::Closure(_) | Value::Pair(_) => self.0.get(&value.address()).cloned(),
        }
    }

    /// Reads `value`, whose parts have been read.
    fn add(&mut self, value: &Value) -> Result<(), Limit> {
        let term = match value {
            Value::Closure(closure) => {
                closure.term.substitute(|x| self.get(closure.env.lookup(x)?))
            }
            Value::Pair(pair)
                if let [Some(first), Some(rest)] = pair.0.each_ref().map(|v| self.get(v)) =>
            {
                Term::cons(first, rest)
            }
            _ => return Ok(()),
        };
        term.refuse_if_unprintable()?;
        self.0.insert(value.address(), term);
        Ok(())
    }
}

#[doc(hidden)]
impl Term {
    /// Stops a read-back as soon as its result must be too large. A Scheme procedure may be any
    /// size, since it is not printed.
    pub fn refuse_if_unprintable(&self) -> Result<(), Limit> {
        let printed = matches!(self.kind(), Kind::Abs(binder) if binder.style.identity == Identity::None)
            && !self.mentions(Mention::Location);
        if printed && self.is_vast() { Err(Limit::ResultSize) } else { Ok(()) }
    }
}

impl Datum for Value {
    #[inline]
    fn of(constant: Constant) -> Value {
        Value::Const(constant)
    }

    fn quoted(datum: &Term) -> Value {
        datum
            .as_constant()
            .map_or_else(|| Value::Quoted(datum.clone()), |c| Value::Const(c.clone()))
    }

    fn address(&self) -> Option<usize> {
        Value::address(self)
    }

    fn cons(first: Value, rest: Value) -> Value {
        cells::made(1);
        Value::Pair(Rc::new(Pair([first, rest])))
    }

    #[inline]
    fn view(&self) -> View<Value> {
        match self {
            Value::Const(constant) => View::Atom(constant.clone()),
            Value::Pair(pair) => View::Pair(pair.0[0].clone(), pair.0[1].clone()),
            Value::Quoted(datum) if let Kind::Pair([first, rest]) = datum.kind() => {
                View::Pair(Value::quoted(first), Value::quoted(rest))
            }
            _ => View::Atom(Constant::Opaque(Opaque::Function)),
        }
    }

    fn is(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Const(a), Value::Const(b)) => a.is(b),
            (Value::Cell(a), Value::Cell(b)) => a == b,
            _ => self.address().is_some() && self.address() == other.address(),
        }
    }
}
