//! Macros whose names collide with those of the places where they are used.
//!
//! A template and an operand are both written as ordinary expressions, each in its own scope, with
//! three names between them. Hygiene is what makes that work. Each `sight` lists every variable that it
//! can see, and every variable has a value of its own, so that any capture shows.

use std::sync::LazyLock;

use crate::generate::productions::{Row, Table};
use crate::generate::sort::Sort::*;

/// A weight, the literals and rules of the macro `%M`, and how it is used.
#[rustfmt::skip]
const MACROS: &[(u32, &str, &str)] = &[
    (200, "() (([_|_|%M] %E) {bound-template %E:operand})", "macro"),
    (30, "() ((_ %E) {template %E:operand})", "macro"),
    (60, "() ((_ %V %E) {template %V:binder %E:body})", "binding-macro"),
    (30, "() ((_ %V) {template %V:place})", "assigning-macro"),
    (50, "(%x) ((_ %x) {new-number}) ((_ %E) {new-number})", "matching-macro"),
    // The names that it defines for itself are new at each use.
    (12, "() ((_ %V) (begin (define %x {new-number}) (define (%V) (set! %x (+ %x 100)) {sight %x:int %V:hidden})))", "defining-macro"),
    (12, "() ((_ %V) [(define (%V) {sight %V:hidden})|(begin (begin (define %V (lambda () {sight %V:hidden}))))|(define-values (%V) (lambda () {sight %V:hidden}))])", "defining-macro"),
    (8, "() ((_ %V) (begin (define (%V) (%x)) (define (%x) {sight %x:hidden %V:hidden})))", "defining-macro"),
    (6, "() ((_ %V) (begin (define-syntax %x (syntax-rules () ((_) {sight %x:hidden %V:hidden}))) (define (%V) (%x))))", "defining-macro"),
    (6, "() ((_ %V) (begin (define-record-type %x (%y %F) %P (%F %G)) (define (%V) (%G (%y {new-number})))))", "defining-macro"),
    (20, "() ((_ %N %V) (define-syntax %N (syntax-rules () ((_ %E) (list %V {template %N:hidden %V:hidden %E:operand})))))", "macro-maker"),
    (12, "() ((_ %N %V) (define-syntax %N (syntax-rules () ((_ %x) (list %x %V)))))", "macro-maker"),
    (10, "() ((_ %N %V) (define-syntax %N (syntax-rules () ((_ %x (... ...)) (let ((%y %V)) (list %y %x (... ...)))))))", "macro-maker"),
    (10, "() ((_ %E ...) [(let ((%x {new-number})) (list %E ... %x))|(list (let ((%x {new-number})) (list %x %E)) ...)|((lambda %x (list %x %E ...)) %E ...)])", "variadic-macro"),
    (20, "() ((_ (%V %W) ... %E) [((lambda (%x %V ...) (list %x %E)) {new-number} %W ...)|(let* ((%V %W) ... (%x {new-number})) (list %x %E))|(let ((%x {new-number}) (%V %W) ...) (list %E %x))])", "let-macro"),
];

/// Those that use themselves. Each step brings in a name that is spelled like the last step's.
#[rustfmt::skip]
const RECURSIVE_MACROS: &[(u32, &str, &str)] = &[
    (10, "() ((_) {sight}) ((_ %E %R ...) (let ((%x %E)) (list (%M %R ...) %x)))", "variadic-macro"),
    (12, "() ((_ 0 () %T ...) (list %T ...)) ((_ 0 (%E . %R) %T ...) (let ((%x %E)) (%M 0 %R %T ... %x))) ((_ %E ...) (%M 0 (%E ...)))", "variadic-macro"),
    (18, "() ((_ 0 () (%T %E) ...) [(let ((%T %E) ...) (list %T ...))|((lambda (%T ...) (list %T ...)) %E ...)|(let () (define %T %E) ... (list %T ...))]) \
        ((_ 0 (%E %R ...) %T ...) (%M 0 (%R ...) %T ... (%x %E))) ((_ %E ...) (%M 0 (%E ...)))", "variadic-macro"),
    (8, "() ((_ %E) %E) ((_ (%V %W) %R ...) (let ((%x %W)) (let ((%V %x)) (list %x (%M %R ...)))))", "let-macro"),
];

