//! Slips in what is evaluated, how often and in what order, and in what a form gives.

use super::{Row, Site, Slip, Table, rewriting};
use crate::faults::forms::Form::{self, *};
use crate::faults::forms::Part::{self, *};
use crate::faults::forms::{COND_TESTS, IFS, PROCEDURES};
use crate::faults::rewrite::Edit::{self, *};
use crate::faults::rewrite::is_definition;

/// Here `slip` decides when to evaluate the expression.
const THUNK: &str = "(slip (lambda () it))";
pub const OR_TESTS: Edit = Wrap(&[Or], Test, THUNK);
pub const AGAIN_IF_TRUE: &str = "(lambda (run) (and (run) (run)))";

#[rustfmt::skip]
const TESTS_THAT_ARE_KEPT: &[Site] = &[
    ("or", "an operand of `or`", &[OR_TESTS]), ("or", "an operand of `or`", &[OR_TESTS, Wrap(&[Or], Last, THUNK)]),
    ("and", "an operand of `and`", &[Wrap(&[And], Test, THUNK)]), ("and", "the last operand of `and`", &[Wrap(&[And], Last, THUNK)]),
    ("and", "an operand of `and`", &[Wrap(&[And], Test, THUNK), Wrap(&[And], Last, THUNK)]),
    ("cond-test", "a test of `cond`", &[Wrap(COND_TESTS, Test, THUNK)]),
    ("cond-test", "a test of `cond` whose value is used", &[Wrap(&[CondArrow, CondTestOnly], Test, THUNK)]),
    ("cond-arrow-test", "the test before `=>` in `cond`", &[Wrap(&[CondArrow], Test, THUNK)]),
    ("cond-lone-test", "a test that is a whole clause of `cond`", &[Wrap(&[CondTestOnly], Test, THUNK)]),
];

#[rustfmt::skip]
const EXPRESSIONS: &[Site] = &[
    ("if-test", "the test of `if`", &[Wrap(IFS, Test, THUNK)]),
    ("when-test", "the test of `when`", &[Wrap(&[When], Test, THUNK)]),
    ("unless-test", "the test of `unless`", &[Wrap(&[Unless], Test, THUNK)]),
    ("or", "the last operand of `or`", &[Wrap(&[Or], Last, THUNK)]),
    ("case-key", "the key of `case`", &[Wrap(&[Case], Key, THUNK)]),
    ("do-test", "the test of `do`", &[Wrap(&[Do], Test, THUNK)]),
    ("do-start", "a starting value of `do`", &[Wrap(&[Do], Value, THUNK)]),
    ("do-step", "a step of `do`", &[Wrap(&[Do], Step, THUNK)]),
    ("let-value", "a value of `let`", &[Wrap(&[Let], Value, THUNK)]),
    ("let-star-value", "a value of `let*`", &[Wrap(&[LetStar], Value, THUNK)]),
    ("letrec-value", "a value of `letrec` or `letrec*`", &[Wrap(&[Letrec, LetrecStar], Value, THUNK)]),
    ("letrec-value", "a value of `letrec`", &[Wrap(&[Letrec], Value, THUNK)]),
    ("named-let-start", "a starting value of a named `let`", &[Wrap(&[NamedLet], Value, THUNK)]),
    ("define-value", "the value of `define`", &[Wrap(&[Define], Value, THUNK)]),
    ("set-value", "the value of `set!`", &[Wrap(&[Set], Value, THUNK)]),
    ("operator", "the operator of a call", &[Wrap(&[Call], Operator, THUNK)]),
    ("operand", "an operand of a call", &[Wrap(&[Call], Operand, THUNK)]),
    ("unquote", "an expression after `,`", &[Wrap(&[Unquote, UnquotedTail], Value, THUNK)]),
    ("splice", "an expression after `,@`", &[Wrap(&[Splice], Value, THUNK)]),
];

const TWICE: Slip = ("{}-evaluates-twice", "{} is evaluated twice", "(lambda (run) (run) (run))");
const AGAIN: Slip =
    ("{}-evaluates-twice", "{} is evaluated to test it, and again for its value", AGAIN_IF_TRUE);

/// Here `slip` gets the value of a test that only chooses.
#[rustfmt::skip]
const CHOICES: &[Site] = &[
    ("if", "`if`", &[Wrap(IFS, Test, GIVEN)]),
    ("one-armed-if", "an `if` with one branch", &[Wrap(&[OneArmedIf], Test, GIVEN)]),
    ("when", "`when`", &[Wrap(&[When], Test, GIVEN)]),
    ("unless", "`unless`", &[Wrap(&[Unless], Test, GIVEN)]),
    ("cond", "`cond`", &[Wrap(&[CondClause], Test, GIVEN)]),
];

