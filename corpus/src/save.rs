//! Adds findings to a golden file, so that they stay found.

use lamcheck_evaluators::{ALL, select};
use lamcheck_oracle::{Bug, Finding};
use lamcheck_semantics::{Dialect, Fuel, Limit, Notation, Outcome, Strategy};

use crate::bless::{read_back, statement};
use crate::edit::{Content, Editor};
use crate::read::Document;
use crate::{Case, Defaults, Expected, FormatError, VERSION};

/// A finding of `check` or of `diff`, on its way to a golden file.
#[derive(Clone, Debug)]
pub struct Addition {
    /// Its name, less the number.
    stem: String,
    note: String,
    term: String,
    notation: Notation,
    strategy: Strategy,
    fuel: Fuel,
    input: Option<String>,
    right: Option<Outcome>,
    diverges: bool,
}

/// The case expects the outcome that a checked derivation proves, so it fails until the fault is
/// mended. If there is no such derivation and some evaluator finishes, it waits to be blessed.
impl From<&Finding> for Addition {
    fn from(finding: &Finding) -> Addition {
        let out_of_fuel =
            finding.outcomes.iter().filter(|(_, o)| o.limit() == Some(Limit::Fuel)).count();
        let culprit = finding.violation.evaluator.unwrap_or("lamcheck");
        Addition {
            stem: finding.violation.law.to_string(),
            note: format!("{culprit} gave {}", finding.violation.actual),
            term: finding.source.clone(),
            notation: finding.notation,
            strategy: finding.strategy,
            fuel: finding.fuel,
            input: finding.input.clone(),
            right: finding.proved.clone(),
            diverges: out_of_fuel * 2 > finding.outcomes.len(),
        }
    }
}

impl From<&Bug> for Addition {
    fn from(bug: &Bug) -> Addition {
        let (dialect, strategy, fuel) = (bug.dialect, bug.strategy, Defaults::default().fuel);
        let run = |term| Some(select(ALL, dialect, strategy).first()?.run(&term, fuel));
        Addition {
            stem: bug.diagnosis.first().map_or(bug.symptom.name(), |fault| fault.name).to_owned(),
            note: format!("the target gave {}", bug.actual),
            term: bug.source.clone(),
            notation: Notation::new(dialect),
            strategy,
            fuel,
            input: None,
            right: dialect.read_term(&bug.source).ok().and_then(run),
            diverges: false,
        }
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
    let Addition { stem, note, term, notation, strategy, fuel, input, right, diverges } =
        finding.into();
    let empty = format!("version: {VERSION}\ncases: []\n");
    let text = if text.trim().is_empty() { &empty } else { text };
    let Document { root, mut cases } = Document::parse(text, Defaults::default())?;
    let (dialect, read) = (notation.dialect, notation.dialect.read_term(&term).ok());
    let has_term = |case: &Case| {
        case.term == term || read.is_some() && dialect.read_term(&case.term).ok() == read
    };
    if cases.iter().any(|case| {
        (case.dialect, case.strategy, &case.input) == (dialect, strategy, &input) && has_term(case)
    }) {
        return Ok(None);
    }
    let mut names = (1..).map(|number| format!("{stem}-{number}"));
    let name = names.find(|name| cases.iter().all(|case| case.name != *name)).unwrap_or_default();
    let mut fields = vec![
        ("name", Content::Word(name.clone())),
        ("note", Content::Text(note.clone())),
        ("dialect", Content::Word(dialect.to_string())),
        ("strategy", Content::Word(strategy.to_string())),
        ("fuel", Content::Word(fuel.to_string())),
        ("term", Content::Text(term.clone())),
    ];
    fields.extend(input.clone().map(|input| ("input", Content::Text(input))));
    let (expected, field) = match &right {
        Some(outcome) => statement(outcome, notation),
        None => {
            diverges.then(|| (Expected::Diverges, ("diverges", Content::Word("true".to_owned()))))
        }
    }
    .unzip();
    let betas = right.as_ref().and_then(|outcome| outcome.betas);
    let output = right.map(|outcome| outcome.output).filter(|_| dialect != Dialect::Lambda);
    fields.extend(field);
    fields.extend(betas.map(|betas| ("betas", Content::Word(betas.to_string()))));
    fields.extend(output.clone().map(|output| ("output", Content::Text(output))));

    let mut editor = Editor::new(text);
    editor.append(&root, "cases", &fields);
    let text = editor.finish();
    let (note, line, steps, rules, proof) = (Some(note), 0, None, None, None);
    cases.push(Case {
        name,
        line,
        term,
        dialect,
        strategy,
        fuel,
        note,
        input,
        expected,
        output,
        betas,
        steps,
        rules,
        proof,
    });
    read_back(&text, Defaults::default(), &cases)?;
    Ok(Some(text))
}
