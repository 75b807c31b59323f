//! The known faults. The ten about de Bruijn indices are those of Etna's STLC workload.

use super::Fault;
use super::Mechanism::{self, Applicative, DeBruijn, Eager, Expansion, Model, Named, SchemeModel};
use super::de_bruijn::Slip as D;
use super::expansion::Slip as E;
use super::model::Slip as M;
use super::named::Slip as N;

const fn fault(
    topic: &'static str,
    name: &'static str,
    mechanism: Mechanism,
    explanation: &'static str,
) -> Fault {
    Fault { name, topic, explanation, mechanism }
}

/// Every known fault.
#[rustfmt::skip]
pub static CATALOGUE: &[Fault] = &[
    fault("scope", "dynamic-scope", Model(M::DynamicScope), "the body runs in the caller's environment (B-App, third premise)"),
    fault("scope", "leftmost-binding-wins", Model(M::OutermostWins), "a variable means its outermost binding, not its innermost (B-Var)"),
    fault("scope", "closure-drops-environment", Model(M::EmptyClosure), "a function forgets the environment in which it was made (B-Abs)"),
    fault("scope", "shared-activation", Model(M::SharedActivation), "all calls of a function share one place for each parameter, so a later call changes what an earlier closure sees (B-App)"),
    fault("scope", "let-leaks", Model(M::LetLeaks), "`let` adds its names to the enclosing frame, where they outlive its body (B-Let)"),
    fault("scope", "inner-define-is-global", SchemeModel(M::InnerDefineEscapes), "a definition in a body assigns to an outer variable of that name, or makes a global one"),
    fault("scope", "define-writes-top-level", SchemeModel(M::DefineWritesTop), "every definition goes into the top-level frame, where a local variable of that name hides it"),

    fault("binding forms", "let-is-sequential", Expansion(E::LetIsSequential), "each value of a `let` can see the names before it, as in `let*`"),
    fault("binding forms", "let-star-is-parallel", Expansion(E::LetStarIsParallel), "the values of a `let*` cannot see the names before them"),
    fault("binding forms", "letrec-is-let", Expansion(E::LetrecIsLet), "the values of a `letrec` cannot see its names"),
    fault("binding forms", "let-is-recursive", Expansion(E::LetIsRecursive), "the values of a `let` are in the scope of its names, as in `letrec*`"),
    fault("binding forms", "named-let-scope", Expansion(E::NamedLetScope), "the starting values of a named `let` can see its name"),
    fault("binding forms", "do-steps-in-turn", Expansion(E::DoStepsInTurn), "each step of a `do` sees the new values of the variables before it"),
    fault("binding forms", "do-reuses-variables", Expansion(E::DoReusesVariables), "`do` assigns to its variables, so closures from different iterations share them"),
    fault("binding forms", "parameters-reversed", SchemeModel(M::ParametersReversed), "a procedure's parameters are bound to its arguments in reverse"),
    fault("binding forms", "rest-list-reversed", SchemeModel(M::RestReversed), "the list of remaining arguments is built backwards"),
    fault("hygiene", "or-captures-its-temporary", Expansion(E::OrCaptures), "`or` binds a temporary such as `t` or `temp`, which hides the program's own"),
    fault("hygiene", "keywords-cannot-be-shadowed", Expansion(E::KeywordsAreFixed), "a list that starts with a keyword is taken for that form, even where the name is a variable"),

    fault("assignment", "closure-copies-variables", SchemeModel(M::ClosureCopies), "a closure takes a copy of each variable, so assignments are not shared (B-Abs)"),
    fault("assignment", "set-makes-a-local", SchemeModel(M::SetBindsLocally), "`set!` binds the name in the innermost frame, and leaves the variable alone (B-Set)"),
    fault("assignment", "set-finds-the-outermost", SchemeModel(M::SetOutermost), "`set!` assigns to the outermost variable of that name (B-Set)"),
    fault("assignment", "call-by-reference", SchemeModel(M::ByReference), "a parameter is the same variable as its operand, so assigning to one changes both (B-App)"),

    fault("truth", "zero-is-false", SchemeModel(M::ZeroIsFalse), "a test takes 0 for false, though only #f is (B-IfTrue)"),
    fault("truth", "empty-list-is-false", SchemeModel(M::NilIsFalse), "a test takes the empty list for false, though only #f is (B-IfTrue)"),
    fault("truth", "host-truthiness", SchemeModel(M::HostTruth), "a test takes 0, the empty list and the empty string for false, as the host language may (B-IfTrue)"),
    fault("truth", "only-true-is-true", SchemeModel(M::OnlyTrueIsTrue), "a test takes everything but #t for false (B-IfTrue)"),
    fault("truth", "connectives-give-booleans", Expansion(E::BooleanConnectives), "`and` and `or` give #t, and not the value that decided them"),

    fault("strictness", "if-evaluates-both-branches", Model(M::StrictIf), "`if` evaluates both branches before it chooses (B-IfTrue)"),
    fault("strictness", "call-by-name", SchemeModel(M::ByName), "an operand is evaluated at each use of its parameter, and not once before the call (B-App, second premise)"),
    fault("strictness", "connectives-are-strict", Expansion(E::StrictConnectives), "`and` and `or` evaluate all their operands"),
    fault("strictness", "delay-is-eager", Expansion(E::EagerDelay), "`delay` evaluates its expression at once"),
    fault("strictness", "eager-operands", Eager, "operands and the parts of a pair are evaluated at once, even if they are never needed"),

    fault("sharing", "or-evaluates-twice", Expansion(E::OrTwice), "`or` evaluates an operand to test it, and again for its value"),
    fault("sharing", "case-repeats-its-key", Expansion(E::CaseRepeatsKey), "`case` evaluates its key again for each clause"),
    fault("sharing", "promise-forgets", Expansion(E::ForgetfulPromise), "a promise is evaluated again each time that it is forced"),
    fault("sharing", "eq-compares-contents", SchemeModel(M::EqIsEqual), "`eq?` and `eqv?` take two pairs with equal contents for the same pair"),
    fault("control", "no-tail-calls", SchemeModel(M::NoTailCalls), "a call in tail position takes stack, so a long loop overflows it"),

    fault("primitives", "modulo-is-remainder", SchemeModel(M::Means("modulo", "remainder")), "`modulo` takes the sign of the dividend, and not of the divisor"),
    fault("primitives", "remainder-is-modulo", SchemeModel(M::Means("remainder", "modulo")), "`remainder` takes the sign of the divisor, and not of the dividend"),
    fault("primitives", "quotient-floors", SchemeModel(M::Means("quotient", "floor-quotient")), "`quotient` rounds down, and not towards zero"),
    fault("primitives", "negation-does-nothing", SchemeModel(M::UnaryMinusIsIdentity), "`-` of one number gives that number"),
    fault("primitives", "comparison-takes-two", SchemeModel(M::ComparesTwo), "a comparison of three numbers looks only at the first two"),
    fault("primitives", "pred-zero-is-stuck", Model(M::PredZeroIsStuck), "`pred 0` has no value, though it should be 0 (B-PredZero)"),

    fault("capture", "substitution-captures", Named(N::Captures), "substitution goes under a binder without renaming it, and so captures a free variable"),
    fault("capture", "substitution-ignores-shadowing", Named(N::EntersShadow), "substitution goes under a binder of the very name that it replaces"),
    fault("capture", "renaming-misses-occurrences", Named(N::RenamesBinderOnly), "a binder is renamed to avoid capture, but its occurrences are not"),
    fault("freshness", "variable-not-fresh-enough", Named(N::IgnoresBody), "a new name avoids the free variables of the operand, but not those of the body"),
    fault("freshness", "fresh-name-ignores-operand", Named(N::IgnoresOperand), "a new name avoids the free variables of the body, but not those of the operand"),
    fault("freshness", "renaming-captures", Named(N::RenamingCaptures), "a binder's new name is captured by an inner binder of that name"),
    fault("strategy", "applicative-order", Applicative, "operands are reduced before they are passed, so one that is never used can loop"),
    fault("strategy", "stops-at-lambda", Named(N::Weak), "nothing is reduced under a binder (E-Abs)"),
    fault("strategy", "leaves-operands", Named(N::HeadOnly), "the operands of a variable are not reduced, so the result is only in head normal form (E-App2)"),

    fault("de Bruijn", "shift-does-nothing", DeBruijn(D::ShiftNone), "shifting leaves every index as it is"),
    fault("de Bruijn", "shift-ignores-cutoff", DeBruijn(D::ShiftAll), "shifting moves bound indices too"),
    fault("de Bruijn", "shift-cutoff-off-by-one", DeBruijn(D::ShiftOffByOne), "shifting leaves the index that equals the cutoff"),
    fault("de Bruijn", "shift-cutoff-not-raised", DeBruijn(D::CutoffNotRaised), "shifting does not raise its cutoff under a binder"),
    fault("de Bruijn", "substitution-replaces-all", DeBruijn(D::ReplacesAll), "substitution replaces every variable"),
    fault("de Bruijn", "substitution-replaces-none", DeBruijn(D::ReplacesNone), "substitution replaces no variable"),
    fault("de Bruijn", "replacement-not-shifted", DeBruijn(D::ReplacementNotShifted), "substitution does not shift the replacement when it goes under a binder"),
    fault("de Bruijn", "index-not-raised", DeBruijn(D::IndexNotRaised), "substitution does not raise the index that it looks for under a binder"),
    fault("de Bruijn", "beta-does-not-shift", DeBruijn(D::BetaNeverShifts), "a β step shifts neither the operand up nor the result down"),
    fault("de Bruijn", "beta-does-not-shift-back", DeBruijn(D::BetaDoesNotShiftBack), "a β step does not shift the result down"),
];
