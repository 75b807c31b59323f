//! What generated Lisp programs are made of.
//!
//! A production is a sort, a weight, and text. In the text:
//!
//! - `{i}` is a hole for an expression of sort `i`, and `{i x:l y:f}` is one that can see `%x`
//!   and `%y`, with those sorts;
//! - `%x` is a name that is picked anew each time, and may be that of a keyword or a primitive,
//!   but for `%o`, which is always ordinary;
//! - `{!i}` is a variable in scope of sort `i`, which may be assigned;
//! - `{#}` is a number that the program has not had yet.
//!
//! | Sort | | Sort | |
//! |---|---|---|---|
//! | `i` | integer | `f` | procedure from an integer to an integer |
//! | `n` | number | `g` | procedure from two integers to an integer |
//! | `b` | boolean | `k` | thunk that gives an integer |
//! | `s` | string | `p` | promise of an integer |
//! | `y` | symbol | `e` | expression run for its effect |
//! | `l` | list of integers | `a` | anything |
//! | `t` | the sort wanted | `u` | one sort, picked anew each time |
//! | `P` | program | `-` | in scope, but not to be used |
//!
//! A variable with a capital sort is read but not assigned. Recursion finishes because its counter
//! is one of those, and the recursive name is hidden from every hole inside it.

pub(super) struct Table {
    /// Ordinary names, those that an unhygienic expansion would use included.
    pub names: &'static str,
    pub shadowed: &'static str,
    pub sorts: &'static str,
    /// The percentage of the nodes asked for to aim at, since lowering adds to what is written.
    pub size_percent: usize,
    pub productions: &'static [(char, u32, &'static str)],
    /// Programs for outside targets, in which every variable has its own value and is looked at.
    pub exercises: &'static [(char, u32, &'static str)],
    /// Productions that fail or never finish unless operands are delayed.
    pub lazy: &'static [(char, u32, &'static str)],
    /// Productions with words that an outside target is never given.
    pub unportable: &'static [(char, u32, &'static str)],
}

