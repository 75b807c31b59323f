//! For each feature, a small program that needs it.

use lamcheck_semantics::{Dialect, Strategy};

#[derive(Clone, Copy)]
pub(super) struct Probe {
    pub feature: &'static str,
    pub program: &'static str,
    /// Whether the language lets a target give another answer, which then means that it lacks this.
    pub optional: bool,
}

/// The program that any target must be able to run.
pub(super) fn simplest(dialect: Dialect, strategy: Strategy) -> &'static [&'static str] {
    match dialect {
        Dialect::Lambda if strategy.is_strong() => &[r"\x.x"],
        Dialect::Lambda => &["0", "true", r"\x.x"],
        _ => &["1"],
    }
}

/// A probe comes after those of the features that it uses, and is skipped if one is absent.
pub(super) fn probes(dialect: Dialect, strategy: Strategy) -> impl Iterator<Item = Probe> {
    let table = match dialect {
        Dialect::Scheme => SCHEME,
        Dialect::Lambda if strategy.is_strong() => NORMAL_FORMS,
        Dialect::Lambda => LAMBDA,
        Dialect::Lisp => LISP,
        Dialect::Primal => PRIMAL,
        Dialect::Hyperlisp => HYPERLISP,
        _ => "",
    };
    table.lines().filter_map(|line| {
        let (name, program) = line.trim().split_once(' ')?;
        Some(Probe {
            feature: name.trim_start_matches('~'),
            program: program.trim_start(),
            optional: name.starts_with('~'),
        })
    })
}

// A line is a feature and its probe, with `~` before an optional one. `f:3` is `f` on three
// operands, where the probe of `f` itself has another number.

const NORMAL_FORMS: &str = r"
    ~free-variables    (\x.x) y
    ~digits-in-names   \x1.x1
    ~primes-in-names   \x'.x'
    ~underscores       \x_.x_
    ~long-names        \xy.\x.xy";

const LAMBDA: &str = r"
    ~numerals          3
    ~booleans          true
    ~function-results  (\x.\y.x) (\z.z)
    succ               succ 1
    pred               pred 2
    iszero             iszero 0
    if                 if true then false else true
    let                let x = 1 in x
    ~primitive-values  (\f.f 1) succ
    ~digits-in-names   (\x1.x1) 1
    ~primes-in-names   (\x'.x') 1
    ~underscores       (\x_.x_) 1
    ~long-names        (\xy.xy) 1";

const PRIMAL: &str = "
    i  (i1)
    d  (d2)
    K  ((K1)2)
    H  ((H1)2)
    z  (((z0)1)2)
    ~shadowed-primitives ((λii)1)";

const HYPERLISP: &str = "
    negative-numbers -1
    QUOTE   (QUOTE A)
    LAMBDA  ((LAMBDA X X) 1)
    CONS    (CAR (CONS 1 2))
    CAR     (CAR (CONS 1 2))
    CDR     (CDR (CONS 1 2))
    ATOM    (ATOM 1)
    EQ      (EQ 1 1)
    IF      (IF (QUOTE T) 1 2)
    PLUS    (PLUS 1 2)
    MOD     (MOD 7 4)
    LABEL   (LABEL X 1)
    FUNARG  (FUNARG X X 1)
    NIL     NIL";

const LISP: &str = r#"
    negative-numbers -1
    strings   "a"
    ~floats   1.5
    +         (+ 1 2)
    -         (- 5 2)
    *         (* 2 3)
    ~/        (* 2 (/ 1 2))
    ~rationals (/ 1 2)
    mod       (mod 7 4)
    ~true     true
    ~false    false
    ~booleans #f
    ~=        (= 1 1)
    ~<        (< 1 2)
    ~>        (> 2 1)
    ~<=       (<= 1 2)
    ~>=       (>= 2 1)
    ~=:string (= "a" "a")
    not       (not true)
    if        (if true 1 2)
    and       (and true false)
    or        (or false true)
    lambda    ((lambda x x) 1)
    curried-calls ((lambda x (lambda y 3)) 1 2)
    concat    (concat "a" "b")
    substring (substring "abc" 0 2)
    string-length (string-length "ab")
    begin     (begin 1 2)
    define    (define x 1) x
    ~shadowed-primitives ((lambda + +) 1)
    ~shadowed-keywords ((lambda if (if 1)) (lambda x x))"#;

