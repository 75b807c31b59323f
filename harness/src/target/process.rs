//! Runs a command, in bounded time and memory, and leaves nothing of it behind.

use std::io::{self, Read, Write};
use std::process::{self, Child, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use lamcheck_text::interrupt::is_interrupted;

use super::{End, Reply, Target};

/// More standard output than this is a flood.
const MOST_OUTPUT: usize = 4 << 20;
/// Of standard error, only so much is kept: its start, and its end, where a traceback has its cause.
const MOST_ERRORS: usize = 16 << 10;
/// A process that has printed and ended, and whose pipes then stay open and quiet for so long,
/// has left something running that has no more to say.
const QUIET: Duration = Duration::from_secs(2);
/// Once that is known, this is how long to wait for its last output.
const GRACE: Duration = Duration::from_millis(50);

/// A command, in which `{}` stands for a file that holds the program.
#[derive(Clone, Debug)]
pub struct Command {
    words: Vec<String>,
    suffix: String,
    /// Whether it has been seen to leave something running.
    lingers: Arc<AtomicBool>,
}

impl Command {
    /// The target that runs `words` on files with this `extension`.
    pub fn new(words: impl IntoIterator<Item: Into<String>>, extension: &str) -> Command {
        Command {
            words: words.into_iter().map(Into::into).collect(),
            suffix: format!(".{extension}"),
            lingers: Arc::default(),
        }
    }
}

enum Chunk {
    Output(Vec<u8>),
    Errors(Vec<u8>),
}

impl Target for Command {
    fn run(&self, program: &str, timeout: Duration) -> io::Result<Reply> {
        self.run_until_idle(program, timeout, timeout)
    }

    fn run_until_idle(
        &self,
        program: &str,
        pause: Duration,
        timeout: Duration,
    ) -> io::Result<Reply> {
        let by_file = self.words.iter().any(|word| word.contains("{}"));
        let mut file =
            tempfile::Builder::new().prefix("lamcheck-").suffix(&self.suffix).tempfile()?;
        file.write_all(program.as_bytes())?;
        let path = file.path().to_string_lossy();
        let mut words = self.words.iter().map(|word| word.replace("{}", &path));
        let mut command = process::Command::new(words.next().ok_or(io::ErrorKind::NotFound)?);
        command.args(words).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.stdin(if by_file { Stdio::null() } else { file.reopen()?.into() });
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut group = Group(command.spawn()?);

        let (sender, chunks) = mpsc::sync_channel(16);
        forward(group.0.stdout.take(), sender.clone(), Chunk::Output)?;
        forward(group.0.stderr.take(), sender, Chunk::Errors)?;
        let mut reply = group.watch(&chunks, pause, timeout, &self.lingers)?;
        // The file's name changes from run to run, and reports must not.
        for text in [&mut reply.output, &mut reply.errors] {
            *text = text.replace(&*path, "FILE");
        }
        Ok(reply)
    }

    fn is_batched(&self) -> bool {
        true
    }

    fn survives_overflow(&self) -> bool {
        true
    }
}

/// The thread ends when the pipe closes, or when nobody takes its next chunk.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    sender: SyncSender<Chunk>,
    wrap: fn(Vec<u8>) -> Chunk,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let pump = move || {
        let mut buffer = vec![0; 64 << 10];
        while let Ok(length @ 1..) = pipe.read(&mut buffer) {
            if sender.send(wrap(buffer[..length].to_vec())).is_err() {
                break;
            }
        }
    };
    thread::Builder::new().spawn(pump).map(drop)
}

/// A process and all that it has started. Dropping it ends them.
struct Group(Child);

impl Group {
    fn watch(
        &mut self,
        chunks: &Receiver<Chunk>,
        pause: Duration,
        timeout: Duration,
        lingers: &AtomicBool,
    ) -> io::Result<Reply> {
        let (start, mut output, mut errors) = (Instant::now(), Vec::new(), Vec::new());
        // How it ended, when, and how much it had printed.
        let mut exit: Option<(ExitStatus, Instant, usize)> = None;
        let mut last_output = start;
        let end = loop {
            let (mut closed, mut is_idle) = (false, false);
            match chunks.recv_timeout(Duration::from_millis(10)) {
                Ok(Chunk::Output(bytes)) => {
                    output.extend(bytes);
                    last_output = Instant::now();
                }
                Ok(Chunk::Errors(bytes)) => {
                    errors.extend(bytes);
                    let excess = errors.len().saturating_sub(MOST_ERRORS);
                    let middle = errors.len().min(MOST_ERRORS / 2);
                    errors.drain(middle..middle + excess);
                }
                Err(error) => (closed, is_idle) = (error == RecvTimeoutError::Disconnected, true),
            }
            if exit.is_none() && is_idle {
                exit = self.0.try_wait()?.map(|status| (status, Instant::now(), output.len()));
            }
            let is_late = start.elapsed() > timeout || last_output.elapsed() > pause;
            match exit {
                _ if output.len() > MOST_OUTPUT => break End::Flood,
                _ if is_interrupted() => return Err(io::ErrorKind::Interrupted.into()),
                // Until the pipes close, a filter that the target started may have more to print.
                Some((status, ..)) if closed => break ended(status, &errors),
                Some((status, when, _)) if lingers.load(Relaxed) && when.elapsed() > GRACE => {
                    break ended(status, &errors);
                }
                Some((status, when, printed @ 1..))
                    if printed == output.len() && when.elapsed() > QUIET.min(timeout / 2) =>
                {
                    lingers.store(true, Relaxed);
                    break ended(status, &errors);
                }
                _ if is_late => break End::Timeout,
                None if closed => thread::sleep(Duration::from_micros(200)),
                _ => {}
            }
        };
        let garbled =
            matches!(end, End::Success | End::Failure(_)) && str::from_utf8(&output).is_err();
        let [output, errors] =
            [output, errors].map(|bytes| String::from_utf8_lossy(&bytes).replace("\r\n", "\n"));
        Ok(Reply { output, errors, end: if garbled { End::Garbled } else { end } })
    }
}

impl Drop for Group {
    /// Failure means that there is nothing left to kill.
    fn drop(&mut self) {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// The signals that a program gets for its own mistakes or for using up memory, by their numbers,
/// their names, and what a shell says of them.
const FATAL_SIGNALS: [(i32, &str, &str); 7] = [
    (4, "SIGILL", "Illegal instruction"),
    (5, "SIGTRAP", "Trace/breakpoint trap"),
    (6, "SIGABRT", "Aborted"),
    (if cfg!(target_os = "linux") { 7 } else { 10 }, "SIGBUS", "Bus error"),
    (8, "SIGFPE", "Floating point exception"),
    (9, "SIGKILL", "Killed"),
    (11, "SIGSEGV", "Segmentation fault"),
];

/// A shell that outlives the target exits with 128 and the signal. In a pipeline it only says so.
fn ended(status: ExitStatus, errors: &[u8]) -> End {
    let Some(code) = status.code() else { return End::Crash(status.to_string()) };
    let errors = String::from_utf8_lossy(errors);
    let is_said =
        |words| errors.lines().any(|line| line.trim_end_matches(" (core dumped)") == words);
    match FATAL_SIGNALS.iter().find(|(number, _, words)| code == 128 + number || is_said(*words)) {
        Some((number, name, _)) => End::Crash(format!("signal: {number} ({name})")),
        None if code == 0 => End::Success,
        None if code as u32 >> 28 == 0xC => End::Crash(format!("Windows exception {code:#X}")),
        None => End::Failure(format!("exit code {code}")),
    }
}
