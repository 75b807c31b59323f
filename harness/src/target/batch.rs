//! Gives many programs to a target in few runs, and works out what it did with each.
//!
//! A wrong result in a batch may be the doing of another program, so it is confirmed alone before
//! it is reported.

use std::io;

use super::{Behaviour, End, Protocol, Reply, Runner, Symptom};
use crate::{Trial, parallel};

/// The detail of an error in a batch, when the complaints may all be about other programs.
pub(crate) const UNPLACED_ERROR: &str = "no output, and an error somewhere in the run";

/// What one run showed.
pub struct Run {
    /// What the target did with its first programs.
    pub done: Vec<Behaviour>,
    /// Whether the next may have ended the run, with nothing to prove it.
    has_suspect: bool,
    timed_out: bool,
}

impl<P: Protocol> Runner<'_, P> {
    /// Whether a run should take many programs.
    pub fn is_batched(&self) -> bool {
        self.target.is_batched() && self.protocol.is_batched()
    }

    /// The `image` of each of `items`, worked out on all jobs.
    pub fn in_parallel<T: Sync, U: Send>(
        &self,
        items: &[T],
        image: impl Fn(&T) -> io::Result<U> + Sync,
    ) -> io::Result<Vec<U>> {
        parallel::map(self.jobs, items, image).into_iter().collect()
    }

    /// The text that the target gets for `trials` together.
    pub(crate) fn batch<D>(&self, trials: &[&Trial<D>]) -> String {
        self.protocol.batch(&Vec::from_iter(trials.iter().map(|trial| trial.source.as_str())))
    }

    /// Gives all of `trials` to one run.
    pub fn together<D>(&self, trials: &[&Trial<D>]) -> io::Result<Run> {
        let (Reply { output, errors, end }, is_cut) =
            self.reply(&self.batch(trials), self.limit(trials.len()))?;
        let (answers, rest) = self.protocol.answers(&output);
        let is_orderly = matches!(end, End::Success | End::Failure(_));
        let answered = |(trial, answer): (&&Trial<D>, &&str)| {
            let reply = Reply::new(*answer, "", End::Success);
            match self.behaviour(reply, &trial.source, &trial.expected) {
                Behaviour::Failed(Symptom::Silence, _) if !errors.trim().is_empty() => {
                    Behaviour::Failed(Symptom::Error, complaint_about(trial, &errors).to_owned())
                }
                did => did,
            }
        };
        let mut done: Vec<_> = trials.iter().zip(&answers).map(answered).collect();
        let has_markers = self.protocol.has_markers();
        if !has_markers && answers.len() != trials.len() {
            // After a program with no line or several, lines and programs are out of step.
            let right = trials.iter().zip(&done).take_while(|(t, did)| self.is_right(t, did));
            done.truncate(right.count());
        }
        let mut has_suspect = !is_cut && done.len() < trials.len();
        match (rest, trials.get(done.len())) {
            // A target that ends by itself has flushed its output, so it ended at this program.
            (Some(rest), Some(trial)) if is_orderly => {
                let reply = Reply::new(rest, &*errors, end.clone());
                done.push(self.behaviour(reply, &trial.source, &trial.expected));
                has_suspect = false;
            }
            // It may have refused the whole file, or lost its output, because of any program.
            (None, _) if done.is_empty() && (has_markers || !is_orderly) => has_suspect = false,
            _ => {}
        }
        Ok(Run { done, has_suspect, timed_out: end == End::Timeout && !is_cut })
    }

    /// What the target does with the first of `trials`. It starts no more runs once the symptoms of
    /// the failures so far are `enough`, or at the deadline. A run gets at most `length` programs,
    /// which is adjusted for the next.
    pub(crate) fn in_runs_of<D>(
        &self,
        length: &mut usize,
        trials: &[&Trial<D>],
        enough: impl Fn(&[Symptom]) -> bool,
    ) -> io::Result<Vec<Behaviour>> {
        let (mut done, mut symptoms, mut timed_out) = (Vec::new(), Vec::new(), false);
        // Some program before this position spoils its whole run.
        let mut spoiled_before = 0;
        let mut runs = 0;
        while done.len() < trials.len() && (runs == 0 || !enough(&symptoms)) && !self.is_late() {
            runs += 1;
            let (start, rest) = (done.len(), &trials[done.len()..]);
            // A program that must fail is judged by how its run ends, and so has its own.
            let fit = rest.iter().take(*length).take_while(|trial| trial.expected.value.is_some());
            let count = if self.is_batched() { fit.count() } else { 1 };
            let (mut is_due, mut has_hung) = (count <= 1, false);
            if !is_due {
                let run = self.together(&rest[..count])?;
                if run.done.is_empty() && !run.has_suspect {
                    // Each hang is paid for, so those are narrowed down faster.
                    *length = (count / if run.timed_out { 8 } else { 2 }).max(1);
                    spoiled_before = start + count;
                }
                (is_due, has_hung) = (run.has_suspect, run.timed_out);
                timed_out |= has_hung;
                done.extend(run.done);
            }
            if is_due {
                // A hang is only a suspicion anyway, and what has been paid for is not thrown away.
                let (trial, hung) = (trials[done.len()], Reply::new("", "", End::Timeout));
                let seen = has_hung.then(|| self.behaviour(hung, &trial.source, &trial.expected));
                let Some(did) = self.alone(trial)?.or(seen) else { break };
                done.push(did);
            }
            let new = rest.iter().zip(&done[start..]);
            let failures = symptoms.len();
            symptoms
                .extend(new.filter(|(t, did)| !self.is_right(t, did)).map(|(_, d)| d.symptom()));
            if symptoms.len() > failures {
                spoiled_before = 0;
            } else if done.len() >= spoiled_before {
                *length = length.saturating_mul(2);
            }
        }
        if timed_out && done.len() >= spoiled_before && !symptoms.contains(&Symptom::Hang) {
            self.wait_longer();
        }
        Ok(done)
    }

    /// As `in_runs_of`, starting with all of `trials` in one run.
    pub fn in_turn<D>(
        &self,
        trials: &[&Trial<D>],
        enough: impl Fn(&[Symptom]) -> bool,
    ) -> io::Result<Vec<Behaviour>> {
        self.in_runs_of(&mut trials.len(), trials, enough)
    }

    /// What the target does with each of `trials`, or with the first of them if time runs out.
    pub fn behaviours<D: Sync>(&self, trials: &[&Trial<D>]) -> io::Result<Vec<Behaviour>> {
        let parts: Vec<_> = trials.chunks(trials.len().div_ceil(self.jobs.get()).max(1)).collect();
        let mut all = Vec::new();
        for (part, done) in
            parts.iter().zip(self.in_parallel(&parts, |part| self.in_turn(part, |_| false))?)
        {
            let is_whole = done.len() == part.len();
            all.extend(done);
            if !is_whole {
                break;
            }
        }
        Ok(all)
    }

    /// What the target does with each of `trials` alone, as far as the first that it gets wrong. They
    /// are run side by side, and the result is the same as if they were not.
    pub(crate) fn up_to_a_failure<D: Sync>(
        &self,
        trials: &[Trial<D>],
    ) -> io::Result<Vec<Behaviour>> {
        let done = self.in_parallel(trials, |trial| self.alone(trial))?;
        let mut done = Vec::from_iter(done.into_iter().map_while(|did| did));
        let right = trials.iter().zip(&done).take_while(|(trial, did)| self.is_right(trial, did));
        done.truncate(right.count() + 1);
        Ok(done)
    }

    /// Whether the last of `trials` is wrong in one run with the others, which are right.
    pub(crate) fn failure_in_company<D>(
        &self,
        trials: &[&Trial<D>],
    ) -> io::Result<Option<Behaviour>> {
        let mut done = self.together(trials)?.done;
        let right = trials.iter().zip(&done).take_while(|(trial, did)| self.is_right(trial, did));
        let is_only_last = right.count() + 1 == trials.len() && done.len() == trials.len();
        Ok(done.pop().filter(|_| is_only_last))
    }
}

/// The line of `errors` that names the first word of `trial`.
fn complaint_about<'a, D>(trial: &Trial<D>, errors: &'a str) -> &'a str {
    let is_break = |c: char| c.is_whitespace() || "()'\"`:,.".contains(c);
    let first = trial.source.split(is_break).find(|word| !word.is_empty());
    let mut lines = errors.lines();
    lines
        .find(|line| line.split(is_break).any(|word| Some(word) == first))
        .unwrap_or(UNPLACED_ERROR)
}
