; guard has the clauses of cond.
(define (try x) (guard (e ((assq 'a e) => cdr) ((assq 'b e)) (else 'other)) (raise x)))
(list (try '((a . 1))) (try '((b . 2))) (try '()))
;=> (1 (b . 2) other)

; If none is chosen, the outer handler gets it.
(guard (e (#t (list 'outer e))) (guard (e ((string? e) 'inner)) (define x 1) (raise x)))
;=> (outer 1)

; A clause may give false, and its temporary captures nothing.
(let ((t 1) (lambda 2)) (list (guard (e (#t #f)) (raise 0)) (guard (e (e => (begin t list)) (else t)) (raise #f))))
;=> (#f 1)

; parameterize converts, and restores.
(define p (make-parameter 1 (lambda (x) (* x 10))))
(let* ((a (parameterize ((p 2)) (define x (p)) x)) (b (parameterize () (p)))) (list a b))
;=> (20 10)

; case-lambda takes the first clause that fits.
(define f (case-lambda (() 'none) ((a) 'one) ((a b . r) r) (all 'never)))
(list (f) (f 1) (f 1 2 3))
;=> (none one (3))

; The operands of let-values do not see its variables, and those of let*-values do.
(let ((a 1) (b 2))
  (list (let-values (((a b) (values b a)) ((c . d) (values a b)) (e (values))) (list a b c d e))
        (let*-values (((a b) (values b a)) ((c) a)) (list a b c))
        (let-values () a)))
;=> ((2 1 1 (2) ()) (2 1 2) 1)

; They do not use the program's names.
(let ((values values) (list vector) (apply 0) (call-with-values 0))
  (let-values (((a) 1) ((b) (values 2))) (list a b (values 3))))
;=> #(1 2 3)

; let-values binds a name once.
(let-values (((a) 1) ((a) 2)) a)
;! `a` is bound twice

; define-values, at the top level and in a body.
(define-values (a b . c) (values 1 2 3 4))
(define-values () (values))
(define (f) (define-values all (values a b)) (define-values (x) (car all)) (list x all c))
(f)
;=> (1 (1 2) (3 4))

; Records.
(define-record-type point (make-point y x) point? (x px set-px!) (y py) (z pz set-pz!))
(define p (make-point 1 2))
(set-pz! p 3)
(set-px! p (+ (px p) 10))
(list (px p) (py p) (pz p) (point? p) (point? 1) (vector? p) (procedure? p))
;=> (12 1 3 #t #f #f #f)

; Each evaluation makes a new type.
(define (new) (define-record-type t (make) is?) (cons (make) is?))
(let ((a (new)) (b (new))) (list ((cdr a) (car a)) ((cdr a) (car b))))
;=> (#t #f)

; Fields may have any names, and the procedures outlive the type's name.
(define-record-type type (make record type value) is? (record r) (type t) (value v set-v!))
(define x (make 1 2 3))
(define type 0)
(set-v! x 4)
(list (r x) (t x) (v x) (is? x))
;=> (1 2 4 #t)

; A template's field is not the user's.
(define-syntax define-box
  (syntax-rules () ((_ make field get hidden) (define-record-type box (make field x) box? (field get) (x hidden)))))
(let () (define-box make x get hidden) (let ((b (make 1 2))) (list (get b) (hidden b))))
;~ record-shorthand
;=> (1 2)

; The shorthands of other standards are taken.
(let () (define-record-type pair pair #f (a first) b) (first (pair 1 2)))
;~ record-shorthand
;=> 1

; An accessor takes only its own type.
(define-record-type a (make-a x) a? (x a-x))
(define-record-type b (make-b x) b? (x b-x))
(a-x (make-b 1))
;? a-x

; A constructor takes only fields.
(define-record-type a (make-a y) a? (x a-x))
;! there is no field called `y`

; R6RS's records are left out.
(define-record-type point (fields x y))
;? define-record-type

; A definition that captures its continuation prints as text that reads back.
(define-values (a b) (call/cc (lambda (k) (k 1 2))))
(define c (call/cc (lambda (k) (k 3))))
(list a b c)
;=> (1 2 3)

; delay-force.
(define (from n) (if (= n 0) (delay 'end) (delay-force (from (- n 1)))))
(force (from 100))
;=> end

; It needs a promise.
(force (delay-force 1))
;? `delay-force` needs a promise

; cond-expand chooses definitions or expressions.
(cond-expand ((not r7rs) (define x 0)) ((and r7rs (or)) (define x 1)) (else (define x 2)))
(list x (cond-expand ((and) 3)))
;=> (2 3)

; It knows the features and the libraries.
(list (cond-expand ((library (srfi 1)) 1) ((library (scheme char)) 2)) (cond-expand (guile 1) (lamcheck 2)) (car (features)))
;~ implementation-feature
;=> (2 2 r7rs)

; Files are off unless they are asked for.
(include "other.scm")
;? include

; Likewise load.
(load "other.scm")
;? load
