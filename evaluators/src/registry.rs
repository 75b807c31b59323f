//! The built-in evaluators, by name and by strategy.

use lamcheck_semantics::{Dialect, Strategy};

use crate::{
    Cek, Denotation, Environments, Evaluator, EvaluatorName, LazyEnvironments, Machine, Normaliser,
    Rewriting,
};
use crate::{SmallStep, Substitution, SubstitutionByName, TEXTBOOK};

/// The evaluators that take every dialect by value.
pub const BY_VALUE: &[&dyn Evaluator] =
    &[&Substitution, &Environments, &SmallStep::VALUE, &Machine];

/// Every built-in evaluator but those of [`TEXTBOOK`].
pub const ALL: &[&dyn Evaluator] = &[
    &Substitution,
    &Environments,
    &SmallStep::VALUE,
    &Machine,
    &Cek,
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
    find(ALL, name, strategy).or_else(|| find(TEXTBOOK, name, strategy))
}

/// Those of [`ALL`] that have `strategy`, fastest first.
pub fn fastest_first(strategy: Strategy) -> impl Iterator<Item = &'static dyn Evaluator> + Clone {
    EvaluatorName::ALL.iter().filter_map(move |name| find(ALL, *name, strategy))
}

fn find<'a>(
    evaluators: &[&'a dyn Evaluator],
    name: EvaluatorName,
    strategy: Strategy,
) -> Option<&'a dyn Evaluator> {
    evaluators.iter().copied().find(|e| e.name() == name.name() && e.strategy() == strategy)
}

/// Those of `evaluators` that are compared on programs of `dialect` under `strategy`.
pub fn select<'a>(
    evaluators: &[&'a dyn Evaluator],
    dialect: Dialect,
    strategy: Strategy,
) -> Vec<&'a dyn Evaluator> {
    evaluators.iter().copied().filter(|e| e.strategy() == strategy && e.suits(dialect)).collect()
}
