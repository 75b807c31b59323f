//! What a program needs to show a bug: marks that the failing programs have, and that no passing
//! program has together.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};

use crate::{Language, TrialOf};

/// So many of the latest generated programs that passed are remembered.
const RECENT: usize = 600;
/// So many other programs are, at most.
const KEPT: usize = 4000;
/// A large program may meet a bug and not show it, so one of at most so many nodes counts for more.
const SMALL_NODES: u64 = 14;
const SMALL_WEIGHT: usize = 8;

/// Programs that the target has got right.
pub(super) struct Evidence<L: Language> {
    /// Probes that passed, and the near misses of bugs.
    kept: Vec<TrialOf<L>>,
    recent: VecDeque<TrialOf<L>>,
}

impl<L: Language> Evidence<L> {
    pub fn new() -> Self {
        Evidence { kept: Vec::new(), recent: VecDeque::new() }
    }

    pub fn keep(&mut self, trial: TrialOf<L>) {
        if self.kept.len() < KEPT { self.kept.push(trial) } else { self.see(trial) }
    }

    pub fn see(&mut self, trial: TrialOf<L>) {
        self.recent.push_back(trial);
        if self.recent.len() > RECENT {
            self.recent.pop_front();
        }
    }

    pub fn passing(&self, language: &L) -> Passing<'_, L::Mark> {
        let weight = |trial: &TrialOf<L>| if trial.nodes <= SMALL_NODES { SMALL_WEIGHT } else { 1 };
        let all = self.kept.iter().chain(&self.recent);
        Passing(all.map(|trial| (language.marks(trial), weight(trial))).collect())
    }
}

/// The marks of each program that passed, and its weight.
pub struct Passing<'a, M>(Vec<(&'a BTreeSet<M>, usize)>);

impl<M: Ord> Passing<'_, M> {
    /// The weight of those that have all of `marks`.
    pub fn with(&self, marks: &[M]) -> usize {
        let all = self.0.iter().filter(|(own, _)| marks.iter().all(|mark| own.contains(mark)));
        all.map(|(_, weight)| weight).sum()
    }

    /// Whether `fewer` marks part the passing programs from a bug about as well as `all` do.
    pub(super) fn allows(&self, fewer: &[M], all: &[M]) -> bool {
        !fewer.is_empty() && self.with(fewer) < self.with(all) * 3 + SMALL_WEIGHT
    }
}

/// What a program needs to show a bug.
#[derive(Clone, Debug)]
pub struct Trigger<M> {
    /// What all the bug's shrunk programs have, with the likeliest to matter first.
    pub common: Vec<M>,
    /// As few of those as part them equally well from the passing programs.
    pub needed: Vec<M>,
}

impl<M: Copy + Ord> Trigger<M> {
    /// The trigger of a shrunk program with `marks`, which was reached by way of the `failing` ones.
    pub(super) fn new(
        marks: &BTreeSet<M>,
        failing: &[&BTreeSet<M>],
        passing: &Passing<M>,
        is_effect: impl Fn(M) -> bool,
    ) -> Trigger<M> {
        // What a program prints follows from the rest, unless printing it is the trouble.
        let follows = |mark: &M| is_effect(*mark) && passing.with(&[*mark]) > 0;
        let mut common: Vec<_> = marks.iter().copied().filter(|mark| !follows(mark)).collect();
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
    pub(super) fn among(common: Vec<M>, passing: &Passing<M>) -> Trigger<M> {
        let mut needed = common.clone();
        for i in (0..common.len()).rev() {
            let mark = needed.remove(i);
            if !passing.allows(&needed, &common) {
                needed.insert(i, mark);
            }
        }
        Trigger { common, needed }
    }

    pub(super) fn is_in(&self, marks: &BTreeSet<M>) -> bool {
        self.needed.iter().all(|mark| marks.contains(mark))
    }

    /// One trigger for both this and a program with `marks`, if hardly more passing programs have it.
    pub(super) fn widened(&self, marks: &BTreeSet<M>, passing: &Passing<M>) -> Option<Trigger<M>> {
        let common: Vec<_> = self.common.iter().copied().filter(|m| marks.contains(m)).collect();
        passing.allows(&common, &self.common).then(|| Trigger::among(common, passing))
    }
}
