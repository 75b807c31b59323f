//! Keeps the instances that a checker has judged, to judge them again under other rules.

use std::cell::RefCell;

use super::Checker;
use super::judge::{Effort, Outcome};
use super::statement::Statement;
use crate::ids::RuleId;
use crate::term::{Term, Terms};

/// An instance of a property that was decided.
#[derive(Clone)]
pub struct Recorded {
    pub law: &'static str,
    pub terms: Terms,
    /// The rules that it used.
    pub rules: Vec<RuleId>,
}

impl Checker<'_> {
    /// Does `work`, and gives the instances that it decided.
    pub(crate) fn record<T>(mut self, work: impl FnOnce(&Self) -> T) -> (T, Vec<Recorded>) {
        self.judge.record = Some(RefCell::default());
        (work(&self), self.judge.record.unwrap_or_default().into_inner())
    }

    fn statements(&self) -> Vec<Statement> {
        let named = |law: &&'static str| Statement::named(self.judge.language, law)?.ok();
        self.cases.laws.iter().filter_map(named).collect()
    }

    /// The first property that one of `instances` breaks, and how many were tried.
    pub(crate) fn replay<'i>(
        &self,
        instances: impl IntoIterator<Item = &'i Recorded>,
    ) -> Option<(&'static str, u64)> {
        let (statements, effort) =
            (self.statements(), Effort { fuel: self.cases.fuel / 4, persists: false });
        instances.into_iter().zip(1..).find_map(|(Recorded { law, terms, .. }, count)| {
            let statement = statements.iter().find(|own| own.rule.name == *law)?;
            self.judge.coverage.borrow_mut().clear();
            match self.judge.judge(statement, terms, effort) {
                Outcome::Broken(_) => Some((*law, count)),
                _ => Some((self.conflict()?.0, count)),
            }
        })
    }

    /// The first of the `known` instances of each property, with each of `terms` wherever it can stand.
    pub(crate) fn instances_with(&self, terms: &[Term], known: &[Recorded]) -> Vec<Recorded> {
        let (signature, mut all) = (&self.judge.language.definition.signature, Vec::new());
        for statement in self.statements() {
            let Some(first) = known.iter().find(|own| own.law == statement.rule.name) else {
                continue;
            };
            for (i, (old, sort)) in first.terms.iter().zip(&statement.sorts).enumerate() {
                let places = signature.places(old, *sort);
                all.extend(terms.iter().filter_map(|term| {
                    let place = places.iter().find(|place| signature.is_in(term, place.sort))?;
                    let mut instance = first.clone();
                    instance.terms[i] = signature.replace(old, &place.way, term.clone())?;
                    Some(instance)
                }));
            }
        }
        all
    }
}
