//! Puts failures of one cause down to one bug, and keeps known bugs from hiding others.

use std::io;
use std::sync::{Arc, OnceLock};

use super::audit::Trial;
use super::marks::Mark;
use super::search::Search;
use super::trigger::Trigger;
use super::{Behaviour, Bug, Cause, Symptom};

/// What the target does, given its whole timeout, with a program on which it seemed to hang.
pub(super) type Wait = Arc<OnceLock<io::Result<Option<(Trial, Behaviour)>>>>;

/// A bug, and how to know it again.
pub(super) struct Known {
    pub bug: Bug,
    /// The first is that of its program. The others are of programs that were put down to it.
    pub triggers: Vec<Trigger>,
    /// Until this has its answer, the bug is only suspected.
    pub wait: Option<Wait>,
}

/// What the bugs found so far mean for a program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outlook {
    Clear,
    /// It has the trigger of one, and may pass all the same.
    Doubtful,
    /// It would fail, or is too costly to try.
    Spoiled,
}

impl Search<'_> {
    fn triggers(&self, known: &Known, trial: &Trial) -> bool {
        // A diagnosis says better than its first trigger which programs fail.
        let mut triggers = known.triggers.iter().skip(known.bug.diagnosis.len().min(1));
        triggers.any(|trigger| trigger.is_in(self.auditor.marks(trial)))
    }

    pub(super) fn outlook(&self, trial: &Trial) -> Outlook {
        let of = |known: &Known| match (self.triggers(known, trial), known.bug.symptom) {
            _ if known.bug.diagnosis.iter().any(|f| self.deviates(f, trial)) => Outlook::Spoiled,
            (true, Symptom::Hang | Symptom::Flood) => Outlook::Spoiled,
            (true, _) => Outlook::Doubtful,
            (false, _) => Outlook::Clear,
        };
        self.known.iter().map(of).max().unwrap_or(Outlook::Clear)
    }

    /// Whether a bug already found may make the target fail `trial`, and hide any other.
    pub(super) fn is_spoiled(&self, trial: &Trial) -> bool {
        self.outlook(trial) != Outlook::Clear
    }

    /// The position of the bug whose diagnosis predicts what the target `did` with `trial`.
    pub(super) fn explaining(&self, trial: &Trial, did: &Behaviour) -> Option<usize> {
        let explains =
            |known: &Known| known.bug.diagnosis.iter().any(|f| self.predicts(f, trial, did));
        self.known.iter().position(explains)
    }

    /// The position of a bug that `trial` may have met.
    pub(super) fn met_by(&self, trial: &Trial) -> Option<usize> {
        self.known.iter().position(|known| {
            self.triggers(known, trial)
                || known.bug.diagnosis.iter().any(|fault| self.deviates(fault, trial))
        })
    }

    /// Puts the shrunk `small` down to a known bug, if one trigger fits both and no passing program.
    pub(super) fn widen(&mut self, small: &Trial) -> bool {
        let (marks, passing) = (self.auditor.marks(small), self.evidence.marks(&self.auditor));
        for known in &mut self.known {
            let mut all = known.triggers.iter().enumerate();
            let Some((i, wider)) =
                all.find_map(|(i, old)| Some((i, old.widened(marks, &passing)?)))
            else {
                continue;
            };
            if i == 0 {
                known.bug.cause = Some(Cause::of(&wider, &passing, known.bug.dialect));
            }
            match i == 0 && !known.bug.diagnosis.is_empty() {
                true => known.triggers.push(wider),
                false => known.triggers[i] = wider,
            }
            known.bug.count += 1;
            return true;
        }
        false
    }

    /// The position of a bug that has the same main cause as a new one with no diagnosis.
    pub(super) fn akin_to(
        &self,
        trigger: &Trigger,
        cause: &Cause,
        did: &Behaviour,
    ) -> Option<usize> {
        // An expander that lets a variable hide one of its words does so for many.
        let hides = |trigger: &Trigger| trigger.common.iter().any(|m| matches!(m, Mark::Binds(_)));
        self.known.iter().position(|Known { bug, triggers, .. }| {
            let is_same = bug.cause.as_ref().is_some_and(|old| old.name == cause.name);
            triggers.first().is_some_and(|old| match (hides(old), hides(trigger)) {
                // A known fault may lead the target to something else that it lacks.
                _ if old.needed.iter().all(|mark| trigger.common.contains(mark)) => true,
                (false, false) => {
                    is_same && bug.diagnosis.is_empty() && bug.symptom == did.symptom()
                }
                (old, new) => old && new,
            })
        })
    }

    /// Narrows each trigger by the programs that have passed since it was made.
    pub(super) fn narrow(&mut self) {
        let passing = self.evidence.marks(&self.auditor);
        for known in &mut self.known {
            for (i, trigger) in known.triggers.iter_mut().enumerate() {
                if !passing.allows(&trigger.needed, &trigger.common) {
                    *trigger = Trigger::among(trigger.common.clone(), &passing);
                    if i == 0 {
                        known.bug.cause = Some(Cause::of(trigger, &passing, known.bug.dialect));
                    }
                }
            }
        }
    }
}
