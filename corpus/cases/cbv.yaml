version: 1
language: cbv
cases:
  - name: constant-function
    term: (λx. λy. x) 0 true
    value: 0
  - name: scope-is-lexical
    term: (λx. (λf. (λx. f 0) 2) (λy. x)) 1
    value: 1
  - name: twice
    term: (λf. λx. f (f x)) (λn. pred n) 5
    value: 3
  - name: pred-stops-at-zero
    term: pred 0
    value: 0
  - name: a-closure-holds-its-environment
    term: ε ⊢ (λx. λy. x) 0 ⇓ ?
    value: '[ε, x ↦ 0](λy. x)'
  - name: substitution-avoids-capture
    term: (λx. λy. x) (λz. y) → ?
    value: λw. λz. y
  - name: the-operator-steps-first
    term: (λx. x) (λy. y) (pred 1) → ?
    value: (λy. y) (pred 1)
  - name: a-number-is-no-condition
    term: if 0 then 1 else 2
    error: no-rule
  - name: a-program-is-closed
    term: if true then 0 else x
    error: no-rule
  - name: an-unused-argument-still-runs
    term: (λy. 0) ((λx. x x) (λx. x x))
    fuel: 1000
    diverges: true
