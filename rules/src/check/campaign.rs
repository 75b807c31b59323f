//! Runs the cases. Each gives each property a few of the smallest instances, one that is made at random,
//! and those that this steps to. The cases of a block learn from one another, and from no others.

use std::hash::BuildHasher;

use lamcheck_harness::Campaign;
use lamcheck_proofs::Symbols;
use rustc_hash::FxBuildHasher;

use super::counterexample::{Counterexample, Explainer, Ground};
use super::instances::Instances;
use super::judge::{Effort, Judge, Outcome};
use super::novelty::Novelty;
use super::shrinking::shrink;
use super::statement::{Conclusion, Statement};
use super::tally::{Checked, Tally};
use crate::file::Snippet;
use crate::generate::nodes;
use crate::per_thread::PerThread;
use crate::run::Found;
use crate::term::Terms;
use crate::{Language, Refusal};

/// How many small instances go with each case, and how many steps from its random one.
const ENUMERATED: u64 = 2;
const STEPS: usize = 4;
/// One case in so many gets all the fuel. The others get that share of it, since a term that needs
/// more is likely to be endless.
const THOROUGH: u64 = 16;
/// After a counterexample, the other properties get at least so many cases.
const FEWEST: u64 = 400;

/// What decides the cases.
#[derive(Clone, Debug)]
pub struct Cases {
    /// What every choice follows from.
    pub seed: u64,
    /// The mean size that the solver aims at.
    pub size: usize,
    /// The most judgments that one search may try.
    pub fuel: u64,
    /// The properties to test.
    pub laws: Vec<&'static str>,
    /// Those of the counterexamples.
    pub symbols: Symbols,
}

impl Cases {
    /// What stands for the examples among the properties.
    pub const EXAMPLES: &str = "example";
    /// The usual size.
    pub const SIZE: usize = 12;
    /// The usual fuel.
    pub const FUEL: u64 = 4_000;

    /// The usual cases, for each property that can be run.
    pub fn new(language: &Language, seed: u64) -> Cases {
        let laws =
            language.laws().into_iter().filter(|law| law.obstacle.is_none()).map(|law| law.name);
        Cases {
            seed,
            size: Cases::SIZE,
            fuel: Cases::FUEL,
            laws: laws.collect(),
            symbols: Symbols::Unicode,
        }
    }
}

/// A property.
pub struct Law {
    /// What `--law` calls it.
    pub name: &'static str,
    /// Why it cannot be run, if so.
    pub obstacle: Option<Refusal>,
}

/// Tests properties on one thread.
pub struct Checker<'a> {
    pub(super) cases: &'a Cases,
    pub(super) judge: Judge<'a>,
}

