//! Exercises in scope: binding forms nested in each other, with closures and assignments between
//! them. Every variable has a value of its own and is looked at, so a wrong binding shows.
//!
//! The notation is that of `productions.rs`, with four more sorts: `X` is a program, `o` a
//! statement, `r` a pure expression whose value tells what it saw, and `j` a variable or a number.
//! `h` is a procedure of one argument that is run for its effect.

#[rustfmt::skip]
pub(super) static SCHEME: &[(char, u32, &str)] = &[
    ('X', 1, "(let ((%x {#}) (%y {#})) {o x:i y:i} (list %x %y))"),
    ('X', 1, "((lambda (%x) {o x:i} {o x:i} %x) {#})"),
    ('X', 1, "(define %x {#}) (define %y {#}) {o x:i y:i} (write %x) %y"),
    ('X', 1, "(define %x {#}) (define (%f %y) {o x:i y:i f:-}) {o x:i f:h} (%f {#}) %x"),
    ('X', 1, "((lambda (%x) {r x:i}) {#})"),
    ('X', 1, "(define %x {#}) (define (%f %y) {r x:i y:i f:-}) {r x:i f:f}"),

    ('j', 2, "{#}"), ('j', 3, "{!i}"),

    ('o', 3, "(write {!i})"), ('o', 3, "(set! {!i} {#})"), ('o', 1, "(set! {!i} {!i})"), ('o', 6, "({!h} {#})"),
    ('o', 2, "({!h} {!i})"), ('o', 1, "(write {#})"),
    ('o', 6, "(begin {o} {o})"), ('o', 1, "(begin {o} {o} {o} {o} {o})"),
    ('o', 4, "(let ((%x {j})) {o x:i} (write %x))"),
    ('o', 3, "(let ((%x {j}) (%y {j})) {o x:i y:i} (write %x) (write %y))"),
    ('o', 1, "(let () {o} {o})"), ('o', 1, "((lambda () {o} {o}))"),
    ('o', 3, "((lambda (%x) {o x:i} (write %x)) {j})"),
    ('o', 1, "((lambda (%x %y %z) {o x:i y:i z:i} (write %y) (write %z)) {j} {j} {j})"),
    ('o', 1, "((lambda (%x . %y) {o x:i y:-} (write %y)) {j} {j})"),
    ('o', 2, "(let* ((%x {j}) (%y {j x:i})) {o x:i y:i} (write %x) (write %y))"),
    ('o', 1, "(letrec ((%x {j x:-})) {o x:i} (write %x))"),
    ('o', 1, "(letrec* ((%x {j x:- y:-}) (%y {j x:i y:-})) {o x:i y:i} (write %y))"),
    ('o', 2, "(let () (define %x {j x:-}) {o x:i} (write %x))"),
    ('o', 1, "((lambda (%x) (define %y {j x:i y:-}) {o x:i y:i} (write %y)) {j})"),
    ('o', 1, "(let* () (define %x {j x:-}) {o x:i})"),
    ('o', 1, "(letrec ((%f (lambda (%y) (write %x))) (%x {#})) (define %x {#}) {o x:i f:h} (%f 0))"),
    ('o', 4, "(let ((%f (lambda (%x) {o x:i}))) {o f:h} (%f {j f:h}))"),
    ('o', 2, "(let () (define (%f %x) {o f:- x:i}) {o f:h} (%f {j f:h}))"),
    ('o', 1, "(letrec ((%f (lambda (%x) {o f:- x:i}))) {o f:h} (%f {j f:h}))"),
    ('o', 1, "(let* ((%f (lambda (%y) {o y:i})) (%x {j f:h})) {o f:h x:i} (%f %x))"),
    ('o', 3, "(let ((%f (let ((%x {j})) (lambda (%y) (write %x) {o x:i y:i})))) (%f {#}) {o f:h} (%f {#}))"),
    ('o', 3, "(let ((%g (lambda (%x) (lambda (%y) (write %x) {o x:i y:i})))) (let ((%f (%g {#})) (%h (%g {#}))) (%f {#}) (%h {#}) (%f {#})))"),
    ('o', 1, "(let () (define (%g %x) (define (%f %y) (write %x) {o f:- g:- x:i y:i}) %f) (let ((%f (%g {#}))) (%g {#}) (%f {#})))"),
    ('o', 2, "(set! {!h} (lambda (%x) (write {j x:i})))"),
    ('o', 2, "(let %f ((%n 0) (%x {j})) (write %x) {o f:- n:I x:i} (if (< %n 1) (%f (+ %n 1) {j f:- n:I x:i}) 0))"),
    ('o', 2, "(do ((%n 0 (+ %n 1)) (%x {j} {j n:I x:i})) ((= %n 2) (write %x)) {o n:I x:i})"),
    ('o', 1, "(do ((%n 0 (+ %n 1)) (%x {j})) ((= %n 2) (write %x)) {o n:I x:i})"),
    ('o', 1, "(for-each (lambda (%x) (write %x) {o x:i}) (list {j} {j}))"),
    ('o', 1, "(let ((%p (delay (begin {o} 0)))) {o p:-} (force %p) (force %p))"),
    ('o', 1, "(cond (#f {o}) ({j} {o} {o}) ((begin {o} #t) {o}))"), ('o', 1, "(cond ({j} => (lambda (%x) {o x:i})))"),
    ('o', 1, "(case {j} ((1 2) {o} {o}) (else {o} {o}))"), ('o', 1, "(when {j} {o} {o})"), ('o', 1, "(unless #f {o} {o})"),
    ('o', 1, "(or (begin {o} #f) {o})"), ('o', 1, "(and (begin {o} #t) {o})"), ('o', 1, "(if (begin {o} {j}) {o} {o})"),
    ('o', 1, "((begin {o} (lambda (%x) {o x:i})) {#})"), ('o', 1, "(apply (lambda (%x) {o x:i}) (list {j}))"),

    ('r', 6, "{!i}"), ('r', 1, "{#}"), ('r', 6, "({!f} {#})"),
    ('r', 5, "(+ (* 3 {r}) {r})"), ('r', 3, "(- {r} {r})"), ('r', 3, "({!f} {r})"),
    ('r', 4, "((lambda (%x) {r x:i}) {r})"), ('r', 2, "((lambda (%x %y) {r x:i y:i}) {j} {j})"),
    ('r', 3, "(let ((%x {r})) {r x:i})"), ('r', 3, "(let ((%x {j}) (%y {j})) {r x:i y:i})"),
    ('r', 2, "(let* ((%x {j}) (%y {j x:i})) {r x:i y:i})"), ('r', 2, "(let () (define %x {j x:-}) {r x:i})"),
    ('r', 4, "((lambda (%f) {r f:f}) (lambda (%x) {r x:i}))"), ('r', 2, "(let ((%f (lambda (%x) {r x:i}))) {r f:f})"),
    ('r', 2, "(let () (define (%f %x) {r f:- x:i}) {r f:f})"), ('r', 1, "(letrec ((%f (lambda (%x) {r f:- x:i}))) {r f:f})"),
    ('r', 3, "((lambda (%f) {r f:f}) ((lambda (%x) (lambda (%y) {r x:i y:i})) {j}))"),
    ('r', 2, "((lambda (%g) ((lambda (%f %h) {r f:f g:- h:f}) (%g {#}) (%g {#}))) (lambda (%x) (lambda (%y) {r x:i y:i})))"),
    ('r', 1, "(let %f ((%n 0) (%x {j}) (%y {j})) (if (< %n 1) (%f 1 {j f:- n:I x:i y:i} %x) {r f:- n:I x:i y:i}))"),
    ('r', 1, "((lambda (%f) (%f %f 2)) (lambda (%f %n) (if (< %n 1) {j f:- n:I} (+ (%f %f (- %n 1)) (* %n {j f:- n:I})))))"),
    ('r', 1, "(if (< {j} {j}) {r} {r})"), ('r', 1, "(or #f {r})"), ('r', 1, "(let %f ((%f {j})) %f)"),
];
