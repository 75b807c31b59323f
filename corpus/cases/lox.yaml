version: 1
language: lox
cases:
  - name: a-closure-shares-its-variable
    term: fun make() { var n = 0; fun next() { n = n + 1; return n; } return next; } var f = make(); f(); print f();
    output: "2\n"
  - name: a-later-declaration-does-not-capture
    term: var a = "outer"; { fun show() { print a; } var a = "inner"; show(); }
    output: "outer\n"
  - name: a-method-remembers-its-instance
    term: class A { get() { return this.x; } } var a = A(); a.x = 1; var get = a.get; a = nil; print get();
    output: "1\n"
  - name: super-starts-above-the-class-of-the-method
    term: class A { m() { print "A"; } } class B < A { m() { print "B"; super.m(); } } class C < B {} C().m();
    output: "B\nA\n"
  - name: output-stays-after-a-runtime-error
    term: print 1; nil();
    output: "1\n"
    error: exit-70
  - name: a-static-error-comes-before-any-output
    term: print 1; return;
    output: ""
    error: exit-65
  - name: a-sum-cannot-be-assigned-to
    term: a + b = 1;
    error: syntax
