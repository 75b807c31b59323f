//! Finds out which features and habits a target has.
//!
//! Probing goes in rounds. What is known after each is worked out anew from all the replies, since
//! a habit learnt in one round changes what an earlier reply means, and what is still to be asked.

use std::collections::BTreeSet;
use std::io;

use super::{Search, Settings};
use crate::target::UNPLACED_ERROR;
use crate::{
    Behaviour, Feature, FeatureSet, Habits, Language, Probe, Protocol, Replies, Runner, Symptom,
    Trial, TrialOf,
};

/// The share of a run's time that probing may take.
const PROBING: f64 = 1.0 / 3.0;
/// The share by which its odd replies must have been looked into.
const LOOKING: f64 = 0.6;
/// What probing has shown.
pub struct Probed<D> {
    /// The features that the target lacks, or whose probes use one that has a bug.
    pub absent: FeatureSet,
    /// Those that there was no time for.
    pub unprobed: FeatureSet,
    /// Those whose probes met a bug.
    pub faulty: FeatureSet,
    /// The probes that it got wrong.
    pub wrong: Vec<(Trial<D>, Behaviour)>,
}

/// A probe, and the text that the target gets for each of its trials. Replies are kept by that text.
type Row<D> = (Probe<D>, Vec<String>);

/// What the replies so far say of the features.
struct Standing<'r, D> {
    absent: FeatureSet,
    /// Those whose probes use a feature that has a bug.
    hidden: FeatureSet,
    pending: Vec<(Feature, &'r Trial<D>, &'r str)>,
    passed: Vec<&'r Trial<D>>,
    /// Probes that were neither passed nor plainly refused.
    odd: Vec<(&'r Probe<D>, &'r Trial<D>, Behaviour)>,
}

/// What became of an odd probe when it was looked into.
enum Second {
    Absent,
    Did(Behaviour),
    NoTime,
}

