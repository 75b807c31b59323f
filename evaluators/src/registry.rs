//! The built-in evaluators, by name and by strategy.

use lamcheck_semantics::{Dialect, Strategy};

use crate::{
    Denotation, Environments, Evaluator, LazyEnvironments, Machine, Normaliser, Rewriting,
};
use crate::{SmallStep, Substitution, SubstitutionByName};

/// The evaluators that take every program by value.
pub const BY_VALUE: &[&dyn Evaluator] =
    &[&Substitution, &Environments, &SmallStep::VALUE, &Machine];

/// Every built-in evaluator. One name can stand for several, each with its own strategy.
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

/// Their names, fastest first.
pub const NAMES: [&str; 6] = ["machine", "env", "small", "subst", "heap", "denote"];

/// The evaluator called `name` that has `strategy`.
pub fn named(name: &str, strategy: Strategy) -> Option<&'static dyn Evaluator> {
    ALL.iter()
        .copied()
        .find(|evaluator| evaluator.name() == name && evaluator.strategy() == strategy)
}

/// Those of `evaluators` that are compared on programs of `dialect` under `strategy`.
pub fn select<'a>(
    evaluators: &[&'a dyn Evaluator],
    dialect: Dialect,
    strategy: Strategy,
) -> Vec<&'a dyn Evaluator> {
    evaluators.iter().copied().filter(|e| e.strategy() == strategy && e.suits(dialect)).collect()
}
