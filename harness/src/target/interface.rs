//! Anything that can be given a program.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{io, thread};

/// An interpreter under test, as the harness sees it.
pub trait Target: Sync {
    /// Runs `program`, for at most `timeout`. Fails only if it cannot be started at all.
    fn run(&self, program: &str, timeout: Duration) -> io::Result<Reply>;

    /// Like `run`, but gives up sooner if the target prints nothing for so long a `pause`.
    #[doc(hidden)]
    fn run_until_idle(
        &self,
        program: &str,
        pause: Duration,
        timeout: Duration,
    ) -> io::Result<Reply> {
        self.run(program, pause.min(timeout))
    }

    /// Whether starting it is costly, so that each run should take many programs.
    fn is_batched(&self) -> bool {
        false
    }

    /// Whether a loop that overflows its stack ends only that run.
    fn survives_overflow(&self) -> bool {
        false
    }
}

/// What a target did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// Its standard output.
    pub output: String,
    /// Its standard error, or the start and the end of that.
    pub errors: String,
    /// How it ended.
    pub end: End,
}

impl Reply {
    /// The reply of a run that printed `output` and `errors`, and came to this `end`.
    pub fn new(output: impl Into<String>, errors: impl Into<String>, end: End) -> Reply {
        Reply { output: output.into(), errors: errors.into(), end }
    }
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum End {
    /// By itself, with success.
    Success,
    /// By itself, reporting failure in this way.
    Failure(String),
    /// By this signal or panic.
    Crash(String),
    /// It was still running at the timeout.
    Timeout,
    /// It printed more than is kept.
    Flood,
    /// Its output is not UTF-8.
    Garbled,
}

impl End {
    /// The exit code of a run that ended by itself. A failure that names none has 1.
    #[doc(hidden)]
    pub fn code(&self) -> Option<i64> {
        match self {
            End::Success => Some(0),
            End::Failure(how) => Some(how.rsplit(' ').next()?.parse().unwrap_or(1)),
            _ => None,
        }
    }
}

/// An interpreter written in Rust. Any `Fn(&str) -> Result<String, E>` is one.
pub trait Interpreter: Send + Sync + 'static {
    /// The value of `program`, written as its dialect writes values, or why it has none.
    fn evaluate(&self, program: &str) -> Result<String, String>;
}

impl<F, E> Interpreter for F
where
    F: Fn(&str) -> Result<String, E> + Send + Sync + 'static,
    E: ToString,
{
    fn evaluate(&self, program: &str) -> Result<String, String> {
        self(program).map_err(|error| error.to_string())
    }
}

/// Runs an [`Interpreter`] on a thread of its own, so that a panic or a hang is a finding.
/// A thread cannot be killed, so one that hangs runs on until the process ends.
pub struct InProcess(Arc<dyn Interpreter>);

impl InProcess {
    /// The target that is `interpreter`.
    pub fn new(interpreter: impl Interpreter) -> InProcess {
        InProcess(Arc::new(interpreter))
    }
}

impl Target for InProcess {
    fn run(&self, program: &str, timeout: Duration) -> io::Result<Reply> {
        let (interpreter, program, (sender, receiver)) =
            (Arc::clone(&self.0), program.to_owned(), mpsc::channel());
        let evaluate =
            move || sender.send(catch_unwind(AssertUnwindSafe(|| interpreter.evaluate(&program))));
        thread::Builder::new().stack_size(256 << 20).spawn(move || drop(evaluate()))?;
        Ok(match receiver.recv_timeout(timeout) {
            Ok(Ok(Ok(value))) => Reply::new(value, "", End::Success),
            Ok(Ok(Err(error))) => Reply::new("", error, End::Failure("an error".to_owned())),
            Ok(Err(panic)) => {
                let owned = panic.downcast_ref::<String>().map(String::as_str);
                let message = owned.or(panic.downcast_ref().copied()).unwrap_or_default();
                Reply::new("", message, End::Crash("a panic".to_owned()))
            }
            Err(_) => Reply::new("", "", End::Timeout),
        })
    }
}
