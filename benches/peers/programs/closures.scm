; Church numerals, continuations and counters.
(define (church n) (if (= n 0) (lambda (f) (lambda (x) x)) (next (church (- n 1)))))
(define (next n) (lambda (f) (lambda (x) (f ((n f) x)))))
(define (times m n) (lambda (f) (m (n f))))
(define (count n) ((n (lambda (x) (+ x 1))) 0))

(define (fib n return)
  (if (< n 2)
      (return n)
      (fib (- n 1) (lambda (a) (fib (- n 2) (lambda (b) (return (+ a b))))))))

(define (counter)
  (let ((total 0))
    (lambda (step) (set! total (+ total step)) total)))

(define (tally rounds)
  (let loop ((i 0) (sum 0))
    (if (= i rounds)
        sum
        (let ((add (counter)))
          (add i)
          (loop (+ i 1) (+ sum (add 1)))))))

(write (list (count (times (church 1000) (church 1000))) (fib 28 (lambda (n) n)) (tally 500000)))
