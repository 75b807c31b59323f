//! A program with its right answer, and what a mutant makes of it.

use std::borrow::Cow;
use std::cell::RefCell;

use lamcheck_proofs::Symbols;

use super::mutants::Site;
use super::productions::reclassified;
use super::{MutantId, Mutants, reach};
use crate::bits::Bits;
use crate::ids::RuleId;
use crate::run::{Answer, Coverage, Found, Search};
use crate::term::Term;
use crate::{Language, Query, Reply};

/// The most judgments that the right rules may try for a given program, and for a generated one.
const FUEL: u64 = 200_000;
const GENERATED_FUEL: u64 = 2000;
/// The nodes of the largest number or string that a generated program may compute.
const LARGEST: u32 = 40;
/// A mutant gets so many times the judgments that the right rules took, and so many more. It gets
/// the second pair before it is taken to go on for ever.
const SLACK: (u64, u64) = (4, 100);
const PATIENCE: (u64, u64) = (50, 3000);

/// A program or a query that the right rules finish.
pub struct Baseline {
    query: Query<'static>,
    /// `None` if it has no derivation.
    pub right: Option<Answer>,
    pub coverage: Coverage,
    /// The relations that the rules which were tried may call.
    called: Bits,
}

impl Baseline {
    pub fn new(language: &Language, query: Query) -> Option<Baseline> {
        Baseline::within(language, query, FUEL)
    }

    fn within(language: &Language, query: Query, fuel: u64) -> Option<Baseline> {
        let Query { rule, relation, inputs } = query;
        let query = Query { rule: Cow::Owned(rule.into_owned()), relation, inputs };
        let mut coverage = Coverage::default();
        coverage.largest = (fuel == GENERATED_FUEL).then_some(LARGEST);
        let coverage = RefCell::new(coverage);
        let search = Search { coverage: Some(&coverage), ..language.search(&query, fuel) };
        let right = match search.first(false) {
            Found::Answer(answer) => Some(answer),
            Found::Nothing => None,
            Found::Limit(_) => return None,
        };
        drop(search);
        let coverage: Coverage = coverage.into_inner();
        let tried = coverage.tried.iter();
        let tried = tried.map(|RuleId(id, position)| &language.definition.rules[id.0][*position]);
        let called = tried.chain([&*query.rule]).flat_map(reach::named_by).map(|id| id.0).collect();
        Some(Baseline { query, right, coverage, called })
    }

    pub fn read(language: &Language, text: &str) -> Option<Baseline> {
        Baseline::new(language, language.read(text, 0).ok()?)
    }

    pub fn of_program(language: &Language, program: Term) -> Option<Baseline> {
        let rule = Cow::Borrowed(&language.definition.program.as_ref()?.rule);
        let query = language.query(rule, [program].into_iter().collect()).ok()?;
        Baseline::within(language, query, GENERATED_FUEL)
    }

    /// `None` for a query.
    pub fn program(&self) -> Option<&Term> {
        self.query.inputs.first()
    }

    /// Whether the language leaves nothing about it open.
    pub fn is_specified(&self) -> bool {
        self.right.as_ref().is_none_or(|answer| answer.printed.first_mark().is_none())
    }

    pub fn uses(&self, rule: RuleId) -> bool {
        self.coverage.used.contains_key(&rule)
    }

    pub fn reaches(&self, site: Site) -> bool {
        match site {
            Site::Rule(rule) => self.coverage.tried.contains(&rule),
            Site::Inputs(RuleId(id, _)) => self.called.contains(id.0),
            Site::Syntax => true,
        }
    }

    /// What the `mutant`, which changes `site`, finds, if a user could tell that from the right answer.
    pub fn deviation(&self, mutant: &Language, site: Site) -> Option<Found> {
        self.deviation_within(mutant, site, SLACK)
    }

    /// The same, but a mutant that is only slow does not meet a limit.
    pub fn sure_deviation(&self, mutant: &Language, site: Site) -> Option<Found> {
        match self.deviation(mutant, site)? {
            Found::Limit(_) => self.deviation_within(mutant, site, PATIENCE),
            found => Some(found),
        }
    }

    fn deviation_within(
        &self,
        mutant: &Language,
        site: Site,
        (times, more): (u64, u64),
    ) -> Option<Found> {
        if !self.reaches(site) {
            return None;
        }
        let mut search = mutant.search(&self.query, self.coverage.judgments * times + more);
        // Calls take no fuel, and one that recurses for ever would be slow to fill the whole stack.
        let uses = self.coverage.used.values().sum::<u64>() + self.coverage.judgments;
        let nodes = self.query.inputs.iter().map(|input| u64::from(input.size())).sum::<u64>();
        search.deepest = ((uses + nodes + more) * times * 2).min(search.deepest as u64) as usize;
        if site == Site::Syntax {
            let signature = &mutant.definition.signature;
            let inputs = search.inputs.iter().map(|input| reclassified(signature, input));
            search.inputs = inputs.collect::<Option<_>>()?;
        }
        let found = search.first(false);
        let is_same = match (&found, &self.right) {
            (Found::Answer(own), Some(right)) => {
                self.visible(mutant, own) == self.visible(mutant, right)
                    && own.printed.text() == right.printed.text()
            }
            (Found::Nothing, None) => true,
            _ => false,
        };
        (!is_same).then_some(found)
    }

    /// The outputs that an interpreter must match. Of a program that fails, that is only its status.
    fn visible<'a>(&self, language: &Language, answer: &'a Answer) -> &'a [Term] {
        let program = language.definition.program.as_ref().filter(|_| self.program().is_some());
        match &answer.outputs[..] {
            outputs if !program.is_some_and(|program| program.exits) => outputs,
            [values @ .., Term::Integer(0), _] => values,
            [.., status, _] => std::slice::from_ref(status),
            outputs => outputs,
        }
    }

    /// What was `found` for it, in ASCII.
    pub fn reply(&self, language: &Language, found: &Found) -> Reply {
        match found {
            Found::Answer(answer) => language.reply(&self.query, answer, Symbols::Ascii),
            Found::Nothing => Reply::NoRule,
            Found::Limit(limit) => Reply::Limit(*limit),
        }
    }
}

impl Mutants {
    /// What the mutant `id` replies to a `program`, in ASCII, if it reads and the right rules finish it.
    pub fn reply(&mut self, id: MutantId, program: &str) -> Option<Reply> {
        let (baseline, site) =
            (Baseline::read(&self.language, program)?, self.entries[id.index].site);
        let found = self.with(id, |mutant| baseline.deviation(mutant, site));
        let right = || baseline.right.clone().map_or(Found::Nothing, Found::Answer);
        Some(baseline.reply(&self.language, &found.unwrap_or_else(right)))
    }
}
