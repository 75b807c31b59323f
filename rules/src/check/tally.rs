//! What a run of checks counts and finds.

use std::collections::BTreeMap;
use std::fmt;

use lamcheck_harness::Counts;

use super::counterexample::Counterexample;
use super::judge::{Judge, Outcome};
use super::statement::Statement;
use crate::Language;
use crate::generate::nodes;
use crate::ids::RuleId;
use crate::term::Term;

/// What became of the instances of one property.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// How many it held on.
    pub held: u64,
    /// How many met a limit.
    pub undecided: u64,
    /// How many were not instances of its premises.
    pub unmet: u64,
    /// The nodes of all that it held on.
    pub nodes: u64,
    rules: BTreeMap<RuleId, u64>,
}

impl Tally {
    /// Counts the instance `terms`, which `judge` has just tried.
    pub(super) fn count(&mut self, judge: &Judge, outcome: &Outcome, terms: &[Term]) {
        match outcome {
            Outcome::Unmet => self.unmet += 1,
            Outcome::Undecided => self.undecided += 1,
            Outcome::Broken(_) => {}
            Outcome::Held | Outcome::HeldEmptily => {
                let signature = &judge.language.definition.signature;
                self.held += 1;
                self.nodes += terms.iter().map(|term| nodes(signature, term) as u64).sum::<u64>();
                for (rule, count) in &judge.coverage.borrow().used {
                    *self.rules.entry(*rule).or_default() += count;
                }
            }
        }
    }
}

/// What became of some cases.
#[derive(Clone, Debug, Default)]
pub struct Checked {
    /// How many cases were run.
    pub cases: u64,
    /// By the name of the property.
    pub tallies: BTreeMap<&'static str, Tally>,
    /// One at most for each property, and one for each example that fails.
    pub findings: Vec<Counterexample>,
}

impl Counts for Checked {
    fn absorb(&mut self, later: &Checked) {
        self.cases += later.cases;
        self.findings.extend_from_slice(&later.findings);
        for (law, more) in &later.tallies {
            let own = self.tallies.entry(law).or_default();
            (own.held, own.undecided) = (own.held + more.held, own.undecided + more.undecided);
            (own.unmet, own.nodes) = (own.unmet + more.unmet, own.nodes + more.nodes);
            more.rules
                .iter()
                .for_each(|(rule, count)| *own.rules.entry(*rule).or_default() += count);
        }
    }
}

/// How often a rule, or a clause of a function, was used in the instances on which a property held.
pub struct Use {
    /// That of the rule, or of the function.
    pub name: &'static str,
    /// Which clause it is, from 1.
    pub clause: Option<usize>,
    /// The uses.
    pub count: u64,
    /// Whether any of the properties could use it.
    pub is_needed: bool,
}

impl fmt::Display for Use {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clause.iter().try_for_each(|clause| write!(f, "clause {clause} of "))?;
        f.write_str(self.name)
    }
}

impl Checked {
    /// The uses of each rule and clause, by these `laws`.
    pub fn uses(&self, language: &Language, laws: &[&'static str]) -> Vec<Use> {
        let definition = &language.definition;
        let needed = language.needed_by_laws(laws);
        let row = |id @ RuleId(relation, position)| {
            let form = definition.signature.form(relation);
            Use {
                name: if form.is_function {
                    form.name
                } else {
                    definition.rules[relation.0][position].name
                },
                clause: form.is_function.then_some(position + 1),
                count: self.tallies.values().filter_map(|tally| tally.rules.get(&id)).sum(),
                is_needed: needed.contains(&relation),
            }
        };
        definition.rule_ids().map(row).collect()
    }
}

impl Language {
    /// The judgments and functions that these properties need.
    pub(crate) fn needed_by_laws(&self, laws: &[&'static str]) -> Vec<crate::ids::RelationId> {
        let statements: Vec<_> =
            laws.iter().filter_map(|law| Statement::named(self, law)?.ok()).collect();
        self.definition.needed_by(statements.iter().map(|statement| &statement.rule))
    }
}
