//! Checks a derivation that the search has found, as a written one is checked.

use lamcheck_proofs::Symbols;
use lamcheck_proofs::written::{Attempt, Ground, Trouble};
use rustc_hash::FxHashSet;

use super::blame::Blame;
use super::inference::{Checks, Inference, Statement};
use super::steps;
use crate::Language;
use crate::run::Derivation;

impl Language {
    /// Objects to a judgment of `whole` that is wrong, or else to one that cannot be checked.
    pub(crate) fn check_derivation(&self, whole: &Derivation) -> Attempt<()> {
        let (checks, blame) =
            (Checks::new(self), Blame { language: self, symbols: Symbols::Unicode });
        let statement = |Derivation { relation, rule, inputs, outputs, .. }: &Derivation| {
            let terms = self.definition.signature.form((*relation)?).join(inputs, outputs);
            Some(Statement {
                relation: (*relation)?,
                is_steps: rule.is_none(),
                terms: terms.into_iter().cloned().collect(),
            })
        };
        let (mut pending, mut seen, mut doubt) = (vec![whole], FxHashSet::default(), Ok(()));
        while let Some(derivation) = pending.pop() {
            let premises = derivation.premises.iter().map(|premise| &**premise);
            pending.extend(
                premises.clone().filter(|premise| seen.insert(std::ptr::from_ref(*premise))),
            );
            let Some(conclusion) = &statement(derivation) else { continue };
            let premises: Vec<_> = premises.filter_map(statement).collect();
            let (lines, numbers) =
                (&Vec::from_iter(&premises), &Vec::from_iter(1..=premises.len()));
            let checked = match derivation.rule.map(|rule| Inference {
                conclusion,
                rule,
                lines,
                is_cited: true,
            }) {
                None => steps::path(blame, conclusion, lines, Some(numbers)),
                Some(inference) => checks.premises(inference).map_err(|flaw| {
                    let Trouble(ground, message) = blame.flaw(&flaw, inference, numbers);
                    Trouble(ground, format!("{}: {message}", checks.rule(inference).name))
                }),
            };
            match checked {
                Ok(_) => {}
                Err(wrong @ Trouble(Ground::Wrong, _)) => return Err(wrong),
                Err(other) => doubt = doubt.and(Err(other)),
            }
        }
        doubt
    }
}
