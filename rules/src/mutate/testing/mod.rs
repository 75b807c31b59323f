//! Tries each mutant on a language's examples and properties, and looks for a test that shows it.

mod hunt;
mod properties;
mod queries;
mod suite;

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use lamcheck_harness::{Progress, map};
use lamcheck_text::interrupt::is_interrupted;

use self::hunt::{Hunt, Hunter, Stock};
use self::properties::{Properties, Relevant};
use super::mutants::Site;
use super::{MutantId, Mutants};
use crate::per_thread::PerThread;
use crate::programs::Sample;

pub use self::{properties::Catch, suite::SuiteCase};

/// What decides how the mutants are tested. Its results do not depend on the `jobs`.
#[doc(hidden)]
pub struct MutationPlan {
    pub seed: u64,
    /// How many cases of the properties a mutant gets, and about how many tests.
    pub cases: u64,
    pub jobs: NonZeroUsize,
    /// Whether a test is looked for even if the examples or the properties catch the mutant.
    pub wants_all_tests: bool,
    /// Counts the mutants that are done.
    pub progress: Progress,
}

/// What became of one mutant.
#[doc(hidden)]
pub struct Fate {
    pub id: MutantId,
    pub catch: Option<Catch>,
    pub test: Option<Test>,
    pub elapsed: Duration,
}

/// A program that some mutant gets wrong. In a language that has no programs, it is a query.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    /// Whether it needs integers of more than 32 bits. It is then the last resort.
    is_wide: bool,
    pub nodes: usize,
    /// In ASCII.
    pub text: String,
}

impl Test {
    fn of(sample: &Sample) -> Test {
        Test { is_wide: sample.widest >= 32, nodes: sample.nodes, text: sample.text.clone() }
    }
}

#[doc(hidden)]
pub struct MutationReport {
    /// In the order of the mutants. They mean nothing if it was interrupted.
    pub fates: Vec<Fate>,
    /// The examples and properties that were left out, since the right rules fail them.
    pub broken: Vec<String>,
}

#[doc(hidden)]
impl Mutants {
    /// Tests the mutants with these `ids`.
    pub fn test(&self, ids: &[MutantId], plan: &MutationPlan) -> MutationReport {
        let stock = Stock::new(&self.language, plan);
        let mut families = BTreeMap::<_, Vec<_>>::new();
        for id in ids {
            families.entry(self.entries[id.index].site.rule()).or_default().push(*id);
        }
        let (families, next) = (Vec::from_iter(families), AtomicUsize::new(0));
        let languages = PerThread::new(&self.language, |language| language);
        let work = |_: &()| {
            let (mut mutants, mut fates) = (Mutants::new(&languages.get()), Vec::new());
            let language = mutants.language.clone();
            let hunter = Hunter::new(&language, &stock);
            let properties = Properties::new(&language, &hunter.programs(), plan);
            while let Some((rule, family)) = families.get(next.fetch_add(1, Relaxed)) {
                let (relevant, mut hunt) =
                    (properties.relevant_to(*rule), hunter.hunt(*rule, plan));
                for id in family.iter().copied().take_while(|_| !is_interrupted()) {
                    fates.push(mutants.fate(id, &relevant, &mut hunt, plan));
                    plan.progress.advance(1);
                }
            }
            (fates, properties.broken)
        };
        let workers = vec![(); plan.jobs.get().min(families.len())];
        let mut report = MutationReport { fates: Vec::new(), broken: Vec::new() };
        for (fates, broken) in map(plan.jobs, &workers, work) {
            report.fates.extend(fates);
            report.broken = broken;
        }
        report.fates.sort_by_key(|fate| fate.id);
        report
    }

    fn fate(
        &mut self,
        id: MutantId,
        relevant: &Relevant,
        hunt: &mut Hunt,
        plan: &MutationPlan,
    ) -> Fate {
        let (start, site) = (Instant::now(), self.entries[id.index].site);
        self.with(id, |mutant| {
            let catch = relevant.catch(mutant, site);
            let is_wanted = catch.is_none() || plan.wants_all_tests;
            let (test, program) =
                is_wanted.then(|| hunt.test(mutant, site, catch.is_none())).flatten().unzip();
            let program = program.flatten().filter(|_| site != Site::Syntax);
            let catch = catch.or_else(|| relevant.catch_with(mutant, program?));
            Fate { id, catch, test, elapsed: start.elapsed() }
        })
    }
}

/// Up to `count` of the `items` that are `preferred`, and then half as many others, from all along them.
fn sample_of<T>(
    items: impl Iterator<Item = T>,
    is_preferred: impl Fn(&T) -> bool,
    count: usize,
) -> Vec<T> {
    let (preferred, others): (Vec<_>, Vec<_>) = items.partition(is_preferred);
    let spread = |(items, count): (Vec<T>, usize)| {
        let stride = items.len().div_ceil(count.max(1)).max(1);
        items.into_iter().step_by(stride)
    };
    [(preferred, count), (others, count / 2)].into_iter().flat_map(spread).collect()
}
