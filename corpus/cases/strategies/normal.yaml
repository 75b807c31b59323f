# Normal forms. The counts follow from Sestoft's definitions.
version: 1
dialect: lambda
strategy: normal
cases:
  - name: under-a-binder
    term: |
      λx. (λy. y) x
    value: 'λx. x'
    betas: 1
  - name: a-free-variable-is-normal
    term: |
      x ((λy. y) z)
    value: 'x z'
  - name: leftmost-outermost-first
    term: |
      (λx. x x) ((λy. y) z)
    value: 'z z'
    steps: ['(λy. y) z ((λy. y) z)', 'z ((λy. y) z)', 'z z']
  - name: applicative-order-does-the-operand-once
    term: |
      (λx. x x) ((λy. y) z)
    value: 'z z'
    betas: 2
    strategy: applicative
  - name: applicative-order-does-the-body-first
    term: |
      (λx. (λy. y) x) a
    value: 'a'
    steps: ['(λx. x) a', 'a']
    strategy: applicative
  - name: head-spine-leaves-operands
    term: |
      λx. (λy. y) x ((λy. y) x)
    value: 'λx. x ((λy. y) x)'
    betas: 1
    strategy: head
  - name: head-spine-reduces-the-operator-s-body
    term: |
      (λx. (λy. y) x) a
    value: 'a'
    steps: ['(λx. x) a', 'a']
    strategy: head
  - name: hybrid-normal-does-so-too-and-finishes
    term: |
      (λx. (λy. y) x) (a ((λy. y) b))
    value: 'a b'
    steps: ['(λx. x) (a ((λy. y) b))', 'a ((λy. y) b)', 'a b']
    strategy: hybrid-normal
  - name: hybrid-applicative-leaves-the-operator-s-body
    term: |
      (λx. (λy. y) x) (λz. (λy. y) z)
    value: 'λz. z'
    steps: ['(λx. (λy. y) x) (λz. z)', '(λy. y) (λz. z)', 'λz. z']
    strategy: hybrid-applicative
  - name: so-it-can-drop-an-endless-body
    term: |
      (λx. x (λy. λz. z) λw. w) (λa. a)
    value: 'λz. z'
    strategy: hybrid-applicative
  - name: an-unused-omega-is-dropped
    term: |
      (λx. y) ((λx. x x) (λx. x x))
    value: 'y'
  - name: church-predecessor
    term: |
      (λn f x. n (λg h. h (g f)) (λu. x) (λu. u)) (λs z. s (s (s z)))
    value: 'λf x. f (f x)'
  - name: the-y-combinator-works
    term: |
      (λf. (λx. f (x x)) (λx. f (x x))) (λr n. if iszero n then 0 else succ (succ (r (pred n)))) 3
    value: '6'
  - name: primitives-wait-for-variables
    term: |
      λn. if iszero (pred n) then (λx. x) 1 else succ 1
    value: 'λn. if iszero (pred n) then 1 else 2'
  - name: a-stuck-term-is-no-normal-form
    term: |
      λx. succ true
    error: wrong-type
  - name: a-let-is-a-redex
    term: |
      λy. let x = y in λy. x
    value: 'λa b. a'
    betas: 1
  - name: no-normal-form
    term: |
      λx. (λy. y y) (λy. y y)
    fuel: 1000
    diverges: true
  - name: the-workshop-lisp
    term: |
      (lambda x ((lambda y (lambda z (+ y z))) x (* 2 3)))
    value: '(lambda x (+ x 6))'
    dialect: lisp
