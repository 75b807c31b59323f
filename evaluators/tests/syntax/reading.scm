; Characters.
(map char->integer '(#\a #\( #\) #\; #\x #\x41 #\space #\null #\delete #\λ #\# #\'))
;=> (97 40 41 59 120 65 32 0 127 955 35 39)

; A character has a known name.
'#\spacebar
;! there is no character `spacebar`

; And is no surrogate.
'#\xd800
;! there is no character `xd800`

; Vectors and bytevectors evaluate to themselves.
(list #(a (1 . 2) #()) #u8(0 255) '#(#u8()))
;=> (#(a (1 . 2) #()) #u8(0 255) #(#u8()))

; A byte is small.
'#u8(256)
;! a byte is

; A vector has no dot.
'#(1 . 2)
;! a dot belongs

; A vector can be quasiquoted.
(let ((x '(1 2))) `(#(a ,(car x) ,@x b) #(,@x) #(unquote x) `#(,,(car x))))
;=> (#(a 1 1 2 b) #(1 2) #(unquote x) (quasiquote #((unquote 1))))

; Labels make sharing and cycles.
(let ((x '(#7=(a) #7# . #1=(b . #1#))) (v '#0=#(1 #0#)))
  (list (eq? (car x) (cadr x)) (eq? (cddr x) (cdddr x)) (eq? v (vector-ref v 1))))
;=> (#t #t #t)

; A label goes through a macro.
(define-syntax twice (syntax-rules () ((_ x) '(x x))))
(let ((x (twice #0=(a . #0#)))) (map (lambda (own) (eq? own (cdr own))) x))
;=> (#t #t)

; A label comes before its uses.
'(#0# #0=a)
;! there is no `#0=`

; And labels something.
'#0=#1=#0#
;! only itself

; Case is folded between the directives, but not inside bars.
(list 'A #!fold-case 'Ab '|Ab| #\A (IF 1 "S") #!no-fold-case 'A)
;=> (A ab Ab #\A "S" A)

; read takes one datum at a time, and remembers the directives.
(let* ((p (open-input-string "#!fold-case A #;b (C #(1)) ; end")) (a (read p)) (b (read p)))
  (list a b (eof-object? (read p))))
;=> (a (c #(1)) #t)

; Import sets nest.
(import (prefix (rename (only (scheme base) car cdr if quote list) (car cdr) (cdr car)) s:))
(s:list (s:car (s:quote (1 2))) (s:if 1 2))
;=> ((2) 2)

; A renamed else is still the literal.
(import (rename (scheme base) (else otherwise)))
(cond (#f 1) (otherwise 2))
;=> 2

; A name that is left out is not bound.
(import (except (scheme base) car))
(car '(1))
;? `car (not imported)` is not bound

; It is not printed as the standard name.
(import (except (scheme base) car when))
(if #f (when (car 1)) 2)
;=> 2

; Unless another set has it.
(import (only (scheme base) cdr) (scheme r5rs))
(car '(1))
;=> 1

; It can be defined.
(import (except (scheme base) when) (prefix (scheme base) base:))
(define (when x) (base:when x 1))
(when 2)
;=> 1

; A library that is not mentioned stays in scope.
(import (only (scheme write) display))
(sqrt 4)
;=> 2

; A set has the names that it is asked for.
(import (only (scheme base) display))
;! there is no `display`

; A name has one meaning.
(import (rename (scheme base) (car cdr)))
;! `cdr` is imported with two meanings

; Other libraries are left out.
(import (only (srfi 1) fold))
;? import

; SICP's streams.
#lang sicp
(define (from n) (cons-stream n (from (inc n))))
(define odds (stream-filter odd? (stream-map + (from 0) (stream-map (lambda (n) 0) (from 0)))))
(list (stream-ref odds 2) (stream->list (stream-head odds 2)) (stream-null? the-empty-stream) (-1+ (1+ 1)))
;=> (5 (1 3) #t 1)

; A program may define them again, without changing the others.
#lang sicp
(define before (stream-car (cons-stream 1 (error "never"))))
(define (stream-car s) 'mine)
(list before (stream-car 0) (stream-ref (cons-stream 2 nil) 0) (eq? inc inc))
;=> (1 mine 2 #t)

; MIT Scheme's lists and streams.
#lang sicp
(list (fold-left list 0 '(1 2)) (fold-right list 0 '(1 2)) (reduce list 0 '(1 2 3)) (filter odd? (iota 3 1))
      (last-pair '(1 2 . 3)) (stream->list (stream-append (stream 1) nil (list->stream '(2 3))) 2))
;=> (((0 1) 2) (1 (2 0)) (3 (2 1)) (1 3) (2 . 3) (1 2))

; Curried definitions.
#lang sicp
(define (((f a) . b) c) (list a b c true))
(list (((f 1) 2 3) 4) (random 1))
;=> ((1 (2 3) 4 #t) 0)

; A test harness has this without the language.
(call-with-output-string (lambda (port) (write 'a port) (flush-output port)))
;=> "a"

; Without the language they are names like any other.
(cons-stream 1 2)
;? `cons-stream` is not bound
