//! Replaces some rules of a loaded relation, and plans only those again.

use std::mem::swap;
use std::ops::Range;

use super::direct::{Code, find_shared};
use super::index::Index;
use super::scan::Scan;
use super::{Plan, Relations, refocus};
use crate::definition::Definition;
use crate::expr::Rule;
use crate::ids::{RelationId, RuleId};

/// Rules that are ready to take the place of others. The relation must have no shortcut.
#[derive(Debug)]
pub struct Patch {
    id: RelationId,
    /// Where the right rules start, and how many rules the next swap takes out.
    start: usize,
    displaced: usize,
    rules: Vec<Rule>,
    plans: Vec<Plan>,
    code: Vec<Option<Code>>,
    /// Whether they go before the other rules, and whether they have been swapped in.
    goes_first: bool,
    is_in: bool,
    /// `None` if the rules take the same inputs as those that they replace.
    index: Option<Index>,
}

impl Patch {
    /// `rules` in place of the `replaced` rules of `id`, unless one has a mode error.
    pub fn new(
        definition: &Definition,
        relations: &Relations,
        id: RelationId,
        replaced: Range<usize>,
        rules: Vec<Rule>,
        goes_first: bool,
    ) -> Option<Patch> {
        let (signature, old) = (&definition.signature, &definition.rules[id.0]);
        let (form, index) = (signature.form(id), &relations.0[id.0].index);
        let plans = refocus::as_written(signature, id, &rules)
            .iter()
            .map(|(rule, variant)| Plan::new(signature, rule, Some(form), *variant).ok())
            .collect::<Option<Vec<_>>>()?;
        let code = plans.iter().map(|plan| Code::new(signature, plan, form, index.input()));
        let takes_the_same = |(new, old): (&Rule, &Rule)| {
            new.inputs.iter().zip(&old.inputs).all(|(new, old)| new.is_like(old))
        };
        let keeps_index = !goes_first
            && rules.len() == replaced.len()
            && rules.iter().zip(&old[replaced.clone()]).all(takes_the_same);
        let mut all = Vec::from_iter(old[..replaced.start].iter().chain(&rules));
        all.rotate_right(if goes_first { rules.len() } else { 0 });
        all.extend(&old[replaced.end..]);
        let index = (!keeps_index).then(|| index.of_other_rules(signature, &all));
        let (start, displaced) = (replaced.start, replaced.len());
        Some(Patch {
            id,
            start,
            displaced,
            code: code.collect(),
            plans,
            rules,
            goes_first,
            is_in: false,
            index,
        })
    }

    /// Whether its rules take the same inputs as those that they replace.
    pub fn takes_the_same(&self) -> bool {
        self.index.is_none()
    }

    /// Changes places with the rules that it replaces, so that a second call undoes the first.
    pub fn swap(&mut self, definition: &mut Definition, relations: &mut Relations) {
        /// Takes the `range` out of `all`, and puts `own` in at `place`.
        fn exchange<T>(all: &mut Vec<T>, range: Range<usize>, own: &mut Vec<T>, place: usize) {
            let taken = all.drain(range).collect();
            all.splice(place..place, std::mem::replace(own, taken));
        }
        let (relation, rules) = (&mut relations.0[self.id.0], &mut definition.rules[self.id.0]);
        let patched = if self.goes_first { 0 } else { self.start };
        let (from, to) = if self.is_in { (patched, self.start) } else { (self.start, patched) };
        let range = from..from + std::mem::replace(&mut self.displaced, self.rules.len());
        exchange(rules, range.clone(), &mut self.rules, to);
        exchange(&mut relation.plans, range.clone(), &mut self.plans, to);
        exchange(&mut relation.code, range, &mut self.code, to);
        self.is_in = !self.is_in;
        self.index.iter_mut().for_each(|index| swap(index, &mut relation.index));
        for (i, plan) in relation.plans.iter_mut().enumerate() {
            (plan.rule, plan.source) = (i, Some(RuleId(self.id, i)));
        }
        relation.scan = Scan::new(&definition.signature, self.id, rules);
        for code in relation.code.iter_mut().flatten() {
            relation.registers = relation.registers.max(code.registers);
            code.shared = 0;
        }
        find_shared(&mut relation.code);
    }
}
