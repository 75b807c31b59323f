//! A counterexample as text, with the derivations of its premises and why its conclusion fails.

use std::borrow::Cow;

use lamcheck_proofs::{Proof, Symbols};

use super::Cases;
use super::judge::{Judge, Witness};
use super::statement::{Conclusion, Statement};
use crate::expr::{Claim, Expr, Premise, Rule};
use crate::generate::nodes;
use crate::ids::Head;
use crate::run::{Answer, Found};
use crate::show::Printer;
use crate::term::{Term, Terms};
use crate::{Explanation, Language, Query};

/// An instance of which a property is false, or an example that does not hold.
#[derive(Clone, Debug, Default)]
pub struct Counterexample {
    /// The name of the property.
    pub law: &'static str,
    /// The number of the case that found it.
    pub case: u64,
    /// The conclusion, as it is written.
    pub expected: String,
    /// Each generated metavariable with its term.
    pub bindings: Vec<(String, String)>,
    /// Each metavariable that the claims which hold give, with its term.
    pub given: Vec<(String, String)>,
    /// The largest of the bindings.
    pub term: String,
    /// The size of `term`.
    pub nodes: usize,
    /// The premises, and then the conclusions.
    pub grounds: Vec<Ground>,
    /// What it must print, if it is an example that says.
    pub output: Option<String>,
}

/// One claim of the property, and what shows that it holds or that it fails.
#[derive(Clone, Debug)]
pub struct Ground {
    /// As the file has it.
    pub claim: String,
    /// Whether it holds.
    pub holds: bool,
    /// If it fails, a partial one at most.
    pub proofs: Vec<Proof>,
    /// Why it fails, or nothing.
    pub reasons: String,
}

impl Counterexample {
    fn lines(&self) -> impl Iterator<Item = String> {
        self.bindings.iter().map(|(name, term)| format!("{name} = {term}"))
    }

    /// The bindings, as `check` reads them.
    pub fn instance(&self) -> String {
        self.lines().collect::<Vec<_>>().join("\n")
    }

    /// What it refutes, as a golden file has it: the example, or the instance of the property.
    pub fn claim(&self) -> String {
        match self.law {
            Cases::EXAMPLES => self.term.clone(),
            law => self.lines().fold(format!("property {law}"), |text, line| text + "\n" + &line),
        }
    }

    /// Why the conclusion fails.
    pub fn reasons(&self) -> String {
        match self
            .grounds
            .iter()
            .filter(|own| !own.holds)
            .map(|own| &*own.reasons)
            .collect::<Vec<_>>()
        {
            reasons if reasons.is_empty() => "it has two outputs".to_owned(),
            reasons => reasons.join("\n"),
        }
    }
}

impl Ground {
    pub(super) fn failed(claim: String, Explanation { proof, reasons, .. }: Explanation) -> Ground {
        // A tree of one line would only say the claim again.
        Ground {
            claim,
            holds: false,
            proofs: proof.into_iter().filter(|own| own.lines.len() > 1).collect(),
            reasons,
        }
    }
}

pub struct Explainer<'a> {
    pub judge: &'a Judge<'a>,
    pub statement: &'a Statement,
    pub fuel: u64,
    pub symbols: Symbols,
}

