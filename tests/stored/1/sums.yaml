version: 1
language: sums.rules
cases:
  - name: a-program
    term: 1 + 2 + 3
    value: 6
    steps: [3 + 3, 6]
    rules: [Add, Add]
  - name: a-query
    term: 1 + 2 + 3 -> ?
    value: (3 + 3)
    proof: |
      (1) 1 + 2 → 3  Add
      (2) 1 + 2 + 3 → 3 + 3  Left (1)
  - name: printing
    term: say 1 + say 2
    value: 3
    output: "1\n2\n"
  - name: stuck
    term: 1 + oops
    error: no-rule
  - name: unreadable
    term: 1 +
    error: syntax
  - name: endless
    term: loop
    fuel: 100
    diverges: true
