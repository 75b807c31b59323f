//! Slips in the forms that bind names: scope, frames, parameters and hygiene.

use lamcheck_semantics::{Dialect, Primitive};

use super::{Row, Site, Slip, Table, rewriting};
use crate::faults::Mechanism;
use crate::faults::forms::Form::{self, *};
use crate::faults::forms::{COND_TESTS, PROCEDURES, Part::*};
use crate::faults::hooks::*;
use crate::faults::model::Hooks;
use crate::faults::rewrite::Edit::{self, *};

type Forms = Row<'static, &'static [Form]>;

const LET: Forms = ("let", "`let`", &[Let]);
const LET_STAR: Forms = ("let-star", "`let*`", &[LetStar]);
const LETREC: Forms = ("letrec", "`letrec`", &[Letrec]);
const LETREC_STAR: Forms = ("letrec-star", "`letrec*`", &[LetrecStar]);
const LETRECS: Forms = ("letrec", "`letrec`, like `letrec*`,", &[Letrec, LetrecStar]);
const NAMED_LET: Forms = ("named-let", "a named `let`", &[NamedLet]);
const DO: Forms = ("do", "`do`", &[Do]);
const PROCEDURE: Forms = ("procedures", "a procedure", PROCEDURES);
const CALLED: Forms =
    ("procedures", "a procedure", &[Lambda, RestLambda, DefineProcedure, DefineRest, NamedLet]);
const LAMBDA: Forms = ("lambda", "a procedure made by `lambda`", &[Lambda, RestLambda]);
const DEFINED: Forms = ("define", "a procedure made by `define`", &[DefineProcedure, DefineRest]);
const DELAY: Forms = ("delay", "a promise", &[Delay, DelayForce]);
const ANY_LET: Forms = ("let", "`let`", &[Let, EmptyLet]);
const EMPTY_LET: Forms = ("empty-let", "a `let` that binds nothing", &[EmptyLet]);
const EMPTY_LET_STAR: Forms = ("empty-let-star", "a `let*` that binds nothing", &[EmptyLetStar]);
const EMPTY_LETS: Forms =
    ("empty-lets", "a `let` or `let*` that binds nothing", &[EmptyLet, EmptyLetStar]);

/// Slips of the interpreter with frames, each with the forms that can have it on their own.
#[rustfmt::skip]
const FRAME_SLIPS: &[(Row<&Hooks>, &[Forms])] = &[
    (("dynamic-scope-in-{}", "the body of {} runs in the caller's environment", &DYNAMIC_SCOPE), &[LAMBDA, DEFINED, DELAY]),
    (("dynamic-scope", "the body of {} runs in the caller's environment", &DYNAMIC_SCOPE), &[CALLED]),
    (("closure-drops-environment-in-{}", "{} forgets the environment in which it was made", &EMPTY_CLOSURE), &[LAMBDA, DEFINED, NAMED_LET, DELAY]),
    (("closure-drops-environment", "{} forgets the environment in which it was made", &EMPTY_CLOSURE), &[CALLED]),
    (("closure-copies-variables", "{} takes a copy of each variable, so assignments are not shared", &CLOSURE_COPIES_ALL), &[CALLED]),
    (("closure-copies-variables-in-{}", "{} takes a copy of each variable, so assignments are not shared", &CLOSURE_COPIES_ALL), &[LAMBDA, DEFINED, NAMED_LET, DELAY]),
    (("closure-copies-variables", "{} takes a copy of each local variable, even one that has no value yet", &CLOSURE_COPIES_FRAMES), &[PROCEDURE, LAMBDA]),
    (("closure-copies-variables-in-{}", "{} takes a copy of each local variable, so assignments are not shared", &CLOSURE_COPIES), &[LAMBDA, DEFINED, NAMED_LET, DELAY]),
    (("frame-copies-variables-in-{}", "the body of {} runs in a copy of its environment, so assignments to outer variables are lost", &FRAME_COPIES), &[CALLED, LET, LET_STAR, DO]),
    (("shared-activation", "all calls of {} share one place for each parameter", &SHARED_ACTIVATION), &[CALLED]),
    (("{}-reuses-variables", "all iterations of {} share its variables, so a later one changes what an earlier closure sees", &SHARED_ACTIVATION), &[NAMED_LET]),
    (("{}-bind-in-the-closure", "a call of {} binds its parameters in the environment where it was made, and not in a new frame", &NO_CALL_FRAME), &[CALLED]),
    (("{}-leaks", "{} binds its names in the enclosing frame, where they outlive its body", &NAMES_LEAK), &[LET, LET_STAR, LETRECS, LETREC, LETREC_STAR]),
    (("{}-leaks", "{} binds its name in the enclosing frame, where it outlives the loop", &NAMES_LEAK), &[NAMED_LET]),
    (("{}-leaks", "{} binds its variables in the enclosing frame, where they outlive the loop", &NO_FRAME), &[DO, NAMED_LET]),
    (("{}-is-sequential", "each value of a {} is evaluated in its new frame, and can see the names before it", &ONE_FRAME), &[LET]),
    (("{}-uses-one-frame", "{} puts all its names in one frame, so a closure among its values sees the later ones", &ONE_FRAME), &[LET_STAR]),
    (("inner-define-is-global-in-{}", "a definition in the body of {} assigns to an outer variable of that name, or makes a global one", &INNER_DEFINE_ESCAPES), &[PROCEDURE, ANY_LET, LET_STAR, NAMED_LET]),
    (("definitions-leak-from-{}", "a definition in the body of {} goes into the enclosing frame, and outlives the body", &DEFINITIONS_LEAK), &[EMPTY_LET, EMPTY_LET_STAR, EMPTY_LETS, LETRECS]),
    (("call-by-name-in-{}", "a value of {} is evaluated at each use of its name, and not once", &BY_NAME), &[LET, LET_STAR]),
    (("call-by-name", "an operand of {} is evaluated at each use of its parameter", &BY_NAME), &[CALLED]),
    (("call-by-reference-in-{}", "a name that {} binds to a variable is that same variable, so assigning to one changes both", &BY_REFERENCE), &[LET, LET_STAR]),
    (("call-by-reference", "a parameter of {} is the same variable as its operand", &BY_REFERENCE), &[CALLED]),
    (("{}-evaluates-both-branches", "{} evaluates both branches before it chooses", &STRICT_IF), &[("if", "`if`", &[If, OneArmedIf])]),
    (("{}-always-runs-its-body", "{} evaluates its body whatever its test gives", &STRICT_IF), &[("when", "`when`", &[When]), ("unless", "`unless`", &[Unless])]),
    (("{}-runs-every-clause", "{} evaluates all its clauses before it chooses", &STRICT_IF), &[("cond", "`cond`", COND_TESTS), ("case", "`case`", &[CaseClause, CaseArrow])]),
];

