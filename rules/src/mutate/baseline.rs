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

/// The most judgments that the right rules may try for a baseline.
const FUEL: u64 = 100_000;
/// A mutant gets so many times the judgments that the right rules took, and so many more.
const SLACK: (u64, u64) = (4, 200);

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
    pub fn new(language: &Language, Query { rule, relation, inputs }: Query) -> Option<Baseline> {
        let query = Query { rule: Cow::Owned(rule.into_owned()), relation, inputs };
        let coverage = RefCell::default();
        let search = Search { coverage: Some(&coverage), ..language.search(&query, FUEL) };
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
        Baseline::new(language, language.query(rule, [program].into_iter().collect()).ok()?)
    }

    /// `None` for a query.
    pub fn program(&self) -> Option<&Term> {
        self.query.inputs.first()
    }

    /// Whether the language leaves nothing about it open.
    pub fn is_specified(&self) -> bool {
        self.right.as_ref().is_none_or(|answer| answer.printed.first_mark().is_none())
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
        if !self.reaches(site) {
            return None;
        }
        let mut search = mutant.search(&self.query, self.coverage.judgments * SLACK.0 + SLACK.1);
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
