//! The user's programs: where they come from, and what reading them gives.

use std::cell::RefCell;
use std::io::Write;
use std::path::PathBuf;
use std::rc::Rc;

use clap::Args;
use lamcheck_evaluators::Meter;
use lamcheck_oracle::Case;
use lamcheck_semantics::{
    Dialect, Expression, Fuel, Halt, Limit, Mention, Notation, Program, Reading, Remark,
};

use crate::flags::options::Options;
use crate::io::diagnostic::{Diagnostic, MOST_WARNINGS};
use crate::io::file::is_standard;
use crate::io::loader::Loader;
use crate::io::output::{Output, show_now};
use crate::io::source::Source;
use crate::io::status::{Failure, Status};
use crate::io::stdin::next_line;

#[derive(Args, Default)]
pub struct InputArgs {
    /// A file of terms, or - for standard input
    #[arg(value_name = "INPUT")]
    pub file: Option<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "file")]
    pub text: Option<String>,
    /// Take each line that is not blank or a comment as a program of its own
    #[arg(long)]
    pub each_line: bool,
    /// The lines that the program reads [default: standard input]
    #[arg(long = "input", value_name = "TEXT", allow_hyphen_values = true)]
    pub lines: Option<String>,
}

/// The user's programs, read.
pub struct Input {
    pub source: Source,
    pub notation: Notation,
    pub programs: Vec<Program>,
    /// What the programs can read, if that is known beforehand.
    pub lines: Option<String>,
    /// The lines that they have asked for and been given.
    pub typed: Rc<RefCell<String>>,
}

impl InputArgs {
    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.text.is_some() || self.each_line
    }

    pub fn source(&self, options: &Options) -> Result<Source, Failure> {
        match (&self.file, &self.text) {
            (Some(path), _) => Source::read(options.spare(path)?),
            (_, Some(text)) => Ok(Source::new("<-e>", text)),
            (None, None) => {
                let help = "name a file, or - for standard input, or give a term with -e TEXT";
                Err(Failure::with_help("no input", help))
            }
        }
    }

    pub fn read(&self, options: &Options) -> Result<Input, Failure> {
        if let Some(path) = self
            .file
            .as_ref()
            .filter(|path| path.extension().is_some_and(|own| own.eq_ignore_ascii_case("rules")))
        {
            let help =
                format!("give it as --language {}, and a program as the input", path.display());
            return Err(Failure::with_help("a rules file is a language, not a program", help));
        }
        let mut source = self.source(options)?;
        source.reading.is_course = options.sicp;
        // What comes down a pipe may be somebody else's.
        if !self.file.as_deref().is_some_and(is_standard) {
            let loader = Loader::new(options);
            loader.start_text(0, self.file.as_deref());
            source = source.with_loader(loader.into());
        }
        let dialect = options.dialect.or_else(|| Dialect::of_path(self.file.as_ref()?));
        let notation = Notation::new(dialect.unwrap_or_default()).with_ascii(options.ascii);
        let programs = read(&source, notation.dialect, self.each_line)?;
        if programs.iter().all(|program| program.expressions.is_empty()) {
            warn_of_no_expression(&source);
        }
        Ok(Input { source, notation, programs, lines: self.lines.clone(), typed: Rc::default() })
    }
}

pub fn warn_of_no_expression(source: &Source) {
    Diagnostic::warning(format!("{} has no expression to evaluate", source.name)).emit();
}

/// What to say of a `source` that does not read, if it seems to be a golden file.
pub fn golden_file_error(source: &Source) -> Option<Diagnostic> {
    source.new_text().lines().any(|line| line.starts_with("cases:")).then(|| {
        Diagnostic::error(format!("{} looks like a golden file", source.name))
            .help(Some("run it with `lamcheck corpus`"))
    })
}

/// Reads `source`, and shows the warnings about its new part.
pub fn read(source: &Source, dialect: Dialect, each_line: bool) -> Result<Vec<Program>, Failure> {
    let programs = |dialect: Dialect, text: &str| match each_line {
        true => dialect.read_each_line_with(text, &source.reading),
        false => dialect.read_with(text, &source.reading).map(|program| vec![program]),
    };
    let locate = |diagnostic: Diagnostic, remark: &Remark| {
        diagnostic.at(source, remark.span.range()).help(remark.help.as_ref())
    };
    let read = programs(dialect, &source.text).map_err(|remark| {
        if remark.is_limit() {
            return locate(Diagnostic::error(&remark.message).code("limit"), &remark);
        }
        if let Some(error) = golden_file_error(source) {
            return error;
        }
        // The guesses below are wrong of a program that has loaded files or defined macros.
        let has_files = source.loader.as_ref().is_some_and(|own| own.has_files());
        if has_files || dialect == Dialect::Scheme && source.text.contains("syntax-rules") {
            return locate(Diagnostic::error(&remark.message).code("syntax"), &remark);
        }
        // Nearly any words read as a Lisp, so only text with brackets is taken to be one.
        let text = source.new_text();
        let likely = |other: &&Dialect| match other {
            Dialect::Lambda => text.contains(['λ', '\\']),
            Dialect::Primal => text.contains('('),
            _ => {
                text.trim_start().starts_with(['(', ';', '\'', '#'])
                    && text.contains('(')
                    && (!text.contains('λ') || text.starts_with("#lang"))
            }
        };
        // Windows-1253 and ISO 8859-7 have λ where Windows-1252 has ë.
        if text.contains('ë') && programs(dialect, &text.replace('ë', "λ")).is_ok() {
            let help = "if `ë` was a λ, the file is in a Greek code page: save it as UTF-8";
            return locate(Diagnostic::error(&remark.message).code("syntax"), &remark)
                .help(Some(help));
        }
        let others = Dialect::ALL.iter().filter(|other| **other != dialect).filter(likely);
        let others: Vec<_> = others
            .filter(|other| programs(**other, text).is_ok())
            .map(|other| other.name())
            .collect();
        let hint = others.first().map(|first| {
            format!("this reads as `{}`: try --dialect {first}", others.join("` or `"))
        });
        locate(Diagnostic::error(&remark.message).code("syntax"), &remark).help(hint)
    })?;
    for remark in read
        .iter()
        .flat_map(|program| &program.warnings)
        .filter(|remark| source.is_new(remark.span))
        .take(MOST_WARNINGS)
    {
        locate(Diagnostic::warning(&remark.message), remark).emit();
    }
    Ok(read)
}

