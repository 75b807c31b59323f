//! A loaded language, and the programs and queries that are put to it.

use std::borrow::Cow;
use std::path::Path;

use lamcheck_proofs::Symbols;
use lamcheck_text::Remark;

use crate::definition::Definition;
use crate::expr::Rule;
use crate::file::{Diagnostic, SHIPPED, Snippet, Sources};
use crate::parse::Mode;
use crate::plan::{Relation, Relations};
use crate::run::Search;
use crate::show::Printer;
use crate::term::Terms;

/// A language that a rules file defines.
#[derive(Debug)]
pub struct Language {
    pub(crate) sources: Sources,
    pub(crate) definition: Definition,
    pub(crate) relations: Relations,
}

/// A program or a query that has been read, and can be run.
#[derive(Debug)]
pub struct Query<'a> {
    /// Its premises are what must hold, and its outputs what is printed.
    pub(crate) rule: Cow<'a, Rule>,
    pub(crate) relation: Relation,
    /// For a program, the program.
    pub(crate) inputs: Terms,
}

/// Why a text cannot be run.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// It is no program or query. The span is in that text.
    Unreadable(Box<Remark>),
    /// It needs rules that cannot be run.
    Unrunnable(Diagnostic),
}

impl Language {
    /// Reads a rules file, and those that it extends.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Language, Diagnostic> {
        Language::new(Sources::from_file(path.as_ref())?)
    }

    /// Reads the text of a rules file. `name` stands for it in messages.
    pub fn from_text(name: &str, text: &str) -> Result<Language, Diagnostic> {
        Language::new(Sources::from_text(name, text, None)?)
    }

    /// The built-in language of this name, such as `stlc`.
    pub fn shipped(name: &str) -> Option<Language> {
        let (name, text) = SHIPPED.iter().find(|(own, _)| *own == name)?;
        Language::from_text(name, text).ok()
    }

    pub(crate) fn new(sources: Sources) -> Result<Language, Diagnostic> {
        let loaded = Definition::new(&sources)
            .and_then(|definition| Ok((Relations::new(&definition)?, definition)));
        let (relations, definition) = loaded.map_err(|remark| sources.locate(*remark))?;
        let language = Language { sources, definition, relations };
        if let Some(program) = &language.definition.program {
            Relation::query(&language.definition.signature, &program.rule)
                .map_err(|remark| language.sources.locate(*remark))?;
        }
        Ok(language)
    }

    /// The name on its `language` line.
    pub fn name(&self) -> &str {
        &self.definition.name
    }

    /// The clauses that can never match, and the judgments that cannot be run.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let obstacles = self.relations.0.iter().filter_map(|relation| {
            Some(self.unrunnable(relation.id?, relation.obstacle.as_ref()?))
        });
        self.definition
            .warnings
            .iter()
            .map(|warning| self.sources.locate(warning.clone()))
            .chain(obstacles)
            .collect()
    }

    pub(crate) fn unrunnable(
        &self,
        judgment: crate::ids::RelationId,
        reason: &Remark,
    ) -> Diagnostic {
        let mut remark = reason.clone();
        let name = self.definition.signature.form(judgment).name;
        remark.message = format!("the judgment `{name}` cannot be run, because {}", reason.message);
        self.sources.locate(remark)
    }
}

#[doc(hidden)]
impl Language {
    /// The files that it was read from, which no output may overwrite.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.0.iter().filter_map(|source| source.path.as_deref())
    }

    /// A short text that differs if the files do.
    pub fn digest(&self) -> String {
        let texts: Vec<_> = self.sources.0.iter().map(|source| &source.text).collect();
        format!("{:016x}", std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, texts))
    }

    /// Reads `text`, which starts `offset` bytes into its source, as a program, or else as a query.
    pub fn read(&self, text: &str, offset: usize) -> Result<Query<'_>, Refusal> {
        let (text, definition) = (Snippet::new(text, offset), &self.definition);
        // It would take three tries to be sure that a long query is no program.
        if let Some(Ok(rule)) =
            text.text.ends_with('?').then(|| definition.reader(Mode::Query).query(text))
        {
            return self.query(Cow::Owned(rule), Terms::new());
        }
        let as_program = definition
            .program
            .as_ref()
            .map(|program| (program, definition.read_program(program, text)));
        let program_error = match as_program {
            Some((program, Ok(term))) => {
                return self.query(Cow::Borrowed(&program.rule), [term].into_iter().collect());
            }
            Some((_, Err(error))) if error.is_limit() => return Err(Refusal::Unreadable(error)),
            Some((_, Err(error))) => Some(error),
            None => None,
        };
        match (definition.reader(Mode::Query).query(text), program_error) {
            (Ok(rule), _) => self.query(Cow::Owned(rule), Terms::new()),
            (Err(error), Some(other)) => {
                // A query may have parentheses that a program may not, and so get further.
                let sort = definition.program.as_ref().and_then(|program| program.sort);
                let is_query = progress(&error) > progress(&other)
                    && definition.reader(Mode::Query).expr(text, sort).is_err();
                Err(Refusal::Unreadable(if is_query { error } else { other }))
            }
            (Err(error), None) if error.help.is_some() => Err(Refusal::Unreadable(error)),
            (Err(error), None) => Err(Refusal::Unreadable(error.help(
                "this language has no `program` line, so give a judgment, with `?` for its outputs",
            ))),
        }
    }

    /// Each `example`, with its text.
    pub fn examples(&self) -> impl Iterator<Item = (String, Result<Query<'_>, Refusal>)> {
        let examples = self.definition.examples.iter();
        examples.map(|rule| {
            (self.sources.snippet(rule.span).tidy(), self.query(Cow::Borrowed(rule), Terms::new()))
        })
    }

    pub(crate) fn query<'a>(
        &self,
        rule: Cow<'a, Rule>,
        inputs: Terms,
    ) -> Result<Query<'a>, Refusal> {
        if let Some((judgment, reason)) = self.relations.obstacle(&self.definition, &rule) {
            return Err(Refusal::Unrunnable(self.unrunnable(judgment, reason)));
        }
        let relation =
            Relation::query(&self.definition.signature, &rule).map_err(Refusal::Unreadable)?;
        Ok(Query { rule, relation, inputs })
    }

    pub(crate) fn search<'a>(&'a self, query: &'a Query, fuel: u64) -> Search<'a> {
        Search {
            definition: &self.definition,
            relations: &self.relations,
            query: &query.relation,
            inputs: query.inputs.clone(),
            fuel,
            deepest: crate::Limit::DEPTH,
            coverage: None,
        }
    }

    pub(crate) fn printer(&self, symbols: Symbols) -> Printer<'_> {
        Printer::new(&self.definition, symbols)
    }
}

/// How far the parser got before `error`. An error that is not about the grammar comes after all of it.
pub(crate) fn progress(error: &Remark) -> usize {
    if error.is_about_reading() { usize::MAX } else { error.span.range().start }
}
