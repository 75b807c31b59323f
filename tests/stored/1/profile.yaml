version: 1
command: my-lisp {}
dialect: scheme
strategy: name
prints: value
errors: ['^Oops:']
prompts: ['^lisp> ', '^Welcome.*']
prelude: |
  (define (zero? n) (= n 0))
rename: {lambda: fn}
traits: [left-to-right, big-integers, signals-errors]
features: [-tail-calls]
timeout: 10s
