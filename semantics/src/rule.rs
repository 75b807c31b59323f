//! The names of the rules. `docs/rules.md` states each one.

use std::ops::{AddAssign, Index, IndexMut};

use crate::{Constant, Dialect};

crate::vocabulary! {
    /// A big-step rule (`B-`) or a small-step rule (`E-`).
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
        EAppAbs = "E-AppAbs",
        ELetV = "E-LetV",
        EIfTrue = "E-IfTrue",
        EIfFalse = "E-IfFalse",
        EPredZero = "E-PredZero",
        EPredSucc = "E-PredSucc",
        EIszeroZero = "E-IszeroZero",
        EIszeroSucc = "E-IszeroSucc",
        EPrim = "E-Prim",
        EUnfold = "E-Unfold",
        ESeqNext = "E-SeqNext",
        ELetrec = "E-Letrec",
        EDeref = "E-Deref",
        EGlobal = "E-Global",
        ESet = "E-Set",
        EDefine = "E-Define",
        EApp1 = "E-App1",
        EApp2 = "E-App2",
        ELet = "E-Let",
        EIf = "E-If",
        ESucc = "E-Succ",
        EPred = "E-Pred",
        EIsZero = "E-IsZero",
        ESeq = "E-Seq",
        EAssign = "E-Assign",
    }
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

    /// Whether this rule concludes t ⇓ v, as opposed to t → t′.
    pub fn is_big_step(self) -> bool {
        self.name().starts_with('B')
    }

    /// Whether this rule is a β step.
    #[inline]
    pub fn is_beta(self) -> bool {
        matches!(self, Rule::BApp | Rule::BLet | Rule::EAppAbs | Rule::ELetV)
    }

    /// Whether programs of `dialect` can use this rule.
    pub fn belongs_to(self, dialect: Dialect) -> bool {
        use Dialect::{Lambda, Lisp, Scheme};
        use Rule::*;
        match self {
            BVar | BAbs | BApp | BZero | BValue | BAppPrim | EAppAbs | EApp1 | EApp2 => true,
            BTrue | BFalse | BIfTrue | BIfFalse | EIfTrue | EIfFalse | EIf => {
                matches!(dialect, Lambda | Scheme | Lisp)
            }
            BLet | ELetV | ELet => matches!(dialect, Lambda | Scheme),
            BSucc | BPredZero | BPredSucc | BIszeroZero | BIszeroSucc => dialect == Lambda,
            EPredZero | EPredSucc | EIszeroZero | EIszeroSucc | ESucc | EPred | EIsZero => {
                dialect == Lambda
            }
            BPrim | BUnfold | EPrim | EUnfold => dialect != Lambda,
            BSeq | BGlobal | BDefine | ESeqNext | EGlobal | EDefine | ESeq | EAssign => {
                matches!(dialect, Scheme | Lisp)
            }
            BLetrec | BDeref | BSet | ELetrec | EDeref | ESet => dialect == Scheme,
        }
    }

    /// Whether terms of only variables, abstractions and applications use this rule.
    pub fn is_pure(self) -> bool {
        use Rule::*;
        matches!(self, BVar | BAbs | BApp | EAppAbs | EApp1 | EApp2)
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
