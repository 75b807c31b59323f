//! `--language`: finds the dialect, shipped language or rules file that it names.

use std::path::Path;

use clap::Args;
use lamcheck_evaluators::EvaluatorName;
use lamcheck_rules::{Language, SHIPPED, nearest};
use lamcheck_semantics::Dialect;

use crate::flags::options::Options;
use crate::io::diagnostic::{Diagnostic, MOST_WARNINGS};
use crate::io::status::Failure;

#[derive(Args)]
pub struct JudgmentArg {
    /// For a rules file, the judgment that takes the steps [default: the program's, or `step`]
    #[arg(long = "judgment", value_name = "NAME")]
    pub name: Option<String>,
}

impl JudgmentArg {
    /// Fails if it was given, since the language is a dialect.
    pub fn refuse(&self) -> Result<(), Failure> {
        let help = "give one with --language; for a dialect, choose a --strategy";
        self.name
            .as_ref()
            .map_or(Ok(()), |_| Err(Failure::with_help("--judgment is for a rules file", help)))
    }
}

impl Options {
    /// These options, with a `--language` that names a dialect turned into `--dialect`. So is `--sicp`.
    pub fn settled(self) -> Options {
        match self.language.as_deref().and_then(|name| name.to_str()?.parse().ok()) {
            Some(dialect) => Options { dialect: Some(dialect), language: None, ..self },
            None if self.sicp && self.language.is_none() => {
                Options { dialect: self.dialect.or(Some(Dialect::Scheme)), ..self }
            }
            None => self,
        }
    }

    /// The language of `--language`, unless that is a dialect. Shows its warnings.
    pub fn rules(&self) -> Result<Option<Language>, Failure> {
        let Some(name) = &self.language else { return Ok(None) };
        refuse_flags(&[
            ("--strategy", self.strategy.is_some()),
            ("--sicp", self.sicp),
            ("--prefix", self.prefix.is_some()),
        ])?;
        self.load(name, Path::new(""), |error| error).map(Some)
    }

    /// The same, for a command that was given the evaluator `with`, which only a dialect has.
    pub fn rules_without(&self, with: Option<EvaluatorName>) -> Result<Option<Language>, Failure> {
        refuse_flags(&[("--with", with.is_some() && self.language.is_some())])?;
        self.rules()
    }

    /// The shipped language `name`, or else the rules file at that path from `folder`. If there is
    /// neither, `locate` says where the name was written.
    pub fn load(
        &self,
        name: &Path,
        folder: &Path,
        locate: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Result<Language, Failure> {
        let path = folder.join(name);
        let language = match SHIPPED.iter().find(|(own, _)| name.as_os_str() == *own) {
            Some((name, text)) => Language::from_text(name, text),
            None if path.exists() => Language::from_file(&path),
            None => return Err(locate(unknown(name, &path)).into()),
        }?;
        language.paths().try_for_each(|path| self.spare(path).map(drop))?;
        for warning in language.warnings().iter().take(MOST_WARNINGS) {
            Diagnostic::about_rules(Diagnostic::warning, warning).emit();
        }
        Ok(language)
    }
}

/// Fails if any of these flags, which only a dialect has a use for, was given.
pub fn refuse_flags(flags: &[(&str, bool)]) -> Result<(), Failure> {
    flags.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |(flag, _)| {
        let message = format!("{flag} is for the built-in dialects, not for a rules file");
        Err(Failure::with_help(message, "leave it out: the rules alone say how a program runs"))
    })
}

fn dialects() -> String {
    Dialect::ALL.iter().map(|dialect| dialect.name()).collect::<Vec<_>>().join(", ")
}

fn unknown(name: &Path, path: &Path) -> Diagnostic {
    let word = name.to_string_lossy();
    let shipped: Vec<_> = SHIPPED.iter().map(|(name, _)| *name).collect();
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(".".as_ref());
    let files = folder.read_dir().into_iter().flatten().flatten();
    let files: Vec<_> = files
        .map(|file| name.with_file_name(file.file_name()).to_string_lossy().into_owned())
        .filter(|file| file.ends_with(".rules"))
        .collect();
    let names = Dialect::ALL.iter().map(|dialect| dialect.name()).chain(shipped.iter().copied());
    let file = format!("{}.rules", word.trim_end_matches(".rules"));
    let guess = files
        .iter()
        .map(String::as_str)
        .find(|own| *own == file)
        .or_else(|| nearest(word.trim_end_matches(".rules"), names))
        .or_else(|| nearest(&file, files.iter().map(String::as_str)));
    let choices = format!(
        "give a rules file, a shipped language ({}) or a dialect ({})",
        shipped.join(", "),
        dialects()
    );
    Diagnostic::error(format!("there is no language or file called `{word}`"))
        .help(Some(guess.map_or(choices, |guess| format!("did you mean `{guess}`?"))))
}
