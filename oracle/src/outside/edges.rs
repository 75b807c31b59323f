//! Trials that are lists of the generator's small, aimed programs.

use lamcheck_semantics::Dialect;

use super::Trait;
use crate::defined::{TargetLanguage, Trial};
use crate::generate::{self, Theme};

/// Each theme that shares a turn with the others, and how many of its programs make a trial.
const RARER_THEMES: [(Theme, usize); 6] = [
    (Theme::IntegerLimits, 32),
    (Theme::LocalAssignments, 12),
    (Theme::IntegerLimits, 32),
    (Theme::Quasiquotes, 4),
    (Theme::IntegerLimits, 32),
    (Theme::GlobalAssignments, 1),
];

impl TargetLanguage {
    /// Case `index` of the run with `seed`, if it is a theme's turn and the target has enough for it.
    pub fn edges(&self, seed: u64, index: u64) -> Option<Trial> {
        let dialect = self.profile.dialect;
        let (theme, count) = match index % 7 {
            2 => RARER_THEMES[(index / 7 % RARER_THEMES.len() as u64) as usize],
            5 => (Theme::Primitives, 12),
            _ => return None,
        };
        let applies = match theme {
            Theme::IntegerLimits => self.profile.has(Trait::BigIntegers),
            _ => dialect == Dialect::Scheme,
        };
        if !applies {
            return None;
        }
        let lacks = |word: &str| self.lacks(word);
        let programs = generate::on_theme(theme, dialect, &lacks, seed, index);
        self.listed(programs.take(count * 4 + 4), count)
    }

    /// Whether `word` names a feature that the target does not have.
    pub(super) fn lacks(&self, word: &str) -> bool {
        self.all.has(word) && !self.available().has(word)
    }

    /// One trial of the first `count` of `programs` that have a defined value.
    pub(super) fn listed(
        &self,
        programs: impl Iterator<Item = String>,
        count: usize,
    ) -> Option<Trial> {
        let admit = |text: &str| self.trial(text).filter(|trial| trial.expected.value.is_some());
        let mut trials = programs.filter_map(|text| admit(&text));
        if count == 1 || !self.available().has("list") {
            return trials.next();
        }
        let trials: Vec<_> = trials.take(count).collect();
        let sources: Vec<_> = trials.iter().map(|trial| &*trial.source).collect();
        // One with definitions at the top level is no operand.
        let whole = || trials.iter().max_by_key(|trial| trial.source.starts_with("(define"));
        admit(&format!("(list {})", sources.join(" ")))
            .filter(|_| !sources.is_empty())
            .or_else(|| whole().cloned())
    }
}
