# Numbers, strings, symbols and lists, at their edges.
version: 1
dialect: scheme
cases:
  - name: integers-pass-the-machine-word
    term: |
      (list (+ 9223372036854775807 1) (- -9223372036854775808 1) (* 4294967296 4294967296))
    value: '(9223372036854775808 -9223372036854775809 18446744073709551616)'
  - name: the-least-machine-integer
    term: |
      (list (abs -9223372036854775808) (quotient -9223372036854775808 -1))
    value: '(9223372036854775808 9223372036854775808)'
  - name: big-integers-come-back
    term: |
      (eqv? 1 (- (expt 10 30) (- (expt 10 30) 1)))
    value: '#t'
  - name: variadic-edges
    term: |
      (list (+) (*) (- 5) (/ 5) (- 1 2 3) (/ 12 2 3) (gcd) (lcm))
    value: '(0 1 -5 1/5 -4 2 0 1)'
  - name: signs-of-division
    term: |
      (list (quotient -7 2) (remainder -7 2) (modulo -7 2) (modulo 7 -2) (floor-quotient -7 2))
    value: '(-3 -1 1 -1 -4)'
  - name: comparisons-chain
    term: |
      (list (< 1 2 3) (< 1 3 2) (= 1 1.0 2/2) (>= 3 3 1))
    value: '(#t #f #t #t)'
  - name: comparison-checks-every-operand
    term: |
      (< 2 1 'a)
    error: wrong-type
  - name: comparison-is-exact
    term: |
      (= 9007199254740993 9007199254740992.0)
    value: '#f'
  - name: rounding-goes-to-even
    term: |
      (map round '(1/2 3/2 -5/2 2.5 3.5))
    value: '(0 2 -2 2.0 4.0)'
  - name: max-is-contagious
    term: |
      (list (max 3 2.0) (min 1/2 1))
    value: '(3.0 1/2)'
  - name: exactness
    term: |
      (list (exact 0.25) (inexact 1/8) (eqv? 2 2.0) (integer? 2.0) (sqrt 9/4) (expt 2 -2) (expt 0 0))
    value: '(1/4 0.125 #f #t 3/2 1/4 1)'
  - name: floats-as-written
    note: R7RS leaves open when an exponent is used.
    term: |
      (map number->string '(1e20 .1 -0.0 +inf.0))
    value: '("100000000000000000000.0" "0.1" "-0.0" "+inf.0")'
  - name: exact-division-by-zero
    term: |
      (/ 1 0)
    error: division-by-zero
  - name: inexact-division-by-zero
    term: |
      (/ -1 0.0)
    value: '-inf.0'
  - name: reading-numbers
    term: |
      (map string->number '("#xff" "1/0" "-6/4" "1." "+" "1e"))
    value: '(255 #f -3/2 1.0 #f #f)'
  - name: strings-count-characters
    term: |
      (list (string-length "λx") (substring "aλb" 1 2))
    value: '(2 "λ")'
  - name: a-substring-must-be-within
    term: |
      (substring "abc" 2 4)
    error: out-of-range
  - name: write-escapes-and-display-does-not
    term: |
      (write "a\"b\n") (display "a\"b") 0
    value: '0'
    output: '"a\"b\n"a"b'
  - name: strings-have-identity
    term: |
      (let ((s (string-append "a"))) (list (eqv? s s) (eqv? s (string-copy s)) (equal? s "a")))
    value: '(#t #f #t)'
  - name: odd-symbols-are-written-with-bars
    term: |
      (list (string->symbol "a b") (string->symbol "1") 'Abc)
    value: '(|a b| |1| Abc)'
  - name: improper-lists
    term: |
      (list (append '(1) 2) (list? '(1 . 2)) (cddr '(1 2 . 3)))
    value: '((1 . 2) #f 3)'
  - name: length-needs-a-proper-list
    term: |
      (length '(1 . 2))
    error: wrong-type
  - name: list-ref-past-the-end
    term: |
      (list-ref '(1 2) 2)
    error: out-of-range
  - name: the-member-family
    term: |
      (list (memq 'c '(a b)) (memv 1.0 '(1 1.0)) (member "a" '("a")) (assoc '(1) '(((1) . 2))))
    value: '(#f (1.0) ("a") ((1) . 2))'
  - name: a-large-odd-power-keeps-the-sign
    term: (list (expt -1.0 9007199254740993) (expt -2.0 (+ (expt 10 20) 1)))
    value: (-1.0 -inf.0)
  - name: a-float-is-written-with-a-point
    term: (number->string 1e21)
    value: '"1.0e21"'
  - name: what-is-spliced-in-last-becomes-the-tail
    note: R7RS asks for a list. Guile, Chez, Racket and CHICKEN all give this.
    term: (let ((t 5)) `(a ,@t))
    value: (a . 5)
