; A sieve, a heap sort and a product of matrices.
(define (count-primes limit)
  (let ((sieve (make-vector limit #t)))
    (do ((i 2 (+ i 1))
         (count 0 (if (vector-ref sieve i) (+ count 1) count)))
        ((= i limit) count)
      (when (vector-ref sieve i)
        (do ((j (* i i) (+ j i))) ((>= j limit)) (vector-set! sieve j #f))))))

(define (tabulate size entry)
  (do ((v (make-vector size 0)) (i 0 (+ i 1))) ((= i size) v)
    (vector-set! v i (entry i))))

(define (swap! v i j)
  (let ((x (vector-ref v i)))
    (vector-set! v i (vector-ref v j))
    (vector-set! v j x)))

(define (sift! v i end)
  (let* ((left (+ (* 2 i) 1))
         (right (+ left 1))
         (child (if (and (< right end) (< (vector-ref v left) (vector-ref v right))) right left)))
    (when (and (< child end) (< (vector-ref v i) (vector-ref v child)))
      (swap! v i child)
      (sift! v child end))))

(define (heap-sort! v)
  (do ((i (quotient (vector-length v) 2) (- i 1))) ((< i 0)) (sift! v i (vector-length v)))
  (do ((end (- (vector-length v) 1) (- end 1))) ((= end 0) v)
    (swap! v 0 end)
    (sift! v 0 end)))

(define (dot a b)
  (do ((i 0 (+ i 1)) (sum 0 (+ sum (* (vector-ref a i) (vector-ref b i)))))
      ((= i (vector-length a)) sum)))

(define (times-transpose m)
  (vector-map (lambda (row) (vector-map (lambda (other) (dot row other)) m)) m))

(define sorted (heap-sort! (tabulate 100000 (lambda (i) (remainder (* i 7919) 10007)))))
(define square-matrix
  (times-transpose (tabulate 120 (lambda (i) (tabulate 120 (lambda (j) (- i j)))))))
(display (list (count-primes 1000000) (vector-ref sorted 50000) (vector-ref (vector-ref square-matrix 3) 7)))
(newline)
