//! For each feature, a small program that needs it.

use lamcheck_harness::Feature;
use lamcheck_semantics::{Dialect, Strategy};

/// The feature of loops long enough to need proper tail calls. It has no probe of its own.
pub(crate) const TAIL_CALLS: Feature = Feature::declare("tail-calls");

#[derive(Clone, Copy)]
pub(crate) struct Probe {
    pub feature: Feature,
    pub program: &'static str,
    /// Whether the language lets a target give another answer, which then means that it lacks this.
    pub optional: bool,
}

/// The program that any target must be able to run.
pub(crate) fn simplest(dialect: Dialect, strategy: Strategy) -> &'static [&'static str] {
    match dialect {
        Dialect::Lambda if strategy.is_strong() => &[r"\x.x"],
        Dialect::Lambda => &["0", "true", r"\x.x"],
        _ => &["1"],
    }
}

/// The core comes first. A probe comes after those of the features that it uses, and is skipped if
/// one is absent. A feature with several probes needs them all.
pub(crate) fn probes(dialect: Dialect, strategy: Strategy) -> impl Iterator<Item = Probe> {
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
            feature: Feature::declare(name.trim_start_matches('~')),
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
    ~primitive-values ((lambda f (f 1 2)) +)
    ~shadowed-primitives ((lambda + +) 1)
    ~shadowed-keywords ((lambda if (if 1)) (lambda x x))"#;

// The core of the language comes first, and the rarest procedures last.
const SCHEME: &str = r#"
    negative-numbers -1
    booleans  #t
    lambda    ((lambda (x) x) 1)
    if        (if #t 1 2)
    define    (define x 1) x
    define-procedure (define (f x) x) (f 1)
    let       (let ((x 1)) x)
    +         (+ 1 2)
    -         (- 5 2)
    *         (* 2 3)
    =         (= 1 1)
    <         (< 1 2)
    >         (> 2 1)
    quote     '(1 a)
    list      (list 1 2)
    cons      (cons 1 '(2))
    car       (car '(1 2))
    cdr       (cdr '(1 2))
    null?     (null? 1)
    pair?     (pair? 1)
    not       (not #f)
    eq?       (eq? #t #t)
    bodies    ((lambda () 1 2))
    begin     (begin 1 2)
    set!      ((lambda (x) (set! x 2) x) 1)
    write     (write 1) 2
    display   (display 1) 2
    newline   (newline) 2
    cond      (cond (#t 1))
    else      (cond (else 1))
    and       (and #t #f)
    or        (or #f #t)
    let*      (let* ((x 1)) x)
    letrec    (letrec ((x 1)) x)
    internal-define ((lambda () (define x 1) x))
    named-let (let f ((x 1)) x)
    rest-arguments ((lambda (x . y) ((lambda (z) x) y)) 1)
    one-armed-if (if #t 1)
    ~dotted-pairs '(1 . 2)
    ~dotted-pairs (cons 1 2)
    ~dotted-pairs (cdr '(1 . 2))
    ~primitive-values ((lambda (f) (f 1 2)) +)
    strings   "a"
    <=        (<= 1 2)
    >=        (>= 2 1)
    zero?     (zero? 0)
    equal?    (equal? 1 1)
    eqv?      (eqv? 1 1)
    length    (length '(1 2))
    append    (append '(1) '(2))
    reverse   (reverse '(1 2))
    map       (map (lambda (x) x) '(1))
    apply     (apply (lambda (x y) y) '(1 2))
    shadowed-primitives ((lambda (+) (+ 5 2)) -)
    +:3       (+ 1 2 3)
    -:1       (- 1)
    -:3       (- 9 2 3)
    *:3       (* 2 3 4)
    quotient  (quotient 7 2)
    remainder (remainder 7 2)
    modulo    (modulo 7 2)
    when      (when #t 1)
    unless    (unless #f 1)
    case      (case 1 ((1) 2))
    do        (do ((x 1 x)) (#t x))
    letrec*   (letrec* ((x 1)) x)
    =>        (cond (1 => (lambda (x) x)))
    test-only-clause (cond (1))
    begin-define (begin (define x 1)) x
    quasiquote `(1 2)
    unquote   `(1 ,2)
    unquote-splicing `(1 ,@'(2) 3)
    number?   (number? 1)
    symbol?   (symbol? 1)
    boolean?  (boolean? #t)
    string?   (string? 1)
    procedure? (procedure? 1)
    list?     (list? 1)
    integer?  (integer? 1)
    abs       (abs 1)
    max       (max 1 2)
    min       (min 1 2)
    odd?      (odd? 1)
    even?     (even? 1)
    positive? (positive? 1)
    negative? (negative? 1)
    cadr      (cadr '(1 2))
    cddr      (cddr '(1 2 3))
    caar      (caar '((1)))
    cdar      (cdar '((1 2)))
    caddr     (caddr '(1 2 3))
    for-each  ((lambda () (for-each (lambda (x) x) '(1)) 2))
    list-ref  (list-ref '(1 2) 1)
    list-tail (list-tail '(1 2) 1)
    memq      (memq 'a '(a))
    memv      (memv 1 '(1))
    member    (member 1 '(1))
    assq      (assq 'a '((a 1)))
    assv      (assv 1 '((1 2)))
    assoc     (assoc 1 '((1 2)))
    ~rationals (+ 1/3 1/3)
    ~/        (/ 2 6)
    ~floats   (* 1.5 4)
    string-escapes "a\"b"
    string-length (string-length "ab")
    string-append (string-append "a" "b")
    substring (substring "abc" 1 2)
    string=?  (string=? "a" "a")
    string<?  (string<? "a" "b")
    symbol->string (symbol->string 'a)
    string->symbol (string->symbol "a")
    number->string (number->string 12)
    string->number (string->number "12")
    delay     ((lambda (x) 1) (delay 2))
    force     (force (delay 1))
    make-promise (force (make-promise 1))
    delay-force (force (delay-force (delay 1)))
    ~reentrant-promises (letrec ((x #t) (p (delay (if x (begin (set! x #f) (force p)) 1)))) (force p))
    nested-quasiquote `(1 `(2 ,3))
    case-arrow (case 1 ((1) => (lambda (x) x)))
    ~loop-name-as-variable (let f ((f 1)) f)
    shadowed-keywords ((lambda (if) (if 1 2 3)) (lambda (x y z) z))
    +:0       (+)
    +:1       (+ 1)
    *:0       (*)
    *:1       (* 2)
    /:1       (/ 3)
    /:3       (/ 12 2 3)
    =:3       (= 1 1 1)
    <:3       (< 1 2 3)
    >:3       (> 3 2 1)
    <=:3      (<= 1 2 3)
    >=:3      (>= 3 2 1)
    max:1     (max 1)
    max:3     (max 1 3 2)
    min:1     (min 1)
    min:3     (min 2 1 3)
    append:0  (append)
    append:1  (append '(1))
    append:3  (append '(1) '(2) '(3))
    apply:3   (apply + 1 '(2))
    map:3     (map + '(1) '(2))
    for-each:3 ((lambda () (for-each + '(1) '(2)) 3))
    ~uneven-lists (map + '(1 2) '(3))
    member:3  (member 1 '(1) =)
    string-append:0 (string-append)
    string-append:1 (string-append "a")
    string-append:3 (string-append "a" "b" "c")
    error     ((lambda (x) 1) error)
    gcd       (gcd 4 6)
    lcm       (lcm 4 6)
    expt      (expt 2 3)
    round     (round 3)
    floor     (floor 3)
    ceiling   (ceiling 3)
    truncate  (truncate 3)
    square    (square 3)
    exact     (exact 2.0)
    inexact   (inexact 2)
    exact->inexact (exact->inexact 2)
    inexact->exact (inexact->exact 2.0)
    exact?    (exact? 1)
    inexact?  (inexact? 1)
    list-copy (list-copy '(1 2))
    ~improper-list-copy (cons (list-copy '(1 . 2)) (list-copy 3))
    make-list (make-list 2 1)
    make-list:1 (length (make-list 2))
    assoc:3   (assoc 1 '((1 2)) =)
    string>?  (string>? "b" "a")
    string<=? (string<=? "a" "b")
    string>=? (string>=? "b" "a")
    string-copy (string-copy "ab")
    string-upcase (string-upcase "a")
    string-downcase (string-downcase "A")
    sqrt      (sqrt 2.25)
    exp       (exp 0.5)
    log       (log 2.5)
    sin       (sin 0.5)
    cos       (cos 0.5)
    tan       (tan 0.5)
    asin      (asin 0.5)
    acos      (acos 0.5)
    atan      (atan 0.5)
    log:2     (log 9.0 2.0)
    atan:2    (atan 1.0 2.0)
    numerator (numerator 3)
    denominator (denominator 3)
    floor-quotient (floor-quotient 7 2)
    floor-remainder (floor-remainder 7 2)
    truncate-quotient (truncate-quotient 7 2)
    truncate-remainder (truncate-remainder 7 2)
    gcd:0     (gcd)
    gcd:1     (gcd 4)
    gcd:3     (gcd 12 6 4)
    lcm:0     (lcm)
    lcm:1     (lcm 4)
    lcm:3     (lcm 2 3 4)
    exact-integer? (exact-integer? 1)
    rational? (rational? 1)
    real?     (real? 1)
    complex?  (complex? 1)
    nan?      (nan? 1)
    finite?   (finite? 1)
    infinite? (infinite? 1)
    char?     (char? 1)
    vector?   (vector? 1)
    bytevector? (bytevector? 1)
    promise?  (promise? (delay 1))
    boolean=? (boolean=? #t #t)
    boolean=?:3 (boolean=? #t #t #f)
    symbol=?  (symbol=? 'a 'a)
    symbol=?:3 (symbol=? 'a 'a 'b)
    string=?:3 (string=? "a" "a" "a")
    string<?:3 (string<? "a" "b" "c")
    string>?:3 (string>? "c" "b" "a")
    string<=?:3 (string<=? "a" "b" "c")
    string>=?:3 (string>=? "c" "b" "a")
    string-copy:2 (string-copy "abc" 1)
    string-copy:3 (string-copy "abc" 1 2)
    number->string:2 (number->string 5 2)
    string->number:2 (string->number "101" 2)
    write-simple (write-simple 1) 2
    caaar     (caaar '(((1))))
    caadr     (caadr '(0 (1)))
    cadar     (cadar '((0 1)))
    cdaar     (cdaar '(((0 1))))
    cdadr     (cdadr '(0 (0 1)))
    cddar     (cddar '((0 0 1)))
    cdddr     (cdddr '(0 0 0 1))
    cadddr    (cadddr '(0 0 0 1))
    cddddr    (cddddr '(0 0 0 0 1))
    caaaar    (caaaar '((((1)))))
    caaadr    (caaadr '(0 ((1))))
    caadar    (caadar '((0 (1))))
    caaddr    (caaddr '(0 0 (1)))
    cadaar    (cadaar '(((0 1))))
    cadadr    (cadadr '(0 (0 1)))
    caddar    (caddar '((0 0 1)))
    cdaaar    (cdaaar '((((0 1)))))
    cdaadr    (cdaadr '(0 ((0 1))))
    cdadar    (cdadar '((0 (0 1))))
    cdaddr    (cdaddr '(0 0 (0 1)))
    cddaar    (cddaar '(((0 0 1))))
    cddadr    (cddadr '(0 (0 0 1)))
    cdddar    (cdddar '((0 0 0 1)))"#;