#[rustfmt::skip]
const EVERYWHERE: &[Row<&Hooks>] = &[
    ("global-binding-wins", "a variable means the top-level definition of its name, even where a local one hides it", &GLOBAL_WINS),
    ("set-writes-top-level", "`set!` always assigns in the top-level frame, and leaves a local variable alone", &SET_WRITES_TOP),
    ("redefinition-is-ignored", "a second `define` of a name leaves its first value", &FIRST_DEFINITION_STAYS),
    ("redefinition-is-ignored", "a `define` does nothing if its name is bound, even in an outer frame", &OUTER_DEFINITION_STAYS),
    ("frame-copies-variables", "each body runs in a copy of its environment, so assignments to outer variables are lost", &FRAME_COPIES),
];

pub const AS_LET: &str = "(let ((name value) ...) body ...)";
pub const AS_LET_STAR: &str = "(let* ((name value) ...) body ...)";
pub const AS_LETREC_STAR: &str = "(letrec* ((name value) ...) body ...)";

#[rustfmt::skip]
const SCOPE_SLIPS: &[(Row<&str>, &[Forms])] = &[
    (("{}-is-let", "the values of {} cannot see its names", AS_LET), &[LETRECS, LETREC_STAR]),
    (("{}-is-let-star", "each value of {} can see only the names before it", AS_LET_STAR), &[LETRECS, LETREC, LETREC_STAR]),
    (("{}-is-sequential", "each value of {} can see its own name and those before it, but not those after", "(let* ((name (letrec ((name value)) name)) ...) body ...)"), &[LETRECS, LETREC, LETREC_STAR]),
    (("{}-is-recursive", "the values of {} are in the scope of its names, as in `letrec*`", AS_LETREC_STAR), &[LET_STAR]),
    (("{}-is-letrec", "{} binds none of its names until it has all the values", "(letrec ((name value) ...) body ...)"), &[LETREC_STAR]),
    (("{}-starts-in-turn", "each starting value of {} can see the variables before it", "(let* ((name value) ...) (let procedure ((name name) ...) body ...))"), &[NAMED_LET]),
    (("{}-starts-in-turn", "each starting value of {} can see the variables before it", "(let* ((name value) ...) (do ((name name step) ...) (test result ...) body ...))"), &[DO]),
    (("{}-body-is-outside", "the body of {} runs in the enclosing environment, without its names", "(begin value ... (let () body ...))"), &[LET]),
    (("{}-is-not-recursive", "the body of {} cannot see its name", "(let ((name value) ...) body ...)"), &[NAMED_LET]),
    (("{}-steps-in-turn", "{} assigns to each variable in turn, so a step sees the new values before it", "(let ((name value) ...) (do () (test result ...) body ... (set! name step) ...))"), &[DO]),
    (("{}-steps-before-its-body", "{} steps its variables before it runs its body", "(let again ((name value) ...) (if test (begin #f result ...) (let ((name step) ...) body ... (again name ...))))"), &[DO]),
    (("{}-tests-after-its-body", "{} runs its body before each test", "(do ((name value step) ...) ((begin body ... test) result ...))"), &[DO]),
    (("{}-tests-after-its-body", "{} goes round once before its first test", "(let again ((name value) ...) body ... (let ((name step) ...) (if test (begin #f result ...) (again name ...))))"), &[DO]),
    (("{}-steps-once-more", "{} steps its variables again after its test holds", "(do ((name value step) ...) (test (let ((name step) ...) #f result ...)) body ...)"), &[DO]),
    (("{}-skips-its-body", "{} never runs its body", "(do ((name value step) ...) (test result ...))"), &[DO]),
    (("{}-gives-its-test", "{} gives the value of its test, and not of its result", "(let again ((name value) ...) (or test (begin body ... (again step ...))))"), &[DO]),
    (("{}-resets-variables", "{} gives a variable that has no step its starting value again", "(let ((starts (lambda () (list value ...)))) (do ((name value (if (eq? 'step 'name) (cdr (assq 'name (map cons '(name ...) (starts)))) step)) ...) (test result ...) body ...))"), &[DO]),
    (("empty-{}-fails", "a {} that binds nothing is refused", "(error \"no bindings\")"), &[("let", "`let`", &[EmptyLet])]),
    (("{}-ignore-extra-arguments", "{} accepts more arguments than it has parameters", "(lambda (name ... . extra) body ...)"), &[("procedures", "a procedure", &[Lambda])]),
];

