//! Which evaluators are held to which laws, and within what limits they run.

use lamcheck_evaluators::{
    ALL, Denotation, Environments, Evaluator, LazyEnvironments, Meter, Normaliser, Rewriting,
    Scrambled, SmallStep, select,
};
use lamcheck_semantics::{Comparison, Dialect, Fuel, Notation, Outcome, Strategy, Term};
use smallvec::SmallVec;

use super::law::Law;

/// Which evaluators are held to which laws.
#[derive(Clone)]
pub struct Oracle<'a> {
    /// The evaluators, all of one strategy. `agreement` needs two.
    pub evaluators: Vec<&'a dyn Evaluator>,
    /// More evaluators for `agreement`, with a group for each further strategy.
    pub other_groups: Vec<Vec<&'a dyn Evaluator>>,
    /// The evaluators of the laws that relate strategies.
    pub related: RelatedEvaluators<'a>,
    /// How many pairs of a lazy result are compared.
    pub prefix: usize,
    /// The laws, in the order in which they are tried.
    pub laws: Vec<Law>,
    /// The fuel of each evaluation.
    pub fuel: Fuel,
    /// The dialect of the terms, and how findings are written.
    pub notation: Notation,
    /// What each evaluation can read.
    pub input: String,
}

impl Default for Oracle<'_> {
    fn default() -> Self {
        Oracle::new(Dialect::default(), Strategy::default())
    }
}

pub(super) type Outcomes = SmallVec<[Outcome; 4]>;

impl Oracle<'_> {
    /// Every built-in evaluator and every law that applies to `dialect` and `strategy`, with the
    /// fuel and the input that generated cases need.
    pub fn new(dialect: Dialect, strategy: Strategy) -> Self {
        Oracle {
            evaluators: select(ALL, dialect, strategy),
            other_groups: Vec::new(),
            related: RelatedEvaluators::default(),
            prefix: 24,
            laws: Law::ALL
                .iter()
                .copied()
                .filter(|law| law.applies_to(dialect, strategy))
                .collect(),
            fuel: Oracle::fuel_for(32),
            notation: Notation::new(dialect),
            input: if dialect == Dialect::Lisp {
                "one\ntwo\nthree\n".to_owned()
            } else {
                String::new()
            },
        }
    }

    /// Like `new`, for all the strategies that `dialect` has, and the laws of each.
    pub fn for_all_strategies(dialect: Dialect) -> Self {
        let groups = Strategy::ALL.iter().map(|strategy| select(ALL, dialect, *strategy));
        let applies =
            |law: &Law| Strategy::ALL.iter().any(|strategy| law.applies_to(dialect, *strategy));
        Oracle {
            other_groups: groups.skip(1).filter(|group| !group.is_empty()).collect(),
            laws: Law::ALL.iter().copied().filter(applies).collect(),
            ..Oracle::new(dialect, Strategy::Value)
        }
    }

    /// The strategy of its evaluators.
    pub fn strategy(&self) -> Strategy {
        self.evaluators.first().map_or(Strategy::default(), |evaluator| evaluator.strategy())
    }

    /// Fuel for generated terms of about `size` nodes. It is small, since a loop uses it all.
    pub fn fuel_for(size: usize) -> Fuel {
        Fuel::Betas((size as u64).saturating_mul(8).max(256))
    }

    /// With little fuel there is little work too, so that a loop without β steps ends as soon.
    #[inline]
    pub(crate) fn meter(&self, term: &Term) -> Meter {
        let work = match self.fuel {
            Fuel::Betas(fuel) => fuel.saturating_add(term.size()).saturating_mul(400),
            Fuel::Unlimited => u64::MAX,
        };
        let meter = Meter::new(self.fuel).with_prefix(self.prefix).with_work(work);
        if self.input.is_empty() { meter } else { meter.with_input(&self.input) }
    }

    /// The outcome of `term` on `evaluator`, within this oracle's limits.
    pub fn run(&self, evaluator: &dyn Evaluator, term: &Term) -> Outcome {
        evaluator.run_on(term, &mut self.meter(term))
    }

    pub(crate) fn outcomes(&self, term: &Term) -> Outcomes {
        self.evaluators.iter().map(|evaluator| self.run(*evaluator, term)).collect()
    }

    /// The outcome of `term` according to a derivation that passes the checker.
    pub(crate) fn proved_outcome(&self, term: &Term) -> Option<Outcome> {
        let witnesses = select(ALL, self.notation.dialect, self.strategy());
        witnesses.into_iter().find_map(|witness| {
            let proved = witness.derive(term, &mut self.meter(term))?.ok()?.check(term).ok()?;
            // A lazy derivation proves the outermost layer, and the witness fills in the rest.
            let whole = self.run(witness, term);
            Some(whole).filter(|whole| {
                whole.is_finished() && whole.uncounted().compare(&proved) == Comparison::Agree
            })
        })
    }
}

/// Which evaluator plays each part in the laws that relate strategies.
#[derive(Clone)]
pub struct RelatedEvaluators<'a> {
    /// Call by value.
    pub by_value: &'a dyn Evaluator,
    /// Call by name.
    pub by_name: &'a dyn Evaluator,
    /// Call by need.
    pub by_need: &'a dyn Evaluator,
    /// Henderson and Morris's lazy evaluator.
    pub lazy_heap: &'a dyn Evaluator,
    /// Their conventional evaluator.
    pub conventional_heap: &'a dyn Evaluator,
    /// Their rules in another order.
    pub scrambled_heap: &'a dyn Evaluator,
    /// Their semantic function.
    pub denotation: &'a dyn Evaluator,
    /// The strategies that reduce under λ. The first must be normal order.
    pub normalisers: Vec<&'a dyn Evaluator>,
}

impl Default for RelatedEvaluators<'_> {
    fn default() -> Self {
        RelatedEvaluators {
            by_value: &Environments,
            by_name: &LazyEnvironments::BY_NAME,
            by_need: &LazyEnvironments::BY_NEED,
            lazy_heap: &Rewriting::LAZY,
            conventional_heap: &Rewriting::CONVENTIONAL,
            scrambled_heap: &Scrambled { seed: 0 },
            denotation: &Denotation,
            normalisers: vec![
                &Normaliser,
                &SmallStep::NORMAL,
                &SmallStep::APPLICATIVE,
                &SmallStep::HEAD,
                &SmallStep::HYBRID_NORMAL,
                &SmallStep::HYBRID_APPLICATIVE,
            ],
        }
    }
}
