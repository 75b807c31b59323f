//! The bounds on expansion. `docs/limits.md` explains them.

use std::cell::Cell;
use std::ops::Deref;

use super::{Lowered, Lowering};
use crate::{Remark, Span, stack};

/// The steps that lowering one program may take. Comparing or copying a datum is one or two.
const STEPS: u64 = 20_000_000;
/// The steps for lowering a datum, which makes a node or a few.
pub(super) const NODE: usize = 8;
/// The most expansions that may be inside one another.
const DEPTH: u32 = 100_000;

thread_local!(static MOST_STEPS: Cell<u64> = const { Cell::new(STEPS) });

/// Does `work`, in which lowering a program may take only so many `steps`.
pub fn with_expansion_steps<T>(steps: u64, work: impl FnOnce() -> T) -> T {
    let outer = MOST_STEPS.replace(steps.min(STEPS));
    let result = work();
    MOST_STEPS.set(outer);
    result
}

impl Lowering {
    #[inline]
    pub(super) fn spend(&self, steps: usize, span: Span) -> Lowered<()> {
        self.scope.count(steps);
        if self.is_exhausted() { Err(exhausted(span)) } else { Ok(()) }
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.scope.steps() > MOST_STEPS.get()
    }

    /// Runs `inner` on a form that is inside `depth` expansions.
    pub(super) fn at_depth<T>(
        &mut self,
        depth: u32,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Lowered<T>,
    ) -> Lowered<T> {
        if depth > DEPTH {
            self.spend(STEPS as usize, span)?;
        }
        let outer = std::mem::replace(&mut self.depth, depth);
        let result = stack::guard(|| inner(self));
        self.depth = outer;
        result
    }
}

#[cold]
fn exhausted(span: Span) -> Box<Remark> {
    Remark::limit(span, "the expansion of this is past the limit".to_owned())
}

/// The children of a node in a tree of any depth.
pub(super) struct Children<T: 'static>(pub Vec<T>);

impl<T> Deref for Children<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> Drop for Children<T> {
    fn drop(&mut self) {
        stack::release(std::mem::take(&mut self.0));
    }
}
