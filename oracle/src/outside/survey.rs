//! Finds out what a target can do.

use std::io;
use std::time::Instant;

use lamcheck_semantics::{Dialect, Mention};

use super::audit::Trial;
use super::features::TAIL_CALLS;
use super::harness::Failure;
use super::probes::{probes, simplest};
use super::search::Search;
use super::{Behaviour, Diff, Features, Symptom};

impl Search<'_> {
    /// Whether the target can run anything at all.
    pub fn is_alive(&mut self) -> io::Result<bool> {
        let mut first = None;
        for trial in simplest(self.diff.profile.dialect, self.diff.profile.strategy)
            .iter()
            .filter_map(|source| self.trial(source))
            .collect::<Vec<_>>()
        {
            let start = Instant::now();
            let Some(did) = self.harness.failure(&trial)? else {
                self.start_up = start.elapsed();
                return Ok(true);
            };
            let hung = did.symptom() == Symptom::Hang;
            first.get_or_insert((trial, did));
            if hung {
                break;
            }
        }
        match first {
            Some((trial, did)) if matches!(&did, Behaviour::Answered(text) if self.is_datum(text)) => {
                self.record(&trial, did, Vec::new())
            }
            Some((trial, did)) => {
                let program = self.harness.program(&trial.source).replace('\n', " ");
                self.report.shortfalls.push(format!(
                    "the target gave {did}, for the simplest program: {}",
                    program.trim()
                ));
            }
            None => self
                .report
                .shortfalls
                .push("this dialect has no programs under this strategy".to_owned()),
        }
        Ok(false)
    }

    /// Finds out which features the target has. Gives the probes that it answered wrongly.
    pub fn probe(&mut self) -> io::Result<Vec<(Trial, Behaviour)>> {
        let Diff { profile, assume, exclude, .. } = self.diff;
        let unsettled = probes(profile.dialect, profile.strategy)
            .filter(|p| !assume.has(p.feature) && !exclude.has(p.feature));
        let trials: Vec<_> = unsettled.map(|probe| (probe, self.trial(probe.program))).collect();
        let mut absent = exclude.0.clone();
        absent.extend(
            trials.iter().filter(|(_, trial)| trial.is_none()).map(|(probe, _)| probe.feature),
        );
        absent.extend(
            (!self.harness.target.survives_overflow() && !assume.has(TAIL_CALLS))
                .then_some(TAIL_CALLS),
        );
        let mut pending: Vec<_> =
            trials.into_iter().filter_map(|(probe, trial)| Some((probe, trial?))).collect();
        let mut wrong = Vec::new();
        loop {
            // A probe that needs something absent cannot be run, and so counts as refused.
            let blocked = pending.extract_if(.., |(probe, trial)| {
                !probe.optional && !trial.features.0.is_disjoint(&absent)
            });
            absent.extend(blocked.map(|(probe, _)| probe.feature).collect::<Vec<_>>());
            let trials: Vec<_> = pending.iter().map(|(_, trial)| trial).collect();
            let Some(Failure::Alone(position, did)) = self.harness.first_failure(&trials)? else {
                break;
            };
            let Some((probe, trial)) = pending.drain(..=position).next_back() else { break };
            match &did {
                Behaviour::Answered(text)
                    if !probe.optional && (self.is_datum(text) || text.starts_with('"')) =>
                {
                    wrong.push((trial, did))
                }
                _ => drop(absent.insert(probe.feature)),
            }
        }
        // To a pure interpreter `3` and `true` may be free variables, which it prints back.
        if profile.dialect == Dialect::Lambda
            && ["pred", "iszero", "if"].iter().all(|name| absent.contains(name))
        {
            absent.extend(
                ["numerals", "booleans", "succ"].into_iter().filter(|name| !assume.has(name)),
            );
        }
        self.auditor.restrict(Features(&self.auditor.all.0 - &absent));
        Ok(wrong)
    }

    /// Whether `text` ends in a value. Anything else is taken for a complaint.
    fn is_datum(&self, text: &str) -> bool {
        self.diff
            .profile
            .dialect
            .read_value(text.trim().lines().next_back().unwrap_or_default())
            .is_ok_and(|value| {
                value.free().is_empty()
                    && (value.kind().binder().is_some() || !value.mentions(Mention::Redex))
            })
    }
}
