//! `repl`: answers programs and queries, and reads the rules again whenever they are edited.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use lamcheck_rules::{Language, Refusal};

use super::input::Input;
use super::step::Audience;
use super::{eval, prove, step};
use crate::commands::prove::Prove;
use crate::flags::options::Options;
use crate::interactive::entry::{self, split};
use crate::interactive::terminal::Terminal;
use crate::io::output::Output;
use crate::io::source::Source;
use crate::io::status::{Failure, Status};

const HELP: &str = "\
TEXT         run a program, or a query with `?` for its outputs; unfinished input goes on to the next line
:prove TEXT  show its derivation
:step TEXT   show its steps
:debug TEXT  go forward and back through its steps
:load FILE   run the program in a file
:reload      read the rules again; so does any entry after they are edited
:help        show this
:quit        leave; so does Ctrl-D. Ctrl-C stops an evaluation.";

struct Session<'a> {
    language: Language,
    /// When each of its files had last been changed, as of the last try at reading them.
    versions: Vec<Option<SystemTime>>,
    options: &'a Options,
    terminal: Terminal,
    out: &'a mut Output,
}

pub fn run(
    language: Language,
    files: &[PathBuf],
    options: &Options,
    out: &mut Output,
) -> Result<Status, Failure> {
    let (terminal, versions) = (Terminal::new()?.with_history(), versions(&language));
    entry::greet(out)?;
    let mut session = Session { language, versions, options, terminal, out };
    files.iter().try_for_each(|path| session.load(path))?;
    while let Some(entry) = session.entry()? {
        if let Err(failure) = session.obey(entry.trim()) {
            failure.report();
        }
    }
    Ok(Status::Success)
}

fn versions(language: &Language) -> Vec<Option<SystemTime>> {
    language.paths().map(|path| path.metadata().ok()?.modified().ok()).collect()
}

impl Session<'_> {
    fn entry(&mut self) -> Result<Option<String>, Failure> {
        self.out.flush()?;
        let (language, symbols) = (&self.language, self.options.notation().symbols());
        entry::read(&mut self.terminal, language.name(), |command, text| {
            let refusal = match command {
                _ if language.is_blank(text) => None,
                "" | ":prove" => language.read(text, 0).err(),
                ":step" | ":debug" => language.stepper(text, 0, None, symbols).err(),
                _ => None,
            };
            matches!(refusal, Some(Refusal::Unreadable(remark)) if remark.is_unfinished())
        })
    }

    fn obey(&mut self, entry: &str) -> Result<(), Failure> {
        let (command, text) = split(entry);
        if command == ":reload" || versions(&self.language) != self.versions {
            // Until rules with an error are mended, each entry fails with it.
            if let Some(language) = self.options.rules()? {
                (self.versions, self.language) = (versions(&language), language);
            }
        }
        let input = Input::new(&self.language, Source::new("<repl>", text), self.options);
        let out = &mut *self.out;
        match command {
            ":reload" => Ok(()),
            ":help" | ":h" | ":?" => Ok(writeln!(out, "{HELP}")?),
            ":prove" | ":step" | ":debug" | ":load" if text.is_empty() => {
                Err(entry::lacks_text(command))
            }
            "" if self.language.is_blank(text) => Ok(()),
            "" => eval::run(&input, out).map(drop),
            ":prove" => {
                prove::run(&input, Prove::default().printer(self.options, out)?, out).map(drop)
            }
            ":step" => step::run(&input, None, Audience::Lines, out).map(drop),
            ":debug" => {
                step::run(&input, None, Audience::Debugger(&mut self.terminal), out).map(drop)
            }
            ":load" => self.load(text.trim_matches('"').as_ref()),
            _ => Err(entry::unknown(command)),
        }
    }

    fn load(&mut self, path: &Path) -> Result<(), Failure> {
        let input = Input::new(&self.language, entry::file(path, self.options)?, self.options);
        eval::run(&input, self.out).map(drop)
    }
}
