//! Adds findings to a golden file, so that they stay found.

use lamcheck_evaluators::{ALL, select};
use lamcheck_oracle::{Bug, Finding};
use lamcheck_semantics::{Dialect, Limit, Notation, Outcome};

use crate::bless::read_back;
use crate::edit::Editor;
use crate::read::Document;
use crate::{Case, Defaults, Expected, FormatError, VERSION};

/// A finding of `check` or of `diff`, on its way to a golden file. Its name still lacks a number.
#[derive(Clone, Debug)]
pub struct Addition(Case);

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
    let empty = format!("version: {VERSION}\ncases: []\n");
    let text = if text.trim().is_empty() { &empty } else { text };
    let Document { root, mut cases } = Document::parse(text, Defaults::default())?;
    let read = new.dialect.read_term(&new.term).ok();
    let is_same = |old: &Case| {
        !old.has_rules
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
    editor.append(&root, "cases", &new.clone().fields());
    let text = editor.finish();
    cases.push(new);
    read_back(&text, Defaults::default(), &cases)?;
    Ok(Some(text))
}
