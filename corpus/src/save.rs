//! Adds findings to a golden file, so that they stay found.

use std::path::{Path, PathBuf};

use lamcheck_evaluators::{ALL, select};
use lamcheck_oracle::{Bug, Finding};
use lamcheck_rules::{Counterexample, Language, SHIPPED};
use lamcheck_semantics::{Dialect, Limit, Notation, Outcome};

use crate::bless::read_back;
use crate::edit::{Content, Editor};
use crate::read::{Document, language_of, place};
use crate::{Case, Defaults, Expected, FormatError, VERSION};

/// A finding of `check` or of `diff`, on its way to a golden file. Its name still lacks a number.
#[derive(Clone, Debug)]
pub struct Addition(Case);

impl Addition {
    /// The case that expects what the rules of `language` make of `term`, a program or a query. If
    /// they meet a limit, it waits to be blessed.
    pub fn in_rules(language: &Language, name: &str, note: Option<String>, term: &str) -> Addition {
        let blank = Case {
            name: name.to_owned(),
            note,
            has_rules: true,
            output: Some(String::new()),
            ..expecting(None, term, Notation::default())
        };
        let case = blank.corrected_in(language, |_| false).unwrap_or(blank);
        Addition(Case { output: case.output.clone().filter(|text| !text.is_empty()), ..case })
    }
}

impl From<&Counterexample> for Addition {
    fn from(found: &Counterexample) -> Addition {
        Addition(Case {
            name: found.law.to_owned(),
            has_rules: true,
            expected: Some(Expected::Value(true.to_string())),
            output: found.output.clone(),
            ..expecting(None, &found.claim(), Notation::default())
        })
    }
}

/// `text`, which is a golden file in `folder` or empty, as one for the shipped language or the rules
/// file `language`. Fails if it has cases of another.
pub fn for_language(text: &str, folder: &Path, language: &Path) -> Result<String, FormatError> {
    let is_shipped = |name: &Path| SHIPPED.iter().any(|(own, _)| name.as_os_str() == *own);
    let text = if text.trim().is_empty() { &empty_file() } else { text };
    let Document { root, cases } = Document::parse(text, Defaults::default())?;
    let is_same = |name: &Path| match is_shipped(name) || is_shipped(language) {
        true => name == language,
        false => folder.join(name).canonicalize().ok() == language.canonicalize().ok(),
    };
    let is_free =
        cases.is_empty() && ["language", "dialect"].iter().all(|k| root.field(k).is_none());
    match (language_of(text)?, root.field("version")) {
        (Some((name, _)), _) if is_same(name.as_ref()) => Ok(text.to_owned()),
        (None, Some(version)) if is_free => {
            let path = if is_shipped(language) { language.into() } else { way(folder, language) };
            let mut editor = Editor::new(text);
            editor.insert(&root, version, "language", &Content::Text(path.display().to_string()));
            Ok(editor.finish())
        }
        _ => {
            let message = format!("this file does not say `language: {}`", language.display());
            Err(FormatError::new(place(&root, "language"), message).help("save to another file"))
        }
    }
}

/// The path of `file` from `folder`. It starts with a dot, so that it is not taken for a name.
fn way(folder: &Path, file: &Path) -> PathBuf {
    let (Ok(from), Ok(to)) = (folder.join(".").canonicalize(), file.canonicalize()) else {
        return file.to_owned();
    };
    let below =
        from.ancestors().enumerate().find_map(|(i, up)| Some((i, to.strip_prefix(up).ok()?)));
    match below {
        Some((0, rest)) => Path::new(".").join(rest),
        Some((levels, rest)) => PathBuf::from_iter(std::iter::repeat_n("..", levels)).join(rest),
        None => to,
    }
}

fn empty_file() -> String {
    format!("version: {VERSION}\ncases: []\n")
}