const FIXED_CHOICES: &[Slip] = &[
    ("{}-test-always-holds", "{} takes every value of a test for true", "(lambda (v) #t)"),
    ("{}-test-never-holds", "{} takes every value of a test for false", "(lambda (v) #f)"),
];

const GIVEN: &str = "(slip it)";
pub const CONNECTIVES: Edit = Wrap(&[And, Or], It, GIVEN);
pub const BOOLEAN: &str = "(lambda (v) (if v #t #f))";

#[rustfmt::skip]
const RESULTS: &[Site] = &[
    ("and", "`and`", &[Wrap(&[And], It, GIVEN)]), ("or", "`or`", &[Wrap(&[Or], It, GIVEN)]),
    ("or", "`or`, when it stops early,", &[Wrap(&[Or], Test, "(let ((v it)) (and v (slip v)))")]),
    ("cond-lone-test", "a clause of `cond` that is only a test", &[Expand(&[CondTestOnly], "(test => slip)")]),
    ("cond-arrow-test", "the test before `=>` in `cond`", &[Expand(&[CondArrow], "(test => (lambda (v) (receiver (slip v))))")]),
    ("case-arrow-key", "the key, for the procedure after `=>` in `case`,", &[Wrap(&[CaseArrow, CaseElseArrow], Receiver, "(lambda (v) (it (slip v)))")]),
    ("one-armed-if", "an `if` with one branch", &[Wrap(&[OneArmedIf], Consequent, GIVEN)]),
];

const COERCIONS: &[Slip] = &[
    ("{}-gives-a-boolean", "{} gives #t in place of a true value", BOOLEAN),
    (
        "{}-gives-void",
        "{} gives nothing in particular, in place of its value",
        "(lambda (v) (if #f #f))",
    ),
];

type Sequence = Row<'static, (&'static [Form], Part)>;
type Arrangement = Row<'static, fn(&mut Vec<String>)>;

#[rustfmt::skip]
const BODIES: &[Sequence] = &[
    ("sequence", "each body, clause and `begin`", (&[Lambda, RestLambda, DefineProcedure, DefineRest, Let, EmptyLet, NamedLet, LetStar, Letrec, LetrecStar, Begin, When, Unless, CondClause, CondElse, CaseClause, CaseElse], Body)),
    ("body", "the body of a procedure or of any `let`", (&[Lambda, RestLambda, DefineProcedure, DefineRest, Let, EmptyLet, NamedLet, LetStar, Letrec, LetrecStar], Body)),
    ("procedure", "the body of a procedure or of a named `let`", (&[Lambda, RestLambda, DefineProcedure, DefineRest, NamedLet], Body)),
    ("procedure", "the body of a procedure", (PROCEDURES, Body)),
    ("lambda", "the body of `lambda`", (&[Lambda, RestLambda], Body)),
    ("define", "the body of a procedure made by `define`", (&[DefineProcedure, DefineRest], Body)),
    ("let", "the body of `let`", (&[Let, EmptyLet], Body)),
    ("let-star", "the body of `let*`", (&[LetStar], Body)),
    ("letrec", "the body of `letrec` or `letrec*`", (&[Letrec, LetrecStar], Body)),
    ("letrec", "the body of `letrec`", (&[Letrec], Body)),
    ("named-let", "the body of a named `let`", (&[NamedLet], Body)),
    ("begin", "`begin`", (&[Begin], Body)),
    ("when-and-unless", "the body of `when` or `unless`", (&[When, Unless], Body)),
    ("when", "the body of `when`", (&[When], Body)),
    ("unless", "the body of `unless`", (&[Unless], Body)),
    ("cond-clause", "a clause of `cond`", (&[CondClause, CondElse], Body)),
    ("cond-clause", "a clause of `cond` with a test", (&[CondClause], Body)),
    ("cond-else", "the `else` clause of `cond`", (&[CondElse], Body)),
    ("case-clause", "a clause of `case`", (&[CaseClause, CaseElse], Body)),
    ("case-clause", "a clause of `case` with data", (&[CaseClause], Body)),
    ("case-else", "the `else` clause of `case`", (&[CaseElse], Body)),
    ("do-result", "the result of `do`", (&[Do], Result)),
];

