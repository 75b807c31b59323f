//! Which rules a search used, and which of them met.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Limit;
use crate::ids::RuleId;
use crate::term::Term;

/// The most rules of one depth that wait for the rule above them.
const WAITING: usize = 8;

/// What searches have used. A rule is used once its premises hold, but for a last one that is a
/// tail call. That counts even if the rule above it then fails.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// How often each rule and clause was used.
    pub used: FxHashMap<RuleId, u64>,
    /// Those that were tried, whether they applied or not.
    pub tried: FxHashSet<RuleId>,
    /// A rule with one that gave it a premise or a call, or with the one just before it.
    pub pairs: FxHashSet<(RuleId, RuleId)>,
    /// The judgments that were tried.
    pub judgments: u64,
    /// The bits of the largest integer that was computed.
    pub widest: u64,
    /// If set, a search ends once it computes a number or a string of more nodes.
    pub largest: Option<u32>,
    /// The rules whose own rule has not ended, each with its depth.
    waiting: Vec<(RuleId, usize)>,
}

/// Where a search records its coverage, if anywhere.
pub type Recorder<'a> = Option<&'a RefCell<Coverage>>;

impl Coverage {
    /// Forgets all, and keeps the memory.
    pub fn clear(&mut self) {
        self.used.clear();
        self.tried.clear();
        self.pairs.clear();
        (self.judgments, self.widest) = (0, 0);
    }

    #[cold]
    pub(super) fn compute(&mut self, result: &Term) -> Result<(), Limit> {
        self.widest = self.widest.max(result.bits());
        if self.largest.is_some_and(|most| result.size() > most) {
            Err(Limit::Overflow)
        } else {
            Ok(())
        }
    }

    /// Records the end of a search that tried so many `judgments`.
    pub(super) fn end(&mut self, judgments: u64) {
        self.judgments += judgments;
        self.waiting.clear();
    }

    #[cold]
    pub(super) fn add(&mut self, rule: RuleId, depth: usize) {
        *self.used.entry(rule).or_default() += 1;
        while let Some((below, _)) = self.waiting.pop_if(|(_, own)| *own > depth) {
            self.pairs.insert((rule, below));
        }
        if let Some((before, _)) = self.waiting.last().filter(|(_, own)| *own == depth) {
            self.pairs.insert((rule, *before));
        }
        if self.waiting.iter().rev().nth(WAITING).is_some_and(|(_, own)| *own == depth) {
            self.waiting.pop();
        }
        self.waiting.push((rule, depth));
    }
}
