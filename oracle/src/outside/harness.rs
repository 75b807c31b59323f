//! Gives programs to a target, alone or in batches, and says what it did.

use std::time::Duration;
use std::{fmt, io};

use lamcheck_semantics::{brief, harmless};

use super::audit::Trial;
use super::probes::simplest;
use super::signs::{LIKE_AN_ERROR, has_foreign_sign};
use super::{End, Expectation, Prints, Profile, Reply, Symptom, Target};

/// A target, and how to talk to it.
#[derive(Clone)]
pub struct Harness<'a> {
    /// The target.
    pub target: &'a dyn Target,
    /// Its profile.
    pub profile: &'a Profile,
    /// How long one run may take.
    pub timeout: Duration,
    /// What it has been seen to need.
    pub habits: Habits,
}

/// The ways in which a target departs from the protocol, and that the harness makes up for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Habits {
    /// It answers only one program in each run.
    pub(super) is_solitary: bool,
    /// It reads `(quote x)`, and not `'x`.
    pub(super) spells_quotes: bool,
}

/// What a target did with one program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Behaviour {
    /// It printed this, and nothing suggests that it went wrong.
    Answered(String),
    /// It went wrong in this way, with this detail.
    Failed(Symptom, String),
}

impl Behaviour {
    /// Whether this is what `expected` demands.
    #[doc(hidden)]
    pub fn meets(&self, expected: &Expectation, profile: &Profile) -> bool {
        match self {
            Behaviour::Answered(answer) => expected.is_met_by(answer, profile.dialect),
            Behaviour::Failed(symptom, _) => expected.value.is_none() && *symptom == Symptom::Error,
        }
    }

    pub(super) fn symptom(&self) -> Symptom {
        if let Behaviour::Failed(symptom, _) = self { *symptom } else { Symptom::WrongAnswer }
    }
}

/// Control characters are escaped, so that a target cannot write to the user's terminal.
impl fmt::Display for Behaviour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Behaviour::Answered(text) | Behaviour::Failed(_, text)) = self;
        f.write_str(&harmless(&brief(text.trim_end(), 400)))
    }
}

