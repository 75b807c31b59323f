# Each rule at least once, with its steps or its proof.
version: 1
dialect: lambda
cases:
  - name: true-is-a-value
    term: 'true'
    value: 'true'
    steps: []
    proof: (1) ⊢ true ⇓ true  B-True
  - name: false-is-a-value
    term: 'false'
    value: 'false'
    proof: (1) ⊢ false ⇓ false  B-False
  - name: zero-is-a-value
    term: '0'
    value: '0'
    proof: (1) ⊢ 0 ⇓ 0  B-Zero
  - name: a-numeral-is-a-value
    term: '7'
    value: '7'
    proof: (1) ⊢ 7 ⇓ 7  B-Value
  - name: a-primitive-is-a-value
    term: pred
    value: pred
    proof: (1) ⊢ pred ⇓ pred  B-Value
  - name: an-abstraction-is-a-value
    term: λx. (λy. y) x
    value: λx. (λy. y) x
    betas: 0
    proof: (1) ⊢ λx. (λy. y) x ⇓ [](λx. (λy. y) x)  B-Abs
  - name: application
    term: (λx. x) 0
    value: '0'
    betas: 1
    rules: [E-AppAbs]
    proof: |
      (1) ⊢ λx. x ⇓ [](λx. x)  B-Abs
      (2) ⊢ 0 ⇓ 0  B-Zero
      (3) x↦0 ⊢ x ⇓ 0  B-Var
      (4) ⊢ (λx. x) 0 ⇓ 0  B-App (1) (2) (3)
  - name: application-by-substitution
    term: (λx. λy. x) 0
    value: λy. 0
    proof: |
      (1) λx. λy. x ⇓ λx. λy. x  B-Abs
      (2) 0 ⇓ 0  B-Zero
      (3) λy. 0 ⇓ λy. 0  B-Abs
      (4) (λx. λy. x) 0 ⇓ λy. 0  B-App (1) (2) (3)
  - name: operator-before-operand
    term: (λf. f) (λx. x) (pred 2)
    value: '1'
    steps: ['(λx. x) (pred 2)', '(λx. x) 1', '1']
    rules: [E-AppAbs, E-PredSucc, E-AppAbs]
  - name: let-is-one-beta-step
    term: let x = pred 1 in iszero x
    value: 'true'
    betas: 1
    steps: ['let x = 0 in iszero x', 'iszero 0', 'true']
    rules: [E-PredSucc, E-LetV, E-IszeroZero]
    proof: |
      (1) ⊢ 1 ⇓ 1  B-Value
      (2) ⊢ pred 1 ⇓ 0  B-PredSucc (1)
      (3) x↦0 ⊢ x ⇓ 0  B-Var
      (4) x↦0 ⊢ iszero x ⇓ true  B-IszeroZero (3)
      (5) ⊢ let x = pred 1 in iszero x ⇓ true  B-Let (2) (4)
  - name: if-true
    term: if true then 0 else 1
    value: '0'
    rules: [E-IfTrue]
    proof: |
      (1) ⊢ true ⇓ true  B-True
      (2) ⊢ 0 ⇓ 0  B-Zero
      (3) ⊢ if true then 0 else 1 ⇓ 0  B-IfTrue (1) (2)
  - name: if-false
    term: if iszero 3 then 0 else 1
    value: '1'
    steps: ['if false then 0 else 1', '1']
    rules: [E-IszeroSucc, E-IfFalse]
    proof: |
      (1) ⊢ 3 ⇓ 3  B-Value
      (2) ⊢ iszero 3 ⇓ false  B-IszeroSucc (1)
      (3) ⊢ 1 ⇓ 1  B-Value
      (4) ⊢ if iszero 3 then 0 else 1 ⇓ 1  B-IfFalse (2) (3)
  - name: the-other-branch-is-not-evaluated
    term: if false then (λx. x x) (λx. x x) else if true then 4 else 0 0
    value: '4'
    betas: 0
  - name: succ-of-a-numeral-takes-no-step
    term: succ (succ 0)
    value: '2'
    steps: []
    proof: |
      (1) ⊢ 0 ⇓ 0  B-Zero
      (2) ⊢ succ 0 ⇓ 1  B-Succ (1)
      (3) ⊢ succ (succ 0) ⇓ 2  B-Succ (2)
  - name: pred-of-zero-under-succ
    term: succ (pred 0)
    value: '1'
    steps: ['succ 0']
    rules: [E-PredZero]
    proof: |
      (1) ⊢ 0 ⇓ 0  B-Zero
      (2) ⊢ pred 0 ⇓ 0  B-PredZero (1)
      (3) ⊢ succ (pred 0) ⇓ 1  B-Succ (2)
  - name: a-computed-primitive
    term: (if true then succ else pred) 0
    value: '1'
    betas: 0
    proof: |
      (1) ⊢ true ⇓ true  B-True
      (2) ⊢ succ ⇓ succ  B-Value
      (3) ⊢ if true then succ else pred ⇓ succ  B-IfTrue (1) (2)
      (4) ⊢ 0 ⇓ 0  B-Zero
      (5) ⊢ (if true then succ else pred) 0 ⇓ 1  B-AppPrim (3) (4)
  - name: numbers-pass-63-bits
    term: succ 9223372036854775807
    value: '9223372036854775808'
  - name: numbers-pass-64-bits
    term: succ (succ 18446744073709551615)
    value: '18446744073709551617'
  - name: numbers-come-back-under-63-bits
    term: pred 9223372036854775808
    value: '9223372036854775807'
