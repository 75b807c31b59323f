//! Finds out which features and habits a target has.
//!
//! Probing goes in rounds. What is known after each is worked out anew from all the replies, since
//! a habit learnt in one round changes what an earlier reply means, and what is still to be asked.

use std::collections::{BTreeSet, HashMap};
use std::io;

use lamcheck_semantics::Dialect;

use super::audit::Trial;
use super::batch::UNPLACED_ERROR;
use super::features::TAIL_CALLS;
use super::habits::{Question, questions};
use super::probes::{Probe, probes};
use super::protocol::respelled;
use super::search::Search;
use super::{Behaviour, Diff, Features, Harness, Profile, Symptom, Target};

/// The share of a run's time that probing may take.
const PROBING: f64 = 1.0 / 3.0;
/// The share by which its odd replies must have been looked into.
const LOOKING: f64 = 0.6;
/// What no target has a meaning for.
const UNKNOWN_NAME: &str = "qqq";

/// What a few small programs have shown of a target.
pub struct Survey {
    /// Its profile, with the habits that it showed.
    pub profile: Profile,
    /// Whether it can run anything at all.
    pub is_alive: bool,
    /// Its features, or all if it was not probed.
    pub features: Features,
}

impl Diff {
    /// Gets to know `target`, and if `probes` is set finds out which features it has.
    #[doc(hidden)]
    pub fn survey(&self, target: &dyn Target, probes: bool) -> io::Result<Survey> {
        Search::with(self, target, &|_| {}, |mut search| {
            let is_alive = search.is_alive()?;
            if is_alive {
                search.probe(probes)?;
            }
            let features = search.auditor.available().clone();
            Ok(Survey { profile: search.harness.profile.into_owned(), is_alive, features })
        })
    }
}

/// A trial, and the text that the target gets for it. Replies are kept by that text.
#[derive(Clone)]
struct Asked {
    trial: Trial,
    text: String,
}

/// A probe's trial, and that for a target that cannot read a boolean but can make one.
struct Row {
    probe: Probe,
    usual: Option<Asked>,
    without_booleans: Option<Asked>,
}

