# Racket's own pairs are immutable. The prelude loads its R5RS and R6RS libraries, whose pairs are not.
version: 1
command: racket -I racket/base -f {}
dialect: scheme
prelude: |
  (require (except-in r5rs let-syntax letrec-syntax define-syntax))
  (require (only-in rnrs/base-6 define lambda let let* letrec letrec* let-values let*-values quote quasiquote
                    unquote unquote-splicing exact inexact exact-integer-sqrt boolean=? symbol=? nan? finite? infinite?
                    vector-map vector-for-each string-for-each [error r6rs:error])
           (only-in rnrs/control-6 case-lambda)
           (only-in rnrs/exceptions-6 guard raise raise-continuable with-exception-handler)
           (only-in rnrs/conditions-6 [error? error-object?] [condition-message error-object-message]
                    [condition-irritants error-object-irritants])
           (only-in racket/promise delay force promise? [lazy delay-force])
           (only-in racket/base [exn:fail:read? read-error?])
           srfi/9 srfi/39)
  (print-mpair-curly-braces #f)
  (define-syntax-rule (#%datum . datum) (quote datum))
  (define (error message . irritants) (apply r6rs:error #f message irritants))
  (define (eof-object) eof)
writes: {'#\null': '#\nul', '#\delete': '#\rubout', '#\escape': '#\u001B', '#\alarm': '#\u0007'}
traits: [big-integers, left-to-right]
