//! Looks for a test that shows a mutant: among those that use its rule, and then near them.

use std::convert::Infallible;
use std::hash::BuildHasher;

use lamcheck_harness::minimise;
use rustc_hash::FxBuildHasher;

use super::{MutationPlan, Test, queries, sample_of};
use crate::Language;
use crate::generate::complexity;
use crate::ids::RuleId;
use crate::mutate::baseline::Baseline;
use crate::mutate::mutants::Site;
use crate::mutate::neighbours::Neighbours;
use crate::programs::{Pool, Programs};
use crate::term::Term;

/// For each case that a plan asks for, a rule gets so many programs near the stock, or fewer if the
/// right rules try so many judgments on them.
const NEAR: usize = 15;
const WORK: u64 = 250;
/// Most of those are near so many of the smallest programs that use it.
const SMALLEST: usize = 6;
/// How many smaller programs are tried, once none of the usual cuts works.
const SMALLER: usize = 150;

/// The tests that every hunt starts with.
pub enum Stock {
    Programs(Pool),
    Queries(Vec<Test>),
}

impl Stock {
    pub fn new(language: &Language, plan: &MutationPlan) -> Stock {
        match Programs::new(language) {
            Some(programs) => {
                Stock::Programs(programs.grow(plan.seed, &|own| own.others.is_empty()))
            }
            None => Stock::Queries(queries::generate(language, plan.seed, plan.cases)),
        }
    }
}

/// The stock, on one thread.
pub struct Hunter<'a> {
    language: &'a Language,
    programs: Option<Programs<'a>>,
    /// The smallest first.
    stock: Vec<(Test, Baseline)>,
}

/// The hunt for the mutants of one rule.
pub struct Hunt<'h, 'a> {
    hunter: &'h Hunter<'a>,
    rule: Option<RuleId>,
    count: usize,
    seed: u64,
    stock: Vec<&'h (Test, Baseline)>,
    /// Programs near the stock, which are made once the stock has missed a mutant.
    near: Option<Vec<Baseline>>,
}

impl<'a> Hunter<'a> {
    pub fn new(language: &'a Language, stock: &Stock) -> Hunter<'a> {
        let programs = Programs::new(language);
        let mut stock: Vec<_> = match stock {
            Stock::Programs(pool) => Vec::from_iter(pool.samples.iter().filter_map(|sample| {
                let baseline = Baseline::of_program(language, programs.as_ref()?.term(sample)?)?;
                Some((Test::of(sample), baseline))
            })),
            Stock::Queries(tests) => Vec::from_iter(
                tests
                    .iter()
                    .filter_map(|test| Some((test.clone(), Baseline::read(language, &test.text)?))),
            ),
        };
        stock.sort_by(|a, b| a.0.cmp(&b.0));
        Hunter { language, programs, stock }
    }

    pub fn programs(&self) -> Vec<Term> {
        self.stock.iter().flat_map(|(_, own)| own.program()).cloned().collect()
    }

    /// `rule` is `None` for the mutants of the syntax.
    pub fn hunt(&self, rule: Option<RuleId>, plan: &MutationPlan) -> Hunt<'_, 'a> {
        let count = usize::try_from(plan.cases).unwrap_or(usize::MAX);
        let reaching = self
            .stock
            .iter()
            .filter(|(_, own)| rule.is_none_or(|rule| own.reaches(Site::Inputs(rule))));
        let stock = sample_of(reaching, |(_, own)| uses(own, rule), count);
        let seed = FxBuildHasher.hash_one((plan.seed, rule));
        Hunt { hunter: self, rule, count, seed, stock, near: None }
    }
}

fn uses(baseline: &Baseline, rule: Option<RuleId>) -> bool {
    rule.is_none_or(|rule| baseline.uses(rule))
}

impl Hunt<'_, '_> {
    /// A test that a `mutant` of `site` fails, with its program. It is as small as can be if it `shrinks`.
    pub fn test(
        &mut self,
        mutant: &Language,
        site: Site,
        shrinks: bool,
    ) -> Option<(Test, Option<Term>)> {
        let shows = |baseline: &Baseline| baseline.sure_deviation(mutant, site).is_some();
        let known = self.stock.iter().copied().find(|(_, baseline)| shows(baseline));
        let Some(programs) = &self.hunter.programs else { return Some((known?.0.clone(), None)) };
        let mut found = match known {
            Some((test, baseline)) => (test.clone(), baseline.program()?.clone()),
            None => {
                let showing = self.near().iter().filter(|baseline| shows(baseline));
                showing
                    .filter_map(Baseline::program)
                    .find_map(|own| admit(programs, own, &shows))?
            }
        };
        if shrinks || found.0.is_wide {
            let seems = |baseline: &Baseline| baseline.deviation(mutant, site).is_some();
            found = shrink(programs, found, &seems, &shows);
        }
        Some((found.0, Some(found.1)))
    }

