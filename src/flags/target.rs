//! The flags that name an outside interpreter, for `diff` and `corpus`.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use lamcheck_corpus::{Seconds, TARGETS, TargetFile};
use lamcheck_harness::Command;
use lamcheck_oracle::{Diff, Features, Prints, Process};
use lamcheck_rules::Language;
use lamcheck_semantics::{Dialect, Strategy};

use crate::flags::language::refuse_flags;
use crate::flags::options::{self, Options};
use crate::io::diagnostic::Diagnostic;
use crate::io::file::ensure_writable;
use crate::io::source::Source;
use crate::io::status::Failure;

#[derive(Args)]
pub struct TargetArgs {
    /// A profile: a YAML file, or chez, chicken, guile, racket or tinyscheme
    #[arg(long, value_name = "NAME|FILE.yaml")]
    target: Option<PathBuf>,
    /// Who prints results: the program, with `write`, or the target [default: output for scheme, else value]
    #[arg(long, value_parser = options::one_of(Prints::ALL, Prints::name))]
    prints: Option<Prints>,
    /// Use exactly these features, or `all`; or adjust what is probed, with +NAME and -NAME
    #[arg(long, value_name = "A,B", value_delimiter = ',', allow_hyphen_values = true)]
    features: Vec<String>,
    /// How long one run of the target may take [default: 5s]
    #[arg(long, value_name = "TIME")]
    timeout: Option<Seconds>,
    /// Also write the results as JUnit XML; - is standard output
    #[arg(long, value_name = "FILE.xml")]
    pub junit: Option<PathBuf>,
    /// The interpreter. {} stands for a file with the program; without it, the program goes to standard input
    #[arg(last = true, value_name = "COMMAND")]
    command: Vec<String>,
}

/// An outside interpreter: its profile, with the flags laid over it.
pub struct Outsider {
    /// What reports call it.
    pub name: String,
    pub file: TargetFile,
    /// The flags that name it again, quoted for a shell.
    pub flags: String,
}

impl TargetArgs {
    /// The target, if one is named. No file of its command may be among the other `outputs`.
    pub fn outsider(
        &self,
        options: &Options,
        outputs: &[&PathBuf],
    ) -> Result<Option<Outsider>, Failure> {
        self.junit.iter().try_for_each(|path| ensure_writable(path))?;
        let mut file = match &self.target {
            Some(name) => profile(name)?,
            None if !self.command.is_empty() => TargetFile::default(),
            None if self.prints.is_some()
                || self.timeout.is_some()
                || !self.features.is_empty() =>
            {
                return Err(no_target("--prints, --features and --timeout need a target"));
            }
            None => return Ok(None),
        };
        file.dialect = options.dialect.or(file.dialect);
        file.strategy = options.one_strategy()?.or(file.strategy);
        file.prints = self.prints.or(file.prints);
        file.timeout = self.timeout.map(|timeout| timeout.0).or(file.timeout);
        file.features.extend_from_slice(&self.features);
        if !self.command.is_empty() {
            file.command.clone_from(&self.command);
        }
        if file.command.is_empty() {
            return Err(no_target("the profile has no `command`"));
        }
        let path = std::env::var_os("PATH").unwrap_or_default();
        let programs = std::env::split_paths(&path).map(|folder| folder.join(&file.command[0]));
        for own in
            file.command.iter().map(PathBuf::from).chain(programs).filter(|own| own.is_file())
        {
            options.keep_apart(outputs.iter().copied().chain(&self.junit).chain([&own]))?;
        }
        if file.timeout.is_some_and(|timeout| timeout.is_zero()) {
            return Err(Failure::new("no target can answer within a timeout of 0"));
        }
        let name = self
            .target
            .as_ref()
            .map_or_else(|| shell_words(&self.command), |path| path.display().to_string());
        Ok(Some(Outsider { name, file, flags: self.flags() }))
    }

    /// `options`, with the `language` of the profile if they name none.
    pub fn with_language(&self, options: &Options) -> Result<Options, Failure> {
        let is_open = options.language.is_none() && options.dialect.is_none();
        let file = self.target.as_deref().filter(|_| is_open).map(profile).transpose()?;
        let language = options.language.clone().or(file.and_then(|file| file.language));
        Ok(Options { language, ..options.clone() }.settled())
    }

    /// The files that it reads or writes.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.junit.iter().chain(self.target.iter().filter(|path| path.is_file()))
    }

    fn flags(&self) -> String {
        let mut words = Vec::new();
        words.extend(self.prints.map(|prints| format!("--prints={prints}")));
        words.extend(self.timeout.map(|timeout| format!("--timeout={}ms", timeout.0.as_millis())));
        words.extend(
            (!self.features.is_empty()).then(|| format!("--features={}", self.features.join(","))),
        );
        words.extend(
            self.target.iter().flat_map(|name| ["--target".to_owned(), name.display().to_string()]),
        );
        words.extend((!self.command.is_empty()).then(|| "--".to_owned()));
        shell_words(&[words, self.command.clone()].concat())
    }
}

pub fn no_target(message: &str) -> Failure {
    let help = "give a command, as in `-- ./my-scheme {}`, or a profile, as in `--target guile`";
    Failure::with_help(message, help)
}

