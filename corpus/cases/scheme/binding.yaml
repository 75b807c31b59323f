# Binding forms, crossed with shadowing and assignment.
version: 1
dialect: scheme
cases:
  - name: let-is-parallel
    term: |
      (let ((x 1) (y 2)) (let ((x y) (y x)) (list x y)))
    value: '(2 1)'
    betas: 2
  - name: let-star-is-sequential
    term: |
      (let ((x 1)) (let* ((x (+ x 1)) (x (* x 5))) x))
    value: '10'
  - name: let-star-makes-a-cell-for-each-binding
    term: |
      (let* ((x 1) (f (lambda () x)) (x 2)) (set! x 3) (f))
    value: '1'
  - name: letrec-is-mutual
    term: |
      (letrec ((e? (lambda (n) (or (= n 0) (o? (- n 1))))) (o? (lambda (n) (and (> n 0) (e? (- n 1)))))) (e? 7))
    value: '#f'
  - name: letrec-star-sees-earlier-values
    term: |
      (letrec* ((a 1) (b (+ a 1))) b)
    value: '2'
  - name: letrec-does-not
    term: |
      (letrec ((a 1) (b (+ a 1))) b)
    error: uninitialised
  - name: an-inner-definition-hides-the-outer-name-at-once
    term: |
      (define x 1) (define (f) (define y x) (define x 2) y) (f)
    error: uninitialised
  - name: an-inner-definition-shadows-a-parameter
    term: |
      ((lambda (x) (define x 2) x) 1)
    value: '2'
  - name: definitions-can-come-from-a-begin
    term: |
      (let () (begin (define a 1) (define b (+ a 1))) (list a b))
    value: '(1 2)'
  - name: an-inner-definition-can-take-a-keyword
    term: |
      (let () (define (begin) 5) (begin))
    value: '5'
    note: R7RS leaves this open.
  - name: assignment-before-initialisation
    term: |
      (letrec* ((a (set! b 1)) (b 2)) b)
    error: uninitialised
  - name: assignment-needs-a-binding
    term: |
      (set! nowhere 1)
    error: unbound-variable
  - name: assignment-does-not-reach-the-caller
    term: |
      (let ((x 1)) ((lambda (x) (set! x 2)) x) x)
    value: '1'
  - name: closures-share-a-variable
    term: |
      (let* ((n 0) (put (lambda (v) (set! n v))) (get (lambda () n))) (put 7) (get))
    value: '7'
  - name: a-rest-parameter-can-be-assigned
    term: |
      ((lambda (a . r) (set! r (cons a r)) r) 1 2)
    value: '(1 2)'
  - name: a-rest-list-is-fresh
    term: |
      (let ((l (list 1 2))) (eq? l (apply (lambda r r) l)))
    value: '#f'
  - name: each-iteration-of-do-has-new-variables
    term: |
      (do ((i 0 (+ i 1)) (fs '() (cons (lambda () i) fs))) ((= i 3) (map (lambda (f) (f)) fs)))
    value: '(2 1 0)'
  - name: do-steps-in-parallel
    term: |
      (do ((a 0 b) (b 1 (+ a b)) (n 0 (+ n 1))) ((= n 10) a))
    value: '55'
  - name: do-keeps-a-variable-without-a-step
    term: |
      (do ((s 0) (i 1 (+ i 1))) ((> i 4) s) (set! s (+ s i)))
    value: '10'
  - name: do-leaves-the-name-loop-alone
    term: |
      (let ((loop 5)) (do ((i 0 (+ i 1))) ((= i 1) loop)))
    value: '5'
  - name: a-named-let-s-variable-can-hide-its-name
    term: |
      (let f ((f 3)) f)
    note: R7RS defines this by letrec and lambda. Guile 3.0.8 refuses it.
    value: '3'
  - name: a-later-definition-is-seen-by-an-earlier-procedure
    term: |
      (define (f) (g)) (define (g) 1) (define (g) 2) (f)
    value: '2'
  - name: a-primitive-works-until-it-is-redefined
    term: |
      (define a (abs -1)) (define (abs x) 9) (list a (abs -1))
    value: '(1 9)'
  - name: a-keyword-can-be-defined
    term: |
      (define a (if #f 1 2)) (define if list) (if a 3 4)
    value: '(2 3 4)'
  - name: a-lacking-procedure-can-be-defined
    term: |
      (define (vector . items) items) (vector 1)
    value: '(1)'
  - name: a-parameter-does-not-capture-a-global
    term: |
      (define n 1) ((lambda (f) ((lambda (n) (f)) 2)) (lambda () n))
    value: '1'
  - name: many-parameters-can-be-assigned
    term: |
      ((lambda (a b c d e f g h i j k l m n o p q r s t u v w x y z aa bb cc dd ee ff gg hh) (set! hh 1) (+ hh gg ff)) 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 4 2 0)
    value: '7'
  - name: the-operator-comes-first-and-then-left-to-right
    term: |
      ((begin (display 1) list) (begin (display 2) 0) (begin (display 3) 0))
    value: '(0 0)'
    output: '123'
    note: R7RS leaves the order open.