pub const REST: &[Edit] = &[
    Expand(&[RestLambda], "(lambda (name ... . rest) (let ((rest (slip rest))) body ...))"),
    Expand(
        &[DefineRest],
        "(define (procedure name ... . rest) (let ((rest (slip rest))) body ...))",
    ),
];

#[rustfmt::skip]
const REST_SLIPS: &[Slip] = &[
    ("rest-list-drops-the-first", "{} lacks the first of them", "(lambda (l) (if (null? l) l (cdr l)))"),
    ("rest-list-drops-the-last", "{} lacks the last of them", "(lambda (l) (if (null? l) l (reverse (cdr (reverse l)))))"),
    ("rest-list-keeps-only-the-first", "{} has only the first of them", "(lambda (l) (if (null? l) l (list (car l))))"),
    ("rest-list-is-its-first", "{} is the first of them, and not a list", "(lambda (l) (if (null? l) l (car l)))"),
    ("rest-list-is-its-first", "{} is the argument itself if there is only one", "(lambda (l) (if (= (length l) 1) (car l) l))"),
    ("rest-list-is-nested", "{} is put inside another list", "list"),
    ("rest-list-is-empty", "{} is always empty", "(lambda (l) '())"),
    ("empty-rest-list-is-false", "{} is #f if there are none", "(lambda (l) (and (pair? l) l))"),
    ("empty-rest-list-fails", "{} cannot be empty", "(lambda (l) (car l) l)"),
];

#[rustfmt::skip]
const PARAMETER_SLIPS: &[Site] = &[
    ("rest-list-has-all-arguments", "the list of remaining arguments has the earlier ones too", &[
        Expand(&[RestLambda], "(lambda rest (apply (lambda (name ... . extra) body ...) rest))"),
        Expand(&[DefineRest], "(define (procedure . rest) (apply (lambda (name ... . extra) body ...) rest))")]),
    ("parameters-reversed", "a procedure's parameters are bound to its arguments in reverse", &[Arrange(&[Lambda, DefineProcedure, NamedLet], Name, |names| names.reverse())]),
    ("let-names-reversed", "`let` binds its names to its values in reverse", &[Arrange(&[Let], Name, |names| names.reverse())]),
    ("let-binds-only-the-first", "`let` ignores its bindings after the first", &[Arrange(&[Let], Name, |names| names.truncate(1))]),
    ("let-star-binds-in-reverse", "`let*` makes its bindings from the last to the first", &[Arrange(&[LetStar], Name, |names| names.reverse()), Arrange(&[LetStar], Value, |values| values.reverse())]),
    ("letrec-star-binds-in-reverse", "`letrec*` makes its bindings from the last to the first", &[Arrange(&[LetrecStar], Name, |names| names.reverse()), Arrange(&[LetrecStar], Value, |values| values.reverse())]),
    ("let-evaluates-right-to-left", "`let` evaluates its values from right to left", &[Arrange(&[Let], Name, |names| names.reverse()), Arrange(&[Let], Value, |values| values.reverse())]),
];

