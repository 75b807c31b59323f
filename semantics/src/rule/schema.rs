//! Each rule as a reader would look it up, for the evaluator, the strategy and the dialect at hand.

use std::collections::BTreeSet;

use lamcheck_proofs::{RuleSchema, Schemas};

use crate::{Dialect, Rule, Strategy};

/// What decides how a rule reads.
#[derive(Clone, Copy)]
pub struct RuleStyle {
    /// The syntax of its terms.
    pub dialect: Dialect,
    /// The order of evaluation.
    pub strategy: Strategy,
    /// Whether judgments are ρ ⊢ t ⇓ v, and not t ⇓ v.
    pub has_environments: bool,
}

/// Premises, conclusion and note, in the notation of `lambda`, with `ρ ⊢` wherever `env` has it.
type Schema = (&'static [&'static str], &'static str, &'static str);

/// The forms that the schemas use, then as `scheme`, `lisp`, `primal` and `hyperlisp` write them.
#[rustfmt::skip]
const FORMS: &[(&str, [&str; 4])] = &[
    ("λx. t₀′", ["(lambda (x) t₀′)", "(lambda x t₀′)", "(λx t₀′)", "(LAMBDA x t₀′)"]),
    ("let x = t₁′ in t₂", ["(let ((x t₁′)) t₂)", "", "", "(FUNARG t₂ x t₁′)"]),
    ("if t₁′ then t₂ else t₃", ["(if t₁′ t₂ t₃)", "(if t₁′ t₂ t₃)", "", "(IF t₁′ t₂ t₃)"]),
    ("if t₁ then t₂′ else t₃", ["(if t₁ t₂′ t₃)", "(if t₁ t₂′ t₃)", "", "(IF t₁ t₂′ t₃)"]),
    ("(λx. t₀)", ["(lambda (x) t₀)", "(lambda x t₀)", "(λx t₀)", "(LAMBDA x t₀)"]),
    ("λx. t₀", ["(lambda (x) t₀)", "(lambda x t₀)", "(λx t₀)", "(LAMBDA x t₀)"]),
    ("let x = t₁ in t₂", ["(let ((x t₁)) t₂)", "", "", "(FUNARG t₂ x t₁)"]),
    ("if t₁ then t₂ else t₃", ["(if t₁ t₂ t₃)", "(if t₁ t₂ t₃)", "", "(IF t₁ t₂ t₃)"]),
    ("if true then t₂ else t₃", ["(if v t₂ t₃)", "(if true t₂ t₃)", "", "(IF T t₂ t₃)"]),
    ("if false then t₂ else t₃", ["(if #f t₂ t₃)", "(if false t₂ t₃)", "", "(IF NIL t₂ t₃)"]),
    ("t₁ ⇓ true", ["t₁ ⇓ v₁ ≠ #f", "", "", "t₁ ⇓ T"]),
    ("true", ["#t", "", "", "T"]),
    ("false", ["#f", "", "", "NIL"]),
    ("(cons ", ["", "", "", "(CONS "]),
    ("(car ", ["", "", "", "(CAR "]),
];

impl RuleStyle {
    /// The schema of each of `rules`.
    pub fn schemas(self, rules: impl IntoIterator<Item = Rule>) -> Schemas {
        let mut seen = BTreeSet::new();
        let distinct = rules.into_iter().filter(|rule| seen.insert(*rule));
        distinct.map(|rule| (rule.name(), self.schema(rule))).collect()
    }

    /// The schema of `rule`.
    pub fn schema(self, rule: Rule) -> RuleSchema {
        let (premises, conclusion, note) = self.particular(rule).unwrap_or_else(|| general(rule));
        let premises = premises.iter().map(|premise| self.spell(premise)).collect();
        let takes_many = matches!(rule, Rule::BApp | Rule::BLet | Rule::EAppAbs | Rule::ELetV);
        let note = match self.dialect {
            Dialect::Scheme if takes_many && note.is_empty() => {
                "Likewise for any number of variables."
            }
            Dialect::Scheme if rule == Rule::EIfTrue => "v is any value but #f.",
            _ => note,
        };
        RuleSchema { premises, conclusion: self.spell(conclusion), note: note.to_owned() }
    }

