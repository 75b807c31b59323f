//! `lamcheck corpus`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use lamcheck_corpus::{Case, Defaults, Grade};
use lamcheck_evaluators::ALL;
use walkdir::WalkDir;

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::output::Output;
use crate::render::grades::{Graded, Grades};
use crate::source::Source;
use crate::status::{Failure, Status};

/// Run golden files on every evaluator
#[derive(Args)]
#[command(after_help = "Examples:\n  lamcheck corpus\n  lamcheck corpus --bless my-cases.yaml")]
pub struct Corpus {
    /// Golden files, or folders of them [default: the built-in corpus]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Rewrite each wrong or missing expectation to what all the evaluators agree on
    #[arg(long, requires = "paths")]
    bless: bool,
}

impl Corpus {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let standard = Defaults::default();
        let defaults = Defaults {
            dialect: options.dialect.unwrap_or(standard.dialect),
            strategy: options.one_strategy()?,
            fuel: options.fuel.unwrap_or(standard.fuel),
        };
        let mut grades = Grades::default();
        for (file, cases) in self.load(options, defaults, &mut grades)? {
            let grade = |case: Case| Graded { file: file.clone(), grade: case.run(ALL), case };
            grades.cases.extend(cases.into_iter().map(grade));
        }
        match options.json {
            true => out.json(&grades.json())?,
            false => write!(out, "{grades}")?,
        }
        let statuses = grades.cases.iter().map(|graded| match graded.grade {
            Grade::Passed => Status::Success,
            Grade::Undecided(_) => Status::NoVerdict,
            Grade::Failed(_) => Status::Wrong,
        });
        Ok(statuses
            .chain(grades.any_refused.then_some(Status::NoVerdict))
            .max()
            .unwrap_or(Status::NoVerdict))
    }

    /// The name and cases of each file, blessed if that was asked for.
    fn load(
        &self,
        options: &Options,
        defaults: Defaults,
        grades: &mut Grades,
    ) -> Result<Vec<(String, Vec<Case>)>, Failure> {
        let parse = |source: Source| match lamcheck_corpus::parse(&source.text, defaults) {
            Ok(cases) => Ok((source.name, cases)),
            Err(error) => Err(source.not_golden(error)),
        };
        if self.paths.is_empty() {
            let files = lamcheck_corpus::built_in().into_iter();
            return files
                .map(|(path, text)| parse(Source::new(path.display().to_string(), text)))
                .collect();
        }
        let paths =
            self.paths.iter().map(|path| files_in(path)).collect::<Result<Vec<_>, _>>()?.concat();
        paths.iter().try_for_each(|path| options.spare(path).map(drop))?;
        if !self.bless {
            return paths.iter().map(|path| parse(Source::read(path)?)).collect();
        }
        // No file is written until every one has been read.
        let bless = |path: &PathBuf| {
            if path.as_os_str() == "-" {
                return Err(Diagnostic::error("standard input cannot be blessed").into());
            }
            let source = Source::read(path)?;
            let blessed = lamcheck_corpus::bless(&source.text, defaults, ALL);
            Ok((blessed.map_err(|error| source.not_golden(error))?, source))
        };
        let all = paths.iter().map(bless).collect::<Result<Vec<_>, Failure>>()?;
        let mut files = Vec::new();
        for (path, (blessed, source)) in paths.iter().zip(all) {
            if blessed.text != source.text {
                source.rewrite(path, &blessed.text)?;
            }
            grades.any_refused |= !blessed.refused.is_empty();
            for (name, reason) in blessed.refused {
                Diagnostic::warning(format!("{}: `{name}` was not blessed: {reason}", source.name))
                    .emit();
            }
            grades.blessed.extend(blessed.changed);
            files.push((source.name, blessed.cases));
        }
        Ok(files)
    }
}

/// `path` itself, or the YAML files below it if it is a folder.
fn files_in(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in WalkDir::new(path).sort_by_file_name() {
        let file = entry.map_err(|error| Diagnostic::cannot("read", path, error))?.into_path();
        if file.is_file() && file.extension().is_some_and(|end| end == "yaml" || end == "yml") {
            files.push(file);
        }
    }
    match files.is_empty() {
        true => Err(Diagnostic::cannot("run", path, "it holds no .yaml file").into()),
        false => Ok(files),
    }
}
