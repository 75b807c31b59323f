//! Programs that jump: continuations, winds, handlers and parameters, nested in each other.
//!
//! A `scene` sets something up, such as a handler, and then needs a `raise` or a `jump` somewhere
//! within. The contexts for `goal` stand between the two. Each `look` writes what the dynamic
//! environment is at that point. Only one operand of a call ever has an effect.

use crate::generate::productions::Table;
use crate::generate::sort::Sort::*;

#[rustfmt::skip]
pub(super) static CONTROL: Table = Table {
    names: "x y z",
    productions: &[
        (Exercise, 40, "{scene}"),
        (Exercise, 40, "(let ((%P (make-parameter {new-number}[|| list]))) (let ((%X {scene %P:parameter})) (list %X (%P))))"),
        (Exercise, 10, "(define %P (make-parameter {new-number}[| list])) (write {scene %P:parameter}) (%P)"),
        (Exercise, 25, "(with-exception-handler (lambda (%E) (write %E) {new-number}) (lambda () {scene %H:handler}))"),
        (Exercise, 15, "(let ((%P (make-parameter {new-number}))) (with-exception-handler (lambda (%E) (list %E (%P))) (lambda () {scene %P:parameter %H:handler})))"),

        // Escapes.
        (Scene, 400, "(let ((%X ([call/cc|call-with-current-continuation] (lambda (%K) {jump %K:continuation})))) {look} %X)"),
        (Scene, 60, "([call/cc|call-with-current-continuation] (lambda (%K) (list {new-number} (call-with-current-continuation (lambda (%J) (%K {jump %J:continuation}))))))"),
        (Jump, 80, "({nearest:continuation} {item})"), (Jump, 10, "(apply {nearest:continuation} (list {item}))"),
        (Jump, 10, "(for-each {nearest:continuation} (list {item} {item}))"), (Jump, 10, "({variable:continuation} {item})"),

        // Re-entry, two or three times. What earlier returns gave is kept, and must not change.
        (Scene, 400, "(let ((%K #f) (%N 0)) (write {capture %K:slot %N:hidden}) {look} (set! %N (+ %N 1)) (if (< %N 3) {return %K:slot %N:count} %N))"),
        (Scene, 300, "(let ((%K #f) (%N 0) (%L '())) (let ((%X {capture %K:slot %N:hidden})) (set! %L (cons %X %L))) (set! %N (+ %N 1)) (if (< %N [3|4]) {return %K:slot %N:count} %L))"),
        (Scene, 240, "(let ((%K #f) (%N 0) (%L '())) \
            [([let|let*] ((%x {new-number}) (%y {capture %K:slot %x:hidden %y:hidden})) (set! %x (+ %x 1)) (set! %L (cons (lambda () (list %x %y)) %L)))|\
            ([let|let*] ((%y {capture %K:slot}) (%x {new-number})) (set! %x (+ %x 1)) (set! %L (cons (lambda () (list %x %y)) %L)))|\
            ((lambda (%x %y) (set! %x (+ %x 1)) (set! %L (cons (lambda () (list %x %y)) %L))) {new-number} {capture %K:slot})|\
            ((lambda %x (set! %L (cons (lambda () %x) %L))) {new-number} {capture %K:slot})|\
            (let %F ((%x {new-number}) (%y {capture %K:slot})) (set! %x (+ %x 1)) (set! %L (cons (lambda () (list %x %y)) %L)))|\
            (let-values (((%x) {new-number}) ((%y) {capture %K:slot})) (set! %x (+ %x 1)) (set! %L (cons (lambda () (list %x %y)) %L)))|\
            (do ((%x 0 (+ %x 1)) (%y 0 {capture %K:slot %x:hidden %y:hidden})) ((= %x 1) (set! %L (cons (lambda () %y) %L))))] \
            (set! %N (+ %N 1)) (if (< %N 3) (%K %N) (map (lambda (%F) (%F)) %L)))"),
        (Scene, 100, "(let ((%K #f) (%J #f) (%N 0)) (write {capture %K:slot %J:hidden %N:hidden}) (write {capture %J:slot %K:hidden %N:hidden}) (set! %N (+ %N 1)) \
            (if (< %N 3) (if (= %N 1) (%J %N) {return %K:slot %N:count}) %N))"),
        (Scene, 30, "(let ((%N 0)) (let ((%K [(call/cc call/cc)|(call/cc (lambda (%J) %J))|(call/cc values)])) (set! %N (+ %N 1)) {look} (if (< %N 3) (%K %K) (procedure? %K))))"),
        (Capture, 80, "([call/cc|call-with-current-continuation] (lambda (%C) (set! {nearest:slot} %C) [{item}|{item}|(%C {item})]))"),
        (Return, 80, "({nearest:slot} {nearest:count})"),

        // A generator and its consumer, each in contexts of its own.
        (Scene, 160, "(let ((%K #f) (%R #f)) (let ((%Y (lambda () (call-with-current-continuation (lambda (%C) (set! %K %C) (%R {new-number})))))) \
            (let ((%G (lambda () (call-with-current-continuation (lambda (%C) (set! %R %C) (if %K (%K {new-number}) (begin (write {call %Y:routine}) [|(write {call %Y:routine}) ](%R 0)))))))) \
            (write {call %G:routine}) {look} (write (%G)) {call %G:routine})))"),
        (Scene, 60, "(let ((%F (lambda () {look} {flow}))) (write {call %F:routine}) {call %F:routine})"),
        (Scene, 50, "(let ((%Q (delay (begin {look} {flow})))) (let ((%F (lambda () (force %Q)))) (write {call %F:routine}) {look} (%F)))"),
        (Call, 80, "({nearest:routine})"),

        // Exceptions.
        (Scene, 300, "(let ((%X (guard (%E [(#t {look} (list %E))|(else {look} %E)|((string? %E) {new-number}) (else (list %E {flow}))|((list %E) => car)|((list %E {new-number}) => (lambda (%X) {look} %X))|((list %E))|\
            ((begin {look} #f) {new-number}) (#t {new-number} (list %E)) (else {new-number})|(#t {new-number})]) {raise %H:handler}))) {look} %X)"),
        (Scene, 100, "(guard (%E (#t (list {new-number} %E))) (guard (%E ((begin {look} [(number? %E)|(symbol? %E)|(pair? %E)]) [%E|{raise %H:handler}])) {raise %H:handler}))"),
        (Scene, 200, "[(guard (%E (#t {look} (list %E))) {declined %H:handler})|(with-exception-handler (lambda (%E) {look} (list %E)) (lambda () {declined %H:handler}))]"),
        (Scene, 240, "(let ((%X (call-with-current-continuation (lambda (%K) (with-exception-handler (lambda (%E) {look} [(%K (list %E))|(%K {new-number})|{jump %K:continuation}]) \
            (lambda () {raise %H:handler})))))) {look} %X)"),
        (Scene, 160, "(guard (%E (#t {look} {new-number})) (with-exception-handler (lambda (%E) {look} {new-number}) (lambda () (write [{raise %H:handler}|{failure %H:handler}]) {new-number})))"),
        (Scene, 60, "(guard (%E (#t (list %E))) (with-exception-handler (lambda (%E) (write %E) {raise %H:handler}) (lambda () [{raise %H:handler}|{signal %H:handler}])))"),
        // If the inner handler is wrongly given its own raise, it still returns.
        (Scene, 140, "(with-exception-handler list (lambda () (with-exception-handler (lambda (%E) (if (eq? %E 'again) {new-number} (list %E (raise-continuable 'again)))) (lambda () {signal %H:handler}))))"),
        (Scene, 300, "(let ((%X (with-exception-handler (lambda (%E) {look} (list %E {flow})) (lambda () (write {signal %H:handler}) [{look %H:handler} {item}|{signal %H:handler}])))) {look} %X)"),
        (Scene, 120, "(guard (%E ((error-object? %E) {look} (list (error-object-message %E) (error-object-irritants %E))) [|(else %E)]) {failure %H:handler})"),
        (Scene, 40, "(call-with-current-continuation (lambda (%K) (with-exception-handler (lambda (%E) {look} (%K [(error-object-message %E)|(error-object-irritants %E)|\
            (list (error-object? %E) (symbol? %E) (number? %E))|(list (read-error? %E) (file-error? %E))])) (lambda () {failure %H:handler}))))"),
        (Raise, 80, "(raise {item})"), (Raise, 16, "(raise [#f|'oops|\"oops\"|'()])"), (Raise, 20, "(raise-continuable {item})"),
        (Declined, 400, "(guard (%E ([#f|(begin {look} #f)] {new-number})) [(list {signal})|(dynamic-wind (lambda () {mark}) (lambda () {signal}) (lambda () {mark}))])"),
        (Declined, 400, "(guard (%E (#f {new-number})) (parameterize (({variable:parameter} {new-number})) {signal}))"),
        (Signal, 80, "(raise-continuable {item})"),
        (Failure, 80, "(error \"oops\"[| {item}| {item} {item}| \"a\" '(1 2) 'oops| '()])"),

        (Flow, 200, "{item}"), (Flow, 200, "{scene}"), (Flow, 40, "({variable:continuation} {item})"), (Flow, 60, "({variable:parameter})"),
        (Flow, 40, "{needs:handler}(raise-continuable {item})"),
        (Item, 12, "{new-number}"), (Item, 3, "{variable:int}"), (Item, 1, "(list {new-number})"), (Item, 4, "({variable:parameter})"),
        (Look, 4, "(write {new-number})"), (Look, 20, "(write (list {new-number} ({variable:parameter})))"),
        (Look, 6, "{needs:handler}(write (raise-continuable {new-number}))"),
        (Look, 10, "{needs:handler}(write (raise-continuable ({variable:parameter})))"),
        (Mark, 4, "(write {new-number})"), (Mark, 12, "(write (list {new-number} ({variable:parameter})))"),

        // Contexts that change the dynamic environment.
        (Goal, 260, "(dynamic-wind (lambda () {mark}) (lambda () {goal}) (lambda () {mark}))"),
        (Goal, 60, "(dynamic-wind (lambda () {mark}) (lambda () (let ((%X {goal})) {look} %X)) (lambda () {mark}))"),
        (Goal, 60, "(dynamic-wind (lambda () {mark}) (lambda () (dynamic-wind (lambda () {mark}) (lambda () {goal}) (lambda () {mark}))) (lambda () {mark}))"),
        (Goal, 10, "(dynamic-wind (lambda () {look}) (lambda () {goal}) (lambda () {look}))"),
        (Goal, 10, "(dynamic-wind (lambda () {scene}) (lambda () {goal}) (lambda () {mark}))"),
        (Goal, 10, "(dynamic-wind (lambda () {mark}) (lambda () {goal}) (lambda () {scene}))"),
        (Scene, 80, "(let ((%A (lambda () {mark})) (%B (lambda () {mark}))) (let ((%W (lambda (%T) (dynamic-wind %A %T %B)))) {scene %W:wrapper}))"),
        (Goal, 600, "({variable:wrapper} (lambda () {goal}))"),
        (Goal, 360, "(parameterize (({variable:parameter} {item})) [{goal}|(let ((%X {goal})) {look} %X)|{look} (let ((%X {goal})) {look} %X)])"),
        (Goal, 30, "(parameterize (({variable:parameter} {goal})) {look} {item})"),
        (Goal, 40, "(let ((%P (make-parameter {new-number}[| list]))) (parameterize [((%P {item}) ({nearest:parameter} (%P)))|(({nearest:parameter} {new-number}) (%P ({nearest:parameter})))] \
            (write (list (%P) ({nearest:parameter}))) {goal %P:parameter}))"),
        (Goal, 30, "(let ((%P (make-parameter {new-number} (lambda (%X) (* %X 2))))) (let ((%X (parameterize ((%P {new-number})) (write (%P)) {goal}))) (list %X (%P))))"),
        (Goal, 6, "(parameterize () {goal})"),
        (Goal, 10, "(let ((%O (open-output-string))) (let ((%X (parameterize ((current-output-port %O)) {look} {goal}))) (list %X (get-output-string %O))))"),
        (Goal, 50, "(with-exception-handler (lambda (%E) {mark} {new-number}) (lambda () (let ((%X {goal %H:handler})) {look %H:handler} %X)))"),
        (Goal, 90, "{needs:handler}(with-exception-handler (lambda (%E) {mark} [(raise-continuable %E)|(list (raise-continuable %E))]) (lambda () {goal}))"),
        (Goal, 90, "{needs:handler}(guard (%E ([#f|(begin {mark} #f)|(eq? %E 'other)] {new-number})) [{goal}|(list {goal})])"),
        (Goal, 20, "(guard (%E (#t {mark} {new-number})) (define %x {new-number}) (let ((%X {goal %x:int %H:handler})) {look %x:int %H:handler} %X))"),
        (Goal, 20, "(guard (%E (else {goal})) (raise {new-number}))"),
        (Goal, 20, "(with-exception-handler (lambda (%E) {goal}) (lambda () (list (raise-continuable {new-number}))))"),
        (Goal, 30, "([call/cc|call-with-current-continuation] (lambda (%K) [{goal}|(list (%K {goal}))]))"),

        // What has returned must leave nothing behind.
        (Goal, 160, "(begin [(dynamic-wind (lambda () {mark}) (lambda () {item}) (lambda () {mark}))|(with-exception-handler (lambda (%E) {mark} {new-number}) (lambda () {item}))|\
            (guard (%E (#t {mark} {new-number})) {item})|(guard (%E (#t {new-number})) (raise {item}))] {goal})"),
        (Goal, 40, "(begin (parameterize (({variable:parameter} {new-number})) {item}) {goal})"),

        // Contexts that hold something while they wait.
        (Goal, 70, "[(list {new-number} {goal})|(list {goal} {new-number})|(cons {goal} '())|(vector {new-number} {goal} {new-number})|`({new-number} ,{goal} {new-number})|\
            `(,@(list {goal}) {new-number})|(apply list {goal} '({new-number}))|(append (list {new-number}) (list {goal}))]"),
        (Goal, 90, "[(map (lambda (%X) (if (= %X [1|2|3]) {goal} %X)) '(1 2 3))|(map (lambda (%X %Y) (if (= %X 2) {goal} %Y)) '(1 2 3) '(4 5 6))]"),
        (Goal, 50, "(vector-map [(lambda (%X) (if (= %X [1|2]) {goal} %X))|(lambda (%X . %Y) (if (= %X 2) {goal} %Y)) (vector 1 2 3)] (vector 1 2 3))"),
        (Goal, 14, "(string-map (lambda (%X) (if (and (char=? %X #\\b) (eqv? {goal} 1)) #\\z %X)) \"abc\")"),
        (Goal, 36, "(begin [(for-each (lambda (%X) (write (if (= %X 2) {goal} %X))) '(1 2 3))|(vector-for-each (lambda (%X) (write (if (= %X 2) {goal} %X))) (vector 1 2 3))|\
            (string-for-each (lambda (%X) (write (if (char=? %X #\\b) {goal} %X))) \"abc\")] {item})"),
        (Goal, 30, "(let ((%x {new-number})) (let ((%y {goal %x:hidden})) (set! %x (+ %x 1)) (list %x %y)))"),
        (Goal, 24, "(let ((%x {new-number})) (set! %x {goal %x:int}) %x)"),
        (Goal, 24, "([let|let*] ((%x {new-number}) (%y {goal %x:hidden})) (set! %x (+ %x 1)) (list %x %y))"),
        (Goal, 12, "((lambda (%x . %y) (set! %x (+ %x 1)) (cons %x %y)) {new-number} {goal})"),
        (Goal, 16, "(do ((%I 0 (+ %I 1)) (%L '() (cons (if (= %I 1) {goal} %I) %L))) ((= %I 3) %L))"),
        (Goal, 12, "(let %F ((%I 2)) (if (= %I 0) {goal} (cons %I (%F (- %I 1)))))"),
        (Goal, 30, "[(begin (write {goal}) {look} {item})|(begin {look} {goal})|(if {goal} {item} {item})|(or {goal} {item})|(cond ({goal} => list) (else 0))|\
            (case {goal} ((1) {item}) (else {item}))|(and {goal} {item})]"),
        (Goal, 20, "(begin (write {flow}) {goal})"),
        (Goal, 16, "[(call-with-values (lambda () {goal}) list)|(call-with-values (lambda () (values {item} {goal})) list)|(let-values (((%x %y) (values {goal} {new-number}))) (list %y %x))]"),
        (Goal, 12, "[(force (delay {goal}))|(force (delay-force (make-promise {goal})))]"),
        (Goal, 8, "(let ((%V (vector {new-number}))) (let ((%X {goal})) (vector-set! %V 0 (+ (vector-ref %V 0) 1)) (list %X (vector-ref %V 0))))"),
        (Goal, 6, "(let-syntax ((%M (syntax-rules () ((_ %E) (let ((%x %E)) (list %x %x)))))) (%M {goal}))"),
    ],
    // R7RS says neither how often `member` compares nor that a handler sees these errors, but
    // lamcheck's evaluators must agree on them.
    unportable: &[
        (Goal, 6, "[(member 2 '(1 2 3) (lambda (%X %Y) (and (= %X %Y) {goal})))|(assoc 2 '((1) (2)) (lambda (%X %Y) (and (= %X %Y) {goal})))]"),
        (Failure, 120, "[(car {item})|(vector-ref (vector) 0)|(/ 1 0)|({new-number})|((lambda (%x) %x))|(unbound)|(+ 'oops 1)|(letrec ((%x %y) (%y 1)) %x)|(apply + 1)|(map car '(1))]"),
    ],
    ..Table::AREA
};
