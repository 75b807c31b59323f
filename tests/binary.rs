//! Runs the `lamcheck` binary.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

pub const LAMCHECK: &str = env!("CARGO_BIN_EXE_lamcheck");

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// The exit code and standard output.
    pub fn result(&self) -> (i32, &str) {
        (self.code, &self.out)
    }

    /// Each line of standard output as JSON.
    pub fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }
}

pub fn lamcheck(arguments: &[&str]) -> Ran {
    with_input(arguments, b"")
}

pub fn with_input(arguments: &[&str], input: &[u8]) -> Ran {
    run(Command::new(LAMCHECK).args(arguments), input)
}

/// Runs `command`, which is lamcheck or starts it.
pub fn run(command: &mut Command, input: &[u8]) -> Ran {
    command.env_remove("COLUMNS").env("NO_COLOR", "1");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().expect("it was not killed"), out, err }
}