const VOID: &str = "(#%if #f #f)";

#[rustfmt::skip]
const ORDER_SLIPS: &[Arrangement] = &[
    ("{}-runs-only-the-first", "{} evaluates only its first expression", |body| keep(body, 0..1)),
    ("{}-runs-only-the-last", "{} evaluates only its last expression", |body| keep(body, body.len().saturating_sub(1)..body.len())),
    ("{}-runs-only-two", "{} evaluates only its first two expressions", |body| keep(body, 0..2)),
    ("{}-skips-the-first", "{} skips the first of several expressions", |body| keep(body, usize::from(body.len() > 1)..body.len())),
    ("{}-skips-the-last", "{} skips the last of several expressions", |body| keep(body, 0..body.len().max(2) - 1)),
    ("{}-skips-the-last-but-one", "{} skips the expression before its last", |body| if body.len() > 1 { body.remove(body.len() - 2); }),
    ("{}-runs-backwards", "{} evaluates its expressions from the last to the first", |body| expressions(body).reverse()),
    ("{}-runs-backwards", "{} evaluates the expressions before its last in reverse", |body| if let [front @ .., _] = expressions(body) { front.reverse() }),
    ("{}-repeats-the-last", "{} evaluates its last expression twice", |body| if let Some(last) = expressions(body).last_mut() { *last = format!("(#%let ((%%run (#%lambda () {last}))) (%%run) (%%run))") }),
];

#[rustfmt::skip]
const VALUE_SLIPS: &[Arrangement] = &[
    ("{}-gives-the-first", "{} gives the value of its first expression, and not of its last", |body| if let [first, .., last] = expressions(body) {
        (*first, *last) = (format!("(#%let ((%%first {first}))"), format!("{last} %%first)"))
    }),
    ("{}-gives-void", "{} gives nothing in particular, in place of its last value", |body| body.push(VOID.to_owned())),
];

/// Keeps the items in `range`, and still ends in an expression.
fn keep(body: &mut Vec<String>, range: std::ops::Range<usize>) {
    body.truncate(range.end);
    body.drain(..range.start);
    body.extend(body.last().is_some_and(|last| is_definition(last)).then(|| VOID.to_owned()));
}

/// What follows the definitions of `body`.
fn expressions(body: &mut [String]) -> &mut [String] {
    let start = body.iter().rposition(|item| is_definition(item)).map_or(0, |last| last + 1);
    &mut body[start..]
}

/// Here `slip` gets a list with a pair for each clause: a thunk for its test, and a procedure that
/// takes the test's value. The test of `else` is `list`, which is true and can be told from others.
#[rustfmt::skip]
const CLAUSES: &[Site] = &[
    ("cond", "`cond`", &[
        Expand(&[Cond], "(slip (list clause ...))"),
        Expand(&[CondClause], "(cons (lambda () test) (lambda (v) body ...))"),
        Expand(&[CondTestOnly], "(cons (lambda () test) (lambda (v) v))"),
        Expand(&[CondArrow], "(cons (lambda () test) (lambda (v) (receiver v)))"),
        Expand(&[CondElse], "(cons list (lambda (v) body ...))"),
    ]),
    ("case", "`case`", &[
        Expand(&[Case], "(let ((k key)) (slip (list choice ...)))"),
        Expand(&[CaseClause], "(cons (lambda () (memv k '(datum ...))) (lambda (v) body ...))"),
        Expand(&[CaseArrow], "(cons (lambda () (memv k '(datum ...))) (lambda (v) (receiver k)))"),
        Expand(&[CaseElse], "(cons list (lambda (v) body ...))"),
        Expand(&[CaseElseArrow], "(cons list (lambda (v) (receiver k)))"),
    ]),
];

#[rustfmt::skip]
const CLAUSE_SLIPS: &[Slip] = &[
    ("{}-goes-on-after-a-match", "{} goes on to the later clauses after one has been chosen", "(lambda (l) (do ((l l (cdr l)) (r (if #f #f) (cond (((caar l)) => (cdar l)) (else r)))) ((null? l) r)))"),
    ("{}-falls-through", "{} runs all the clauses after the one that it chooses", "(lambda (l) (cond ((null? l) (if #f #f)) (((caar l)) => (lambda (v) (car (reverse (map (lambda (c) ((cdr c) v)) l))))) (else (slip (cdr l)))))"),
    ("{}-ignores-else", "{} never chooses its `else` clause", "(lambda (l) (cond ((or (null? l) (eq? (caar l) list)) (if #f #f)) (((caar l)) => (cdar l)) (else (slip (cdr l)))))"),
    ("{}-tries-only-the-first", "{} tries only its first clause, and then `else`", "(lambda (l) (cond (((caar l)) => (cdar l)) ((assq list l) => (lambda (c) ((cdr c) #t)))))"),
];

