//! Cuts the tests that were found down to a few small ones that catch the same mutants.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use lamcheck_text::interrupt::is_interrupted;

use super::hunt::shrink;
use super::{MutationReport, Test};
use crate::mutate::baseline::Baseline;
use crate::mutate::{MutantId, Mutants};
use crate::programs::Programs;

/// A test of a suite.
#[doc(hidden)]
pub struct SuiteCase {
    pub test: Test,
    /// The mutants that it is there for. No other case is there for them.
    pub catches: Vec<MutantId>,
}

struct Candidate {
    case: SuiteCase,
    baseline: Baseline,
}

#[doc(hidden)]
impl Mutants {
    /// Tests that catch each mutant for which `report` has one, the smallest first.
    pub fn suite(&mut self, report: &MutationReport) -> Vec<SuiteCase> {
        let tests: BTreeSet<_> = report.fates.iter().flat_map(|fate| &fate.test).collect();
        let candidate = |test: &Test| {
            let shown = report.fates.iter().filter(|fate| fate.test.as_ref() == Some(test));
            let case =
                SuiteCase { test: test.clone(), catches: shown.map(|fate| fate.id).collect() };
            Some(Candidate { case, baseline: Baseline::read(&self.language, &test.text)? })
        };
        let mut all: Vec<_> = tests.into_iter().filter_map(candidate).collect();
        all.sort_by_key(|own| Reverse(own.baseline.coverage.used.len()));
        self.compact(&mut all);
        // Those that came last are there for what nothing else catches, and may make others needless.
        for _ in 0..2 {
            all.reverse();
            self.compact(&mut all);
        }
        all.iter_mut().for_each(|candidate| self.shrink(candidate));
        let mut cases: Vec<_> = all.into_iter().map(|candidate| candidate.case).collect();
        cases.sort_by(|a, b| a.test.cmp(&b.test));
        cases
    }

    /// Unless it `is_sure`, a mutant that is only slow may count.
    fn is_shown(&mut self, id: MutantId, baseline: &Baseline, is_sure: bool) -> bool {
        let site = self.entries[id.index].site;
        let deviation = if is_sure { Baseline::sure_deviation } else { Baseline::deviation };
        baseline.reaches(site)
            && self.with(id, |mutant| deviation(baseline, mutant, site)).is_some()
    }

    /// Gives each mutant to the first candidate that catches it, and drops those that are left with none.
    fn compact(&mut self, all: &mut Vec<Candidate>) {
        all.sort_by_key(|own| own.case.test.is_wide);
        for i in (0..all.len()).take_while(|_| !is_interrupted()) {
            for id in std::mem::take(&mut all[i].case.catches) {
                let first = all[..i].iter().position(|own| self.is_shown(id, &own.baseline, true));
                all[first.unwrap_or(i)].case.catches.push(id);
            }
        }
        all.retain(|candidate| !candidate.case.catches.is_empty());
    }

    fn shrink(&mut self, Candidate { case, baseline }: &mut Candidate) {
        let language = self.language.clone();
        let Some((programs, program)) = Programs::new(&language).zip(baseline.program()) else {
            return;
        };
        // The mutant that a smaller program missed is likely to be missed by the next too.
        let state = std::cell::RefCell::new((self, case.catches.clone()));
        let shows = |baseline: &Baseline, is_sure| {
            let (mutants, ids) = &mut *state.borrow_mut();
            let missed = ids
                .iter()
                .position(|id| is_interrupted() || !mutants.is_shown(*id, baseline, is_sure));
            missed.map(|i| ids[..=i].rotate_right(1)).is_none()
        };
        let start = (case.test.clone(), program.clone());
        case.test = shrink(&programs, start, &|own| shows(own, false), &|own| shows(own, true)).0;
        case.catches.sort();
    }
}
