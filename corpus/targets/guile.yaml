version: 1
command: guile --no-auto-compile -s {}
dialect: scheme
traits: [big-integers]
