//! Which rules best part the programs that a target fails from those that it passes.

use super::diagnosis::Witness;
use crate::ids::RuleId;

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
        Split::of(witnesses.iter().filter(|own| own.baseline.coverage.used.contains_key(&rule)))
    }

    /// Ochiai's coefficient: 1 if they are `all` the failing programs and no others, 0 if none fails.
    pub fn suspicion(self, all: Split) -> f64 {
        let product = all.failing * (self.failing + self.passing);
        self.failing as f64 / (product.max(1) as f64).sqrt()
    }
}
