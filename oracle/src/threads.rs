//! Shares work among as many threads as were asked for, and as there is room for.

use std::num::NonZeroUsize;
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

/// The cap on this process's address space, in bytes, if it has one.
fn address_space() -> Option<u64> {
    #[cfg(all(unix, not(target_os = "openbsd")))]
    return rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(all(unix, not(target_os = "openbsd"))))]
    None
}
