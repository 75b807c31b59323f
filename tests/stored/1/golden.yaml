version: 1
dialect: lambda
strategy: value
cases:
  - name: every-key
    note: The identity gives its operand back.
    term: (λx. x) 0
    fuel: 10
    value: '0'
    betas: 1
    steps: ['0']
    rules: [E-AppAbs]
    proof: |
      (1) ⊢ λx. x ⇓ [](λx. x)  B-Abs
      (2) ⊢ 0 ⇓ 0  B-Zero
      (3) x↦0 ⊢ x ⇓ 0  B-Var
      (4) ⊢ (λx. x) 0 ⇓ 0  B-App (1) (2) (3)
  - {name: stuck, term: succ true, error: wrong-type}
  - {name: unreadable, term: (, error: syntax}
  - {name: endless, term: (λx. x x) (λx. x x), fuel: 100, diverges: true}
  - {name: lazy, strategy: need, fuel: none, term: (λx. 0) (0 0), value: 0}
  - {name: echo, dialect: lisp, term: (print (input)), input: "a\n", output: "a\n", value: '"a"'}