/// One property in one block of cases.
struct Trial<'a> {
    instances: Instances<'a>,
    novelty: Novelty,
    tally: Tally,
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
        let novelty = || Novelty::new(&self.judge.language.definition);
        let trials = self.cases.laws.iter().filter_map(|law| self.instances(law, first));
        let mut trials: Vec<_> = trials
            .map(|instances| Trial { instances, novelty: novelty(), tally: Tally::default() })
            .collect();
        while let (true, Some(case)) = (checked.findings.is_empty(), indices.peek().copied()) {
            for trial in &mut trials {
                let driver = trial.instances.statement.rule.name;
                let own = self.case(trial, case).err().map(|terms| (driver, terms));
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

    /// Fails with a counterexample.
    fn case(&self, trial: &mut Trial, case: u64) -> Result<(), Terms> {
        let persists = case % THOROUGH == THOROUGH - 1;
        let effort = Effort {
            fuel: if persists { self.cases.fuel } else { self.cases.fuel.div_ceil(THOROUGH) },
            persists,
        };
        for number in (0..ENUMERATED).map(|i| case.saturating_mul(ENUMERATED).saturating_add(i)) {
            if let Some(terms) = trial.instances.enumerated(number) {
                self.try_instance(
                    trial,
                    &terms,
                    Effort { persists: persists || case < THOROUGH, ..effort },
                )?;
            }
        }
        let rng = &mut trial.instances.solver.random.rng;
        let size = 1 + (rng.f64().powi(2) * 3.0 * self.cases.size as f64) as isize;
        let wanted = if rng.bool() { trial.novelty.strangers(rng) } else { Vec::new() };
        let (way, Some(mut terms)) = trial.instances.guess(size, &wanted, None) else {
            return Ok(());
        };
        if !self.try_instance(trial, &terms, effort)? {
            return Ok(());
        }
        trial.instances.reward(way);
        for _ in 0..STEPS {
            let Some((step, true)) = &trial.instances.successor else { break };
            let Some(next) = self.judge.answers(&step.relation, &terms, effort).0.pop() else {
                break;
            };
            if !self.try_instance(trial, &next, effort)? {
                break;
            }
            terms = next;
        }
        Ok(())
    }

    /// Whether `terms` are a new instance on which the property has something to say, and holds.
    fn try_instance(
        &self,
        trial: &mut Trial,
        terms: &Terms,
        effort: Effort,
    ) -> Result<bool, Terms> {
        if !trial.novelty.is_unseen(terms) {
            return Ok(false);
        }
        self.judge.coverage.borrow_mut().clear();
        let outcome = self.judge.judge(&trial.instances.statement, terms, effort);
        self.count(&mut trial.tally, &outcome, terms);
        match outcome {
            Outcome::Broken(_) => return Err(terms.clone()),
            Outcome::Held if trial.novelty.add(&self.judge.coverage.borrow()) => {
                trial.instances.keep(terms)
            }
            _ => {}
        }
        Ok(matches!(outcome, Outcome::Held))
    }

    fn count(&self, tally: &mut Tally, outcome: &Outcome, terms: &Terms) {
        match outcome {
            Outcome::Unmet => tally.unmet += 1,
            Outcome::Undecided => tally.undecided += 1,
            Outcome::Broken(_) => {}
            Outcome::Held | Outcome::HeldEmptily => {
                let signature = &self.judge.language.definition.signature;
                tally.held += 1;
                tally.nodes += terms.iter().map(|term| nodes(signature, term) as u64).sum::<u64>();
                for (rule, count) in &self.judge.coverage.borrow().used {
                    *tally.rules.entry(*rule).or_default() += count;
                }
            }
        }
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
        let efforts = [
            Effort { fuel: fuel.div_ceil(THOROUGH), persists: false },
            Effort { fuel, persists: true },
        ];
        let effort = efforts
            .into_iter()
            .find(|effort| fails(&instances.statement, &terms, *effort).is_some())?;
        if shrinks {
            terms = shrink(&mut instances, &judge, terms, effort);
        }
        let (statement, fuel) = (&instances.statement, fuel.saturating_mul(THOROUGH));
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
            self.count(checked.tallies.entry(statement.rule.name).or_default(), &outcome, &terms);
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
                    self.count(&mut tally, &Outcome::Held, &Terms::new());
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

#[doc(hidden)]
impl Language {
    pub fn laws(&self) -> Vec<Law> {
        let law = |name| Law { name, obstacle: Statement::named(self, name).and_then(Result::err) };
        self.property_names().into_iter().map(law).collect()
    }

    /// Tests one instance, if `text` has `property NAME` on its first line, and then the bindings.
    pub fn check_claim(&self, text: &str, fuel: u64) -> Option<Result<Checked, Refusal>> {
        let (first, bindings) = text.split_once('\n').unwrap_or((text, ""));
        let name = first.strip_prefix("property ")?.trim();
        let laws = vec![self.property_names().into_iter().find(|own| *own == name)?];
        let cases = Cases { fuel, laws, ..Cases::new(self, 0) };
        Some(Checker::new(self, &cases).instance(bindings, text.len() - bindings.len()))
    }

    /// Runs a campaign up to its first counterexample. If that comes soon, the other properties go on a little.
    pub fn check(&self, campaign: &Campaign<Cases>) -> Checked {
        let (languages, mut campaign) =
            (PerThread::new(self, |language| language), campaign.clone());
        let mut all = Checked::default();
        loop {
            let block = |indices: &mut dyn Iterator<Item = u64>| {
                let checked = Checker::new(&languages.get(), &campaign.cases).block(indices, true);
                let is_last = !checked.findings.is_empty();
                (checked, is_last)
            };
            let mut checked = campaign.run_blocks(campaign.cases.fuel, block);
            campaign
                .cases
                .laws
                .retain(|law| checked.findings.iter().all(|found| found.law != *law));
            let goes_on = !checked.findings.is_empty()
                && checked.cases < FEWEST
                && !campaign.cases.laws.is_empty();
            all.cases = checked.cases.max(all.cases);
            all.tallies.append(&mut checked.tallies);
            all.findings.append(&mut checked.findings);
            if !goes_on {
                return all;
            }
            campaign.count = campaign.count.min(FEWEST);
        }
    }
}
