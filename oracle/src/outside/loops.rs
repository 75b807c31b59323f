//! A loop through each tail position of Scheme.

use lamcheck_semantics::Dialect;

use super::Expectation;
use super::features::TAIL_CALLS;
use crate::Case;
use crate::defined::{TargetLanguage, Trial};

/// Each tail position of R7RS 3.5, by name, and the plainest first. A template is a context around
/// `@`, which is the call `(f (- n 1))`, or else a whole program that goes round `N` times.
#[rustfmt::skip]
const TAIL_POSITIONS: &[(&str, &str)] = &[
    ("the alternative of `if`", "@"),
    ("the consequent of `if`", "(if #t @ 0)"),
    ("the consequent of an `if` with no alternative", "(if #t @)"),
    ("the last expression of `begin`", "(begin 1 @)"),
    ("the only expression of `begin`", "(begin @)"),
    ("the last expression of a `lambda`", "((lambda () 1 @))"),
    ("a body with a definition", "((lambda () (define m 1) @))"),
    ("the body of a `lambda` with a rest parameter", "((lambda m @) 1)"),
    ("the body of `let`", "(let ((m 1)) @)"),
    ("the last expression of `let`", "(let ((m 1) (k 2)) 1 @)"),
    ("the body of a `let` with no bindings", "(let () @)"),
    ("the body of `let*`", "(let* ((m 1) (k m)) @)"),
    ("the last expression of `let*`", "(let* ((m 1)) 1 @)"),
    ("the body of `letrec`", "(letrec ((m 1)) @)"),
    ("the body of `letrec*`", "(letrec* ((m 1)) @)"),
    ("the body of a named `let`", "(let g () @)"),
    ("the first clause of `cond`", "(cond (#t @) (else 1))"),
    ("the last expression of a clause of `cond`", "(cond (#t 1 @))"),
    ("a later clause of `cond`", "(cond (#f 1) (#t @) (#t 1))"),
    ("the `else` clause of `cond`", "(cond (#f 1) (else @))"),
    ("the last expression of the `else` clause of `cond`", "(cond (else 1 @))"),
    ("a clause of `cond` after one with only a test", "(cond (#f) (#t @))"),
    ("a clause of `cond` after one with `=>`", "(cond (#f => f) (#t @))"),
    ("the call that `=>` makes in `cond`", "(cond ((- n 1) => f))"),
    ("the first clause of `case`", "(case 1 ((1) @))"),
    ("the last expression of a later clause of `case`", "(case 2 ((1) 1) ((3 2) 1 @) ((4) 1))"),
    ("the `else` clause of `case`", "(case 2 ((1) 1) (else @))"),
    ("the call that `=>` makes in `case`", "(case 1 ((1) => (lambda (m) @)))"),
    ("the call that `else =>` makes in `case`", "(case (- n 1) ((a) 1) (else => f))"),
    ("the last operand of `and`", "(and #t @)"),
    ("the only operand of `and`", "(and @)"),
    ("the last of three operands of `and`", "(and 1 2 @)"),
    ("the last operand of `or`", "(or #f @)"),
    ("the only operand of `or`", "(or @)"),
    ("the last of three operands of `or`", "(or #f #f @)"),
    ("the body of `when`", "(when #t @)"),
    ("the last expression of `when`", "(when #t 1 @)"),
    ("the body of `unless`", "(unless #f @)"),
    ("the last expression of `unless`", "(unless #f 1 @)"),
    ("the result of `do`", "(do () (#t @))"),
    ("the last result of a `do` that has gone round", "(do ((m 0 1)) ((= m 1) 1 @))"),
    ("the call that `apply` makes", "(apply f (list (- n 1)))"),
    ("the call that `apply` makes with operands before the list", "(apply f (- n 1) '())"),
    ("a call whose operator is computed", "((if #t f 0) (- n 1))"),
    ("a call through a parameter", "((lambda (g) (g (- n 1))) f)"),
    ("a call of the loop of a named `let`", "(let g ((m N)) (if (= m 0) 0 (g (- m 1))))"),
    ("the next round of `do`", "(do ((m N (- m 1))) ((= m 0) 0))"),
    ("mutual recursion at the top level", "(define (f n) (if (= n 0) 0 (g n 1))) (define (g n m) (f (- n m))) (f N)"),
    ("mutual recursion in `letrec`", "(letrec ((f (lambda (n) (if (= n 0) 0 (g n 1)))) (g (lambda (n m) (f (- n m))))) (f N))"),
    ("mutual recursion in a body", "((lambda () (define (f n) (if (= n 0) 0 (g n 1))) (define (g n m) (f (- n m))) (f N)))"),
];

/// A loop that goes round through one tail position.
#[derive(Clone)]
pub(crate) struct Loop {
    pub position: &'static str,
    pub short: Trial,
    pub long: Trial,
}

impl TargetLanguage {
    /// For each tail position that the target has: a short loop, and one of so many `iterations`.
    pub fn loops(&self, iterations: u32) -> Vec<Loop> {
        let pair = |name, position: &str| {
            let body = position.replace('@', "(f (- n 1))");
            let source = |count| {
                format!(
                    "((lambda (g) (g g {count})) (lambda (g n) ((lambda (f) (if (= n 0) 0 {body})) (lambda (n) (g g n)))))"
                )
            };
            let defined = |count| format!("(define (f n) (if (= n 0) 0 {body})) (f {count})");
            let source: &dyn Fn(u32) -> String = if position.contains('N') {
                &|count: u32| position.replace('N', &count.to_string())
            } else if self.takes_whole_programs() && self.available().has("define-procedure") {
                &defined
            } else {
                &source
            };
            let mut short = self.admit(&Case::read(Dialect::Scheme, &source(3)).ok()?)?;
            short.features.insert(TAIL_CALLS);
            let expected = Expectation::stated("", Some("0"));
            let long = Trial { source: source(iterations), expected, ..short.clone() };
            Some(Loop { position: name, short, long })
        };
        TAIL_POSITIONS
            .iter()
            .filter(|_| self.available().has(TAIL_CALLS))
            .filter_map(|(name, template)| pair(*name, template))
            .collect()
    }
}
