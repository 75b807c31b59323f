# Characters, strings, ports, and what the reader accepts.
version: 1
dialect: scheme
cases:
  - name: characters-that-are-punctuation
    term: |
      (map char->integer '(#\( #\) #\; #\" #\' #\# #\\ #\| #\x #\x41))
    value: '(40 41 59 34 39 35 92 124 120 65)'
  - name: characters-with-names
    term: |
      (map char->integer '(#\null #\alarm #\backspace #\tab #\newline #\return #\escape #\space #\delete))
    value: '(0 7 8 9 10 13 27 32 127)'
  - name: write-and-display-of-characters
    term: |
      (let ((x (list #\a #\space "b c"))) (write x) (display x) 0)
    output: '(#\a #\space "b c")(a   b c)'
    value: '0'
  - name: classes-of-characters
    term: |
      (map (lambda (is?) (map is? '(#\a #\Z #\7 #\newline)))
           (list char-alphabetic? char-numeric? char-whitespace? char-upper-case? char-lower-case?))
    value: '((#t #t #f #f) (#f #f #t #f) (#f #f #f #t) (#f #t #f #f) (#t #f #f #f))'
  - name: the-case-of-a-character
    term: |
      (list (char-upcase #\a) (char-downcase #\A) (char-foldcase #\Q) (char-upcase #\1))
    value: '(#\A #\a #\q #\1)'
  - name: characters-compare-in-chains
    term: |
      (list (char<? #\a #\b #\c) (char<? #\a #\b #\b) (char>=? #\b #\b #\a) (char=? #\a #\A) (char-ci=? #\a #\A #\a))
    value: '(#t #f #t #f #t)'
  - name: digit-value
    term: |
      (map digit-value '(#\0 #\9 #\a #\x664))
    value: '(0 9 #f 4)'
  - name: characters-in-case
    term: |
      (case (string-ref "abc" 1) ((#\a) 1) ((#\b) 2) (else 3))
    value: '2'
  - name: a-string-is-indexed-by-character
    term: |
      (let ((s "a\x3bb;\x1F600;b")) (list (string-length s) (char->integer (string-ref s 2)) (substring s 3 4)))
    value: '(4 128512 "b")'
  - name: string-set-shows-through-an-alias
    term: |
      (let* ((a (make-string 2 #\a)) (b a) (c (string-copy a))) (string-set! a 1 #\b) (list b c))
    value: '("ab" "aa")'
  - name: a-wide-character-replaces-a-narrow-one
    term: |
      (let ((s (string-copy "abc"))) (string-set! s 1 #\x3bb) (map char->integer (string->list s)))
    value: '(97 955 99)'
  - name: a-symbol-keeps-its-name
    term: |
      (let* ((s (string #\a)) (name (string->symbol s))) (string-set! s 0 #\b) name)
    value: 'a'
  - name: a-changed-string-is-equal-to-a-literal
    term: |
      (let ((s (string-append "a" "b"))) (string-set! s 0 #\c) (list (equal? s "cb") (string=? s "cb") (member s '("ab" "cb"))))
    value: '(#t #t ("cb"))'
  - name: string-fill-and-string-copy-with-ranges
    term: |
      (let ((s (make-string 6 #\-))) (string-fill! s #\x 4) (string-copy! s 0 "abcd" 1 3) (string-copy! s 1 s 0 3) s)
    value: '"bbc-xx"'
  - name: strings-lists-and-vectors
    term: |
      (list (string->list "abc" 1) (list->string '(#\a)) (string->vector "abc" 0 2) (vector->string #(#\a #\b) 1) (string))
    value: '((#\b #\c) "a" #(#\a #\b) "b" "")'
  - name: string-map-stops-at-the-shortest
    term: |
      (string-map (lambda (a b) (if (char<? a b) a b)) "adz" "bc")
    value: '"ac"'
  - name: string-for-each-goes-from-the-left
    term: |
      (let ((seen '())) (string-for-each (lambda (c) (set! seen (cons c seen))) "abc") seen)
    value: '(#\c #\b #\a)'
  - name: strings-without-their-case
    term: |
      (list (string-ci=? "Ab" "aB") (string-ci<? "a" "B") (string-foldcase "AbC"))
    value: '(#t #t "abc")'
  - name: an-output-string-grows
    term: |
      (let ((p (open-output-string)))
        (write "a" p) (write-char #\b p)
        (let ((early (get-output-string p))) (write-string "cde" p 1) (display 1 p) (list early (get-output-string p))))
    value: '("\"a\"b" "\"a\"bde1")'
  - name: output-goes-to-the-current-port
    term: |
      (let ((p (open-output-string))) (parameterize ((current-output-port p)) (display "in")) (display "out") (get-output-string p))
    output: 'out'
    value: '"in"'
  - name: peek-char-does-not-advance
    term: |
      (let* ((p (open-input-string "a")) (a (peek-char p)) (b (read-char p)) (c (read-char p))) (list a b (eof-object? c)))
    value: '(#\a #\a #t)'
  - name: read-line-keeps-empty-lines
    term: |
      (let ((p (open-input-string "a\n\nb")))
        (let next ((lines '())) (let ((line (read-line p))) (if (eof-object? line) (reverse lines) (next (cons line lines))))))
    value: '("a" "" "b")'
  - name: read-string-takes-what-is-left
    term: |
      (let* ((p (open-input-string "abc")) (a (read-string 2 p)) (b (read-string 2 p))) (list a b (eof-object? (read-string 2 p))))
    value: '("ab" "c" #t)'
  - name: read-takes-one-datum-at-a-time
    term: |
      (let* ((p (open-input-string "(a . #(1)) #;skipped 'b\"c\" ; end")) (a (read p)) (b (read p)) (c (read p)))
        (list a (cadr b) c (eof-object? (read p))))
    value: '((a . #(1)) b "c" #t)'
  - name: what-is-written-reads-back
    term: |
      (let ((x (list "a\"\\\n" #\space (string->symbol "b c") (string->symbol "1") -1/2 (vector))) (p (open-output-string)))
        (write x p)
        (equal? x (read (open-input-string (get-output-string p)))))
    value: '#t'
  - name: a-closed-port-is-still-a-port
    term: |
      (let ((p (open-input-string "a"))) (close-port p) (list (input-port? p) (output-port? p) (textual-port? p) (input-port-open? p)))
    value: '(#t #f #t #f)'
  - name: call-with-port-closes-it
    term: |
      (let* ((p (open-input-string "a")) (c (call-with-port p read-char))) (list c (input-port-open? p)))
    value: '(#\a #f)'
  - name: bytevector-ports
    term: |
      (let ((in (open-input-bytevector #u8(1 2 3))) (out (open-output-bytevector)))
        (write-u8 (peek-u8 in) out) (write-bytevector (read-bytevector 5 in) out)
        (list (get-output-bytevector out) (eof-object? (read-u8 in))))
    value: '(#u8(1 1 2 3) #t)'
  - name: fold-case
    term: |
      #!fold-case
      (define Name 'Value)
      #!no-fold-case
      (list name 'Value)
    value: '(value Value)'
  - name: import-only-and-prefix
    term: |
      (import (scheme base) (prefix (only (scheme char) char-upcase) c:))
      (define letter (c:char-upcase #\a))
      letter
    value: '#\A'
  - name: import-except-and-rename
    term: |
      (import (rename (except (scheme base) cdr) (car cdr) (if choose)))
      (define (head pair) (choose (pair? pair) (cdr pair) 0))
      (head '(1 2))
    value: '1'