/// What the replies so far say of the features.
#[derive(Default)]
struct Standing<'r> {
    absent: BTreeSet<&'static str>,
    /// Those whose probes use a feature that has a bug.
    hidden: BTreeSet<&'static str>,
    pending: Vec<(Probe, &'r Asked)>,
    passed: Vec<&'r Trial>,
    /// Probes that were neither passed nor plainly refused.
    odd: Vec<(Probe, &'r Asked, Behaviour)>,
}

type Replies = HashMap<String, Behaviour>;

impl Search<'_> {
    /// Learns the target's habits and, if `features` is set, its features, for a third of the time.
    /// Gives the probes that it gets wrong.
    pub fn probe(&mut self, features: bool) -> io::Result<Vec<(Trial, Behaviour)>> {
        let Diff { profile, assume, exclude, progress, .. } = self.diff;
        let unsettled: Vec<_> = probes(profile.dialect, profile.strategy)
            .filter(|p| features && !assume.has(p.feature) && !exclude.has(p.feature))
            .collect();
        let questions: Vec<_> = questions(profile.dialect)
            .iter()
            .map(|q| (q, self.trial(q.program).filter(|t| t.features.0.is_disjoint(&exclude.0))))
            .collect();
        let (mut replies, mut rows) = (Replies::new(), self.rows(&unsettled));
        let mut lengths = vec![usize::MAX; self.diff.jobs.get()];
        loop {
            let remedies = match self.next_habit(&questions, &replies) {
                Ok(profile) => {
                    self.learn(profile);
                    rows = self.rows(&unsettled);
                    continue;
                }
                Err(remedies) => remedies,
            };
            let urgent = questions.iter().filter(|(question, _)| question.is_urgent);
            let urgent: Vec<_> =
                urgent.flat_map(|(_, t)| t.clone()).map(|t| self.asked(t)).collect();
            let standing = self.standing(&rows, &replies);
            let mut texts = BTreeSet::new();
            let pending: Vec<_> = (urgent.iter().chain(standing.pending.iter().map(|(_, a)| *a)))
                .filter(|asked| !replies.contains_key(&asked.text) && texts.insert(&asked.text))
                .collect();
            // Without one round there could be no verdict at all. A run that has started may end
            // after the last call, since to cut it short could hide a hang.
            let last_call = self.harness.until(self.after(PROBING).filter(|_| !replies.is_empty()));
            progress.set_probes_left(pending.len());
            if pending.is_empty() && remedies.is_empty() || self.is_short_of_time(&last_call) {
                break;
            }
            replies.extend(round(
                &self.harness.until(self.after(LOOKING).filter(|_| !replies.is_empty())),
                &remedies,
                &pending,
                &mut lengths,
                &|| self.is_short_of_time(&last_call),
            )?);
        }
        let wrong = if features { self.settle(&rows, &mut replies) } else { Ok(Vec::new()) };
        progress.set_probes_left(0);
        wrong
    }

    fn asked(&self, trial: Trial) -> Asked {
        Asked { text: self.harness.profile.alone(&trial.source), trial }
    }

    fn rows(&self, probes: &[Probe]) -> Vec<Row> {
        let is_scheme = self.diff.profile.dialect == Dialect::Scheme;
        let asked = |program: &str| {
            // Where a program is one expression, its definitions go in a body.
            let in_body = || self.trial(&format!("((lambda () {program}))")).filter(|_| is_scheme);
            self.trial(program).or_else(in_body).map(|trial| self.asked(trial))
        };
        let row = |probe: &Probe| {
            let other = probe.program.replace("#t", "(= 1 1)").replace("#f", "(= 1 2)");
            let differs = is_scheme && other != probe.program && probe.feature != "booleans";
            Row {
                probe: *probe,
                usual: asked(probe.program),
                without_booleans: differs.then(|| asked(&other)).flatten(),
            }
        };
        probes.iter().map(row).collect()
    }

    /// A better profile, if the `replies` prove one. Otherwise, those that are still to be tried.
    fn next_habit(
        &self,
        questions: &[(&Question, Option<Trial>)],
        replies: &Replies,
    ) -> Result<Profile, Vec<(Profile, Trial)>> {
        let (profile, mut untried) = (&*self.harness.profile, Vec::new());
        for (question, trial) in questions {
            let reply = |profile: &Profile| replies.get(&profile.alone(&trial.as_ref()?.source));
            let is_right = |profile: &Profile| {
                reply(profile).zip(trial.as_ref()).map(|(did, t)| did.meets(&t.expected, profile))
            };
            if let Some(habit) = question.presumption(profile)
                && (trial.is_none() || is_right(profile) == Some(false))
            {
                return Ok(profile.with(habit));
            }
            let Some((did, trial)) = reply(profile).zip(trial.as_ref()) else { continue };
            for remedy in question.remedies(profile, did, is_right(profile) == Some(true)) {
                match is_right(&remedy) {
                    Some(true) => return Ok(remedy),
                    Some(false) => {}
                    None => {
                        untried.push((remedy, trial.clone()));
                        break;
                    }
                }
            }
        }
        Err(untried)
    }

    fn standing<'r>(&self, rows: &'r [Row], replies: &Replies) -> Standing<'r> {
        let mut absent = self.diff.exclude.0.clone();
        // The other probes depend on this one for their very text.
        let (first, rest): (Vec<_>, Vec<_>) =
            rows.iter().partition(|r| r.probe.feature == "booleans");
        loop {
            let known = absent.len();
            let mut standing = Standing { absent, ..Standing::default() };
            first.iter().chain(&rest).for_each(|row| self.place(row, replies, &mut standing));
            if standing.absent.len() == known {
                return standing;
            }
            absent = standing.absent;
        }
    }

    fn place<'r>(&self, row: &'r Row, replies: &Replies, standing: &mut Standing<'r>) {
        let (probe, Standing { absent, odd, .. }) = (row.probe, &*standing);
        let other = row.without_booleans.as_ref().filter(|_| absent.contains("booleans"));
        let Some(asked) = other.or(row.usual.as_ref()).filter(|_| !absent.contains(probe.feature))
        else {
            return standing.absent.extend([probe.feature]);
        };
        let uses = &asked.trial.features;
        // A hang is paid for once, and not again by each probe that would meet it.
        let would_hang = odd.iter().any(|(other, _, did)| {
            did.symptom() == Symptom::Hang
                && other.feature != probe.feature
                && uses.has(other.feature)
        });
        let is_blocked = !uses.0.is_disjoint(absent);
        match replies.get(&asked.text) {
            _ if would_hang => standing.hidden.extend([probe.feature]),
            _ if is_blocked && !probe.optional => standing.absent.extend([probe.feature]),
            None => standing.pending.push((probe, asked)),
            Some(did) if self.harness.is_right(&asked.trial, did) => {
                standing.passed.push(&asked.trial)
            }
            Some(did) if is_blocked || self.is_refusal(probe, did) => {
                standing.absent.extend([probe.feature])
            }
            Some(did) => standing.odd.push((probe, asked, did.clone())),
        }
    }

    /// Whether what the target `did` plainly means that it lacks the feature of `probe`.
    fn is_refusal(&self, probe: Probe, did: &Behaviour) -> bool {
        let profile = &self.harness.profile;
        match did {
            // What is optional in `lambda` is not in the syntax of a pure evaluator at all.
            _ if probe.optional && profile.dialect == Dialect::Lambda => true,
            Behaviour::Failed(Symptom::Error, detail) => probe.optional || detail != UNPLACED_ERROR,
            Behaviour::Failed(Symptom::Hang | Symptom::Crash | Symptom::Flood, _) => false,
            _ if probe.optional => true,
            // A sentence is a complaint, in whatever words.
            _ => did.answer().and_then(|text| text.lines().next_back()).is_some_and(|last| {
                last.contains(' ')
                    && !last.starts_with(['(', '[', '<', '#', '"'])
                    && !profile.is_datum(last)
            }),
        }
    }

    /// Looks into the odd replies, and keeps to the features that the target is known to have.
    fn settle(
        &mut self,
        rows: &[Row],
        replies: &mut Replies,
    ) -> io::Result<Vec<(Trial, Behaviour)>> {
        let Standing { mut absent, mut hidden, pending, passed, mut odd } =
            self.standing(rows, replies);
        let mut unprobed: BTreeSet<_> = pending.iter().map(|(probe, _)| probe.feature).collect();
        passed.into_iter().for_each(|trial| self.evidence.keep(trial.clone()));
        // An error on standard error is nearly always a refusal, and so can wait.
        odd.sort_by_key(|(_, asked, did)| {
            (did.symptom() == Symptom::Error, asked.trial.features.0.len())
        });
        let (mut wrong, mut faulty, mut refusals) = (Vec::new(), BTreeSet::new(), Vec::new());
        for (left, (probe, Asked { trial, .. }, did)) in (1..=odd.len()).rev().zip(odd) {
            self.diff.progress.set_probes_left(left);
            let is_error = did.symptom() == Symptom::Error;
            let harness = self.harness.until(self.after(if is_error { PROBING } else { LOOKING }));
            let others = trial.features.0.iter().filter(|name| **name != probe.feature);
            let uses = |names: &BTreeSet<_>| others.clone().any(|name| names.contains(name));
            let verdict = match uses(&unprobed) {
                _ if uses(&faulty) || uses(&hidden) => {
                    hidden.insert(probe.feature);
                    continue;
                }
                _ if uses(&absent) => Some(Err(())),
                true => None,
                false => self.look_into(&harness, probe, trial, did, &mut refusals)?,
            };
            match verdict {
                Some(Ok(did)) if harness.is_right(trial, &did) => {}
                Some(Ok(did)) => {
                    faulty.insert(probe.feature);
                    wrong.push((trial.clone(), did));
                }
                None if !is_error => unprobed.extend([probe.feature]),
                _ => absent.extend([probe.feature]),
            }
        }
        let Diff { profile, assume, .. } = self.diff;
        if !self.harness.target.survives_overflow() && !assume.has(TAIL_CALLS) {
            absent.insert(TAIL_CALLS);
        }
        // To a pure interpreter `3` and `true` may be free variables, which it prints back.
        if profile.dialect == Dialect::Lambda
            && ["pred", "iszero", "if"].iter().all(|name| absent.contains(name))
        {
            absent.extend(["numerals", "booleans", "succ"].into_iter().filter(|n| !assume.has(n)));
        }
        absent.extend(&hidden);
        faulty.extend(hidden);
        self.auditor.restrict(Features(&(&self.auditor.all.0 - &absent) - &unprobed));
        self.report.unprobed = Features(&unprobed - &absent);
        (self.report.faulty, self.is_probed) = (Features(faulty), true);
        Ok(wrong)
    }

    /// What the target does with an odd probe alone, or `Err` if that is how it refuses a name that
    /// it does not know, as it did in `refusals`. It is `None` if time runs out.
    fn look_into(
        &self,
        harness: &Harness,
        probe: Probe,
        trial: &Trial,
        did: Behaviour,
        refusals: &mut Vec<Behaviour>,
    ) -> io::Result<Option<Result<Behaviour, ()>>> {
        let word = probe.feature.rsplit_once(':').map_or(probe.feature, |(word, _)| word);
        let unknown = |text: &str| {
            respelled(text, self.diff.profile.dialect, |w| (w == word).then(|| UNKNOWN_NAME.into()))
        };
        let manner = |did: &Behaviour| match did.answer() {
            Some(answer) => Behaviour::Answered(unknown(answer)),
            None => Behaviour::Failed(did.symptom(), String::new()),
        };
        if refusals.contains(&manner(&did)) {
            return Ok(Some(Err(())));
        }
        let source = Some(unknown(&trial.source)).filter(|source| *source != trial.source);
        let control = Trial { source: source.unwrap_or(UNKNOWN_NAME.into()), ..trial.clone() };
        let run = |trial: &&Trial| match did.symptom() {
            // A hang has been seen alone already.
            Symptom::Hang if trial.source != control.source => Ok(Some(did.clone())),
            _ => harness.alone(trial),
        };
        let both = harness.in_parallel(&[trial, &control], run)?;
        let [Some(did), Some(refusal)] = &both[..] else { return Ok(None) };
        let is_refusal = did.symptom() == Symptom::Error || self.is_refusal(probe, did);
        Ok(Some(if harness.is_right(trial, did) {
            Ok(did.clone())
        } else if is_refusal {
            Err(())
        } else if manner(did) == manner(refusal) {
            refusals.push(manner(did));
            Err(())
        } else {
            Ok(did.clone())
        }))
    }
}

