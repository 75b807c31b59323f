; Sorting, and the list library.
(define (randoms count seed)
  (if (= count 0)
      '()
      (cons (quotient seed 64) (randoms (- count 1) (modulo (+ (* seed 1103) 12345) 1048576)))))

(define (keep test items)
  (cond ((null? items) '())
        ((test (car items)) (cons (car items) (keep test (cdr items))))
        (else (keep test (cdr items)))))

(define (sorted items)
  (if (null? items)
      '()
      (let ((pivot (car items)))
        (append (sorted (keep (lambda (x) (< x pivot)) (cdr items)))
                (cons pivot (sorted (keep (lambda (x) (>= x pivot)) (cdr items))))))))

(define (fold f result items)
  (if (null? items) result (fold f (f result (car items)) (cdr items))))

(define squares (map (lambda (n) (cons n (* n n))) '(0 1 2 3 4 5 6 7 8 9)))

(define (score seed)
  (let ((items (reverse (sorted (randoms 2000 seed)))))
    (+ (length items)
       (fold + 0 (map (lambda (x) (cdr (assv (modulo x 10) squares))) items)))))

(write (do ((seed 1 (+ seed 1)) (sum 0 (+ sum (score seed)))) ((> seed 40) sum)))
