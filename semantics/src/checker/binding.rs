//! The two ways in which a derivation treats variables, as the checker sees them.

use rustc_hash::FxHashSet;

use crate::{
    Binder, Datum, Env, Judgment, Kind, Limit, Location, Name, Place, Span, Template, Term, Value,
    View, stack,
};

pub(super) type JudgmentOf<D> = Judgment<<D as BindingRules>::Env, <D as BindingRules>::Value>;

/// Everything in which the rules for ρ ⊢ t ⇓ v and for t ⇓ v differ.
pub(crate) trait BindingRules {
    type Env: Clone + Default;
    type Value: Datum;

    /// What stands for a variable that is kept at `location`.
    fn cell(location: Location) -> Self::Value;
    /// Where the value of a variable is stored, if it is in the store.
    fn place(env: &Self::Env, variable: &Term) -> Option<Place>;
    /// Where and what the last premise of B-Unfold evaluates.
    fn fill(template: Template, holes: &[Self::Value], span: Span) -> (Self::Env, Term);
    fn lookup(env: &Self::Env, name: Name) -> Option<Self::Value>;
    /// The inverse of `cell`, where a cell is not simply a term to evaluate.
    fn location(value: &Self::Value) -> Option<Location>;
    /// Where and what to evaluate, if `delayed` is a thunk.
    fn resume(delayed: &Self::Value) -> Option<(Self::Env, Term)>;
    /// The value of an abstraction, or the thunk of any other term.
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

fn named_place(term: &Term) -> Option<Place> {
    match term.kind() {
        Kind::Cell(location) => Some(Place::Cell(*location)),
        Kind::Global(global) => Some(Place::Global(global.name)),
        _ => None,
    }
}

pub(crate) struct BySubstitution;

impl BindingRules for BySubstitution {
    type Env = ();
    type Value = Term;

    fn cell(location: Location) -> Term {
        Kind::Cell(location).into()
    }

    fn location(_: &Term) -> Option<Location> {
        None
    }

    fn resume(delayed: &Term) -> Option<((), Term)> {
        Some(((), delayed.clone()))
    }

    fn place((): &(), variable: &Term) -> Option<Place> {
        named_place(variable)
    }

    fn fill(template: Template, holes: &[Term], span: Span) -> ((), Term) {
        ((), template.fill(holes, span))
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
pub(crate) struct ByEnvironment {
    /// Pairs of closure environments found equal, without which comparison can be exponential.
    equal: FxHashSet<(usize, usize)>,
    /// Keeps the addresses in `equal` from being used again.
    retained: Vec<(Env, Env)>,
}

impl BindingRules for ByEnvironment {
    type Env = Env;
    type Value = Value;

    fn cell(location: Location) -> Value {
        Value::Cell(location)
    }

    fn location(value: &Value) -> Option<Location> {
        if let Value::Cell(location) = value { Some(*location) } else { None }
    }

    fn resume(delayed: &Value) -> Option<(Env, Term)> {
        delayed.as_thunk().map(|thunk| (thunk.env.clone(), thunk.term.clone()))
    }

    fn place(env: &Env, variable: &Term) -> Option<Place> {
        match variable.kind() {
            Kind::Var(x) if let Some(Value::Cell(location)) = env.lookup(*x) => {
                Some(Place::Cell(*location))
            }
            _ => named_place(variable),
        }
    }

    fn fill(template: Template, holes: &[Value], span: Span) -> (Env, Term) {
        template.in_env(holes, span)
    }

    fn lookup(env: &Env, name: Name) -> Option<Value> {
        env.lookup(name).cloned()
    }

    fn close(env: &Env, abstraction: &Term) -> Value {
        Value::closure(env, abstraction)
    }

    fn open(value: &Value) -> Option<(Env, &Binder)> {
        let Value::Closure(closure) = value else { return None };
        Some((closure.env.clone(), function(&closure.term)?))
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
        let (a, b) = match (claimed, required) {
            _ if claimed.is(required) => return true,
            (Value::Closure(a), Value::Closure(b)) => (a, b),
            (Value::Const(a), Value::Const(b)) => return a == b,
            _ if let (View::Pair(a, rest_a), View::Pair(b, rest_b)) =
                (claimed.view(), required.view()) =>
            {
                return stack::guard(|| {
                    self.same_value(&a, &b) && self.same_value(&rest_a, &rest_b)
                });
            }
            _ => return false,
        };
        if !a.term.alpha_eq(&b.term) {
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
