//! `lamcheck corpus`

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use clap::Args;
use lamcheck_corpus::{Case, Defaults, Expected, Grade};
use lamcheck_evaluators::{ALL, is_interrupted};
use lamcheck_oracle::{Runner, Survey};
use lamcheck_rules::Language;
use lamcheck_semantics::{Dialect, Strategy};
use walkdir::WalkDir;

use crate::flags::options::Options;
use crate::flags::target::{Outsider, TargetArgs};
use crate::io::diagnostic::Diagnostic;
use crate::io::file::{is_standard, lock_for_edit, write_file};
use crate::io::output::Output;
use crate::io::signals;
use crate::io::source::Source;
use crate::io::status::{Failure, Status};
use crate::report::grades::{Graded, Grades};
use crate::report::junit;

/// Run golden files on every evaluator, or on an outside interpreter
#[derive(Args)]
#[command(after_help = "Examples:\n  lamcheck corpus\n  lamcheck corpus --bless my-cases.yaml\n  \
                        lamcheck corpus homework.yaml --junit marks.xml -- ./student {}")]
pub struct Corpus {
    /// Golden files, or folders of them [default: the built-in corpus]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Rewrite each wrong or missing expectation to what all the evaluators agree on, or the rules give
    #[arg(long, requires = "paths", conflicts_with_all = ["target", "command"])]
    bless: bool,
    #[command(flatten)]
    target: TargetArgs,
}

/// A golden file, read.
struct File {
    name: String,
    /// The language of those of its cases that have rules.
    language: Option<Rc<Language>>,
    cases: Vec<Case>,
}

/// The target, as an interpreter of one language from a rules file.
struct Examinee {
    language: Rc<Language>,
    command: lamcheck_harness::Command,
    timeout: std::time::Duration,
    survey: lamcheck_rules::Survey,
}

