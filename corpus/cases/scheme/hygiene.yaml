# What the names in a macro's expansion refer to.
version: 1
dialect: scheme
cases:
  - name: a-temporary-does-not-capture
    term: |
      (define-syntax exchange! (syntax-rules () ((_ a b) (let ((old a)) (set! a b) (set! b old)))))
      (let ((old 1) (new 2)) (exchange! old new) (list old new))
    value: '(2 1)'
  - name: a-loop-name-does-not-capture
    term: |
      (define-syntax repeat (syntax-rules () ((_ n e) (let loop ((i 0)) (when (< i n) e (loop (+ i 1)))))))
      (let ((i 10) (loop 0)) (repeat 3 (set! loop (+ loop i))) loop)
    value: '30'
  - name: a-do-variable-does-not-capture
    term: |
      (define-syntax sum (syntax-rules () ((_ n e) (do ((i 0 (+ i 1)) (s 0 (+ s e))) ((= i n) s)))))
      (let ((i 5) (s 2)) (sum s i))
    value: '10'
  - name: a-guard-variable-does-not-capture
    term: |
      (define-syntax otherwise (syntax-rules () ((_ a b) (guard (e (#t b)) a))))
      (let ((e 'mine)) (otherwise (raise 'raised) e))
    value: 'mine'
  - name: a-free-procedure-is-not-captured
    term: |
      (define-syntax pair (syntax-rules () ((_ a) (cons a a))))
      (let ((cons +)) (pair (cons 1 2)))
    value: '(3 . 3)'
  - name: a-free-keyword-is-not-captured
    term: |
      (define-syntax pick (syntax-rules () ((_ c a b) (cond (c a) (else b)))))
      (let ((cond list) (else #f) (if 0)) (pick #f 1 2))
    value: '2'
  - name: a-free-local-is-that-of-the-definition
    term: |
      (define (f n)
        (define-syntax bump! (syntax-rules () ((_) (set! n (+ n 1)))))
        (let ((inner (let ((n 100)) (bump!) n))) (list inner n)))
      (f 1)
    value: '(100 2)'
  - name: a-free-name-may-be-defined-later
    term: |
      (define-syntax m (syntax-rules () ((_) (later))))
      (define (f) (m))
      (define (later) 'found)
      (f)
    value: 'found'
  - name: a-binder-from-the-user-does-not-capture-the-macro
    term: |
      (define x 'global)
      (define-syntax m (syntax-rules () ((_ v) (let ((v 'local)) (list v x)))))
      (m x)
    value: '(local global)'
  - name: two-parameters-with-one-spelling
    term: |
      (define-syntax m (syntax-rules () ((_ v) (lambda (v x) (list x v)))))
      ((m x) 1 2)
    value: '(2 1)'
  - name: each-expansion-has-its-own-temporary
    term: |
      (define-syntax curried (syntax-rules () ((_ () x ...) (list x ...)) ((_ (a . r) x ...) (lambda (t) (curried r x ... t)))))
      ((((curried (a b c)) 1) 2) 3)
    value: '(1 2 3)'
  - name: a-quoted-temporary-is-a-plain-symbol
    term: |
      (define-syntax m (syntax-rules () ((_) (let ((t 1)) 't))))
      (eq? (m) 't)
    value: '#t'
  - name: case-data-in-a-template-are-plain-symbols
    term: |
      (define-syntax m (syntax-rules () ((_ e) (let ((a 0)) (case e ((a) 'yes) (else 'no))))))
      (m 'a)
    value: 'yes'
  - name: a-shadowed-literal-does-not-match
    term: |
      (define-syntax m (syntax-rules (else) ((_ else) 'literal) ((_ x) 'variable)))
      (list (m else) (let ((else 1)) (m else)))
    value: '(literal variable)'
  - name: a-local-literal-matches-its-own-binding
    term: |
      (let ((key 1))
        (let-syntax ((m (syntax-rules (key) ((_ key) 'same) ((_ x) 'different))))
          (list (m key) (let ((key 2)) (m key)))))
    value: '(same different)'
  - name: a-definition-in-an-expansion-is-hidden
    term: |
      (define-syntax define-counter
        (syntax-rules () ((_ next) (begin (define n 0) (define (next) (set! n (+ n 1)) n)))))
      (let () (define n 'mine) (define-counter a) (define-counter b) (a) (a) (let* ((x (a)) (y (b))) (list n x y)))
    value: '(mine 3 1)'
  - name: a-macro-may-give-several-definitions
    term: |
      (define-syntax define-all (syntax-rules () ((_ (x e) ...) (begin (define x e) ...))))
      (define-all (a 1) (b (+ a 1)))
      (let () (define-all) (define-all (c (+ b 1))) (list a b c))
    value: '(1 2 3)'
  - name: a-parameter-shadows-a-macro
    term: |
      (define-syntax m (syntax-rules () ((_ a) 'macro)))
      ((lambda (m) (m 1)) -)
    value: '-1'
  - name: an-inner-definition-shadows-a-macro
    term: |
      (define-syntax m (syntax-rules () ((_ a) 'macro)))
      (list (let () (define (m a) 'procedure) (m 1)) (m 1))
    value: '(procedure macro)'
  - name: a-macro-shadows-a-variable
    term: |
      (let ((f -)) (list (let-syntax ((f (syntax-rules () ((_ a) 'a)))) (f 1)) (f 1)))
    value: '(1 -1)'
  - name: let-syntax-does-not-see-itself
    term: |
      (define-syntax m (syntax-rules () ((_ a) (list 'outer a))))
      (let-syntax ((m (syntax-rules () ((_ a) (m (+ a 1)))))) (m 1))
    value: '(outer 2)'
  - name: letrec-syntax-sees-itself
    term: |
      (letrec-syntax ((count (syntax-rules () ((_) 0) ((_ a . r) (+ 1 (count . r)))))) (count a b c))
    value: '3'
  - name: an-inner-macro-sees-a-later-definition
    term: |
      (let () (define-syntax m (syntax-rules () ((_) (g)))) (define (f) (m)) (define (g) 'later) (f))
    value: 'later'
  - name: a-macro-that-defines-a-macro
    term: |
      (define-syntax define-alias
        (syntax-rules () ((_ new old) (define-syntax new (syntax-rules () ((_ x (... ...)) (old x (... ...))))))))
      (define-alias either or)
      (let ((or 1)) (either #f or))
    value: '1'
  - name: an-escape-around-a-whole-transformer
    term: |
      (define-syntax define-tagger
        (syntax-rules () ((_ name tag) (define-syntax name (... (syntax-rules () ((_ x ...) '((tag x) ...))))))))
      (define-tagger m t)
      (m 1 2)
    value: '((t 1) (t 2))'
  - name: an-inner-macro-tells-a-name-from-a-constant
    term: |
      (define-syntax name?
        (syntax-rules () ((_ x) (let-syntax ((test (syntax-rules () ((_ x) #t) ((_ y) #f)))) (test probe)))))
      (list (name? a) (name? y) (name? 1))
    value: '(#t #t #f)'
  - name: a-macro-named-as-a-standard-form
    term: |
      (let-syntax ((if (syntax-rules () ((_ . r) 'mine)))) (list (if 1 2) (cond (#f 1) (else 2)) (and 1 3)))
    value: '(mine 2 3)'
