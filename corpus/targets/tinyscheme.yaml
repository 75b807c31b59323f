version: 1
command: tinyscheme {}
dialect: scheme
errors: ['^Error:']
