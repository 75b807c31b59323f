; Escapes from a recursion, and then walks a tree with a generator that is re-entered at each leaf.
(define (ctak x y z) (call/cc (lambda (k) (tak-to k x y z))))

(define (tak-to k x y z)
  (if (not (< y x))
      (k z)
      (tak-to k (ctak (- x 1) y z) (ctak (- y 1) z x) (ctak (- z 1) x y))))

(define (tree depth)
  (if (= depth 0) 1 (cons (tree (- depth 1)) (tree (- depth 1)))))

(define (leaves tree)
  (define return #f)
  (define (walk tree)
    (if (pair? tree)
        (begin (walk (car tree)) (walk (cdr tree)))
        (call/cc (lambda (k) (set! resume k) (return tree)))))
  (define resume (lambda (ignored) (walk tree) (return #f)))
  (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))

(define (total next)
  (let loop ((sum 0))
    (let ((leaf (next)))
      (if leaf (loop (+ sum leaf)) sum))))

(display (list (ctak 22 16 8) (total (leaves (tree 19)))))
(newline)
