//! All the steps from a state, and all the rules by which one of them can be derived.

use rustc_hash::FxHashSet;

use crate::plan::{Plan, Relation, Variant};
use crate::run::{Machine, Thoroughness};
use crate::stepping::{State, Stepper, Transition};
use crate::term::Terms;
use crate::{Language, Limit};

/// The judgments that each of the two may try.
const FUEL: u64 = 1_000_000;

impl Stepper<'_> {
    pub(super) fn transitions(&self, state: &State) -> Result<Vec<Transition>, Limit> {
        let Language { definition, relations, .. } = self.language;
        let mut machine = Machine::new(definition, relations, Thoroughness::AllAnswers, FUEL, true);
        let answers = machine.step_from(self.judgment, state.0.clone())?.answers;
        Ok(answers.into_iter().map(|answer| self.transition(state, answer)).collect())
    }

    /// A search keeps one derivation of each answer, so each rule is run by itself.
    pub(super) fn rules_between(
        &self,
        from: &State,
        to: &State,
    ) -> Result<Vec<&'static str>, Limit> {
        let Language { definition, relations, .. } = self.language;
        let signature = &definition.signature;
        let outputs = Terms::from(&to.0[signature.form(self.judgment).fixed_inputs()..]);
        let (mut pending, mut seen) =
            (vec![(self.judgment, from.0.clone(), outputs)], FxHashSet::default());
        let (mut names, mut fuel) = (Vec::new(), FUEL);
        while let Some((id, inputs, outputs)) = pending.pop() {
            for rule in &definition.rules[id.0] {
                let Ok(plan) =
                    Plan::new(signature, rule, Some(signature.form(id)), Variant::default())
                else {
                    continue;
                };
                let relation = Relation::lone(signature, plan);
                let mut machine =
                    Machine::new(definition, relations, Thoroughness::AllAnswers, fuel, true);
                let answers = machine.solve(&relation, inputs.clone())?.answers;
                fuel = fuel.saturating_sub(machine.judgments);
                for derivation in answers
                    .iter()
                    .filter(|own| own.outputs == outputs)
                    .flat_map(|own| &own.derivation)
                {
                    names.push(rule.name);
                    let premises = derivation.premises.iter().filter(|own| own.rule.is_some());
                    let premises = premises.filter_map(|own| {
                        Some((own.relation?, own.inputs.clone(), own.outputs.clone()))
                    });
                    pending.extend(premises.filter(|premise| seen.insert(premise.clone())));
                }
            }
        }
        Ok(names)
    }
}
