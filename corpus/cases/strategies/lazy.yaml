# By name and by need, in the other dialects.
version: 1
dialect: scheme
strategy: need
cases:
  - name: an-unused-operand
    term: |
      ((lambda (x y) x) 1 (car '()))
    value: '1'
  - name: pairs-are-lazy
    term: |
      (length (list (car 0) (/ 1 0)))
    value: '2'
  - name: pairs-are-lazy-by-name
    term: |
      (cadr (list (car 0) 5))
    value: '5'
    strategy: name
  - name: a-circular-list
    term: |
      (define ones (cons 1 ones)) ones
    value: '(1 1 1 …)'
  - name: the-library-takes-endless-lists
    term: |
      (define (from n) (cons n (from (+ n 1)))) (list-ref (map * (from 1) (append '(1) (from 2))) 4)
    value: '25'
  - name: member-stops-when-it-finds
    term: |
      (car (member 3 (let from ((n 0)) (cons n (from (+ n 1))))))
    value: '3'
  - name: sharing-makes-this-linear
    term: |
      (define fibs (cons 0 (cons 1 (map + fibs (cdr fibs))))) (list-ref fibs 90)
    value: '2880067194370816120'
  - name: definitions-can-come-in-any-order
    term: |
      (letrec ((a (+ b 1)) (b 1)) a)
    value: '2'
  - name: an-operand-is-shared
    term: |
      ((lambda (x) (+ x x)) ((lambda (y) y) 2))
    value: '4'
    betas: 2
  - name: or-repeated
    term: |
      ((lambda (x) (+ x x)) ((lambda (y) y) 2))
    value: '4'
    betas: 3
    strategy: name
  - name: rest-operands-are-lazy
    term: |
      (apply (lambda (a . r) (length r)) 1 (list (car 0) 2))
    value: '2'
    strategy: name
  - name: a-value-that-needs-itself
    term: |
      (define x (+ x 1)) x
    diverges: true
  - name: an-error-in-a-printed-part
    term: |
      (list 1 (car 0))
    error: wrong-type
  - name: primal-by-need
    term: |
      ((K1)((λx(xx))(λx(xx))))
    value: '1'
    dialect: primal
  - name: a-function-keeps-its-unevaluated-operand
    term: |
      (λx. λy. x) (pred 1)
    value: 'λy. pred 1'
    dialect: lambda
    strategy: name
    steps: ['λy. pred 1']
  - name: or-its-value-once-that-is-known
    term: |
      (λx. if iszero x then λy. x else 7) (pred 1)
    value: 'λy. 0'
    dialect: lambda
