# The primal environ.
version: 1
dialect: primal
cases:
  - name: k-keeps-the-first
    term: |
      ((K1)2)
    value: '1'
    betas: 2
  - name: h-keeps-the-second
    term: |
      ((H1)2)
    value: '2'
  - name: z-gives-k-for-zero
    term: |
      (z0)
    value: '(λx(λyx))'
  - name: z-gives-h-otherwise
    term: |
      (z7)
    value: '(λx(λyy))'
  - name: d-stops-at-zero
    term: |
      (d(d(i0)))
    value: '0'
  - name: p-prints-and-returns
    term: |
      (i(P4))
    value: '5'
    output: "4\n"
  - name: the-environ-can-be-shadowed
    term: |
      ((λi(i3))d) ; not 4
    value: '2'
  - name: z-needs-a-number
    term: |
      (zK)
    error: wrong-type
  - name: a-number-is-not-a-function
    term: |
      (1 2)
    error: not-a-function
  - name: an-unknown-letter
    term: |
      q
    error: unbound-variable
