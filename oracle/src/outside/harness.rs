//! Gives one program to a target, within the time that there is.

use std::borrow::Cow;
use std::io;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::audit::Trial;
use super::probes::simplest;
use super::signs::has_foreign_sign;
use super::{Behaviour, End, Expectation, Habit, Profile, Reply, Symptom, Target};

/// A target, and how to talk to it.
#[derive(Clone)]
pub struct Harness<'a> {
    pub(super) target: &'a dyn Target,
    /// Its profile, with the habits that it has been seen to have.
    pub profile: Cow<'a, Profile>,
    /// A run that takes longer is a hang.
    pub(super) timeout: Duration,
    /// A small program that takes longer is suspected of hanging, and is not waited for.
    pub(super) wait: Duration,
    /// What `wait` is multiplied by. It grows each time that a suspect was only slow.
    pub(super) patience: Arc<AtomicU32>,
    /// When to give up. A run that this cuts short says nothing about the target.
    pub(super) deadline: Option<Instant>,
    pub(super) jobs: NonZeroUsize,
}

impl<'a> Harness<'a> {
    /// A harness with no deadline.
    pub fn new(target: &'a dyn Target, profile: &'a Profile, timeout: Duration) -> Harness<'a> {
        Harness {
            target,
            profile: Cow::Borrowed(profile),
            timeout,
            wait: timeout,
            patience: Arc::new(1.into()),
            deadline: None,
            jobs: NonZeroUsize::MIN,
        }
    }

    /// This harness, but giving up at `deadline` if that is sooner.
    pub(super) fn until(&self, deadline: Option<Instant>) -> Harness<'a> {
        Harness { deadline: self.deadline.into_iter().chain(deadline).min(), ..self.clone() }
    }

    pub(super) fn with(&self, profile: Profile) -> Harness<'a> {
        Harness { profile: Cow::Owned(profile), ..self.clone() }
    }

    pub(super) fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(super) fn wait_longer(&self) {
        self.patience.fetch_max(self.patience.load(Relaxed).saturating_mul(2), Relaxed);
    }

    /// How long to wait for output from a run of so many `programs`. It may all come at the end.
    pub(super) fn limit(&self, programs: usize) -> Duration {
        let usual = self.wait.saturating_add(Duration::from_millis(2) * programs as u32);
        usual.saturating_mul(self.patience.load(Relaxed)).min(self.timeout)
    }

    /// The cleaned reply to `text`, and whether the deadline cut it short.
    pub(super) fn reply(&self, text: &str, pause: Duration) -> io::Result<(Reply, bool)> {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let Reply { output, errors, end } = match left {
            Some(Duration::ZERO) => Reply::new("", "", End::Timeout),
            _ => self.target.run_until_idle(
                text,
                pause,
                left.unwrap_or(Duration::MAX).min(self.timeout),
            )?,
        };
        let is_cut = end == End::Timeout && self.is_late();
        let [output, errors] = [output, errors].map(|text| self.profile.cleaned(&text));
        Ok((Reply { output, errors, end }, is_cut))
    }

    /// Runs `source` alone, for the whole timeout.
    pub fn run(&self, source: &str, expected: &Expectation) -> io::Result<Behaviour> {
        Ok(self.behaviour(self.whole_reply(source)?, source, expected))
    }

    fn whole_reply(&self, source: &str) -> io::Result<Reply> {
        let endless = Harness { deadline: None, ..self.clone() };
        Ok(endless.reply(&self.profile.alone(source), self.timeout)?.0)
    }

    pub(super) fn behaviour(
        &self,
        reply: Reply,
        source: &str,
        expected: &Expectation,
    ) -> Behaviour {
        let is_usual = expected.value.is_some() && self.profile.is_used_to(Habit::AlwaysFails);
        let reply = match reply.end {
            End::Failure(_) if is_usual => Reply { end: End::Success, ..reply },
            _ => reply,
        };
        match self.profile.behaviour(reply, source, expected) {
            Behaviour::Failed(Symptom::Hang, what) => {
                Behaviour::Failed(Symptom::Hang, format!("{what} within {:?}", self.timeout))
            }
            did => did,
        }
    }

    /// Like `run`, but gives `None` if each sign of an error is one that the program may have
    /// printed itself, or that the target gives for a right program too.
    pub fn run_for_error(&self, source: &str) -> io::Result<Option<Behaviour>> {
        let (reply, Profile { dialect, strategy, errors, .. }) =
            (self.whole_reply(source)?, &*self.profile);
        let is_certain = errors.iter().any(|pattern| pattern.0.is_match(&reply.output))
            || has_foreign_sign(&reply.output, dialect.read_term(source).ok().as_ref());
        let did = self.behaviour(reply.clone(), source, &Expectation::stated("", None));
        if is_certain || did.symptom() != Symptom::Error {
            return Ok(Some(did));
        }
        // Any target of a dialect has its last simplest program.
        let usual = self.whole_reply(simplest(*dialect, *strategy).last().unwrap_or(&""))?;
        // Times, and the names of temporary files, differ from run to run.
        let manner = |reply: Reply| {
            let is_steady = |word: &&str| !word.contains(|c: char| c.is_ascii_digit() || c == '/');
            (reply.end, reply.errors.split_whitespace().filter(is_steady).collect::<String>())
        };
        Ok((manner(usual) != manner(reply)).then_some(did))
    }

    /// What the target does with `trial` alone, unless the deadline comes first. A hang is only
    /// suspected, until the program has had the whole timeout.
    pub(super) fn alone(&self, trial: &Trial) -> io::Result<Option<Behaviour>> {
        let (reply, is_cut) = self.reply(&self.profile.alone(&trial.source), self.limit(1))?;
        Ok((!is_cut).then(|| self.behaviour(reply, &trial.source, &trial.expected)))
    }

    /// Like `alone`, but only if that is wrong.
    pub(super) fn failure(&self, trial: &Trial) -> io::Result<Option<Behaviour>> {
        Ok(self.alone(trial)?.filter(|did| !self.is_right(trial, did)))
    }

    pub(super) fn is_right(&self, trial: &Trial, did: &Behaviour) -> bool {
        did.meets(&trial.expected, &self.profile)
    }
}
