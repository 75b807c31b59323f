//! Shares work among as many threads as were asked for, and as there is room for.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread;

use lamcheck_semantics::{Fuel, stack};

/// What a thread takes of the address space before it evaluates anything.
const IDLE_BYTES: u64 = 128 << 20;
/// What an evaluation may take for each unit of its fuel, in stack and in cells.
const BYTES_PER_BETA: u64 = 4 << 10;

/// Runs `work` on up to `jobs` threads, this one included, each of which evaluates with `fuel`.
pub(crate) fn share(jobs: NonZeroUsize, fuel: Fuel, work: impl Fn() + Sync) {
    let appetite = match fuel {
        Fuel::Betas(betas) => betas.saturating_mul(BYTES_PER_BETA).saturating_add(IDLE_BYTES),
        Fuel::Unlimited => u64::MAX,
    };
    let room = address_space().map_or(u64::MAX, |bytes| bytes / appetite);
    // Under one guard, those in each case are cheap.
    let guarded = || stack::guard(&work);
    thread::scope(|scope| {
        for _ in 1..room.min(jobs.get() as u64) {
            // If the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, guarded);
        }
        guarded();
    });
}

/// The `image` of each of `items`, in their order, worked out on up to `jobs` threads.
pub(crate) fn map<T: Sync, U: Send>(
    jobs: NonZeroUsize,
    fuel: Fuel,
    items: &[T],
    image: impl Fn(&T) -> U + Sync,
) -> Vec<U> {
    let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = || {
        while let i = next.fetch_add(1, Relaxed)
            && let Some(result) = items.get(i).map(&image)
            && let Ok(mut done) = done.lock()
        {
            done.push((i, result));
        }
    };
    share(NonZeroUsize::new(items.len()).map_or(NonZeroUsize::MIN, |n| n.min(jobs)), fuel, work);
    let mut done = done.into_inner().unwrap_or_default();
    done.sort_by_key(|(i, _)| *i);
    done.into_iter().map(|(_, result)| result).collect()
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
