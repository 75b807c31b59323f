//! Wrong versions of a rule's premises: one dropped, moved, repeated or turned round.

use super::mutator::Rarity::{Common, Occasional, Rare};
use super::mutator::{Mutator, ordinal};
use super::spots::{Part, is_mutable, put};
use crate::expr::{Claim, Expr, MetaId, Op, Premise, Rule};
use crate::ids::SortId;
use crate::term::Comparison;

impl Mutator<'_> {
    pub(super) fn change_premise(&mut self, i: usize) {
        let premise = &self.rule.premises[i];
        if is_mutable(premise) {
            self.drop_premise(i);
            self.change_claim(i);
        }
        if premise.claim.judgment().is_some() && premise.for_each.is_none() {
            self.postpone(i);
            self.repeat(i);
        }
    }

    fn sort(&self, meta: MetaId) -> SortId {
        self.rule.metavariables[meta.0].sort
    }

    /// The metavariables of premise `i` that have a value before it, and those that it gives one.
    fn flow(&self, i: usize) -> (Vec<MetaId>, Vec<MetaId>) {
        let earlier = self.rule.premises[..i].iter().flat_map(|premise| &premise.args);
        let known: Vec<_> = self.rule.inputs.iter().chain(earlier).flat_map(Expr::metas).collect();
        self.rule.premises[i]
            .args
            .iter()
            .flat_map(Expr::metas)
            .partition(|meta| known.contains(meta))
    }

    /// Each state that premise `i` takes and gives back, such as σ and σ′.
    fn states(&self, i: usize) -> Vec<(MetaId, MetaId)> {
        let Premise { claim, args, .. } = &self.rule.premises[i];
        let Some(form) = claim.judgment().map(|id| self.signature.form(id)) else {
            return Vec::new();
        };
        let (inputs, outputs) = form.split(args);
        let [taken, given] =
            [(inputs, &form.inputs), (outputs, &form.outputs)].map(|(terms, sorts)| {
                let positions = terms.into_iter().zip(sorts.iter().copied());
                Vec::from_iter(positions.flat_map(|(term, sort)| self.components(term, sort)))
            });
        let state = |(after, sort): &(MetaId, SortId)| {
            Some((taken.iter().find(|(_, own)| own == sort)?.0, *after))
        };
        given.iter().filter_map(state).filter(|(before, after)| before != after).collect()
    }

    /// `term` if it is a metavariable, or those of a configuration such as `⟨c, σ⟩`, each with the
    /// sort of its position.
    fn components(&self, term: &Expr, sort: SortId) -> Vec<(MetaId, SortId)> {
        match term.op {
            Op::Meta(meta, _) => vec![(meta, sort)],
            Op::Node(head) if self.signature.sort(sort).heads.iter().nth(1).is_none() => {
                let children = term.args.iter().zip(&self.signature.constructor(head).children);
                children.flat_map(|(child, sort)| self.components(child, *sort)).collect()
            }
            _ => Vec::new(),
        }
    }

    fn may_print(&self, i: usize) -> bool {
        let (definition, premises) =
            (&self.language.definition, vec![self.rule.premises[i].clone()]);
        let needed = || definition.needed_by([&Rule { premises, ..Rule::default() }]);
        let prints = |rule: &Rule| rule.premises.iter().any(|own| own.claim == Claim::Print);
        definition.prints() && needed().iter().flat_map(|id| &definition.rules[id.0]).any(prints)
    }

    /// Puts `new` for `meta` in all that follows premise `i`.
    fn put_after(rule: &mut Rule, i: usize, meta: MetaId, new: &Expr) {
        for part in Part::all(rule).skip(i + 2) {
            put(part.terms_mut(rule), meta, new);
        }
    }

    /// What it would have given is what it was given: the same store, or a term not evaluated.
    fn drop_premise(&mut self, i: usize) {
        let (mut rule, (taken, given), mut did) =
            (self.rule.clone(), self.flow(i), "were left out".to_owned());
        let states = self.states(i);
        for after in given.into_iter().filter(|meta| self.rule.uses(*meta) > 1) {
            let alike = taken
                .iter()
                .filter(|own| self.signature.are_nested(self.sort(**own), self.sort(after)));
            let state = states.iter().find(|(_, own)| *own == after).map(|(before, _)| before);
            let nearest = alike.min_by_key(|own| self.sort(**own) != self.sort(after));
            if let Some(before) = state.or(nearest) {
                let (old, new) = (self.metavariable(after), self.metavariable(*before));
                did += &format!(", with {} for {}", self.text(&new), self.text(&old));
                Mutator::put_after(&mut rule, i, after, &new);
            }
        }
        rule.premises.remove(i);
        self.add_wider(vec![rule], Common, Part::Premise(i), &did);
    }

    fn change_claim(&mut self, i: usize) {
        let sign = |claim| match claim {
            Claim::Compare(comparison) => comparison.name(),
            Claim::Unequal => "≠",
            _ => "=",
        };
        let own = self.rule.premises[i].claim;
        let others = match own {
            Claim::Compare(_) => {
                Comparison::ALL.iter().map(|other| Claim::Compare(*other)).collect()
            }
            Claim::Equal | Claim::Unequal => vec![Claim::Unequal],
            _ => return,
        };
        for other in others.into_iter().chain([Claim::Equal]).filter(|other| *other != own) {
            let mut rule = self.rule.clone();
            rule.premises[i].claim = other;
            let did = format!("used {}, not {}", sign(other), sign(own));
            self.add_wider(vec![rule], Common, Part::Premise(i), &did);
        }
    }

    /// Runs premise `i` after a later judgment, with the states passed along in the new order.
    fn postpone(&mut self, i: usize) {
        let premises = &self.rule.premises;
        let later = (i + 1..premises.len()).filter(|j| premises[*j].claim.judgment().is_some());
        for j in later.take(1) {
            let (mut rule, mut has_effects) =
                (self.rule.clone(), self.may_print(i) && self.may_print(j));
            for (first, second) in self.states(i) {
                let next = self.states(j).into_iter().find(|(before, _)| *before == second);
                let Some((_, third)) = next else { continue };
                let [first_term, second_term, third_term] =
                    [first, second, third].map(|meta| self.metavariable(meta));
                put(&mut rule.premises[j].args, second, &first_term);
                put(&mut rule.premises[j].args, third, &second_term);
                put(&mut rule.premises[i].args, second, &third_term);
                put(&mut rule.premises[i].args, first, &second_term);
                has_effects = true;
            }
            rule.premises[i..=j].rotate_left(1);
            if has_effects {
                let did = format!("came after its {}", ordinal(j));
                self.add(vec![rule], Common, Part::Premise(i), &did);
            }
        }
    }

    /// Runs premise `i` once more: as it is, or for a part that the rule should leave alone, such
    /// as the other branch of an `if`.
    fn repeat(&mut self, i: usize) {
        let (premise, states) = (&self.rule.premises[i], self.states(i));
        let Some(form) = premise.claim.judgment().map(|id| self.signature.form(id)) else { return };
        let again = |swapped: Option<(MetaId, MetaId)>| {
            let (mut rule, mut args) = (self.rule.clone(), premise.args.clone());
            let mut renewed = Vec::new();
            for (before, after) in &states {
                let newest = rule.invent(self.sort(*after), premise.span);
                Mutator::put_after(&mut rule, i, *after, &newest);
                put(&mut args, *after, &newest);
                put(&mut args, *before, &self.metavariable(*after));
                renewed.extend(newest.meta());
            }
            swapped.iter().for_each(|(old, new)| put(&mut args, *old, &self.metavariable(*new)));
            let outputs = args.iter_mut().zip(&form.is_output).filter(|(_, is_output)| **is_output);
            outputs.for_each(|(output, _)| ignore_all_but(output, &renewed, &mut rule));
            rule.premises.insert(i + 1, Premise { args, ..premise.clone() });
            vec![rule]
        };
        let mut changes = Vec::new();
        if !states.is_empty() || self.may_print(i) {
            changes.push((again(None), Rare, "ran twice".to_owned()));
        }
        let (taken, _) = self.flow(i);
        let inputs = self.rule.inputs.iter().flat_map(Expr::metas);
        for unused in inputs.filter(|meta| self.rule.uses(*meta) == 1) {
            if let Some(own) = taken.iter().find(|own| self.sort(**own) == self.sort(unused)) {
                let did = format!("ran for {} as well", self.text(&self.metavariable(unused)));
                changes.push((again(Some((*own, unused))), Occasional, did));
            }
        }
        for (rules, rarity, did) in changes {
            self.add(rules, rarity, Part::Premise(i), &did);
        }
    }
}

/// Makes `pattern`, of `rule`, take anything wherever it has none of the metavariables to be `kept`.
fn ignore_all_but(pattern: &mut Expr, kept: &[MetaId], rule: &mut Rule) {
    if pattern.metas().any(|meta| kept.contains(&meta)) {
        pattern.args.iter_mut().for_each(|arg| ignore_all_but(arg, kept, rule));
    } else {
        *pattern = rule.invent(SortId::ANY, pattern.span);
    }
}
