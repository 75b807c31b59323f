version: 1
language: arith
cases:
  - name: pred-of-zero-is-zero
    term: succ (pred 0)
    value: succ 0
  - name: pred-undoes-succ
    term: iszero (pred (succ 0))
    value: true
  - name: only-the-chosen-branch-runs
    term: if false then succ true else 0
    value: 0
  - name: terms-end-with-semicolons
    term: /* two terms */ iszero 0; pred (succ (succ 0));
    value: true; succ 0
  - name: succ-of-a-boolean-is-stuck
    term: succ true
    error: no-rule
  - name: type-of-a-conditional
    term: 'if iszero 0 then 0 else succ 0 : ?'
    value: Nat
  - name: branches-must-have-one-type
    term: 'if true then 0 else false : ?'
    error: no-rule
  - name: the-argument-steps-first
    term: pred (succ (pred 0)) -> ?
    value: pred (succ 0)
  - name: a-value-takes-no-step
    term: succ 0 -> ?
    error: no-rule
  - name: there-are-no-variables
    term: succ x
    error: syntax
