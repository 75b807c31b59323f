//! Where results go: standard output, or the file named by `-o`.

use std::io::{self, BufWriter, IsTerminal, Stderr, Stdout, Write};
use std::path::PathBuf;

use lamcheck_semantics::harmless;
use serde::Serialize;

use crate::flags::options::Options;
use crate::io::diagnostic::Diagnostic;
use crate::io::file::{ensure_writable, is_standard, write_file};
use crate::io::status::{Failure, Status};

/// The width taken for a file or a pipe.
const UNBOUNDED_WIDTH: usize = 200;

/// Writes a running program's `text` to standard output, and gives whether that worked.
pub fn show_now(text: &str) -> bool {
    io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()).is_ok()
}

pub enum Output {
    Stdout(BufWriter<Stdout>),
    /// Another document has standard output.
    Stderr(BufWriter<Stderr>),
    /// The reader has gone. The command still runs to its end, so that its exit code is right.
    Closed,
    /// Written all at once at the end, so that a run that fails leaves the old file whole.
    File(PathBuf, Vec<u8>),
}

impl Output {
    pub fn new(path: Option<PathBuf>) -> Result<Output, Failure> {
        match path {
            Some(path) if !is_standard(&path) => {
                ensure_writable(&path).map(|()| Output::File(path, Vec::new()))
            }
            _ => Ok(Output::Stdout(BufWriter::new(io::stdout()))),
        }
    }

    /// Leaves standard output to whichever of the command's other `outputs` is `-`, so that it
    /// holds one document. Fails if two want it.
    pub fn make_way_for<'a>(
        &mut self,
        outputs: impl IntoIterator<Item = &'a PathBuf>,
        options: &Options,
    ) -> Result<(), Failure> {
        let others = outputs.into_iter().filter(|path| is_standard(path)).count();
        let is_on_stdout = matches!(self, Output::Stdout(_));
        let insists = is_on_stdout && (options.json || options.output.is_some());
        if others + usize::from(insists) > 1 {
            let help = match insists {
                true => "send the results to a file with -o FILE, or give a file in place of `-`",
                false => "give `-` to one flag, and a file to each of the others",
            };
            let error = Diagnostic::error("standard output can hold only one document");
            return Err(error.help(Some(help)).into());
        }
        if others == 1 && is_on_stdout {
            *self = Output::Stderr(BufWriter::new(io::stderr()));
        }
        Ok(())
    }

    /// The columns available: those of the terminal, else `COLUMNS`, else a generous number.
    pub fn width(&self) -> usize {
        let terminal = match self {
            Output::File(..) => return UNBOUNDED_WIDTH,
            Output::Stderr(_) => terminal_size::terminal_size_of(io::stderr()),
            _ => terminal_size::terminal_size_of(io::stdout()),
        };
        let variable = || std::env::var("COLUMNS").ok()?.parse().ok();
        terminal.map(|(width, _)| width.0.into()).or_else(variable).unwrap_or(UNBOUNDED_WIDTH)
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
            Output::Stderr(stderr) => action(stderr),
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
