//! The orders of evaluation. `docs/strategies.md` defines each one.

crate::word_enum! {
    /// An order of evaluation.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Strategy as "strategy" {
        #[default]
        Value = "value",
        Name = "name",
        Need = "need",
        Normal = "normal",
        Applicative = "applicative",
        Head = "head",
        HybridNormal = "hybrid-normal",
        HybridApplicative = "hybrid-applicative",
    }
}

impl Strategy {
    /// Whether it reduces under λ, and so takes open terms.
    #[doc(hidden)]
    pub fn is_strong(self) -> bool {
        !matches!(self, Strategy::Value | Strategy::Name | Strategy::Need)
    }
}
