version: 1
command: chezscheme --script {}
dialect: scheme
traits: [big-integers]
