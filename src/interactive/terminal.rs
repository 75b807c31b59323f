//! Line editing, history and Ctrl-C.

use std::collections::VecDeque;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use lamcheck_evaluators::is_interrupted;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::io::status::Failure;
use crate::io::stdin::next_line;

pub struct Terminal {
    editor: DefaultEditor,
    history: Option<PathBuf>,
    /// The lines of a paste that have yet to be given out.
    pasted: VecDeque<String>,
}

pub enum Typed {
    Line(String),
    Interrupt,
    End,
}

fn failure(error: ReadlineError) -> Failure {
    Failure::new(format!("cannot read from the terminal: {error}"))
}

impl Terminal {
    /// From now on Ctrl-C stops an evaluation, and not the process.
    pub fn new() -> Result<Terminal, Failure> {
        crate::io::signals::interrupt_on_ctrl_c();
        Ok(Terminal {
            editor: DefaultEditor::new().map_err(failure)?,
            history: None,
            pasted: VecDeque::new(),
        })
    }

    /// Whether a person is typing, and not a script.
    pub fn is_attended() -> bool {
        io::stdin().is_terminal()
    }

    /// Keeps history in `$LAMCHECK_HISTORY`, or else in `~/.lamcheck_history`.
    pub fn with_history(mut self) -> Terminal {
        let default = || Some(std::env::home_dir()?.join(".lamcheck_history"));
        let path = std::env::var_os("LAMCHECK_HISTORY").map(PathBuf::from).or_else(default);
        self.history = path.filter(|path| Terminal::is_attended() && !path.as_os_str().is_empty());
        // History is a convenience: a file that is missing or cannot be written is passed over.
        let _ = self.history.as_ref().map(|path| self.editor.load_history(path));
        self
    }

    pub fn remember(&mut self, entry: &str) {
        let _ = self.editor.add_history_entry(entry);
        let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
    }

    pub fn ask(&mut self, prompt: &str) -> Result<Typed, Failure> {
        if let Some(line) = self.pasted.pop_front().filter(|_| !is_interrupted()) {
            return Ok(Typed::Line(line));
        }
        if !Terminal::is_attended() {
            let line = next_line();
            crate::io::signals::resume();
            return Ok(line?.map_or(Typed::End, Typed::Line));
        }
        let typed = self.editor.readline(prompt);
        crate::io::signals::resume();
        self.pasted.clear();
        match typed {
            Ok(text) => {
                self.pasted = unindented_lines(&text);
                Ok(Typed::Line(self.pasted.pop_front().unwrap_or_default()))
            }
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(error) => Err(failure(error)),
        }
    }
}

/// Each line of `text` that is not indented, with the indented ones after it.
fn unindented_lines(text: &str) -> VecDeque<String> {
    let lines: Vec<_> = text.lines().collect();
    lines
        .chunk_by(|_, next| next.starts_with(char::is_whitespace))
        .map(|lines| lines.join("\n"))
        .collect()
}