impl Harness<'_> {
    /// The exact text that the target gets for `source` alone.
    pub fn program(&self, source: &str) -> String {
        self.profile.alone(source, self.habits)
    }

    /// The text that it gets for `trials` together.
    pub(super) fn batch(&self, trials: &[&Trial]) -> String {
        let sources: Vec<_> = trials.iter().map(|trial| trial.source.as_str()).collect();
        self.profile.batch(&sources, self.habits)
    }

    /// Whether a run should take many programs.
    pub(super) fn is_batched(&self) -> bool {
        self.target.is_batched() && !self.habits.is_solitary
    }

    /// `output` without what the target has said of the forms of `source` before the last.
    fn last_answer(&self, output: String, source: &str, expected: &Expectation) -> String {
        let Profile { dialect, prints, .. } = *self.profile;
        let has_several =
            || dialect.read(source).is_ok_and(|program| program.expressions.len() > 1);
        match output.trim_end().rsplit_once('\n') {
            Some((_, last))
                if prints == Prints::Value
                    && expected.output.is_empty()
                    && has_several()
                    && expected.is_met_by(last, dialect) =>
            {
                last.to_owned()
            }
            _ => output,
        }
    }

    /// Runs `source` alone. A right answer stands whatever else the target printed or returned,
    /// short of crashing: some exit with a failure at the end of any input, and many warn.
    pub fn run(&self, source: &str, expected: &Expectation) -> io::Result<Behaviour> {
        Ok(self.behaviour(self.reply(source)?, source, expected))
    }

    /// Like `run`, but gives `None` if each sign of an error is one that the program may have
    /// printed itself, or that the target gives for a right program too.
    pub fn run_for_error(&self, source: &str) -> io::Result<Option<Behaviour>> {
        let (reply, Profile { dialect, strategy, errors, .. }) =
            (self.reply(source)?, self.profile);
        let is_certain = errors.iter().any(|pattern| pattern.0.is_match(&reply.output))
            || has_foreign_sign(&reply.output, dialect.read_term(source).ok().as_ref());
        let did = self.behaviour(reply.clone(), source, &Expectation::stated("", None));
        if is_certain || did.symptom() != Symptom::Error {
            return Ok(Some(did));
        }
        // Any target of a dialect has its last simplest program.
        let usual = self.reply(simplest(*dialect, *strategy).last().unwrap_or(&""))?;
        // Times, and the names of temporary files, differ from run to run.
        let manner = |reply: Reply| {
            let is_steady = |word: &&str| !word.contains(|c: char| c.is_ascii_digit() || c == '/');
            (reply.end, reply.errors.split_whitespace().filter(is_steady).collect::<String>())
        };
        Ok((manner(usual) != manner(reply)).then_some(did))
    }

    fn reply(&self, source: &str) -> io::Result<Reply> {
        self.target.run(&self.program(source), self.timeout)
    }

    fn behaviour(&self, reply: Reply, source: &str, expected: &Expectation) -> Behaviour {
        let Reply { output, errors, end } = reply;
        let output = self.last_answer(self.profile.cleaned(&output), source, expected);
        let matches = |text: &str| {
            self.profile
                .errors
                .iter()
                .map(|pattern| &pattern.0)
                .chain([&*LIKE_AN_ERROR])
                .any(|p| p.is_match(text))
        };
        let said = [&errors, &output]
            .iter()
            .flat_map(|text| text.lines())
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .collect::<Vec<_>>();
        let complaint = said
            .iter()
            .find(|line| line.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("error")))
            .or(said.iter().rfind(|line| matches(line)))
            .or(said.first())
            .map_or(String::new(), |line| format!(": {line}"));
        let failed = |symptom, what: &str| Behaviour::Failed(symptom, format!("{what}{complaint}"));
        match end {
            End::Timeout => {
                Behaviour::Failed(Symptom::Hang, format!("no end within {:?}", self.timeout))
            }
            End::Flood => Behaviour::Failed(Symptom::Flood, "a flood of output".to_owned()),
            End::Garbled => failed(Symptom::Garbled, "output that is not UTF-8"),
            End::Crash(how) => failed(Symptom::Crash, &format!("a crash, by {how}")),
            _ if expected.is_met_by(&output, self.profile.dialect) => Behaviour::Answered(output),
            End::Failure(how) => failed(Symptom::Error, &how),
            End::Success
                if matches(&output)
                    || matches(&errors)
                    || output.trim().is_empty() && !said.is_empty() =>
            {
                failed(Symptom::Error, "an error")
            }
            End::Success if output.trim().is_empty() => {
                Behaviour::Failed(Symptom::Silence, "no output".to_owned())
            }
            End::Success => Behaviour::Answered(output),
        }
    }

    /// What the target does with `trial` alone, if that is wrong.
    pub(super) fn failure(&self, trial: &Trial) -> io::Result<Option<Behaviour>> {
        Ok(Some(self.run(&trial.source, &trial.expected)?)
            .filter(|did| !did.meets(&trial.expected, self.profile)))
    }

    /// Runs `trials` together. Gives how many were right before one was not, and whether time ran out.
    pub(super) fn right_in_company(&self, trials: &[&Trial]) -> io::Result<(usize, bool)> {
        let reply = self.target.run(&self.batch(trials), self.timeout)?;
        let output = self.profile.cleaned(&reply.output);
        let right = |(trial, answer): &(&&Trial, &str)| {
            trial.expected.is_met_by(answer, self.profile.dialect)
        };
        Ok((
            trials.iter().zip(self.profile.answers(&output)).take_while(right).count(),
            reply.end == End::Timeout,
        ))
    }

    /// The first of `trials` that the target gets wrong. Every one before it is right.
    pub(super) fn first_failure(&self, trials: &[&Trial]) -> io::Result<Option<Failure>> {
        let alone = |position: usize| {
            Ok::<_, io::Error>(
                self.failure(trials[position])?.map(|did| Failure::Alone(position, did)),
            )
        };
        if !self.is_batched() || trials.len() < 2 {
            return (0..trials.len()).find_map(|position| alone(position).transpose()).transpose();
        }
        // A program that must fail ends its batch, and so can only be judged alone.
        let end =
            trials.iter().position(|trial| trial.expected.value.is_none()).unwrap_or(trials.len());
        let (suspect, timed_out) =
            if end > 0 { self.right_in_company(&trials[..end])? } else { (0, false) };
        if suspect == trials.len() {
            return Ok(None);
        }
        if let Some(failure) = alone(suspect)? {
            return Ok(Some(failure));
        }
        // The suspect is innocent. A later program may have stopped the whole file from being
        // read, or have crashed with this one's output unwritten.
        let rest = &trials[suspect + 1..];
        let halves = if suspect == end {
            [rest, &[]]
        } else {
            <[_; 2]>::from(rest.split_at(rest.len() / 2))
        };
        for (offset, half) in [(suspect + 1, halves[0]), (suspect + 1 + halves[0].len(), halves[1])]
        {
            if let Some(failure) = self.first_failure(half)? {
                return Ok(Some(failure.shifted(offset)));
            }
        }
        let in_company = suspect < end
            && !timed_out
            && suspect > 0
            && self.right_in_company(&trials[..=suspect])? == (suspect, false);
        Ok(in_company.then_some(Failure::InCompany(0, suspect)))
    }
}

pub(super) enum Failure {
    /// The trial at this position fails alone.
    Alone(usize, Behaviour),
    /// The trial at the second position is right alone, but wrong after those from the first.
    InCompany(usize, usize),
}

impl Failure {
    fn shifted(self, offset: usize) -> Failure {
        match self {
            Failure::Alone(position, did) => Failure::Alone(position + offset, did),
            Failure::InCompany(first, position) => {
                Failure::InCompany(first + offset, position + offset)
            }
        }
    }
}