impl Explainer<'_> {
    fn language(&self) -> &Language {
        self.judge.language
    }

    pub fn counterexample(&self, Witness { known, side }: Witness) -> Counterexample {
        let Statement { rule, premises, conclusion, .. } = self.statement;
        let (generated, given) = known.split_at(rule.inputs.len());
        let mut found = Counterexample {
            law: rule.name,
            bindings: self.bindings(&rule.inputs, generated),
            ..Counterexample::default()
        };
        let sizes = generated.iter().map(|term| nodes(&self.language().definition.signature, term));
        if let Some((nodes, (_, term))) =
            sizes.zip(&found.bindings).rev().max_by_key(|(nodes, _)| *nodes)
        {
            (found.nodes, found.term) = (nodes, term.clone());
        }
        found.expected = self.language().quote(rule.span, self.symbols);
        if let Conclusion::Deterministic(id) = conclusion {
            found.expected += " has at most one output";
            let search =
                self.judge.search(&self.language().relations.0[id.0], generated, self.fuel);
            let mut answers = search.watching(&[], true).answers;
            answers.dedup_by(|later, earlier| later.outputs == earlier.outputs);
            found.grounds.extend(answers.iter().take(2).map(|answer| {
                let outputs = self.bindings(&rule.outputs, &answer.outputs);
                let outputs: Vec<_> =
                    outputs.iter().map(|(name, term)| format!("{name} = {term}")).collect();
                let proofs = answer
                    .derivation
                    .iter()
                    .flat_map(|own| self.language().proof(own, self.symbols));
                let claim = format!("{}  with {}", self.claims(rule), outputs.join(", "));
                Ground { claim, holds: true, proofs: proofs.collect(), reasons: String::new() }
            }));
            return found;
        }
        found.given = self.bindings(&premises.rule.outputs, given);
        let inputs = [&premises.rule.inputs[..], &premises.rule.outputs].concat();
        for premise in &premises.rule.premises {
            let alone = Rule {
                inputs: inputs.clone(),
                premises: vec![premise.clone()],
                outputs: Vec::new(),
                ..rule.clone()
            };
            let query = self.language().query(Cow::Owned(alone), Terms::new());
            found.grounds.extend(query.map(|query| self.held(&query, &known)));
        }
        match (conclusion, side) {
            (Conclusion::Iff(sides), Some((own, shared))) => {
                let known: Terms = known.iter().chain(&shared).cloned().collect();
                found.given.extend(self.bindings(&sides[own].asked.rule.outputs, &shared));
                found.grounds.extend([
                    self.held(&sides[own].given, &known),
                    self.failed(&sides[1 - own].given, &known),
                ]);
            }
            (Conclusion::Any(claims), _) => {
                found.grounds.extend(claims.iter().map(|claim| self.failed(claim, &known)))
            }
            _ => {}
        }
        found
    }

    fn text(&self, term: &Term) -> String {
        let printer = Printer { groups_arguments: true, ..self.language().printer(self.symbols) };
        printer.term(term).unwrap_or_else(|limit| format!("({limit})"))
    }

    fn bindings(&self, carriers: &[Expr], terms: &[Term]) -> Vec<(String, String)> {
        let text = |term: &Term| self.text(term);
        let binding = |(carrier, term): (&Expr, &Term)| {
            let term = match term.head() {
                Head::NIL | Head::CONS => term.items().map(text).collect::<Vec<_>>().join(", "),
                _ => text(term),
            };
            (self.statement.name_of(self.language(), carrier, self.symbols), term)
        };
        carriers.iter().zip(terms).map(binding).collect()
    }

    fn claims(&self, rule: &Rule) -> String {
        let claims =
            rule.premises.iter().map(|claim| self.language().quote(claim.span, self.symbols));
        claims.collect::<Vec<_>>().join("  and  ")
    }

    fn held(&self, query: &Query, known: &[Term]) -> Ground {
        let proofs = match self.judge.search(&query.relation, known, self.fuel).first(true) {
            Found::Answer(Answer { derivation: Some(whole), .. }) => whole
                .premises
                .iter()
                .flat_map(|own| self.language().proof(own, self.symbols))
                .collect(),
            _ => Vec::new(),
        };
        Ground { claim: self.claims(&query.rule), holds: true, proofs, reasons: String::new() }
    }

    fn failed(&self, query: &Query, known: &[Term]) -> Ground {
        let failure = self.judge.search(&query.relation, known, self.fuel).failure();
        let explain =
            |failure: &_| self.language().explain_failure(failure, Some(&query.rule), self.symbols);
        let mut explanation: Explanation = failure.as_deref().map(explain).unwrap_or_default();
        let claim = failure.and_then(|failure| failure.misses.last()?.premise);
        explanation.reasons.extend(claim.and_then(|claim| self.sides(&query.rule, claim, known)));
        Ground::failed(self.claims(&query.rule), explanation)
    }

    /// What the calls and the arithmetic come to in the `claim` of `rule` that compares them.
    fn sides(&self, rule: &Rule, claim: usize, known: &[Term]) -> Option<String> {
        let Premise { claim: Claim::Equal | Claim::Unequal | Claim::Compare(_), args, .. } =
            &rule.premises[claim]
        else {
            return None;
        };
        let side = |side: &Expr| {
            let rule = Rule {
                premises: rule.premises[..claim].to_vec(),
                outputs: vec![side.clone()],
                ..rule.clone()
            };
            let query = self.language().query(Cow::Owned(rule), Terms::new()).ok()?;
            let Found::Answer(answer) =
                self.judge.search(&query.relation, known, self.fuel).first(false)
            else {
                return None;
            };
            Some(format!(
                "\n  {} = {}",
                self.language().quote(side.span, self.symbols),
                self.text(&answer.outputs[0])
            ))
        };
        Some(
            args.iter().filter(|own| !own.parts().all(Expr::is_pattern)).filter_map(side).collect(),
        )
    }
}
