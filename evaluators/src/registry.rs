//! The built-in evaluators, by name and by strategy.

use lamcheck_semantics::{Dialect, Strategy};

use crate::{
    Denotation, Environments, Evaluator, EvaluatorName, LazyEnvironments, Machine, Normaliser,
    Rewriting,
};
use crate::{SmallStep, Substitution, SubstitutionByName};

/// The evaluators that take every program by value.
pub const BY_VALUE: &[&dyn Evaluator] =
    &[&Substitution, &Environments, &SmallStep::VALUE, &Machine];

/// Every built-in evaluator.
pub const ALL: &[&dyn Evaluator] = &[
    &Substitution,
    &Environments,
    &SmallStep::VALUE,
    &Machine,
    &Rewriting::CONVENTIONAL,
    &SubstitutionByName,
    &LazyEnvironments::BY_NAME,
    &SmallStep::NAME,
    &LazyEnvironments::BY_NEED,
    &Rewriting::LAZY,
    &Denotation,
    &SmallStep::NORMAL,
    &Normaliser,
    &SmallStep::APPLICATIVE,
    &SmallStep::HEAD,
    &SmallStep::HYBRID_NORMAL,
    &SmallStep::HYBRID_APPLICATIVE,
];

/// The evaluator called `name` that has `strategy`.
pub fn named(name: EvaluatorName, strategy: Strategy) -> Option<&'static dyn Evaluator> {
    ALL.iter()
        .copied()
        .find(|evaluator| evaluator.name() == name.name() && evaluator.strategy() == strategy)
}

/// The evaluators that have `strategy`, fastest first.
pub fn fastest_first(strategy: Strategy) -> impl Iterator<Item = &'static dyn Evaluator> + Clone {
    EvaluatorName::TUNED.into_iter().filter_map(move |name| named(name, strategy))
}

/// Those of `evaluators` that are compared on programs of `dialect` under `strategy`.
pub fn select<'a>(
    evaluators: &[&'a dyn Evaluator],
    dialect: Dialect,
    strategy: Strategy,
) -> Vec<&'a dyn Evaluator> {
    evaluators.iter().copied().filter(|e| e.strategy() == strategy && e.suits(dialect)).collect()
}
