//! Tests a target on the user's own programs.

use std::io;

use lamcheck_harness::{Behaviour, Symptom};
use lamcheck_semantics::{Dialect, Notation, brief};

use super::contact::is_alive;
use super::language::survey;
use super::probes::TAIL_CALLS;
use super::tail_calls::record_loops;
use super::{Prints, Profile, Search};
use crate::Case;
use crate::defined::{Refusal, TargetLanguage, Trial};

/// Runs each of `cases` alone.
pub(crate) fn own_programs(search: &mut Search, cases: &[Case], fuel: u64) -> io::Result<()> {
    let given = search.language.profile.clone();
    let notation = Notation::new(search.language.profile.dialect);
    (search.language.fuel, search.language.may_redefine) = (fuel, true);
    search.language.is_always_whole = true;
    search.report.cases = cases.len() as u64;
    let mut failures = Vec::new();
    for case in cases {
        let source = case.source(notation);
        let replayed = search.language.as_loop(&source);
        match replayed.as_ref().map_or_else(|| trial_of(search, case), |own| Ok(own.long.clone())) {
            Ok(trial) => match search.runner.failure(&trial)? {
                Some(_) if is_right_with_other_names(search, &trial)? => {
                    refuse(search, &source, Refusal::Reserved)
                }
                Some(did) => failures.push((trial, did, replayed)),
                None => search.count(&trial),
            },
            Err(why) => refuse(search, &source, why),
        }
    }
    // Shrinking and diagnosis need to know what else the target can run.
    if failures.is_empty() || !is_alive(search)? {
        search.report.compared *= u64::from(failures.is_empty());
        return Ok(());
    }
    survey(search, true)?;
    let has_learnt = !search.language.profile.additions_to(&given).is_empty()
        || search.language.profile.habits != given.habits;
    for (trial, did, replayed) in failures {
        // The target may have failed only for want of a habit that has now been learnt.
        let did = if has_learnt { search.runner.run(&trial.source, &trial.expected)? } else { did };
        let did = Some(did).filter(|did| !search.runner.is_right(&trial, did));
        if let Some(why) = did.as_ref().and_then(|_| left_open_by_habit(search, &trial)) {
            refuse(search, &trial.source, why);
            continue;
        }
        let lacking = &trial.features - &search.language.available().0;
        let is_error = did.as_ref().is_some_and(|did| did.symptom() == Symptom::Error);
        if let Some(feature) = lacking.iter().find(|f| is_error && **f != TAIL_CALLS) {
            refuse(search, &trial.source, Refusal::Lacks(feature.name()));
            continue;
        }
        search.count(&trial);
        match did {
            Some(_) if let Some(own) = replayed => record_loops(search, vec![own])?,
            Some(did) => _ = search.investigate(&trial, did)?,
            None => {}
        }
    }
    Ok(())
}

/// Why `trial` cannot be compared after all, now that the target's habits are known.
fn left_open_by_habit(search: &Search, trial: &Trial) -> Option<Refusal> {
    let mut language = TargetLanguage::new(&search.language.profile);
    (language.fuel, language.may_redefine, language.is_always_whole) =
        (search.language.fuel, true, true);
    let Profile { dialect, .. } = search.language.profile;
    // These two habits show as features that are absent.
    let is_lacked =
        |name: &&str| trial.features.contains(*name) && !search.language.available().has(name);
    let lacked = ["dotted-pairs", "primitive-values"].into_iter().find(is_lacked);
    let refusal = || language.examine(&Case::read(dialect, &trial.source).ok()?).err();
    lacked.map(Refusal::Lacks).or_else(refusal).filter(|_| !trial.features.contains(&TAIL_CALLS))
}

fn refuse(search: &mut Search, source: &str, why: Refusal) {
    search.report.shortfalls.push(format!("not compared, since {why}: {}", brief(source, 200)));
}

/// A target may have a macro, such as `while`, with the name of one of the program's definitions.
fn is_right_with_other_names(search: &Search, trial: &Trial) -> io::Result<bool> {
    let Profile { dialect, prints, .. } = search.language.profile;
    let defines = dialect.read(&trial.source).is_ok_and(|p| p.defined_names().next().is_some());
    // A batch renames them.
    let is_right = |did: &Behaviour| search.runner.is_right(trial, did);
    Ok(prints == Prints::Output
        && defines
        && search.runner.together(&[trial])?.done.iter().any(is_right))
}

fn trial_of(search: &Search, case: &Case) -> Result<Trial, Refusal> {
    match search.language.examine(case) {
        Err(Refusal::SeveralForms | Refusal::Unprintable)
            if let Some(shown) = showing_each(search, case) =>
        {
            search.language.examine(&shown)
        }
        examined => examined,
    }
}

/// A Scheme program that writes each value but its last, and ends in 0 if it has no last.
fn showing_each(search: &Search, case: &Case) -> Option<Case> {
    let source = Some(case.source(Notation::new(Dialect::Scheme)))
        .filter(|_| search.language.profile.prints == Prints::Output)?;
    let program = Dialect::Scheme.read(&source).ok()?;
    let mut silences = search.language.silences(&program.expressions).into_iter();
    let count = program.forms().count();
    let shown = program.forms().zip(1..).map(|(form, number)| {
        let text = &source[form[0].span.range()];
        // A form that defines something cannot be an operand.
        let is_silent = silences.nth(form.len() - 1) == Some(true) || form.len() > 1;
        match (is_silent, number == count) {
            (true, true) => format!("{text} 0"),
            (false, false) => format!("(write {text}) (newline) "),
            _ => format!("{text} "),
        }
    });
    Case::read(Dialect::Scheme, shown.collect::<String>().trim_end()).ok()
}
