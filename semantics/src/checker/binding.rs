//! The two ways in which a derivation treats variables, as the checker sees them.

use rustc_hash::FxHashSet;

use crate::{Binder, Constant, Datum, Env, Kind, Limit, Name, Term, Value, stack};

/// Everything in which the rules for ρ ⊢ t ⇓ v and for t ⇓ v differ.
pub(super) trait Discipline {
    type Env: Clone + Default;
    type Value: Clone + Datum;

    fn constant(constant: Constant) -> Self::Value;
    fn lookup(env: &Self::Env, name: Name) -> Option<Self::Value>;
    /// The value of an abstraction.
    fn close(env: &Self::Env, abstraction: &Term) -> Self::Value;
    /// The inverse of `close`.
    fn open(function: &Self::Value) -> Option<(Self::Env, &Binder)>;
    /// Where and what the last premise of B-App or B-Let evaluates.
    fn enter(env: &Self::Env, binder: &Binder, arguments: &[Self::Value]) -> (Self::Env, Term);
    fn read_back(value: &Self::Value) -> Result<Term, Limit>;
    fn same_env(&mut self, claimed: &Self::Env, required: &Self::Env) -> bool;
    fn same_value(&mut self, claimed: &Self::Value, required: &Self::Value) -> bool;
}

fn function(term: &Term) -> Option<&Binder> {
    match term.kind() {
        Kind::Abs(binder) => Some(binder),
        _ => None,
    }
}

pub(super) struct BySubstitution;

impl Discipline for BySubstitution {
    type Env = ();
    type Value = Term;

    fn constant(constant: Constant) -> Term {
        Term::constant(constant)
    }

    fn lookup((): &(), _: Name) -> Option<Term> {
        None
    }

    fn close((): &(), abstraction: &Term) -> Term {
        abstraction.clone()
    }

    fn open(value: &Term) -> Option<((), &Binder)> {
        Some(((), function(value)?))
    }

    fn enter((): &(), binder: &Binder, arguments: &[Term]) -> ((), Term) {
        let argument =
            |name| Some(arguments[binder.params.iter().position(|x| *x == name)?].clone());
        ((), binder.body.substitute(argument))
    }

    fn read_back(value: &Term) -> Result<Term, Limit> {
        Ok(value.clone())
    }

    fn same_env(&mut self, (): &(), (): &()) -> bool {
        true
    }

    fn same_value(&mut self, claimed: &Term, required: &Term) -> bool {
        claimed.alpha_eq(required)
    }
}

#[derive(Default)]
pub(super) struct ByEnvironment {
    /// Pairs of closure environments found equal, without which comparison can be exponential.
    equal: FxHashSet<(usize, usize)>,
    /// Keeps the addresses in `equal` from being used again.
    retained: Vec<(Env, Env)>,
}

impl Discipline for ByEnvironment {
    type Env = Env;
    type Value = Value;

    fn constant(constant: Constant) -> Value {
        Value::Const(constant)
    }

    fn lookup(env: &Env, name: Name) -> Option<Value> {
        env.lookup(name).cloned()
    }

    fn close(env: &Env, abstraction: &Term) -> Value {
        Value::closure(env, abstraction)
    }

    fn open(value: &Value) -> Option<(Env, &Binder)> {
        let Value::Closure(closure) = value else { return None };
        Some((closure.env.clone(), function(&closure.abstraction)?))
    }

    fn enter(env: &Env, binder: &Binder, arguments: &[Value]) -> (Env, Term) {
        let bindings = binder.params.iter().zip(arguments);
        (bindings.fold(env.clone(), |env, (x, v)| env.bind(*x, v.clone())), binder.body.clone())
    }

    fn read_back(value: &Value) -> Result<Term, Limit> {
        value.read_back()
    }

    fn same_env(&mut self, claimed: &Env, required: &Env) -> bool {
        let (mut a, mut b) = (claimed, required);
        while a.address() != b.address() {
            match (a.last(), b.last()) {
                (Some((a_rest, x, v)), Some((b_rest, y, w))) if x == y && self.same_value(v, w) => {
                    (a, b) = (a_rest, b_rest);
                }
                _ => return false,
            }
        }
        true
    }

    fn same_value(&mut self, claimed: &Value, required: &Value) -> bool {
        let (Value::Closure(a), Value::Closure(b)) = (claimed, required) else {
            return claimed.constant() == required.constant();
        };
        if !a.abstraction.alpha_eq(&b.abstraction) {
            return false;
        }
        let addresses = (a.env.address(), b.env.address());
        if addresses.0 == addresses.1 || self.equal.contains(&addresses) {
            return true;
        }
        let equal = stack::guard(|| self.same_env(&a.env, &b.env));
        if equal {
            self.equal.insert(addresses);
            self.retained.push((a.env.clone(), b.env.clone()));
        }
        equal
    }
}
