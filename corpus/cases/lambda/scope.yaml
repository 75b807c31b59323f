# Which binding a name means.
version: 1
dialect: lambda
cases:
  - name: the-inner-binder-shadows
    term: (λx. λx. x) 0 1
    value: '1'
  - name: substitution-stops-at-a-shadowing-binder
    term: (λx. λx. x) 0
    value: λy. y
  - name: shadowing-ends-with-its-scope
    term: let x = 1 in (λy. x) (let x = 2 in x)
    value: '1'
  - name: let-sees-the-outer-name-in-its-bound-term
    term: let x = 1 in let x = succ x in x
    value: '2'
  - name: bindings-of-one-let-are-sequential
    term: let a = 1; b = succ a; a = succ b in a
    value: '3'
    betas: 3
  - name: a-closure-outlives-its-maker
    term: let f = (λx. λy. x) 1 in let x = 2 in f 0
    value: '1'
  - name: a-closure-passed-down-keeps-its-scope
    term: let x = 1 in (λf. λx. f x) (λy. x) 2
    value: '1'
  - name: two-closures-of-one-abstraction
    term: let k = λx. λy. x; a = k 1; b = k 2 in a (b 0)
    value: '1'
  - name: the-caller-s-names-are-not-visible
    term: let f = λy. x in let x = 1 in f 0
    error: unbound-variable
  - name: an-open-value-is-not-captured
    term: (λf. λy. f) (λz. y)
    value: λa. λz. y
  - name: a-fresh-name-avoids-other-free-names
    term: (λf. λy. f y y') (λz. y y'')
    value: λa. (λz. y y'') a y'
  - name: a-fresh-name-avoids-inner-binders
    term: (λf. λy. λy'. f y y') (λz. y)
    value: λa. λb. (λz. y) a b
  - name: nested-closures-read-back
    term: let a = 1; f = λx. a; a = 2; g = λy. f a in λz. g
    value: λz. λy. (λx. 1) 2
  - name: a-definition-is-not-captured
    term: f = λy. x; (λx. f 0) 1
    error: unbound-variable
  - name: a-later-definition-leaves-earlier-ones-alone
    term: a = 1; f = λy. a; a = 2; f a
    value: '1'
  - name: a-parameter-shadows-a-definition
    term: a = 1; (λa. a) 2
    value: '2'
  - name: a-declaration-forgets-a-definition
    term: x = 1; x/; x
    error: unbound-variable
  - name: a-primitive-passes-under-a-binder-of-its-name
    term: (λf. λsucc. f succ) succ
    value: λn. succ n
  - name: a-conditional-passes-under-a-binder-called-if
    term: (λf. λif. f if) (λb. if b then 1 else 2) false
    value: '2'
  - name: a-rebound-built-in-returns-after-its-scope
    term: (λsucc. succ) succ (succ 0)
    value: '2'
