version: 1
command: racket -I racket/base -f {}
dialect: scheme
prelude: (require racket/promise)
traits: [big-integers, left-to-right]
