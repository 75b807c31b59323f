//! Shares work among as many threads as were asked for, and as there is room for.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use lamcheck_text::stack;

/// What a thread takes of the address space before it evaluates anything.
const IDLE_BYTES: u64 = 128 << 20;
/// What an evaluation may take for each of its steps, in stack and in cells.
const BYTES_PER_STEP: u64 = 4 << 10;

/// Works out `job(0)`, `job(1)` … on up to `threads` threads, this one included, and gives the results
/// to `take` in that order, so that nothing depends on which finished first. It ends with the first
/// job that breaks. A job may be given up once `is_wanted` says so. It takes at most `steps` steps of evaluation.
pub(crate) fn in_order<T: Send>(
    threads: NonZeroUsize,
    steps: u64,
    job: impl Fn(u64, &dyn Fn() -> bool) -> ControlFlow<T, T> + Sync,
    mut take: impl FnMut(T) + Send,
) {
    let (claimed, last) = (AtomicU64::new(0), AtomicU64::new(u64::MAX));
    let queue = Mutex::new((0, BTreeMap::new(), &mut take));
    let work = || {
        while let number = claimed.fetch_add(1, Relaxed)
            && let is_wanted = (|| number <= last.load(Relaxed))
            && is_wanted()
        {
            let result = job(number, &is_wanted);
            if result.is_break() {
                last.fetch_min(number, Relaxed);
            }
            let (next, early, take) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
            early.insert(number, result);
            while *next <= last.load(Relaxed)
                && let Some(ControlFlow::Continue(result) | ControlFlow::Break(result)) =
                    early.remove(next)
            {
                take(result);
                *next += 1;
            }
        }
    };
    let appetite = steps.saturating_mul(BYTES_PER_STEP).saturating_add(IDLE_BYTES);
    let room = address_space().map_or(u64::MAX, |bytes| bytes / appetite);
    // Under one guard, those in each case are cheap.
    let guarded = || stack::guard(work);
    thread::scope(|scope| {
        for _ in 1..room.min(threads.get() as u64) {
            // If the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, guarded);
        }
        guarded();
    });
}

/// The `image` of each of `items`, none of which takes many steps.
pub fn map<T: Sync, U: Send>(
    threads: NonZeroUsize,
    items: &[T],
    image: impl Fn(&T) -> U + Sync,
) -> Vec<U> {
    let job = |i: u64, _: &dyn Fn() -> bool| match items.get(i as usize) {
        Some(item) => ControlFlow::Continue(Some(image(item))),
        None => ControlFlow::Break(None),
    };
    let mut images = Vec::new();
    let needed = NonZeroUsize::new(items.len()).unwrap_or(NonZeroUsize::MIN);
    in_order(threads.min(needed), 1000, job, |image| images.extend(image));
    images
}

/// Does `task` on a thread of its own, or on this one if the system refuses another.
pub(crate) fn start<'a>(scope: &'a thread::Scope<'a, '_>, task: impl FnOnce() + Send + 'a) {
    let task = Arc::new(Mutex::new(Some(task)));
    let run = move || task.lock().ok().and_then(|mut task| task.take()).map(|task| task());
    if thread::Builder::new().spawn_scoped(scope, run.clone()).is_err() {
        run();
    }
}

/// The cap on this process's address space, in bytes, if it has one.
fn address_space() -> Option<u64> {
    #[cfg(all(unix, not(target_os = "openbsd")))]
    return rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(all(unix, not(target_os = "openbsd"))))]
    None
}
