//! Long loops, which show where a call in tail position takes stack.

use std::io;
use std::time::{Duration, Instant};

use lamcheck_harness::{Behaviour, Cause, Finding, Symptom};

use super::Search;
use super::loops::{LOOP_LENGTHS, Loop};
use super::probes::TAIL_CALLS;
use super::standard::{owner, section};
use crate::Fault;
use crate::defined::Trial;

/// Past the shortest, a loop may have so many iterations for each case of the run.
const ITERATIONS_PER_CASE: u64 = 60;

/// Tries each tail position, in longer loops for as long as the run is large and the target quick.
pub(crate) fn long_loops(search: &mut Search) -> io::Result<()> {
    // A slow target is no finding, so there is no point in waiting long for one.
    let most = search.settings.time.map_or(Duration::from_secs(15), |time| time / 6);
    let (begun, share) = (Instant::now(), most.max(search.start_up * 3));
    let end = begun + share;
    // Longer loops find less, and get less.
    let soon = begun + share.min(search.start_up * 4 + Duration::from_secs(3));
    let mut runner = search.runner.until(Some(end));
    runner.wait = share;
    let mut lost: Vec<Loop> = Vec::new();
    let longest =
        search.settings.cases.saturating_mul(ITERATIONS_PER_CASE).max(LOOP_LENGTHS[0].into());
    for iterations in LOOP_LENGTHS.into_iter().filter(|length| u64::from(*length) <= longest) {
        let (start, mut loops) =
            (Instant::now(), Vec::from_iter(search.language.loops(iterations)));
        let is_lost = |new: &Loop| lost.iter().any(|old| old.position == new.position);
        loops.retain(|new| !is_lost(new) && !search.is_spoiled(&new.short));
        // If the plainest loop fails, then so do all.
        let (plainest, others) = loops.split_at(loops.len().min(1));
        let mut done = runner.behaviours(&Vec::from_iter(plainest.iter().map(|l| &l.long)))?;
        if plainest.iter().zip(&done).all(|(own, did)| runner.is_right(&own.long, did))
            && !done.is_empty()
        {
            done.extend(runner.behaviours(&Vec::from_iter(others.iter().map(|l| &l.long)))?);
        }
        let is_whole =
            done.len() == loops.len() && done.iter().all(|did| did.symptom() != Symptom::Hang);
        let fails = |(own, did): &(Loop, Behaviour)| {
            did.symptom() != Symptom::Hang && !runner.is_right(&own.long, did)
        };
        lost.extend(loops.into_iter().zip(done).filter(fails).map(|(own, _)| own));
        if !is_whole && lost.is_empty() && iterations == LOOP_LENGTHS[0] {
            let note = format!(
                "there was no time to try each tail call in a loop of {iterations} iterations"
            );
            search.report.shortfalls.push(note);
        }
        let work = start.elapsed().saturating_sub(search.start_up * 2);
        if !is_whole || Instant::now() + work * 5 + search.start_up * 2 > soon {
            break;
        }
    }
    record_loops(search, lost)
}

/// The `lost` loops have failed. They are one bug, but for those that fail when short too.
pub(crate) fn record_loops(search: &mut Search, lost: Vec<Loop>) -> io::Result<()> {
    let shorts = search.runner.behaviours(&Vec::from_iter(lost.iter().map(|lost| &lost.short)))?;
    let mut confirmed = Vec::new();
    for (lost, did) in lost.into_iter().zip(shorts) {
        match search.runner.is_right(&lost.short, &did) {
            true => confirmed.push(lost),
            false => _ = search.investigate(&lost.short, did)?,
        }
    }
    let mut patient = search.overtime();
    patient.wait = search.start_up * 4 + Duration::from_secs(2);
    let overflow = |trial: &Trial| {
        io::Result::Ok(patient.failure(trial)?.filter(|did| did.symptom() != Symptom::Hang))
    };
    let Some(first) = confirmed.first() else { return Ok(()) };
    let Some(plainest) = search.language.loops(LOOP_LENGTHS[2]).next() else { return Ok(()) };
    let Some(did) = overflow(&first.long)? else { return Ok(()) };
    // With no tail calls at all, the plainest loop may merely take least stack.
    let is_general = first.position == plainest.position || overflow(&plainest.long)?.is_some();
    let is_named = is_general && did.symptom() != Symptom::WrongAnswer;
    let own = |lost: &Loop| &lost.short.features - &plainest.short.features;
    let form = own(first)
        .into_iter()
        .map(|feature| owner(feature.name()))
        .find(|form| first.position.contains(&format!("`{form}`")));
    let positions: Vec<_> = confirmed.iter().map(|lost| lost.position).collect();
    let place = if is_general { "any tail position".to_owned() } else { positions.join(", or ") };
    let bug = Finding {
        diagnosis: Fault::named("no-tail-calls").filter(|_| is_named).into_iter().collect(),
        cause: Some(Cause {
            name: form.filter(|_| !is_general).unwrap_or(TAIL_CALLS.name()),
            needs: vec![format!("a long loop through {place}")],
            clause: section(TAIL_CALLS.name()).unwrap_or_default(),
        }),
        count: confirmed.len() as u64,
        ..search.finding(&first.long, did)
    };
    search.record(bug, None, &[]);
    Ok(())
}
