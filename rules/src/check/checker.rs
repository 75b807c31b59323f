//! Tests properties on one thread: on a block of cases, on one instance, or on the examples.

use std::hash::BuildHasher;

use lamcheck_proofs::Symbols;
use rustc_hash::FxBuildHasher;

use super::Cases;
use super::counterexample::{Counterexample, Explainer, Ground};
use super::instances::Instances;
use super::judge::{Effort, Judge, Outcome};
use super::shrinking::Shrinker;
use super::statement::{Conclusion, Statement};
use super::tally::{Checked, Tally};
use super::trial::Trial;
use crate::file::Snippet;
use crate::generate::nodes;
use crate::run::Found;
use crate::term::Terms;
use crate::{Language, Refusal};

/// Tests properties on one thread.
pub struct Checker<'a> {
    pub(super) cases: &'a Cases,
    pub(super) judge: Judge<'a>,
}

impl<'a> Checker<'a> {
    /// Takes the properties that `cases` names.
    pub fn new(language: &'a Language, cases: &'a Cases) -> Checker<'a> {
        let watched = cases.laws.iter().filter_map(|law| {
            match Statement::named(language, law)?.ok()?.conclusion {
                Conclusion::Deterministic(id) => Some(id),
                _ => None,
            }
        });
        Checker { cases, judge: Judge::new(language, watched.collect()) }
    }

    fn instances(&self, law: &'static str, first: u64) -> Option<Instances<'a>> {
        let (language, seed) =
            (self.judge.language, FxBuildHasher.hash_one((self.cases.seed, law, first)));
        Some(Instances::new(language, Statement::named(language, law)?.ok()?, seed))
    }

    /// Runs the cases with these `indices` as one block, up to the first with a counterexample. It is
    /// shrunk and explained only if it `explains`.
    pub fn block(&self, indices: &mut dyn Iterator<Item = u64>, explains: bool) -> Checked {
        let (mut indices, mut checked) = (indices.peekable(), Checked::default());
        let Some(&first) = indices.peek() else { return checked };
        let trials = self.cases.laws.iter().filter_map(|law| self.instances(law, first));
        let mut trials: Vec<_> =
            trials.map(|own| Trial::new(own, &self.judge, self.cases)).collect();
        while let (true, Some(case)) = (checked.findings.is_empty(), indices.peek().copied()) {
            for trial in &mut trials {
                let driver = trial.instances.statement.rule.name;
                let own = trial.case(case).err().map(|terms| (driver, terms));
                for (law, terms) in own.into_iter().chain(self.conflict()) {
                    if checked.findings.iter().all(|known| known.law != law) {
                        let found = if explains {
                            self.refute(law, terms, true)
                        } else {
                            Some(Counterexample { law, ..Counterexample::default() })
                        };
                        checked
                            .findings
                            .extend(found.map(|found| Counterexample { case, ..found }));
                    }
                }
            }
            checked.cases += 1;
            indices.next();
        }
        checked.tallies.extend(
            trials.into_iter().map(|trial| (trial.instances.statement.rule.name, trial.tally)),
        );
        checked
    }

    /// The property that a judgment with two outputs has just broken, and the inputs.
    pub(super) fn conflict(&self) -> Option<(&'static str, Terms)> {
        let (id, inputs) = self.judge.conflict.take()?;
        let name = self.judge.language.definition.signature.form(id).name;
        let law =
            self.cases.laws.iter().find(|law| law.strip_prefix("deterministic-") == Some(name))?;
        Some((law, inputs))
    }

    /// The counterexample to `law` that `terms` are, or that they lead to if it `shrinks`.
    fn refute(&self, law: &'static str, mut terms: Terms, shrinks: bool) -> Option<Counterexample> {
        let (judge, mut instances) =
            (Judge::new(self.judge.language, Vec::new()), self.instances(law, u64::MAX)?);
        let (fuel, symbols) = (self.cases.fuel, self.cases.symbols);
        let fails = |statement: &Statement, terms: &Terms, effort| match judge
            .judge(statement, terms, effort)
        {
            Outcome::Broken(witness) => Some(witness),
            _ => None,
        };
        let effort = Effort::both(fuel)
            .into_iter()
            .find(|effort| fails(&instances.statement, &terms, *effort).is_some())?;
        if shrinks {
            terms = Shrinker::new(&mut instances, &judge, effort).shrink(terms);
        }
        let (statement, fuel) = (&instances.statement, fuel.saturating_mul(16));
        Some(
            Explainer { judge: &judge, statement, fuel, symbols }
                .counterexample(fails(statement, &terms, effort)?),
        )
    }

    /// Tests the properties of which `text` is an instance. It starts `offset` bytes into its source.
    pub fn instance(&self, text: &str, offset: usize) -> Result<Checked, Refusal> {
        let (language, mut checked) =
            (self.judge.language, Checked { cases: 1, ..Checked::default() });
        let mut error = None;
        for statement in self.cases.laws.iter().filter_map(|law| Statement::named(language, law)) {
            let statement = statement?;
            let terms = match statement.read(language, Snippet::new(text, offset)) {
                Ok(terms) => terms,
                Err(remark) => {
                    error = error.or(Some(remark));
                    continue;
                }
            };
            self.judge.coverage.borrow_mut().clear();
            let outcome = self.judge.judge(
                &statement,
                &terms,
                Effort { fuel: self.cases.fuel, persists: true },
            );
            checked.tallies.entry(statement.rule.name).or_default().count(
                &self.judge,
                &outcome,
                &terms,
            );
            if let Outcome::Broken(_) = outcome {
                checked.findings.extend(self.refute(statement.rule.name, terms, false));
            }
        }
        error
            .filter(|_| checked.tallies.is_empty())
            .map_or(Ok(checked), |own| Err(Refusal::Unreadable(own)))
    }

    /// Runs each example with so much `fuel`.
    pub fn examples(&self, fuel: u64) -> Checked {
        let (language, mut checked, mut tally) =
            (self.judge.language, Checked::default(), Tally::default());
        for (text, query) in language.examples() {
            self.judge.coverage.borrow_mut().clear();
            let found = query
                .iter()
                .map(|query| (query, self.judge.search(&query.relation, &[], fuel).first(false)))
                .next();
            match found {
                Some((query, Found::Answer(_))) => {
                    tally.count(&self.judge, &Outcome::Held, &[]);
                    self.judge.answers(
                        &query.relation,
                        &[],
                        Effort { fuel: self.cases.fuel, persists: false },
                    );
                    let conflict = self
                        .conflict()
                        .filter(|(law, _)| checked.findings.iter().all(|known| known.law != *law));
                    checked
                        .findings
                        .extend(conflict.and_then(|(law, terms)| self.refute(law, terms, true)));
                }
                Some((query, Found::Nothing)) => {
                    let text = if self.cases.symbols == Symbols::Ascii {
                        crate::token::ascii(&text)
                    } else {
                        text
                    };
                    let grounds = vec![Ground::failed(
                        text.clone(),
                        language.explain(query, fuel, self.cases.symbols),
                    )];
                    let constants = query.rule.terms().filter_map(|own| {
                        if let crate::expr::Op::Constant(term) = &own.op {
                            Some(term)
                        } else {
                            None
                        }
                    });
                    let nodes =
                        constants.map(|term| nodes(&language.definition.signature, term)).sum();
                    checked.findings.push(Counterexample {
                        law: Cases::EXAMPLES,
                        expected: text.clone(),
                        term: text,
                        nodes,
                        grounds,
                        output: query.rule.printed.clone(),
                        ..Counterexample::default()
                    });
                }
                _ => tally.undecided += 1,
            }
        }
        checked
            .tallies
            .extend((!language.definition.examples.is_empty()).then_some((Cases::EXAMPLES, tally)));
        checked
    }
}
