; The first rule that matches is taken, and data match by equal?.
(define-syntax m (syntax-rules () ((_ 1) 'one) ((_ "s") 'text) ((_ #\a) 'char) ((_ #f) 'no) ((_ ()) 'nil) ((_ x) 'other) ((_ 2) 'two)))
(list (m 1) (m 1.0) (m "s") (m #\a) (m #f) (m ()) (m 2))
;=> (one other text char no nil other)

; The keyword's place is not a variable.
(define-syntax m (syntax-rules () ((x y) '(x y))))
(m 1)
;=> (x 1)

; Nested ellipses, some of them empty.
(define-syntax m (syntax-rules () ((_ (a b ...) ...) '((b ... a) ... / a ... / b ... ...))))
(list (m (1 2 3) (4) (5 6)) (m))
;=> (((2 3 1) (4) (6 5) / 1 4 5 / 2 3 6) (/ /))

; A variable with no ellipsis is repeated with those that have one.
(define-syntax m (syntax-rules () ((_ k (v ...) ...) '(((k v) ...) ...))))
(m 0 (1 2) () (3))
;=> (((0 1) (0 2)) () ((0 3)))

; The innermost ellipsis goes through a variable that has too many.
(define-syntax m (syntax-rules () ((_ (a ...) (b ...)) '((a b ...) ...))))
(m (1 2) (x y z))
;~ extra-ellipsis
;=> ((1 x y z) (2 x y z))

; Patterns can follow an ellipsis.
(define-syntax m (syntax-rules () ((_ a b ... c d) '(d c (b ...) a)) ((_ . r) 'short)))
(list (m 1 2 3 4 5) (m 1 2 3) (m 1 2))
;=> ((5 4 (2 3) 1) (3 2 () 1) short)

; A dotted tail takes the rest, but after an ellipsis only the last cdr.
(define-syntax m (syntax-rules () ((_ (a . r) (b ... c . s)) '(r (b ...) c s))))
(list (m (1 2 3) (4 5 6)) (m (1 . 2) (4 5 . 6)) (m (1 2 . 3) (4)))
;=> (((2 3) (4 5) 6 ()) (2 (4) 5 6) ((2 . 3) () 4 ()))

; Anything is a list of no items with a tail.
(define-syntax m (syntax-rules () ((_ (a ... . r)) '(a ... . r))))
(list (m 5) (m (1 . 2)) (m ()))
;=> (5 (1 . 2) ())

; A use can be a dotted list, and a template's tail can make a call.
(define-syntax m (syntax-rules () ((_ f . x) (f 1 . x))))
(define-syntax tail (syntax-rules () ((_ . x) 'x)))
(list (m + 2 3) (tail . 4))
;=> (6 4)

; Vectors match only vectors.
(define-syntax m (syntax-rules () ((_ #(a b ... c)) '#(c b ... a)) ((_ x) 'other)))
(list (m #(1 2 3 4)) (m #(1 2)) (m #(1)) (m (1 2)))
;=> (#(4 2 3 1) #(2 1) other other)

; An underscore matches anything, and in a template is a name.
(define-syntax m (syntax-rules () ((_ _ x _ ...) '(_ x))))
(m 1 2 3 4)
;=> (_ 2)

; Unless it is a literal.
(define-syntax m (syntax-rules (_) ((m _) 'blank) ((m x) 'other)))
(list (m _) (m 1))
;=> (blank other)

; With an ellipsis of one's own, the usual one is a name.
(define-syntax m (syntax-rules etc () ((_ ... x etc) '(x etc ... (etc etc)))))
(m 1 2 3)
;=> (2 3 1 etc)

; An ellipsis that is a literal is no ellipsis.
(define-syntax m (syntax-rules (...) ((_ x ...) '(x ...)) ((_ x y) 'other)))
(list (m 1 ...) (m 1 2))
;=> ((1 ...) other)

; Nor is one that is a variable.
(let ((... 1))
  (let-syntax ((m (syntax-rules () ((_ a ...) (list ... a))))) (m 1 2)))
;=> (2 1)

; An escape covers a whole template, and variables are still filled in.
(define-syntax m (syntax-rules () ((_ x ...) '((... (x ...)) ...))))
(m 1 2)
;=> ((1 ...) (2 ...))

; syntax-error shows its operands.
(define-syntax m (syntax-rules () ((_ x) (syntax-error "not a pair:" x t))))
(define (never) (m (1 "s")))
;! not a pair: (1 "s") t

; No rule matches.
(define-syntax m (syntax-rules () ((_ x) x)))
(m)
;! no rule of `m` matches this

; No rule matches what another macro has made.
(define-syntax m (syntax-rules () ((_ x) (m x x x))))
(m 1)
;! this expands to `(m 1 1 1)`

; Sequences that are repeated together must be as long.
(define-syntax m (syntax-rules () ((_ (a ...) (b ...)) '((a b) ...))))
(m (1 2) (3))
;! have 2 and 1 items

; A variable needs its ellipsis.
(define-syntax m (syntax-rules () ((_ a ...) a)))
;! fewer ellipses

; An ellipsis needs its variable.
(define-syntax m (syntax-rules () ((_ a) (a ...))))
;! follows nothing

; A pattern has each variable once.
(define-syntax m (syntax-rules () ((_ a a) a)))
;! in this pattern twice

; And one ellipsis in each list.
(define-syntax m (syntax-rules () ((_ a ... b ...) 1)))
;! only one ellipsis
