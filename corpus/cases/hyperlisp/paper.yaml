# The examples and rules of Henderson and Morris's "A Lazy Evaluator".
version: 1
dialect: hyperlisp
cases:
  - name: the-integers
    term: |
      ((LABEL INTEGERS (LAMBDA I (CONS I (INTEGERS (PLUS I 1))))) 0)
    value: '(0 1 2 3 …)'
  - name: the-integers-never-end-conventionally
    term: |
      ((LAMBDA INTS (CAR (CDR (INTS 0)))) (LABEL INTEGERS (LAMBDA I (CONS I (INTEGERS (PLUS I 1))))))
    strategy: value
    fuel: 1000
    diverges: true
  - name: the-leaves-differ
    term: |
      (FUNARG (FUNARG (FUNARG ((EQLIST (FLATTEN (CONS (QUOTE A) (HUGE 60)))) (FLATTEN (CONS (QUOTE B) (HUGE 60)))) EQLIST (LABEL EQLIST (LAMBDA X (LAMBDA Y (IF (ATOM X) (ATOM Y) (IF (ATOM Y) (QUOTE NIL) (IF (EQ (CAR X) (CAR Y)) ((EQLIST (CDR X)) (CDR Y)) (QUOTE NIL)))))))) FLATTEN (LABEL FLATTEN (LAMBDA X (IF (ATOM X) (CONS X (QUOTE NIL)) ((APPEND (FLATTEN (CAR X))) (FLATTEN (CDR X))))))) APPEND (LABEL APPEND (LAMBDA X (LAMBDA Y (IF (ATOM X) Y (CONS (CAR X) ((APPEND (CDR X)) Y)))))) HUGE (LABEL HUGE (LAMBDA N (IF (EQ N 0) (QUOTE LEAF) (CONS (HUGE (PLUS N -1)) (HUGE (PLUS N -1)))))))
    value: 'NIL'
  - name: the-leaves-are-the-same
    term: |
      (FUNARG (FUNARG (FUNARG ((EQLIST (FLATTEN (CONS (CONS 1 2) 3))) (FLATTEN (CONS 1 (CONS 2 3)))) EQLIST (LABEL EQLIST (LAMBDA X (LAMBDA Y (IF (ATOM X) (ATOM Y) (IF (ATOM Y) (QUOTE NIL) (IF (EQ (CAR X) (CAR Y)) ((EQLIST (CDR X)) (CDR Y)) (QUOTE NIL)))))))) FLATTEN (LABEL FLATTEN (LAMBDA X (IF (ATOM X) (CONS X (QUOTE NIL)) ((APPEND (FLATTEN (CAR X))) (FLATTEN (CDR X))))))) APPEND (LABEL APPEND (LAMBDA X (LAMBDA Y (IF (ATOM X) Y (CONS (CAR X) ((APPEND (CDR X)) Y)))))) HUGE (LABEL HUGE (LAMBDA N (IF (EQ N 0) (QUOTE LEAF) (CONS (HUGE (PLUS N -1)) (HUGE (PLUS N -1)))))))
    value: 'T'
  - name: the-primes
    term: |
      (((LABEL TAKE (LAMBDA N (LAMBDA L (IF (EQ N 0) NIL (CONS (CAR L) ((TAKE (PLUS N -1)) (CDR L))))))) 10) (FUNARG ((LABEL PRIMES (LAMBDA L (CONS (CAR L) (PRIMES ((SIEVE (CAR L)) (CDR L)))))) (INTEGERS 2)) SIEVE (LABEL SIEVE (LAMBDA P (LAMBDA L (IF (EQ (MOD (CAR L) P) 0) ((SIEVE P) (CDR L)) (CONS (CAR L) ((SIEVE P) (CDR L))))))) INTEGERS (LABEL INTEGERS (LAMBDA I (CONS I (INTEGERS (PLUS I 1)))))))
    value: '(2 3 5 7 11 13 17 19 23 29)'
  - name: a-circular-list-shows-a-prefix
    term: |
      (LABEL L (CONS 1 (CONS 2 L)))
    value: '(1 2 1 2 1 …)'
    betas: 0
  - name: rules-a-and-i
    term: |
      (IF (ATOM (QUOTE A)) 1 2)
    value: '1'
    rules: [Fd, Fd, Fb, A, Fb, I]
  - name: rule-e
    term: |
      (EQ (QUOTE A) (QUOTE B))
    value: 'NIL'
    rules: [Fd, Fb, Fb, E]
  - name: an-operand-is-evaluated-once
    term: |
      ((LAMBDA X (PLUS X X)) (PLUS 1 2))
    value: '6'
    rules: [Fc, G, Fd, Fd, Fb, Fb, P, Fa, Fa, P]
  - name: conventionally-it-is-evaluated-first
    term: |
      ((LAMBDA X (PLUS X X)) (PLUS 1 2))
    value: '6'
    strategy: value
    rules: [Fc, Fd, Fb, Fb, P, G, Fd, Fa, Fa, P]
  - name: funarg-binds-in-the-outer-scope
    term: |
      ((LAMBDA X (FUNARG (CONS X Y) X 2 Y X)) 1)
    value: '(2 . 1)'
  - name: rule-g-captures-nothing
    term: |
      (((LAMBDA Y ((LAMBDA X (LAMBDA Y X)) Y)) 1) 2)
    value: '1'
  - name: a-function-reads-back
    term: |
      ((LAMBDA X (LAMBDA Y X)) (QUOTE A))
    value: '(LAMBDA Z (QUOTE A))'
  - name: atom-is-undefined-on-functions
    term: |
      (ATOM (LAMBDA X X))
    error: wrong-type
  - name: eq-is-undefined-on-pairs
    term: |
      (EQ (CONS 1 2) 1)
    error: wrong-type
  - name: car-of-an-atom
    term: |
      (CAR NIL)
    error: wrong-type
  - name: a-label-cannot-be-read-early-by-value
    term: |
      (LABEL L (CONS 1 L))
    error: uninitialised
    strategy: value
  - name: only-atoms-can-be-quoted
    term: |
      (QUOTE (A B))
    error: syntax
  - name: an-error-stops-the-conventional-evaluator-after-one-rule
    term: |
      ((LAMBDA X 0) Y)
    error: unbound-variable
    strategy: value
    rules: [Fc]
  - name: where-the-lazy-one-applies-more
    term: |
      ((LAMBDA X 0) Y)
    value: '0'
    rules: [Fc, G, Fb]
    note: So the belief that it never applies more rules holds only of programs without errors.
