//! The request that every evaluation in the process should stop.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

/// While this is set, every evaluation ends at the limit `Interrupted`. A signal handler shares it.
pub static INTERRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Whether [`INTERRUPT`] is set.
pub fn is_interrupted() -> bool {
    INTERRUPT.load(Relaxed)
}
