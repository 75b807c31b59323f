# Mutable pairs, vectors and bytevectors, sharing, and cycles.
version: 1
dialect: scheme
cases:
  - name: set-car-shows-through-an-alias
    term: |
      (let* ((a (list 1 2)) (b (cons 0 a))) (set-car! a 'x) (set-cdr! (cdr a) 'y) b)
    value: '(0 x 2 . y)'
  - name: append-shares-only-its-last-list
    term: |
      (let* ((a (list 1)) (b (list 2)) (c (append a b))) (set-car! a 'x) (set-car! b 'y) c)
    value: '(1 y)'
  - name: searches-give-the-pairs-themselves
    term: |
      (let ((xs (list 1 2 3)) (table (list (cons 'a 1))))
        (set-car! (memv 2 xs) 'x) (set-car! (list-tail xs 2) 'y) (set-cdr! (assq 'a table) 'z)
        (list xs table))
    value: '((1 x y) ((a . z)))'
  - name: list-copy-copies-only-the-spine
    term: |
      (let* ((a (list (list 1) 2)) (b (list-copy a))) (list-set! a 1 'x) (set-car! (car a) 'y) b)
    value: '((y) 2)'
  - name: map-and-reverse-make-new-pairs
    term: |
      (let* ((a (list 1)) (b (map values a)) (c (reverse a))) (set-car! a 2) (list b c))
    value: '((1) (1))'
  - name: a-rest-list-is-new
    term: |
      (let* ((a (list 1 2)) (b (apply list a)) (c (apply (lambda (x . r) r) 0 a))) (set-car! a 'x) (list b c))
    value: '((1 2) (1 2))'
  - name: quasiquote-makes-new-pairs-where-it-must
    term: |
      (define (f x) `(,x))
      (let* ((a (f 1)) (b (f 1))) (set-car! a 2) b)
    value: '(1)'
  - name: a-queue
    term: |
      (let* ((front (list 'head)) (back front))
        (for-each (lambda (x) (set-cdr! back (list x)) (set! back (cdr back))) '(1 2 3))
        (cdr front))
    value: '(1 2 3)'
  - name: a-literal-cannot-be-changed
    note: R7RS calls this an error, and need not signal it.
    term: |
      (set-car! '(1) 2)
    error: wrong-type
  - name: a-vector-evaluates-to-itself
    term: |
      (list #(a (+ 1 2)) (vector-ref #(a b) 1) (vector-length #()))
    value: '(#(a (+ 1 2)) b 0)'
  - name: make-vector-shares-its-fill
    term: |
      (let ((v (make-vector 2 (list 0)))) (set-car! (vector-ref v 0) 1) v)
    value: '#((1) (1))'
  - name: ranges-of-a-vector
    term: |
      (let ((v #(a b c d))) (list (vector->list v 1) (vector->list v 1 3) (vector-copy v 4) (vector-copy v 0 1)))
    value: '((b c d) (b c) #() #(a))'
  - name: vector-append-makes-a-new-vector
    term: |
      (let* ((a (vector 1)) (b (vector-append a)) (c (vector-append a #() a))) (vector-set! a 0 2) (list b c (vector-append)))
    value: '(#(1) #(1 1) #())'
  - name: vector-fill-with-a-range
    term: |
      (let ((v (make-vector 5 0))) (vector-fill! v 1 3) (vector-fill! v 2 1 2) v)
    value: '#(0 2 0 1 1)'
  - name: vector-copy-overlaps-in-both-directions
    term: |
      (let ((a (vector 1 2 3 4 5)) (b (vector 1 2 3 4 5))) (vector-copy! a 2 a 0 3) (vector-copy! b 0 b 2) (list a b))
    value: '(#(1 2 1 2 3) #(3 4 5 4 5))'
  - name: vector-map-stops-at-the-shortest
    term: |
      (vector-map * #(1 2 3) #(4 5))
    value: '#(4 10)'
  - name: vector-for-each-goes-from-the-left
    term: |
      (let ((seen '())) (vector-for-each (lambda (a b) (set! seen (cons (- a b) seen))) #(5 7) #(1 2)) seen)
    value: '(5 4)'
  - name: quasiquote-in-a-vector
    term: |
      (let ((xs '(2 3))) `#(1 ,@xs ,(car xs) (,@xs)))
    value: '#(1 2 3 2 (2 3))'
  - name: an-index-past-the-end
    term: |
      (vector-ref (vector 1 2) 2)
    error: out-of-range
  - name: equal-looks-inside-and-eqv-does-not
    term: |
      (map (lambda (make) (list (equal? (make) (make)) (eqv? (make) (make))))
           (list (lambda () (vector 1 (list 2))) (lambda () (bytevector 1)) (lambda () (string #\a))))
    value: '((#t #f) (#t #f) (#t #f))'
  - name: sequences-of-different-types-are-not-equal
    term: |
      (list (equal? #(1) '(1)) (equal? #(1) (bytevector 1)) (equal? #(1) #(1.0)) (vector? (bytevector)))
    value: '(#f #f #f #f)'
  - name: bytes
    term: |
      (let ((b (make-bytevector 3 255))) (bytevector-u8-set! b 1 0) (list b (bytevector-u8-ref b 2) (bytevector-length b)))
    value: '(#u8(255 0 255) 255 3)'
  - name: bytevectors-are-copied-and-joined
    term: |
      (let ((b (bytevector 1 2 3 4))) (bytevector-copy! b 1 b 0 2) (bytevector-append (bytevector-copy b 1 3) #u8(9) b))
    value: '#u8(1 2 9 1 1 2 4)'
  - name: a-byte-is-less-than-256
    term: |
      (bytevector 256)
    error: wrong-type
  - name: utf-8
    term: |
      (list (string->utf8 "a\x3bb;") (string->utf8 "abc" 1 2) (utf8->string #u8(97 98 99) 1))
    value: '(#u8(97 206 187) #u8(98) "bc")'
  - name: a-circular-list-is-no-list
    term: |
      (let ((a (list 1 2))) (set-cdr! (cdr a) a) (list (list? a) (pair? a) (list-ref a 5)))
    value: '(#f #t 2)'
  - name: map-stops-at-the-end-of-the-finite-list
    term: |
      (let ((signs (list 1 -1))) (set-cdr! (cdr signs) signs) (map * signs '(1 2 3)))
    value: '(1 -2 3)'
  - name: a-cycle-through-the-cdr
    note: R7RS 6.13.3. Guile 3.0.8 has a notation of its own.
    term: |
      (let ((a (list 1 2 3))) (set-cdr! (cddr a) (cdr a)) a)
    value: '(1 . #0=(2 3 . #0#))'
  - name: a-cycle-through-a-vector
    note: R7RS 6.13.3. Guile 3.0.8 has a notation of its own.
    term: |
      (let* ((v (vector 1 2)) (a (list v))) (vector-set! v 1 a) v)
    value: '#0=#(1 (#0#))'
  - name: only-write-shared-labels-what-is-shared
    note: R7RS leaves the number of a label open.
    term: |
      (let* ((a (list 1)) (b (list a a))) (write b) (write-simple b) (write-shared b) 0)
    output: '((1) (1))((1) (1))(#0=(1) #0#)'
    value: '0'
  - name: equal-unrolls-cycles
    note: R7RS 6.1. Guile 3.0.8 does not end.
    term: |
      (define (ring . xs) (set-cdr! (list-tail xs (- (length xs) 1)) xs) xs)
      (list (equal? (ring 1 2) (ring 1 2 1 2)) (equal? (ring 1 2) (ring 1 2 1)))
    value: '(#t #f)'
  - name: labels-in-a-literal
    note: R7RS 2.4. Guile 3.0.8 does not read labels.
    term: |
      (let ((ring '#0=(a b . #0#)) (two '(#1=(c) #1#))) (list (eq? ring (cddr ring)) (eq? (car two) (cadr two))))
    value: '(#t #t)'
