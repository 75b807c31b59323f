# Terms that get stuck, never finish, or do not read.
version: 1
dialect: lambda
cases:
  - name: unbound-operator
    term: f 0
    error: unbound-variable
  - name: unbound-in-a-called-body
    term: (λx. y) 0
    error: unbound-variable
    betas: 1
  - name: unbound-in-an-uncalled-body-is-harmless
    term: (λf. 0) (λx. y)
    value: '0'
  - name: let-is-not-recursive
    term: let f = λn. f n in f 0
    error: unbound-variable
    betas: 2
  - name: a-definition-is-not-recursive
    term: f = λn. f n; f 0
    error: unbound-variable
  - name: boolean-applied
    term: true false
    error: not-a-function
  - name: too-many-operands-for-a-primitive
    term: succ 0 0
    error: not-a-function
  - name: the-operand-is-evaluated-before-the-operator-is-checked
    term: 0 (succ true)
    error: wrong-type
  - name: the-operator-fails-before-the-operand
    term: (succ true) y
    error: wrong-type
  - name: succ-of-a-boolean
    term: succ true
    error: wrong-type
    proof: |
      (1) ⊢ true ⇓ true  B-True
      (2) ⊢ succ true ⇓ ?  ✗ no rule applies (1)
  - name: pred-of-a-function
    term: pred λx. x
    error: wrong-type
  - name: iszero-of-a-primitive
    term: iszero succ
    error: wrong-type
  - name: a-function-as-guard
    term: if λt f. t then 0 else 1
    error: wrong-type
  - name: an-unused-operand-still-fails
    term: (λx. 0) (pred false)
    error: wrong-type
    betas: 0
  - name: an-early-expression-fails-the-program
    term: 0 0; 1
    error: not-a-function
  - name: omega
    term: (λx. x x) (λx. x x)
    fuel: 1000
    diverges: true
  - name: omega-that-grows
    term: (λx. x x x) (λx. x x x)
    fuel: 1000
    diverges: true
  - name: a-non-function-waits-for-its-endless-operand
    term: 0 ((λx. x x) (λx. x x))
    fuel: 1000
    diverges: true
  - name: the-y-combinator-loops-by-value
    term: (λf. (λx. f (x x)) (λx. f (x x))) (λr. λn. n)
    fuel: 1000
    diverges: true
  - name: fuel-is-exactly-enough
    term: (λx. λy. x) 0 true
    fuel: 2
    value: '0'
  - name: fuel-is-one-short
    term: (λx. λy. x) 0 true
    fuel: 1
    diverges: true
  - name: abstraction-without-a-body
    term: λx.
    error: syntax
  - name: if-without-else
    term: if true then 0
    error: syntax
  - name: let-without-in
    term: let x = 0
    error: syntax
  - name: stray-parenthesis
    term: 0)
    error: syntax
