; A temporary does not capture an operand.
(define-syntax either (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))
(let ((t 5)) (either #f t))
;=> 5

; Nor a top-level variable.
(define-syntax either (syntax-rules () ((_ a b) (let ((t a)) (if t t b)))))
(define t 5)
(either #f t)
;=> 5

; An assigned variable keeps its cell when it is renamed.
(define-syntax exchange! (syntax-rules () ((_ a b) (let ((old a)) (set! a b) (set! b old)))))
(let ((old 1) (new 2)) (exchange! old new) (list old new))
;=> (2 1)

; The use does not capture a template's keywords or procedures.
(define-syntax pick (syntax-rules () ((_ c a) (if c (list a) (cons a a)))))
(let ((if vector) (list +) (cons -)) (pick #f (list 1 2)))
;=> (3 . 3)

; Nor its local variables.
(let ((n 1))
  (let-syntax ((get (syntax-rules () ((_) n))))
    (let ((n 2)) (let ((n (+ n 1))) (list n (get))))))
;=> (3 1)

; A template assigns the variable that it sees.
(let ((n 1))
  (define-syntax bump! (syntax-rules () ((_) (set! n (+ n 10)))))
  (let ((inner (let ((n 2)) (bump!) n))) (list inner n)))
;=> (2 11)

; One binder can have the user's name and the template's.
(define-syntax both (syntax-rules () ((_ v) (lambda (x v) (list x v)))))
((both x) 1 2)
;=> (1 2)

; So can one that uses neither.
(define-syntax both (syntax-rules () ((_ v) (lambda (v x) 0))))
((both x) 1 2)
;=> 0

; Each expansion has its own temporaries.
(define-syntax hold
  (syntax-rules ()
    ((_ () (name value) ...) (let ((name value) ...) (list name ...)))
    ((_ (e . more) held ...) (hold more held ... (t e)))))
(let ((t 0)) (hold (1 2 t)))
;=> (1 2 0)

; The user's binder does not capture the template's variable.
(define-syntax around (syntax-rules () ((_ v) (let ((x 1)) (let ((v 2)) x)))))
(around x)
;=> 1

; The name of a loop is a temporary too.
(define-syntax times (syntax-rules () ((_ n e) (let loop ((i n)) (if (= i 0) '() (cons e (loop (- i 1))))))))
(let ((loop 'a) (i 'b)) (times 2 (list loop i)))
;=> ((a b) (a b))

; The temporaries of do, or and case avoid renamed variables.
(define-syntax m (syntax-rules () ((_ e) (do ((loop 0 (+ loop 1)) (t #f 1) (key 2)) ((or t #f) (case key ((2) (list loop t e))))))))
(let ((loop 7) (t 8) (key 9)) (m (list loop t key)))
;=> (1 1 (7 8 9))

; letrec and let* bind renamed variables.
(define-syntax m (syntax-rules () ((_ e) (letrec ((f (lambda () g)) (g 1)) (let* ((a (f)) (a (+ a 1))) (list a e))))))
(let ((f 3) (g 4) (a 5)) (m (list f g a)))
;=> (2 (3 4 5))

; Quoting takes the renaming away.
(define-syntax m (syntax-rules () ((_ v) (let ((t 1)) (list (eq? 't 'v) `(t ,t #(t ,t)) (case 'v ((t) 'same) (else 'other)))))))
(m t)
;=> (#t (t 1 #(t 1)) same)

; A template's else is the standard one.
(define-syntax m (syntax-rules () ((_) (cond (#f 1) (else 2)))))
(let ((else #f)) (m))
;=> 2

; A literal is matched by its binding.
(define-syntax kind (syntax-rules (else =>) ((_ else) 'else) ((_ =>) 'arrow) ((_ x) 'other)))
(list (kind else) (let ((else 1)) (kind else)) (kind =>) ((lambda (=>) (kind =>)) 1))
;=> (else other arrow other)

; A literal that is a local variable matches only that variable.
(let ((k 1))
  (define-syntax is-k (syntax-rules (k) ((_ k) #t) ((_ x) #f)))
  (list (is-k k) (let ((k 1)) (is-k k))))
;=> (#t #f)

; A literal that another macro inserts matches, whatever the use binds.
(define-syntax kind (syntax-rules (to) ((_ to) 'literal) ((_ x) 'other)))
(define-syntax ask (syntax-rules () ((_) (kind to))))
(let ((to 1)) (list (ask) (kind to)))
;=> (literal other)

; A variable can hide a macro, and a macro a variable or a keyword.
(define-syntax m (syntax-rules () ((_ x) 'macro)))
(define (f g)
  (let-syntax ((g (syntax-rules () ((_) 'inner))) (if (syntax-rules () ((_ a) 'a))))
    (list (g) (if x) (let ((m -)) (m 1)) (m 1))))
(f 0)
;=> (inner x -1 macro)

; let-syntax is not recursive, and letrec-syntax is.
(let ((f (lambda () 'outer)))
  (list (let-syntax ((f (syntax-rules () ((_) 'inner))) (g (syntax-rules () ((_) (f))))) (g))
        (letrec-syntax ((g (syntax-rules () ((_) (f)))) (f (syntax-rules () ((_) 'inner)))) (g))))
;=> (outer inner)

; A macro's own keyword, in let-syntax, is the outer one.
(define-syntax m (syntax-rules () ((_) 1)))
(let-syntax ((m (syntax-rules () ((_) (+ 1 (m)))))) (m))
;=> 2

; A macro in a body sees a later definition of that body.
(define (f)
  (define-syntax get (syntax-rules () ((_) later)))
  (define (g) (get))
  (define later 3)
  (g))
(f)
;=> 3

; Names that a template defines in a body are kept apart.
(define-syntax counter (syntax-rules () ((_ next) (begin (define n 0) (define (next) (set! n (+ n 1)) n)))))
(let () (define n 10) (counter a) (counter b) (a) (let* ((x (a)) (y (b))) (list x y n)))
;=> (2 1 10)

; So are those at the top level, and they may refer ahead.
(define-syntax keep (syntax-rules () ((_ get v) (begin (define (get) kept) (define kept v)))))
(define kept 0)
(define kept_1 5)
(keep a 1)
(keep b 2)
(list kept kept_1 (a) (b))
;~ introduced-top-level-name
;=> (0 5 1 2)

; A macro defines a macro, whose rules have an escaped ellipsis.
(define-syntax define-collector
  (syntax-rules () ((_ name tag) (define-syntax name (syntax-rules () ((_ x (... ...)) (list 'tag x (... ...))))))))
(define-collector fruit apple)
(let ((list 1)) (fruit list 2))
;=> (apple 1 2)

; The inner macro's pattern variable is not the operand that is spelled the same.
(define-syntax define-pairer
  (syntax-rules () ((_ name e) (define-syntax name (syntax-rules () ((_ x) (cons x e)))))))
(let ((x 'user)) (define-pairer p x) (p 1))
;=> (1 . user)

; An inner macro's temporary is not the outer macro's.
(define-syntax outer
  (syntax-rules () ((_ v) (let ((x 1)) (let-syntax ((inner (syntax-rules () ((_ e) (let ((x 2)) (list x e v)))))) (inner x))))))
(let ((x 3)) (outer x))
;=> (2 1 3)

; A macro that a template defines is its own.
(define-syntax with-helper (syntax-rules () ((_ e) (let () (define-syntax h (syntax-rules () ((_) 1))) (list (h) e)))))
(let ((h (lambda () 2))) (with-helper (h)))
;=> (1 2)

; An inserted literal and the user's name are different identifiers in a pattern.
(define-syntax m
  (syntax-rules () ((_ v) (let-syntax ((n (syntax-rules (k) ((_ v) 'variable) ((_ y) 'literal)))) (n z)))))
(m k)
;=> variable

; A macro can tell an identifier from other data, by making a pattern of it.
(define-syntax is-name
  (syntax-rules () ((_ x) (let-syntax ((try (syntax-rules () ((_ x) #t) ((_ y) #f)))) (try anything)))))
(list (is-name a) (is-name 1) (is-name "s"))
;=> (#t #f #f)

; A keyword can be an operand.
(define-syntax apply-form (syntax-rules () ((_ k . operands) (k . operands))))
(let () (apply-form define x 1) (apply-form if #f 0 (apply-form apply-form quote x)))
;=> x

; An earlier expansion stays as it was when a macro is defined again.
(define-syntax m (syntax-rules () ((_) 1)))
(define (f) (m))
(define-syntax m (syntax-rules () ((_) 2)))
(list (f) (m))
;~ keyword-redefined
;=> (1 2)

; The body of a let-syntax is a body.
(let ((x 1)) (let-syntax () (define x 2) #f) x)
;~ definition-in-let-syntax
;=> 1

; But one of only definitions is spliced, and its macros stay inside.
(define (m) 'outer)
(let ()
  (let-syntax ((m (syntax-rules () ((_) 'inner))))
    (define a (m))
    (define-syntax b (syntax-rules () ((_) (m)))))
  (list a (b) (m)))
;~ spliced-let-syntax
;=> (inner inner outer)

; A body may not define the name that made an earlier form a definition.
(define-syntax def (syntax-rules () ((_ x) (define x 1))))
(let () (def a) (define def 2) (+ a def))
;~ definition-changes-meaning
;=> 3

; Nor use a macro before its definition.
(let () (define (f) (m)) (define-syntax m (syntax-rules () ((_) 1))) (f))
;~ definition-changes-meaning
;=> 1

; A macro may hide a definition after an expression.
(define-syntax def (syntax-rules () ((_ x) (define x 1))))
(let () 0 (def a) a)
;~ definition-after-expression
;=> 1

; The marked names that wrong expanders are made with are not hygienic.
(define-syntax m (syntax-rules (#%^else) ((_ #%^else e) (let ((#%^t 1)) e))))
(let ((t 2) (else 3)) (m else t))
;=> 1

; A macro is not a value.
(define-syntax m (syntax-rules ()))
(list m)
;! the keyword `m` is not a value

; A macro that gives a definition is not an expression.
(define-syntax m (syntax-rules () ((_) (define x 1))))
(list (m))
;! a definition cannot stand here

; Other kinds of macro are left out.
(define-syntax m (lambda (x) #t))
(m . 1)
;? not made by syntax-rules
