//! Slips in multiple values, `case-lambda`, records and promises.

use super::{Definitions, Row, Table, defining};
use crate::generate::Area;

/// The forms and procedures that several values should pass through, each defined to give them to `%pass`.
#[rustfmt::skip]
const PASSAGES: &[Definitions] = &[
    ("continuation", "a continuation", ("call/cc call-with-current-continuation",
        "(define (call/cc f) (#%call/cc (lambda (k) (f (lambda l (call-with-values (lambda () (%pass (lambda () (apply values l)))) k))))))
         (define call-with-current-continuation call/cc)")),
    ("call-cc", "`call/cc`", ("call/cc call-with-current-continuation",
        "(define (call/cc f) (%pass (lambda () (#%call/cc f)))) (define call-with-current-continuation call/cc)")),
    ("call-cc", "`call/cc`, when its operand returns,", ("call/cc call-with-current-continuation",
        "(define (call/cc f) (#%call/cc (lambda (k) (%pass (lambda () (f k)))))) (define call-with-current-continuation call/cc)")),
    ("guard", "the body of `guard`", ("guard", "(define-syntax guard (syntax-rules () ((_ c . l) (#%%guard c (%pass (lambda () . l))))))")),
];

const PROCEDURES: &str =
    "dynamic-wind with-exception-handler raise-continuable apply call-with-values";
const KEYWORDS: &str = "guard parameterize let-values or and cond case when do";

#[rustfmt::skip]
const VALUE_SLIPS: &[Row<&str>] = &[
    ("{}-passes-one-value", "{} passes on only the first of several values", "(lambda l (if (null? l) (values) (car l)))"),
    ("{}-passes-a-list", "{} passes on several values as one list", "(lambda l (if (= (length l) 1) (car l) l))"),
];

#[rustfmt::skip]
const VALUES: &[Definitions] = &[
    ("values-are-reversed", "`values` gives its operands in reverse", ("values", "(define (values . l) (apply #%values (reverse l)))")),
    ("values-gives-only-the-first", "`values` gives only its first operand", ("values", "(define (values . l) (if (null? l) (#%values) (car l)))")),
    ("no-values-are-one", "`(values)` gives one value", ("values", "(define (values . l) (if (null? l) (if #f #f) (apply #%values l)))")),
    ("one-value-stays-wrapped", "`values` of one operand is not that operand", ("values",
        "(define-record-type %box (%box v) %box? (v %unbox))
         (define (values . l) (if (= (length l) 1) (%box (car l)) (apply #%values l)))
         (define (call-with-values f g) (#%call-with-values f (lambda l (apply g (map (lambda (v) (if (%box? v) (%unbox v) v)) l)))))")),
    ("a-list-is-several-values", "`call-with-values` takes one value that is a list for its elements", ("call-with-values",
        "(define (call-with-values f g) (#%call-with-values f (lambda l (apply g (if (and (= (length l) 1) (list? (car l))) (car l) l)))))")),
    ("let-values-is-sequential", "each expression of a `let-values` can see the names before it", ("let-values",
        "(define-syntax let-values (syntax-rules () ((_ . l) (#%%let*-values . l))))")),
    ("let-star-values-is-parallel", "the expressions of a `let*-values` cannot see the names before them", ("let*-values",
        "(define-syntax let*-values (syntax-rules () ((_ . l) (#%%let-values . l))))")),
];

/// A clause is a list of its least number of arguments, whether it takes more, and its procedure.
pub(super) const CASE_LAMBDA: &str = "
    (define (%clause formals f) (do ((l formals (cdr l)) (n 0 (+ n 1))) ((not (pair? l)) (list n (symbol? l) f))))
    (define (%fits? c n) ((if (cadr c) >= =) n (car c)))
    (define (%order clauses) clauses)
    (define (%call c l) (apply (caddr c) l))
    (define (%choose clauses l) (if (%fits? (car clauses) (length l)) (%call (car clauses) l) (%choose (cdr clauses) l)))
    (define-syntax case-lambda (syntax-rules ()
      ((_ (formals . body) ...) (let ((all (%order (list (%clause 'formals (lambda formals . body)) ...)))) (lambda l (%choose all l))))))";

#[rustfmt::skip]
const CASE_LAMBDA_SLIPS: &[Definitions] = &[
    ("case-lambda-takes-the-last-match", "`case-lambda` chooses the last clause that fits, and not the first", ("case-lambda", "(define %order reverse)")),
    ("case-lambda-prefers-an-exact-match", "`case-lambda` tries the clauses with no rest parameter first", ("case-lambda",
        "(define (%order l) (append (apply append (map (lambda (c) (if (cadr c) '() (list c))) l)) l))")),
    ("case-lambda-rest-needs-one", "a clause of `case-lambda` with a rest parameter needs an argument for it", ("case-lambda",
        "(define (%fits? c n) ((if (cadr c) > =) n (car c)))")),
    ("case-lambda-rest-needs-one", "a clause of `case-lambda` with a dot needs an argument after it", ("case-lambda",
        "(define (%fits? c n) ((cond ((not (cadr c)) =) ((= (car c) 0) >=) (else >)) n (car c)))")),
    ("case-lambda-rest-takes-none", "a clause of `case-lambda` with a rest parameter fits only if that is empty", ("case-lambda", "(define (%fits? c n) (= n (car c)))")),
    ("case-lambda-ignores-extra-arguments", "a clause of `case-lambda` fits more arguments than it has parameters", ("case-lambda",
        "(define (%fits? c n) (>= n (car c))) (define (%call c l) (apply (caddr c) (if (cadr c) l (reverse (list-tail (reverse l) (- (length l) (car c)))))))")),
];

/// A type is a list of its name and its fields.
pub(super) const RECORDS: &str = "
    (define-record-type %record (%new type slots) %record? (type %type) (slots %slots))
    (define (%make-type name fields) (cons name fields))
    (define (%index type field) (- (length (cdr type)) (length (memq field (cdr type)))))
    (define (%storage type) (lambda () (make-vector (length (cdr type)) #f)))
    (define (%maker type fields)
      (let ((storage (%storage type)))
        (lambda l (let ((v (storage))) (for-each (lambda (f x) (vector-set! v (%index type f) x)) fields l) (%new type v)))))
    (define (%tester type) (lambda (r) (and (%record? r) (eq? (%type r) type))))
    (define (%getter type field) (lambda (r) (vector-ref (%slots r) (%index type field))))
    (define (%setter type field) (lambda (r x) (vector-set! (%slots r) (%index type field) x)))
    (define-syntax define-record-type (syntax-rules ()
      ((_ type (make given ...) is (field get set ...) ...)
       (begin (define type (%make-type 'type '(field ...))) (define make (%maker type '(given ...))) (define is (%tester type))
              (%accessors type field get set ...) ...))))
    (define-syntax %accessors (syntax-rules ()
      ((_ type field get set ...) (begin (define get (%getter type 'field)) (define set (%setter type 'field)) ...))))";

#[rustfmt::skip]
const RECORD_SLIPS: &[Row<&str>] = &[
    ("constructor-ignores-its-order", "a record's constructor fills the fields in the order of their declarations",
        "(define %right %maker) (define (%maker type fields) (%right type (cdr type)))"),
    ("constructor-reverses", "a record's constructor takes its operands in reverse", "(define %right %maker) (define (%maker type fields) (%right type (reverse fields)))"),
    ("records-share-their-fields", "all records of a type have the same fields", "(define (%storage type) (let ((v (make-vector (length (cdr type)) #f))) (lambda () v)))"),
    ("predicate-accepts-any-record", "the predicate of a record type is true of every record", "(define (%tester type) %record?)"),
    ("record-types-go-by-name", "two record types with the same name are the same type",
        "(define (%tester type) (lambda (r) (and (%record? r) (eq? (car (%type r)) (car type)))))"),
    ("record-types-go-by-fields", "two record types with the same fields are the same type",
        "(define (%tester type) (lambda (r) (and (%record? r) (equal? (cdr (%type r)) (cdr type)))))"),
    ("record-types-are-not-generative", "a record type is the same each time that its definition is evaluated",
        "(define (%tester type) (lambda (r) (and (%record? r) (equal? (%type r) type))))"),
    ("predicate-fails-on-other-values", "the predicate of a record type fails on what is no record", "(define (%tester type) (lambda (r) (eq? (%type r) type)))"),
    ("modifier-does-nothing", "the modifier of a field leaves the record as it is", "(define (%setter type field) list)"),
    ("modifier-sets-the-first-field", "each modifier of a record sets its first field", "(define (%setter type field) (lambda (r x) (vector-set! (%slots r) 0 x)))"),
    ("records-are-vectors", "`vector?` is true of a record", "(define (vector? v) (or (%record? v) (#%vector? v)))"),
    ("records-are-pairs", "`pair?` is true of a record", "(define (pair? v) (or (%record? v) (#%pair? v)))"),
    ("records-are-procedures", "`procedure?` is true of a record", "(define (procedure? v) (or (%record? v) (#%procedure? v)))"),
    ("eqv-compares-records", "`eqv?` takes two records with the same contents for the same record",
        "(define (eqv? a b) (if (and (%record? a) (%record? b)) (equal? (%slots a) (%slots b)) (#%eqv? a b))) (define eq? eqv?)"),
];

/// The state of a promise is a thunk, or a list of its value.
pub(super) const PROMISES: &str = "
    (define-record-type %promise (%new state) promise? (state %state %set-state!))
    (define (make-promise v) (if (promise? v) v (%new (list v))))
    (define (force p)
      (if (procedure? (%state p)) (let ((v ((%state p)))) (if (procedure? (%state p)) (%set-state! p (list v)))))
      (car (%state p)))
    (define (%chain thunk) (%new (lambda () (force (thunk)))))
    (define-syntax delay (syntax-rules () ((_ e) (%new (lambda () e)))))
    (define-syntax delay-force (syntax-rules () ((_ e) (%chain (lambda () e)))))";

#[rustfmt::skip]
const PROMISE_SLIPS: &[Definitions] = &[
    ("make-promise-wraps-a-promise", "`make-promise` of a promise makes a new one, whose value is that promise", ("make-promise", "(define (make-promise v) (%new (list v)))")),
    ("delay-force-is-delay", "`delay-force` does not force the promise that its expression gives", ("delay-force", "(define %chain %new)")),
    ("delay-force-is-eager", "`delay-force` evaluates its expression at once", ("delay-force", "(define (%chain thunk) (thunk))")),
    ("delay-force-forgets-the-inner-promise", "the promise that `delay-force` goes on to does not keep its value", ("delay-force",
        "(define (%chain thunk) (%new (lambda () (force (%new (%state (thunk)))))))")),
    ("delay-is-delay-force", "`force` goes on to force a value that is a promise", ("force",
        "(define %right force) (define (force p) (let ((v (%right p))) (if (promise? v) (force v) v)))")),
];

pub(super) fn derive(table: &mut Table) {
    (table.topic, table.area) = ("values", Some(Area::Values));
    table.define("", VALUES);
    let passing = |(words, site), slip| {
        let pass = format!("(define (%pass thunk) (#%call-with-values thunk {slip}))");
        defining(words, &[pass.leak(), site])
    };
    table.cross_with(PASSAGES, VALUE_SLIPS, passing);
    let procedure =
        |name| format!("(define ({name} . l) (%pass (lambda () (#%apply #%{name} l))))");
    let keyword = |name| {
        format!(
            "(define-syntax {name} (syntax-rules () ((_ . l) (%pass (lambda () (#%%{name} . l))))))"
        )
    };
    let procedures = PROCEDURES.split(' ').map(|name| (name, procedure(name)));
    for (name, site) in procedures.chain(KEYWORDS.split(' ').map(|name| (name, keyword(name)))) {
        let site = (name, &*format!("`{name}`"), (name, &*site.leak()));
        table.cross_with(&[site], VALUE_SLIPS, passing);
    }
    (table.topic, table.area) = ("case-lambda", Some(Area::CaseLambda));
    table.define(CASE_LAMBDA, CASE_LAMBDA_SLIPS);
    (table.topic, table.area) = ("records", Some(Area::Records));
    let record = |(), slip| defining("define-record-type", &[RECORDS, slip]);
    table.cross_with(&[("", "", ())], RECORD_SLIPS, record);
    (table.topic, table.area) = ("promises", Some(Area::Promises));
    table.define(PROMISES, PROMISE_SLIPS);
}