impl Corpus {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let (standard, options) = (Defaults::default(), &self.target.with_language(options)?);
        let asked = options.rules()?.map(Rc::new);
        let defaults = Defaults {
            has_rules: asked.is_some(),
            dialect: options.dialect.unwrap_or(standard.dialect),
            strategy: options.one_strategy()?,
            fuel: options.fuel.unwrap_or(standard.fuel),
        };
        let mut grades = Grades::default();
        options.keep_apart(self.target.files())?;
        asked.iter().try_for_each(|language| self.spare(language, options))?;
        out.make_way_for(&self.target.junit, options)?;
        let outsider = self.target.outsider(options, &[])?;
        let defaults = Defaults {
            dialect: outsider.as_ref().and_then(|o| o.file.dialect).unwrap_or(defaults.dialect),
            ..defaults
        };
        // The built-in cases know their own dialects and strategies, and flags only choose among them.
        let is_asked_for = |file: &File, case: &Case| match &file.language {
            Some(language) => {
                options.dialect.is_none()
                    && defaults.strategy.is_none()
                    && options.language.as_ref().is_none_or(|name| name == language.name())
            }
            None => {
                asked.is_none()
                    && options.dialect.is_none_or(|dialect| dialect == case.dialect)
                    && defaults.strategy.is_none_or(|strategy| strategy == case.strategy)
            }
        };
        let files = self.load(
            options,
            if self.paths.is_empty() {
                Defaults { fuel: defaults.fuel, ..standard }
            } else {
                defaults
            },
            asked.as_ref().filter(|_| !self.paths.is_empty()),
            &mut grades,
        )?;
        let cases =
            || files.iter().flat_map(|file| file.cases.iter().map(move |case| (file, case)));
        let is_built_in = self.paths.is_empty();
        if let Some(name) = options.language.as_ref().filter(|_| is_built_in)
            && !cases().any(|(file, case)| is_asked_for(file, case))
        {
            let message = format!("the built-in corpus has no cases for `{}`", name.display());
            return Err(Failure::with_help(message, "name a golden file, or a folder of them"));
        }
        // A target must be ended, and the XML of an earlier run must not pass for this one's.
        if outsider.is_some() || self.target.junit.is_some() {
            signals::interrupt_on_any();
        }
        let (mut surveys, mut of_rules) = (BTreeMap::new(), Vec::new());
        for (file, case) in cases() {
            let grade = match (&outsider, file.language.as_ref().filter(|_| case.has_rules)) {
                (Some(_), Some(_)) if is_built_in && asked.is_none() => None,
                (Some(_), _) if is_built_in && asked.is_some() && !is_asked_for(file, case) => None,
                (Some(outsider), Some(_)) if outsider.file.dialect.is_some() => None,
                (Some(outsider), Some(language)) => {
                    self.grade_in(language, case, outsider, &mut of_rules)?
                }
                (Some(outsider), None) => self.grade(case, outsider, &mut surveys)?,
                _ if is_built_in && !is_asked_for(file, case) => None,
                (None, Some(language)) => Some(case.run_in(language)),
                (None, None) => Some(case.run(ALL)),
            };
            // What a case does once it is told to stop says nothing about it.
            let grade = grade.map(|grade| {
                grades.interrupted = is_interrupted();
                if grades.interrupted { interrupted() } else { grade }
            });
            grades.skipped += usize::from(grade.is_none());
            grades.cases.extend(grade.map(|grade| Graded {
                file: file.name.clone(),
                case: case.clone(),
                grade,
            }));
        }
        grades.is_target_dead = surveys.values().any(|survey| !survey.is_alive)
            || of_rules.iter().any(|own| !own.survey.is_alive);
        self.target
            .junit
            .iter()
            .try_for_each(|path| write_file(path, junit::of_grades(&grades)))?;
        match options.json {
            true => out.json(&grades.json())?,
            false => write!(out, "{grades}")?,
        }
        Ok(grades.status())
    }

    /// Fails if an output would overwrite a file of `language`.
    fn spare(&self, language: &Language, options: &Options) -> Result<(), Failure> {
        language
            .paths()
            .try_for_each(|path| options.keep_apart(self.target.files().chain([&path.into()])))
    }

    /// The target's grade, unless `case` is not for it. The user's own files say what is right. The
    /// built-in ones also fix what the language leaves open, and use features that it may lack.
    fn grade(
        &self,
        case: &Case,
        outsider: &Outsider,
        surveys: &mut BTreeMap<(Dialect, Strategy), Survey>,
    ) -> Result<Option<Grade>, Failure> {
        let built_in = self.paths.is_empty();
        let dialect =
            outsider.file.dialect.unwrap_or(if built_in { Dialect::Scheme } else { case.dialect });
        let strategy = outsider.file.strategy.unwrap_or(if built_in {
            dialect.strategy()
        } else {
            case.strategy
        });
        if (case.dialect, case.strategy) != (dialect, strategy) {
            return Ok(None);
        }
        let (process, diff) = outsider.prepare(dialect, Some(strategy))?;
        unless_interrupted(outsider, || {
            let survey = match surveys.entry((dialect, strategy)) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(unknown) => unknown.insert(diff.survey(&process, built_in)?),
            };
            let is_defined = |program| survey.profile.defines(&program, &survey.features);
            if built_in
                && (case.expected == Some(Expected::Diverges)
                    || !lamcheck_oracle::Case::read(dialect, &case.term).is_ok_and(is_defined))
            {
                return Ok(None);
            }
            let runner = Runner::new(&process, survey.profile.clone(), diff.timeout);
            case.run_on(&runner, survey.is_alive).map(Some)
        })
    }

    /// The same for a case in `language`.
    fn grade_in(
        &self,
        language: &Rc<Language>,
        case: &Case,
        outsider: &Outsider,
        known: &mut Vec<Examinee>,
    ) -> Result<Option<Grade>, Failure> {
        let built_in = self.paths.is_empty();
        let is_it = |own: &Examinee| {
            own.language.name() == language.name() && own.language.paths().eq(language.paths())
        };
        let new =
            (!known.iter().any(is_it)).then(|| outsider.prepare_for_rules(language)).transpose()?;
        unless_interrupted(outsider, || {
            if let Some((command, diff)) = new {
                let (survey, timeout) = (diff.survey(&command, built_in)?, diff.timeout);
                known.push(Examinee { language: language.clone(), command, timeout, survey });
            }
            match known.iter().find(|own| is_it(own)) {
                Some(Examinee { command, timeout, survey, .. })
                    if !built_in || survey.defines(&case.term) =>
                {
                    let runner = Runner::new(command, survey.conversation().clone(), *timeout);
                    case.run_in_on(language, &runner, survey.is_alive)
                }
                _ => Ok(None),
            }
        })
    }

    /// Each file, blessed if that was asked for. One that names no language has the one `asked` for.
    fn load(
        &self,
        options: &Options,
        defaults: Defaults,
        asked: Option<&Rc<Language>>,
        grades: &mut Grades,
    ) -> Result<Vec<File>, Failure> {
        let language = |source: &Source, path: &Path| -> Result<_, Failure> {
            let named = lamcheck_corpus::language_of(&source.text);
            let Some((name, range)) = named.map_err(|error| source.malformed(error))? else {
                return Ok(asked.cloned());
            };
            let folder = path.parent().unwrap_or(path);
            let language = options.load(name.as_ref(), folder, |error| error.at(source, range))?;
            self.spare(&language, options)?;
            Ok(Some(Rc::new(language)))
        };
        let parse = |source: Source, path: &Path| {
            let cases = lamcheck_corpus::parse(&source.text, defaults);
            let cases = cases.map_err(|error| source.malformed(error))?;
            Ok(File { language: language(&source, path)?, name: source.name, cases })
        };
        if self.paths.is_empty() {
            let files = lamcheck_corpus::built_in().into_iter();
            return files
                .map(|(path, text)| parse(Source::new(path.display().to_string(), text), path))
                .collect();
        }
        let paths =
            self.paths.iter().map(|path| files_in(path)).collect::<Result<Vec<_>, _>>()?.concat();
        paths.iter().try_for_each(|path| options.keep_apart(self.target.files().chain([path])))?;
        if !self.bless {
            return paths.iter().map(|path| parse(Source::read_yaml(path)?, path)).collect();
        }
        // No file is written until every one has been read.
        let bless = |path: &PathBuf| {
            if is_standard(path) {
                return Err(Failure::new("standard input cannot be blessed"));
            }
            let source = Source::read_yaml(path)?;
            let language = language(&source, path)?;
            let blessed = lamcheck_corpus::bless(&source.text, defaults, ALL, language.as_deref());
            Ok((blessed.map_err(|error| source.malformed(error))?, source, language))
        };
        let all = paths.iter().map(bless).collect::<Result<Vec<_>, Failure>>()?;
        let mut files = Vec::new();
        for (path, (blessed, source, language)) in paths.iter().zip(all) {
            if blessed.text != source.text {
                let _lock = lock_for_edit(path);
                if Source::read_yaml(path)?.text != source.text {
                    let error =
                        Diagnostic::cannot("bless", path, "it has changed since it was read");
                    return Err(error.help(Some("run this again")).into());
                }
                source.rewrite(path, &blessed.text)?;
            }
            grades.any_refused |= !blessed.refused.is_empty();
            for (name, reason) in blessed.refused {
                Diagnostic::warning(format!("{}: `{name}` was not blessed: {reason}", source.name))
                    .emit();
            }
            grades.blessed.extend(blessed.changed);
            files.push(File { name: source.name, language, cases: blessed.cases });
        }
        Ok(files)
    }
}

/// The grade that comes of a `run` of `outsider`.
fn unless_interrupted(
    outsider: &Outsider,
    run: impl FnOnce() -> std::io::Result<Option<Grade>>,
) -> Result<Option<Grade>, Failure> {
    match if is_interrupted() { Err(ErrorKind::Interrupted.into()) } else { run() } {
        Err(error) if error.kind() == ErrorKind::Interrupted => Ok(Some(interrupted())),
        result => result.map_err(|error| outsider.will_not_start(error)),
    }
}

fn interrupted() -> Grade {
    Grade::Undecided("interrupted".to_owned())
}

/// `path` itself, or the YAML files below it if it is a folder.
fn files_in(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name() {
        let file = entry.map_err(|error| Diagnostic::cannot("read", path, error))?.into_path();
        if file.is_file()
            && file.extension().is_some_and(|end| {
                ["yaml", "yml"].iter().any(|known| end.eq_ignore_ascii_case(known))
            })
        {
            files.push(file);
        }
    }
    match files.is_empty() {
        true => Err(Diagnostic::cannot("run", path, "it holds no .yaml file").into()),
        false => Ok(files),
    }
}
