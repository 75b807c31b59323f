//! Programs that pass none, one or several values through tail positions, to each way of taking them.

use crate::generate::productions::Table;
use crate::generate::sort::Sort::*;

#[rustfmt::skip]
pub(super) static VALUES: Table = Table {
    names: "x y z",
    productions: &[
        (Exercise, 60, "(call-with-values (lambda () {several}) [list|(lambda %x %x)|vector|(case-lambda (() 'none) ((%x) (list 'one %x)) (%x %x))])"),
        (Exercise, 20, "(call-with-values (lambda () {two}) [cons|(lambda (%x %y) (list %y %x))|(lambda (%x . %y) (list %y %x))|(lambda (%x %y . %z) (list %z %y %x))])"),
        (Exercise, 8, "(call-with-values [values|list|*|(lambda () {one})] list)"),
        (Exercise, 10, "[(list {one} {item})|(let ((%x {one})) (list %x))|(if {one} 1 2)]"),
        (Exercise, 10, "[(begin {several} {item})|((lambda () {several} {item}))|(begin (for-each (lambda (%X) {one}) '(1)) {item})]"),
        (Exercise, 90, "(let ((%x {new-number}) (%y {new-number})) {taking %x:int %y:int})"),
        (Exercise, 12, "[(define-values (%x %y) {two %x:hidden %y:hidden})|(define-values (%x . %y) {two %x:hidden %y:hidden})|(define-values %x {several %x:hidden}) (define-values (%y) {one %x:int %y:hidden})] (list %x %y)"),

        (Taking, 30, "([let-values|let*-values] (([(%x %y)|(%x . %y)|(%x %y . %Z)] {two})) {sight %x:int %y:int})"),
        (Taking, 16, "([let-values|let*-values] ((%x {several})) {sight %x:int})"),
        (Taking, 30, "([let-values|let*-values] (((%x %y) {two}) (%z (values {all:int}))) {sight %x:int %y:int %z:int})"),
        (Taking, 20, "([let-values|let*-values] ((%x {several}) ((%y) (list {all:int})) (() (values))) {sight %x:int %y:int})"),
        (Taking, 12, "(let*-values (((%x %y) {two}) ((%x . %z) {two %x:int %y:int})) {sight %x:int %y:int %z:int})"),
        (Taking, 8, "(let ((%X ([let-values|let*-values] [()|(((%y) {one}))] (define %x {new-number}) %x))) (list %X {all:int}))"),
        (Taking, 8, "(let ((%X ([let-values|let*-values] (((%x %y) {two})) (set! %x {new-number}) (list %x %y)))) (list %X {all:int}))"),
        (Taking, 24, "(list (let () (define-values [(%x %y)|(%x . %y)|(%x %y . %Z)] {two %x:hidden %y:hidden}) [|(define-values () (values)) |(define (%F) %x) (set! %x (list (%F))) ]{sight %x:int %y:int}) {all:int})"),
        (Taking, 8, "(let () (define-values %x {several %x:hidden}) {sight %x:int})"),
        (Sight, 1, "(list {all:int})"),

        (Several, 60, "(values[| {item}| {item} {item}| {item} {item} {item}| {item} {item} {item} {item} {item}])"), (Several, 6, "{item}"),
        (Several, 30, "([call/cc|call-with-current-continuation] (lambda (%K) [(%K)|(%K {item} {item})|(list (%K {item} {item} {item}))|(apply %K {item} (list {item}))]))"),
        (Several, 8, "(apply values [(list)|(list {item})|{item} (list {item})])"),
        (Two, 60, "(values {item} {item})"), (Two, 12, "([call/cc|call-with-current-continuation] (lambda (%K) (list (%K {item} {item}))))"),
        (Two, 9, "[(floor/ -7 2)|(truncate/ -7 2)|(exact-integer-sqrt 17)]"),
        (One, 30, "(values {item})"), (One, 10, "(apply values (list {item}))"), (One, 6, "(values (values {item}))"), (One, 6, "{item}"),
        (Item, 20, "{new-number}"), (Item, 12, "{variable:int}"), (Item, 6, "['()|#f|(list {new-number} {new-number})]"),

        (Goal, 12, "[(if #t {goal} 0)|(if #f 0 {goal})|(if #t {goal})]"),
        (Goal, 12, "[(begin {item} {goal})|(begin {goal})|(begin (values {item} {item}) {goal})]"),
        (Goal, 24, "[(and {goal})|(and #t {goal})|(or {goal})|(or #f {goal})|(when #t 0 {goal})|(unless #f {goal})]"),
        (Goal, 16, "[(cond (#t {goal}))|(cond (#f 0) (else 0 {goal}))|(cond (1 => (lambda (%X) {goal})))|(cond (#f) (1 0 {goal}))]"),
        (Goal, 12, "(case 1 [((1) {goal})|((0) 0) (else {goal})|((1) => (lambda (%X) {goal}))|(else => (lambda (%X) {goal}))])"),
        (Goal, 20, "([let|let*|letrec|letrec*|let %F] ((%x {new-number})) {goal %x:int})"),
        (Goal, 8, "(do ((%I 0 (+ %I 1))) ((= %I 1) [|0 ]{goal}))"),
        (Goal, 16, "[((lambda () {goal}))|((lambda () (define %X 0) {goal}))|(apply (lambda (%X) {goal}) '(0))|((case-lambda ((%X) 0) (() {goal})))]"),
        (Goal, 24, "(dynamic-wind (lambda () 0) (lambda () {goal}) (lambda () {item}))"),
        (Goal, 12, "(parameterize (((make-parameter 0) 1)) {goal})"),
        (Goal, 24, "[(guard (%E (#t 0)) {goal})|(guard (%E [(#t {goal})|(else {goal})|(#t => (lambda (%X) {goal}))]) (raise 0))]"),
        (Goal, 20, "(with-exception-handler [(lambda (%E) 0) (lambda () {goal})|(lambda (%E) {goal}) (lambda () (raise-continuable 0))])"),
        (Goal, 24, "([call/cc|call-with-current-continuation] (lambda (%K) [{goal}|(list (call-with-values (lambda () {goal}) %K))|\
            (dynamic-wind (lambda () 0) (lambda () (call-with-values (lambda () {goal}) %K)) (lambda () {item}))]))"),
        (Goal, 16, "[(call-with-values (lambda () {goal}) values)|(call-with-values (lambda () {several}) (lambda %X {goal}))]"),
        (Goal, 12, "([let-values|let*-values] (((%x %y) {two})) {goal %x:int %y:int})"),
        (Goal, 8, "([let-syntax|letrec-syntax] ((%M (syntax-rules () ((_ %E) %E)))) (%M {goal}))"),
        (Goal, 4, "(call-with-port (open-input-string \"\") (lambda (%X) {goal}))"),
    ],
    // R7RS does not say that the thunks of a wind may give several values.
    unportable: &[(Goal, 12, "(dynamic-wind values (lambda () {goal}) (lambda () {several}))")],
    ..Table::AREA
};
