//! `small`: one reduction at a time, t → t′, by the rules of the strategy that is asked for.

use lamcheck_semantics::{Changes, Dialect, Family, Halt, Outcome, Rule, Strategy, Term};

use crate::driver::small_step::run;
use crate::driver::store::{Store, World};
use crate::evaluator::refuse_lisp;
use crate::normal::small::Ordered;
use crate::reference::small::ByValue;
use crate::{Evaluator, EvaluatorName, Meter, Observer, Session};

/// The evaluator `small`, under one of its strategies.
#[derive(Clone, Copy, Debug)]
pub struct SmallStep(Strategy);

impl SmallStep {
    /// By value.
    pub const VALUE: Self = Self(Strategy::Value);
    /// By name.
    pub const NAME: Self = Self(Strategy::Name);
    /// Normal order.
    pub const NORMAL: Self = Self(Strategy::Normal);
    /// Applicative order.
    pub const APPLICATIVE: Self = Self(Strategy::Applicative);
    /// Head spine reduction.
    pub const HEAD: Self = Self(Strategy::Head);
    /// Hybrid normal order.
    pub const HYBRID_NORMAL: Self = Self(Strategy::HybridNormal);
    /// Hybrid applicative order.
    pub const HYBRID_APPLICATIVE: Self = Self(Strategy::HybridApplicative);
}

impl SmallStep {
    fn reduce(
        self,
        term: &Term,
        store: &mut Store<Term>,
        meter: &mut Meter,
        observer: Option<&mut Observer>,
    ) -> Result<Term, Halt> {
        if self.0.is_strong() {
            refuse_lisp(term)?;
        }
        match self.0 {
            Strategy::Value => {
                let value = run(ByValue, term, World::start(store, meter), observer)?;
                Ok(value.clone().frozen(&value, &World { store, meter })?)
            }
            strategy => {
                run(Ordered::new(strategy, meter.prefix()), term, World { store, meter }, observer)
            }
        }
    }
}

impl Evaluator for SmallStep {
    fn name(&self) -> &'static str {
        EvaluatorName::Small.name()
    }

    fn strategy(&self) -> Strategy {
        self.0
    }

    fn suits(&self, dialect: Dialect) -> bool {
        !self.0.is_strong() || dialect.has_normal_forms()
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        self.reduce(term, &mut Store::new(Changes::of(term)), meter, None)
    }

    fn session(&self, changes: Changes) -> Session<'_> {
        let mut store = Store::new(changes);
        Box::new(move |term, meter| self.reduce(term, &mut store, meter, None))
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.family() == Family::SmallStep
    }

    fn trace(&self, term: &Term, meter: &mut Meter, observer: &mut Observer) -> Option<Outcome> {
        let result =
            self.reduce(term, &mut Store::journalled(Changes::of(term)), meter, Some(observer));
        Some(meter.outcome(result))
    }
}
