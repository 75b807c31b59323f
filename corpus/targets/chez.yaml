# Chez has R6RS. The prelude gives R7RS's names, and order of operands, to what it has.
version: 1
command: chezscheme --script {}
dialect: scheme
prelude: |
  (self-evaluating-vectors #t)
  (char-name 'null #\nul)
  (char-name 'escape #\esc)
  (import (rename (only (chezscheme) error? condition-message condition-irritants lexical-violation?
                        get-line open-bytevector-input-port write)
                  (error? error-object?) (condition-message error-object-message)
                  (condition-irritants error-object-irritants) (lexical-violation? read-error?)
                  (get-line read-line) (open-bytevector-input-port open-input-bytevector)
                  (write write-simple)))
  (define (error message . irritants) (#%apply #%error #f message irritants))
  (define (write-shared . operands) (parameterize ((#%print-graph #t)) (#%apply #%write operands)))
  (define (string-copy! to at from start end) (#%string-copy! from start to at (#%- end start)))
  (define (bytevector-copy! to at from start end) (#%bytevector-copy! from start to at (#%- end start)))
  (import (prefix (only (chezscheme) define-record-type let-syntax letrec-syntax) chez:))
  (define-syntax let-syntax
    (syntax-rules () ((_ macros . body) (chez:let-syntax macros (let () . body)))))
  (define-syntax letrec-syntax
    (syntax-rules () ((_ macros . body) (chez:letrec-syntax macros (let () . body)))))
  (define-syntax define-record-type
    (syntax-rules ()
      ((_ type (make given ...) test (field . procedures) ...)
       (define-record-type #t type (make given ...) test (field ...) () (field . procedures) ...))
      ((_ #t type make test names (done ...) (field get) . rest)
       (define-record-type #t type make test names (done ... (immutable field get)) . rest))
      ((_ #t type make test names (done ...) (field get set) . rest)
       (define-record-type #t type make test names (done ... (mutable field get set)) . rest))
      ((_ #t type (make given ...) test (field ...) done)
       (chez:define-record-type (type make test)
         (fields . done)
         (protocol (lambda (new) (let ((field #f) ...) (lambda (given ...) (new field ...)))))))))
writes: {'#u8': '#vu8'}
traits: [big-integers]
