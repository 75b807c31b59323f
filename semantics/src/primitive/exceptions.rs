//! Handlers, `raise`, `guard` and error objects.

use super::call::{Call, Step};
use super::extent::OUTER;
use super::{Action, Continuation, Primitive, table};
use crate::value::freeze::Labels;
use crate::{
    Constant, Dialect, ErrorClass, Halt, Limit, Notation, Register, RunError, Runtime, Shape,
};

const RAISE: Primitive = table::find(Dialect::Scheme, "raise");

/// The slots of an error object.
pub(super) const MESSAGE: usize = 0;
pub(super) const IRRITANTS: usize = 1;
const CLASS: usize = 2;

/// The class of an error of `read`, in an error object.
const UNREADABLE: &str = "read";

/// `(#%guard body select)`. Either way out gives a thunk, so a clause runs in tail position.
const GUARD: &str = "((call/cc (lambda (k) \
    (let ((v (with-exception-handler (lambda (e) (#%select k v2 e (#%here))) v1))) (lambda () v)))))";

#[derive(Clone, Copy)]
pub(super) enum ExceptionOperation {
    WithHandler,
    Raise,
    RaiseContinuable,
    /// Fails, since a handler has returned to `raise`.
    Returned,
    Error,
    /// This slot of an error object.
    Part(usize),
    IsReadError,
    Guard,
    /// Goes out to the extent of a `guard`, and tries its tests there.
    Select,
    /// Escapes with the clause that they chose, or goes back in and raises the object again.
    Choose,
}

impl Halt {
    /// If this is an error and the program has a handler, the call of `raise` that reports it.
    #[cold]
    pub fn raised<V: Clone>(self, runtime: &mut dyn Runtime<Value = V>) -> Result<Vec<V>, Halt> {
        let Halt::Error(stuck) = &self else { return Err(self) };
        let mut call = Call { who: RAISE, runtime };
        if call.handler()?.is_none() {
            return Err(self);
        }
        let class = match stuck.error {
            RunError::Unreadable(_) => UNREADABLE,
            _ => stuck.error.class().name(),
        };
        let message = call.atom(stuck.error.message(Notation::new(Dialect::Scheme)));
        Ok(vec![call.atom(RAISE), call.error_object(message, &[], class)])
    }
}

impl<V: Clone> Call<'_, V> {
    pub fn on_exceptions(&mut self, operation: ExceptionOperation, arguments: &[V]) -> Step<V> {
        use ExceptionOperation::*;
        match (operation, arguments) {
            (WithHandler, [_, thunk]) => {
                self.procedures(arguments)?;
                self.within_frame(Shape::Handler, &arguments[..1], thunk)
            }
            (Raise | RaiseContinuable, [object]) => {
                let Some(frame) = self.handler()? else {
                    return Err(self.uncaught(object)?.into());
                };
                let [outer, handler] = [OUTER, 1].map(|slot| self.runtime.slot(&frame, slot));
                let handling = self.push_frame(Shape::Handling, &[outer]);
                match operation {
                    Raise => self.unfold("(#%returned (v1 v2))", [&handler, object]),
                    _ => self.unfold("(#%leave v1 (v2 v3))", [&handling, &handler, object]),
                }
            }
            (Returned, _) => {
                let message =
                    "a handler returned, but only `raise-continuable` can go on after that";
                Err(RunError::User(message.to_owned()).into())
            }
            (Error, [message, irritants @ ..]) => {
                if self.handler()?.is_none() {
                    return Err(RunError::User(self.report(message, irritants)?).into());
                }
                let object = self.error_object(message.clone(), irritants, ErrorClass::User.name());
                self.on_exceptions(Raise, &[object])
            }
            (Part(slot), [object]) => {
                self.header(Shape::Error, object)?;
                Ok(Action::Value(self.runtime.slot(object, slot)))
            }
            (IsReadError, [object]) => self.give(self.class(object) == Some(UNREADABLE)),
            (Guard, [body, select]) => self.unfold(GUARD, [body, select]),
            (Select, [k, select, object, origin]) => {
                let call = [&[self.atom(self.who)], arguments].concat();
                match self.travel(&self.runtime.slot(k, Continuation::<V>::EXTENT), &call)? {
                    Some(winding) => Ok(winding),
                    None => self.unfold("(#%choose v1 v3 v4 (v2 v3))", [k, select, object, origin]),
                }
            }
            (Choose, [k, _, _, clause]) if !self.is_false(clause) => {
                self.call_object(&[k.clone(), clause.clone()])
            }
            (Choose, [_, object, origin, _]) => {
                let call = [&[self.atom(self.who)], arguments].concat();
                match self.travel(origin, &call)? {
                    Some(winding) => Ok(winding),
                    None => self.unfold("(raise-continuable v1)", [object]),
                }
            }
            _ => self.miscounted(),
        }
    }

    /// The frame of the current handler.
    fn handler(&mut self) -> Result<Option<V>, Limit> {
        let Some(mut frame) = self.runtime.register(Register::Extent) else { return Ok(None) };
        while let Some(header) = self.runtime.header(&frame) {
            self.charge(1)?;
            frame = match header.shape {
                Shape::Handler => return Ok(Some(frame)),
                Shape::Handling => self.runtime.slot(&frame, 1),
                _ => self.runtime.slot(&frame, OUTER),
            };
        }
        Ok(None)
    }

    fn error_object(&mut self, message: V, irritants: &[V], class: &str) -> V {
        let slots = [message, self.runtime.list(irritants), self.atom(Constant::symbol(class))];
        self.runtime.object(Shape::Error, &slots)
    }

    fn class(&self, object: &V) -> Option<&'static str> {
        self.header(Shape::Error, object).ok()?;
        Some(self.symbol(&self.runtime.slot(object, CLASS)).ok()?.as_str())
    }

    fn report(&self, message: &V, irritants: &[V]) -> Result<String, Limit> {
        let words = [message].into_iter().chain(irritants.iter().take(16)).enumerate();
        let words = words.map(|(i, word)| self.written(word, i > 0, Labels::Cycles));
        Ok(words.collect::<Result<Vec<_>, _>>()?.join(" "))
    }

    /// An error keeps its class, however many handlers have passed it on.
    fn uncaught(&mut self, object: &V) -> Result<RunError, Halt> {
        let Some(class) = self.class(object) else {
            let written = self.written(object, true, Labels::Cycles)?;
            return Ok(RunError::User(format!("nothing caught the exception {written}")));
        };
        let irritants = self.items(&self.runtime.slot(object, IRRITANTS))?;
        let message = self.report(&self.runtime.slot(object, MESSAGE), &irritants)?;
        Ok(RunError::Reraised(class.parse().unwrap_or(ErrorClass::OutOfRange), message))
    }
}
