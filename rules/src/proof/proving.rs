//! Proves a program or a query, or follows its failure down to the deepest premise that failed.

use std::rc::Rc;

use lamcheck_proofs::written::Trouble;
use lamcheck_proofs::{Proof, Symbols};

use super::lines::{Judgment, Lines};
use super::reasons::Reasons;
use crate::expr::Rule;
use crate::run::{Cause, Derivation, Failure, Found, Miss};
use crate::term::Term;
use crate::{Language, Limit, Query, Reply};

/// A reply, with what shows it.
#[derive(Debug)]
pub struct Proving {
    /// What it comes to.
    pub reply: Reply,
    /// One for each judgment that was asked for. If there is no derivation, a partial one.
    pub proofs: Vec<Proof>,
    /// Why there is no derivation, or nothing.
    pub reasons: String,
    /// What the checker has against the proofs. If it finds one wrong, the search has a bug.
    pub flaw: Option<Trouble>,
}

/// Why there is no derivation.
#[derive(Debug, Default)]
pub struct Explanation {
    /// The tree down to the deepest premise that failed.
    pub proof: Option<Proof>,
    /// A line about that premise, and an indented one for each rule that came close.
    pub reasons: String,
    /// What the rules on the way there printed.
    pub printed: String,
}

#[doc(hidden)]
impl Language {
    pub fn prove(&self, query: &Query, fuel: u64, symbols: Symbols) -> Proving {
        let unproved =
            |reply| Proving { reply, proofs: Vec::new(), reasons: String::new(), flaw: None };
        // An endless search is found out sooner, and in far less memory, when nothing is recorded.
        let search = self.search(query, fuel);
        let found = match search.first(false) {
            Found::Answer(_) => search.first(true),
            other => other,
        };
        match found {
            Found::Answer(answer) => {
                let flaw =
                    answer.derivation.as_ref().and_then(|whole| self.check_derivation(whole).err());
                let derivations = answer.derivation.iter().flat_map(|whole| &whole.premises);
                match derivations.map(|derivation| self.proof(derivation, symbols)).collect() {
                    Ok(proofs) => {
                        Proving { proofs, flaw, ..unproved(self.reply(query, &answer, symbols)) }
                    }
                    Err(limit) => unproved(Reply::Limit(limit)),
                }
            }
            Found::Nothing => {
                let Explanation { proof, reasons, .. } = self.explain(query, fuel, symbols);
                Proving {
                    reply: Reply::NoRule,
                    proofs: proof.into_iter().collect(),
                    reasons,
                    flaw: None,
                }
            }
            Found::Limit(limit) => unproved(Reply::Limit(limit)),
        }
    }

    pub(crate) fn proof(&self, derivation: &Derivation, symbols: Symbols) -> Result<Proof, Limit> {
        let mut lines = Lines::new(self, symbols, &derivation.inputs);
        lines.add_derivation(derivation)?;
        Ok(lines.finish())
    }

    /// For a `query` whose reply is `NoRule`.
    pub fn explain(&self, query: &Query, fuel: u64, symbols: Symbols) -> Explanation {
        match self.search(query, fuel).failure() {
            Some(failure) => self.explain_failure(&failure, Some(&query.rule), symbols),
            None => Explanation {
                reasons: "no rule applies, and the search is too long to show where".to_owned(),
                ..Explanation::default()
            },
        }
    }

    /// `query` is the rule of the `failure`, if that is of no judgment.
    pub(crate) fn explain_failure(
        &self,
        failure: &Failure,
        query: Option<&Rule>,
        symbols: Symbols,
    ) -> Explanation {
        let mut chain = vec![(failure, self.furthest(failure))];
        while let Some(below) = chain.last().and_then(|(_, miss)| self.below((*miss)?)) {
            chain.push((below, self.furthest(below)));
        }
        let (words, (deepest, miss)) = (Reasons::new(self, symbols), chain[chain.len() - 1]);
        let reasons = match (deepest.relation, query.zip(miss)) {
            (Some(relation), _) => words.of_goal(relation, deepest),
            (None, Some((rule, miss))) if rule.inputs.is_empty() => {
                format!("this does not hold: {}", words.of_cause(miss, None))
            }
            (None, Some((rule, miss))) if rule.name == "program" => {
                format!("the `program` line {}", words.of_miss(rule, miss))
            }
            (None, Some((rule, miss))) => format!("it {}", words.of_miss(rule, miss)),
            (None, None) if query.is_some_and(|rule| rule.name != "program") => {
                "it does not hold".to_owned()
            }
            (None, None) => "this does not match the `program` line".to_owned(),
        };
        let printed = chain.iter().filter_map(|(_, miss)| Some((*miss)?.printed.text())).collect();
        Explanation {
            proof: self.partial_proof(&chain, symbols).ok().filter(|proof| !proof.lines.is_empty()),
            reasons,
            printed,
        }
    }

