//! The first runs of a target: how to make it print a result, and what else it prints.

use std::io;
use std::time::{Duration, Instant};

use lamcheck_harness::{Attempt, Behaviour, End, Pattern, Protocol, Reply, Symptom};
use lamcheck_semantics::Dialect;

use super::probes::simplest;
use super::{Habit, Prints, Profile, Search};
use crate::defined::Trial;

/// A program whose result is easy to find among other text.
const CONSPICUOUS: &str = "73";

/// Whether the target can run anything at all. If it can, this learns how to ask it.
pub(crate) fn is_alive(search: &mut Search) -> io::Result<bool> {
    let Profile { dialect, strategy, .. } = search.language.profile;
    let trials: Vec<_> = simplest(dialect, strategy)
        .iter()
        .filter_map(|source| search.language.trial(source))
        .collect();
    let (mut runner, mut failures) = (search.overtime(), Vec::new());
    for trial in &trials {
        let Some(attempt) = runner.attempt(trial)? else { break };
        if runner.is_right(trial, &attempt.did) {
            return adopt(search, trial, attempt).map(|()| true);
        }
        // A pure evaluator may hang on `0` and on `true`, which are not in its language.
        let known =
            if attempt.did.symptom() == Symptom::Hang { Duration::ZERO } else { attempt.took };
        runner.timeout = runner.timeout.min(known * 4 + Duration::from_secs(1));
        failures.push((trial, attempt.did));
    }
    let Some((trial, did)) = failures.first().cloned() else {
        search.report.shortfalls.push(match trials.is_empty() {
            true => "this dialect has no programs under this strategy".to_owned(),
            false => "the time ran out before the target had run one program".to_owned(),
        });
        return Ok(false);
    };
    if matches!(did.symptom(), Symptom::WrongAnswer | Symptom::Error | Symptom::Silence)
        && let Some((profile, attempt)) = other_protocol(search, trial)?
    {
        search.learn(profile);
        return adopt(search, trial, attempt).map(|()| true);
    }
    let profile = &search.language.profile;
    if did.answer().is_some_and(|text| text.lines().count() == 1 && profile.is_datum(text)) {
        search.record_unshrunk(trial, did);
    } else {
        let program = profile.alone(&trial.source).replace('\n', " ");
        search.report.shortfalls.push(format!(
            "the target gave {did}, for the simplest program: {}\n{}",
            program.trim(),
            advice(&did, profile.prints)
        ));
    }
    Ok(false)
}

/// A profile under which the target gets `simplest` right, though it does not under its own.
fn other_protocol(search: &Search, simplest: &Trial) -> io::Result<Option<(Profile, Attempt)>> {
    let (own, Some(conspicuous)) = (&search.language.profile, search.language.trial(CONSPICUOUS))
    else {
        return Ok(None);
    };
    let mut profiles = vec![own.clone()];
    if (own.dialect, own.prints) == (Dialect::Scheme, Prints::Output) {
        let without = own.with(Habit::NoNewline);
        profiles.extend([
            own.clone().renaming("write", "display"),
            Profile { prints: Prints::Value, ..own.clone() },
            without.clone(),
            without.clone().renaming("write", "display"),
            own.clone().renaming("write", "print"),
            without.renaming("write", "print"),
        ]);
    }
    let attempt = |profile: &Profile| {
        let (mut profile, runner) = (profile.clone(), search.runner.with(profile.clone()));
        let Some(Attempt { mut reply, .. }) = runner.attempt(&conspicuous)? else {
            return Ok(None);
        };
        if reply.output.contains(&format!("({CONSPICUOUS})")) {
            profile = profile.with(Habit::Constructors);
            reply.output = profile.cleaned(&reply.output);
        }
        let Some(noise) = Pattern::for_noise_around(CONSPICUOUS, &reply, &profile) else {
            return Ok(None);
        };
        profile.prompts.extend(noise);
        let runner = search.runner.with(profile.clone());
        let tried = runner.attempt(simplest)?;
        Ok(tried.filter(|tried| runner.is_right(simplest, &tried.did)).map(|t| (profile, t)))
    };
    for some in profiles.chunks(search.runner.jobs.get()) {
        if let Some(found) = search.runner.in_parallel(some, attempt)?.into_iter().flatten().next()
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Learns from the `attempt` in which the target got `simplest` right.
fn adopt(search: &mut Search, simplest: &Trial, mut attempt: Attempt) -> io::Result<()> {
    let mut profile = search.language.profile.clone();
    let is_clean =
        |reply: &Reply| reply.end == End::Success && !profile.is_complaint(&reply.errors);
    // It may have printed the result, and then failed at `newline`.
    if profile.prints == Prints::Output && !is_clean(&attempt.reply) {
        let runner = search.runner.with(profile.with(Habit::NoNewline));
        if let Some(other) = runner.attempt(simplest)?
            && is_clean(&other.reply)
            && runner.is_right(simplest, &other.did)
        {
            (profile, attempt) = ((*runner.protocol).clone(), other);
        }
    }
    if attempt.reply.end != End::Success {
        profile = profile.with(Habit::AlwaysFails);
    }
    profile.prompts.extend(Pattern::for_noise(attempt.reply.errors.lines()));
    search.learn(profile);
    let mut start_up = attempt.took;
    if search.runner.is_batched() {
        let (start, pair) = (Instant::now(), [simplest; 2]);
        let done = search.runner.together(&pair)?.done;
        let is_whole = done.len() == 2 && done.iter().all(|d| search.runner.is_right(simplest, d));
        if is_whole {
            // The first run may have had caches to fill.
            start_up = start_up.min(start.elapsed());
        } else if !search.runner.is_late() {
            search.learn(search.language.profile.with(Habit::OneProgramARun));
            let note = "the target answers only one line in each run, so each program gets a run of its own";
            search.report.shortfalls.push(note.to_owned());
        }
    }
    search.set_start_up(start_up);
    Ok(())
}

/// What most often lets a target run the simplest program, given what it `did`.
fn advice(did: &Behaviour, prints: Prints) -> &'static str {
    match (did, prints) {
        (Behaviour::Answered(_), _) => {
            "If it prints a banner or a prompt, list that under `prompts` in a profile."
        }
        (Behaviour::Failed(Symptom::Hang, _), _) => {
            "If it reads standard input, leave out {}; if it does not end there, give it a file with {}."
        }
        (_, Prints::Output) => {
            "It has no `write`, `display` or `print`, and --prints value does not work either. If it prints \
            with another word, put `rename: {write: WORD}` in a profile. If it is no Scheme, give its --dialect."
        }
        _ => {
            "It should print one result for each line. Check --dialect, and whether it needs a file, {}."
        }
    }
}
