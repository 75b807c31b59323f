//! The first runs of a target: how to make it print a result, and what else it prints.

use std::io;
use std::time::{Duration, Instant};

use lamcheck_semantics::Dialect;

use super::audit::Trial;
use super::probes::simplest;
use super::search::Search;
use super::{Behaviour, End, Habit, Harness, Pattern, Prints, Profile, Reply, Symptom};

/// A program whose result is easy to find among other text.
const CONSPICUOUS: &str = "73";

/// What came of running one program alone.
struct Attempt {
    reply: Reply,
    did: Behaviour,
    took: Duration,
}

impl Harness<'_> {
    fn attempt(&self, trial: &Trial) -> io::Result<Option<Attempt>> {
        let start = Instant::now();
        let (reply, is_cut) = self.reply(&self.profile.alone(&trial.source), self.timeout)?;
        let did = self.behaviour(reply.clone(), &trial.source, &trial.expected);
        Ok((!is_cut).then(|| Attempt { reply, did, took: start.elapsed() }))
    }
}

impl Search<'_> {
    /// Whether the target can run anything at all. If it can, this learns how to ask it.
    pub fn is_alive(&mut self) -> io::Result<bool> {
        let Profile { dialect, strategy, .. } = self.diff.profile;
        let trials: Vec<_> =
            simplest(dialect, strategy).iter().filter_map(|source| self.trial(source)).collect();
        let (mut harness, mut failures) = (self.overtime(), Vec::new());
        for trial in &trials {
            let Some(attempt) = harness.attempt(trial)? else { break };
            if harness.is_right(trial, &attempt.did) {
                return self.adopt(trial, attempt).map(|()| true);
            }
            // A pure evaluator may hang on `0` and on `true`, which are not in its language.
            let known =
                if attempt.did.symptom() == Symptom::Hang { Duration::ZERO } else { attempt.took };
            harness.timeout = harness.timeout.min(known * 4 + Duration::from_secs(1));
            failures.push((trial, attempt.did));
        }
        let Some((trial, did)) = failures.first().cloned() else {
            self.report.shortfalls.push(match trials.is_empty() {
                true => "this dialect has no programs under this strategy".to_owned(),
                false => "the time ran out before the target had run one program".to_owned(),
            });
            return Ok(false);
        };
        if matches!(did.symptom(), Symptom::WrongAnswer | Symptom::Error | Symptom::Silence)
            && let Some((profile, attempt)) = self.other_protocol(trial)?
        {
            self.learn(profile);
            return self.adopt(trial, attempt).map(|()| true);
        }
        let profile = &self.harness.profile;
        if did.answer().is_some_and(|text| text.lines().count() == 1 && profile.is_datum(text)) {
            self.record_unshrunk(trial, did);
        } else {
            let program = profile.alone(&trial.source).replace('\n', " ");
            self.report.shortfalls.push(format!(
                "the target gave {did}, for the simplest program: {}\n{}",
                program.trim(),
                advice(&did, profile.prints)
            ));
        }
        Ok(false)
    }

    /// A profile under which the target gets `simplest` right, though it does not under its own.
    fn other_protocol(&self, simplest: &Trial) -> io::Result<Option<(Profile, Attempt)>> {
        let (own, Some(conspicuous)) = (&*self.harness.profile, self.trial(CONSPICUOUS)) else {
            return Ok(None);
        };
        let mut profiles = vec![own.clone()];
        if (own.dialect, own.prints) == (Dialect::Scheme, Prints::Output) {
            let (with, without) = (own.clone(), own.with(Habit::NoNewline));
            profiles.extend([
                with.clone().renaming("write", "display"),
                Profile { prints: Prints::Value, ..own.clone() },
            ]);
            profiles.extend([without.clone(), without.clone().renaming("write", "display")]);
            profiles.extend([with, without].map(|profile| profile.renaming("write", "print")));
        }
        let attempt = |profile: &Profile| {
            let (mut profile, harness) = (profile.clone(), self.harness.with(profile.clone()));
            let Some(Attempt { mut reply, .. }) = harness.attempt(&conspicuous)? else {
                return Ok(None);
            };
            if reply.output.contains(&format!("({CONSPICUOUS})")) {
                profile = profile.with(Habit::Constructors);
                reply.output = profile.cleaned(&reply.output);
            }
            let Some(noise) = noise_around(&reply, &profile) else { return Ok(None) };
            profile.prompts.extend(noise);
            let harness = self.harness.with(profile.clone());
            let tried = harness.attempt(simplest)?;
            Ok(tried.filter(|tried| harness.is_right(simplest, &tried.did)).map(|t| (profile, t)))
        };
        for some in profiles.chunks(self.diff.jobs.get()) {
            if let Some(found) =
                self.harness.in_parallel(some, attempt)?.into_iter().flatten().next()
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Learns from the `attempt` in which the target got `simplest` right.
    fn adopt(&mut self, simplest: &Trial, mut attempt: Attempt) -> io::Result<()> {
        let mut profile = self.harness.profile.clone().into_owned();
        let is_clean =
            |reply: &Reply| reply.end == End::Success && !profile.is_complaint(&reply.errors);
        // It may have printed the result, and then failed at `newline`.
        if profile.prints == Prints::Output && !is_clean(&attempt.reply) {
            let harness = self.harness.with(profile.with(Habit::NoNewline));
            if let Some(other) = harness.attempt(simplest)?
                && is_clean(&other.reply)
                && harness.is_right(simplest, &other.did)
            {
                (profile, attempt) = (harness.profile.into_owned(), other);
            }
        }
        if attempt.reply.end != End::Success {
            profile = profile.with(Habit::AlwaysFails);
        }
        profile.prompts.extend(patterns(attempt.reply.errors.lines()));
        self.learn(profile);
        self.start_up = attempt.took;
        if self.harness.is_batched() {
            let (start, pair) = (Instant::now(), [simplest; 2]);
            let done = self.harness.together(&pair)?.done;
            let is_whole =
                done.len() == 2 && done.iter().all(|d| self.harness.is_right(simplest, d));
            if is_whole {
                // The first run may have had caches to fill.
                self.start_up = self.start_up.min(start.elapsed());
            } else if !self.harness.is_late() {
                self.learn(self.harness.profile.with(Habit::OneProgramARun));
                let note = "the target answers only one line in each run, so each program gets a run of its own";
                self.report.shortfalls.push(note.to_owned());
            }
        }
        self.harness.wait = self.start_up * 3 + Duration::from_millis(400);
        Ok(())
    }
}

/// Patterns for all that `reply` has besides the conspicuous result, if that is a banner or prompts.
fn noise_around(reply: &Reply, profile: &Profile) -> Option<Vec<Pattern>> {
    let (before, after) = reply.output.split_once(CONSPICUOUS)?;
    let is_balanced = |text: &str| text.matches('(').count() == text.matches(')').count();
    let is_in_number = |c: char| c.is_ascii_digit() || "./".contains(c);
    let is_noise = matches!(reply.end, End::Success | End::Failure(_))
        && !after.contains(CONSPICUOUS)
        && !before.ends_with(|c| is_in_number(c) || c == '-')
        && !after.starts_with(is_in_number)
        && is_balanced(before.rsplit('\n').next()?)
        && !profile.is_complaint(&reply.output);
    is_noise.then(|| patterns(before.lines().chain(after.lines())))
}

/// A pattern for each of `lines`, the longest first. Any number will do for a number.
fn patterns<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<Pattern> {
    // What could be a part of a number must stay.
    let is_telling = |line: &&str| {
        line.contains(|c: char| !c.is_ascii_digit() && !" \t.-".contains(c)) || line.contains("--")
    };
    // A prompt that asks for several forms stands several times on one line.
    let unit = |line: &'a str| {
        let starts = line.char_indices().skip(1).take(40).map(|(end, _)| &line[..end]);
        let is_unit = |start: &&str| start.ends_with(' ') && line.split(start).all(str::is_empty);
        starts.filter(is_telling).find(is_unit).unwrap_or(line)
    };
    let mut lines: Vec<_> = lines.filter(is_telling).map(unit).take(40).collect();
    lines.sort_by_key(|line| (std::cmp::Reverse(line.len()), *line));
    let general = |line: &str| {
        let parts: Vec<_> =
            line.split(|c: char| c.is_ascii_digit()).map(regex_lite::escape).collect();
        let mut pattern = parts.join(r"\d+");
        while pattern.contains(r"\d+\d+") {
            pattern = pattern.replace(r"\d+\d+", r"\d+");
        }
        pattern
    };
    let mut texts: Vec<_> = lines.into_iter().map(general).collect();
    texts.dedup();
    texts.iter().filter_map(|text| text.parse().ok()).collect()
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
