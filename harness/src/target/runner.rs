//! Gives one program to a target, within the time that there is.

use std::io;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::{Behaviour, End, Protocol, Reply, Symptom, Target};
use crate::{Expectation, Trial};

/// A target, and how to talk to it.
#[derive(Clone)]
pub struct Runner<'a, P> {
    /// The target.
    pub target: &'a dyn Target,
    /// How to talk to it, with the habits that it has been seen to have.
    pub protocol: Arc<P>,
    /// A run that takes longer is a hang.
    pub timeout: Duration,
    /// A small program that takes longer is suspected of hanging, and is not waited for.
    pub wait: Duration,
    /// What `wait` is multiplied by. It grows each time that a suspect was only slow.
    patience: Arc<AtomicU32>,
    /// When to give up. A run that this cuts short says nothing about the target.
    pub deadline: Option<Instant>,
    /// The number of runs at a time.
    pub jobs: NonZeroUsize,
}

/// What came of running one program alone.
pub struct Attempt {
    /// The cleaned reply.
    pub reply: Reply,
    /// What it means.
    pub did: Behaviour,
    /// How long it took.
    pub took: Duration,
}

impl<'a, P: Protocol> Runner<'a, P> {
    /// A runner with no deadline.
    pub fn new(target: &'a dyn Target, protocol: P, timeout: Duration) -> Runner<'a, P> {
        Runner {
            target,
            protocol: Arc::new(protocol),
            timeout,
            wait: timeout,
            patience: Arc::new(1.into()),
            deadline: None,
            jobs: NonZeroUsize::MIN,
        }
    }

    /// This runner, but giving up at `deadline` if that is sooner.
    pub fn until(&self, deadline: Option<Instant>) -> Runner<'a, P> {
        Runner { deadline: self.deadline.into_iter().chain(deadline).min(), ..self.clone() }
    }

    /// This runner, with another `protocol`.
    pub fn with(&self, protocol: P) -> Runner<'a, P> {
        Runner { protocol: Arc::new(protocol), ..self.clone() }
    }

    /// Whether the deadline has passed.
    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(crate) fn wait_longer(&self) {
        self.patience.fetch_max(self.patience.load(Relaxed).saturating_mul(2), Relaxed);
    }

    /// How long to wait for output from a run of so many `programs`. It may all come at the end.
    pub(crate) fn limit(&self, programs: usize) -> Duration {
        let usual = self.wait.saturating_add(Duration::from_millis(2) * programs as u32);
        usual.saturating_mul(self.patience.load(Relaxed)).min(self.timeout)
    }

    /// The cleaned reply to `text`, and whether the deadline cut it short.
    pub(crate) fn reply(&self, text: &str, pause: Duration) -> io::Result<(Reply, bool)> {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let timeout = left.unwrap_or(Duration::MAX).min(self.timeout);
        let Reply { output, errors, end } = match left {
            Some(Duration::ZERO) => Reply::new("", "", End::Timeout),
            _ => self.target.run_until_idle(text, pause, timeout)?,
        };
        let is_cut = end == End::Timeout && self.is_late();
        let [output, errors] = [output, errors].map(|text| self.protocol.cleaned(&text));
        Ok((Reply { output, errors, end }, is_cut))
    }

    /// Runs `source` alone, for the whole timeout.
    pub fn run(&self, source: &str, expected: &Expectation) -> io::Result<Behaviour> {
        Ok(self.behaviour(self.whole_reply(source)?, source, expected))
    }

    /// The cleaned reply to `source` alone, in the whole timeout.
    pub fn whole_reply(&self, source: &str) -> io::Result<Reply> {
        let endless = Runner { deadline: None, ..self.clone() };
        Ok(endless.reply(&self.protocol.alone(source), self.timeout)?.0)
    }

    /// What a cleaned `reply` says of `source`. A right answer stands whatever else the target
    /// printed or returned, short of crashing.
    pub fn behaviour(&self, reply: Reply, source: &str, expected: &Expectation) -> Behaviour {
        let reply = self.protocol.without_habits(reply, source, expected);
        self.protocol.amended(self.plain_behaviour(&reply, expected), &reply, expected)
    }

    fn plain_behaviour(&self, reply: &Reply, expected: &Expectation) -> Behaviour {
        let (Runner { protocol, timeout, .. }, Reply { output, errors, end }) = (self, reply);
        let failed = |symptom, what: &str| {
            Behaviour::Failed(symptom, format!("{what}{}", reply.complaint(&**protocol)))
        };
        match end {
            End::Timeout => Behaviour::Failed(Symptom::Hang, format!("no end within {timeout:?}")),
            End::Flood => Behaviour::Failed(Symptom::Flood, "a flood of output".to_owned()),
            End::Garbled => failed(Symptom::Garbled, "output that is not UTF-8"),
            End::Crash(how) => failed(Symptom::Crash, &format!("a crash, by {how}")),
            _ if protocol.accepts(expected, output) => Behaviour::Answered(output.clone()),
            End::Failure(how) => failed(Symptom::Error, how),
            End::Success
                if protocol.is_complaint(output)
                    || protocol.is_complaint(errors)
                    || output.trim().is_empty() && !errors.trim().is_empty() =>
            {
                failed(Symptom::Error, "an error")
            }
            End::Success if output.trim().is_empty() => {
                Behaviour::Failed(Symptom::Silence, "no output".to_owned())
            }
            End::Success => Behaviour::Answered(output.clone()),
        }
    }

    /// Runs `trial` alone, for the whole timeout unless the deadline comes first.
    pub fn attempt<D>(&self, trial: &Trial<D>) -> io::Result<Option<Attempt>> {
        let start = Instant::now();
        let (reply, is_cut) = self.reply(&self.protocol.alone(&trial.source), self.timeout)?;
        let did = self.behaviour(reply.clone(), &trial.source, &trial.expected);
        Ok((!is_cut).then(|| Attempt { reply, did, took: start.elapsed() }))
    }

    /// What the target does with `trial` alone, unless the deadline comes first. A hang is only
    /// suspected, until the program has had the whole timeout.
    pub fn alone<D>(&self, trial: &Trial<D>) -> io::Result<Option<Behaviour>> {
        let (reply, is_cut) = self.reply(&self.protocol.alone(&trial.source), self.limit(1))?;
        Ok((!is_cut).then(|| self.behaviour(reply, &trial.source, &trial.expected)))
    }

    /// Like `alone`, but only if that is wrong.
    pub fn failure<D>(&self, trial: &Trial<D>) -> io::Result<Option<Behaviour>> {
        Ok(self.alone(trial)?.filter(|did| !self.is_right(trial, did)))
    }

    /// Whether what the target `did` is right for `trial`.
    pub fn is_right<D>(&self, trial: &Trial<D>, did: &Behaviour) -> bool {
        did.meets(&trial.expected, &*self.protocol)
    }
}
