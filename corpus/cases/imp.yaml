version: 1
language: imp
cases:
  - name: factorial
    term: n := 5 ; a := 1 ; while 1 <= n do (a := a * n ; n := n - 1)
    value: '{}[a |-> 120]'
  - name: times-binds-tighter-than-plus
    term: x := 2 + 3 * 4
    value: '{}[x |-> 14]'
  - name: minus-groups-to-the-left
    term: x := 1 - 2 - 3
    value: '{}[x |-> -4]'
  - name: a-variable-starts-at-zero
    term: x := y + 1
    value: '{}[x |-> 1]'
  - name: a-loop-body-ends-at-a-semicolon
    term: while false do x := 1 ; y := 2
    value: '{}[y |-> 2]'
  - name: not-binds-tighter-than-and
    term: if not false and false then x := 1 else x := 2
    value: '{}[x |-> 2]'
  - name: running-from-a-given-state
    term: <x := x * x, {}[x |-> 7]> ==> ?
    value: '{}[x |-> 49]'
  - name: a-loop-unrolls
    term: <while true do skip, {}> -> ?
    value: <if true then (skip ; while true do skip) else skip, {}>
  - name: skip-takes-no-step
    term: <skip, {}> -> ?
    error: no-rule
  - name: endless-loop
    term: while true do skip
    fuel: 1000
    diverges: true
