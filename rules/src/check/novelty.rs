//! Tells what is new in an instance: its spelling, a rule that it uses, or two rules that meet in it.

use std::hash::{Hash, Hasher};

use fastrand::Rng;
use rustc_hash::{FxHashSet, FxHasher};

use crate::bits::Bits;
use crate::definition::Definition;
use crate::ids::{RelationId, RuleId};
use crate::run::Coverage;
use crate::term::Term;

pub struct Novelty {
    /// Every rule and clause, in order.
    rules: Vec<RuleId>,
    spellings: FxHashSet<u64>,
    /// The pairs of which one stood on the other, or beside it.
    neighbours: FxHashSet<(RuleId, RuleId)>,
    /// For each rule that was used once, and that was used more often, the same of all the others in those runs.
    companions: Vec<Bits>,
}

/// Every rule and clause, in order.
pub fn all_rules(definition: &Definition) -> Vec<RuleId> {
    let own =
        |(id, rules): (usize, &Vec<_>)| (0..rules.len()).map(move |i| RuleId(RelationId(id), i));
    definition.rules.iter().enumerate().flat_map(own).collect()
}

impl Novelty {
    pub fn new(definition: &Definition) -> Novelty {
        let (rules, (spellings, neighbours)) = (all_rules(definition), Default::default());
        Novelty { companions: vec![Bits::default(); 2 * rules.len()], rules, spellings, neighbours }
    }

    /// Whether `terms` have not been given before, with the same bound names too.
    pub fn is_unseen(&mut self, terms: &[Term]) -> bool {
        let (mut hasher, mut pending) = (FxHasher::default(), Vec::from_iter(terms));
        while let Some(term) = pending.pop() {
            match term {
                Term::Node(node) => node.head.hash(&mut hasher),
                _ => term.hash(&mut hasher),
            }
            pending.extend(term.children());
        }
        self.spellings.insert(hasher.finish())
    }

    /// Takes in the `coverage` of one instance, and gives whether any rules meet there for the first time.
    pub fn add(&mut self, coverage: &Coverage) -> bool {
        let known = self.neighbours.len();
        self.neighbours.extend(&coverage.pairs);
        let marks = |(rule, count): (&RuleId, &u64)| {
            let first = 2 * self.rules.binary_search(rule).unwrap_or(0);
            first..=first + usize::from(*count > 1)
        };
        let used: Bits = coverage.used.iter().flat_map(marks).collect();
        let grown =
            coverage.used.iter().flat_map(marks).filter(|i| self.companions[*i].include(&used));
        grown.count() > 0 || self.neighbours.len() > known
    }

    /// Two rules that have not met, if a few tries find such a pair.
    pub fn strangers(&self, rng: &mut Rng) -> Vec<RuleId> {
        let mut pick = || Some(rng.choice(0..self.rules.len())?);
        let mut pairs = std::iter::from_fn(|| pick().zip(pick())).take(4);
        let pair = pairs.find(|(a, b)| !self.companions[2 * a].contains(2 * b));
        pair.map_or(Vec::new(), |(a, b)| vec![self.rules[a], self.rules[b]])
    }
}