#[rustfmt::skip]
const COND_SLIPS: &[Slip] = &[
    ("{}-evaluates-every-test", "{} evaluates all its tests before it chooses", "(lambda (l) (let next ((l (map (lambda (c) (cons ((car c)) (cdr c))) l))) (cond ((null? l) (if #f #f)) ((caar l) => (cdar l)) (else (next (cdr l))))))"),
    ("{}-takes-the-last-match", "{} chooses the last clause whose test holds, and not the first", "(lambda (l) (let next ((l l) (found #f)) (cond ((and (pair? l) (not (and found (eq? (caar l) list)))) (let ((v ((caar l)))) (next (cdr l) (if v (lambda () ((cdar l) v)) found)))) (found (found)))))"),
];

/// Here a promise is a thunk, and `slip` makes it of the thunk for its expression.
pub const PROMISES: &[Edit] = &[
    Expand(&[Delay], "(slip (lambda () value))"),
    Expand(&[DelayForce], "(slip (lambda () (value)))"),
    Redefine("make-promise", "(lambda (v) (lambda () v))"),
    Redefine("force", "(lambda (promise) (promise))"),
];

#[rustfmt::skip]
const PROMISE_SLIPS: &[Slip] = &[
    ("promise-forgets-false", "{} whose value is #f is evaluated again each time that it is forced", "(lambda (run) (let ((v #f)) (lambda () (unless v (set! v (run))) v)))"),
    ("promise-keeps-the-last-value", "{} that forces itself keeps the value that comes last, and not first", "(lambda (run) (let ((v #f)) (lambda () (unless v (set! v (list (run)))) (car v))))"),
];

pub const STRICT_AND: Edit =
    Expand(&[And], "(let ((l (list test ... last))) (and (not (memq #f l)) (car (reverse l))))");
pub const STRICT_OR: Edit =
    Expand(&[Or], "(do ((l (list test ... last) (cdr l))) ((or (car l) (null? (cdr l))) (car l)))");

#[rustfmt::skip]
const OTHERS: &[Site] = &[
    ("and-is-strict", "`and` evaluates all its operands", &[STRICT_AND]),
    ("or-is-strict", "`or` evaluates all its operands", &[STRICT_OR]),
    ("and-takes-two", "`and` ignores its operands after the second", &[Expand(&[And], "(let ((l (list (lambda () test) ... (lambda () last) #f))) (if (cadr l) (and ((car l)) ((cadr l))) ((car l))))")]),
    ("or-takes-two", "`or` ignores its operands after the second", &[Expand(&[Or], "(let ((l (list (lambda () test) ... (lambda () last) #f))) (or ((car l)) (and (cadr l) ((cadr l)))))")]),
    ("and-gives-the-first", "`and` gives its first value, and not its last", &[Expand(&[And], "(let ((l '())) (and (begin (set! l (cons test l)) (car l)) ... (begin (set! l (cons last l)) (car l)) (car (reverse l))))")]),
    ("or-gives-the-last-true", "`or` evaluates all its operands, and gives the last that is true", &[Expand(&[Or], "(let ((v #f)) (set! v (or test v)) ... (or last v))")]),
    ("empty-and-is-false", "`(and)` gives #f, and not #t", &[Expand(&[EmptyAnd], "#f")]),
    ("empty-or-is-true", "`(or)` gives #t, and not #f", &[Expand(&[EmptyOr], "#t")]),
    ("if-swaps-its-branches", "`if` takes the second branch when its test holds", &[Wrap(IFS, Test, "(not it)")]),
    ("unless-is-when", "`unless` runs its body when its test holds", &[Wrap(&[Unless], Test, "(not it)")]),
    ("do-loops-while-true", "`do` goes on while its test holds, and not until it does", &[Wrap(&[Do], Test, "(not it)")]),
    ("cond-gives-its-test", "a clause of `cond` gives the value of its test, and not of its body", &[Expand(&[CondClause], "(test => (lambda (v) body ... v))")]),
    ("cond-arrow-is-not-called", "`cond` gives the procedure after `=>`, and does not call it", &[Expand(&[CondArrow], "(test receiver)")]),
    ("cond-arrow-is-not-called", "`cond` gives the value of the test before `=>`, and calls nothing", &[Expand(&[CondArrow], "(test)")]),
    ("case-repeats-its-key", "`case` evaluates its key again for each datum", &[
        Expand(&[Case], "(let* ((k (lambda () key)) (v (k))) (cond choice ...))"),
        Expand(&[CaseClause], "((or (eqv? (k) 'datum) ...) body ...)"),
        Expand(&[CaseArrow], "((or (eqv? (k) 'datum) ...) (receiver v))"),
        Expand(&[CaseElseArrow], "(else (receiver v))"),
    ]),
    ("case-tries-only-the-first-datum", "`case` compares its key with only the first datum of a clause", &[Arrange(&[CaseClause, CaseArrow], Datum, |data| data.truncate(1))]),
    ("case-tries-only-the-last-datum", "`case` compares its key with only the last datum of a clause", &[Arrange(&[CaseClause, CaseArrow], Datum, |data| keep(data, data.len().saturating_sub(1)..data.len()))]),
    ("set-does-nothing", "`set!` evaluates its value, and leaves the variable as it was", &[Expand(&[Set], "(begin value (if #f #f))")]),
    ("operands-run-right-to-left", "the operands of a call are evaluated from right to left", &[Arrange(&[Call], Operand, |operands| operands.reverse()), Expand(&[Call], "(apply operator (reverse (list operand ...)))")]),
];

