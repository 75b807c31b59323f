//! `lamcheck repl`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use lamcheck_evaluators::{Evaluator, EvaluatorName};
use lamcheck_semantics::{Dialect, Fuel, Strategy, UnknownWord};

use super::{check, eval, prove};
use crate::flags::options::{self, Job, Options, Strategies};
use crate::interactive::debugger;
use crate::interactive::entry::{self, split};
use crate::interactive::terminal::Terminal;
use crate::interactive::workspace::Workspace;
use crate::io::diagnostic::Diagnostic;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::rules;
use crate::run::tracer::{self, Tracer};

const HELP: &str = "\
TERM              evaluate a term, or make a definition; unfinished input goes on to the next line
:debug TERM       go forward and back through its steps
:prove TERM       show its derivation
:check [TERM]     hold the evaluators to the laws, on TERM or on generated terms
:load FILE        run a file, and keep its definitions
:strategy [NAME]  show or change the strategy
:dialect [NAME]   show or change the dialect; a change forgets all definitions
:help             show this
:quit             leave; so does Ctrl-D. Ctrl-C stops an evaluation.";

/// Read, evaluate and print
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck repl --dialect scheme")]
pub struct Repl {
    /// Files to load first
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The evaluator [default: the fastest for the strategy]
    #[arg(long, value_name = "NAME", value_parser = options::evaluator_name(Job::Evaluate))]
    with: Option<EvaluatorName>,
}

impl Repl {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        if let Some(language) = options.rules_without(self.with)? {
            return rules::repl::run(language, &self.files, options, out);
        }
        let evaluator = options.evaluator(self.with, options.notation().dialect, Job::Evaluate)?;
        let (terminal, workspace) =
            (Terminal::new()?.with_history(), Workspace::new(options, evaluator));
        let mut state =
            State { options: options.clone(), with: self.with, terminal, workspace, out };
        entry::greet(state.out)?;
        self.files.iter().try_for_each(|path| state.load(path, options.dialect.is_none()))?;
        while let Some(entry) = state.entry()? {
            if let Err(failure) = state.obey(entry.trim()) {
                failure.report();
            }
        }
        Ok(Status::Success)
    }
}

struct State<'a> {
    options: Options,
    with: Option<EvaluatorName>,
    terminal: Terminal,
    workspace: Workspace,
    out: &'a mut Output,
}

fn unknown(error: UnknownWord) -> Failure {
    Failure::new(error.to_string())
}

impl State<'_> {
    /// The next entry, which may take several lines.
    fn entry(&mut self) -> Result<Option<String>, Failure> {
        self.out.flush()?;
        entry::read(&mut self.terminal, self.workspace.notation.dialect.name(), |command, term| {
            matches!(command, "" | ":debug" | ":prove" | ":check")
                && self.workspace.is_unfinished(term)
        })
    }

    /// A person can press Ctrl-C, so only a script needs fuel.
    fn fuel(&self) -> Fuel {
        self.options.fuel.unwrap_or(if Terminal::is_attended() {
            Fuel::Unlimited
        } else {
            eval::MACHINE_FUEL
        })
    }

    fn obey(&mut self, entry: &str) -> Result<(), Failure> {
        match split(entry) {
            ("", text) => self.workspace.evaluate(None, text, &self.options, self.fuel(), self.out),
            (":help" | ":h" | ":?", _) => Ok(writeln!(self.out, "{HELP}")?),
            (":dialect", "") => Ok(writeln!(self.out, "{}", self.workspace.notation.dialect)?),
            (":dialect", name) => self.switch(name.parse().map_err(unknown)?),
            (":strategy", "") => Ok(writeln!(self.out, "{}", self.workspace.evaluator.strategy())?),
            (":strategy", name) => {
                let strategy = name.parse::<Strategy>().map_err(unknown)?;
                self.options.strategy = Some(Strategies::One(strategy));
                if strategy != self.workspace.evaluator.strategy() {
                    self.workspace
                        .restart(self.evaluator(self.workspace.notation.dialect)?, self.fuel());
                }
                Ok(())
            }
            (":check", "") => check::Check::default().run(&self.options, self.out).map(drop),
            (command @ (":debug" | ":prove" | ":load"), "") => Err(entry::lacks_text(command)),
            (":check", text) => {
                let (input, _) = self.workspace.standalone(text, false)?;
                check::Check::default().check(Some(input), &self.options, self.out).map(drop)
            }
            (":prove", text) => {
                let (input, has_preamble) = self.workspace.standalone(text, true)?;
                prove::Prove::default()
                    .show(&input, has_preamble, &self.options, self.out)
                    .map(drop)
            }
            (":debug", text) => self.debug(text),
            (":load", path) => self.load(path.trim_matches('"').as_ref(), true),
            (command, _) => Err(entry::unknown(command)),
        }
    }

    /// The evaluator that was asked for, or another if it lacks the strategy.
    fn evaluator(&self, dialect: Dialect) -> Result<&'static dyn Evaluator, Failure> {
        let named = |with| self.options.evaluator(with, dialect, Job::Evaluate);
        named(self.with).or_else(|_| named(None))
    }

    fn switch(&mut self, dialect: Dialect) -> Result<(), Failure> {
        if dialect != self.workspace.notation.dialect {
            self.options.dialect = Some(dialect);
            self.workspace = Workspace::new(&self.options, self.evaluator(dialect)?);
        }
        Ok(())
    }

    fn load(&mut self, path: &Path, by_extension: bool) -> Result<(), Failure> {
        let source = entry::file(path, &self.options)?;
        let current = self.workspace.notation.dialect;
        if let Some(dialect) =
            Dialect::of_path(path).filter(|dialect| by_extension && *dialect != current)
        {
            Diagnostic::warning(format!(
                "the dialect is now {dialect}, with no earlier definitions"
            ))
            .emit();
            self.switch(dialect)?;
        }
        self.workspace.evaluate(Some(path), &source.text, &self.options, self.fuel(), self.out)
    }

    fn debug(&mut self, text: &str) -> Result<(), Failure> {
        let (input, has_preamble) = self.workspace.standalone(text, true)?;
        let fuel = self.options.fuel.unwrap_or(tracer::DEFAULT_FUEL);
        let (evaluator, lines) =
            (self.options.evaluator(None, input.notation.dialect, Job::Trace)?, input.all_lines()?);
        let tracer =
            Tracer { evaluator, options: &self.options, lines: &lines, notation: input.notation };
        for unit in input.units() {
            let outcome =
                debugger::debug(&tracer, &unit.term, has_preamble, &mut self.terminal, self.out)?;
            if let Err(halt) = &outcome.result {
                input.explain(halt, &unit, fuel, self.out)?;
            }
        }
        Ok(())
    }
}
