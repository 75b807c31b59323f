# Conditionals, quotation, promises, and procedures that call procedures.
version: 1
dialect: scheme
cases:
  - name: only-false-is-false
    term: |
      (map (lambda (v) (if v 1 0)) (list #f 0 "" '() car))
    value: '(0 1 1 1 1)'
  - name: or-evaluates-once
    term: |
      (let ((n 0)) (or (begin (set! n (+ n 1)) n) 9))
    value: '1'
  - name: or-leaves-the-name-t-alone
    term: |
      (let ((t 5)) (or #f t))
    value: '5'
  - name: and-gives-the-last-value
    term: |
      (list (and) (or) (and 1 2) (and #f (car '())))
    value: '(#t #f 2 #f)'
  - name: cond-passes-its-test
    term: |
      (cond ((assv 2 '((1 . a) (2 . b))) => cdr) (else 'none))
    value: 'b'
  - name: cond-without-a-body
    term: |
      (cond (#f) (7))
    value: '7'
  - name: a-rebound-else-is-a-variable
    term: |
      (let ((else #f)) (cond (else 1) (#t 2)))
    value: '2'
  - name: case-evaluates-its-key-once
    term: |
      (let ((n 0)) (case (begin (set! n (+ n 1)) n) ((5) 'a) ((6) 'b) (else n)))
    value: '1'
  - name: case-is-hygienic
    term: |
      (let ((memv 1) (key 2)) (case 3 ((3) (+ memv key))))
    value: '3'
  - name: case-passes-its-key
    term: |
      (case 4 ((1) 0) (else => -))
    value: '-4'
  - name: case-tells-exact-from-inexact
    term: |
      (case 2.0 ((2) 'exact) ((#\a 2.0) 'inexact))
    value: 'inexact'
  - name: when-and-unless
    term: |
      (list (when 1 2 3) (unless #f 4 5))
    value: '(3 5)'
  - name: a-one-armed-if-is-unspecified
    term: |
      (if #f #f)
    value: '#<unspecified>'
  - name: quasiquote-is-hygienic
    term: |
      (let ((cons 1) (append '(2))) `(,cons ,@append . ,cons))
    value: '(1 2 . 1)'
  - name: quasiquotes-nest
    term: |
      `(a `(b ,(c ,(+ 1 2))))
    value: '(a (quasiquote (b (unquote (c 3)))))'
  - name: a-quoted-list-is-one-object
    term: |
      (let ((f (lambda () '(1)))) (eq? (f) (f)))
    value: '#t'
  - name: procedures-have-identity
    term: |
      (let* ((make (lambda () (let ((n 0)) (lambda () (set! n 1))))) (a (make))) (list (eq? a a) (eqv? a (make))))
    value: '(#t #f)'
  - name: identity-survives-being-passed
    term: |
      (let ((p (list 1)) (f (lambda () 1))) ((lambda (q g) (list (eq? p q) (eq? f g))) p f))
    value: '(#t #t)'
  - name: append-shares-only-its-last-list
    term: |
      (let ((a (list 1)) (b (list 2))) (list (eq? a (append a '())) (eq? b (cdr (append a b)))))
    value: '(#f #t)'
  - name: a-promise-is-forced-once
    term: |
      (let* ((n 0) (p (delay (begin (set! n (+ n 1)) n)))) (force p) (force p) n)
    value: '1'
  - name: a-promise-keeps-its-first-value
    term: |
      (define again #t) (define p (delay (if again (begin (set! again #f) (force p) 'outer) 'inner))) (force p)
    value: 'inner'
  - name: streams
    term: |
      (define (from n) (cons n (delay (from (+ n 1))))) (car (force (cdr (force (cdr (from 5))))))
    value: '7'
  - name: map-stops-at-the-shortest-list
    term: |
      (map + '(1 2 3) '(10 20))
    value: '(11 22)'
  - name: map-ignores-a-redefined-cons
    term: |
      (define (cons a b) 0) (map - '(1 2))
    value: '(-1 -2)'
  - name: for-each-goes-in-order
    term: |
      (for-each display '(1 "a" b)) 0
    value: '0'
    output: 1ab
  - name: apply-spreads-its-last-operand
    term: |
      (apply apply list 1 '((2 3)))
    value: '(1 2 3)'
  - name: member-takes-a-comparison
    term: |
      (list (member 2.0 '(1 2 3) =) (assoc 2.0 '((1) (2)) =))
    value: '((2 3) (2))'
  - name: applying-a-number
    term: |
      (1 2)
    error: not-a-function
  - name: too-many-operands
    term: |
      ((lambda (a) a) 1 2)
    error: arity
  - name: too-few-for-a-rest-list
    term: |
      ((lambda (a b . c) a) 1)
    error: arity
  - name: error-comes-after-its-operands
    term: |
      (error "bad" (display 1))
    error: user
    output: '1'
  - name: an-endless-loop
    term: |
      (let spin () (spin))
    fuel: 1000
    diverges: true
