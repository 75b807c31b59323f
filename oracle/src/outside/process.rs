//! Runs a command, in bounded time and memory, and leaves nothing of it behind.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use lamcheck_evaluators::is_interrupted;
use lamcheck_semantics::Dialect;

use super::{End, Reply, Target};

/// More standard output than this is a flood.
const MOST_OUTPUT: usize = 4 << 20;
/// Of standard error, only so much is kept: its start, and its end, where a traceback has its cause.
const MOST_ERRORS: usize = 16 << 10;
/// How long to wait for the last output of a process that has ended.
const GRACE: Duration = Duration::from_millis(500);

/// A command. `{}` in it stands for a file that holds the program; with none, the program goes to
/// standard input. No shell is involved.
#[derive(Clone, Debug)]
pub struct Process {
    words: Vec<String>,
    suffix: String,
}

impl Process {
    /// The target that runs `words` on programs of `dialect`.
    pub fn new(words: impl IntoIterator<Item: Into<String>>, dialect: Dialect) -> Process {
        let extension = dialect.extensions().first().unwrap_or(&"lam");
        Process {
            words: words.into_iter().map(Into::into).collect(),
            suffix: format!(".{extension}"),
        }
    }
}

enum Chunk {
    Output(Vec<u8>),
    Errors(Vec<u8>),
}

impl Target for Process {
    fn run(&self, program: &str, timeout: Duration) -> io::Result<Reply> {
        let by_file = self.words.iter().any(|word| word.contains("{}"));
        let mut file =
            tempfile::Builder::new().prefix("lamcheck-").suffix(&self.suffix).tempfile()?;
        file.write_all(program.as_bytes())?;
        let path = file.path().to_string_lossy();
        let mut words = self.words.iter().map(|word| word.replace("{}", &path));
        let mut command = Command::new(words.next().ok_or(io::ErrorKind::NotFound)?);
        command.args(words).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.stdin(if by_file { Stdio::null() } else { file.reopen()?.into() });
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut group = Group(command.spawn()?);

        let (sender, chunks) = mpsc::sync_channel(16);
        forward(group.0.stdout.take(), sender.clone(), Chunk::Output)?;
        forward(group.0.stderr.take(), sender, Chunk::Errors)?;
        let mut reply = group.watch(&chunks, timeout)?;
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
    fn watch(&mut self, chunks: &Receiver<Chunk>, timeout: Duration) -> io::Result<Reply> {
        let (start, mut output, mut errors) = (Instant::now(), Vec::new(), Vec::new());
        let mut exit: Option<(ExitStatus, Instant)> = None;
        let end = loop {
            let mut closed = false;
            match chunks.recv_timeout(Duration::from_millis(10)) {
                Ok(Chunk::Output(bytes)) => output.extend(bytes),
                Ok(Chunk::Errors(bytes)) => {
                    errors.extend(bytes);
                    let excess = errors.len().saturating_sub(MOST_ERRORS);
                    let middle = errors.len().min(MOST_ERRORS / 2);
                    errors.drain(middle..middle + excess);
                }
                Err(error) => closed = error == RecvTimeoutError::Disconnected,
            }
            if exit.is_none()
                && let Some(status) = self.0.try_wait()?
            {
                // Its children may still hold the pipes open.
                self.kill();
                exit = Some((status, Instant::now()));
            }
            match exit {
                _ if output.len() > MOST_OUTPUT => break End::Flood,
                _ if is_interrupted() => return Err(io::ErrorKind::Interrupted.into()),
                Some((status, when)) if closed || when.elapsed() > GRACE => break ended(status),
                None if start.elapsed() > timeout => break End::Timeout,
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

    /// Failure means that there is nothing left to kill.
    fn kill(&mut self) {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = self.0.kill();
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        if !matches!(self.0.try_wait(), Ok(Some(_))) {
            self.kill();
            let _ = self.0.wait();
        }
    }
}

fn ended(status: ExitStatus) -> End {
    match status.code() {
        Some(0) => End::Success,
        Some(code) => End::Failure(format!("exit code {code}")),
        None => End::Crash(status.to_string()),
    }
}
