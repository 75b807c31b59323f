# The Lisp with one parameter to a function and two operands to an operator.
version: 1
dialect: lisp
cases:
  - name: a-primitive-s-name-is-a-value
    term: |
      (+ 1 (* 2 3))
    value: '7'
    steps: ['(+ 1 6)', '7']
    rules: [E-Prim, E-Prim]
  - name: calls-are-curried
    term: |
      ((lambda x (lambda y (- x y))) 5 3)
    value: '2'
    betas: 2
  - name: a-curried-call-can-end-in-a-primitive
    term: |
      ((lambda x x) + 1 2)
    value: '3'
  - name: primitives-are-not-curried
    term: |
      (+ 1 2 3)
    error: arity
  - name: a-function-needs-its-operand
    term: |
      ((lambda x x))
    error: arity
  - name: a-closure-reads-back
    term: |
      ((lambda x (lambda y x)) 1)
    value: '(lambda z 1)'
  - name: if-needs-a-boolean
    term: |
      (if 0 1 2)
    error: wrong-type
  - name: or-stops-early
    term: |
      (or (= 1 1) (1 2))
    value: 'true'
  - name: strings
    term: |
      (substring (concat "ab" "cd") 1 3)
    value: '"bc"'
  - name: equality-of-strings
    term: |
      (= "a" "a")
    value: 'true'
  - name: division-is-exact
    term: |
      (+ (/ 1 2) 0.25)
    value: '0.75'
  - name: input-and-print
    term: |
      (print (concat (input) (input)))
    value: '"ab"'
    input: "a\nb\n"
    output: "ab\n"
  - name: input-runs-out
    term: |
      (input)
    error: out-of-range
  - name: a-definition-can-recurse
    term: |
      (define f (lambda n (if (= n 0) 1 (* n (f (- n 1)))))) (f 5)
    value: '120'
  - name: an-unknown-symbol
    term: |
      (foo 1)
    error: unbound-variable
  - name: a-keyword-can-be-a-parameter
    term: |
      ((lambda if (if 1 2)) +)
    value: '3'
