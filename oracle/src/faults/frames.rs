//! The values and the mutable frames of the interpreter in `model.rs`.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use lamcheck_semantics::{Constant, Datum, Location, Name, Opaque, Span, Term, View, stack};

#[derive(Clone)]
pub(super) enum Value {
    Const(Constant),
    Pair(Rc<[Value; 2]>),
    /// A function or, if its term is no abstraction, an operand passed by name.
    Closure(Rc<(Term, Env)>),
}

impl Value {
    pub fn closure(term: &Term, env: Env) -> Value {
        Value::Closure(Rc::new((term.clone(), env)))
    }
}

impl Datum for Value {
    fn of(constant: Constant) -> Value {
        Value::Const(constant)
    }

    fn quoted(datum: &Term) -> Value {
        stack::guard(|| match datum.view() {
            View::Pair(first, rest) => Value::cons(Value::quoted(&first), Value::quoted(&rest)),
            View::Atom(constant) => Value::Const(constant),
        })
    }

    fn address(&self) -> Option<usize> {
        if let Value::Pair(parts) = self { Some(Rc::as_ptr(parts).addr()) } else { None }
    }

    fn cons(first: Value, rest: Value) -> Value {
        Value::Pair(Rc::new([first, rest]))
    }

    fn view(&self) -> View<Value> {
        match self {
            Value::Const(constant) => View::Atom(constant.clone()),
            Value::Pair(parts) => View::Pair(parts[0].clone(), parts[1].clone()),
            Value::Closure(_) => View::Atom(Constant::Opaque(Opaque::Function)),
        }
    }

    fn is(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Const(a), Value::Const(b)) => a.is(b),
            (Value::Pair(a), Value::Pair(b)) => Rc::ptr_eq(a, b),
            (Value::Closure(a), Value::Closure(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        if let Value::Pair(parts) = self
            && let Some(parts) = Rc::get_mut(parts)
        {
            stack::release(std::mem::replace(
                parts,
                [Constant::Nil, Constant::Nil].map(Value::Const),
            ));
        }
    }
}

pub(super) type Env = Rc<Frame>;

#[derive(Default)]
pub(super) struct Frame {
    variables: RefCell<Vec<(Name, Location)>>,
    parent: Option<Env>,
    /// The form that made it, if a hook needs to know.
    pub maker: Cell<Span>,
}

impl Drop for Frame {
    fn drop(&mut self) {
        stack::release(self.parent.take());
    }
}

impl Frame {
    pub fn own(&self, name: Name) -> Option<Location> {
        self.variables.borrow().iter().rfind(|(x, _)| *x == name).map(|(_, cell)| *cell)
    }

    /// The cells of `name`, innermost first.
    pub fn cells(&self, name: Name) -> impl Iterator<Item = Location> {
        std::iter::successors(Some(self), |frame| frame.parent.as_deref())
            .filter_map(move |frame| frame.own(name))
    }

    /// The top-level frame.
    pub fn outermost(self: &Rc<Self>) -> &Env {
        std::iter::successors(Some(self), |frame| frame.parent.as_ref()).last().unwrap_or(self)
    }

    pub fn bind(&self, name: Name, cell: Location) {
        self.variables.borrow_mut().push((name, cell));
    }

    pub fn with(self: Env, names: &[Name], cells: impl IntoIterator<Item = Location>) -> Env {
        names.iter().zip(cells).for_each(|(name, cell)| self.bind(*name, cell));
        self
    }
}

pub(super) fn child(parent: &Env) -> Env {
    let (variables, maker) = Default::default();
    Rc::new(Frame { variables, parent: Some(Rc::clone(parent)), maker })
}