    fn near(&mut self) -> &[Baseline] {
        let Hunt { hunter, rule, count, seed, .. } = *self;
        self.near.get_or_insert_with(|| {
            let Some(mut near) = Neighbours::new(hunter.language, seed, hunter.programs()) else {
                return Vec::new();
            };
            let users = self.stock.iter().map(|(_, own)| own).filter(|own| uses(own, rule));
            let mut origins: Vec<_> = users.flat_map(Baseline::program).cloned().collect();
            // In a small program, a change is likely to be where the rule is used.
            let smallest = origins.iter().take(SMALLEST).cycle().take(origins.len() * 2);
            origins.extend(Vec::from_iter(smallest.cloned()));
            // Where programs are quick to run, more are tried.
            let mut work = (count as u64).saturating_mul(WORK);
            near.of(origins, count.saturating_mul(NEAR), &mut |baseline| {
                work = work.checked_sub(baseline.coverage.judgments)?;
                let is_near = rule.is_none_or(|rule| baseline.coverage.tried.contains(&rule));
                Some(baseline.right.is_some() && is_near)
            })
        })
    }
}

/// `program` as a test, if the language gives it one answer, and as it is written it still `shows` something.
fn admit(
    programs: &Programs,
    program: &Term,
    shows: &dyn Fn(&Baseline) -> bool,
) -> Option<(Test, Term)> {
    let sample = programs.admit(program).ok().filter(|sample| sample.others.is_empty())?;
    let written = programs.term(&sample)?;
    let is_kept =
        written == *program || shows(&Baseline::of_program(programs.language, written.clone())?);
    is_kept.then_some((Test::of(&sample), written))
}

/// The smallest test on the way down from `start`, through those that `seem` to show something, if
/// it surely `shows` that.
pub fn shrink(
    programs: &Programs,
    start: (Test, Term),
    seems: &dyn Fn(&Baseline) -> bool,
    shows: &dyn Fn(&Baseline) -> bool,
) -> (Test, Term) {
    let (signature, language) = (programs.signature, programs.language);
    let smaller = |(test, program): &(Test, Term)| {
        let (is_wide, bound) = (test.is_wide, complexity(signature, program));
        let cuts = Vec::from_iter(programs.cuts(program, 0).map(|(smaller, _)| smaller));
        let rest = program.clone();
        let rest =
            std::iter::once_with(move || Vec::from_iter(programs.smaller(&rest).take(SMALLER)));
        cuts.into_iter().chain(rest.flatten()).filter_map(move |own| {
            let baseline = Baseline::of_program(language, own.clone())?;
            let is_fit = baseline.right.is_some() && baseline.is_specified() && seems(&baseline);
            let (test, written) = is_fit.then(|| admit(programs, &own, seems))??;
            (complexity(signature, &written) < bound && test.is_wide <= is_wide)
                .then_some((test, written))
        })
    };
    let Ok(end) =
        minimise::<_, _, Infallible>(start.clone(), smaller, |smaller| Ok(smaller.next()));
    let is_sure = end.0 != start.0
        && Baseline::of_program(language, end.1.clone()).is_some_and(|own| shows(&own));
    if is_sure { end } else { start }
}
