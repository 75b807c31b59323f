//! A loop through each tail position of Scheme.

use super::Expectation;
use super::probes::TAIL_CALLS;
use crate::defined::{TargetLanguage, Trial};

/// The iterations of the long loops.
pub(crate) const LOOP_LENGTHS: [u32; 3] = [3_000, 30_000, 300_000];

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
    ("the body of `let-values`", "(let-values (((m k) (values 1 2))) @)"),
    ("the last expression of `let*-values`", "(let*-values (((m) 1) (k (values m))) 1 @)"),
    ("a body with `define-values`", "(let () (define-values (m k) (values 1 2)) @)"),
    ("the body of `let-syntax`", "(let-syntax ((m (syntax-rules () ((_) 1)))) @)"),
    ("the last expression of `letrec-syntax`", "(letrec-syntax ((m (syntax-rules () ((_) 1)))) 1 @)"),
    ("a body with `define-syntax`", "(let () (define-syntax m (syntax-rules () ((_) 1))) @)"),
    ("the use of a macro", "(let-syntax ((m (syntax-rules () ((_ e) e)))) (m @))"),
    ("the first clause of `case-lambda`", "((case-lambda (() @) ((m) 1)))"),
    ("the last expression of a later clause of `case-lambda`", "((case-lambda (() 1) (m 1 @)) 1)"),
    ("the call that `call/cc` makes", "(call/cc (lambda (k) @))"),
    ("the call that `call-with-current-continuation` makes", "(call-with-current-continuation (lambda (k) @))"),
    ("the second call that `call-with-values` makes", "(call-with-values (lambda () (- n 1)) f)"),
    ("a chain of `delay-force`", "(letrec ((f (lambda (n) (if (= n 0) (delay 0) (delay-force (f (- n 1))))))) (force (f N)))"),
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

/// The loop for `template`, with `N` for its length: with a definition, and as one expression.
fn spellings(template: &str) -> [String; 2] {
    let body = format!("(if (= n 0) 0 {})", template.replace('@', "(f (- n 1))"));
    match template.contains('N') {
        true => [template.to_owned(), template.to_owned()],
        false => [
            format!("(define (f n) {body}) (f N)"),
            format!(
                "((lambda (g) (g g N)) (lambda (g n) ((lambda (f) {body}) (lambda (n) (g g n)))))"
            ),
        ],
    }
}

impl TargetLanguage {
    /// For each tail position that the target has, a loop of so many `iterations`.
    pub fn loops(&self, iterations: u32) -> impl Iterator<Item = Loop> {
        let may_define = self.takes_whole_programs() && self.available().has("define-procedure");
        TAIL_POSITIONS.iter().filter_map(move |(position, template)| {
            self.new_loop(position, &spellings(template)[usize::from(!may_define)], iterations)
        })
    }

    /// The long loop that `source` is, as it is when a finding is replayed.
    pub fn as_loop(&self, source: &str) -> Option<Loop> {
        let iterations = LOOP_LENGTHS.into_iter().rfind(|n| source.contains(&n.to_string()))?;
        let text = source.replace(&iterations.to_string(), "N");
        let (position, _) =
            TAIL_POSITIONS.iter().find(|(_, own)| spellings(own).contains(&text))?;
        self.new_loop(position, &text, iterations)
    }

    fn new_loop(&self, position: &'static str, text: &str, iterations: u32) -> Option<Loop> {
        let feature = *self.available().0.get(&TAIL_CALLS)?;
        let mut short = self.trial(&text.replace('N', "3"))?;
        short.features.insert(feature);
        let source = text.replace('N', &iterations.to_string());
        let long = Trial { source, expected: Expectation::stated("", Some("0")), ..short.clone() };
        Some(Loop { position, short, long })
    }
}
