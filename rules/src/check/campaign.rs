//! Runs the cases on many threads, in blocks. The cases of a block learn from one another, and from no others.

use lamcheck_harness::Campaign;
use lamcheck_proofs::Symbols;

use super::statement::Statement;
use super::{Checked, Checker};
use crate::per_thread::PerThread;
use crate::{Language, Refusal};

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
