//! Turns Ctrl-C into a request to stop, so that a command can tidy up and report.

use lamcheck_evaluators::set_interrupted;

/// From now on Ctrl-C stops evaluations and targets, and not the process.
pub fn interrupt_on_ctrl_c() {
    // Without the handler Ctrl-C ends the process, which is no reason not to start.
    let _ = ctrlc::set_handler(|| set_interrupted(true));
}

/// So do a request to terminate and a terminal that closes: a target has its own process group,
/// which would not get them.
pub fn interrupt_on_any() {
    interrupt_on_ctrl_c();
    #[cfg(unix)]
    {
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(listen_for_termination);
    }
}

#[cfg(unix)]
fn listen_for_termination() {
    use signal_hook::consts::{SIGHUP, SIGTERM};
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP]) {
        let listen = move || signals.forever().for_each(|_| set_interrupted(true));
        let _ = std::thread::Builder::new().spawn(listen);
    }
}
