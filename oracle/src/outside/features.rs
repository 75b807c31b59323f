//! The parts of a language that a target may lack.

use lamcheck_harness::FeatureSet;
use lamcheck_semantics::{Dialect, Strategy, UnknownWord};

use super::probes::{TAIL_CALLS, probes};

/// A set of features.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Features(#[doc(hidden)] pub FeatureSet);

impl Features {
    /// Every feature of `dialect` under `strategy`.
    pub fn all(dialect: Dialect, strategy: Strategy) -> Features {
        let loops =
            (dialect == Dialect::Scheme && strategy == Strategy::Value).then_some(TAIL_CALLS);
        Features(probes(dialect, strategy).map(|probe| probe.feature).chain(loops).collect())
    }

    /// The names, in alphabetical order.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().map(|feature| feature.name())
    }

    /// Whether `name` is one of these.
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// These, less those of `other`.
    pub fn without(&self, other: &Features) -> Features {
        Features(&self.0 - &other.0)
    }

    /// Those of these that are called `names`.
    pub fn pick<'a>(
        &self,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Result<Features, UnknownWord> {
        let unknown = |name: &str| UnknownWord::new("feature", name, self.names());
        let known =
            names.into_iter().map(|name| self.0.get(name).copied().ok_or_else(|| unknown(name)));
        known.collect::<Result<_, _>>().map(Features)
    }
}
