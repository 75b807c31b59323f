//! The first runs of a target: whether it can run anything, what else it prints, how it fails, and
//! whether it can take many programs at once.

use std::io;
use std::time::{Duration, Instant};

use lamcheck_harness::{Attempt, Behaviour, End, Pattern, Protocol, Symptom};

use super::{Conversation, Habit, Search, Trial};
use crate::programs::Sample;
use crate::term::Term;

/// How many of the simplest programs a target may fail before it is given up.
const SIMPLEST: usize = 6;
/// How many programs of each exit code show how it fails.
const FAILING: usize = 3;
/// A number that is easy to find among other text.
const CONSPICUOUS: u8 = 73;

/// Up to `count` of the smallest programs that are `wanted`, no two of which have the same `key`.
fn smallest<K: PartialEq>(
    search: &Search,
    count: usize,
    wanted: impl Fn(&Sample) -> bool,
    key: impl Fn(&Sample) -> K,
) -> Vec<Trial> {
    let language = &search.language;
    let mut samples = Vec::from_iter(language.pool.samples.iter().filter(|own| wanted(own)));
    samples.sort_by_key(|own| (own.has_choices, own.nodes));
    let mut keys = Vec::new();
    samples.retain(|own| !keys.contains(&key(own)) && *keys.push_mut(key(own)) == key(own));
    samples
        .into_iter()
        .take(count)
        .map(|own| super::probes::strict(language.trial(own.clone())))
        .collect()
}

/// Whether the target can run anything at all. If it can, this learns what else it prints.
pub fn is_alive(search: &mut Search) -> io::Result<bool> {
    let trials = smallest(search, SIMPLEST, |own| own.status() == 0, |own| own.heads.clone());
    let (mut runner, mut failures) = (search.overtime(), Vec::new());
    for trial in &trials {
        let Some(attempt) = runner.attempt(trial)? else { break };
        if attempt.did.answer().is_some() && runner.is_right(trial, &attempt.did)
            || runner.protocol.accepts(&trial.expected, &attempt.reply.output)
                && attempt.reply.end.code().is_some()
        {
            adopt(search, attempt);
            return Ok(true);
        }
        let known =
            if attempt.did.symptom() == Symptom::Hang { Duration::ZERO } else { attempt.took };
        runner.timeout = runner.timeout.min(known * 4 + Duration::from_secs(1));
        failures.push((trial, attempt.did));
    }
    let Some((trial, did)) = failures.first().cloned() else {
        search.report.shortfalls.push(match trials.is_empty() {
            true => {
                "no program was found that the rules define: add an `example` of one".to_owned()
            }
            false => "the time ran out before the target had run one program".to_owned(),
        });
        return Ok(false);
    };
    if did.symptom() != Symptom::Hang
        && let Some(attempt) = without_noise(search, &trials)?
    {
        adopt(search, attempt);
        return Ok(true);
    }
    let is_value =
        |answer: &str| answer.lines().count() == 1 && !search.runner.protocol.is_no_value(answer);
    if search.runner.protocol.has_value && did.answer().is_some_and(is_value) {
        search.record_unshrunk(trial, did);
    } else {
        let advice = match did.symptom() {
            Symptom::WrongAnswer => {
                "If it prints a banner or a prompt, list that under `prompts` in a profile."
            }
            Symptom::Hang => {
                "If it reads standard input, leave out {}; if it does not end there, give it a file with {}."
            }
            _ => "Check --language, and whether it needs a file, {}.",
        };
        search.report.shortfalls.push(format!(
            "the target gave {did}, and not {}, for the simplest program: {}\n{advice}",
            trial.expected.text().trim(),
            trial.source
        ));
    }
    Ok(false)
}

/// Learns a banner or a prompt, if the target gets one of the `simplest` programs right without it.
fn without_noise(search: &mut Search, simplest: &[Trial]) -> io::Result<Option<Attempt>> {
    let language = &search.language;
    let conspicuous = |trial: &Trial| {
        let number = |part: &Term| match part {
            Term::Integer(_) => Some(Term::Integer(CONSPICUOUS.into())),
            Term::Float(_) => Some(Term::Float(CONSPICUOUS.into())),
            _ => None,
        };
        let own = language.with(|programs| {
            let term =
                programs.signature.rewrite(&programs.term(&trial.details.sample)?, &number)?;
            language.admit(programs, &term)
        });
        own.filter(|own| own.expected.text().contains(&CONSPICUOUS.to_string()))
    };
    let Some(shown) = simplest.iter().find_map(conspicuous).or(simplest.first().cloned()) else {
        return Ok(None);
    };
    let Some(Attempt { reply, .. }) = search.runner.attempt(&shown)? else { return Ok(None) };
    let mut conversation = Conversation::clone(&search.runner.protocol);
    let noise = Pattern::for_noise_around(shown.expected.text().trim(), &reply, &conversation);
    let Some(noise) = noise else { return Ok(None) };
    conversation.profile.prompts.extend(noise);
    let runner = search.runner.with(conversation.clone());
    for trial in simplest.iter().filter(|own| own.expected.text() != shown.expected.text()) {
        if let Some(attempt) = runner.attempt(trial)?.filter(|own| runner.is_right(trial, &own.did))
        {
            search.learn(conversation);
            return Ok(Some(attempt));
        }
    }
    Ok(None)
}