#[rustfmt::skip]
pub(super) static SCHEME: Table = Table {
    names: "x y f t loop key temp tmp",
    shadowed: "if lambda let begin quote else => and or define set! cond list cons car + - memv append not",
    sorts: "iiiinbsyllffgkp",
    size_percent: 62,
    productions: &[
        ('P', 30, "{a}"),
        ('P', 10, "{i}"),
        ('P', 8, "(define %x {u x:-}) {P x:u}"),
        ('P', 4, "(define %x {i x:-}) (define (%f) (set! %x (+ %x {i x:i f:-})) %x) (write (%f)) {P x:i f:k}"),
        ('P', 6, "(define (%f %x) {i f:- x:i}) {P f:f}"),
        ('P', 2, "(define (%f %x . %y) {i f:- o:- x:i y:l}) (define %o (%f {i f:- o:-} {i f:- o:-})) {P f:f o:i}"),
        ('P', 2, "(define (%f) (%o)) (define (%o) {i f:- o:-}) {P f:k o:k}"),
        ('P', 3, "(define (%f %n) (if (<= %n 0) {i f:- n:I} (+ {i f:- n:I} (%f (- %n 1))))) (%f 3)"),
        ('P', 1, "(begin (define %x {i x:- y:-}) (define %y {i x:i y:-})) {P x:i y:i}"),
        ('P', 4, "{e} {P}"),

        ('t', 12, "(let ((%x {u})) {t x:u})"),
        ('t', 8, "(let ((%x {i}) (%y {u})) {t x:i y:u})"),
        ('t', 6, "(let ((%x {i})) {e x:i} {t x:i})"),
        ('t', 5, "(let* ((%x {i}) (%y {u x:i})) {t x:i y:u})"),
        ('t', 2, "(let* ((%x {u}) (%x {t x:u})) %x)"),
        ('t', 1, "(let () {t})"),
        ('t', 8, "((lambda (%x) {t x:u}) {u})"),
        ('t', 4, "((lambda (%x %y) {e x:i y:u} {t x:i y:u}) {i} {u})"),
        ('t', 2, "((lambda %x {t x:l}) {i} {i})"),
        ('t', 1, "((lambda %x {t x:l}))"),
        ('t', 2, "((lambda (%x . %y) {t x:u y:l}) {u} {i})"),
        ('t', 1, "((lambda (%x . %y) {t x:u y:l}) {u})"),
        ('t', 3, "(((lambda (%x) (lambda (%y) {t x:u y:i})) {u}) {i})"),
        ('t', 3, "(let ((%x {t})) (let ((%f (lambda () %x))) (let ((%x {u f:- x:t})) (%f))))"),
        ('t', 3, "(let ((%x {i})) (let ((%f (lambda () %x))) (set! %x {i x:i f:-}) {t x:i f:k}))"),
        ('t', 3, "(letrec ((%f (lambda (%x) {i f:- x:i}))) {t f:f})"),
        ('t', 2, "(letrec ((%x {i x:- f:-}) (%f (lambda () %x))) {t x:i f:k})"),
        ('t', 2, "(letrec* ((%x {i x:- y:-}) (%y {u x:i y:-})) {t x:i y:u})"),
        ('t', 2, "(letrec ((%f (lambda (%n) (if (= %n 0) {t f:- g:- n:I} (%g (- %n 1))))) (%g (lambda (%n) (%f %n)))) (%f 2))"),
        ('t', 3, "(let () (define %x {u x:-}) {t x:u})"),
        ('t', 3, "((lambda (%x) (define %y {i x:i y:- f:-}) (define (%f) {i x:i y:i f:-}) {t x:i y:i f:k}) {i})"),
        ('t', 1, "(let () (define %x {i x:- y:-}) {e x:i y:-} (define %y {t x:i y:-}) %y)"),
        ('t', 4, "(let %f ((%n 3) (%x {t})) (if (< %n 1) %x (%f (- %n 1) {t f:- n:I x:t})))"),
        ('t', 2, "(let %f ((%x {l})) (cond ((null? %x) {t f:- x:L}) (else {e f:- x:L} (%f (cdr %x)))))"),
        ('t', 4, "(do ((%n 0 (+ %n 1)) (%x {t} {t n:I x:t})) ((= %n 3) %x))"),
        ('t', 2, "(do ((%n 2 (- %n 1)) (%x {u})) ((zero? %n) {t n:I x:u}) {e n:I x:u})"),
        ('t', 5, "(if {b} {t} {t})"),
        ('t', 2, "(if {a} {t} {t})"),
        ('t', 4, "(begin {e} {t})"),
        ('t', 2, "(cond ({b} {t}) ({a} {e} {t}) (else {t}))"),
        ('t', 2, "(cond ({b} {t}) (else {t}))"),
        ('t', 2, "(cond ((memv {i} {l}) => (lambda (%x) {t x:l})) (else {t}))"),
        ('t', 1, "(cond (#f) ({t}))"),
        ('t', 2, "(case {i} ((0 2) {t}) ((1 -1 3) {t}) (else {t}))"),
        ('t', 1, "(case {y} ((a) {t}) ((b c) => (lambda (%x) {t x:y})) (else => (lambda (%x) {t x:y})))"),
        ('t', 2, "(or #f {t})"),
        ('t', 2, "(or (and {b} {t}) {t})"),
        ('t', 1, "(and {i} {t})"),
        ('t', 1, "(when {i} {e} {t})"),
        ('t', 1, "(unless #f {e} {t})"),
        ('t', 1, "(force (delay {t}))"),
        ('t', 1, "(car (cons {t} {a}))"),
        ('t', 1, "(cadr (list {a} {t}))"),
        ('t', 1, "(cdr (assq 'b `((a . ,{a}) (b . ,{t}))))"),
        ('t', 2, "(apply (lambda (%x . %y) {t x:u y:l}) {u} {l})"),

        // Each binding form crossed with shadowing, capture and assignment.
        ('t', 3, "(let ((%x {i})) (let ((%x {u x:i}) (%y %x)) {t x:u y:i}))"),
        ('t', 2, "(let ((%x {t})) (let* ((%f (lambda () %x)) (%x {u f:- x:t})) (%f)))"),
        ('t', 2, "(let ((%x {t})) (let ((%x (lambda () %x))) (%x)))"),
        ('t', 2, "(let ((%x {t})) (let ((%x {u x:t})) {e x:u}) %x)"),
        ('t', 2, "(let ((%x {t})) (let ((%x {i x:t})) (set! %x {i x:i})) %x)"),
        ('t', 2, "(let ((%x {i})) (let ((%y %x)) (set! %y {i x:i y:i}) {t x:i y:i}))"),
        ('t', 2, "(let ((%x {t})) ((lambda (%y) (set! %y {t x:t y:t})) %x) %x)"),
        ('t', 2, "(let ((%x {t})) (let ((%y {u x:t})) (set! %x {t x:t y:u})) %x)"),
        ('t', 2, "(let ((%x {t})) ((lambda () (define %x {u x:-}) %x)) %x)"),
        ('t', 1, "(let ((%x {t})) (let () (define %x {u x:-}) %x) %x)"),
        ('t', 1, "(let ((%x {t})) (let* () (define %x {u x:-}) %x) %x)"),
        ('t', 1, "(let ((%x {t})) (letrec ((%x {u x:-})) %x) %x)"),
        ('t', 2, "(let ((%f {t})) (let %f ((%x %f)) %x))"),
        ('t', 1, "(let ((%f {t})) (let %f ((%x {u f:t})) %x) %f)"),
        ('t', 1, "(let ((%x {t})) (do ((%x {u x:t})) (#t %x)) %x)"),
        ('t', 2, "(let ((%x {t})) (or #f %x))"),
        ('t', 1, "(let ((%x {t})) (case {i x:t} ((7) %x) (else %x)))"),
        ('t', 1, "(let ((%x {t})) (cond ({i x:t} => (lambda (%y) %x))))"),
        ('t', 1, "(let ((%x {t})) (cond (#f) (else %x)))"),
        ('t', 2, "(let ((%f (lambda (%x) (lambda () %x)))) (let ((%g (%f {t f:-}))) (%f {u f:- g:-}) (%g)))"),
        ('t', 1, "(let ((%f (lambda (%x) (define %y %x) (lambda () %y)))) (let ((%g (%f {t f:-}))) (%f 0) (%g)))"),
        ('t', 1, "(let ((%f (lambda (%x) (letrec ((%y %x) (%g (lambda () %y))) %g)))) (let ((%g (%f {t f:-}))) (%f 0) (%g)))"),
        ('t', 2, "(do ((%x {t} %y) (%y {t} %x) (%n 0 (+ %n 1))) ((= %n 1) %y))"),
        ('t', 1, "(let %f ((%x {t}) (%y {t}) (%n 0)) (if (= %n 1) %y (%f %y %x (+ %n 1))))"),
        ('t', 1, "(letrec ((%f (lambda () %x)) (%x {t f:- x:-})) (%f))"),
        ('t', 1, "(let ((%x {t})) (let ((%p (delay %x))) (let ((%x {u x:t p:-})) (force %p))))"),
        ('t', 1, "(let ((%x {t})) (let ((%p (delay %x))) (set! %x {t x:t p:-}) (force %p)))"),
        ('t', 1, "((lambda (%x . %y) (set! %y %x) %y) {t} {a})"),
        ('i', 3, "(let ((%f {g})) (%f {i f:g} {i f:g}))"),
        ('i', 1, "(let ((if (lambda (%x %y %z) %z))) (if #t 1 2))"),
        ('l', 2, "(let %f ((%n 0) (%x '())) (if (= %n 2) (map (lambda (%g) (%g)) %x) (%f (+ %n 1) (cons (lambda () %n) %x))))"),
        ('l', 2, "(let ((%f (lambda (%x) (lambda () (set! %x (+ %x 1)) %x)))) (let ((%g (%f {i f:-})) (%y (%f 5))) (%g) (list (%g) (%y))))"),
        ('l', 2, "((lambda %x %x) {i} {i})"), ('l', 1, "((lambda (%x %y . %z) %z) {i} {i} {i} {i})"),
        ('i', 2, "(let ((%x {i})) (do ((%n 0 (+ %n 1)) (%f (lambda () %x) (lambda () %n))) ((= %n 1) (%f))))"),

        // Every kind of value as a test, and effects that count how often something is evaluated.
        ('t', 4, "(if {a} {t} {t})"), ('t', 2, "(cond ({a} {t}) (else {t}))"), ('t', 1, "(do () ({a} {t}))"),
        ('a', 14, "(or {a} {a})"), ('a', 14, "(and {a} {a})"), ('a', 5, "(cond ({a}) (else {a}))"),
        ('a', 1, "(or)"), ('a', 1, "(and)"), ('a', 3, "(or {a})"), ('a', 5, "(and {a} {a} {a})"), ('a', 5, "(or {a} {a} {a})"),
        ('t', 6, "(begin (display {i}) {t})"),
        ('t', 2, "(or (begin {e} {t}) {t})"), ('t', 1, "(or {t} (begin {e} {t}))"), ('t', 1, "(begin (and {b} {e}) {t})"),
        ('t', 1, "(case (begin {e} {i}) ((4) {t}) ((5) {t}) (else {t}))"),
        ('t', 1, "(cond ((begin {e} {t}) => (lambda (%x) %x)) (else {t}))"), ('t', 1, "(cond ((begin {e} {t})) (else {t}))"),
        ('t', 1, "(begin (when {a} {e} {e}) {t})"), ('t', 1, "(begin (unless {a} {e} {e}) {t})"),
        ('t', 1, "(case {i} ((0 1) {e} {t}) (else {e} {t}))"), ('t', 1, "(do ((%n 0 (+ %n 1))) ((= %n 2) {e n:I} {t n:I}) {e n:I})"),
        ('t', 2, "(let ((%p (delay (begin {e} {t})))) {e p:-} (force %p) (force %p))"),
        ('t', 1, "(let ((%p (delay {e}))) {t p:-})"),
        ('i', 2, "(let ((%n 0)) {e n:i} (let ((%f (lambda () (set! %n (+ %n 1)) %n))) {a f:k n:i} %n))"),

        ('t', 1, "(let ((%p (delay (begin {e} #f)))) (force %p) (force %p) {t p:-})"),
        ('i', 1, "(letrec ((%n 0) (%p (delay (begin (set! %n (+ %n 1)) (if (< %n 2) (+ {i n:I p:-} (force %p)) %n))))) (force %p))"),
        ('b', 1, "(let ((%x {l})) (eq? %x ((lambda (%y) %y) %x)))"), ('b', 1, "(let ((%x (list {i}))) (eq? %x (cdr (append '(1) %x))))"),
        ('b', 1, "(let ((%x (list {i}))) (eq? %x (list-copy %x)))"), ('b', 1, "(let ((%x (list {i} 2))) (eq? (cdr %x) (cdr (list-copy %x))))"),
        ('b', 1, "(let ((%x (list {i}))) (eq? %x (car (list-copy (list %x)))))"), ('b', 1, "(let ((%x (list {i}))) (eq? %x (cadr (make-list 2 %x))))"),
        ('P', 1, "(define %x {i x:-}) (define (%f) %x) (define %x {i x:i f:-}) (%f)"),

        // The edges of the primitives.
        ('i', 1, "(+)"), ('i', 1, "(*)"), ('i', 1, "(+ {i})"), ('i', 1, "(* {i} {i} {i})"), ('i', 1, "(max {i} {i} {i})"),
        ('i', 2, "(quotient {i} {i})"), ('i', 2, "(remainder {i} {i})"), ('i', 1, "(modulo -7 {i})"), ('i', 1, "(quotient -7 2)"),
        ('i', 1, "(min {i} {i})"), ('i', 1, "(lcm {i} {i})"), ('i', 1, "(expt {i} 0)"), ('i', 1, "(- {i} {i} {i} {i})"),
        ('i', 1, "(apply - {i} {i} {l})"), ('i', 1, "(apply max {i} {l})"), ('i', 1, "(caddr (cons {i} '(4 5)))"),
        ('n', 1, "(/ {n})"), ('n', 1, "(/ {n} 2 -3)"), ('n', 2, "(round {n})"), ('n', 1, "(abs {n})"),
        ('b', 2, "(< {i} {i} {i})"), ('b', 2, "(= {i} {i} {i})"), ('b', 1, "(> 9 {i} {i})"), ('b', 1, "(>= {i} {i} {i})"),
        ('b', 1, "(<= {i} {i})"), ('b', 1, "(even? {i})"), ('b', 1, "(positive? {i})"), ('b', 1, "(negative? {i})"),
        ('b', 1, "(null? {a})"), ('b', 1, "(number? {a})"), ('b', 1, "(string=? {s} {s})"), ('b', 2, "(equal? {a} {a})"),
        ('b', 1, "(eqv? {a} {a})"), ('b', 2, "(eq? (list {i}) (list 1))"), ('b', 1, "(eqv? (cons 1 2) (cons 1 {i}))"),
        ('b', 1, "(let ((%x (list {a}))) (equal? %x (list (car %x))))"),
        ('l', 1, "(append {l} {l} {l})"), ('l', 1, "(append)"), ('l', 1, "(append {l})"), ('l', 1, "(apply list {i} {l})"),
        ('l', 2, "`(,@{l} ,{i} ,@{l} 4)"), ('l', 1, "(let ((%x {l})) (append %x '(4)) (reverse %x) %x)"),
        ('l', 1, "(let ((%x '())) (for-each (lambda (%y) (set! %x (cons %y %x))) {l x:-}) %x)"),
        ('s', 2, "(string-append {s} {s} {s})"), ('s', 1, "(substring \"abc\" 0 0)"),
        ('a', 4, "(memq {y} '(a b c))"), ('a', 4, "(member (list {i}) '((0) (1) 2))"), ('a', 3, "(memv {i} {l})"),
        ('a', 1, "(memv (list 1) (list {a} (list 1)))"), ('a', 1, "(assv (list 1) (list (list (list 1) {a})))"),
        ('a', 4, "(assoc (list {i}) '(((0) a) ((1) b) ((1) c)))"), ('a', 3, "(assq {y} '((a 1) (b 2) (a 3)))"),
        ('a', 3, "(append {l} {a})"), ('a', 3, "`((,{a}) . ,{a})"), ('a', 2, "`(1 `(2 ,(3 ,{a})))"), ('a', 2, "(cdar (list (cons {a} {a})))"),

        ('i', 3, "0"), ('i', 3, "1"), ('i', 2, "2"), ('i', 1, "3"), ('i', 1, "-1"), ('i', 1, "-7"), ('i', 1, "12"),
        ('i', 16, "({f} {i})"), ('i', 8, "({g} {i} {i})"), ('i', 10, "({k})"), ('i', 5, "(force {p})"),
        ('i', 8, "(+ {i} {i})"), ('i', 4, "(- {i} {i})"), ('i', 3, "(* {i} {i})"), ('i', 2, "(- {i})"),
        ('i', 1, "(+ {i} {i} {i})"), ('i', 1, "(- {i} {i} {i})"), ('i', 1, "(* {i} 4611686018427387904)"),
        ('i', 1, "(quotient {i} -2)"), ('i', 1, "(remainder {i} -3)"), ('i', 1, "(modulo {i} -3)"),
        ('i', 1, "(modulo {i} {i})"), ('i', 1, "(abs {i})"), ('i', 1, "(max {i} {i})"), ('i', 1, "(min {i} {i} {i})"),
        ('i', 1, "(gcd {i} {i})"), ('i', 1, "(expt {i} 3)"), ('i', 1, "(exact (round {n}))"),
        ('i', 3, "(length {l})"), ('i', 2, "(apply + {i} {l})"), ('i', 1, "(apply {g} (list {i} {i}))"),
        ('i', 1, "(car {l})"), ('i', 1, "(list-ref (cons {i} {l}) {i})"), ('i', 1, "(string-length {s})"),
        ('i', 1, "(string->number (number->string {i}))"),
        ('i', 8, "(begin (set! {!i} {i}) {i})"),
        ('i', 4, "(let ((%f {k})) (%f) (%f))"),
        ('i', 3, "(let ((%f {f})) (%f (%f {i f:f})))"),
        ('i', 2, "(let ((%x {p})) (+ (force %x) (force %x)))"),
        ('i', 1, "(let ((%f {f})) (set! %f (lambda (%x) (* %x 2))) (%f {i f:f}))"),
        ('i', 3, "(letrec ((%f (lambda (%n) (if (zero? %n) {i f:- n:I} (* %n (%f (- %n 1))))))) (%f 3))"),

        ('n', 2, "1/2"), ('n', 1, "-2/3"), ('n', 2, "1.5"), ('n', 1, "-0.25"), ('n', 1, "2.0"),
        ('n', 10, "{i}"), ('n', 8, "(+ {n} {n})"), ('n', 4, "(- {n} {n})"), ('n', 6, "(* {n} {n})"),
        ('n', 8, "(/ {n} 4)"), ('n', 2, "(/ {n} {n})"), ('n', 3, "(inexact {n})"), ('n', 3, "(floor {n})"),
        ('n', 3, "(max {n} {n})"),

        ('b', 1, "#t"), ('b', 1, "#f"),
        ('b', 8, "(< {i} {i})"), ('b', 6, "(= {i} {i})"), ('b', 2, "(>= {n} {n})"), ('b', 2, "(> {i} {i})"),
        ('b', 2, "(<= {i} {i} {i})"), ('b', 4, "(zero? {i})"), ('b', 2, "(odd? {i})"), ('b', 4, "(not {a})"),
        ('b', 4, "(null? {l})"), ('b', 2, "(pair? {a})"), ('b', 1, "(list? {a})"), ('b', 1, "(symbol? {a})"),
        ('b', 1, "(procedure? {a})"), ('b', 1, "(string? {a})"), ('b', 1, "(integer? {a})"), ('b', 1, "(boolean? {a})"),
        ('b', 3, "(eq? {u} {u})"), ('b', 2, "(eqv? {u} {u})"), ('b', 3, "(equal? {u} {u})"),
        ('b', 3, "(let ((%x {u})) (eq? %x {u x:u}))"), ('b', 1, "(let ((%f (lambda () {u}))) (eqv? (%f) (%f)))"),
        ('b', 1, "(string<? {s} {s})"), ('b', 3, "(and {b} {b})"), ('b', 3, "(or {b} {b} {b})"),

        ('s', 2, "\"a\""), ('s', 1, "\"\""), ('s', 1, "\"b\\\"c\""),
        ('s', 10, "(string-append {s} {s})"), ('s', 8, "(number->string {n})"), ('s', 8, "(symbol->string {y})"),
        ('s', 4, "(substring (string-append {s} \"xyz\") 1 3)"),
        ('y', 2, "'a"), ('y', 1, "'b"), ('y', 1, "'if"), ('y', 1, "(string->symbol \"c\")"), ('y', 6, "(string->symbol {s})"),

        ('l', 2, "'()"), ('l', 3, "'(1 2 3)"), ('l', 1, "(list)"), ('l', 1, "(list 0 1)"),
        ('l', 8, "(list {i} {i})"), ('l', 8, "(cons {i} {l})"), ('l', 5, "(append {l} {l})"), ('l', 3, "(reverse {l})"),
        ('l', 12, "(map {f} {l})"), ('l', 4, "(map {g} {l} {l})"), ('l', 2, "(cdr (cons {i} {l}))"),
        ('l', 1, "(list-tail {l} 1)"), ('l', 4, "`(1 ,{i} ,@{l})"), ('l', 2, "`(,@{l} . ,{l})"),
        ('a', 2, "(assoc {i} '((0 a) (1.0 b) (2 c)) =)"), ('i', 1, "(length (make-list (modulo {i} 3)))"),
        ('l', 2, "(or (member {i} {l}) '())"), ('l', 1, "(or (member {i} {l} =) '())"), ('l', 1, "(or (assv {i} `((0 1) (1 . ,{l}))) '())"),
        ('l', 4, "(map (lambda (%f) (%f)) (map (lambda (%x) (lambda () {i x:i})) {l}))"),
        ('l', 4, "(do ((%n 0 (+ %n 1)) (%x '() (cons (lambda () {i n:I x:-}) %x))) ((= %n 2) (map (lambda (%f) (%f)) %x)))"),

        ('f', 1, "(lambda (%x) %x)"), ('f', 1, "-"), ('f', 1, "abs"), ('f', 2, "(lambda (%x) (+ %x 1))"),
        ('f', 60, "(lambda (%x) {i x:i})"), ('f', 15, "(lambda (%x) {e x:i} {i x:i})"),
        ('f', 10, "(let ((%x {i})) (lambda (%y) (set! %x (+ %x %y)) %x))"),
        ('f', 8, "((lambda (%f %g) (lambda (%x) (%f (%g %x)))) {f} {f})"),
        ('g', 1, "+"), ('g', 1, "-"), ('g', 1, "max"), ('g', 2, "(lambda (%x %y) %y)"),
        ('g', 60, "(lambda (%x %y) {i x:i y:i})"), ('g', 10, "(lambda %x {i x:l})"),
        ('k', 1, "(lambda () 5)"), ('k', 1, "*"),
        ('k', 50, "(lambda () {i})"), ('k', 25, "(let ((%x {i})) (lambda () (set! %x (+ %x 1)) %x))"),
        ('p', 1, "(delay 4)"), ('p', 1, "(make-promise 6)"),
        ('p', 40, "(delay {i})"), ('p', 25, "(delay (begin {e} {i}))"), ('p', 5, "(delay-force {p})"),

        ('e', 1, "(newline)"), ('e', 2, "(display 0)"),
        ('e', 30, "(display {a})"), ('e', 20, "(write {a})"), ('e', 3, "(write-simple {a})"), ('e', 90, "(set! {!i} {i})"), ('e', 40, "(set! {!l} {l})"),
        ('e', 30, "(set! {!b} {b})"), ('e', 30, "(set! {!s} {s})"), ('e', 15, "({k})"),
        ('e', 8, "(when {b} {e} {e})"), ('e', 8, "(unless {b} {e})"), ('e', 8, "(if {b} {e})"),
        ('e', 12, "(for-each (lambda (%x) {e x:i}) {l})"), ('e', 2, "(for-each {g} {l} {l})"),
        ('e', 4, "(if {b} (error \"failed\" {a}))"), ('e', 1, "(letrec ((%x (if {b x:- y:-} %y 0)) (%y 1)) %x)"),
        ('e', 1, "(if {b} (unbound))"),

        ('a', 1, "'(a (b . 1) \"s\" #t)"), ('a', 1, "`(1 `(2 ,(3 ,4)))"), ('a', 1, "car"),
        ('a', 30, "(cons {a} {a})"), ('a', 30, "(list {a} {a} {a})"), ('a', 20, "`(a ,{a} (,@{l}))"),
    ],
    exercises: super::exercises::SCHEME,
    lazy: &[
        ('t', 3, "((lambda (%x %y) %x) {t} (car '()))"),
        ('t', 2, "(let ((%x (let %f () (%f)))) {t x:-})"),
        ('t', 2, "(letrec ((%x {t x:- y:t}) (%y {t x:- y:-})) %x)"),
        ('t', 2, "(letrec ((%x (cons {t x:-} %x))) (caddr %x))"),
        ('i', 4, "(list-ref (let %f ((%n {i})) (cons %n (%f (+ %n 1)))) 2)"),
        ('i', 3, "(letrec ((%x (cons 1 (map {f x:-} %x)))) (list-ref %x 3))"),
        ('i', 2, "(length (list (car 0) {i}))"),
        ('P', 2, "(letrec ((%x (append {l x:-} (cons 0 %x)))) %x)"),
    ],
    unportable: &[('t', 1, "((λ (%x) {t x:u}) {u})"), ('P', 1, "(import (scheme base)) {a}")],
};