/// Each way to bind a name around a `goal`, with its weight.
#[rustfmt::skip]
const BINDINGS: &[(u32, &str)] = &[
    (50, "(let ((%x {new-number})) {goal %x:int})"),
    (30, "((lambda (%x) {goal %x:int}) {new-number})"),
    (100, "([let|let*|letrec|letrec*|let %F] ((%x {new-number}) (%y {new-number})) {goal %x:int %y:int})"),
    (20, "[((lambda %x {goal %x:int}) {new-number})|((lambda (%y . %x) {goal %x:int %y:int}) {new-number} {new-number})]"),
    (25, "(let %x () {goal %x:hidden})"),
    (25, "(do ((%x {new-number})) (#t {goal %x:int}))"),
    (40, "[(let () (define %x {new-number}) {goal %x:int})|((lambda () (define %x {new-number}) {goal %x:int}))]"),
    (20, "(let () (define (%x %y) {goal %x:hidden %y:int}) (%x {new-number}))"),
    (40, "([let-values|let*-values] (([(%x %y)|(%x . %y)] (values {new-number} {new-number}))) {goal %x:int %y:int})"),
    (20, "(let () (define-values (%x %y) (values {new-number} {new-number})) {goal %x:int %y:int})"),
    (20, "((case-lambda ((%x) {goal %x:int})) {new-number})"),
    (25, "(guard (%x (#t {goal %x:int})) (raise {new-number}))"),
    (8, "(let () (define-record-type %T (%x) %y) {goal %x:hidden %y:hidden})"),
    (16, "[([let-syntax|letrec-syntax] ((%x (syntax-rules () ((_ . %R) 0)))) {goal %x:hidden})|(let () (define-syntax %x (syntax-rules () ((_ . %R) 0))) {goal %x:hidden})]"),
    (20, "([let*|letrec*] ((%x {new-number}) (%R {goal %x:int})) (list %R %x))"),
    (12, "(let ((%x {goal})) {sight %x:int})"),
];

/// Standard names, each with a template that needs it. The use has bound the name.
#[rustfmt::skip]
const STANDARD_NAMES: &[(&str, &str)] = &[
    ("if", "(if #f 0 %E)"), ("let", "(let ((%x %E)) %x)"), ("lambda", "((lambda () %E))"), ("begin", "(begin 0 %E)"),
    ("or", "(or #f %E)"), ("cond", "(cond (1 %E))"), ("set!", "(let ((%x 0)) (set! %x %E) %x)"), ("quote", "(cons (quote ok) %E)"),
    ("define", "(let () (define %x %E) %x)"), ("list", "(list %E)"), ("+", "(cons (+ 1 2) %E)"), ("cons", "`(1 ,%E)"),
    ("else", "(cond (#f 0) (else %E))"), ("else", "(case 1 ((0) 0) (else %E))"), ("else", "(guard (%x (else %E)) (raise 0))"),
    ("=>", "(cond (1 => (lambda (%x) (list %x %E))))"),
];