impl Input {
    /// The terms that can be evaluated by themselves.
    pub fn units(&self) -> Vec<Expression> {
        self.programs
            .iter()
            .flat_map(Program::units)
            .map(|unit| self.with_binders_renamed(unit))
            .collect()
    }

    /// Lowering a Lisp can put a keyword or a top-level name under a binder of that name.
    fn with_binders_renamed(&self, unit: Expression) -> Expression {
        match self.notation.dialect.is_lisp() {
            true => Expression { term: self.notation.rename_binders(&unit.term), ..unit },
            false => unit,
        }
    }

    /// The units, for the oracle. A Lisp program is shrunk as text: as it was written if that can
    /// stand alone, and else in standard words, with the text of the files that it loads.
    pub fn cases(&self) -> Vec<Case> {
        let (dialect, source) = (self.notation.dialect, &self.source.text);
        let case = |program: &Program, unit: Expression| {
            let read = |text: &str| {
                Case::read(dialect, text.trim_end()).ok().filter(|case| case.term == unit.term)
            };
            let standard = || program.sequential.then(|| read(&program.standard_text(source)))?;
            let whole = || {
                let text = self
                    .source
                    .loader
                    .as_ref()
                    .map_or(source.clone(), |own| own.whole_text(source, 0));
                let alone = Reading { files: None, ..self.source.reading.clone() };
                let program = dialect.read_with(&text, &alone).ok()?;
                read(&program.standard_text(&text))
                    .or_else(|| read(&dialect.portable(&program, &text)?))
            };
            let written = dialect.is_lisp().then(|| {
                let whole = || (self.programs.len() == 1).then(whole)?;
                read(&source[unit.span.range()]).or_else(standard).or_else(whole)
            });
            written.flatten().unwrap_or_else(|| self.with_binders_renamed(unit).term.into())
        };
        let cases =
            |program| Program::units(program).into_iter().map(move |unit| case(program, unit));
        self.programs.iter().flat_map(cases).collect()
    }

    /// The status before anything has run. Nothing to run is fine, unless that looks like a slip.
    pub fn status(&self) -> Status {
        let slipped = |program: &Program| {
            program.expressions.is_empty() && !program.warnings.iter().all(Remark::is_about_let)
        };
        if self.programs.iter().any(slipped) { Status::NoVerdict } else { Status::Success }
    }

    /// Whether any program can read input.
    pub fn reads(&self) -> bool {
        self.programs.iter().flat_map(|p| &p.expressions).any(|e| e.term.mentions(Mention::Input))
    }

    /// All that the programs can read, for a command that runs them more than once.
    pub fn all_lines(&self) -> Result<String, Failure> {
        match &self.lines {
            None if self.reads() => Ok(Source::read("-".as_ref())?.text),
            lines => Ok(lines.clone().unwrap_or_default()),
        }
    }

    /// `meter`, asking for each line of input when it is needed, after showing any `prompts`.
    pub fn feed(&self, meter: Meter, prompts: bool) -> Meter {
        if let Some(lines) = &self.lines {
            return meter.with_input(lines);
        }
        let typed = Rc::clone(&self.typed);
        meter.with_reader(move |output| {
            if prompts && show_now(output) {
                output.clear();
            }
            // No outcome of the program would be true of input that cannot be read.
            let line = next_line().unwrap_or_else(|failure| failure.exit())?;
            typed.borrow_mut().extend([line.as_str(), "\n"]);
            Some(line)
        })
    }

    /// Says why `expression` has no value, after the results that came before it.
    pub fn explain(
        &self,
        halt: &Halt,
        expression: &Expression,
        fuel: Fuel,
        out: &mut Output,
    ) -> Result<(), Failure> {
        out.flush()?;
        // A closed pipe ends a run quietly.
        if !matches!((&out, halt), (Output::Closed, Halt::Limit(Limit::Interrupted))) {
            Diagnostic::halt(halt, &self.source, expression.span, self.notation, fuel).emit();
        }
        Ok(())
    }
}
