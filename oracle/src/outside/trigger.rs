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
/// A large program may meet a bug and not show it, so one of at most so many nodes counts for more.
const SMALL_NODES: u64 = 14;
const SMALL_WEIGHT: usize = 8;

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
        let weight = |trial: &Trial| if trial.nodes <= SMALL_NODES { SMALL_WEIGHT } else { 1 };
        let all = self.kept.iter().chain(&self.recent);
        Passing(all.map(|trial| (auditor.marks(trial), weight(trial))).collect())
    }
}

/// The marks of each program that passed, and its weight.
pub(super) struct Passing<'a>(Vec<(&'a Marks, usize)>);

impl Passing<'_> {
    /// The weight of those that have all of `marks`.
    pub fn with(&self, marks: &[Mark]) -> usize {
        let all = self.0.iter().filter(|(own, _)| marks.iter().all(|mark| own.contains(mark)));
        all.map(|(_, weight)| weight).sum()
    }

    /// Whether `fewer` marks part the passing programs from a bug about as well as `all` do.
    pub fn allows(&self, fewer: &[Mark], all: &[Mark]) -> bool {
        !fewer.is_empty() && self.with(fewer) < self.with(all) * 3 + SMALL_WEIGHT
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
        // What a program prints follows from the rest, unless printing it is the trouble.
        let is_effect = |mark: &Mark| matches!(mark, Mark::Prints(_)) && passing.with(&[*mark]) > 0;
        let mut common: Vec<_> = marks.iter().copied().filter(|mark| !is_effect(mark)).collect();
        if common.is_empty() {
            common.extend(marks);
        }
        common.sort_by_cached_key(|mark| {
            let failures = failing.iter().filter(|own| own.contains(mark)).count();
            (Reverse(failures), *mark)
        });
        Trigger::among(common, passing)
    }

    /// The trigger for programs that all have `common`.
    pub fn among(common: Vec<Mark>, passing: &Passing) -> Trigger {
        let mut needed = common.clone();
        for i in (0..common.len()).rev() {
            let mark = needed.remove(i);
            if !passing.allows(&needed, &common) {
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
        passing.allows(&common, &self.common).then(|| Trigger::among(common, passing))
    }
}
