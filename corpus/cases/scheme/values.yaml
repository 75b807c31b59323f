# Multiple values, and `case-lambda`.
version: 1
dialect: scheme
cases:
  - name: none-one-and-several
    term: |
      (map (lambda (producer) (call-with-values producer list))
           (list values (lambda () 1) (lambda () (values 1)) (lambda () (values 1 2))))
    value: '(() (1) (1) (1 2))'
  - name: a-list-is-one-value
    term: |
      (call-with-values (lambda () (values '(1 2))) list)
    value: '((1 2))'
  - name: one-value-is-ordinary
    term: |
      (if (values #f) 'yes (* (values 2) 3))
    value: '6'
  - name: values-through-conditionals
    term: |
      (define-syntax all (syntax-rules () ((_ e ...) (list (call-with-values (lambda () e) list) ...))))
      (all (if #t (values 1 2) 0) (and 0 (values)) (cond (3 => (lambda (x) (values x x)))) (case 0 (else (values 4 5))) (when 0 (values 6 7)))
    value: '((1 2) () (3 3) (4 5) (6 7))'
  - name: values-through-bodies-and-loops
    term: |
      (define-syntax all (syntax-rules () ((_ e ...) (list (call-with-values (lambda () e) list) ...))))
      (all (let* ((a 1)) (values a a)) (do ((i 0 (+ i 1))) ((= i 2) (values i i))) (apply values '(3 4)))
    value: '((1 1) (2 2) (3 4))'
  - name: values-through-the-dynamic-forms
    term: |
      (define-syntax all (syntax-rules () ((_ e ...) (list (call-with-values (lambda () e) list) ...))))
      (all (parameterize () (values 1 2)) (guard (e (#f 0)) (values 3 4)) (guard (e (#t (values e e))) (raise 5))
           (with-exception-handler list (lambda () (values 6 7))))
    value: '((1 2) (3 4) (5 5) (6 7))'
  - name: a-continuation-passes-its-values-through-a-wind
    term: |
      (call-with-values (lambda () (call/cc (lambda (k) (dynamic-wind list (lambda () (k 1 2 3)) (lambda () (values 4 5)))))) list)
    value: '(1 2 3)'
  - name: a-continuation-passes-no-values
    term: |
      (call-with-values (lambda () (call/cc (lambda (k) (k)))) list)
    value: '()'
  - name: a-sequence-discards-any-number
    term: |
      (begin (values) (values 1 2) 3)
    value: '3'
  - name: the-consumer-gives-several-values
    term: |
      (call-with-values (lambda () (call-with-values (lambda () (values 1 2)) (lambda (a b) (values b a)))) list)
    value: '(2 1)'
  - name: too-many-values-for-the-consumer
    term: |
      (call-with-values (lambda () (values 1 2)) (lambda (a) a))
    error: arity
  - name: let-values-takes-every-kind-of-formals
    term: |
      (let-values (((a b) (values 1 2)) ((c . d) (values 3 4 5)) (e (values 6)) (() (values))) (list a b c d e))
    value: '(1 2 3 (4 5) (6))'
  - name: let-values-binds-in-parallel
    term: |
      (let ((a 1) (b 2)) (let-values (((a) (values b)) ((b c) (values a b))) (list a b c)))
    value: '(2 1 2)'
  - name: let*-values-binds-in-turn
    term: |
      (let ((a 1) (b 2)) (let*-values (((a) (values b)) ((b c) (values a b))) (list a b c)))
    value: '(2 2 2)'
  - name: let-values-has-a-body
    term: |
      (let ((x 1)) (let*-values () (define x 2) x) (let-values () (define x 3) x) x)
    value: '1'
  - name: define-values-at-the-top-level
    term: |
      (define-values (a b . c) (values 1 2 3 4))
      (define-values d (values 5 6))
      (define-values () (values))
      (list a b c d)
    value: '(1 2 (3 4) (5 6))'
  - name: define-values-among-definitions
    term: |
      (let () (define a 1) (define-values (f g) (values (lambda () (g)) (lambda () (+ a b)))) (define b 2) (f))
    value: '3'
  - name: divisions-with-two-results
    term: |
      (define (both f a b) (call-with-values (lambda () (f a b)) list))
      (list (both floor/ -7 2) (both floor/ 7 -2) (both truncate/ -7 2) (both truncate/ 7.0 -2))
    value: '((-4 1) (-4 -1) (-3 -1) (-3.0 1.0))'
  - name: exact-integer-sqrt
    term: |
      (map (lambda (n) (call-with-values (lambda () (exact-integer-sqrt n)) list)) '(0 24 25 100000000000000000001))
    value: '((0 0) (4 8) (5 0) (10000000000 1))'
  - name: case-lambda-counts-its-arguments
    term: |
      (define f (case-lambda (() 'none) ((a) a) ((a b . r) r)))
      (list (f) (f 1) (f 1 2) (apply f '(1 2 3)))
    value: '(none 1 () (3))'
  - name: case-lambda-takes-the-first-clause-that-fits
    term: |
      ((case-lambda ((a b c) 'three) ((a . r) 'some) ((a b) 'two)) 1 2)
    value: 'some'
  - name: case-lambda-calls-itself
    term: |
      (define range (case-lambda ((n) (range 0 n)) ((i n) (if (= i n) '() (cons i (range (+ i 1) n))))))
      (range 3)
    value: '(0 1 2)'
  - name: case-lambda-clauses-share-their-scope
    term: |
      (let* ((x 1) (cell (case-lambda (() x) ((new) (set! x new))))) (cell 5) (list (procedure? cell) (cell)))
    value: '(#t 5)'
  - name: case-lambda-with-no-clause-that-fits
    term: |
      ((case-lambda ((a) 1) ((a b c) 3)) 1 2)
    error: arity
