//! Wrong notions of truth and of sameness, wherever a value is tested or compared.

use super::{Site, Slip, Table};
use crate::faults::forms::{COND_TESTS, Form::*, IFS, Part::*};
use crate::faults::rewrite::Edit::{self, *};

pub const ZERO: &str = "(lambda (v) (not (memv v '(#f 0 0.0 -0.0))))";
pub const NIL: &str = "(lambda (v) (not (memv v '(#f ()))))";
pub const HOST: &str = r#"(lambda (v) (not (member v '(#f 0 0.0 -0.0 () ""))))"#;
pub const ONLY_TRUE: &str = "(lambda (v) (eq? v #t))";

#[rustfmt::skip]
const NOTIONS: &[Slip] = &[
    ("zero-is-false-in-{}", "{} takes 0 for false, though only #f is", ZERO),
    ("empty-list-is-false-in-{}", "{} takes the empty list for false, though only #f is", NIL),
    ("empty-string-is-false-in-{}", "{} takes the empty string for false, though only #f is", r#"(lambda (v) (not (member v '(#f ""))))"#),
    ("zero-is-false-in-{}", "{} takes the exact 0 for false, though only #f is", "(lambda (v) (not (memv v '(#f 0))))"),
    ("host-truthiness-in-{}", "{} takes 0, the empty list and the empty string for false, as Python does", HOST),
    ("host-truthiness-in-{}", "{} takes 0 and the empty string for false, as JavaScript does", r#"(lambda (v) (not (member v '(#f 0 0.0 -0.0 ""))))"#),
    ("host-truthiness-in-{}", "{} takes 0 and the empty list for false, though only #f is", "(lambda (v) (not (memv v '(#f 0 0.0 -0.0 ()))))"),
    ("only-true-is-true-in-{}", "{} takes everything but #t for false", ONLY_TRUE),
];

/// A test's value can also be its form's result, so one that holds is kept.
const TESTED: &str = "(let ((v it)) (and (slip v) v))";
pub const TESTS: Edit = Wrap(
    &[If, OneArmedIf, When, Unless, Do, CondClause, CondArrow, CondTestOnly, And, Or],
    Test,
    TESTED,
);
const NOT: Edit = Redefine("not", "(lambda (v) (not (slip v)))");
/// `and` gives the value that stopped it.
const AND_KEEPS: Edit = Expand(
    &[And],
    "(cond ((let ((v test)) (and (not (slip v)) (list v))) => car) ... (else last))",
);
const NOT_AND: Edit = Wrap(
    &[If, OneArmedIf, When, Unless, Do, CondClause, CondArrow, CondTestOnly, Or],
    Test,
    TESTED,
);
const OR_LAST: Edit = Wrap(&[Or], Last, TESTED);
const BOTH_LAST: Edit = Wrap(&[And, Or], Last, TESTED);

/// `if` is the test that the rules speak of, so its faults have the names of the general ones.
#[rustfmt::skip]
const TEST_SITES: &[Site] = &[
    ("", "a test", &[TESTS]), ("", "a test", &[TESTS, NOT]),
    ("", "a test", &[TESTS, BOTH_LAST]), ("", "a test", &[TESTS, BOTH_LAST, NOT]),
    ("", "a test", &[NOT_AND, AND_KEEPS]), ("", "a test", &[NOT_AND, AND_KEEPS, NOT]),
    ("", "a test", &[NOT_AND, AND_KEEPS, OR_LAST]), ("", "a test", &[NOT_AND, AND_KEEPS, OR_LAST, NOT]),
    ("", "the test of `if`", &[Wrap(IFS, Test, TESTED)]),
    ("when-and-unless", "the test of `when` or `unless`", &[Wrap(&[When, Unless], Test, TESTED)]),
    ("when", "the test of `when`", &[Wrap(&[When], Test, TESTED)]),
    ("unless", "the test of `unless`", &[Wrap(&[Unless], Test, TESTED)]),
    ("cond", "a test of `cond`", &[Wrap(COND_TESTS, Test, TESTED)]),
    ("do", "the test of `do`", &[Wrap(&[Do], Test, TESTED)]),
    ("and", "`and`", &[AND_KEEPS]), ("and", "`and`", &[Wrap(&[And], Test, TESTED)]),
    ("and", "`and`", &[Wrap(&[And], Test, TESTED), Wrap(&[And], Last, TESTED)]),
    ("or", "`or`", &[Wrap(&[Or], Test, TESTED)]), ("or", "`or`", &[Wrap(&[Or], Test, TESTED), OR_LAST]),
    ("or", "`or`, at its last operand,", &[OR_LAST]),
    ("not", "`not`", &[NOT]),
];

const EQUAL: Edit = Redefine("equal?", "slip");
const MEMBER: Edit =
    Redefine("member", "(lambda (x l . same) (right x l (if (null? same) slip (car same))))");
const ASSOC: Edit =
    Redefine("assoc", "(lambda (x l . same) (right x l (if (null? same) slip (car same))))");

#[rustfmt::skip]
const EQUAL_SITES: &[Site] = &[
    ("equal", "`equal?`, like `member` and `assoc`,", &[EQUAL, MEMBER, ASSOC]),
    ("equal", "`equal?`", &[EQUAL]), ("member", "`member`", &[MEMBER]), ("assoc", "`assoc`", &[ASSOC]),
];

#[rustfmt::skip]
const SHALLOW: &[Slip] = &[
    ("{}-compares-identity", "{} compares as `eqv?` does, and not by contents", "eqv?"),
    ("{}-compares-identity", "{} compares lists as `eqv?` does, and not by contents", "(lambda (a b) (if (pair? a) (eqv? a b) (equal? a b)))"),
    ("{}-compares-strings-by-identity", "{} compares strings as `eqv?` does, and not by contents", "(lambda (a b) (if (and (pair? a) (pair? b)) (and (slip (car a) (car b)) (slip (cdr a) (cdr b))) (eqv? a b)))"),
    ("{}-is-shallow", "{} compares the elements of lists as `eqv?` does", "(lambda (a b) (if (and (pair? a) (pair? b)) (and (eqv? (car a) (car b)) (slip (cdr a) (cdr b))) (equal? a b)))"),
    ("{}-is-shallow", "{} compares the lists within lists as `eqv?` does", "(lambda (a b) (if (and (pair? a) (pair? b)) (and ((if (pair? (car a)) eqv? equal?) (car a) (car b)) (slip (cdr a) (cdr b))) (equal? a b)))"),
    ("{}-ignores-the-cdr", "{} compares only the first elements of lists", "(lambda (a b) (if (and (pair? a) (pair? b)) (slip (car a) (car b)) (equal? a b)))"),
    ("{}-ignores-the-car", "{} compares the lengths of lists, and not their elements", "(lambda (a b) (if (and (pair? a) (pair? b)) (slip (cdr a) (cdr b)) (equal? a b)))"),
    ("{}-ignores-length", "{} stops comparing at the end of the shorter list", "(lambda (a b) (if (and (pair? a) (pair? b)) (and (slip (car a) (car b)) (or (null? (cdr a)) (null? (cdr b)) (slip (cdr a) (cdr b)))) (equal? a b)))"),
    ("{}-ignores-length", "{} stops comparing at the end of the shorter list", "(lambda (a b) (if (and (pair? a) (pair? b)) (and (slip (car a) (car b)) (slip (cdr a) (cdr b))) (or (equal? a b) (and (list? a) (list? b)))))"),
];

/// Here `slip` makes a wrong comparison of a right one.
const COMPARISONS: Edit = Redefine("eq? eqv? equal?", "(slip right)");

const BY_EQUAL: Edit = Redefine(
    "member assoc",
    "(lambda (x l . same) (right x l (if (null? same) (slip equal?) (car same))))",
);

#[rustfmt::skip]
const ATOM_SITES: &[Site] = &[
    ("equality", "each comparison of two values", &[
        COMPARISONS,
        Redefine("memq memv", "(lambda (x l) (member x l (slip eqv?)))"),
        Redefine("assq assv", "(lambda (x l) (assoc x l (slip eqv?)))"),
        BY_EQUAL,
    ]),
    ("equality", "each of `eq?`, `eqv?` and `equal?`", &[COMPARISONS]),
    ("eqv", "`eqv?`, like `eq?`,", &[Redefine("eq? eqv?", "(slip right)")]),
    ("eqv", "`eqv?`", &[Redefine("eqv?", "(slip right)")]),
    ("equal", "`equal?`, like `member` and `assoc`,", &[Redefine("equal?", "(slip right)"), BY_EQUAL]),
    ("equal", "`equal?`", &[Redefine("equal?", "(slip right)")]),
    ("member-and-assoc", "each of `member` and `assoc`", &[BY_EQUAL]),
    ("case", "`case`", &[
        Expand(&[Case], "(let ((k key)) (cond choice ...))"),
        Expand(&[CaseClause], "((member k '(datum ...) (slip eqv?)) body ...)"),
        Expand(&[CaseArrow], "((member k '(datum ...) (slip eqv?)) (receiver k))"),
        Expand(&[CaseElseArrow], "(else (receiver k))"),
    ]),
];

/// A comparison in which each atom stands for what `CONFUSE` makes of it.
const CONFUSED: &str = "(lambda (right)
  (define (deep x) (if (pair? x) (cons (deep (car x)) (deep (cdr x))) (CONFUSE x)))
  (lambda (a b)
    (or (right a b) (and (or (eq? right equal?) (not (pair? a))) (equal? (deep a) (deep b))))))";

#[rustfmt::skip]
const CONFUSIONS: &[Slip] = &[
    ("{}-ignores-exactness", "{} takes 1 and 1.0 for the same", "(lambda (x) (if (number? x) (exact x) x))"),
    ("{}-takes-booleans-for-numbers", "{} takes #t for 1 and #f for 0", "(lambda (x) (if (boolean? x) (if x 1 0) x))"),
    ("{}-uses-host-equality", "{} takes #t, 1 and 1.0 for the same, as Python does", "(lambda (x) (cond ((boolean? x) (if x 1 0)) ((number? x) (exact x)) (else x)))"),
    ("{}-takes-strings-for-symbols", "{} takes a string for the symbol of that spelling", "(lambda (x) (if (string? x) (string->symbol x) x))"),
    ("{}-takes-empty-list-for-false", "{} takes the empty list for #f", "(lambda (x) (and (not (null? x)) x))"),
];

pub(super) fn derive(table: &mut Table) {
    table.topic = "truth";
    table.cross(TEST_SITES, NOTIONS);
    table.topic = "sameness";
    table.cross(EQUAL_SITES, SHALLOW);
    for (name, sentence, confuse) in CONFUSIONS {
        table.cross(ATOM_SITES, &[(name, sentence, CONFUSED.replace("CONFUSE", confuse).leak())]);
    }
}