impl<L: Language> Search<'_, L> {
    /// Learns the target's habits and, if `features` is set, its features, for a third of the time.
    pub fn probe(&mut self, features: bool) -> io::Result<Probed<L::Details>> {
        let Settings { assume, exclude, progress, .. } = self.settings;
        let wanted = |feature: Feature| {
            features && !assume.contains(&feature) && !exclude.contains(&feature)
        };
        let (mut replies, mut rows) = (Replies::new(), self.rows(&wanted));
        let mut lengths = vec![usize::MAX; self.runner.jobs.get()];
        loop {
            let (questions, remedies) = match self.language.habits(&replies, exclude) {
                Habits::Open { questions, remedies } => (questions, remedies),
                Habits::Learnt(protocol) => {
                    self.learn(protocol);
                    rows = self.rows(&wanted);
                    continue;
                }
            };
            let texts: Vec<_> =
                questions.iter().map(|t| self.runner.protocol.alone(&t.source)).collect();
            let probes =
                self.standing(&rows, &replies).pending.into_iter().map(|(_, t, text)| (t, text));
            let mut seen = BTreeSet::new();
            let pending: Vec<_> =
                (questions.iter().zip(texts.iter().map(String::as_str)).chain(probes))
                    .filter(|(_, text)| !replies.contains_key(*text) && seen.insert(*text))
                    .collect();
            // Without one round there could be no verdict at all. A run that has started may end
            // after the last call, since to cut it short could hide a hang.
            let until =
                |share| self.runner.until(self.after(share).filter(|_| !replies.is_empty()));
            let (last_call, runner) = (until(PROBING), until(LOOKING));
            let is_late = || self.is_short_of_time(&last_call);
            progress.set_probes_left(pending.len());
            if pending.is_empty() && remedies.is_empty() || is_late() {
                break;
            }
            replies.extend(round(&runner, &remedies, &pending, &mut lengths, &is_late)?);
        }
        let probed = self.settle(&rows, &replies);
        progress.set_probes_left(0);
        probed
    }

    fn rows(&self, wanted: &dyn Fn(Feature) -> bool) -> Vec<Row<L::Details>> {
        let row = |probe: Probe<_>| {
            let texts =
                probe.trials.iter().map(|t| self.runner.protocol.alone(&t.source)).collect();
            (probe, texts)
        };
        self.language.probes(wanted).into_iter().map(row).collect()
    }

    fn standing<'r>(
        &self,
        rows: &'r [Row<L::Details>],
        replies: &Replies,
    ) -> Standing<'r, L::Details> {
        let mut absent = self.settings.exclude.clone();
        loop {
            let (known, (hidden, pending, passed, odd)) = (absent.len(), Default::default());
            let mut standing = Standing { absent, hidden, pending, passed, odd };
            rows.iter().for_each(|row| self.place(row, replies, &mut standing));
            if standing.absent.len() == known {
                return standing;
            }
            absent = standing.absent;
        }
    }

    fn place<'r>(
        &self,
        (probe, texts): &'r Row<L::Details>,
        replies: &Replies,
        standing: &mut Standing<'r, L::Details>,
    ) {
        let Standing { absent, hidden, pending, passed, odd } = standing;
        let mut ways = probe.trials.iter().zip(texts);
        let open = ways.clone().find(|(trial, _)| trial.features.is_disjoint(absent));
        // An optional probe is tried anyway: a target may pass it without what it seems to use.
        let way = open.or(ways.next().filter(|_| probe.optional));
        let Some((trial, text)) = way.filter(|_| !absent.contains(&probe.feature)) else {
            return absent.extend([probe.feature]);
        };
        // A hang is paid for once, and not again by each probe that would meet it.
        let would_hang = odd.iter().any(|(other, _, did)| {
            did.symptom() == Symptom::Hang
                && other.feature != probe.feature
                && trial.features.contains(&other.feature)
        });
        match replies.get(text) {
            _ if would_hang => hidden.extend([probe.feature]),
            None => pending.push((probe.feature, trial, text)),
            Some(did) if self.runner.is_right(trial, did) => passed.push(trial),
            Some(did) if open.is_none() || self.is_refusal(probe, did) => {
                absent.extend([probe.feature])
            }
            Some(did) => odd.push((probe, trial, did.clone())),
        }
    }

    /// Whether what the target `did` plainly means that it lacks the feature of `probe`.
    fn is_refusal(&self, probe: &Probe<L::Details>, did: &Behaviour) -> bool {
        self.language.is_refusal(probe, did)
            || match did {
                Behaviour::Failed(Symptom::Hang | Symptom::Crash | Symptom::Flood, _) => false,
                Behaviour::Failed(Symptom::Error, detail) if detail != UNPLACED_ERROR => true,
                _ => probe.optional,
            }
    }

    /// Looks into the odd replies.
    fn settle(
        &mut self,
        rows: &[Row<L::Details>],
        replies: &Replies,
    ) -> io::Result<Probed<L::Details>> {
        let Standing { mut absent, mut hidden, pending, passed, mut odd } =
            self.standing(rows, replies);
        let mut unprobed: FeatureSet = pending.iter().map(|(feature, ..)| *feature).collect();
        passed.into_iter().for_each(|trial| self.evidence.keep(trial.clone()));
        // An error on standard error is nearly always a refusal, and so can wait.
        odd.sort_by_key(|(_, trial, did)| (did.symptom() == Symptom::Error, trial.features.len()));
        let (mut wrong, mut faulty, mut refusals) = (Vec::new(), FeatureSet::new(), Vec::new());
        for (left, (probe, trial, did)) in (1..=odd.len()).rev().zip(odd) {
            self.settings.progress.set_probes_left(left);
            let is_error = did.symptom() == Symptom::Error;
            let runner = self.runner.until(self.after(if is_error { PROBING } else { LOOKING }));
            let uses =
                |set: &FeatureSet| trial.features.intersection(set).any(|f| *f != probe.feature);
            let second = if uses(&faulty) || uses(&hidden) {
                hidden.insert(probe.feature);
                continue;
            } else if uses(&absent) {
                Second::Absent
            } else if uses(&unprobed) {
                Second::NoTime
            } else {
                self.look_into(&runner, probe, trial, did, &mut refusals)?
            };
            match second {
                Second::Did(did) if runner.is_right(trial, &did) => {}
                Second::Did(did) => {
                    faulty.insert(probe.feature);
                    wrong.push((trial.clone(), did));
                }
                Second::NoTime if !is_error => unprobed.extend([probe.feature]),
                _ => absent.extend([probe.feature]),
            }
        }
        absent.extend(&hidden);
        Ok(Probed { unprobed: &unprobed - &absent, faulty: &faulty | &hidden, absent, wrong })
    }

    /// Runs an odd probe alone. Its feature is absent if the target meets a name that it does not
    /// know in the same manner, as it has done in `refusals`.
    fn look_into(
        &self,
        runner: &Runner<L::Protocol>,
        probe: &Probe<L::Details>,
        trial: &TrialOf<L>,
        did: Behaviour,
        refusals: &mut Vec<Behaviour>,
    ) -> io::Result<Second> {
        let manner = |did: &Behaviour| match did.answer() {
            Some(answer) => {
                Behaviour::Answered(self.language.with_unknown_name(probe.feature, answer, false))
            }
            None => Behaviour::Failed(did.symptom(), String::new()),
        };
        if refusals.contains(&manner(&did)) {
            return Ok(Second::Absent);
        }
        let control = Trial {
            source: self.language.with_unknown_name(probe.feature, &trial.source, true),
            ..trial.clone()
        };
        let run = |trial: &&TrialOf<L>| match did.symptom() {
            // A hang has been seen alone already.
            Symptom::Hang if trial.source != control.source => Ok(Some(did.clone())),
            _ => runner.alone(trial),
        };
        let both = runner.in_parallel(&[trial, &control], run)?;
        let [Some(did), Some(refusal)] = &both[..] else { return Ok(Second::NoTime) };
        Ok(if runner.is_right(trial, did) {
            Second::Did(did.clone())
        } else if self.is_refusal(probe, did) {
            Second::Absent
        } else if manner(did) == manner(refusal) {
            refusals.push(manner(did));
            Second::Absent
        } else {
            Second::Did(did.clone())
        })
    }
}

