//! Whether a language's own examples and properties catch a mutant.
//!
//! Instances take far longer to make than to judge. So most are made once, from the right rules.

use lamcheck_text::interrupt::is_interrupted;

use super::{MutationPlan, sample_of};
use crate::Language;
use crate::check::{Cases, Checker, Recorded};
use crate::ids::{RelationId, RuleId};
use crate::mutate::baseline::Baseline;
use crate::mutate::mutants::Site;
use crate::run::Found;
use crate::term::Term;

/// For each case that a plan asks for, the right rules get so many, and a mutant so many of their
/// instances.
const RECORDED: u64 = 5;
const REPLAYED: usize = 3;
/// A mutant gets one case that is made from its own rules for so many that the plan asks for.
const FRESH: u64 = 4;
/// Many mutants never end, so the usual fuel is divided by this.
const FUEL_DIVISOR: u64 = 4;

/// The first thing that a mutant fails.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Catch {
    /// With its text.
    Example(String),
    /// With how many instances or cases it took.
    Property(&'static str, u64),
}

/// The examples and the properties that hold of the right rules.
pub struct Properties {
    examples: Vec<(String, Baseline)>,
    cases: Cases,
    count: u64,
    /// For each of `cases.laws`, the relations that it needs.
    needs: Vec<Vec<RelationId>>,
    recorded: Vec<Recorded>,
    /// Those that do not hold.
    pub broken: Vec<String>,
}

/// What of them may catch the mutants of one rule.
pub struct Relevant<'a> {
    all: &'a Properties,
    cases: Cases,
    instances: Vec<&'a Recorded>,
}

fn indices(count: u64) -> impl Iterator<Item = u64> {
    (0..count).take_while(|_| !is_interrupted())
}

impl Properties {
    /// The `programs` are made instances too.
    pub fn new(language: &Language, programs: &[Term], plan: &MutationPlan) -> Properties {
        let (mut cases, mut examples, mut broken) =
            (Cases::new(language, plan.seed), Vec::new(), Vec::new());
        for (text, query) in language.examples() {
            match query.ok().and_then(|query| Baseline::new(language, query)) {
                Some(baseline) if baseline.right.is_some() => examples.push((text, baseline)),
                Some(_) => broken.push(text),
                None => {}
            }
        }
        let mut recorded = loop {
            let block =
                |checker: &Checker| checker.block(&mut indices(plan.cases * RECORDED), false);
            let (checked, recorded) = Checker::new(language, &cases).record(block);
            if checked.findings.is_empty() {
                break recorded;
            }
            cases.laws.retain(|law| checked.findings.iter().all(|found| found.law != *law));
            broken.extend(checked.findings.iter().map(|found| found.law.to_owned()));
        };
        cases.fuel /= FUEL_DIVISOR;
        let replay =
            |checker: &Checker| checker.replay(&checker.instances_with(programs, &recorded));
        let (_, more) = Checker::new(language, &cases).record(replay);
        recorded.extend(more);
        let needs = cases.laws.iter().map(|law| language.needed_by_laws(&[law])).collect();
        Properties { examples, cases, count: plan.cases, needs, recorded, broken }
    }

    /// `rule` is `None` for the mutants of the syntax, which only instances of their own can catch.
    pub fn relevant_to(&self, rule: Option<RuleId>) -> Relevant<'_> {
        let is_near = |needs: &[_]| rule.is_none_or(|RuleId(id, _)| needs.contains(&id));
        let laws = self.cases.laws.iter().zip(&self.needs).filter(|(_, needs)| is_near(needs));
        let cases = Cases { laws: laws.map(|(law, _)| *law).collect(), ..self.cases.clone() };
        let near =
            self.recorded.iter().filter(|own| rule.is_some() && cases.laws.contains(&own.law));
        let uses = |own: &&Recorded| rule.is_some_and(|rule| own.rules.contains(&rule));
        let instances = sample_of(near, uses, self.count as usize * REPLAYED);
        Relevant { all: self, cases, instances }
    }
}

impl Relevant<'_> {
    /// What catches a `mutant` that changes `site`.
    pub fn catch(&self, mutant: &Language, site: Site) -> Option<Catch> {
        let fails = |(_, example): &&(String, Baseline)| {
            matches!(example.sure_deviation(mutant, site), Some(Found::Nothing | Found::Limit(_)))
        };
        if let Some((text, _)) = self.all.examples.iter().find(fails) {
            return Some(Catch::Example(text.clone()));
        }
        let checker = Checker::new(mutant, &self.cases);
        let (law, count) = checker.replay(self.instances.iter().copied()).or_else(|| {
            let count = self.all.count;
            let count = if site == Site::Syntax { count * RECORDED } else { count.div_ceil(FRESH) };
            let checked = checker.block(&mut indices(count), false);
            Some((checked.findings.first()?.law, checked.cases))
        })?;
        Some(Catch::Property(law, count))
    }

    /// The property that a `program` breaks under a `mutant` that changes no syntax.
    pub fn catch_with(&self, mutant: &Language, program: Term) -> Option<Catch> {
        let checker = Checker::new(mutant, &self.cases);
        let (law, count) =
            checker.replay(&checker.instances_with(&[program], &self.all.recorded))?;
        Some(Catch::Property(law, self.instances.len() as u64 + count))
    }
}