#[rustfmt::skip]
pub(super) static LISP: Table = Table {
    names: "x y f g n",
    shadowed: "if and or + < print true lambda",
    sorts: "iiinbsffg",
    size_percent: 82,
    productions: &[
        ('P', 20, "{u}"), ('P', 10, "{i}"), ('P', 5, "(define %x {u x:-}) {P x:u}"), ('P', 2, "(print {u}) {P}"),

        ('t', 30, "((lambda %x {t x:u}) {u})"),
        ('t', 12, "((lambda %x (lambda %y {t x:i y:u})) {i} {u})"),
        ('t', 5, "(((lambda %x (lambda %x {t x:u})) {i}) {u})"),
        ('t', 6, "((lambda %f ((lambda %x (%f 0)) {u f:-})) ((lambda %x (lambda %y %x)) {t}))"),
        ('t', 3, "((lambda %f (%f %f 2)) (lambda %f (lambda %n (if (< %n 1) {t f:- n:I} (%f %f (- %n 1))))))"),
        ('t', 8, "(if {b} {t} {t})"), ('t', 5, "(print {t})"), ('t', 2, "(begin (print {u}) {t})"), ('t', 1, "(begin {u} {t})"),

        ('i', 2, "0"), ('i', 2, "1"), ('i', 1, "2"), ('i', 1, "-3"),
        ('i', 20, "({f} {i})"), ('i', 10, "({g} {i} {i})"), ('i', 8, "(+ {i} {i})"), ('i', 4, "(- {i} {i})"),
        ('i', 4, "(* {i} {i})"), ('i', 1, "(mod {i} {i})"), ('i', 2, "(string-length {s})"), ('i', 1, "(if {b} 0 (+ {i}))"),
        ('i', 6, "((lambda %f (%f (%f {i f:f}))) {f})"), ('i', 1, "(if {b} unbound 1)"),
        ('n', 1, "1.5"), ('n', 1, "4"), ('n', 5, "{i}"), ('n', 8, "(/ {n} {n})"), ('n', 8, "(* {n} {n})"),
        ('b', 1, "true"), ('b', 1, "false"), ('b', 1, "#f"),
        ('b', 8, "(< {i} {i})"), ('b', 6, "(= {i} {i})"), ('b', 2, "(> {n} {n})"), ('b', 2, "(<= {n} {n})"),
        ('b', 2, "(>= {i} {i})"), ('b', 3, "(= {s} {s})"), ('b', 4, "(not {b})"), ('b', 8, "(and {b} {b})"), ('b', 8, "(or {b} {b})"),
        ('s', 2, "\"ab\""), ('s', 1, "\"\""), ('s', 2, "(input)"), ('s', 20, "(concat {s} {s})"), ('s', 6, "(substring {s} 0 {i})"),
        ('f', 1, "(lambda %x %x)"), ('f', 1, "print"), ('f', 60, "(lambda %x {i x:i})"),
        ('f', 8, "((lambda %f (lambda %x (%f (%f %x)))) {f})"),
        ('g', 1, "+"), ('g', 1, "*"), ('g', 1, "(lambda %x (lambda %y %x))"), ('g', 60, "(lambda %x (lambda %y {i x:i y:i}))"),
    ],
    exercises: &[],
    lazy: &[('t', 4, "((lambda %x {t x:-}) ((lambda %y (%y %y)) (lambda %y (%y %y))))"), ('t', 3, "((lambda %x {t x:-}) (1 2))")],
    unportable: &[('t', 1, "((λ %x {t x:u}) {u})")],
};

