//! Turns Ctrl-C into a request to stop, so that a command can tidy up and report.

use std::ffi::c_int;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Once};

use lamcheck_evaluators::INTERRUPT;
use signal_hook::consts;

/// From now on Ctrl-C stops evaluations and targets, and not the process.
pub fn interrupt_on_ctrl_c() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| interrupt_on(consts::SIGINT));
}

/// So do a request to terminate and a terminal that closes: a target has its own process group,
/// which would not get them.
pub fn interrupt_on_any() {
    static ONCE: Once = Once::new();
    interrupt_on_ctrl_c();
    ONCE.call_once(|| {
        interrupt_on(consts::SIGTERM);
        #[cfg(unix)]
        interrupt_on(consts::SIGHUP);
    });
}

/// Stops evaluations as Ctrl-C would. One that has no fuel and no reader would otherwise never end.
pub fn interrupt() {
    INTERRUPT.store(true, Relaxed);
}

/// Lets evaluations run again.
pub fn resume() {
    INTERRUPT.store(false, Relaxed);
}

fn interrupt_on(signal: c_int) {
    // Without the handler the signal ends the process, which is no reason not to start.
    let _ = signal_hook::flag::register(signal, Arc::clone(&INTERRUPT));
}
