version: 1
command: csi -s {}
dialect: scheme
traits: [big-integers]
