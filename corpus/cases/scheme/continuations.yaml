# `call/cc` and `dynamic-wind`.
version: 1
dialect: scheme
cases:
  - name: an-unused-continuation
    term: |
      (+ 1 (call/cc (lambda (k) 2)))
    value: '3'
  - name: an-escape-drops-the-pending-work
    term: |
      (+ 1 (call-with-current-continuation (lambda (k) (* 10 (k 2)))))
    value: '3'
  - name: an-escape-from-for-each
    term: |
      (call/cc (lambda (k) (for-each (lambda (x) (display x) (if (> x 1) (k 'stopped))) '(1 2 3))))
    output: '12'
    value: 'stopped'
  - name: an-escape-from-deep-recursion
    term: |
      (call/cc (lambda (k) (let f ((n 50)) (if (= n 0) (k 'out) (+ 1 (f (- n 1)))))))
    value: 'out'
  - name: an-escape-past-an-inner-continuation
    term: |
      (list (call/cc (lambda (outer) (+ 1 (call/cc (lambda (inner) (outer 5)))))))
    value: '(5)'
  - name: a-continuation-through-apply-and-map
    term: |
      (list (call/cc (lambda (k) (apply k '(1)))) (call/cc (lambda (k) (map k '(2)))))
    value: '(1 2)'
  - name: a-continuation-applied-to-a-procedure
    term: |
      ((call/cc (lambda (k) k)) (lambda (x) 'done))
    value: 'done'
  - name: call/cc-of-call/cc
    term: |
      ((call/cc call/cc) (lambda (x) 7))
    value: '7'
  - name: re-entry-keeps-assignments
    term: |
      (let ((total 0) (again #f))
        (let ((n (call/cc (lambda (k) (set! again k) 1))))
          (set! total (+ total n))
          (if (< n 4) (again (+ n 1)) total)))
    value: '10'
  - name: re-entry-into-let-makes-a-new-variable
    term: |
      (let ((again #f) (getters '()))
        (let ((x (call/cc (lambda (k) (set! again k) 1))))
          (set! getters (cons (lambda () x) getters))
          (if (< x 3) (again (+ x 1)) (map (lambda (get) (get)) getters))))
    value: '(3 2 1)'
  - name: re-entry-into-the-test-of-an-if
    term: |
      (let ((again #f))
        (if (call/cc (lambda (k) (set! again k) #t)) (begin (display "yes") (again #f)) 'no))
    output: 'yes'
    value: 'no'
  - name: re-entry-into-map-leaves-earlier-results
    term: |
      (let ((again #f) (results '()))
        (let ((r (map (lambda (x) (if (= x 2) (call/cc (lambda (k) (set! again k) x)) x)) '(1 2 3))))
          (set! results (cons r results))
          (if (< (length results) 3) (again (* 10 (length results))) results)))
    value: '((1 20 3) (1 10 3) (1 2 3))'
  - name: re-entry-into-a-rest-list
    term: |
      (let ((again #f) (results '()))
        (let ((r ((lambda xs xs) 1 (call/cc (lambda (k) (set! again k) 2)) 3)))
          (set! results (cons r results))
          (if (null? (cdr results)) (again 9) results)))
    value: '((1 9 3) (1 2 3))'
  - name: re-entry-into-a-do-loop
    term: |
      (let ((again #f) (runs 0))
        (do ((i 0 (+ i 1))) ((= i 3)) (if (= i 1) (call/cc (lambda (k) (set! again k)))) (display i))
        (set! runs (+ runs 1))
        (if (< runs 2) (again 0) runs))
    output: '01212'
    value: '2'
  - name: a-generator
    term: |
      (define (generator items)
        (define return #f)
        (define (resume ignored)
          (for-each (lambda (x) (call/cc (lambda (k) (set! resume k) (return x)))) items)
          (return 'done))
        (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))
      (let* ((next (generator '(a b))) (x (next)) (y (next)) (z (next))) (list x y z))
    value: '(a b done)'
  - name: backtracking
    term: |
      (define choices '())
      (define (fail) (let ((k (car choices))) (set! choices (cdr choices)) (k #f)))
      (define (choose xs)
        (cond ((null? xs) (fail))
              ((call/cc (lambda (k) (set! choices (cons k choices)) #t)) (car xs))
              (else (choose (cdr xs)))))
      (let* ((a (choose '(1 2 3))) (b (choose '(4 5 6)))) (if (= (* a b) 15) (list a b) (fail)))
    value: '(3 5)'
  - name: a-wind-runs-its-thunks-in-order
    term: |
      (dynamic-wind (lambda () (display "<")) (lambda () (display "-") 'value) (lambda () (display ">") 'ignored))
    output: '<->'
    value: 'value'
  - name: an-escape-leaves-the-innermost-wind-first
    term: |
      (define (wind n thunk) (dynamic-wind (lambda () (display n)) thunk (lambda () (display (- n)))))
      (call/cc (lambda (k) (wind 1 (lambda () (wind 2 (lambda () (wind 3 (lambda () (k 'out)))))))))
    output: '123-3-2-1'
    value: 'out'
  - name: a-jump-within-a-wind-runs-no-thunk
    term: |
      (dynamic-wind (lambda () (display "<")) (lambda () (call/cc (lambda (k) (k 1)))) (lambda () (display ">")))
    output: '<>'
    value: '1'
  - name: a-jump-between-cousins-keeps-the-shared-wind
    term: |
      (define (wind n thunk) (dynamic-wind (lambda () (display n)) thunk (lambda () (display (- n)))))
      (wind 1 (lambda ()
        (let ((k (wind 2 (lambda () (wind 3 (lambda () (call/cc values)))))))
          (if k (wind 4 (lambda () (k #f))) 'end))))
    output: '123-3-24-423-3-2-1'
    value: 'end'
  - name: two-calls-of-one-wind-are-two-extents
    note: R7RS 6.10. Guile 3.0.8 takes them for one.
    term: |
      (define (in) (display "<"))
      (define (out) (display ">"))
      (let ((k (dynamic-wind in (lambda () (call/cc values)) out)))
        (if k (dynamic-wind in (lambda () (k #f)) out) 'end))
    output: '<><><>'
    value: 'end'
  - name: re-entry-twice-into-a-wind
    term: |
      (let ((again #f) (n 0))
        (dynamic-wind (lambda () (display "<")) (lambda () (call/cc (lambda (k) (set! again k))) (display n)) (lambda () (display ">")))
        (set! n (+ n 1))
        (if (< n 3) (again #f) n))
    output: '<0><1><2>'
    value: '3'
  - name: the-value-is-computed-before-the-after-thunk
    term: |
      (let ((x 1)) (call/cc (lambda (k) (dynamic-wind list (lambda () (k x)) (lambda () (set! x 2))))))
    value: '1'
  - name: a-wind-inside-an-after-thunk
    term: |
      (define (wind n thunk) (dynamic-wind (lambda () (display n)) thunk (lambda () (display (- n)))))
      (call/cc (lambda (k) (dynamic-wind list (lambda () (k 'out)) (lambda () (wind 1 list)))))
    output: '1-1'
    value: 'out'