/// Tries each of the `remedies`, and gives each job every so-manieth of the `pending` programs, so
/// that all start with the core. A job stops at a failure, which may spare other probes.
fn round(
    harness: &Harness,
    remedies: &[(Profile, Trial)],
    pending: &[&Asked],
    lengths: &mut [usize],
    is_late: &(dyn Fn() -> bool + Sync),
) -> io::Result<Vec<(String, Behaviour)>> {
    let lanes = lengths.len().saturating_sub(remedies.len()).max(1);
    let job = |&job: &usize| {
        let Some(lane) = job.checked_sub(remedies.len()) else {
            let (profile, trial) = &remedies[job];
            let did = harness.with(profile.clone()).alone(trial)?;
            return Ok((Vec::from_iter(did.map(|did| (profile.alone(&trial.source), did))), 0));
        };
        let own = || pending.iter().skip(lane).step_by(lanes);
        let (trials, mut length): (Vec<_>, _) = (own().map(|a| &a.trial).collect(), lengths[lane]);
        let done = harness
            .in_runs_of(&mut length, &trials, |failures| !failures.is_empty() || is_late())?;
        Ok((own().map(|asked| asked.text.clone()).zip(done).collect(), length))
    };
    let results = harness.in_parallel(&Vec::from_iter(0..remedies.len() + lanes), job)?;
    let new_lengths = results[remedies.len()..].iter().map(|(_, length)| length);
    lengths.iter_mut().zip(new_lengths).for_each(|(old, new)| *old = *new);
    Ok(results.into_iter().flat_map(|(replies, _)| replies).collect())
}
