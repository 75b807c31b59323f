version: 1
language: miniml
cases:
  - name: parentheses
    term: (4 + 1) * 3
    value: 15
  - name: precedence-of-arithmetic
    term: 10 - 2 - 3 * 2 + 7 mod 4
    value: 5
  - name: division-rounds-towards-zero
    term: (-7 / 2, -7 mod 2)
    value: (-3, -1)
  - name: application-binds-tighter-than-minus
    term: let f x = x + 1 in - f 2 - 1
    value: -4
  - name: scope-is-lexical
    term: let x = 1 in let f y = x + y in let x = 10 in f x
    value: 11
  - name: let-is-not-recursive
    term: let f x = x + 1 in let f x = f (f x) in f 0
    value: 2
  - name: factorial
    term: let rec fact n = if n <= 1 then 1 else n * fact (n - 1) in fact 10
    value: 3628800
  - name: partial-application
    term: let add x y = x + y in add 1
    value: fun y -> 1 + y
  - name: or-skips-its-second-operand
    term: 1 < 2 || 1 / 0 = 0
    value: true
  - name: swap
    term: let (x, y) = (1, true) in (y, fst (x, ()))
    value: (true, 1)
  - name: arms-in-either-order
    term: match Left 2 with | Right y -> Right y | Left x -> Left (-x)
    value: Left (-2)
  - name: an-arm-goes-to-the-nearest-match
    term: match 0 with 0 -> match 1 with 0 -> 10 | _ -> 20
    value: 20
  - name: map
    term: 'let rec map f = function [] -> [] | h :: t -> f h :: map f t in map (fun x -> x * x) [1; 2; 3]'
    value: '[1; 4; 9]'
  - name: equality-is-structural
    term: '1 :: 2 :: [] = [1; 2] && Left 1 <> Right 1'
    value: true
  - name: comments-nest
    term: (* a (* b *) c *) ()
    value: ()
  - name: running-needs-no-type
    term: if true then 1 else false
    value: 1
  - name: a-closure-holds-its-environment
    term: ∅ ⊢ let y = 1 in fun x -> y ⇓ ?
    value: ⟨∅, y ↦ 1, fun x -> y⟩
  - name: the-left-operand-steps-first
    term: (1 + 2) * (3 + 4) → ?
    value: 3 * (3 + 4)
  - name: division-by-zero
    term: 1 / 0
    error: no-rule
  - name: no-arm-matches
    term: 'match [] with h :: _ -> h'
    error: no-rule
  - name: functions-cannot-be-compared
    term: (fun x -> x) = (fun x -> x)
    error: no-rule
  - name: endless-recursion
    term: let rec f x = f x in f ()
    fuel: 1000
    diverges: true