#[rustfmt::skip]
pub(super) static PRIMAL: Table = Table {
    names: "x y f g n",
    shadowed: "i d z K H P",
    sorts: "iiff",
    size_percent: 74,
    productions: &[
        ('P', 1, "{u}"),

        ('t', 30, "((λ %x {t x:u}) {u})"),
        ('t', 8, "(((λ %x (λ %y {t x:i y:u})) {i}) {u})"),
        ('t', 6, "((λ %f ((λ %x (%f 0)) {u f:-})) ((λ %x (λ %y %x)) {t}))"),
        ('t', 8, "(((z {i}) {t}) {t})"), ('t', 4, "((K {t}) {u})"), ('t', 4, "((H {u}) {t})"), ('t', 4, "(P {t})"),
        ('t', 3, "((λ %f ((%f %f) 2)) (λ %f (λ %n ((((z %n) (λ %x {t f:- n:I x:i})) (λ %x ((%f %f) (d %n)))) 0))))"),

        ('i', 2, "0"), ('i', 2, "1"), ('i', 1, "48"),
        ('i', 25, "({f} {i})"), ('i', 8, "(i {i})"), ('i', 8, "(d {i})"), ('i', 6, "((λ %f (%f (%f {i f:f}))) {f})"),
        ('i', 1, "((((z {i}) (λ %x q)) d) 1)"),
        ('f', 1, "i"), ('f', 1, "d"), ('f', 1, "P"), ('f', 1, "(λ %x %x)"),
        ('f', 60, "(λ %x {i x:i})"), ('f', 8, "(K {i})"), ('f', 8, "((λ %f (λ %x (%f (%f %x)))) {f})"),
    ],
    exercises: &[],
    lazy: &[('t', 4, "((K {t}) ((λ %y (%y %y)) (λ %y (%y %y))))")],
    unportable: &[],
};

