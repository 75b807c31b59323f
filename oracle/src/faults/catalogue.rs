//! The faults that have a row each. The ten about de Bruijn indices are those of Etna's STLC workload.

use lamcheck_semantics::Dialect;

use super::Fault;
use super::Mechanism::{self, Applicative, DeBruijn, Eager, Model, Named, SchemeModel, SmallStack};
use super::de_bruijn::Slip as D;
use super::derived::{binding, control, primitives, truth};
use super::forms::{Form::*, Part::*};
use super::hooks::*;
use super::named::Slip as N;
use super::rewrite::Edit::{self, *};
use super::rewrite::Rewrite;

const fn edited(edits: &'static [Edit]) -> Mechanism {
    Mechanism::Rewrite(Rewrite::new(edits))
}

const fn slipping(edits: &'static [Edit], slip: &'static str) -> Mechanism {
    Mechanism::Rewrite(Rewrite { edits, slip })
}

const fn fault(
    topic: &'static str,
    name: &'static str,
    mechanism: Mechanism,
    explanation: &'static str,
) -> Fault {
    Fault { name, topic, explanation, area: None, mechanism }
}

/// The commonest faults of each dialect. Many more are derived for Scheme.
#[rustfmt::skip]
pub static CATALOGUE: &[Fault] = &[
    fault("scope", "dynamic-scope", Model(&DYNAMIC_SCOPE, Dialect::Scheme), "the body runs in the caller's environment (B-App, third premise)"),
    fault("scope", "leftmost-binding-wins", Model(&OUTERMOST_WINS, Dialect::Scheme), "a variable means its outermost binding, not its innermost (B-Var)"),
    fault("scope", "closure-drops-environment", Model(&EMPTY_CLOSURE, Dialect::Scheme), "a function forgets the environment in which it was made (B-Abs)"),
    fault("scope", "shared-activation", Model(&SHARED_ACTIVATION, Dialect::Scheme), "all calls of a function share one place for each parameter, so a later call changes what an earlier closure sees (B-App)"),
    fault("scope", "let-leaks", Model(&LET_LEAKS, Dialect::Scheme), "`let` adds its names to the enclosing frame, where they outlive its body (B-Let)"),
    fault("scope", "inner-define-is-global", SchemeModel(&INNER_DEFINE_ESCAPES), "a definition in a body assigns to an outer variable of that name, or makes a global one"),
    fault("scope", "define-writes-top-level", SchemeModel(&DEFINE_WRITES_TOP), "every definition goes into the top-level frame, where a local variable of that name hides it"),

    fault("binding forms", "let-is-sequential", edited(&[Expand(&[Let], binding::AS_LET_STAR)]), "each value of a `let` can see the names before it, as in `let*`"),
    fault("binding forms", "let-star-is-parallel", edited(&[Expand(&[LetStar], binding::AS_LET)]), "the values of a `let*` cannot see the names before them"),
    fault("binding forms", "letrec-is-let", edited(&[Expand(&[Letrec], binding::AS_LET)]), "the values of a `letrec` cannot see its names"),
    fault("binding forms", "let-is-recursive", edited(&[Expand(&[Let], binding::AS_LETREC_STAR)]), "the values of a `let` are in the scope of its names, as in `letrec*`"),
    fault("binding forms", "named-let-scope", edited(&[Expand(&[NamedLet], "(letrec ((procedure (lambda (name ...) body ...))) (procedure value ...))")]), "the starting values of a named `let` can see its name"),
    fault("binding forms", "do-steps-in-turn", edited(&[Expand(&[Do], "(let again ((name value) ...) (cond (test result ...) (else body ... (let* ((name step) ...) (again name ...)))))")]), "each step of a `do` sees the new values of the variables before it"),
    fault("binding forms", "do-reuses-variables", edited(&[Expand(&[Do], "(let ((name value) ...) (do () (test result ...) body ... (let ((l (list step ...))) (begin (set! name (car l)) (set! l (cdr l))) ... l)))")]), "`do` assigns to its variables, so closures from different iterations share them"),
    fault("binding forms", "parameters-reversed", edited(&[Arrange(&[Lambda, DefineProcedure, NamedLet, Do], Name, |names| names.reverse())]), "a procedure's parameters are bound to its arguments in reverse"),
    fault("binding forms", "rest-list-reversed", slipping(binding::REST, "reverse"), "the list of remaining arguments is built backwards"),
    fault("hygiene", "or-captures-its-temporary", edited(&[Arrange(&[Or], Test, |tests| tests.iter_mut().for_each(|test| *test = format!("(t (#%or %%v {test})) (temp t) (tmp t) (%%v t)"))), Expand(&[Or], "(let* ((v #f) test ...) (or v last))")]), "`or` binds a temporary such as `t` or `temp`, which hides the program's own"),
    fault("hygiene", "keywords-cannot-be-shadowed", edited(&[Unshadow(&[Call], Operator, binding::KEYWORDS)]), "a list that starts with a keyword is taken for that form, even where the name is a variable"),

    fault("assignment", "closure-copies-variables", SchemeModel(&CLOSURE_COPIES), "a closure takes a copy of each variable, so assignments are not shared (B-Abs)"),
    fault("assignment", "set-makes-a-local", SchemeModel(&SET_BINDS_LOCALLY), "`set!` binds the name in the innermost frame, and leaves the variable alone (B-Set)"),
    fault("assignment", "set-finds-the-outermost", SchemeModel(&SET_OUTERMOST), "`set!` assigns to the outermost variable of that name (B-Set)"),
    fault("assignment", "call-by-reference", SchemeModel(&BY_REFERENCE), "a parameter is the same variable as its operand, so assigning to one changes both (B-App)"),

    fault("truth", "zero-is-false", slipping(&[truth::TESTS], truth::ZERO), "a test takes 0 for false, though only #f is (B-IfTrue)"),
    fault("truth", "empty-list-is-false", slipping(&[truth::TESTS], truth::NIL), "a test takes the empty list for false, though only #f is (B-IfTrue)"),
    fault("truth", "host-truthiness", slipping(&[truth::TESTS], truth::HOST), "a test takes 0, the empty list and the empty string for false, as the host language may (B-IfTrue)"),
    fault("truth", "only-true-is-true", slipping(&[truth::TESTS], truth::ONLY_TRUE), "a test takes everything but #t for false (B-IfTrue)"),
    fault("truth", "connectives-give-booleans", slipping(&[control::CONNECTIVES], control::BOOLEAN), "`and` and `or` give #t, and not the value that decided them"),

    fault("strictness", "if-evaluates-both-branches", Model(&STRICT_IF, Dialect::Scheme), "`if` evaluates both branches before it chooses (B-IfTrue)"),
    fault("strictness", "call-by-name", SchemeModel(&BY_NAME), "an operand is evaluated at each use of its parameter, and not once before the call (B-App, second premise)"),
    fault("strictness", "connectives-are-strict", edited(&[control::STRICT_AND, control::STRICT_OR]), "`and` and `or` evaluate all their operands"),
    fault("strictness", "delay-is-eager", edited(&[Expand(&[Delay], "(make-promise value)")]), "`delay` evaluates its expression at once"),
    fault("strictness", "eager-operands", Eager, "operands and the parts of a pair are evaluated at once, even if they are never needed"),

    fault("sharing", "or-evaluates-twice", slipping(&[control::OR_TESTS], control::AGAIN_IF_TRUE), "`or` evaluates an operand to test it, and again for its value"),
    fault("sharing", "case-repeats-its-key", edited(&[
        Expand(&[Case], "(let ((k (lambda () key))) (cond choice ...))"),
        Expand(&[CaseClause], "((memv (k) '(datum ...)) body ...)"),
        Expand(&[CaseArrow], "((let ((v (k))) (and (memv v '(datum ...)) (list v))) => (lambda (l) (apply receiver l)))"),
        Expand(&[CaseElseArrow], "(else (receiver (k)))"),
    ]), "`case` evaluates its key again for each clause"),
    fault("sharing", "promise-forgets", slipping(control::PROMISES, "(lambda (run) run)"), "a promise is evaluated again each time that it is forced"),
    fault("sharing", "eq-compares-contents", edited(&[Redefine("eq? eqv?", "equal?")]), "`eq?` and `eqv?` take two pairs with equal contents for the same pair"),
    fault("control", "no-tail-calls", SmallStack, "a call in tail position takes stack, so a long loop overflows it"),

    fault("primitives", "modulo-is-remainder", edited(&[Redefine("modulo", "remainder")]), "`modulo` takes the sign of the dividend, and not of the divisor"),
    fault("primitives", "remainder-is-modulo", edited(&[Redefine("remainder", "modulo")]), "`remainder` takes the sign of the divisor, and not of the dividend"),
    fault("primitives", "quotient-floors", edited(&[Redefine("quotient", "floor-quotient")]), "`quotient` rounds down, and not towards zero"),
    fault("primitives", "negation-does-nothing", edited(&[Redefine("-", primitives::KEEPS_ONE)]), "`-` of one number gives that number"),
    fault("primitives", "comparison-takes-two", edited(&[Redefine("= < > <= >=", primitives::TAKES_TWO)]), "a comparison of three numbers looks only at the first two"),
    fault("primitives", "pred-zero-is-stuck", Model(&PRED_ZERO_IS_STUCK, Dialect::Lambda), "`pred 0` has no value, though it should be 0 (B-PredZero)"),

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
