//! The names of the rules. `schema.rs` states each one, and the manual is tested against that.

pub(crate) mod schema;
pub(crate) mod strategy;

use std::ops::{AddAssign, Index, IndexMut};

use crate::{Constant, Dialect, Strategy};

crate::word_enum! {
    /// A big-step rule (`B-`), a small-step rule (`E-`), or a rule for rewriting memory.
    #[repr(u64)]
    pub enum Rule as "rule" {
        BVar = "B-Var",
        BAbs = "B-Abs",
        BApp = "B-App",
        BLet = "B-Let",
        BTrue = "B-True",
        BFalse = "B-False",
        BZero = "B-Zero",
        BValue = "B-Value",
        BIfTrue = "B-IfTrue",
        BIfFalse = "B-IfFalse",
        BSucc = "B-Succ",
        BPredZero = "B-PredZero",
        BPredSucc = "B-PredSucc",
        BIszeroZero = "B-IszeroZero",
        BIszeroSucc = "B-IszeroSucc",
        BAppPrim = "B-AppPrim",
        BPrim = "B-Prim",
        BUnfold = "B-Unfold",
        BSeq = "B-Seq",
        BLetrec = "B-Letrec",
        BDeref = "B-Deref",
        BGlobal = "B-Global",
        BSet = "B-Set",
        BDefine = "B-Define",
        BCallCC = "B-CallCC",
        BThrow = "B-Throw",
        BEscape = "B-Escape",
        BRaise = "B-Raise",
        BCons = "B-Cons",
        BSelect = "B-Select",
        EAppAbs = "E-AppAbs",
        ELetV = "E-LetV",
        ELetN = "E-LetN",
        EIfTrue = "E-IfTrue",
        EIfFalse = "E-IfFalse",
        EPredZero = "E-PredZero",
        EPredSucc = "E-PredSucc",
        EIszeroZero = "E-IszeroZero",
        EIszeroSucc = "E-IszeroSucc",
        EPrim = "E-Prim",
        EUnfold = "E-Unfold",
        ESelect = "E-Select",
        ESeqNext = "E-SeqNext",
        ELetrec = "E-Letrec",
        EDeref = "E-Deref",
        EGlobal = "E-Global",
        ESet = "E-Set",
        EDefine = "E-Define",
        ECallCC = "E-CallCC",
        EThrow = "E-Throw",
        ERaise = "E-Raise",
        EApp1 = "E-App1",
        EApp2 = "E-App2",
        ELet = "E-Let",
        EIf = "E-If",
        ESucc = "E-Succ",
        EPred = "E-Pred",
        EIsZero = "E-IsZero",
        ESeq = "E-Seq",
        EAssign = "E-Assign",
        EAbs = "E-Abs",
        EBranch = "E-Branch",
        EPair = "E-Pair",
        C = "C",
        A = "A",
        E = "E",
        I = "I",
        Fa = "Fa",
        Fb = "Fb",
        Fc = "Fc",
        Fd = "Fd",
        G = "G",
        L = "L",
        P = "P",
        Fe = "Fe",
        D = "D",
        S = "S",
        U = "U",
    }
}

/// A kind of semantics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// t ⇓ v
    BigStep,
    /// t → t′
    SmallStep,
    /// μ → μ′
    Memory,
}

impl Rule {
    /// The axiom by which `constant` evaluates to itself.
    #[inline]
    pub fn for_constant(constant: &Constant) -> Rule {
        match constant {
            Constant::Bool(true) => Rule::BTrue,
            Constant::Bool(false) => Rule::BFalse,
            Constant::Number(n) if n.is_zero() => Rule::BZero,
            _ => Rule::BValue,
        }
    }

    /// The kind of semantics that it is part of.
    pub fn family(self) -> Family {
        match self.name().as_bytes() {
            [b'B', b'-', ..] => Family::BigStep,
            [b'E', b'-', ..] => Family::SmallStep,
            _ => Family::Memory,
        }
    }

