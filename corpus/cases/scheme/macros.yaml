# The pattern language of `syntax-rules`.
version: 1
dialect: scheme
cases:
  - name: first-matching-rule-wins
    term: |
      (define-syntax m (syntax-rules () ((_ a) 'one) ((_ a b ...) 'many) ((_ . r) 'other)))
      (list (m 1) (m 1 2) (m))
    value: '(one many other)'
  - name: operands-are-not-evaluated
    term: |
      (define-syntax second (syntax-rules () ((_ a b) b)))
      (second (car '()) 2)
    value: '2'
  - name: an-operand-used-twice-runs-twice
    term: |
      (define-syntax twice (syntax-rules () ((_ e) (begin e e))))
      (let ((n 0)) (twice (set! n (+ n 1))) n)
    value: '2'
  - name: the-keyword-of-a-pattern-is-ignored
    term: |
      (define-syntax m (syntax-rules () ((anything a) '(anything a))))
      (m 1)
    value: '(anything 1)'
  - name: constants-match-by-equal
    term: |
      (define-syntax m (syntax-rules () ((_ 1) 'one) ((_ "s") 'string) ((_ #\c) 'char) ((_ #f) 'no) ((_ ()) 'empty) ((_ x) 'other)))
      (list (m 1) (m 1.0) (m "s") (m #\c) (m #f) (m ()) (m (1)))
    value: '(one other string char no empty other)'
  - name: underscore-may-be-repeated
    term: |
      (define-syntax third (syntax-rules () ((_ _ _ c) c)))
      (third a b 3)
    value: '3'
  - name: underscore-under-an-ellipsis
    term: |
      (define-syntax final (syntax-rules () ((_ _ ... z) z)))
      (list (final 1) (final a b 2))
    value: '(1 2)'
  - name: items-on-both-sides-of-an-ellipsis
    term: |
      (define-syntax m (syntax-rules () ((_ a b ... c d) '(d c (b ...) a))))
      (list (m 1 2 3) (m 1 2 3 4 5))
    value: '((3 2 () 1) (5 4 (2 3) 1))'
  - name: too-few-items-for-a-tail
    term: |
      (define-syntax m (syntax-rules () ((_ a ... y z) 'two) ((_ a ...) 'fewer)))
      (list (m) (m 1) (m 1 2))
    value: '(fewer fewer two)'
  - name: a-dotted-pattern-takes-the-rest
    term: |
      (define-syntax m (syntax-rules () ((_ (a . r)) '(r a))))
      (list (m (1)) (m (1 2 3)) (m (1 . 2)))
    value: '((() 1) ((2 3) 1) (2 1))'
  - name: a-dot-after-an-ellipsis-takes-the-last-cdr
    term: |
      (define-syntax m (syntax-rules () ((_ (a ... z . r)) '((a ...) z r))))
      (list (m (1 2 3)) (m (1 2 . 3)))
    value: '(((1 2) 3 ()) ((1) 2 3))'
  - name: an-ellipsis-and-a-dot-match-an-atom
    term: |
      (define-syntax m (syntax-rules () ((_ (a ... . r)) '((a ...) r))))
      (m 7)
    value: '(() 7)'
  - name: pairs-are-taken-apart-under-an-ellipsis
    term: |
      (define-syntax unzip (syntax-rules () ((_ (a b) ...) '((a ...) (b ...)))))
      (list (unzip) (unzip (1 2) (3 4)))
    value: '((() ()) ((1 3) (2 4)))'
  - name: one-odd-item-fails-the-whole-ellipsis
    term: |
      (define-syntax m (syntax-rules () ((_ (a b) ...) 'pairs) ((_ x ...) 'other)))
      (m (1 2) (3) (4 5))
    value: 'other'
  - name: nested-ellipses-of-uneven-length
    term: |
      (define-syntax rotate (syntax-rules () ((_ (a b ...) ...) '((b ... a) ...))))
      (rotate (1 2 3) (4) (5 6))
    value: '((2 3 1) (4) (6 5))'
  - name: three-levels-of-ellipsis
    term: |
      (define-syntax m (syntax-rules () ((_ ((a ...) ...) ...) '(((0 a ...) ...) ...))))
      (m ((1) ()) () ((2 3)))
    value: '(((0 1) (0)) () ((0 2 3)))'
  - name: a-plain-variable-is-repeated-under-an-ellipsis
    term: |
      (define-syntax tag (syntax-rules () ((_ t x ...) '((t x) ...))))
      (tag k 1 2)
    value: '((k 1) (k 2))'
  - name: two-ellipses-flatten
    term: |
      (define-syntax join (syntax-rules () ((_ (x ...) ...) (list x ... ...))))
      (join () (1 2) () (3))
    value: '(1 2 3)'
  - name: a-sequence-used-twice
    term: |
      (define-syntax m (syntax-rules () ((_ x ...) '(x ... - (x x) ...))))
      (m 1 2)
    value: '(1 2 - (1 1) (2 2))'
  - name: an-empty-sequence-before-a-dot
    term: |
      (define-syntax m (syntax-rules () ((_ end x ...) '(x ... . end))))
      (list (m z) (m z 1) (m (y) 1))
    value: '(z (1 . z) (1 y))'
  - name: vector-patterns
    term: |
      (define-syntax m (syntax-rules () ((_ #()) 'empty) ((_ #(a b ... c)) '(c b ... a)) ((_ x) 'other)))
      (list (m #()) (m #(1 2 3 4)) (m #(1)) (m (1 2)))
    value: '(empty (4 2 3 1) other other)'
  - name: vector-templates
    term: |
      (define-syntax m (syntax-rules () ((_ x ...) '#(start x ... end))))
      (m 1 2)
    value: '#(start 1 2 end)'
  - name: an-ellipsis-of-ones-own
    term: |
      (define-syntax m (syntax-rules etc () ((_ (a b) etc) (list (+ a b) etc))))
      (m (1 2) (3 4))
    value: '(3 7)'
  - name: an-escaped-ellipsis
    term: |
      (define-syntax m (syntax-rules () ((_ a) '((... ...) a))))
      (m 1)
    value: '(... 1)'
  - name: a-literal-must-be-there
    term: |
      (define-syntax for (syntax-rules (in) ((_ x in xs e) (map (lambda (x) e) xs)) ((_ . r) 'no)))
      (list (for y in '(1 2) (* y y)) (for y on '(1 2) y))
    value: '((1 4) no)'
  - name: a-recursive-macro-with-an-accumulator
    term: |
      (define-syntax backwards (syntax-rules () ((_ () done) 'done) ((_ (a b ...) done) (backwards (b ...) (a . done)))))
      (backwards (1 2 3) ())
    value: '(3 2 1)'
  - name: macros-that-use-each-other
    term: |
      (define-syntax even-length? (syntax-rules () ((_) #t) ((_ a . r) (odd-length? . r))))
      (define-syntax odd-length? (syntax-rules () ((_) #f) ((_ a . r) (even-length? . r))))
      (list (even-length? a b) (even-length? a b c))
    value: '(#t #f)'
  - name: a-macro-passed-to-a-macro
    term: |
      (define-syntax on-two (syntax-rules () ((_ m) (m 1 2))))
      (list (on-two and) (on-two or) (on-two +))
    value: '(2 1 3)'
  - name: a-pattern-sees-quote-as-a-list
    term: |
      (define-syntax m (syntax-rules () ((_ (q x)) '(x q))))
      (m 'a)
    value: '(a quote)'
  - name: quasiquote-in-a-template
    term: |
      (define-syntax m (syntax-rules () ((_ e ...) `((e ,e) ...))))
      (m (+ 1 2) 4)
    value: '(((+ 1 2) 3) (4 4))'
  - name: no-rule-matches
    term: |
      (define-syntax m (syntax-rules () ((_ a) a)))
      (m 1 2)
    error: syntax
  - name: syntax-error-in-a-rule-that-is-not-used
    term: |
      (define-syntax m (syntax-rules () ((_ (a)) (syntax-error "no lists")) ((_ a) a)))
      (m 1)
    value: '1'