#[rustfmt::skip]
pub(super) static HYPERLISP: Table = Table {
    names: "X Y F G N",
    shadowed: "A B",
    sorts: "iiybllff",
    size_percent: 72,
    productions: &[
        ('P', 3, "{u}"), ('P', 1, "{a}"),

        ('t', 24, "((LAMBDA %x {t x:u}) {u})"),
        ('t', 6, "(((LAMBDA %x (LAMBDA %y {t x:i y:u})) {i}) {u})"),
        ('t', 5, "((LAMBDA %f ((LAMBDA %x (%f 0)) {u f:-})) ((LAMBDA %x (LAMBDA %y %x)) {t}))"),
        ('t', 6, "(FUNARG {t x:u y:i} %x {u} %y {i})"), ('t', 2, "(FUNARG %x %x {t} %x {u})"),
        ('t', 5, "((LABEL %f (LAMBDA %n (IF (EQ %n 0) {t f:- n:I} (%f (PLUS %n -1))))) 2)"),
        ('t', 1, "(LABEL %x {t x:-})"),
        ('t', 8, "(IF {b} {t} {t})"), ('t', 4, "(CAR (CONS {t} {u}))"), ('t', 3, "(CDR (CONS {u} {t}))"),

        ('i', 2, "0"), ('i', 2, "1"), ('i', 1, "7"),
        ('i', 25, "({f} {i})"), ('i', 12, "(PLUS {i} {i})"), ('i', 3, "(MOD {i} 3)"), ('i', 1, "(MOD {i} {i})"),
        ('i', 5, "(CAR {l})"), ('i', 6, "((LAMBDA %f (%f (%f {i f:f}))) {f})"), ('i', 1, "(IF {b} UNBOUND 1)"),
        ('i', 6, "((LABEL %f (LAMBDA %x (IF (ATOM %x) 0 (PLUS (CAR %x) (%f (CDR %x)))))) {l})"),
        ('y', 1, "(QUOTE A)"), ('y', 1, "(QUOTE B)"), ('y', 1, "(QUOTE NIL)"),
        ('b', 1, "(QUOTE T)"), ('b', 1, "(QUOTE NIL)"), ('b', 10, "(EQ {i} {i})"), ('b', 8, "(EQ {y} {y})"), ('b', 10, "(ATOM {a})"),
        ('l', 1, "(CONS 1 NIL)"), ('l', 30, "(CONS {i} {l})"), ('l', 5, "(CDR (CONS 0 {l}))"),
        ('l', 10, "((LABEL %f (LAMBDA %x (IF (ATOM %x) NIL (CONS ({f f:- x:L} (CAR %x)) (%f (CDR %x)))))) {l})"),
        ('f', 1, "(LAMBDA %x %x)"), ('f', 60, "(LAMBDA %x {i x:i})"), ('f', 8, "((LAMBDA %f (LAMBDA %x (%f (%f %x)))) {f})"),
        ('f', 6, "(LABEL %f (LAMBDA %x (IF (EQ %x -9) (%f 0) {i f:- x:i})))"),
        ('a', 1, "NIL"), ('a', 20, "(CONS {a} {a})"),
    ],
    exercises: &[],
    lazy: &[
        ('t', 2, "(CAR (CONS {t} ((LAMBDA %x (%x %x)) (LAMBDA %x (%x %x)))))"),
        ('t', 1, "((LAMBDA %x {t x:-}) (LABEL %y %y))"),
        ('t', 2, "(CAR (CDR (CDR (LABEL %x (CONS {t x:-} %x)))))"),
        ('i', 3, "(CAR (CDR ((LABEL %f (LAMBDA %n (CONS %n (%f {i f:- n:I})))) {i})))"),
        ('i', 2, "(CAR (CDR (LABEL %x (CONS {i x:-} (CONS (PLUS (CAR %x) 1) %x)))))"),
        ('a', 2, "(LABEL %x (CONS {a x:-} %x))"),
    ],
    unportable: &[],
};