/// The case that expects the `right` outcome of `term`, with the default strategy and fuel.
fn expecting(right: Option<&Outcome>, term: &str, notation: Notation) -> Case {
    let dialect = notation.dialect;
    Case {
        name: String::new(),
        line: 0,
        term: term.to_owned(),
        has_rules: false,
        dialect,
        strategy: dialect.strategy(),
        fuel: Defaults::default().fuel,
        note: None,
        input: None,
        expected: right.and_then(|outcome| Expected::of(outcome, notation)),
        output: right.map(|outcome| outcome.output.clone()).filter(|_| dialect != Dialect::Lambda),
        betas: right.and_then(|outcome| outcome.betas),
        steps: None,
        rules: None,
        proof: None,
    }
}

/// The case expects the outcome that a checked derivation proves, so it fails until the fault is
/// mended. If there is no such derivation and some evaluator finishes, it waits to be blessed.
impl From<&Finding> for Addition {
    fn from(finding: &Finding) -> Addition {
        let out_of_fuel =
            finding.outcomes.iter().filter(|(_, o)| o.limit() == Some(Limit::Fuel)).count();
        let culprit = finding.violation.evaluator.unwrap_or("lamcheck");
        let mut case = expecting(finding.proved.as_ref(), &finding.source, finding.notation);
        if finding.proved.is_none() && out_of_fuel * 2 > finding.outcomes.len() {
            case.expected = Some(Expected::Diverges);
        }
        Addition(Case {
            name: finding.violation.law.to_string(),
            note: Some(format!("{culprit} gave {}", finding.violation.actual)),
            strategy: finding.strategy,
            fuel: finding.fuel,
            input: finding.input.clone(),
            ..case
        })
    }
}

impl From<&Bug> for Addition {
    fn from(bug: &Bug) -> Addition {
        let (dialect, strategy, fuel) = (bug.dialect, bug.strategy, Defaults::default().fuel);
        let run = |term| Some(select(ALL, dialect, strategy).first()?.run(&term, fuel));
        let right = dialect.read_term(&bug.source).ok().and_then(run);
        Addition(Case {
            name: bug.diagnosis.first().map_or(bug.symptom.name(), |fault| fault.name).to_owned(),
            note: Some(format!("the target gave {}", bug.actual)),
            strategy,
            ..expecting(right.as_ref(), &bug.source, Notation::new(dialect))
        })
    }
}

/// Fails unless `text` is a golden file or empty.
pub fn ensure_extensible(text: &str) -> Result<(), FormatError> {
    if text.trim().is_empty() {
        Ok(())
    } else {
        Document::parse(text, Defaults::default()).map(drop)
    }
}

/// `text`, which is a golden file or empty, with a case for `finding` at its end. Gives `None`
/// if the file has that term already.
pub fn save(text: &str, finding: impl Into<Addition>) -> Result<Option<String>, FormatError> {
    let Addition(mut new) = finding.into();
    let text = if text.trim().is_empty() { &empty_file() } else { text };
    let Document { root, mut cases } = Document::parse(text, Defaults::default())?;
    let read = new.dialect.read_term(&new.term).ok().filter(|_| !new.has_rules);
    let is_same = |old: &Case| {
        old.has_rules == new.has_rules
            && (old.dialect, old.strategy, &old.input) == (new.dialect, new.strategy, &new.input)
            && (old.term == new.term
                || read.is_some() && old.dialect.read_term(&old.term).ok() == read)
    };
    if cases.iter().any(is_same) {
        return Ok(None);
    }
    let mut names = (1..).map(|number| format!("{}-{number}", new.name));
    new.name = names.find(|name| cases.iter().all(|case| case.name != *name)).unwrap_or_default();
    let mut editor = Editor::new(text);
    let mut fields = new.clone().fields();
    fields.retain(|(key, _)| !new.has_rules || !matches!(*key, "dialect" | "strategy"));
    editor.append(&root, "cases", &fields);
    let text = editor.finish();
    cases.push(new);
    read_back(&text, Defaults::default(), &cases)?;
    Ok(Some(text))
}
