//! The primitives that call procedures or pass values on, and the objects that can be called.

use super::call::{Call, Step};
use super::{Action, Continuation, Template};
use crate::value::freeze::Labels;
use crate::{Arity, Constant, Halt, Number, RunError, Shape, View};

#[derive(Clone, Copy)]
pub(super) enum ControlOperation {
    Apply,
    Map,
    ForEach,
    /// The `primal` dialect's `z`.
    ZeroTest,
    /// Displays a value on a line, and returns it.
    Print,
    Input,
    CallCc,
    /// Calls its first operand, which is neither a closure nor a primitive.
    CallObject,
    CaseLambda,
    Values,
    CallWithValues,
    /// Calls a procedure on what `values` has packed.
    Spread,
    /// Gives two numbers as values.
    Both(fn(super::Operands) -> Result<[Number; 2], Halt>),
}

impl<V: Clone> Call<'_, V> {
    pub fn on_control(&mut self, operation: ControlOperation, arguments: &[V]) -> Step<V> {
        use ControlOperation::*;
        if let Apply | Map | ForEach | CallCc = operation {
            self.procedures(&arguments[..1])?;
        }
        Ok(match (operation, arguments) {
            (Apply, [front @ .., last]) => {
                Action::Unfold(Template::Call, [front, &self.items(last)?].concat())
            }
            (Map | ForEach, [function, lists @ ..]) => {
                let heads =
                    lists.iter().map(|list| self.next(list)).collect::<Result<Vec<_>, _>>()?;
                let (template, end) = match operation {
                    Map => (Template::Map(self.who), Constant::Nil),
                    _ => (Template::ForEach(self.who), Constant::Unspecified),
                };
                let Some((firsts, rests)) = heads.into_iter().collect::<Option<(Vec<_>, Vec<_>)>>()
                else {
                    return self.give(end);
                };
                Action::Unfold(template, [vec![function.clone()], firsts, rests].concat())
            }
            (ZeroTest, [number]) => {
                let first =
                    self.operands(std::slice::from_ref(number), |o| Ok(o.number(0)?.is_zero()))?;
                Action::Unfold(Template::Choose { first }, Vec::new())
            }
            (Print, [value]) => {
                let text = self.written(value, false, Labels::Cycles)? + "\n";
                self.runtime.outside().print(&text)?;
                Action::Value(value.clone())
            }
            (Input, []) => {
                let line = self.runtime.outside().read_line();
                return self.give(line.ok_or_else(|| self.out_of_range("there is no more input"))?);
            }
            (CallCc, [receiver]) => Action::Capture(receiver.clone()),
            (CallObject, call) => self.call_object(call)?,
            (CaseLambda, clauses) => Action::Value(self.runtime.object(Shape::CaseLambda, clauses)),
            (Values, values) => Action::Value(self.values(values)),
            (CallWithValues, [producer, consumer]) => {
                self.procedures(arguments)?;
                return self.unfold("(#%spread v2 (v1))", [producer, consumer]);
            }
            (Spread, [consumer, packed]) => {
                let values = match self.shape(packed) {
                    Some(Shape::Values) => self.all_slots(Shape::Values, packed)?,
                    _ => vec![packed.clone()],
                };
                Action::Unfold(Template::Call, [vec![consumer.clone()], values].concat())
            }
            (Both(compute), _) => {
                let both = self.operands(arguments, compute)?.map(|number| self.atom(number));
                Action::Value(self.values(&both))
            }
            _ => return self.miscounted(),
        })
    }

    fn values(&mut self, values: &[V]) -> V {
        if let [only] = values { only.clone() } else { self.runtime.object(Shape::Values, values) }
    }

    /// Calls the first of `call` on the others.
    pub fn call_object(&mut self, call: &[V]) -> Step<V> {
        let (object, operands) = (&call[0], &call[1..]);
        match self.shape(object) {
            Some(Shape::Continuation) => {
                let extent = self.runtime.slot(object, Continuation::<V>::EXTENT);
                Ok(match self.travel(&extent, call)? {
                    Some(winding) => winding,
                    None => Action::Resume(Continuation(object.clone()), self.values(operands)),
                })
            }
            Some(Shape::Parameter) => {
                Arity::exactly(0).check(operands.len())?;
                let bound = self.binding(object)?;
                Ok(Action::Value(bound.unwrap_or_else(|| self.runtime.slot(object, 0))))
            }
            Some(Shape::CaseLambda) => {
                let clauses = self.all_slots(Shape::CaseLambda, object)?;
                let clause =
                    clauses.chunks_exact(2).find(|clause| self.takes(&clause[0], operands));
                let clause = clause.ok_or(RunError::NoClause(operands.len()))?;
                Ok(Action::Unfold(Template::Call, [&clause[1..], operands].concat()))
            }
            _ => Err(RunError::NotAFunction(self.runtime.outline(object)).into()),
        }
    }

    /// Whether a procedure with these `formals` takes so many `operands`.
    fn takes(&self, formals: &V, operands: &[V]) -> bool {
        let (mut formals, mut left) = (formals.clone(), operands.len());
        loop {
            match (self.runtime.view(&formals), left) {
                (View::Pair(..), 0) => return false,
                (View::Pair(_, rest), _) => (formals, left) = (rest, left - 1),
                (View::Atom(end), _) => return left == 0 || end != Constant::Nil,
            }
        }
    }
}
