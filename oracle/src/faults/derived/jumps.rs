//! Slips in continuations, winds, handlers and parameters.
//!
//! These depend on each other, so [`LIBRARY`] defines them all in Scheme, and rightly. A slip
//! defines a part of it again.

use super::{Definitions, Row, Table, defining};
use crate::generate::Area;

/// `#%call/cc` only jumps, since no wind or handler of lamcheck's own is in use. A wind is a list
/// of its two thunks, and the handlers, bindings and port that they run with.
pub(super) const LIBRARY: &str = "
    (define %winds '()) (define %handlers '()) (define %bindings '())
    (define (%then thunk after) (call-with-values thunk (lambda l (after) (apply values l))))
    (define (%restore h b) (set! %handlers h) (set! %bindings b))
    (define (%within h b thunk)
      (let ((old (list %handlers %bindings))) (%restore h b) (%then thunk (lambda () (apply %restore old)))))

    (define (%wind before after) (list before after %handlers %bindings (current-output-port)))
    (define (%run which wind)
      (#%%parameterize ((current-output-port (list-ref wind 4))) (%within (caddr wind) (cadddr wind) (which wind))))
    (define (%shared a b)
      (cond ((eq? a b) a) ((> (length a) (length b)) (%shared (cdr a) b)) (else (%shared a (cdr b)))))
    (define (%between inner outer) (if (eq? inner outer) '() (cons inner (%between (cdr inner) outer))))
    (define (%leave l) (set! %winds (cdr l)) (%run cadr (car l)))
    (define (%enter l) (%run car (car l)) (set! %winds l))
    (define (%traveller shared out in)
      (lambda (to)
        (let ((at (shared %winds to)))
          (for-each %leave (out (%between %winds at)))
          (for-each %enter (in (reverse (%between to at))))
          (set! %winds to))))
    (define %travel (%traveller %shared values values))
    (define (dynamic-wind before thunk after)
      (let ((l (cons (%wind before after) %winds)))
        (%enter l)
        (%then thunk (lambda () (%leave l)))))

    (define (%capturer travel restore)
      (lambda (f)
        (let ((w %winds) (h %handlers) (b %bindings))
          (#%call/cc (lambda (k) (f (lambda l (travel w) (restore h b) (apply k l))))))))
    (define %capture (%capturer %travel %restore))
    (define call/cc %capture)
    (define (call-with-current-continuation f) (call/cc f))

    (define (%handling h thunk) (%within (cons h %handlers) %bindings thunk))
    (define (%signal e after)
      (let ((h (car %handlers))) (%within (cdr %handlers) %bindings (lambda () (%then (lambda () (h e)) after)))))
    (define with-exception-handler %handling)
    (define (raise-continuable e) (%signal e list))
    (define (%returned) (error \"the handler returned\"))
    (define (raise e) (%signal e %returned))
    (define (error . l) (raise (#%%guard (e (#t e)) (apply #%error l))))

    (define (%decline e back) (back (lambda () (%signal e list))))
    (define (%guard thunk choose)
      ((%capture (lambda (out)
        (define (handle e) ((%capture (lambda (back) (out (lambda () (choose e (lambda () (%decline e back)))))))))
        (call-with-values (lambda () (%handling handle thunk)) (lambda l (lambda () (apply values l))))))))
    (define-syntax %clauses (syntax-rules (else)
      ((_ again c ... (else . l)) (cond c ... (else . l)))
      ((_ again c ...) (cond c ... (else (again))))))
    (define-syntax guard (syntax-rules ()
      ((_ (e c ...) . l) (%guard (lambda () . l) (lambda (e again) (%clauses again c ...))))))

    (define (make-parameter v . l)
      (let* ((convert (if (null? l) values (car l))) (v (convert v)))
        (define (p . l)
          (cond ((null? l) (cond ((assq p %bindings) => cdr) (else v)))
                ((null? (cdr l)) (convert (car l)))
                (else (set! v (car l)))))
        p))
    (define (%bound ps vs) (append (map (lambda (p v) (cons p (p v))) ps vs) %bindings))
    (define (%bind ps vs thunk) (%within %handlers (%bound ps vs) thunk))
    (define (%parameterize ps vs thunk)
      (if (or (memq current-output-port ps) (memq current-input-port ps))
          (#%%parameterize (((car ps) (car vs))) (thunk))
          (%bind ps vs thunk)))
    (define-syntax parameterize (syntax-rules ()
      ((_ ((p v) ...) . l) (%parameterize (list p ...) (list v ...) (lambda () . l)))))";

const CAPTURES: &str = "call/cc call-with-current-continuation";

/// The words that a site concerns, and how it comes to use the wrong `%slip`.
#[rustfmt::skip]
const JUMPS: &[Definitions] = &[
    ("jump", "a jump, by a continuation or by `guard`,", ("call/cc call-with-current-continuation guard", "(define call/cc %slip) (define %capture %slip)")),
    ("continuation", "a call of a continuation", (CAPTURES, "(define call/cc %slip)")),
    ("guard", "a jump of `guard`", ("guard", "(define %capture %slip)")),
];

/// Each is a way to capture a continuation.
#[rustfmt::skip]
const JUMP_SLIPS: &[Row<&str>] = &[
    ("{}-ignores-winds", "{} runs no thunk of any `dynamic-wind`", "(%capturer (lambda (w) (set! %winds w)) %restore)"),
    ("{}-skips-after-thunks", "{} does not run the last thunk of a `dynamic-wind` that it leaves", "(%capturer (%traveller %shared (lambda (l) '()) values) %restore)"),
    ("{}-skips-before-thunks", "{} does not run the first thunk of a `dynamic-wind` that it enters", "(%capturer (%traveller %shared values (lambda (l) '())) %restore)"),
    ("{}-leaves-winds-outermost-first", "{} leaves nested winds from the outside in", "(%capturer (%traveller %shared reverse values) %restore)"),
    ("{}-enters-winds-innermost-first", "{} enters nested winds from the inside out", "(%capturer (%traveller %shared values reverse) %restore)"),
    ("{}-leaves-only-one-wind", "{} runs the last thunk of only the innermost wind that it leaves", "(%capturer (%traveller %shared (lambda (l) (if (pair? l) (list (car l)) l)) values) %restore)"),
    ("{}-enters-only-one-wind", "{} runs the first thunk of only the innermost wind that it enters", "(%capturer (%traveller %shared values (lambda (l) (if (pair? l) (list (car (reverse l))) l))) %restore)"),
    ("{}-enters-only-one-wind", "{} runs the first thunk of only the outermost wind that it enters", "(%capturer (%traveller %shared values (lambda (l) (if (pair? l) (list (car l)) l))) %restore)"),
    ("{}-rewinds-shared-winds", "{} leaves and enters again the winds that it should stay in", "(%capturer (%traveller (lambda (a b) '()) values values) %restore)"),
    ("{}-rewinds-shared-winds", "{} to other winds leaves and enters again those that it should stay in", "(%capturer (%traveller (lambda (a b) (if (eq? a b) a '())) values values) %restore)"),
    ("{}-keeps-the-parameters", "{} keeps the values that parameters have at the place that it leaves", "(%capturer %travel (lambda (h b) (set! %handlers h)))"),
    ("{}-does-not-rebind-parameters", "{} into a `parameterize` does not bind its parameters again", "(%capturer %travel (lambda (h b) (%restore h (%shared b %bindings))))"),
];

/// Those that the jumps of `guard` cannot show.
#[rustfmt::skip]
const CONTINUATION_SLIPS: &[Row<&str>] = &[
    ("{}-compares-winds-by-depth", "{} takes two winds at the same depth for the same wind", "(%capturer (lambda (to)
        (let ((n (- (length %winds) (length to))))
          (for-each %leave (%between %winds (list-tail %winds (max n 0))))
          (for-each %enter (reverse (%between to (list-tail to (max (- n) 0)))))
          (set! %winds to))) %restore)"),
    ("{}-keeps-the-handlers", "{} keeps the exception handlers of the place that it leaves", "(%capturer %travel (lambda (h b) (set! %bindings b)))"),
    ("{}-does-not-reinstall-handlers", "{} into the extent of a handler does not install it again", "(%capturer %travel (lambda (h b) (%restore (%shared h %handlers) b)))"),
];

/// Maps with the results in one vector, or one list, that each return shares.
const MAPS_IN_PLACE: &str = "
    (define (%fill f ls)
      (let ((v (make-vector (apply min (#%map length ls)))))
        (do ((i 0 (+ i 1))) ((= i (vector-length v)) v)
          (vector-set! v i (apply f (#%map (lambda (l) (list-ref l i)) ls))))))
    (define (%link f ls)
      (let ((head (list 0)))
        (let next ((end head) (ls ls))
          (if (memq '() ls) (cdr head)
              (let ((new (list (apply f (#%map car ls))))) (set-cdr! end new) (next new (#%map cdr ls)))))))";

#[rustfmt::skip]
const CONTINUATIONS: &[Definitions] = &[
    ("continuations-only-escape", "a continuation cannot be called once its `call/cc` has returned", (CAPTURES,
        "(define (call/cc f) (let ((open #t))
           (%then (lambda () (%capture (lambda (k) (f (lambda l (if open (apply k l) (#%error \"closed\"))))))) (lambda () (set! open #f)))))")),
    ("continuations-are-one-shot", "a continuation can be called only once", (CAPTURES,
        "(define (call/cc f) (let ((used #f)) (%capture (lambda (k) (f (lambda l (if used (#%error \"used\")) (set! used #t) (apply k l)))))))")),
    ("continuation-returns", "a call of a continuation returns, as that of any procedure does", (CAPTURES, "(define (call/cc f) (f values))")),
    ("wind-gives-the-wrong-value", "`dynamic-wind` gives the value of its last thunk", ("dynamic-wind",
        "(define %right dynamic-wind) (define (dynamic-wind a b c) (let ((v #f)) (%right a b (lambda () (set! v (c)))) v))")),
    ("wind-stays-after-it-returns", "a `dynamic-wind` that has returned is left again by a later jump", ("dynamic-wind",
        "(define (dynamic-wind a b c) (%enter (cons (%wind a c) %winds)) (%then b c))")),
    ("wind-thunks-run-where-the-jump-is", "the thunks of `dynamic-wind` see the parameters and handlers of the place that a jump leaves", ("dynamic-wind",
        "(define (%run which wind) ((which wind)))")),
];

#[rustfmt::skip]
const EXCEPTIONS: &[Definitions] = &[
    ("handler-stays-installed", "a handler stays installed after `with-exception-handler` has returned", ("with-exception-handler",
        "(define (with-exception-handler h thunk) (set! %handlers (cons h %handlers)) (thunk))")),
    ("handler-stays-installed", "a handler stays installed after `with-exception-handler` or `guard` has returned", ("with-exception-handler guard",
        "(define (%handling h thunk) (set! %handlers (cons h %handlers)) (thunk)) (define with-exception-handler %handling)")),
    ("guard-stays-installed", "a `guard` goes on catching after it has returned", ("guard", "(define (%handling h thunk) (set! %handlers (cons h %handlers)) (thunk))")),
    ("handler-hides-the-outer-ones", "`with-exception-handler` drops the handlers that were installed before", ("with-exception-handler",
        "(define (with-exception-handler h thunk) (%within (list h) %bindings thunk))")),
    ("handler-sees-outer-parameters", "a handler runs with the parameters of the place where it was installed", ("with-exception-handler",
        "(define (with-exception-handler h thunk) (let ((b %bindings)) (%handling (lambda (e) (%within %handlers b (lambda () (h e)))) thunk)))")),
    ("handler-runs-after-unwinding", "a handler runs after its `with-exception-handler` has been left, and gives the value of that", ("with-exception-handler",
        "(define (with-exception-handler h thunk) (%guard thunk (lambda (e again) (h e))))")),
    ("raise-returns", "`raise` returns what its handler gives", ("raise", "(define raise raise-continuable)")),
    ("raise-returns", "`raise` returns what its handler gives, but `error` does not", ("raise",
        "(define raise raise-continuable) (define (error . l) (%signal (#%%guard (e (#t e)) (apply #%error l)) %returned))")),
    ("error-returns", "`error` returns what its handler gives", ("error", "(define (error . l) (%signal (#%%guard (e (#t e)) (apply #%error l)) list))")),
    ("raise-continuable-is-raise", "the handler of `raise-continuable` may not return", ("raise-continuable", "(define raise-continuable raise)")),
    ("raise-continuable-gives-its-operand", "`raise-continuable` gives what was raised, and not what the handler gives", ("raise-continuable",
        "(define (raise-continuable e) (%signal e list) e)")),
    ("raise-continuable-removes-its-handler", "the handler is not installed again when `raise-continuable` returns", ("raise-continuable",
        "(define (raise-continuable e) (let ((h (car %handlers))) (set! %handlers (cdr %handlers)) (h e)))")),
    ("guard-swallows", "a `guard` with no true clause returns, and does not raise again", ("guard", "(define (%decline e back) (if #f #f))")),
    ("guard-swallows", "a `guard` with no true clause gives #f, and does not raise again", ("guard", "(define (%decline e back) #f)")),
    ("guard-raises-again-where-it-stands", "a `guard` with no true clause raises again from its own place, and not from that of the raise", ("guard",
        "(define (%decline e back) (%signal e list))")),
    ("guard-raises-again-where-it-stands", "a `guard` with no true clause calls `raise` from its own place", ("guard", "(define (%decline e back) (raise e))")),
    ("guard-raises-again-for-good", "a `guard` with no true clause raises again with `raise`, and not `raise-continuable`", ("guard",
        "(define (%decline e back) (back (lambda () (raise e))))")),
    ("guard-runs-clauses-at-the-raise", "the clauses of `guard` run before its body has been left", ("guard",
        "(define (%guard thunk choose) (%capture (lambda (out) (%handling (lambda (e) ((%capture (lambda (back)
           (call-with-values (lambda () (choose e (lambda () (%decline e back)))) out))))) thunk))))")),
    ("guard-arrow-passes-the-object", "`=>` in `guard` passes what was raised, and not the value of the test", ("=>",
        "(define-syntax guard (syntax-rules (=>)
           ((_ (e (t => f) c ...) . l) (guard (e (t (f e)) c ...) . l))
           ((_ (e c ...) . l) (%guard (lambda () . l) (lambda (e again) (%clauses again c ...))))))")),
];

/// Here `%slip` calls the handler for an object, and then a thunk.
#[rustfmt::skip]
const RAISES: &[Definitions] = &[
    ("handler", "any raise", ("raise raise-continuable error", "(define %signal %slip)")),
    ("handler-of-raise", "`raise`", ("raise error", "(define (raise e) (%slip e %returned))")),
    ("handler-of-raise-continuable", "`raise-continuable`", ("raise-continuable", "(define (raise-continuable e) (%slip e list))")),
];

#[rustfmt::skip]
const RAISE_SLIPS: &[Row<&str>] = &[
    ("{}-runs-within-itself", "the handler for {} is still installed while it runs", "(lambda (e after) (%then (lambda () ((car %handlers) e)) after))"),
    ("{}-runs-with-no-handler", "the handler for {} runs with no handler installed", "(lambda (e after) (let ((h (car %handlers))) (%within '() %bindings (lambda () (%then (lambda () (h e)) after)))))"),
    ("{}-is-the-outermost", "the handler for {} is the outermost, and not the innermost", "(lambda (e after) (let ((h (car (reverse %handlers)))) (%within '() %bindings (lambda () (%then (lambda () (h e)) after)))))"),
];

#[rustfmt::skip]
const PARAMETERS: &[Definitions] = &[
    ("parameterize-never-restores", "a parameter keeps its new value after `parameterize` has returned", ("parameterize",
        "(define (%bind ps vs thunk) (for-each (lambda (p v) (p (p v) 'set)) ps vs) (thunk))")),
    ("parameterize-never-restores", "a parameter keeps its new value after `parameterize` has returned, until a jump", ("parameterize",
        "(define (%bind ps vs thunk) (set! %bindings (%bound ps vs)) (thunk))")),
    ("parameterize-ignores-jumps", "`parameterize` assigns and restores, and no jump out of it or into it does so", ("parameterize",
        "(define (%bind ps vs thunk) (let ((old (map (lambda (p) (p)) ps)))
           (for-each (lambda (p v) (p (p v) 'set)) ps vs) (%then thunk (lambda () (for-each (lambda (p v) (p v 'set)) ps old)))))")),
    ("parameterize-converts-on-restoring", "`parameterize` passes the old value through the converter when it restores it", ("parameterize",
        "(define (%bind ps vs thunk) (define (swap) (set! vs (map (lambda (p v) (let ((old (p))) (p (p v) 'set) old)) ps vs))) (dynamic-wind swap thunk swap))")),
    ("parameterize-restores-the-first-value", "leaving an inner `parameterize` undoes the outer ones too", ("parameterize",
        "(define (%bind ps vs thunk) (%then (lambda () (%within %handlers (%bound ps vs) thunk))
           (lambda () (set! %bindings (apply append (map (lambda (b) (if (memq (car b) ps) '() (list b))) %bindings))))))")),
    ("outermost-parameterize-wins", "a parameter has the value that the outermost `parameterize` gives it", ("parameterize",
        "(define (%bind ps vs thunk) (%within %handlers (append %bindings (%bound ps vs)) thunk))")),
    ("parameterize-skips-the-converter", "`parameterize` does not call the converter", ("parameterize", "(define (%bound ps vs) (append (map cons ps vs) %bindings))")),
    ("parameterize-converts-twice", "`parameterize` calls the converter twice", ("parameterize",
        "(define (%bound ps vs) (append (map (lambda (p v) (cons p (p (p v)))) ps vs) %bindings))")),
    ("make-parameter-skips-the-converter", "`make-parameter` does not pass the first value through the converter", ("make-parameter",
        "(define %make make-parameter) (define (make-parameter v . l) (let ((p (apply %make v l))) (p v 'set) p))")),
    ("converter-is-ignored", "the converter of a parameter is never called", ("make-parameter", "(define %make make-parameter) (define (make-parameter v . l) (%make v))")),
    ("parameterize-is-sequential", "each value of a `parameterize` sees the bindings before it", ("parameterize",
        "(define-syntax parameterize (syntax-rules () ((_ () . l) (let () . l))
           ((_ ((p v) . more) . l) (%parameterize (list p) (list v) (lambda () (parameterize more . l))))))")),
];

#[rustfmt::skip]
const MAPS: &[Definitions] = &[
    ("map-changes-earlier-results", "a second return into `map` changes the list that it gave the first time", ("map", "(define (map f . ls) (%link f ls))")),
    ("vector-map-changes-earlier-results", "a second return into `vector-map` changes the vector that it gave the first time", ("vector-map",
        "(define (vector-map f . vs) (%fill f (map vector->list vs)))")),
    ("map-keeps-earlier-results", "a second return into `map` adds to the results of the first", ("map",
        "(define (map f . ls) (let ((all '())) (apply for-each (lambda l (let ((v (apply f l))) (set! all (cons v all)))) ls) (reverse all)))")),
];

pub(super) fn derive(table: &mut Table) {
    let with_slip = |(words, site), slip| {
        defining(words, &[LIBRARY, format!("(define %slip {slip})").leak(), site])
    };
    (table.topic, table.area) = ("continuations", Some(Area::Control));
    table.cross_with(JUMPS, JUMP_SLIPS, with_slip);
    table.cross_with(&JUMPS[1..2], CONTINUATION_SLIPS, with_slip);
    table.define(LIBRARY, CONTINUATIONS);
    table.define(MAPS_IN_PLACE, MAPS);
    table.topic = "exceptions";
    table.define(LIBRARY, EXCEPTIONS);
    table.cross_with(RAISES, RAISE_SLIPS, with_slip);
    table.topic = "parameters";
    table.define(LIBRARY, PARAMETERS);
}