    /// Braces in a schema surround an application, which all dialects but `lambda` put in brackets.
    fn spell(self, schema: &str) -> String {
        let text =
            if self.has_environments { schema.to_owned() } else { schema.replace("ρ ⊢ ", "") };
        let column = match self.dialect {
            Dialect::Scheme => 0,
            Dialect::Lisp => 1,
            Dialect::Primal => 2,
            Dialect::Hyperlisp => 3,
            _ => return text.replace(['{', '}'], ""),
        };
        let forms = FORMS.iter().filter(|(_, spellings)| !spellings[column].is_empty());
        let text =
            forms.fold(text, |text, (form, spellings)| text.replace(form, spellings[column]));
        text.replace('{', "(").replace('}', ")")
    }

    /// The rules that differ from those of `env` by value.
    #[rustfmt::skip]
    fn particular(self, rule: Rule) -> Option<Schema> {
        use Rule::*;
        use Strategy::{Name, Need, Value};
        Some(match (rule, self.has_environments, self.strategy) {
            (EAppAbs, _, Value) => return None,
            (EAppAbs, ..) => (&[], "{(λx. t₀) t₂} → [x↦t₂]t₀", ""),

            (BAbs, false, _) => (&[], "λx. t₀ ⇓ λx. t₀", ""),
            (BLetrec, false, _) => (&["[x↦ℓ](begin (define x t₁) t₂) | σ, ℓ↦? ⇓ v | σ′"], "(letrec ((x t₁)) t₂) | σ ⇓ v | σ′", "ℓ is new."),
            (BApp, false, Value) => (&["t₁ ⇓ λx. t₀", "t₂ ⇓ v₂", "[x↦v₂]t₀ ⇓ v"], "{t₁ t₂} ⇓ v", ""),
            (BLet, false, Value) => (&["t₁ ⇓ v₁", "[x↦v₁]t₂ ⇓ v"], "let x = t₁ in t₂ ⇓ v", ""),
            (BDeref, false, Value) => (&[], "ℓ | σ ⇓ σ(ℓ) | σ", ""),
            (BSet, false, _) => (&["t | σ ⇓ v | σ′"], "(set! ℓ t) | σ ⇓ unspecified | σ′, ℓ↦v", "ℓ, or a top-level name, has a value already."),

            (BApp, false, _) => (&["t₁ ⇓ λx. t₀", "[x↦t₂]t₀ ⇓ v"], "{t₁ t₂} ⇓ v", ""),
            (BLet, false, _) => (&["[x↦t₁]t₂ ⇓ v"], "let x = t₁ in t₂ ⇓ v", ""),
            (BDeref, false, _) => (&["σ(ℓ) ⇓ v"], "ℓ ⇓ v", ""),
            (BGlobal, false, Name) => (&["σ(x) ⇓ v"], "x ⇓ v", "A name that is not defined gives its primitive, with no premise."),
            (BDefine, false, Name) => (&[], "(define x t) | σ ⇓ unspecified | σ, x↦t", ""),
            (BCons, false, _) => (&[], "(cons t₁ t₂) ⇓ (t₁ . t₂)", ""),
            (BSelect, false, _) => (&["t ⇓ (t₁ . t₂)", "t₁ ⇓ v"], "(car t) ⇓ v", "Likewise for the second part."),

            (BVar, _, Name) => (&["ρ(x) = [ρ′](t)", "ρ′ ⊢ t ⇓ v"], "ρ ⊢ x ⇓ v", "If ρ(x) is a value, there is no premise."),
            (BApp, _, Name) => (&["ρ ⊢ t₁ ⇓ [ρ′](λx. t₀)", "ρ′, x↦[ρ](t₂) ⊢ t₀ ⇓ v"], "ρ ⊢ {t₁ t₂} ⇓ v", ""),
            (BLet, _, Name) => (&["ρ, x↦[ρ](t₁) ⊢ t₂ ⇓ v"], "ρ ⊢ let x = t₁ in t₂ ⇓ v", ""),

            (BVar, _, Need) => (&["ρ(x) = ℓ", "σ(ℓ) = [ρ′](t)", "ρ′ ⊢ t | σ, ℓ↦● ⇓ v | σ′"], "ρ ⊢ x | σ ⇓ v | σ′, ℓ↦v", "If σ(ℓ) is a value, there is no premise."),
            (BApp, _, Need) => (&["ρ ⊢ t₁ | σ ⇓ [ρ′](λx. t₀) | σ′", "ρ′, x↦ℓ ⊢ t₀ | σ′, ℓ↦[ρ](t₂) ⇓ v | σ″"], "ρ ⊢ {t₁ t₂} | σ ⇓ v | σ″", "ℓ is new."),
            (BLet, _, Need) => (&["ρ, x↦ℓ ⊢ t₂ | σ, ℓ↦[ρ](t₁) ⇓ v | σ′"], "ρ ⊢ let x = t₁ in t₂ | σ ⇓ v | σ′", "ℓ is new."),
            (BCons, _, Need) => (&[], "ρ ⊢ (cons t₁ t₂) | σ ⇓ (ℓ₁ . ℓ₂) | σ, ℓ₁↦[ρ](t₁), ℓ₂↦[ρ](t₂)", "ℓ₁ and ℓ₂ are new."),

            (BGlobal, _, Name | Need) => (&["σ(x) leads to [ρ′](t)", "ρ′ ⊢ t ⇓ v"], "ρ ⊢ x ⇓ v", "A top-level name is demanded as B-Var demands a variable."),
            (BDefine, _, Name | Need) => (&[], "ρ ⊢ (define x t) | σ ⇓ unspecified | σ, x↦[ρ](t)", "The term is delayed, in a cell if x is bound to one or the strategy is need."),
            (BUnfold, _, Name | Need) => (&["{p t …} unfolds to u", "u ⇓ v"], "ρ ⊢ {p t …} ⇓ v", "The operands go into u unevaluated. An operator that is not a primitive's name has a premise first."),
            _ => return None,
        })
    }
}

