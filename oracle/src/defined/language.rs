//! A dialect, as far as one target has it.

use std::collections::HashMap;
use std::sync::OnceLock;

use lamcheck_evaluators::{ALL, Evaluator, Machine, Meter, select};
use lamcheck_semantics::{Fuel, Kind, Outcome, RuleCounts, Term};

use crate::generate::Subset;
use crate::outside::marks::Marks;
use crate::outside::probes::{Probe, probes};
use crate::outside::{Features, Habit, Profile};

/// Programs are small, so that a slow interpreter gets through many.
pub(crate) const USUAL_BETAS: u64 = 1000;

pub(crate) type Trial = lamcheck_harness::Trial<Details>;

#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub betas: u64,
    /// How often each big-step rule is used, up to the first re-entry of a continuation.
    pub rules: RuleCounts,
    pub marks: OnceLock<Marks>,
}

pub(crate) struct TargetLanguage {
    pub profile: Profile,
    /// Whether a program is given as one string, or is the user's own.
    pub is_always_whole: bool,
    /// The most β steps that a program may take.
    pub fuel: u64,
    /// Whether a program may define a standard name.
    pub may_redefine: bool,
    pub all: Features,
    available: Features,
    pub(super) subset: OnceLock<Subset>,
    /// The number of operands in each primitive's own probe.
    pub(super) usual_arity: HashMap<&'static str, usize>,
}

impl TargetLanguage {
    pub fn new(profile: &Profile) -> TargetLanguage {
        let (dialect, all) = (profile.dialect, Features::all(profile.dialect, profile.strategy));
        let arity = |probe: Probe| {
            let term = dialect.read_term(probe.programs().next()?).ok()?;
            term.subterms().find_map(|term| match term.kind() {
                Kind::App(operator, operands)
                    if operator.as_primitive()?.name() == probe.feature.name() =>
                {
                    Some((probe.feature.name(), operands.len()))
                }
                _ => None,
            })
        };
        let own = probes(dialect, profile.strategy).filter_map(arity);
        TargetLanguage {
            profile: profile.clone(),
            is_always_whole: false,
            fuel: USUAL_BETAS,
            may_redefine: false,
            available: all.clone(),
            all,
            usual_arity: own.collect(),
            subset: OnceLock::new(),
        }
    }

    /// Whether a program may have several top-level forms.
    pub fn takes_whole_programs(&self) -> bool {
        self.is_always_whole || !self.profile.is_used_to(Habit::OneLineAProgram)
    }

    pub fn available(&self) -> &Features {
        &self.available
    }

    /// From now on only `features` are available.
    pub fn restrict(&mut self, features: Features) {
        (self.available, self.subset) = (features, OnceLock::new());
    }

    pub fn meter(&self) -> Meter {
        Meter::new(Fuel::Betas(self.fuel)).with_work(self.fuel.saturating_mul(150)).with_prefix(64)
    }

    /// The outcome of `term` under the profile's strategy.
    pub fn outcome(&self, term: &Term) -> Option<Outcome> {
        let evaluators = select(ALL, self.profile.dialect, self.profile.strategy);
        // By value the last is the machine, which is a check on `cek`'s trace.
        let fastest =
            evaluators.iter().find(|e| e.name() == Machine.name()).or(evaluators.first())?;
        Some(fastest.run_on(term, &mut self.meter()))
    }
}