#[rustfmt::skip]
const OTHERS: &[Row] = &[
    (Exercise, 600, "(let ((%x {new-number})) {definition %x:int})"),
    (Exercise, 300, "((lambda (%x %y) {definition %x:int %y:int}) {new-number} {new-number})"),
    (Exercise, 200, "(define %x {new-number}) {definition %x:int}"),
    (Exercise, 150, "{definition}"),
    (Exercise, 700, "[{global}|(define %x {new-number}) {global %x:int}|(define %x {new-number}) (define %y {new-number}) {global %x:int %y:int}]"),

    (Use, 200, "({nearest:macro} {view})"),
    (Use, 200, "({nearest:binding-macro} %x {view %x:int})"),
    (Use, 200, "(let ((%x {new-number})) (let ((%R ({nearest:assigning-macro} %x))) (list %R {sight %x:int})))"),
    (Use, 100, "((lambda (%R) (list %R {sight})) ({nearest:assigning-macro} {variable:int}))"),
    (Use, 200, "(list ({nearest:matching-macro} %x) ({nearest:matching-macro} %y) ({nearest:matching-macro} %z))"),
    (Use, 200, "((lambda () [(define %y {new-number}) ({nearest:defining-macro} %x) ({nearest:defining-macro} %G)|({nearest:defining-macro} %x) ({nearest:defining-macro} %G) (define %y {new-number})] \
        (let* ((%A (%x)) (%B (%G)) (%C (%x))) (list %A %B %C {view %x:hidden %y:int}))))"),
    (Use, 200, "((lambda (%x) ({nearest:macro-maker} %N %x) {use %x:int %N:macro}) {new-number})"),
    (Use, 200, "({nearest:variadic-macro} {view} {sight}[| {sight}])"),
    (Use, 200, "({nearest:let-macro} [(%x {sight}) (%y {new-number}) {view %x:int %y:int}|(%x {new-number}) {view %x:int}|{view}])"),

    (Template, 90, "[(list {nearest:operand} {sight})|(cons {sight} {nearest:operand})|{nearest:operand}]"),
    (Template, 180, "[([let|let*|letrec|letrec*|let %F] [((%x {new-number}) ({nearest:binder} {new-number}))|(({nearest:binder} {new-number}) (%x {new-number}))] (list {nearest:body} {sight %x:int}))|\
        ((lambda [(%x {nearest:binder})|({nearest:binder} . %x)] (list {nearest:body} {sight %x:int})) {new-number} {new-number})|\
        ((lambda ({nearest:binder}) (list {nearest:body} {sight})) {new-number})|\
        (do ((%x {new-number}) ({nearest:binder} {new-number})) (#t (list {nearest:body} {sight %x:int})))|\
        (let () (define %x {new-number}) (define {nearest:binder} {new-number}) (list {nearest:body} {sight %x:int}))|\
        (let-values (((%x {nearest:binder}) (values {new-number} {new-number}))) (list {nearest:body} {sight %x:int}))|\
        (guard ({nearest:binder} (#t (list {nearest:body} {sight}))) (raise {new-number}))]"),
    (Template, 90, "(begin (set! {nearest:place} {new-number}) {sight})"),
    (Template, 180, "(begin (set! {variable:int} (list {nearest:place})) [|(set! {nearest:place} {new-number}) ]{sight})"),
    (View, 90, "{sight}"),
    (Sight, 40, "(list {all:int})"), (Sight, 2, "{variable:int}"), (Sight, 1, "{new-number}"),

    // Standard names, which the other side may have bound.
    (Goal, 60, "[(if #t {goal} 0)|(cond (#f 0) (else {goal}))|(cond ({goal} => list))|(or #f {goal})|(begin 0 {goal})|(cons (+ 1 2) {goal})|`(ok ,{goal} ,@(list 0))|\
        (case 'ok ((ok) {goal}) (else 0))|(cons (eq? 'ok (string->symbol \"ok\")) {goal})|(cons '(ok #(ok)) {goal})|(cons (symbol? (vector-ref #(ok) 0)) {goal})|\
        (let ((%x 0)) (cons '%x {goal %x:int}))]"),
    (Goal, 120, "({variable:macro} {goal})"),
    (Goal, 60, "({variable:binding-macro} %x {goal %x:int})"),

    // Which macro or variable a name is.
    (Definition, 30, "(let ((%x {new-number})) (let ((%R ([let-syntax|letrec-syntax] () (define %x {new-number}) %x))) (list %R %x)))"),
    (Definition, 50, "(let ((%x (lambda (%E) (list {new-number} %E)))) (let-syntax ((%M (syntax-rules () ((_ %E) (%x %E))))) {bound-use %x:hidden %M:macro}))"),
    (Definition, 50, "(let-syntax ((%x (syntax-rules () ((_ %E) (list {new-number} %E))))) (let-syntax ((%M (syntax-rules () ((_ %E) (%x %E))))) {bound-use %x:hidden %M:macro}))"),
    (Exercise, 60, "[(define (%x %E) (list {new-number} %E))|(define-syntax %x (syntax-rules () ((_ %E) (list {new-number} %E))))] (define-syntax %M (syntax-rules () ((_ %E) (%x %E)))) {bound-use %x:hidden %M:macro}"),
    (Exercise, 30, "(define-syntax %M (syntax-rules () ((_ %E) (%x %E)))) [(define (%x %E) (list {new-number} %E))|(define-syntax %x (syntax-rules () ((_ %E) (list {new-number} %E))))] {bound-use %x:hidden %M:macro}"),
    (Definition, 30, "(let () (define-syntax %M (syntax-rules () ((_ %E) (%x %E)))) (define (%F) {bound-use %x:hidden %M:macro}) (define (%x %E) (list {new-number} %E)) (%F))"),
    (Definition, 200, "[(let ((%x (lambda (%E) {new-number})))|(let-syntax ((%x (syntax-rules () ((_ %E) {new-number}))))] (list ([let-syntax|letrec-syntax] \
        [((%x (syntax-rules () ((_ %E) {new-number}))) (%y (syntax-rules () ((_ %E) (%x %E)))))|((%y (syntax-rules () ((_ %E) (%x %E)))) (%x (syntax-rules () ((_ %E) {new-number}))))|\
        ((%x (syntax-rules () ((_ 0) (list (%x 1))) ((_ 1) {new-number}))) (%y (syntax-rules () ((_ %E) %E))))] (list (%x 0) (%y 0))) (%x 0)))"),
    (Definition, 100, "(let-syntax ((%x (syntax-rules () ((_ %E) {new-number})))) (list [([let|let*|letrec] ((%x list)) (%x 0))|((lambda (%x) (%x 0)) list)|(let () (define (%x %E) %E) (%x 0))|\
        (let %x ((%E 0)) (if (= %E 0) (%x 1) 0))|(do ((%x list)) (#t (%x 0)))|(let ((%x (%x 0))) %x)|(let-values (((%x) list)) (%x 0))] (%x 0)))"),
    (Exercise, 160, "(define-syntax %x (syntax-rules () ((_ %E) {new-number}))) (list [(let ((%x list)) (%x 0))|((lambda (%x) (%x 0)) list)|(let () (define (%x %E) %E) (%x 0))|\
        (let () (define-syntax %x (syntax-rules () ((_ %E) %E))) (%x 0))] (%x 0))"),
    (Exercise, 20, "(define-syntax %x (syntax-rules () ((_) {new-number}))) (define (%F) (%x)) (define %A (%F)) (define-syntax %x (syntax-rules () ((_) {new-number}))) (list %A (%x))"),
    (Definition, 30, "(let ((%x (lambda () {new-number}))) (let ((%R (let () (define-syntax %x (syntax-rules () ((_) {new-number}))) (%x)))) (list %R (%x))))"),
    (Definition, 24, "(letrec-syntax ((%x (syntax-rules () ((_) {sight %x:hidden %y:hidden}) ((_ %E . %R) (list %E (%y . %R))))) (%y (syntax-rules () ((_) 0) ((_ %E . %R) (%x . %R))))) \
        (let ((%y {new-number})) (%x %y 0 %y[| 0])))"),
    (Definition, 24, "(let-syntax ((%M (syntax-rules () ((_ %K %E) (let ((%x {new-number})) (%K (list %x %E))))))) (let-syntax ((%y (syntax-rules () ((_ %E) {template %E:operand})))) (%M %y {view %y:hidden})))"),
    (Definition, 50, "(let-syntax ((%M (syntax-rules (else =>) ((_ else) 1) ((_ =>) 2) ((_ %E) 3)))) (let-syntax ((%N (syntax-rules () ((_) (list (%M else) (%M =>)))))) \
        (list (%M else) (%N) (let (([else|=>] 0)) (list (%M else) (%M =>) (%N))))))"),
    (Definition, 24, "(let-syntax ((%M (syntax-rules () ((_ %V) (let-syntax ((%N (syntax-rules (%V) ((_ %x) {new-number}) ((_ %E) {new-number})))) (list (%N %V) (%N %x) (%N %y))))))) (list (%M %x) (%M %y)))"),
];

