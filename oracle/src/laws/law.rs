//! The list of laws, and what it is to break one.

use lamcheck_semantics::{Dialect, Strategy};

lamcheck_semantics::word_enum! {
    /// A property that holds for every term.
    #[non_exhaustive]
    pub enum Law as "law" {
        Agreement = "agreement",
        Derivation = "derivation",
        RoundTrip = "round-trip",
        Renaming = "renaming",
        TypeSafety = "type-safety",
        LazyResult = "lazy-result",
        Sharing = "sharing",
        FewerRules = "fewer-rules",
        Soundness = "soundness",
        ChurchRosser = "church-rosser",
        NormalForms = "normal-forms",
    }
}

/// How a term breaks a law.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The law.
    pub law: Law,
    /// The evaluator that gave `actual`, if the law is about evaluators.
    pub evaluator: Option<&'static str>,
    /// Its strategy.
    pub strategy: Option<Strategy>,
    /// What the law demands.
    pub expected: String,
    /// What happened.
    pub actual: String,
}

/// `Ok(true)` if the law held, and `Ok(false)` if this term says nothing about it.
pub(crate) type LawResult = Result<bool, Box<Violation>>;

impl Law {
    /// The law in one sentence.
    pub fn statement(self) -> &'static str {
        match self {
            Law::Agreement => "the evaluators give the same result and output in as many steps",
            Law::Derivation => "each derivation passes the checker, and proves the outcome",
            Law::RoundTrip => "a term and its value, printed, read back the same",
            Law::Renaming => "renaming bound variables changes nothing",
            Law::TypeSafety => "a well-typed term never gets stuck",
            Law::LazyResult => "a result by value is also the result by name and by need",
            Law::Sharing => "by need takes no more steps than by name, or than by value",
            Law::FewerRules => "the lazy heap applies no more rules than the conventional one",
            Law::Soundness => "the lazy heap gives the answer of the semantic function",
            Law::ChurchRosser => "the heap's rules give the same answer in a random order",
            Law::NormalForms => "all strategies that reach a normal form reach the same one",
        }
    }

    /// Whether the law is about programs of `dialect` under `strategy`.
    pub fn applies_to(self, dialect: Dialect, strategy: Strategy) -> bool {
        match self {
            Law::Agreement => !strategy.is_strong() || strategy == Strategy::Normal,
            Law::Derivation => !strategy.is_strong(),
            Law::RoundTrip | Law::Renaming => true,
            Law::TypeSafety => dialect == Dialect::Lambda,
            Law::LazyResult | Law::Sharing => matches!(strategy, Strategy::Name | Strategy::Need),
            Law::FewerRules | Law::Soundness | Law::ChurchRosser => strategy == Strategy::Need,
            Law::NormalForms => strategy.is_strong() && dialect.has_normal_forms(),
        }
    }
}
