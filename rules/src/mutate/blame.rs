//! Which rules best part the programs that a target fails from those that it passes.

use std::collections::BTreeMap;

use super::diagnosis::{Inquest, Witness};
use super::reach;
use crate::ids::RuleId;

/// The share of its score that a rule keeps if it only admits programs, as a typing rule does.
const ASIDE: f64 = 0.75;

/// How many failing and passing programs have something.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Split {
    pub failing: usize,
    pub passing: usize,
}

impl Split {
    pub fn of<'a, 'b: 'a>(witnesses: impl IntoIterator<Item = &'a Witness<'b>>) -> Split {
        let mut split = Split::default();
        for witness in witnesses {
            let is_wrong = witness.observation.is_wrong;
            *if is_wrong { &mut split.failing } else { &mut split.passing } += 1;
        }
        split
    }

    /// Of the programs that use `rule`.
    pub fn by(rule: RuleId, witnesses: &[Witness]) -> Split {
        Split::of(witnesses.iter().filter(|own| own.baseline.uses(rule)))
    }

    /// Ochiai's coefficient: 1 if they are `all` the failing programs and no others, 0 if none fails.
    pub fn suspicion(self, all: Split) -> f64 {
        let product = all.failing * (self.failing + self.passing);
        self.failing as f64 / (product.max(1) as f64).sqrt()
    }
}

impl Inquest<'_, '_> {
    /// The rules that may have a part in the first failure, the likeliest first. Each is scored by
    /// the programs that use it, and by how near its best mutant comes to the target.
    pub fn blamed(&self) -> Vec<(RuleId, f64)> {
        let all = Split::of(&self.witnesses);
        let used = self.witnesses[0].baseline.coverage.used.keys();
        let mutable = Vec::from_iter(reach::mutable(&self.language.definition));
        let used = used.filter(|RuleId(id, _)| mutable.contains(id));
        let mut nearness: BTreeMap<_, f64> = used.map(|rule| (*rule, 0.0)).collect();
        for suspect in &self.suspects {
            if let Some(rule) = self.mutants.entries[suspect.id.index].site.rule() {
                let nearest = nearness.entry(rule).or_default();
                *nearest = nearest.max(suspect.record.suspicion(all));
            }
        }
        let score = |(rule, nearness): (RuleId, f64)| {
            let score = Split::by(rule, &self.witnesses).suspicion(all) + nearness;
            (rule, if self.mutants.is_answering(rule) { score } else { score * ASIDE })
        };
        let mut scored: Vec<_> = nearness.into_iter().map(score).collect();
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        scored
    }
}
