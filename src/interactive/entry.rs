//! The entries of a REPL in any language: a command, a term, or both, on one line or several.

use std::io::{self, Write};
use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::terminal::{Terminal, Typed};
use crate::flags::options::Options;
use crate::io::output::Output;
use crate::io::source::Source;
use crate::io::status::Failure;

pub fn greet(out: &mut Output) -> io::Result<()> {
    match Terminal::is_attended() {
        true => writeln!(out, "lamcheck {}. Type :help for help.", env!("CARGO_PKG_VERSION")),
        false => Ok(()),
    }
}

/// The next entry, which takes more lines while its command and the rest are `unfinished`.
pub fn read(
    terminal: &mut Terminal,
    language: &str,
    unfinished: impl Fn(&str, &str) -> bool,
) -> Result<Option<String>, Failure> {
    let mut entry = String::new();
    loop {
        let prompt = if entry.is_empty() { language.into() } else { ".".repeat(language.width()) };
        match terminal.ask(&format!("{prompt}> "))? {
            Typed::Line(line) if matches!(line.trim(), ":quit" | ":q") => return Ok(None),
            Typed::Line(line) => entry.extend([line.as_str(), "\n"]),
            Typed::Interrupt => entry.clear(),
            Typed::End => return Ok(Some(entry).filter(|entry| !entry.is_empty())),
        }
        let (command, rest) = split(&entry);
        if entry.trim().is_empty() {
            entry.clear();
        } else if !unfinished(command, rest) {
            terminal.remember(entry.trim_end());
            return Ok(Some(entry));
        }
    }
}

/// The command of an entry, which is empty for a plain term, and the rest.
pub fn split(entry: &str) -> (&str, &str) {
    let entry = entry.trim_start();
    let end = if entry.starts_with(':') {
        entry.find(char::is_whitespace).unwrap_or(entry.len())
    } else {
        0
    };
    (&entry[..end], entry[end..].trim_start())
}

/// The file of a `:load`.
pub fn file(path: &Path, options: &Options) -> Result<Source, Failure> {
    // If the run went on, its end would write over the file.
    Source::read(options.spare(path).unwrap_or_else(|failure| failure.exit()))
}

pub fn lacks_text(command: &str) -> Failure {
    Failure::with_help(format!("`{command}` needs something after it"), "see :help")
}

pub fn unknown(command: &str) -> Failure {
    Failure::with_help(format!("unknown command `{command}`"), "see :help")
}
