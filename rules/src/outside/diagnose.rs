//! Puts the questions of a diagnosis by mutants to the target.

use std::io;

use lamcheck_harness::{Behaviour, Blame, Diagnosis, Inquiry, Language, Symptom};
use lamcheck_proofs::Symbols;
use lamcheck_text::Name;

use super::Trial;
use super::language::{Fault, TargetLanguage};
use crate::mutate::{MutantId, Observation};

/// So many of the mutants that fit are run on each later program.
const FAULTS: usize = 2;
/// So many of the smallest programs of the pool are looked through for so many that show the first.
const LOOKED_AT: usize = 300;
const WITNESSES: usize = 2;

/// `trial` with parentheses that leave nothing to precedence, unless it has them all.
fn grouped(language: &TargetLanguage, trial: &Trial) -> Option<Trial> {
    language.with(|programs| {
        let term = programs.term(&trial.details.sample)?;
        let text = programs.language.printer(Symbols::Ascii).grouped(&term);
        // Those around all of it cannot matter.
        let bare =
            text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).map(str::to_owned);
        let source = bare
            .into_iter()
            .chain([text])
            .find(|own| programs.parse(own).as_ref() == Some(&term))?;
        (source != trial.source).then(|| Trial { source, ..trial.clone() })
    })
}

pub fn diagnose(
    language: &TargetLanguage,
    inquiry: &Inquiry<TargetLanguage>,
    trial: &Trial,
    did: &Behaviour,
) -> io::Result<Diagnosis<TargetLanguage>> {
    if let Some(grouped) = grouped(language, trial)
        && inquiry
            .runner
            .alone(&grouped)?
            .is_some_and(|did| inquiry.runner.is_right(&grouped, &did))
    {
        let explanation = format!(
            "behaves as if its parser grouped this otherwise, since it gets this right:\n{}",
            grouped.source
        );
        let blame = Some(Blame { site: None, names: vec!["precedence"], explanation });
        return Ok(Diagnosis { blame, ..Diagnosis::of(Vec::new(), Vec::new()) });
    }
    let observed = |trial: &Trial, did: Behaviour| Observation {
        program: trial.source.clone(),
        is_wrong: !inquiry.runner.is_right(trial, &did),
        agrees: Box::new(move |reply| language.agrees(&did, reply)),
    };
    let (mut error, mut passing, mut hangs) = (None, Vec::new(), 0);
    let mut ask = |texts: &[String]| {
        let trials = language.with(|programs| {
            let trial = |text: &String| language.admit(programs, &programs.parse(text)?);
            Vec::from_iter(texts.iter().filter_map(trial).filter(|own| !(inquiry.is_spoiled)(own)))
        });
        let mut observations = Vec::new();
        // Each hang is paid for, so few are asked for at a time once there has been one.
        let length = if did.symptom() == Symptom::Hang { 2 } else { 24 };
        for some in trials.chunks(length) {
            if hangs > 2 || error.is_some() {
                break;
            }
            let done = inquiry.runner.behaviours(&Vec::from_iter(some));
            for (trial, did) in
                some.iter().zip(done.map_err(|own| error = Some(own)).unwrap_or_default())
            {
                hangs += usize::from(matches!(did.symptom(), Symptom::Hang | Symptom::Flood));
                let observation = observations.push_mut(observed(trial, did));
                passing.extend((!observation.is_wrong).then(|| trial.clone()));
            }
        }
        observations
    };
    let (first, shared) = (observed(trial, did.clone()), &language.conversation.shared);
    let found = shared.with_mutants(|all| all.diagnose(first, &language.pool, &mut ask));
    error.map_or(Ok(()), Err)?;
    let is_function = |name: &str| {
        language.with(|own| {
            own.signature.forms.iter().any(|form| form.is_function && form.name == name)
        })
    };
    let fault = |&id: &MutantId| {
        let place = || shared.with_mutants(|all| Name::new(&all.get(id).place).as_str());
        Fault { id, site: if is_function(id.rule) { place() } else { id.rule } }
    };
    let faults = Vec::from_iter(found.fitting.iter().take(FAULTS).map(fault));
    let mut samples = Vec::from_iter(language.pool.samples.iter().filter(|_| !faults.is_empty()));
    samples.sort_by_key(|sample| sample.nodes);
    let others = samples.into_iter().take(LOOKED_AT).map(|sample| language.trial(sample.clone()));
    let shows = |own: &Trial| language.is_misled(faults[0], own) == Some(true);
    let witnesses = others.filter(shows).take(WITNESSES).collect();
    let site = found.rules.first().copied().filter(|name| !is_function(name));
    let blame = Some(Blame { site, names: found.rules, explanation: found.explanation });
    Ok(Diagnosis { faults, witnesses, passing, blame })
}