/// `^temporary` is the name that the expansion binds.
#[rustfmt::skip]
const TEMPORARIES: &[Row<(&[Form], &str)>] = &[
    ("or", "`or`", (&[Or], "(let* ((v #f) (^temporary (begin (set! v (or v test)) v)) ...) (or v last))")),
    ("case", "`case`", (&[Case], "(let ((^temporary key)) (case ^temporary choice ...))")),
    ("cond", "a `cond` clause with `=>`", (&[CondArrow], "(test => (lambda (^temporary) (receiver ^temporary)))")),
    ("do", "`do`", (&[Do], "(let ^temporary ((name value) ...) (if test (begin #f result ...) (begin body ... (^temporary step ...))))")),
];

/// Expansions in which the keywords and primitives are whatever the program has made of them.
#[rustfmt::skip]
const UNHYGIENIC: &[Site] = &[
    ("when", "`when`", &[Expand(&[When], "(^if test (^begin body ...))")]),
    ("unless", "`unless`", &[Expand(&[Unless], "(^if (^not test) (^begin body ...))")]),
    ("and", "`and`", &[Wrap(&[And], Test, "(^if it #t #f)")]),
    ("cond", "`cond`", &[Expand(&[CondClause], "((^if test #t #f) (^begin body ...))")]),
    ("case", "`case`", &[Wrap(&[Case], Key, "(let ((k it)) (and (^memv k (list k)) k))")]),
    ("let", "`let`", &[Expand(&[Let, EmptyLet], "((^lambda (name ...) body ...) value ...)")]),
    ("define", "a `define` of a procedure", &[Expand(&[DefineProcedure], "(define procedure (^lambda (name ...) body ...))")]),
    ("quasiquote", "a quasiquote", &[Expand(&[Quasiquote], "(^cons (car `template) (^append (cdr `template) '()))")]),
];

pub const KEYWORDS: &str = "if and or begin when unless lambda let cond quote set! let* letrec letrec* case do delay define quasiquote";
/// So many of the [`KEYWORDS`] are a fault each.
const COMMON_KEYWORDS: usize = 11;
/// The names of temporaries that generated programs use too.
const TEMPORARY_NAMES: [&str; 6] = ["t", "temp", "tmp", "x", "key", "loop"];

pub(super) fn derive(table: &mut Table) {
    table.topic = "scope";
    table.cross_with(&[("", "", ())], EVERYWHERE, |(), hooks| Mechanism::SchemeModel(hooks));
    for (slip, sites) in FRAME_SLIPS {
        table.cross_with(sites, &[*slip], Mechanism::Within);
    }
    table.topic = "binding forms";
    for (slip, sites) in SCOPE_SLIPS {
        table.cross_with(sites, &[*slip], |forms, expansion| rewriting([Expand(forms, expansion)]));
    }
    table.cross(&[("", "the list of remaining arguments", REST)], REST_SLIPS);
    table.add(PARAMETER_SLIPS);
    table.topic = "hygiene";
    for name in TEMPORARY_NAMES {
        let sentence = format!("{{}} binds a temporary `{name}`, which hides the program's own");
        let slip = ("{}-captures-its-temporary", &*sentence, ());
        table.cross_with(TEMPORARIES, &[slip], |(forms, expansion), ()| {
            rewriting([Expand(forms, expansion.replace("temporary", name).leak())])
        });
    }
    let sentence =
        "{} expands into standard names, and breaks where the program has bound one of them";
    table.cross(UNHYGIENIC, &[("{}-expands-unhygienically", sentence, "#f")]);
    let primitives: Vec<_> = Primitive::all(Dialect::Scheme).map(Primitive::name).collect();
    let mut fixed =
        vec![("primitives", "the name of a primitive".to_owned(), &*primitives.join(" ").leak())];
    let keywords = KEYWORDS.split(' ').take(COMMON_KEYWORDS);
    fixed.extend(keywords.map(|word| (word.trim_end_matches('!'), format!("`{word}`"), word)));
    let sentence =
        "at the start of a list {} has its standard meaning, even where it is a variable";
    for (name, words, names) in fixed {
        table.cross_with(
            &[(name, &words, ())],
            &[("{}-cannot-be-shadowed", sentence, ())],
            |(), ()| rewriting([Unshadow(&[Call], Operator, names)]),
        );
    }
    let clauses =
        const { &[Unshadow(COND_TESTS, Test, "else"), Unshadow(&[CondClause], Body, "=>")] };
    table.add(&[(
        "else-cannot-be-shadowed",
        "`cond` takes `else` or `=>` for its keyword, even where it is a variable",
        clauses,
    )]);
}
