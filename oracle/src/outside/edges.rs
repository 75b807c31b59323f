//! Trials that are lists of the generator's small, aimed programs.

use lamcheck_semantics::Dialect;

use super::Trait;
use crate::defined::{TargetLanguage, Trial};
use crate::generate::{self, TURNS, Theme};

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
        // The areas take up to half the cases, which these make up for.
        let count =
            if count > 1 { count + count * self.areas().len() / TURNS.len() } else { count };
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
        let first = trials.next()?;
        if count == 1 || !is_expression(&first.source) || !self.available().has("list") {
            return Some(first);
        }
        let others = trials.filter(|trial| is_expression(&trial.source));
        let all: Vec<_> = [first].into_iter().chain(others).take(count).collect();
        let prints = all.iter().any(|trial| !trial.expected.output.is_empty());
        let sources: Vec<_> = all.iter().map(|trial| trial.source.clone()).collect();
        admit(&joined(sources, prints)).or_else(|| all.into_iter().next())
    }
}

/// Whether a generated `program` has no definitions at the top level.
pub(super) fn is_expression(program: &str) -> bool {
    !program.starts_with("(define")
}

/// One program of `expressions`. If any `prints`, the order in which they run must be fixed.
pub(super) fn joined(mut expressions: Vec<String>, prints: bool) -> String {
    if let ([before @ .., _], true) = (&mut expressions[..], prints) {
        before.iter_mut().for_each(|source| *source = format!("(write {source})"));
    }
    format!("({} {})", if prints { "begin" } else { "list" }, expressions.join(" "))
}
