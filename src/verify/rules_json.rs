//! The verdict on the JSON that `prove` writes for a rules file.

use std::collections::HashSet;

use lamcheck_proofs::written::{
    Definition, NumberedProof, Objection, Trouble, Verdict, defined_twice, plain_name,
};
use lamcheck_proofs::{Abbreviation, Symbols};
use lamcheck_rules::{Cut, Language, Report, WrittenLine};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::json::{DEFINITION_KEYS, Entry, File, Object};

const JUDGMENT_KEYS: &str = "id judgment term value rule premises stuck";

#[derive(Deserialize)]
struct Judgment {
    id: usize,
    judgment: String,
    term: Option<String>,
    value: Option<String>,
    rule: Option<String>,
    #[serde(default)]
    premises: Vec<usize>,
    #[serde(default)]
    stuck: bool,
}

pub fn derivation(
    file: &File,
    line: usize,
    object: &Object,
    (language, symbols): (&Language, Symbols),
) -> Result<Vec<Verdict>, Objection> {
    let claim = |part: &&RawValue| {
        let (Judgment { id, judgment, term, value, rule, premises, stuck }, line) =
            (file.read(part)?, file.line(part));
        file.ensure_keys(part, &[JUDGMENT_KEYS])?;
        let cuts = vec![Cut { judgment, rule, cited: premises }];
        let written = WrittenLine {
            line,
            number: id,
            cuts,
            parts: [term.filter(|term| !term.is_empty()), value],
        };
        if stuck { Err(WrittenLine::stuck().at(line)) } else { Ok(written) }
    };
    let mut names = HashSet::new();
    let definition = |part: &&RawValue| {
        let (Entry { name, text }, line) = (file.read(part)?, file.line(part));
        file.ensure_keys(part, &[DEFINITION_KEYS])?;
        match names.insert(plain_name(&name)) {
            true => Ok(Definition::new(line, Abbreviation { name, text })),
            false => Err(defined_twice(&name).at(line)),
        }
    };
    let proof = NumberedProof {
        claims: object.judgments.iter().flatten().map(claim).collect(),
        legend: object.legend.iter().map(definition).collect::<Result<_, _>>()?,
    };
    let report = Report { line, value: object.value.as_deref(), output: object.output.as_deref() };
    let mut verdicts = language.verify_derivations(&[proof], Some(report), symbols);
    let is_failure = object.outcome.as_ref().is_some_and(|outcome| outcome != "value")
        || object.error.is_some()
        || object.message.is_some();
    if is_failure && verdicts.iter().all(Result::is_ok) {
        verdicts.push(Err(Trouble::undecided(
            "the judgments hold, so they do not show this `outcome`",
        )
        .at(line)));
    }
    Ok(verdicts)
}
