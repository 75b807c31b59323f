//! Turns Ctrl-C into a request to stop, so that a command can tidy up and report.

use std::ffi::c_int;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Once};

use lamcheck_evaluators::INTERRUPT;
use signal_hook::consts::signal::*;

/// The other signals by which a person, a terminal or a job scheduler ends a process.
#[cfg(unix)]
const ENDINGS: &[c_int] = &[SIGTERM, SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU];
#[cfg(not(unix))]
const ENDINGS: &[c_int] = &[SIGTERM];

/// From now on Ctrl-C stops evaluations and targets, and not the process.
pub fn interrupt_on_ctrl_c() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| interrupt_on(SIGINT));
}

/// So do the other requests to end: a target has its own process group, which would not get them.
pub fn interrupt_on_any() {
    static ONCE: Once = Once::new();
    interrupt_on_ctrl_c();
    ONCE.call_once(|| {
        ENDINGS.iter().copied().for_each(interrupt_on);
        // While this one is ignored, the system discards a target's exit code. A handler that
        // nobody looks at ignores it just as well.
        #[cfg(unix)]
        if is_ignored(SIGCHLD) {
            let _ = signal_hook::flag::register(SIGCHLD, Arc::default());
        }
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
    if !is_ignored(signal) {
        // Without the handler the signal ends the process, which is no reason not to start.
        let _ = signal_hook::flag::register(signal, Arc::clone(&INTERRUPT));
    }
}

/// Whether this process was started with `signal` ignored, as `nohup` and a script's `&` do.
/// Asking `sigaction` would take `unsafe`.
fn is_ignored(signal: c_int) -> bool {
    let as_linux_says = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        Some((u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1)) & 1 == 1)
    };
    // A child inherits what is ignored, and POSIX lets no script trap such a signal.
    let as_a_shell_says = || {
        let script = format!("trap 'exit 1' {signal}; kill -{signal} $$; exit 0");
        let shell = std::process::Command::new("/bin/sh").args(["-c", &script]).output();
        shell.is_ok_and(|shell| shell.status.success())
    };
    cfg!(unix) && as_linux_says().unwrap_or_else(as_a_shell_says)
}
