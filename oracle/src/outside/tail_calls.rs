//! Long loops, which show where a call in tail position takes stack.

use std::io;
use std::time::{Duration, Instant};

use super::audit::Trial;
use super::cause::{owner, section};
use super::features::TAIL_CALLS;
use super::search::Search;
use super::{Behaviour, Bug, Cause, Harness, Symptom};
use crate::Fault;

/// The iterations of the loops.
pub(super) const LOOP_LENGTHS: [u32; 3] = [3_000, 30_000, 300_000];

/// A loop that goes round through one tail position.
#[derive(Clone)]
pub(super) struct Loop {
    pub position: &'static str,
    pub short: Trial,
    pub long: Trial,
}

impl Search<'_> {
    /// Tries each tail position, in longer loops for as long as the target is quick.
    pub(super) fn long_loops(&mut self) -> io::Result<()> {
        // A slow target is no finding, so there is no point in waiting long for one.
        let usual = self.start_up * 4 + Duration::from_secs(3);
        let share =
            self.diff.time.map_or(usual, |time| (time / 6).max(self.start_up * 2).min(usual));
        let end = Instant::now() + share;
        let mut harness = self.harness.until(Some(end));
        harness.wait = share;
        let mut lost: Vec<(Loop, Behaviour)> = Vec::new();
        for iterations in LOOP_LENGTHS {
            let (start, mut loops) = (Instant::now(), self.auditor.loops(iterations));
            let is_lost = |new: &Loop| lost.iter().any(|(old, _)| old.position == new.position);
            loops.retain(|new| !is_lost(new) && !self.is_spoiled(&new.short));
            // If the plainest loop fails, then so do all.
            let (plainest, others) = loops.split_at(loops.len().min(1));
            let mut done = harness.behaviours(&Vec::from_iter(plainest.iter().map(|l| &l.long)))?;
            if plainest.iter().zip(&done).all(|(own, did)| harness.is_right(&own.long, did))
                && !done.is_empty()
            {
                done.extend(harness.behaviours(&Vec::from_iter(others.iter().map(|l| &l.long)))?);
            }
            let is_whole =
                done.len() == loops.len() && done.iter().all(|did| did.symptom() != Symptom::Hang);
            let fails = |(own, did): &(Loop, Behaviour)| {
                did.symptom() != Symptom::Hang && !harness.is_right(&own.long, did)
            };
            lost.extend(loops.into_iter().zip(done).filter(fails));
            if !is_whole && lost.is_empty() && iterations == LOOP_LENGTHS[0] {
                let note = format!(
                    "there was no time to try each tail call in a loop of {iterations} iterations"
                );
                self.report.shortfalls.push(note);
            }
            let work = start.elapsed().saturating_sub(self.start_up * 2);
            if !is_whole || Instant::now() + work * 5 + self.start_up * 2 > end {
                break;
            }
        }
        self.record_loops(lost.into_iter().map(|(lost, _)| lost).collect())
    }

    /// The `lost` loops have failed. They are one bug, but for those that fail when short too.
    pub(super) fn record_loops(&mut self, lost: Vec<Loop>) -> io::Result<()> {
        let shorts =
            self.harness.behaviours(&Vec::from_iter(lost.iter().map(|lost| &lost.short)))?;
        let mut confirmed = Vec::new();
        for (lost, did) in lost.into_iter().zip(shorts) {
            match self.harness.is_right(&lost.short, &did) {
                true => confirmed.push(lost),
                false => self.investigate(&lost.short, did, &[])?,
            }
        }
        let patient =
            Harness { wait: self.start_up * 4 + Duration::from_secs(2), ..self.overtime() };
        let overflow = |trial| {
            io::Result::Ok(patient.failure(trial)?.filter(|did| did.symptom() != Symptom::Hang))
        };
        let longest = self.auditor.loops(LOOP_LENGTHS[2]);
        let (Some(first), Some(plainest)) = (confirmed.first(), longest.first()) else {
            return Ok(());
        };
        let Some(did) = overflow(&first.long)? else { return Ok(()) };
        // With no tail calls at all, the plainest loop may merely take least stack.
        let is_general = first.position == plainest.position || overflow(&plainest.long)?.is_some();
        let is_named = is_general && did.symptom() != Symptom::WrongAnswer;
        let own = |lost: &Loop| lost.short.features.without(&plainest.short.features);
        let form = own(first)
            .names()
            .map(owner)
            .find(|form| first.position.contains(&format!("`{form}`")));
        let positions: Vec<_> = confirmed.iter().map(|lost| lost.position).collect();
        let place =
            if is_general { "any tail position".to_owned() } else { positions.join(", or ") };
        let bug = Bug {
            diagnosis: Fault::named("no-tail-calls").filter(|_| is_named).into_iter().collect(),
            cause: Some(Cause {
                name: form.filter(|_| !is_general).unwrap_or(TAIL_CALLS),
                needs: vec![format!("a long loop through {place}")],
                clause: section(TAIL_CALLS).unwrap_or_default(),
            }),
            count: confirmed.len() as u64,
            ..self.bug(&first.long, did)
        };
        self.record(bug, None, &[]);
        Ok(())
    }
}