#[rustfmt::skip]
fn general(rule: Rule) -> Schema {
    use Rule::*;
    const STEP: &[&str] = &["t → t′"];
    match rule {
        BVar => (&[], "ρ ⊢ x ⇓ ρ(x)", "ρ(x) is the rightmost binding of x."),
        BAbs => (&[], "ρ ⊢ λx. t₀ ⇓ [ρ](λx. t₀)", ""),
        BApp => (&["ρ ⊢ t₁ ⇓ [ρ′](λx. t₀)", "ρ ⊢ t₂ ⇓ v₂", "ρ′, x↦v₂ ⊢ t₀ ⇓ v"], "ρ ⊢ {t₁ t₂} ⇓ v", ""),
        BLet => (&["ρ ⊢ t₁ ⇓ v₁", "ρ, x↦v₁ ⊢ t₂ ⇓ v"], "ρ ⊢ let x = t₁ in t₂ ⇓ v", ""),
        BTrue => (&[], "ρ ⊢ true ⇓ true", ""),
        BFalse => (&[], "ρ ⊢ false ⇓ false", ""),
        BZero => (&[], "ρ ⊢ 0 ⇓ 0", ""),
        BValue => (&[], "ρ ⊢ c ⇓ c", "c is a constant, or quoted data."),
        BIfTrue => (&["ρ ⊢ t₁ ⇓ true", "ρ ⊢ t₂ ⇓ v"], "ρ ⊢ if t₁ then t₂ else t₃ ⇓ v", ""),
        BIfFalse => (&["ρ ⊢ t₁ ⇓ false", "ρ ⊢ t₃ ⇓ v"], "ρ ⊢ if t₁ then t₂ else t₃ ⇓ v", ""),
        BSucc => (&["ρ ⊢ t ⇓ n"], "ρ ⊢ succ t ⇓ n+1", ""),
        BPredZero => (&["ρ ⊢ t ⇓ 0"], "ρ ⊢ pred t ⇓ 0", ""),
        BPredSucc => (&["ρ ⊢ t ⇓ n+1"], "ρ ⊢ pred t ⇓ n", ""),
        BIszeroZero => (&["ρ ⊢ t ⇓ 0"], "ρ ⊢ iszero t ⇓ true", ""),
        BIszeroSucc => (&["ρ ⊢ t ⇓ n+1"], "ρ ⊢ iszero t ⇓ false", ""),
        BAppPrim => (&["ρ ⊢ t₁ ⇓ p", "ρ ⊢ t₂ ⇓ v"], "ρ ⊢ {t₁ t₂} ⇓ δ(p, v)", "δ gives the result of the primitive p. Each operand has a premise."),
        BPrim => (&["ρ ⊢ t₁ ⇓ v₁", "…", "ρ ⊢ tₙ ⇓ vₙ"], "ρ ⊢ {p t₁ … tₙ} ⇓ δ(p, v₁ … vₙ)", "δ gives the result of the primitive p."),
        BUnfold => (&["ρ ⊢ t ⇓ v₁ …", "{p v₁ …} unfolds to u", "u ⇓ v"], "ρ ⊢ {p t …} ⇓ v", "One unfolding of a primitive that calls a procedure, or of a curried call."),
        BSeq => (&["ρ ⊢ t₁ ⇓ v₁", "ρ ⊢ t₂ ⇓ v"], "ρ ⊢ (begin t₁ t₂) ⇓ v", ""),
        BLetrec => (&["ρ, x↦ℓ ⊢ (begin (define x t₁) t₂) | σ, ℓ↦? ⇓ v | σ′"], "ρ ⊢ (letrec ((x t₁)) t₂) | σ ⇓ v | σ′", "ℓ is new."),
        BDeref => (&["ρ(x) = ℓ"], "ρ ⊢ x | σ ⇓ σ(ℓ) | σ", ""),
        BGlobal => (&[], "ρ ⊢ x | σ ⇓ σ(x) | σ", "A top-level name that is not defined gives its primitive."),
        BSet => (&["ρ ⊢ t | σ ⇓ v | σ′", "ρ(x) = ℓ"], "ρ ⊢ (set! x t) | σ ⇓ unspecified | σ′, ℓ↦v", "x has a value already. A top-level name is its own place in σ."),
        BDefine => (&["ρ ⊢ t | σ ⇓ v | σ′"], "ρ ⊢ (define x t) | σ ⇓ unspecified | σ′, x↦v", "If x stands for a cell, the value goes there."),
        BCallCC => (&["ρ ⊢ t ⇓ f", "(f k) ⇓ r"], "ρ ⊢ (call/cc t) ⇓ v", "k is a new continuation. If r is escape(k, v′), v is v′. Otherwise v is r."),
        BThrow => (&["ρ ⊢ t₁ ⇓ k", "ρ ⊢ t₂ ⇓ v"], "ρ ⊢ (t₁ t₂) ⇓ escape(k, v)", "The call/cc that made k has not ended."),
        BEscape => (&["ρ ⊢ t₁ ⇓ escape(k, v)"], "ρ ⊢ (t₁ t₂) ⇓ escape(k, v)", "Likewise for any premise of any rule. No later premise is evaluated."),
        BRaise => (&["no other rule applies to t", "(raise e) ⇓ v"], "ρ ⊢ t ⇓ v", "There is a handler, and e is a new error object. The premises that led to the error come first."),
        BCons => (&[], "ρ ⊢ (cons t₁ t₂) ⇓ ([ρ](t₁) . [ρ](t₂))", ""),
        BSelect => (&["ρ ⊢ t ⇓ ([ρ′](t₁) . d)", "ρ′ ⊢ t₁ ⇓ v"], "ρ ⊢ (car t) ⇓ v", "The part is demanded as B-Var demands a variable. Likewise for the second part."),

        EAppAbs => (&[], "{(λx. t₀) v} → [x↦v]t₀", ""),
        ELetV => (&[], "let x = t₁ in t₂ → [x↦t₁]t₂", "t₁ is a value."),
        ELetN => (&[], "let x = t₁ in t₂ → [x↦t₁]t₂", ""),
        EIfTrue => (&[], "if true then t₂ else t₃ → t₂", ""),
        EIfFalse => (&[], "if false then t₂ else t₃ → t₃", ""),
        EPredZero => (&[], "pred 0 → 0", ""),
        EPredSucc => (&[], "pred n+1 → n", ""),
        EIszeroZero => (&[], "iszero 0 → true", ""),
        EIszeroSucc => (&[], "iszero n+1 → false", ""),
        EPrim => (&[], "{p v …} → δ(p, v …)", "δ gives the result of the primitive p."),
        EUnfold => (&[], "{p v …} → u", "u is one unfolding of a primitive that calls a procedure, or of a curried call."),
        ESelect => (&[], "(car (t₁ . t₂)) → t₁", "Likewise for the second part."),
        ESeqNext => (&[], "(begin v t) → t", ""),
        ELetrec => (&[], "(letrec ((x t₁)) t₂) | σ → [x↦ℓ](begin (define x t₁) t₂) | σ, ℓ↦?", "ℓ is new."),
        EDeref => (&[], "ℓ | σ → σ(ℓ) | σ", ""),
        EGlobal => (&[], "x | σ → σ(x) | σ", "A top-level name that is not defined gives its primitive."),
        ESet => (&[], "(set! ℓ v) | σ → unspecified | σ, ℓ↦v", "ℓ, or a top-level name, has a value already."),
        EDefine => (&[], "(define x t) | σ → unspecified | σ, x↦t", "By value, t is a value."),
        ECallCC => (&[], "E[(call/cc f)] → E[(f k)]", "k is a new continuation that holds the context E, with □ in its hole."),
        EThrow => (&[], "E′[(k v)] → E[v]", "k holds E. The context E′ is dropped."),
        ERaise => (&[], "t → (raise e)", "No other rule applies to t, there is a handler, and e is a new error object."),
        EApp1 => (STEP, "{t t₂} → {t′ t₂}", ""),
        EApp2 => (STEP, "{t₁ t} → {t₁ t′}", "The strategy has finished with t₁."),
        ELet => (&["t₁ → t₁′"], "let x = t₁ in t₂ → let x = t₁′ in t₂", ""),
        EIf => (&["t₁ → t₁′"], "if t₁ then t₂ else t₃ → if t₁′ then t₂ else t₃", ""),
        ESucc => (STEP, "succ t → succ t′", ""),
        EPred => (STEP, "pred t → pred t′", ""),
        EIsZero => (STEP, "iszero t → iszero t′", ""),
        ESeq => (STEP, "(begin t t₂) → (begin t′ t₂)", ""),
        EAssign => (STEP, "(set! x t) → (set! x t′)", "Likewise for define."),
        EAbs => (&["t₀ → t₀′"], "λx. t₀ → λx. t₀′", "Likewise for the body of a let."),
        EBranch => (&["t₂ → t₂′"], "if t₁ then t₂ else t₃ → if t₁ then t₂′ else t₃", "t₁ waits on a variable. Likewise for t₃."),
        EPair => (STEP, "(t . t₂) → (t′ . t₂)", "Only in order to print the pair. Likewise for its second part."),

        C => (&[], "(CAR (CONS π₁ π₂)) → μ(π₁)", "CDR copies μ(π₂)."),
        A => (&[], "(ATOM π) → T or NIL", "T if π holds an atom."),
        E => (&[], "(EQ π₁ π₂) → T or NIL", "T if they hold the same atom."),
        I => (&[], "(IF T π₁ π₂) → μ(π₁)", "NIL copies μ(π₂)."),
        Fa => (&[], "(FUNARG ξᵢ ξ₁ π₁ … ξₙ πₙ) → μ(πᵢ)", "A variable becomes a copy of its cell."),
        Fb => (&[], "(FUNARG a θ) → a", "a is an atom."),
        Fc => (&[], "(FUNARG (e₁ e₂) θ) → ((FUNARG e₁ θ) (FUNARG e₂ θ))", ""),
        Fd => (&[], "(FUNARG (α e₁ … eₘ) θ) → (α (FUNARG e₁ θ) … (FUNARG eₘ θ))", "α is a primitive or a special form."),
        Fe => (&[], "(FUNARG (FUNARG e ξ π) θ) → (FUNARG e ξ π θ)", "Likewise for a let."),
        G => (&[], "((FUNARG (LAMBDA ξ e) θ) π) → (FUNARG e ξ π θ)", "The β step."),
        L => (&[], "π: (FUNARG (LABEL ξ e) θ) → (FUNARG e ξ π θ)", "The name is bound to this same cell."),
        P => (&[], "(p π …) → δ(p, μ(π) …)", "δ gives the result of the primitive p."),
        D => (&[], "(define x π) → unspecified", "From now on x stands for π."),
        S => (&[], "(begin π₁ π₂) → μ(π₂)", ""),
        U => (&[], "(p π …) → u", "u is one unfolding of a primitive, or of a curried call."),
    }
}
