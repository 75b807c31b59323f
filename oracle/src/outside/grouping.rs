//! Puts failures of one cause down to one bug.

use super::audit::Trial;
use super::search::Search;
use super::{Behaviour, Bug, Features, Symptom};

/// Once a bug of unknown cause has been seen so often, programs like it are no longer run.
const ENOUGH_SIGHTINGS: u64 = 3;

impl Bug {
    /// Whether `trial` uses all that this bug seems to need.
    fn is_within_reach_of(&self, trial: &Trial) -> bool {
        let needed = Some(self.features.essence())
            .filter(|essence| !essence.0.is_empty() && self.count >= ENOUGH_SIGHTINGS);
        self.symptom != Symptom::OnlyInCompany
            && needed.as_ref().unwrap_or(&self.features).0.is_subset(&trial.features.0)
    }

    /// Whether `small`, which has been shrunk and has no diagnosis, seems to show this bug.
    fn is_like(&self, small: &Trial, did: &Behaviour) -> bool {
        let (old, new) = (self.features.essence(), small.features.essence());
        let is_within = |a: &Features, b: &Features| !a.0.is_empty() && a.0.is_subset(&b.0);
        self.symptom != Symptom::OnlyInCompany
            && (old == new
                || is_within(&old, &new)
                || is_within(&new, &old) && self.diagnosis.is_empty()
                || self.features.0.is_subset(&small.features.0) && self.symptom == did.symptom())
    }

    /// Counts one more sighting, and from now on shows this bug as `clearer` does.
    pub(super) fn supersede(&mut self, clearer: Bug) {
        *self = Bug {
            count: self.count + 1,
            found_at: self.found_at,
            found_after: self.found_after,
            ..clearer
        };
    }
}

impl Search<'_> {
    /// Whether a bug already found would make the target fail `trial`, and hide any other.
    pub(super) fn is_spoiled(&self, trial: &Trial) -> bool {
        self.report.bugs.iter().any(|bug| {
            let resembles = bug.is_within_reach_of(trial);
            match &bug.diagnosis[..] {
                [] => resembles && (bug.count >= ENOUGH_SIGHTINGS || bug.symptom == Symptom::Hang),
                faults => {
                    resembles && bug.count > ENOUGH_SIGHTINGS * 3
                        || faults.iter().any(|fault| self.deviates(fault, trial))
                }
            }
        })
    }

    /// The position of the bug whose diagnosis predicts what the target `did` with `trial`.
    pub(super) fn explaining(&self, trial: &Trial, did: &Behaviour) -> Option<usize> {
        let explains =
            |bug: &Bug| bug.diagnosis.iter().any(|fault| self.predicts(fault, trial, did));
        self.report.bugs.iter().position(explains)
    }

    /// The position of a bug that has been seen often, and that `trial` could meet.
    pub(super) fn familiar(&self, trial: &Trial) -> Option<usize> {
        self.report
            .bugs
            .iter()
            .position(|bug| bug.count >= ENOUGH_SIGHTINGS && bug.is_within_reach_of(trial))
    }

    /// The position of a bug that the shrunk `small` resembles.
    pub(super) fn resembling(&self, small: &Trial, did: &Behaviour) -> Option<usize> {
        self.report.bugs.iter().position(|bug| bug.is_like(small, did))
    }
}
