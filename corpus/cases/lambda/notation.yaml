# The ways in which people write λ.
version: 1
dialect: lambda
cases:
  - name: backslash-without-spaces
    term: (\x.\y.x)0
    value: λy. 0
  - name: the-word-lambda
    term: (lambda x. lambda y. y) 0
    value: λy. y
  - name: several-parameters-and-an-arrow
    term: (\x y z -> y) 1 2 3
    value: '2'
  - name: application-groups-to-the-left
    term: λa b c. a b c
    value: λa. λb. λc. ((a b) c)
  - name: a-last-abstraction-takes-the-rest
    term: λf. f λx. x f
    value: λf. f (λx. (x f))
  - name: primes-and-subscripts
    term: (λx x' x₁ x_2 x″. x') 1 2 3 4 5
    value: '2'
  - name: names-that-start-with-a-keyword
    term: (λlambda1 letter inner iffy. inner) 1 2 3 4
    value: '3'
  - name: comments
    term: |
      -- one kind
      (λx. // another
        x) # a third
        /* and /* nested */ blocks */ 5;
    value: '5'
  - name: a-declared-free-variable
    term: x/; λy. x
    value: λz. x
  - name: a-semicolon-before-in
    term: let a = 1; b = a; in b
    value: '1'
  - name: a-let-inside-a-binding
    term: let a = let b = 1; c = 2 in c; d = succ a in d
    value: '3'
