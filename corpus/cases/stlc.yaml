version: 1
language: stlc
cases:
  - name: addition
    term: (λn:int. plus n 1) 2
    value: 3
  - name: second-item
    term: hd (tl (cons 1 (cons 2 nil)))
    value: 2
  - name: type-of-twice
    term: '∅ ⊢ λf:int → int. λx:int. f (f x) : ?'
    value: (int → int) → int → int
  - name: the-inner-binder-wins
    term: '∅ ⊢ λx:int. λx:list. x : ?'
    value: int → list → list
  - name: a-free-variable-has-its-declared-type
    term: '∅, l:list ⊢ cons (hd l) : ?'
    value: list → list
  - name: self-application-has-no-type
    term: '∅ ⊢ λx:int → int. x x : ?'
    error: no-rule
  - name: an-error-drops-its-context
    term: plus 1 (hd nil) → ?
    value: error
  - name: an-error-has-no-value
    term: hd nil
    error: no-rule
  - name: a-program-has-type-int
    term: cons 1 nil
    error: no-rule
  - name: a-parameter-needs-a-type
    term: λx. x
    error: syntax