    /// Whether this rule is a β step.
    #[inline]
    pub fn is_beta(self) -> bool {
        matches!(
            self,
            Rule::BApp
                | Rule::BLet
                | Rule::EAppAbs
                | Rule::ELetV
                | Rule::ELetN
                | Rule::G
                | Rule::Fe
        )
    }

    /// Whether programs of `dialect` can use this rule under `strategy`.
    pub fn belongs_to(self, dialect: Dialect, strategy: Strategy) -> bool {
        use Dialect::{Hyperlisp, Lambda, Lisp, Primal, Scheme};
        use Rule::*;
        let (by_value, strong) = (strategy == Strategy::Value, strategy.is_strong());
        let strict = matches!(
            strategy,
            Strategy::Value | Strategy::Applicative | Strategy::HybridApplicative
        );
        let (has_let, has_pairs) =
            (matches!(dialect, Lambda | Scheme | Hyperlisp), matches!(dialect, Scheme | Hyperlisp));
        let has_definitions = matches!(dialect, Scheme | Lisp) && !strong;
        match self {
            BVar | BAbs | BApp | BZero | BValue | EAppAbs | EApp1 | Fa | Fb | Fc | Fd | G | P => {
                true
            }
            EApp2 => dialect != Lambda || strategy != Strategy::Name && strategy != Strategy::Head,
            BAppPrim => dialect != Hyperlisp,
            BTrue | BFalse => !matches!(dialect, Primal | Hyperlisp),
            BIfTrue | BIfFalse | EIfTrue | EIfFalse | EIf | I => dialect != Primal,
            EBranch => dialect != Primal && strong && strategy != Strategy::Head,
            BLet | Fe => has_let,
            ELetV | ELetN => has_let && by_value == (self == ELetV),
            ELet => has_let && strict,
            EAbs => strong,
            BSucc | BPredZero | BPredSucc | BIszeroZero | BIszeroSucc => dialect == Lambda,
            EPredZero | EPredSucc | EIszeroZero | EIszeroSucc | ESucc | EPred | EIsZero => {
                dialect == Lambda
            }
            BPrim | EPrim => dialect != Lambda,
            U => dialect != Hyperlisp,
            BUnfold | EUnfold => matches!(dialect, Scheme | Lisp) || dialect == Primal && by_value,
            BCons | BSelect | ESelect | EPair => has_pairs && !by_value,
            BGlobal | EGlobal | D | S => has_definitions,
            BSeq | BDefine | ESeqNext | EDefine | ESeq => has_definitions || dialect == Hyperlisp,
            EAssign => by_value && (has_definitions || dialect == Hyperlisp),
            BLetrec | ELetrec | EDeref | BDeref | C | L => has_pairs,
            BSet | ESet | BCallCC | BThrow | BEscape | BRaise | ECallCC | EThrow | ERaise => {
                dialect == Scheme && by_value
            }
            A | E => dialect == Hyperlisp,
        }
    }

    /// Whether terms of only variables, abstractions and applications use this rule.
    pub fn is_pure(self) -> bool {
        use Rule::*;
        matches!(self, BVar | BAbs | BApp | EAppAbs | EApp1 | EApp2 | EAbs | Fa | Fc | G)
    }
}

/// How often each rule fired.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleCounts([u64; Rule::ALL.len()]);

impl Default for RuleCounts {
    #[inline]
    fn default() -> Self {
        RuleCounts([0; Rule::ALL.len()])
    }
}

impl RuleCounts {
    /// How many rules fired in all.
    pub fn total(&self) -> u64 {
        self.0.iter().sum()
    }
}

impl Index<Rule> for RuleCounts {
    type Output = u64;

    #[inline]
    fn index(&self, rule: Rule) -> &u64 {
        &self.0[rule as usize]
    }
}

impl IndexMut<Rule> for RuleCounts {
    #[inline]
    fn index_mut(&mut self, rule: Rule) -> &mut u64 {
        &mut self.0[rule as usize]
    }
}

impl AddAssign<&RuleCounts> for RuleCounts {
    #[inline]
    fn add_assign(&mut self, other: &RuleCounts) {
        self.0.iter_mut().zip(&other.0).for_each(|(sum, count)| *sum += count);
    }
}