/// Learns from an `attempt` in which the target printed the right answer.
fn adopt(search: &mut Search, attempt: Attempt) {
    let mut conversation = Conversation::clone(&search.runner.protocol);
    if attempt.reply.end != End::Success {
        conversation.profile.add(Habit::AlwaysFails);
        conversation.has_exits.then(|| conversation.profile.add(Habit::OtherExitCodes));
    }
    conversation.profile.prompts.extend(Pattern::for_noise(attempt.reply.errors.lines()));
    search.learn(conversation);
    search.set_start_up(attempt.took);
}

/// Learns whether the target uses the language's exit codes, and where it prints its messages.
pub fn learn_errors(search: &mut Search) -> io::Result<()> {
    let statuses =
        search.language.pool.samples.iter().map(|own| own.status()).filter(|own| *own != 0);
    let of_status = |status| {
        let kind = |own: &Sample| own.reply.exit().map(|exit| exit.message.split(' ').count());
        smallest(search, FAILING, |own| own.status() == status, kind)
    };
    let trials = Vec::from_iter(
        std::collections::BTreeSet::from_iter(statuses).into_iter().flat_map(of_status),
    );
    let attempts = search.runner.in_parallel(&trials, |trial| search.runner.attempt(trial))?;
    let mut conversation = Conversation::clone(&search.runner.protocol);
    let (mut has_code, mut signs, mut messages) = (false, 0, 0);
    for (trial, attempt) in trials.iter().zip(attempts) {
        let Some(Attempt { reply, .. }) = attempt else { continue };
        let Some(code) = reply.end.code() else { continue };
        let rest = conversation.after(&trial.expected.output, &reply.output).unwrap_or_default();
        let (is_quiet, has_more) = (reply.errors.trim().is_empty(), !rest.trim().is_empty());
        has_code |= trial.expected.status.map(i64::from) == Some(code);
        signs += usize::from(code != 0 || !is_quiet || has_more);
        messages += usize::from(is_quiet && has_more);
    }
    if messages >= 2 {
        conversation.profile.add(Habit::ErrorsOnOutput);
    }
    if !has_code && signs > 0 && !conversation.profile.has(Habit::OtherExitCodes) {
        conversation.profile.add(Habit::OtherExitCodes);
        let note =
            "the target has none of the language's exit codes, so any sign of an error will do";
        search.report.shortfalls.push(note.to_owned());
    }
    search.learn(conversation);
    Ok(())
}

/// Gives many programs to each run from now on, if the target answers a line with a line, and keeps
/// nothing from one for the next.
pub fn learn_batches(search: &mut Search, passed: &[Trial]) -> io::Result<()> {
    let mut conversation = Conversation::clone(&search.runner.protocol);
    if !conversation.has_lines || conversation.profile.has(Habit::OneProgramARun) {
        return Ok(());
    }
    // A profile may have spared the probes.
    let count = if passed.len() < 4 { SIMPLEST } else { 0 };
    let others = smallest(search, count, |own| own.status() == 0, |own| own.reply.clone());
    let done = search.runner.behaviours(&Vec::from_iter(&others))?;
    let others = others.iter().zip(done).filter(|(own, did)| search.runner.is_right(own, did));
    let mut trials: Vec<&Trial> = Vec::new();
    for trial in passed.iter().chain(others.map(|(own, _)| own)) {
        if trials.len() < 8 && trials.iter().all(|own| own.expected != trial.expected) {
            trials.push(trial);
        }
    }
    if trials.len() < 2 {
        return Ok(());
    }
    trials.extend(trials.clone().into_iter().rev());
    let (start, done) = (Instant::now(), search.runner.together(&trials)?.done);
    let is_right = |(trial, did): (&&Trial, &Behaviour)| search.runner.is_right(trial, did);
    conversation.is_batched = done.len() == trials.len() && trials.iter().zip(&done).all(is_right);
    if conversation.is_batched {
        // The first run may have had caches to fill.
        search.set_start_up(search.start_up.min(start.elapsed()));
    } else if !search.runner.is_late() {
        conversation.profile.add(Habit::OneProgramARun);
    }
    search.learn(conversation);
    Ok(())
}