#[rustfmt::skip]
const QUASIQUOTES: &[Site] = &[
    ("splice-is-unquote", "`,@` puts in its list as one element", &[Expand(&[Splice], ",value")]),
    ("splice-reverses", "`,@` puts in the elements of its list backwards", &[Wrap(&[Splice], Value, "(reverse it)")]),
    ("splice-keeps-only-the-first", "`,@` puts in only the first element of its list", &[Wrap(&[Splice], Value, "(let ((l it)) (if (pair? l) (list (car l)) l))")]),
    ("splice-keeps-an-empty-list", "`,@` puts in an empty list as an element", &[Wrap(&[Splice], Value, "(let ((l it)) (if (null? l) (list l) l))")]),
    ("splice-ends-the-list", "what follows a `,@` in its list is lost", &[Arrange(&[TemplateList], Item, |items| if let Some(at) = items.iter().position(|item| item.starts_with("(unquote-splicing ")) { items.truncate(at + 1) })]),
    ("unquote-splices", "`,` puts in the elements of a list, as `,@` does", &[Expand(&[Unquote], ",@(let ((v value)) (if (list? v) v (list v)))")]),
    ("unquote-after-a-dot-is-data", "`,` after a dot is not evaluated", &[Expand(&[UnquotedTail], "(item ... ,'^unquote ,'value)")]),
    ("quasiquote-ignores-nesting", "a `,` within an inner quasiquote is evaluated as if it were in the outer one", &[Expand(&[InnerQuasiquote], "(,'^quasiquote template)")]),
    ("inner-quasiquote-is-quote", "nothing within an inner quasiquote is evaluated", &[Expand(&[InnerQuasiquote], ",'(^quasiquote template)")]),
    ("quasiquote-is-shallow", "a `,` is evaluated only in the outermost list of a quasiquote", &[Arrange(&[TemplateList], Item, |items| items.iter_mut().filter(|item| !item.starts_with("(unquote")).for_each(|item| *item = format!("(unquote '{item})")))]),
];

pub(super) fn derive(table: &mut Table) {
    table.topic = "sharing";
    table.cross(TESTS_THAT_ARE_KEPT, &[AGAIN, TWICE]);
    table.cross(EXPRESSIONS, &[TWICE]);
    table.cross(&[("", "a promise", PROMISES)], PROMISE_SLIPS);
    table.topic = "control";
    let arranged = |(forms, part), arrange| rewriting([Arrange(forms, part, arrange)]);
    table.cross_with(BODIES, ORDER_SLIPS, arranged);
    table.cross_with(&[("do-body", "the body of `do`", (&[Do][..], Body))], ORDER_SLIPS, arranged);
    table.cross_with(BODIES, VALUE_SLIPS, arranged);
    table.cross(RESULTS, COERCIONS);
    table.cross(CLAUSES, CLAUSE_SLIPS);
    table.cross(&CLAUSES[..1], COND_SLIPS);
    table.add(OTHERS);
    table.cross(CHOICES, FIXED_CHOICES);
    table.topic = "quasiquote";
    table.add(QUASIQUOTES);
}
