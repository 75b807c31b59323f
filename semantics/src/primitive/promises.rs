//! Promises. The state of one is a pair of its progress and a value.

use super::call::{Call, Step};
use super::{Action, Template};
use crate::{Constant, Halt, RunError, Shape, View};

#[derive(Clone, Copy)]
pub(super) enum PromiseOperation {
    /// Makes a promise, unless one that is already done is asked for and given.
    Make(Progress),
    Force,
    /// Gives a promise its value, unless computing that value already has.
    Resolve,
    /// Gives a promise the state of the one that its `delay-force` has come to, on the same terms.
    Adopt,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    /// The value is the promise's.
    Done,
    /// It is a thunk for that.
    Delayed,
    /// It is a thunk for another promise.
    Chained,
    /// It is the promise that has taken this one's state over.
    Moved,
}

impl Progress {
    fn mark(self) -> Constant {
        match self {
            Progress::Done => true.into(),
            Progress::Delayed => false.into(),
            Progress::Chained => Constant::symbol("chained"),
            Progress::Moved => Constant::symbol("moved"),
        }
    }
}

impl<V: Clone> Call<'_, V> {
    pub fn on_promises(&mut self, operation: PromiseOperation, arguments: &[V]) -> Step<V> {
        use {Progress::*, PromiseOperation::*};
        Ok(Action::Value(match (operation, arguments) {
            (Make(Done), [value]) if self.shape(value) == Some(Shape::Promise) => value.clone(),
            (Make(progress), [value]) => {
                let state = self.state(progress, value);
                self.runtime.object(Shape::Promise, &[state])
            }
            (Force, [promise]) => match self.progress(promise)? {
                (_, Done, value) => value,
                (promise, Chained, thunk) => {
                    return self.unfold("(force (#%adopt v1 (v2)))", [&promise, &thunk]);
                }
                (promise, _, thunk) => {
                    return Ok(Action::Unfold(Template::Force, vec![promise, thunk]));
                }
            },
            (Resolve, [promise, value]) => match self.progress(promise)? {
                (_, Done, earlier) => earlier,
                (promise, ..) => self.enter(&promise, Done, value).map(|()| value.clone())?,
            },
            // The next promise is forced in place of this one, so a chain takes no room.
            (Adopt, [promise, next]) => {
                let (promise, own, _) = self.progress(promise)?;
                let found = self.runtime.outline(next);
                if found.shape() != Some(Shape::Promise) {
                    return Err(RunError::WrongType {
                        who: "delay-force",
                        wanted: "a promise",
                        found,
                    }
                    .into());
                }
                let (next, progress, value) = self.progress(next)?;
                if own != Done && !self.runtime.identical(&promise, &next) {
                    self.enter(&promise, progress, &value)?;
                    if progress != Done {
                        self.enter(&next, Moved, &promise)?;
                    }
                }
                promise
            }
            _ => return self.miscounted(),
        }))
    }

    fn state(&mut self, progress: Progress, value: &V) -> V {
        let mark = self.atom(progress.mark());
        self.runtime.cons(mark, value.clone())
    }

    fn enter(&mut self, promise: &V, progress: Progress, value: &V) -> Result<(), Halt> {
        let state = self.state(progress, value);
        self.change(promise, 0, &[state])
    }

    /// The promise that has the state of `promise`, and that state.
    fn progress(&mut self, promise: &V) -> Result<(V, Progress, V), Halt> {
        use Progress::*;
        let mut promise = promise.clone();
        loop {
            self.header(Shape::Promise, &promise)?;
            let View::Pair(mark, value) = self.runtime.view(&self.runtime.slot(&promise, 0)) else {
                return Err(self.needs("a promise", &promise));
            };
            let mark = self.runtime.outline(&mark);
            match [Done, Delayed, Chained].into_iter().find(|progress| progress.mark() == mark) {
                Some(progress) => return Ok((promise, progress, value)),
                None => promise = self.runtime.outside().spend().map(|()| value)?,
            }
        }
    }
}
