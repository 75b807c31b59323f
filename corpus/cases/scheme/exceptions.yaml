# Raising and handling, and parameters.
version: 1
dialect: scheme
cases:
  - name: any-object-can-be-raised
    term: |
      (map (lambda (x) (guard (e (#t (list e))) (raise x))) '(1 #f "s" (a)))
    value: '((1) (#f) ("s") ((a)))'
  - name: guard-without-a-raise
    term: |
      (guard (e (#t 'caught)) (define x 1) (+ x 1))
    value: '2'
  - name: guard-takes-the-first-true-clause
    term: |
      (guard (e ((string? e) 'string) ((number? e) (display e) 'number) (else 'other)) (raise 1))
    output: '1'
    value: 'number'
  - name: guard-with-an-arrow
    term: |
      (guard (e ((assq 'b e) => cdr)) (raise '((a . 1) (b . 2))))
    value: '2'
  - name: guard-passes-on-what-it-does-not-match
    term: |
      (guard (outer (#t (list 'outer outer))) (guard (inner ((string? inner) 'inner)) (raise 1)))
    value: '(outer 1)'
  - name: a-raise-in-a-clause-goes-outward
    term: |
      (guard (e (#t (list e))) (guard (e (#t (raise (+ e 1)))) (raise 1)))
    value: '(2)'
  - name: a-raise-in-a-test-goes-outward
    term: |
      (guard (e (#t (list e))) (guard (e ((raise 'test) 0)) (raise 'body)))
    value: '(test)'
  - name: the-guard-variable-is-not-bound-in-the-body
    term: |
      (let ((e 1)) (guard (e (#t (* e 10))) (raise (+ e 1))))
    value: '20'
  - name: a-guard-ends-with-its-body
    term: |
      (guard (e (#t 'outer)) ((guard (e (#t 'inner)) (lambda () (raise 0)))))
    value: 'outer'
  - name: guard-unwinds-before-its-clause
    term: |
      (guard (e (#t (display "clause") e)) (dynamic-wind list (lambda () (raise 1)) (lambda () (display "after "))))
    output: 'after clause'
    value: '1'
  - name: a-handler-runs-before-any-unwinding
    term: |
      (call/cc (lambda (k)
        (with-exception-handler (lambda (e) (display "handler ") (k e))
          (lambda () (dynamic-wind list (lambda () (raise 1)) (lambda () (display "after")))))))
    output: 'handler after'
    value: '1'
  - name: a-guard-that-declines-goes-back-in
    note: R7RS 4.2.7. Guile 3.0.8 runs the test before it unwinds.
    term: |
      (with-exception-handler (lambda (e) (display "h") 5)
        (lambda ()
          (guard (e ((begin (display "?") #f) 0))
            (dynamic-wind (lambda () (display "<")) (lambda () (+ 1 (raise-continuable 0))) (lambda () (display ">"))))))
    output: '<>?<h>'
    value: '6'
  - name: raise-continuable-gives-the-handlers-value
    term: |
      (with-exception-handler (lambda (e) (* e 2)) (lambda () (+ (raise-continuable 1) (raise-continuable 10))))
    value: '22'
  - name: a-handler-runs-under-the-outer-handler
    term: |
      (with-exception-handler (lambda (e) (list 'outer e))
        (lambda () (with-exception-handler (lambda (e) (raise-continuable (list 'inner e))) (lambda () (raise-continuable 0)))))
    value: '(outer (inner 0))'
  - name: a-handler-may-install-a-handler
    note: R7RS 6.11. Guile 3.0.8 passes over the new handler.
    term: |
      (with-exception-handler (lambda (e) (guard (again (#t (list e again))) (raise 2))) (lambda () (raise-continuable 1)))
    value: '(1 2)'
  - name: returning-from-raise-is-a-second-exception
    term: |
      (guard (e (#t 'second)) (with-exception-handler (lambda (e) (display e)) (lambda () (raise 1) (display "never"))))
    output: '1'
    value: 'second'
  - name: re-entry-brings-back-the-handler
    term: |
      (let ((k (with-exception-handler (lambda (e) #f) (lambda () (let ((k (call/cc values))) (or k (raise-continuable 0)))))))
        (if k (k #f) 'handled))
    value: 'handled'
  - name: the-parts-of-an-error
    term: |
      (guard (e ((error-object? e) (cons (error-object-message e) (error-object-irritants e)))) (error "bad:" 1 '(2) "3"))
    value: '("bad:" 1 (2) "3")'
  - name: an-error-with-no-irritants
    note: R7RS 6.11. Guile 3.0.8 gives false.
    term: |
      (guard (e (#t (error-object-irritants e))) (error "bad"))
    value: '()'
  - name: an-error-object-can-be-raised-again
    term: |
      (let ((first (guard (e (#t e)) (error "bad" 1)))) (guard (e (#t (eq? e first))) (raise first)))
    value: '#t'
  - name: a-primitives-error-can-be-caught
    note: R7RS does not require that this error be signalled.
    term: |
      (guard (e ((error-object? e) 'caught)) (vector-ref (vector) 0))
    value: 'caught'
  - name: an-error-of-the-reader
    term: |
      (guard (e ((read-error? e) 'unfinished)) (read (open-input-string "(1")))
    value: 'unfinished'
  - name: a-parameter-is-restored
    term: |
      (define p (make-parameter 1))
      (let* ((a (p)) (b (parameterize ((p 2)) (p))) (c (p))) (list a b c))
    value: '(1 2 1)'
  - name: a-parameter-is-dynamic
    term: |
      (define p (make-parameter 1))
      (define (get) (p))
      (list (parameterize ((p 2)) (get)) ((parameterize ((p 3)) (lambda () (p)))))
    value: '(2 1)'
  - name: parameterize-binds-in-parallel
    term: |
      (define p (make-parameter 1))
      (define q (make-parameter 2))
      (parameterize ((p (q)) (q (p))) (list (p) (q)))
    value: '(2 1)'
  - name: the-converter-runs-once-for-each-value
    term: |
      (define p (make-parameter 1 (lambda (x) (display x) (* x 10))))
      (let* ((a (parameterize ((p 2)) (parameterize ((p 3)) 0) (p))) (b (p))) (list a b))
    output: '123'
    value: '(20 10)'
  - name: a-parameter-is-an-expression
    term: |
      (define ps (list (make-parameter 1)))
      (parameterize (((car ps) 2)) ((car ps)))
    value: '2'
  - name: a-raise-restores-a-parameter
    term: |
      (define p (make-parameter 'outer))
      (guard (e (#t (list e (p)))) (parameterize ((p 'inner)) (raise (p))))
    value: '(inner outer)'
  - name: re-entry-brings-back-a-parameter
    term: |
      (define p (make-parameter 0))
      (let ((k (parameterize ((p 1)) (let ((k (call/cc values))) (display (p)) k))))
        (display (p))
        (if k (parameterize ((p 2)) (k #f)) 'end))
    output: '1010'
    value: 'end'
  - name: a-promise-sees-the-parameters-of-its-first-force
    term: |
      (define p (make-parameter 0))
      (let* ((d (parameterize ((p 1)) (delay (p)))) (a (parameterize ((p 2)) (force d)))) (list a (force d)))
    value: '(2 2)'
  - name: a-promise-that-raised-is-tried-again
    term: |
      (define tries 0)
      (define d (delay (begin (set! tries (+ tries 1)) (if (= tries 1) (raise 'first) tries))))
      (let* ((a (guard (e (#t e)) (force d))) (b (force d))) (list a b (force d)))
    value: '(first 2 2)'