const SCHEME: &str = r#"
    negative-numbers -1
    booleans  #t
    quote     '(1 a)
    dotted-pairs '(1 . 2)
    strings   "a"
    string-escapes "a\"b"
    lambda    ((lambda (x) x) 1)
    bodies    ((lambda () 1 2))
    rest-arguments ((lambda (x . y) ((lambda (z) x) y)) 1)
    define    (define x 1) x
    define-procedure (define (f x) x) (f 1)
    internal-define ((lambda () (define x 1) x))
    begin     (begin 1 2)
    begin-define (begin (define x 1)) x
    set!      ((lambda (x) (set! x 2) x) 1)
    if        (if #t 1 2)
    one-armed-if (if #t 1)
    let       (let ((x 1)) x)
    named-let (let f ((x 1)) x)
    let*      (let* ((x 1)) x)
    letrec    (letrec ((x 1)) x)
    letrec*   (letrec* ((x 1)) x)
    cond      (cond (#t 1))
    else      (cond (else 1))
    test-only-clause (cond (1))
    =>        (cond (1 => (lambda (x) x)))
    case      (case 1 ((1) 2))
    case-arrow (case 1 ((1) => (lambda (x) x)))
    and       (and #t #f)
    or        (or #f #t)
    when      (when #t 1)
    unless    (unless #f 1)
    do        (do ((x 1 x)) (#t x))
    quasiquote `(1 2)
    unquote   `(1 ,2)
    unquote-splicing `(1 ,@'(2) 3)
    nested-quasiquote `(1 `(2 ,3))
    delay     ((lambda (x) 1) (delay 2))
    force     (force (delay 1))
    delay-force (force (delay-force (delay 1)))
    make-promise (force (make-promise 1))
    display   (display 1) 2
    write     (write 1) 2
    newline   (newline) 2
    +  (+ 1 2)
    +:0 (+)
    +:1 (+ 1)
    +:3 (+ 1 2 3)
    -  (- 5 2)
    -:1 (- 1)
    -:3 (- 9 2 3)
    *  (* 2 3)
    *:0 (*)
    *:1 (* 2)
    *:3 (* 2 3 4)
    =  (= 1 1)
    =:3 (= 1 1 1)
    <  (< 1 2)
    <:3 (< 1 2 3)
    >  (> 2 1)
    >:3 (> 3 2 1)
    <= (<= 1 2)
    <=:3 (<= 1 2 3)
    >= (>= 2 1)
    >=:3 (>= 3 2 1)
    ~rationals (+ 1/3 1/3)
    ~/  (/ 2 6)
    /:1 (/ 3)
    /:3 (/ 12 2 3)
    ~floats (* 1.5 4)
    exact     (exact 2.0)
    inexact   (inexact 2)
    round     (round 3)
    floor     (floor 3)
    quotient  (quotient 7 2)
    remainder (remainder 7 2)
    modulo    (modulo 7 2)
    abs       (abs 1)
    max       (max 1 2)
    max:1     (max 1)
    max:3     (max 1 3 2)
    min       (min 1 2)
    min:1     (min 1)
    min:3     (min 2 1 3)
    gcd       (gcd 4 6)
    lcm       (lcm 4 6)
    expt      (expt 2 3)
    zero?     (zero? 0)
    positive? (positive? 1)
    negative? (negative? 1)
    odd?      (odd? 1)
    even?     (even? 1)
    not       (not #f)
    eq?       (eq? #t #t)
    eqv?      (eqv? 1 1)
    equal?    (equal? 1 1)
    boolean?  (boolean? #t)
    number?   (number? 1)
    integer?  (integer? 1)
    symbol?   (symbol? 1)
    string?   (string? 1)
    procedure? (procedure? 1)
    null?     (null? 1)
    pair?     (pair? 1)
    list?     (list? 1)
    list      (list 1 2)
    cons      (cons 1 '(2))
    car       (car '(1 2))
    cdr       (cdr '(1 2))
    caar      (caar '((1)))
    cadr      (cadr '(1 2))
    cdar      (cdar '((1 2)))
    cddr      (cddr '(1 2 3))
    caddr     (caddr '(1 2 3))
    length    (length '(1 2))
    append    (append '(1) '(2))
    append:0  (append)
    append:1  (append '(1))
    append:3  (append '(1) '(2) '(3))
    reverse   (reverse '(1 2))
    list-ref  (list-ref '(1 2) 1)
    list-tail (list-tail '(1 2) 1)
    memq      (memq 'a '(a))
    memv      (memv 1 '(1))
    member    (member 1 '(1))
    member:3  (member 1 '(1) =)
    assq      (assq 'a '((a 1)))
    assv      (assv 1 '((1 2)))
    assoc     (assoc 1 '((1 2)))
    apply     (apply + '(1 2))
    apply:3   (apply + 1 '(2))
    map       (map (lambda (x) x) '(1))
    map:3     (map + '(1) '(2))
    for-each  ((lambda () (for-each (lambda (x) x) '(1)) 2))
    for-each:3 ((lambda () (for-each + '(1) '(2)) 3))
    ~uneven-lists (map + '(1 2) '(3))
    string-length (string-length "ab")
    string-append (string-append "a" "b")
    string-append:0 (string-append)
    string-append:1 (string-append "a")
    string-append:3 (string-append "a" "b" "c")
    substring (substring "abc" 1 2)
    string=?  (string=? "a" "a")
    string<?  (string<? "a" "b")
    symbol->string (symbol->string 'a)
    string->symbol (string->symbol "a")
    number->string (number->string 12)
    string->number (string->number "12")
    ~reentrant-promises (letrec ((x #t) (p (delay (if x (begin (set! x #f) (force p)) 1)))) (force p))
    ~loop-name-as-variable (let f ((f 1)) f)
    shadowed-primitives ((lambda (car) car) 1)
    shadowed-keywords ((lambda (if) (if 1 2 3)) (lambda (x y z) z))"#;
