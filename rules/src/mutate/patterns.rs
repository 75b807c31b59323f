//! Wrong versions of a pattern, with which a rule applies where it should not.

use super::mutator::Mutator;
use super::mutator::Rarity::{Common, Occasional, Rare};
use super::spots::{Part, Spot};
use crate::expr::{Expr, Op};
use crate::ids::SortId;

impl Mutator<'_> {
    pub(super) fn change_pattern(&mut self, spot: &Spot) {
        let Some(sort) = spot.sort.filter(|sort| !self.signature.is_context(*sort)) else { return };
        let text = self.mention(spot);
        let did = format!("took any {} for {text}", self.signature.sort(sort).written);
        match &spot.expr.op {
            Op::Meta(meta, _) if self.rule.metavariables[meta.0].index().is_some() => {}
            Op::Meta(..) if self.is_compared(spot) => {
                let mut rule = self.rule.clone();
                let any = rule.invent(sort, spot.expr.span);
                self.add_wider(vec![spot.filled(rule, any)], Common, spot.part, &did);
            }
            Op::Meta(meta, own) if !self.signature.is_within(sort, *own) => {
                let mut rule = self.rule.clone();
                rule.metavariables[meta.0].sort = sort;
                let wider = Expr::new(Op::Meta(*meta, sort), [], spot.expr.span);
                for part in Part::all(&rule) {
                    super::spots::put(part.terms_mut(&mut rule), *meta, &wider);
                }
                self.add_wider(vec![rule], Occasional, spot.part, &did);
            }
            Op::Constant(term) => {
                self.take_anything(spot, sort, &did);
                for other in self.other_constants(term, sort) {
                    let other = Expr::new(Op::Constant(other), [], spot.expr.span);
                    let did = format!("took {} as it takes {text}", self.text(&other));
                    let rules = vec![spot.filled(self.rule.clone(), other), self.rule.clone()];
                    self.add_wider(rules, Occasional, spot.part, &did);
                }
            }
            Op::Node(_) => self.take_anything(spot, sort, &did),
            _ => {}
        }
    }

    fn take_anything(&mut self, spot: &Spot, sort: SortId, did: &str) {
        // A rule for every form at once is no mistake that anyone makes.
        let is_subject = spot.part == Part::Inputs && !self.form.is_function;
        if !is_subject && !self.signature.covers(spot.expr, sort) {
            let mut rule = self.rule.clone();
            let any = rule.invent(sort, spot.expr.span);
            let rule = spot.filled(rule, any);
            if !self.form.is_function && matches!(spot.expr.op, Op::Constant(_)) {
                self.add_fallback(rule.clone(), spot.part, did);
            }
            self.add_wider(vec![rule], Rare, spot.part, did);
        }
    }

    /// Whether the metavariable at `spot` has a value already, which it must equal.
    fn is_compared(&self, spot: &Spot) -> bool {
        let parts = spot.part.terms(self.rule).iter().flat_map(Expr::parts);
        let mut before = parts.take_while(|part| !std::ptr::eq(*part, spot.expr));
        spot.expr.meta().is_some_and(|meta| spot.known.contains(&meta))
            || before.any(|part| part.is_like(spot.expr))
    }
}
