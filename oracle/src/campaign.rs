//! Runs the oracle over many generated cases, and says where they come from.

use std::time::Instant;

use lamcheck_semantics::Fuel;

use crate::{Case, Enumeration, Fragment, Oracle, Report, Tally, generate};

/// Where the cases come from. Case *i* depends on this and *i* alone.
#[derive(Clone, Debug)]
pub enum Cases {
    /// From the generators.
    Random {
        /// The seed.
        seed: u64,
        /// The mean number of nodes to aim for.
        size: usize,
        /// The language.
        fragment: Fragment,
    },
    /// Every term of an enumeration.
    Exhaustive(Enumeration),
}

impl Cases {
    /// Case `index`, if there are that many.
    pub fn case(&self, index: u64) -> Option<Case> {
        match *self {
            Cases::Random { seed, size, fragment } => {
                Some(generate::case(fragment, None, seed, index, size))
            }
            Cases::Exhaustive(ref terms) => terms.term(index).map(Case::from),
        }
    }
}

/// A run over generated cases. It ends at the first that breaks a law.
pub type Campaign = lamcheck_harness::Campaign<Cases>;

impl Oracle<'_> {
    /// Runs `campaign`, and shrinks the first case that breaks a law.
    pub fn campaign(&self, campaign: &Campaign) -> Report {
        let (start, zero) = (Instant::now(), Tally::new(self.evaluators.len()));
        let steps = if let Fuel::Betas(betas) = self.fuel { betas } else { u64::MAX };
        let (tally, failure) = campaign.run(steps, zero, |index, tally| {
            Some(self.try_laws(&campaign.cases.case(index)?.term, tally).map(drop))
        });
        let finding = failure.and_then(|(index, violation)| {
            Some(self.finding(index, &campaign.cases.case(index)?, *violation))
        });
        Report::since(start, tally, Vec::from_iter(finding), Vec::new())
    }
}
