//! Puts failures of one cause down to one bug, and keeps known bugs from hiding others.

use super::state::Known;
use super::{Search, Trigger};
use crate::{Behaviour, Cause, Language, Role, Symptom, TrialOf};

/// What the bugs found so far mean for a program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outlook {
    Clear,
    /// It has the trigger of one, and may pass all the same.
    Doubtful,
    /// It would fail, or is too costly to try.
    Spoiled,
}

impl<L: Language> Search<'_, L> {
    fn outlook_under(&self, known: &Known<L>, trial: &TrialOf<L>) -> Outlook {
        let Known { bug, triggers, .. } = known;
        if bug.diagnosis.iter().any(|fault| self.language.is_misled(*fault, trial) != Some(false)) {
            return Outlook::Spoiled;
        }
        // A diagnosis says better than its first trigger which programs fail.
        let mut triggers = triggers.iter().skip(bug.diagnosis.len().min(1));
        match bug.actual.symptom() {
            _ if !triggers.any(|trigger| trigger.is_in(self.language.marks(trial))) => {
                Outlook::Clear
            }
            Symptom::Hang | Symptom::Flood => Outlook::Spoiled,
            _ => Outlook::Doubtful,
        }
    }

    pub(super) fn outlook(&self, trial: &TrialOf<L>) -> Outlook {
        let outlooks = self.known.iter().map(|known| self.outlook_under(known, trial));
        outlooks.max().unwrap_or(Outlook::Clear)
    }

    /// Whether a bug already found may make the target fail `trial`, and hide any other.
    pub fn is_spoiled(&self, trial: &TrialOf<L>) -> bool {
        self.outlook(trial) != Outlook::Clear
    }

    /// The position of the bug whose diagnosis predicts what the target `did` with `trial`.
    pub(super) fn explaining(&self, trial: &TrialOf<L>, did: &Behaviour) -> Option<usize> {
        let explains = |known: &Known<L>| {
            known.bug.diagnosis.iter().any(|f| self.language.predicts(*f, trial, did))
        };
        self.known.iter().position(explains)
    }

    /// The position of a bug that `trial` may have met.
    pub(super) fn met_by(&self, trial: &TrialOf<L>) -> Option<usize> {
        self.known.iter().position(|known| self.outlook_under(known, trial) != Outlook::Clear)
    }

    /// Puts the shrunk `small` down to a known bug, if one trigger fits both and no passing program.
    pub(super) fn widen(&mut self, small: &TrialOf<L>) -> bool {
        let (marks, passing) = (self.language.marks(small), self.evidence.passing(&self.language));
        for known in &mut self.known {
            let mut all = known.triggers.iter().enumerate();
            let Some((i, wider)) =
                all.find_map(|(i, old)| Some((i, old.widened(marks, &passing)?)))
            else {
                continue;
            };
            if i == 0 {
                known.bug.cause = Some(self.language.cause(&wider, &passing));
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
        trigger: &Trigger<L::Mark>,
        cause: &Cause,
        did: &Behaviour,
    ) -> Option<usize> {
        self.known.iter().position(|Known { bug, triggers, .. }| {
            let is_same = bug.cause.as_ref().is_some_and(|old| old.name == cause.name);
            let is_within =
                |old: &Trigger<_>| old.needed.iter().all(|m| trigger.common.contains(m));
            triggers.first().is_some_and(is_within)
                || is_same && bug.diagnosis.is_empty() && bug.actual.symptom() == did.symptom()
        })
    }

    /// The position of a bug that needs a pervasive mark, if the shrunk `small` has one too.
    pub(super) fn pervading(&self, small: &TrialOf<L>) -> Option<usize> {
        let is_pervasive = |mark: &L::Mark| L::role(*mark) == Role::Pervasive;
        let needs = |known: &Known<L>| {
            known.triggers.first().is_some_and(|t| t.common.iter().any(is_pervasive))
        };
        self.known
            .iter()
            .position(needs)
            .filter(|_| self.language.marks(small).iter().any(is_pervasive))
    }

    /// The position of a bug whose fault is at work in the shrunk `small`, though it should not show
    /// there: it may lead the target to something else that it lacks. That is so if the fault does
    /// show once the program is spelled out, or in a smaller one that has nothing new.
    pub(super) fn at_work_in(&self, small: &TrialOf<L>) -> Option<usize> {
        let marks = self.language.marks(small);
        let is_old = |mark: &L::Mark| marks.contains(mark) || L::role(*mark) == Role::Effect;
        let has_faults = self.known.iter().any(|known| !known.bug.diagnosis.is_empty());
        let smaller = self.language.smaller(small).take(if has_faults { 300 } else { 0 });
        let parts = smaller.filter(|part| self.language.marks(part).iter().all(is_old));
        self.language.explicit(small).into_iter().chain(parts).find_map(|part| {
            let shows = |fault: &L::Fault| self.language.is_misled(*fault, &part) == Some(true);
            self.known.iter().position(|known| known.bug.diagnosis.iter().any(shows))
        })
    }

    /// Narrows each trigger by the programs that have passed since it was made.
    pub(super) fn narrow(&mut self) {
        let passing = self.evidence.passing(&self.language);
        for known in &mut self.known {
            for (i, trigger) in known.triggers.iter_mut().enumerate() {
                if !passing.allows(&trigger.needed, &trigger.common) {
                    *trigger = Trigger::among(trigger.common.clone(), &passing);
                    if i == 0 {
                        known.bug.cause = Some(self.language.cause(trigger, &passing));
                    }
                }
            }
        }
    }
}