    /// The rule that got furthest.
    fn furthest<'a>(&self, failure: &'a Failure) -> Option<&'a Miss> {
        let rank = |miss: &&Miss| {
            (
                miss.held.len(),
                self.below(miss).map(|below| below.inputs.iter().map(Term::size).max()),
                miss.step,
            )
        };
        failure.misses.iter().rev().max_by_key(rank)
    }

    /// The failure that is behind `miss`. That a value takes no step is no failure to look into.
    fn below<'a>(&self, miss: &'a Miss) -> Option<&'a Failure> {
        let (Cause::Underivable(below) | Cause::Unreached(_, Some(below))) = &miss.cause else {
            return None;
        };
        let (signature, form) =
            (&self.definition.signature, self.definition.signature.form(below.relation?));
        let has_value = |term: &Term| {
            signature.is_value(term)
                || signature.is_configuration(term)
                    && term.children().iter().any(|part| signature.is_value(part))
        };
        let is_finished =
            form.steps.is_some() && below.inputs[form.fixed_inputs()..].iter().any(has_value);
        let is_asked = miss.is_of_query && matches!(miss.cause, Cause::Underivable(_));
        (!is_finished || is_asked).then_some(below)
    }

    fn partial_proof(
        &self,
        chain: &[(&Failure, Option<&Miss>)],
        symbols: Symbols,
    ) -> Result<Proof, Limit> {
        let mut lines = Lines::new(self, symbols, &chain[chain.len().min(2) - 1].0.inputs);
        let mut add_all = |derivations: &[Rc<Derivation>]| {
            derivations.iter().map(|own| lines.add_derivation(own)).collect::<Result<Vec<_>, _>>()
        };
        // What held comes first, from the root down, and then the failed judgments from the deepest up.
        let mut levels = Vec::new();
        for (i, (failure, miss)) in chain.iter().enumerate() {
            let mut held = miss
                .filter(|_| failure.relation.is_some())
                .map_or(Ok(Vec::new()), |miss| add_all(&miss.held))?;
            let steps = match miss.map(|miss| &miss.cause) {
                Some(Cause::Unreached(steps, _)) if i + 1 < chain.len() => {
                    Some((steps, add_all(&steps.premises)?))
                }
                Some(Cause::OtherOutputs(other) | Cause::Unreached(other, _)) => {
                    held.extend(add_all(std::slice::from_ref(other))?);
                    None
                }
                _ => None,
            };
            levels.push((held, steps));
        }
        let mut below = None;
        for ((failure, miss), (mut premises, steps)) in chain.iter().zip(levels).rev() {
            let rule = miss.map(|miss| miss.rule).filter(|_| below.is_some());
            if let Some((Derivation { relation: Some(relation), inputs, .. }, taken)) =
                steps.map(|(steps, taken)| (&**steps, taken))
            {
                let judgment = Judgment {
                    relation: *relation,
                    is_steps: true,
                    inputs,
                    outputs: None,
                    rule: None,
                };
                below = Some(lines.add(judgment, taken.into_iter().chain(below).collect())?);
            }
            premises.extend(below);
            if let Some(relation) = failure.relation {
                below = Some(lines.add(
                    Judgment {
                        relation,
                        is_steps: false,
                        inputs: &failure.inputs,
                        outputs: None,
                        rule,
                    },
                    premises,
                )?);
            }
        }
        Ok(lines.finish())
    }
}
