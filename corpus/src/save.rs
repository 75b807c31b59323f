//! Adds findings to a golden file, so that they stay found.

use lamcheck_oracle::Finding;
use lamcheck_semantics::{Dialect, Limit};

use crate::bless::{read_back, statement};
use crate::edit::{Content, Editor};
use crate::read::Document;
use crate::{Case, Defaults, Expected, FormatError, VERSION};

/// `text`, which is a golden file or empty, with a case for `finding` at its end. Gives `None`
/// if the file has that term already.
///
/// The case expects the outcome that a checked derivation proves, so it fails until the fault
/// is mended. If there is no such derivation and some evaluator finishes, it expects nothing,
/// and waits to be blessed.
pub fn save(text: &str, finding: &Finding) -> Result<Option<String>, FormatError> {
    let empty = format!("version: {VERSION}\ncases: []\n");
    let text = if text.trim().is_empty() { &empty } else { text };
    let Document { root, mut cases } = Document::parse(text, Defaults::default())?;
    let (term, dialect) = (finding.source.clone(), finding.notation.dialect);
    let has_term = |case: &Case| {
        dialect.read_term(&case.term).is_ok_and(|t| t == finding.term) || case.term == term
    };
    if cases
        .iter()
        .any(|case| (case.dialect, case.strategy) == (dialect, finding.strategy) && has_term(case))
    {
        return Ok(None);
    }
    let law = finding.violation.law;
    let mut names = (1..).map(|number| format!("{law}-{number}"));
    let name = names.find(|name| cases.iter().all(|case| case.name != *name)).unwrap_or_default();
    let note = format!(
        "{} gave {}",
        finding.violation.evaluator.unwrap_or("lamcheck"),
        finding.violation.actual
    );
    let strategy = finding.strategy;
    let mut fields = vec![
        ("name", Content::Word(name.clone())),
        ("note", Content::Text(note.clone())),
        ("dialect", Content::Word(dialect.to_string())),
        ("strategy", Content::Word(strategy.to_string())),
        ("fuel", Content::Word(finding.fuel.to_string())),
        ("term", Content::Text(term.clone())),
    ];
    fields.extend(finding.input.clone().map(|input| ("input", Content::Text(input))));
    let out_of_fuel =
        finding.outcomes.iter().filter(|(_, o)| o.limit() == Some(Limit::Fuel)).count();
    let (expected, field) = match &finding.proved {
        Some(outcome) => statement(outcome, finding.notation),
        None if out_of_fuel * 2 > finding.outcomes.len() => {
            Some((Expected::Diverges, ("diverges", Content::Word("true".to_owned()))))
        }
        None => None,
    }
    .unzip();
    let betas = finding.proved.as_ref().and_then(|outcome| outcome.betas);
    fields.extend(field);
    fields.extend(betas.map(|betas| ("betas", Content::Word(betas.to_string()))));

    let output = finding
        .proved
        .as_ref()
        .map(|outcome| outcome.output.clone())
        .filter(|_| dialect != Dialect::Lambda);
    fields.extend(output.clone().map(|output| ("output", Content::Text(output))));

    let mut editor = Editor::new(text);
    root.field("cases").into_iter().for_each(|list| editor.append(list, &fields));
    let text = editor.finish();
    cases.push(Case {
        name,
        line: 0,
        term,
        dialect,
        strategy,
        fuel: finding.fuel,
        note: Some(note),
        input: finding.input.clone(),
        expected,
        output,
        betas,
        steps: None,
        rules: None,
        proof: None,
    });
    read_back(&text, Defaults::default(), &cases)?;
    Ok(Some(text))
}
