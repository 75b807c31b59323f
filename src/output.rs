//! Where results go: standard output, or the file named by `-o`.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::PathBuf;

use lamcheck_semantics::harmless;
use serde::Serialize;

use crate::file::{ensure_writable, write_file};
use crate::status::{Failure, Status};

/// The width taken for a file or a pipe.
const UNBOUNDED_WIDTH: usize = 200;

pub enum Output {
    Stdout(BufWriter<Stdout>),
    /// The reader has gone. The command still runs to its end, so that its exit code is right.
    Closed,
    /// Written all at once at the end, so that a run that fails leaves the old file whole.
    File(PathBuf, Vec<u8>),
}

impl Output {
    pub fn new(path: Option<PathBuf>) -> Result<Output, Failure> {
        match path {
            Some(path) if path.as_os_str() != "-" => {
                ensure_writable(&path).map(|()| Output::File(path, Vec::new()))
            }
            _ => Ok(Output::Stdout(BufWriter::new(io::stdout()))),
        }
    }

    /// The columns available: those of the terminal, else `COLUMNS`, else a generous number.
    pub fn width(&self) -> usize {
        let terminal =
            || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
        let variable = || std::env::var("COLUMNS").ok()?.parse().ok();
        match self {
            Output::File(..) => UNBOUNDED_WIDTH,
            _ => terminal().or_else(variable).unwrap_or(UNBOUNDED_WIDTH),
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Output::Stdout(_)) && io::stdout().is_terminal()
    }

    /// Whether styles should be used, going by the terminal and `NO_COLOR`.
    pub fn has_colour(&self) -> bool {
        matches!(self, Output::Stdout(_))
            && anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never
    }

    /// Writes `value` as one line of JSON.
    pub fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut *self, value)?;
        writeln!(self)
    }

    /// Writes what may hold control characters on purpose: a style, or a program's own output.
    pub fn verbatim(&mut self, text: &str) -> io::Result<()> {
        self.attempt(|sink| sink.write_all(text.as_bytes()))
    }

    pub fn finish(mut self, status: Status) -> Result<(), Failure> {
        match &self {
            Output::File(_, bytes) if bytes.is_empty() && status != Status::Success => Ok(()),
            Output::File(path, bytes) => write_file(path, bytes),
            _ => Ok(self.flush()?),
        }
    }

    fn attempt(&mut self, action: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let result = match self {
            Output::Stdout(stdout) => action(stdout),
            Output::File(_, bytes) => action(bytes),
            Output::Closed => Ok(()),
        };
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => *self = Output::Closed,
            result => result?,
        }
        Ok(())
    }
}

/// All that is written is text, and is made harmless.
impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.verbatim(&harmless(&String::from_utf8_lossy(bytes))).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|sink| sink.flush())
    }
}
