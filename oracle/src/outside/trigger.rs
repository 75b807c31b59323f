//! What a program needs to show a bug: marks that the failing programs have, and that no passing
//! program has together.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::audit::{Auditor, Trial};
use super::marks::{Mark, Marks};

/// So many of the latest generated programs that passed are remembered.
const RECENT: usize = 600;
/// So many other programs are, at most.
const KEPT: usize = 4000;

/// Programs that the target has got right.
#[derive(Default)]
pub(super) struct Evidence {
    /// Probes that passed, and the near misses of bugs.
    kept: Vec<Trial>,
    recent: VecDeque<Trial>,
}

impl Evidence {
    pub fn keep(&mut self, trial: Trial) {
        if self.kept.len() < KEPT { self.kept.push(trial) } else { self.see(trial) }
    }

    pub fn see(&mut self, trial: Trial) {
        self.recent.push_back(trial);
        if self.recent.len() > RECENT {
            self.recent.pop_front();
        }
    }

    pub fn marks(&self, auditor: &Auditor) -> Passing<'_> {
        Passing(self.kept.iter().chain(&self.recent).map(|trial| auditor.marks(trial)).collect())
    }
}

/// The marks of each program that passed.
pub(super) struct Passing<'a>(Vec<&'a Marks>);

impl Passing<'_> {
    /// How many have all of `marks`.
    pub fn with(&self, marks: &[Mark]) -> usize {
        self.0.iter().filter(|own| marks.iter().all(|mark| own.contains(mark))).count()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Trigger {
    /// What all the bug's shrunk programs have, with the likeliest to matter first.
    pub common: Vec<Mark>,
    /// As few of those as part them equally well from the passing programs.
    pub needed: Vec<Mark>,
}

impl Trigger {
    /// The trigger of a shrunk program with `marks`, which was reached by way of the `failing` ones.
    pub fn new(marks: &Marks, failing: &[&Marks], passing: &Passing) -> Trigger {
        let mut common: Vec<_> = marks.iter().copied().collect();
        common.sort_by_cached_key(|mark| {
            let failures = failing.iter().filter(|own| own.contains(mark)).count();
            (Reverse(failures), *mark)
        });
        Trigger::among(common, passing)
    }

    /// The trigger for programs that all have `common`.
    pub fn among(common: Vec<Mark>, passing: &Passing) -> Trigger {
        let (mut needed, fewest) = (common.clone(), passing.with(&common));
        for i in (0..common.len()).rev() {
            let mark = needed.remove(i);
            // Where passing programs have it all, a few more of them say little.
            if needed.is_empty() || passing.with(&needed) > fewest * 3 {
                needed.insert(i, mark);
            }
        }
        Trigger { common, needed }
    }

    pub fn is_in(&self, marks: &Marks) -> bool {
        self.needed.iter().all(|mark| marks.contains(mark))
    }

    /// One trigger for both this and a program with `marks`, if hardly more passing programs have it.
    pub fn widened(&self, marks: &Marks, passing: &Passing) -> Option<Trigger> {
        let common: Vec<_> = self.common.iter().copied().filter(|m| marks.contains(m)).collect();
        let fits = !common.is_empty() && passing.with(&common) <= passing.with(&self.common) * 3;
        fits.then(|| Trigger::among(common, passing))
    }
}
