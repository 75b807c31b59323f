version: 1
command: [my-lisp, '{}']
dialect: scheme
strategy: value
prints: output
errors: []
prompts: ['MyLisp \d+\.\d+']
prelude: ''
rename: {write: display, ',': '~'}
writes: {'#t': True, '()': nil}
habits: [one-program-a-run, one-line-a-program, echoes-definitions, always-fails, no-newline,
  long-quote, long-quasiquote, nil-is-false, other-quotation-marks, capitals, brackets, constructors,
  spaced-output]
traits: []
features: [+lambda, '++', -dotted-pairs, -primitive-values]
