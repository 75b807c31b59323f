# `define-record-type`.
version: 1
dialect: scheme
cases:
  - name: make-test-and-read
    term: |
      (define-record-type point (point-at x y) point? (x point-x) (y point-y))
      (let ((p (point-at 1 2))) (list (point? p) (point-x p) (point-y p)))
    value: '(#t 1 2)'
  - name: the-constructor-has-its-own-order
    term: |
      (define-record-type triple (make c a) triple? (a get-a) (b get-b set-b!) (c get-c))
      (let ((t (make 1 2))) (set-b! t 3) (list (get-a t) (get-b t) (get-c t)))
    value: '(2 3 1)'
  - name: a-change-shows-through-an-alias
    term: |
      (define-record-type cell (make v) cell? (v get put!))
      (let* ((a (make 1)) (b a) (c (make 1))) (put! a 2) (list (get b) (get c)))
    value: '(2 1)'
  - name: a-record-is-of-no-other-type
    term: |
      (define-record-type thing (make) thing?)
      (map (lambda (is?) (is? (make))) (list thing? pair? vector? procedure? symbol? null? string?))
    value: '(#t #f #f #f #f #f #f)'
  - name: the-predicate-takes-anything
    term: |
      (define-record-type thing (make a) thing? (a get))
      (map thing? (list 1 '() (vector 'thing 1) '(thing 1) make))
    value: '(#f #f #f #f #f)'
  - name: types-with-the-same-fields-differ
    term: |
      (define-record-type a (make-a x) a? (x a-x))
      (define-record-type b (make-b x) b? (x b-x))
      (list (a? (make-b 1)) (b? (make-b 1)))
    value: '(#f #t)'
  - name: each-evaluation-makes-a-new-type
    term: |
      (define (new-type) (define-record-type t (make) t?) (cons (make) t?))
      (let ((one (new-type)) (two (new-type))) (list ((cdr one) (car one)) ((cdr one) (car two))))
    value: '(#t #f)'
  - name: records-have-identity
    term: |
      (define-record-type cell (make v) cell? (v get put!))
      (let ((a (make 1))) (list (eqv? a a) (eqv? a (make 1)) (equal? a a)))
    value: '(#t #f #t)'
  - name: a-field-may-be-named-as-its-accessor
    term: |
      (define-record-type box (make list value) box? (list box-list) (value value))
      (let ((b (make 1 2))) (list (box-list b) (value b)))
    value: '(1 2)'
  - name: a-record-that-holds-itself
    term: |
      (define-record-type node (make next) node? (next next link!))
      (let ((n (make #f))) (link! n n) (eq? n (next (next n))))
    value: '#t'
  - name: a-record-type-from-a-macro
    term: |
      (define-syntax define-box (syntax-rules () ((_ make get) (define-record-type box (make v) box? (v get)))))
      (let ((box? 'mine)) (define-box wrap unwrap) (list box? (unwrap (wrap 1))))
    value: '(mine 1)'
  - name: an-accessor-checks-the-type
    term: |
      (define-record-type a (make-a x) a? (x a-x))
      (define-record-type b (make-b x) b? (x b-x))
      (a-x (make-b 1))
    error: wrong-type