fn profile(path: &Path) -> Result<TargetFile, Failure> {
    let name = &*path.to_string_lossy();
    let source = match TARGETS.iter().find(|(known, _)| *known == name) {
        Some((name, text)) => Source::new(*name, *text),
        None if name.contains(['.', '/', '\\']) || path.is_file() => Source::read_yaml(path)?,
        None => {
            let known = TARGETS.map(|(name, _)| name).join(", ");
            return Err(no_target(&format!(
                "no profile is called `{name}`; the built-in ones are {known}"
            )));
        }
    };
    TargetFile::parse(&source.text).map_err(|error| source.malformed(error))
}

/// `words` as a shell command.
pub fn shell_words(words: &[String]) -> String {
    let quoted = |word: &String| {
        let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "-_=+,./:@%".contains(c));
        if is_plain && !word.is_empty() || word == "{}" {
            word.clone()
        } else {
            lamcheck_oracle::shell_quoted(word)
        }
    };
    words.iter().map(quoted).collect::<Vec<_>>().join(" ")
}

impl Outsider {
    /// The process, and how to test it on programs of `dialect`.
    pub fn prepare(
        &self,
        dialect: Dialect,
        strategy: Option<Strategy>,
    ) -> Result<(Process, Diff), Failure> {
        let mut diff = Diff::new(dialect);
        diff.profile = self.file.profile(dialect);
        diff.profile.strategy = strategy.unwrap_or(diff.profile.strategy);
        diff.timeout = self.file.timeout.unwrap_or(diff.timeout);
        if diff.profile.prints == Prints::Output && dialect != Dialect::Scheme {
            let message = format!("`{dialect}` has no `write`, so its targets need --prints value");
            return Err(Failure::new(message));
        }
        let [all, usual] =
            [diff.profile.strategy, dialect.strategy()].map(|s| Features::all(dialect, s));
        (diff.assume, diff.exclude) = self.features(&all, &usual, &Features::default())?;
        Ok((Process::new(&self.file.command, dialect), diff))
    }

    /// The command, and how to test it on programs of `language`.
    pub fn prepare_for_rules(
        &self,
        language: &Language,
    ) -> Result<(Command, lamcheck_rules::Diff), Failure> {
        let TargetFile { dialect, strategy, prints, .. } = &self.file;
        refuse_flags(&[
            ("a profile with a `dialect`", dialect.is_some()),
            ("--strategy", strategy.is_some()),
            ("--prints", prints.is_some()),
        ])?;
        let mut diff = lamcheck_rules::Diff::new(language).ok_or_else(|| {
            let message = format!("`{}` has no `program` line that can be run", language.name());
            Failure::with_help(
                message,
                "say what an interpreter must do, as in `program e  prints v    when e ⇓ v`",
            )
        })?;
        diff.profile = self.file.profile_in_rules();
        diff.timeout = self.file.timeout.unwrap_or(diff.timeout);
        let (all, implied) = diff.features();
        let (all, implied) = (Features(all), Features(implied));
        let (assume, exclude) = self.features(&all, &all, &implied)?;
        (diff.settings.assume, diff.settings.exclude) = (assume.0, exclude.0);
        let extension = language.name().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        Ok((Command::new(&self.file.command, &extension), diff))
    }

    /// Those of `all` features to assume, and those to leave out. A later word wins over an earlier one.
    /// It does no harm to leave out what only the `usual` strategy has. An exact list says
    /// nothing of those that are `implied`.
    fn features(
        &self,
        all: &Features,
        usual: &Features,
        implied: &Features,
    ) -> Result<(Features, Features), Failure> {
        let (mut settled, mut is_exact) = (std::collections::BTreeMap::new(), false);
        for word in self.file.features.iter().map(|word| word.trim()) {
            // `+` and `-:1` are features themselves.
            let signed = word
                .split_at_checked(1)
                .filter(|(sign, _)| !all.has(word) && matches!(*sign, "+" | "-"));
            match signed {
                Some((sign, name)) => drop(settled.insert(name, sign == "+")),
                None if word == "all" => settled.extend(all.names().map(|name| (name, true))),
                None => {
                    settled.insert(word, true);
                    is_exact = true;
                }
            }
        }
        settled.retain(|name, used| *used || all.has(name) || !usual.has(name));
        let pick = |wanted| {
            let names = settled.iter().filter(|(_, used)| **used == wanted).map(|(name, _)| *name);
            all.pick(names).map_err(|error| Failure::from(Diagnostic::error(error.to_string())))
        };
        let (assume, exclude) = (pick(true)?, pick(false)?);
        let exclude = if is_exact {
            all.without(&assume).without(&implied.without(&exclude))
        } else {
            exclude
        };
        Ok((assume, exclude))
    }

    /// The failure for the command not starting.
    pub fn will_not_start(&self, error: io::Error) -> Failure {
        let program = self.file.command.first().map_or("", String::as_str);
        let help = match error.kind() {
            io::ErrorKind::NotFound if program.contains(' ') => {
                "no shell is involved: give each word of the command apart"
            }
            io::ErrorKind::NotFound if Path::new(program).is_file() && !program.contains('/') => {
                "for a program in this folder, write ./ before its name"
            }
            io::ErrorKind::NotFound => "install it, or give its path after --",
            _ => "if it is a script, make it executable or put its interpreter before it",
        };
        Diagnostic::cannot("run", program.as_ref(), error).help(Some(help)).into()
    }
}
