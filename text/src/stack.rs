//! Recursion and dropping that no depth of term can overflow.

use std::any::Any;
use std::cell::{Cell, RefCell};

/// Runs `body`, on a new stretch of stack if the current one is nearly full.
///
/// Every function that recurses over user data wraps its recursion in this.
#[inline(always)]
pub fn guard<R>(body: impl FnOnce() -> R) -> R {
    if has_room() { body() } else { grow(body) }
}

/// Whether no [`guard`] is needed here. A hot function starts with
/// `if !has_room() { return guard(|| itself()) }`, so that its body is not compiled as a closure.
#[inline(always)]
pub fn has_room() -> bool {
    let marker = 0_u8;
    (&raw const marker).addr() > FLOOR.get()
}

/// The stack that must be left for whatever runs between two guards.
const RED_ZONE: usize = 192 << 10;

/// Asking stacker costs a call, so its answer is kept while `body` runs.
#[cold]
#[inline(never)]
fn grow<R>(body: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(2 * RED_ZONE, 8 << 20, || {
        let marker = 0_u8;
        // Where stacker cannot tell, it has just made a new stretch.
        let (here, left) =
            ((&raw const marker).addr(), stacker::remaining_stack().unwrap_or(2 * RED_ZONE));
        let _restored = Floor(FLOOR.replace(here.saturating_sub(left) + RED_ZONE));
        body()
    })
}

/// What `FLOOR` is set back to.
struct Floor(usize);

impl Drop for Floor {
    fn drop(&mut self) {
        FLOOR.set(self.0);
    }
}

const MAX_NESTED_DROPS: u32 = 64;

thread_local! {
    /// The stack, which grows down, is known to have room above this address.
    static FLOOR: Cell<usize> = const { Cell::new(usize::MAX) };
    static NESTED_DROPS: Cell<u32> = const { Cell::new(0) };
    static ANY_DEFERRED: Cell<bool> = const { Cell::new(false) };
    static DEFERRED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops `parts` in bounded stack: past a small depth they wait for the outermost call.
///
/// The `Drop` of every recursive type hands its children to this.
#[inline]
pub fn release<T: 'static>(parts: T) {
    let depth = NESTED_DROPS.get();
    if depth >= MAX_NESTED_DROPS {
        DEFERRED.with_borrow_mut(|deferred| deferred.push(Box::new(parts)));
        ANY_DEFERRED.set(true);
        return;
    }
    NESTED_DROPS.set(depth + 1);
    drop(parts);
    if depth == 0 && ANY_DEFERRED.get() {
        while let Some(parts) = DEFERRED.with_borrow_mut(Vec::pop) {
            drop(parts);
        }
        ANY_DEFERRED.set(false);
    }
    NESTED_DROPS.set(depth);
}
