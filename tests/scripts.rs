//! Outside interpreters, made of the shell and of lamcheck itself.
#![cfg(unix)]

use std::process::Command;

use crate::binary::{LAMCHECK, Ran, lamcheck, run};

/// Runs `script` in an empty folder, with lamcheck as `$0`.
pub fn in_folder(script: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    run(Command::new("bash").args(["-c", script, LAMCHECK]).current_dir(&folder), b"")
}

/// The command `words`, on a shell script that gets lamcheck as `$0` and the program as `$1`.
pub fn on_script(words: &[&str], script: &str) -> Ran {
    lamcheck(&[words, &["--", "sh", "-c", script, LAMCHECK, "{}"]].concat())
}

/// A script that edits the program with `sed`, and then evaluates it rightly.
pub fn edited(edit: &str) -> String {
    format!(r#"sed -e '{edit}' "$1" | "$0" eval --dialect scheme -"#)
}

pub const LET_IS_SEQUENTIAL: &str = r"s/(let ((/(let* ((/g";
