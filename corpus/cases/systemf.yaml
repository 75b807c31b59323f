version: 1
language: systemf
cases:
  - name: identity-at-int
    term: (Λa. λx:a. x) [int] 3
    value: 3
  - name: church-two
    term: (Λa. λs:a → a. λz:a. s (s z)) [int] (λn:int. n + 10) 1
    value: 21
  - name: a-type-is-put-in-annotations
    term: (Λa. λx:a. x) [bool]
    value: λx:bool. x
  - name: one-argument-at-two-types
    term: (λid:(∀a. a → a). if id [bool] true then id [int] 1 else 0) (Λa. λx:a. x)
    value: 1
  - name: type-of-self-application
    term: '∅ ⊢ λx:(∀a. a → a). x [∀a. a → a] x : ?'
    value: (∀a. a → a) → ∀a. a → a
  - name: a-type-binder-is-renamed-past-the-context
    term: '∅ ⊢ Λa. λx:a. Λa. x : ?'
    value: ∀a. a → ∀b. a
  - name: instantiation-avoids-capture
    term: '∅ ⊢ Λb. (Λa. Λb. λx:a. λy:b. x) [b] : ?'
    value: ∀b. ∀c. b → c → b
  - name: terms-and-types-have-their-own-names
    term: (Λa. λa:a. a) [int] 4
    value: 4
  - name: a-type-application-steps
    term: (Λa. λx:a. x) [int] 3 → ?
    value: (λx:int. x) 3
  - name: a-type-argument-cannot-be-left-out
    term: (Λa. λx:a. x) 3
    error: no-rule