/// Tries each of the `remedies`, and gives each job its turn of the `pending` programs, so
/// that all start with the core. A job stops at a failure, which may spare other probes.
fn round<P: Protocol, D: Sync>(
    runner: &Runner<P>,
    remedies: &[(P, Trial<D>)],
    pending: &[(&Trial<D>, &str)],
    lengths: &mut [usize],
    is_late: &(dyn Fn() -> bool + Sync),
) -> io::Result<Vec<(String, Behaviour)>> {
    let lanes = lengths.len().saturating_sub(remedies.len()).max(1);
    let job = |&job: &usize| {
        let Some(lane) = job.checked_sub(remedies.len()) else {
            let (protocol, trial) = &remedies[job];
            let did = runner.with(protocol.clone()).alone(trial)?;
            return Ok((Vec::from_iter(did.map(|did| (protocol.alone(&trial.source), did))), 0));
        };
        let own = || pending.iter().skip(lane).step_by(lanes);
        let (trials, mut length): (Vec<_>, _) =
            (own().map(|(trial, _)| *trial).collect(), lengths[lane]);
        let done = runner
            .in_runs_of(&mut length, &trials, |failures| !failures.is_empty() || is_late())?;
        Ok((own().map(|(_, text)| (*text).to_owned()).zip(done).collect(), length))
    };
    let results = runner.in_parallel(&Vec::from_iter(0..remedies.len() + lanes), job)?;
    let new_lengths = results[remedies.len()..].iter().map(|(_, length)| length);
    lengths.iter_mut().zip(new_lengths).for_each(|(old, new)| *old = *new);
    Ok(results.into_iter().flat_map(|(replies, _)| replies).collect())
}