/// `body` in the scope of the macro `%M`, by each local form that can bind it.
fn with_macro(keyword: &str, rules: &str, body: &str) -> &'static str {
    let binding = format!("%M (syntax-rules {rules})");
    format!("[({keyword} (({binding})) {body})|(let () (define-syntax {binding}) {body})]").leak()
}

/// The productions that define `%M`, locally or at the top level, and then have `uses`.
fn definitions(weight: u32, keyword: &str, rules: &str, uses: &str) -> [Row; 2] {
    let global = format!("(define-syntax %M (syntax-rules {rules})) {uses}").leak();
    [(Definition, weight, with_macro(keyword, rules, uses)), (Global, weight, global)]
}

pub(super) static HYGIENE: LazyLock<Table> = LazyLock::new(|| {
    let mut rows = OTHERS.to_vec();
    for (weight, text) in BINDINGS {
        let around = |hole| &*text.replace("{goal", hole).leak();
        rows.push((Goal, *weight, text));
        rows.push((BoundTemplate, weight * 4, around("{template")));
        rows.push((BoundUse, weight * 4, around("{use")));
    }
    let either = "[let-syntax|letrec-syntax]";
    for (macros, keyword) in [(MACROS, either), (RECURSIVE_MACROS, "letrec-syntax")] {
        for (weight, rules, kind) in macros {
            rows.extend(definitions(
                weight * 3,
                keyword,
                rules,
                &format!("{{bound-use %M:{kind}}}"),
            ));
            // This one may land in a template, whose own ellipses it would then have.
            if !rules.contains("...") {
                let body = format!("(let ((%Q {{use %M:{kind}}})) (list %Q {{goal %M:{kind}}}))");
                rows.push((Goal, weight / 8, with_macro(keyword, rules, &body)));
            }
        }
    }
    for (name, template) in STANDARD_NAMES {
        let uses = format!("[(let (({name} #f)) (%M {name}))|((lambda ({name}) (%M {name})) #f)]");
        rows.extend(definitions(16, "let-syntax", &format!("() ((_ %E) {template})"), &uses));
    }
    Table {
        names: "x t y",
        shadowed: "if let list lambda else => set! begin or quote cons + cond",
        productions: rows.leak(),
        ..Table::AREA
    }
});
