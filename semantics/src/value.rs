//! The values of the environment semantics, and how they read back as terms.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{Constant, Datum, Env, Limit, Term};

/// v ::= c | \[ρ\](λx. t)
#[derive(Clone)]
pub enum Value {
    /// A constant.
    Const(Constant),
    /// A function with the environment in which it was made.
    Closure(Rc<Closure>),
}

/// \[ρ\](λx. t)
pub struct Closure {
    /// ρ
    pub env: Env,
    /// λx. t
    pub abstraction: Term,
}

impl Value {
    /// \[env\](abstraction)
    #[inline]
    pub fn closure(env: &Env, abstraction: &Term) -> Value {
        Value::Closure(Rc::new(Closure { env: env.clone(), abstraction: abstraction.clone() }))
    }

    /// The term that this value stands for: each closure with its environment substituted in.
    ///
    /// A closure that is shared is read once, so the time is linear in the value's graph.
    pub fn read_back(&self) -> Result<Term, Limit> {
        let mut read = Read::default();
        let mut pending = Vec::new();
        loop {
            let value = pending.pop().unwrap_or(self);
            match (read.get(value), value) {
                (Some(term), _) if std::ptr::eq(value, self) => return Ok(term),
                (None, Value::Closure(closure)) => {
                    let captured = closure.abstraction.free().iter();
                    let captured = captured.filter_map(|name| closure.env.lookup(name));
                    let unread: Vec<_> = captured.filter(|v| read.get(v).is_none()).collect();
                    if unread.is_empty() {
                        read.close(closure)?;
                    } else {
                        pending.push(value);
                        pending.extend(unread);
                    }
                }
                _ => {}
            }
        }
    }
}

/// The closures read back so far.
#[derive(Default)]
struct Read(FxHashMap<*const Closure, Term>);

impl Read {
    fn get(&self, value: &Value) -> Option<Term> {
        match value {
            Value::Const(constant) => Some(Term::constant(constant.clone())),
            Value::Closure(closure) => self.0.get(&Rc::as_ptr(closure)).cloned(),
        }
    }

    fn close(&mut self, closure: &Rc<Closure>) -> Result<(), Limit> {
        let term = closure.abstraction.substitute(|name| self.get(closure.env.lookup(name)?));
        if term.size() > Limit::NODES {
            return Err(Limit::ResultSize);
        }
        self.0.insert(Rc::as_ptr(closure), term);
        Ok(())
    }
}

impl Datum for Value {
    #[inline]
    fn constant(&self) -> Option<&Constant> {
        match self {
            Value::Const(constant) => Some(constant),
            Value::Closure(_) => None,
        }
    }
}
