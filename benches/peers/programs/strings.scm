; Joins words, enciphers the text in place, splits it again, and searches it.
(define (join words)
  (if (null? words) "" (string-append (car words) " " (join (cdr words)))))

(define (shift c)
  (if (and (char<=? #\a c) (char<=? c #\z))
      (integer->char (+ 97 (remainder (+ (- (char->integer c) 97) 13) 26)))
      c))

(define (encipher! s)
  (do ((i 0 (+ i 1))) ((= i (string-length s)) s)
    (string-set! s i (shift (string-ref s i)))))

(define (split s)
  (let loop ((start 0) (i 0) (words '()))
    (cond ((= i (string-length s)) (reverse words))
          ((char=? (string-ref s i) #\space) (loop (+ i 1) (+ i 1) (cons (substring s start i) words)))
          (else (loop start (+ i 1) words)))))

(define (count-of word words)
  (cond ((null? words) 0)
        ((string=? word (car words)) (+ 1 (count-of word (cdr words))))
        (else (count-of word (cdr words)))))

(define (backwards s) (list->string (reverse (string->list s))))

(define (round-trip n)
  (let ((text (join (list "the" "cat" "and" "the" "hat" (number->string n) "sat" "on" "the" "mat"))))
    (count-of "rug" (split (string-append (backwards (encipher! text)) " ")))))

(display (do ((n 0 (+ n 1)) (total 0 (+ total (round-trip n)))) ((= n 40000) total)))
(newline)
