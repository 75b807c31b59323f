//! A command that runs programs of a dialect.

use std::io;
use std::time::Duration;

use lamcheck_harness::{Command, Reply, Target};
use lamcheck_semantics::Dialect;

/// A command. `{}` in it stands for a file that holds the program; with none, the program goes to
/// standard input. No shell is involved.
#[derive(Clone, Debug)]
pub struct Process(Command);

impl Process {
    /// The target that runs `words` on programs of `dialect`.
    pub fn new(words: impl IntoIterator<Item: Into<String>>, dialect: Dialect) -> Process {
        Process(Command::new(words, dialect.extensions().first().unwrap_or(&"lam")))
    }
}

impl Target for Process {
    fn run(&self, program: &str, timeout: Duration) -> io::Result<Reply> {
        self.0.run(program, timeout)
    }

    fn run_until_idle(
        &self,
        program: &str,
        pause: Duration,
        timeout: Duration,
    ) -> io::Result<Reply> {
        self.0.run_until_idle(program, pause, timeout)
    }

    fn is_batched(&self) -> bool {
        self.0.is_batched()
    }

    fn survives_overflow(&self) -> bool {
        self.0.survives_overflow()
    }
}
