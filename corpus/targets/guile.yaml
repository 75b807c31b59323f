version: 1
command: guile --no-auto-compile -s {}
dialect: scheme
prelude: |
  (install-r7rs!)
  (print-enable 'r7rs-symbols)
  (default-duplicate-binding-handler 'last)
  (import (scheme base) (scheme case-lambda) (scheme char) (scheme cxr) (scheme inexact)
          (scheme lazy) (scheme read) (scheme write))
writes: {'#u8': '#vu8', '#\null': '#\nul', '#\escape': '#\esc'}
traits: [big-integers]
