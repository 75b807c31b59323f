//! What a signal does to a run. The target sends it, so that it always comes in mid-run.
#![cfg(unix)]

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT};

use crate::scripts::in_folder;

/// Keeps lamcheck from inheriting what `nohup` or `&` has told these tests to ignore.
pub fn heed_signals() {
    for signal in [SIGHUP, SIGINT, SIGQUIT] {
        signal_hook::flag::register_conditional_default(signal, Arc::new(AtomicBool::new(true)))
            .unwrap();
    }
}

#[test]
fn a_signal_leaves_neither_a_hanging_target_nor_its_file() {
    heed_signals();
    for command in ["diff", "corpus"] {
        for signal in ["INT", "QUIT", "TERM", "HUP", "ALRM", "USR1", "USR2", "XCPU"] {
            let ran = in_folder(&format!(
                r#"mkdir tmp; TMPDIR=tmp "$0" {command} --timeout 100s -o report -- \
                    sh -c 'echo $$ >> pids; kill -{signal} $PPID; exec sleep 100' {{}}
                echo $?; ls tmp; for pid in $(cat pids); do kill $pid && echo alive; done"#
            ));
            assert_eq!(ran.out, "3\n", "{command}, {signal}: {ran:?}");
        }
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for signal in ["HUP", "INT", "QUIT", "TERM", "CHLD"] {
        let ran = in_folder(&format!(
            r#"trap '' {signal}; exec "$0" diff --features + -e '(+ 1 2)' -- \
                sh -c 'kill -{signal} $PPID; "$0" eval --dialect scheme "$1"' "$0" {{}}"#
        ));
        assert!(ran.code == 0 && ran.out.starts_with("agree"), "{signal}: {ran:?}");
    }
}
