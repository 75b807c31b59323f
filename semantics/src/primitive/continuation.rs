//! What the evaluators share about continuations. Each has its own form of what is left to do.

use super::Primitive;
use super::call::Call;
use crate::{Constant, Halt, Runtime, Shape};

/// The object that `call/cc` gives to its operand.
pub struct Continuation<V>(pub V);

impl<V: Clone> Continuation<V> {
    /// The slot that has the extent in which it was captured.
    pub const EXTENT: usize = 0;
    /// The slot that has what is left to do.
    pub const CONTEXT: usize = 1;

    /// The continuation of the current extent and `context`.
    pub fn capture(runtime: &mut dyn Runtime<Value = V>, context: V) -> Self {
        let extent = Call { who: Primitive::CALL_CC, runtime }.extent();
        Continuation(runtime.object(Shape::Continuation, &[extent, context]))
    }

    /// What is left to do.
    pub fn context(&self, runtime: &dyn Runtime<Value = V>) -> V {
        runtime.slot(&self.0, Self::CONTEXT)
    }

    /// A big-step judgment has no context to capture, so it can only be left. In place of one,
    /// this continuation says whether its `call/cc` is still under way.
    pub fn for_escape(runtime: &mut dyn Runtime<Value = V>) -> Self {
        let is_live = runtime.atom(true.into());
        Continuation::capture(runtime, is_live)
    }

    /// The result that takes `value` out to the `call/cc` of this continuation.
    pub fn escape(self, runtime: &mut dyn Runtime<Value = V>, value: V) -> Result<V, Halt> {
        match runtime.outline(&self.context(runtime)) {
            Constant::Bool(true) => Ok(runtime.object(Shape::Escape, &[self.0, value])),
            _ => Err(Halt::reentry()),
        }
    }

    /// Ends the `call/cc` whose procedure has come to `result`. Gives its value, or else an escape
    /// that is bound further out.
    pub fn close(self, runtime: &mut dyn Runtime<Value = V>, result: V) -> Result<V, V> {
        let is_live = runtime.atom(false.into());
        runtime.set_slot(&self.0, Self::CONTEXT, is_live);
        match runtime.outline(&result).shape() {
            Some(Shape::Escape) if runtime.identical(&runtime.slot(&result, 0), &self.0) => {
                Ok(runtime.slot(&result, 1))
            }
            Some(Shape::Escape) => Err(result),
            _ => Ok(result),
        }
    }
}
