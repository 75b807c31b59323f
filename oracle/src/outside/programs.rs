//! The programs that a target is tested on.

use lamcheck_semantics::{Binder, Dialect, Kind, Name, Term};

use super::Expectation;
use super::audit::{Auditor, Trial};
use super::features::TAIL_CALLS;
use crate::generate::{self, Wishes};
use crate::{Case, Fragment};

/// So many programs are tried for one case before it is given up.
const ATTEMPTS: u64 = 24;

/// Families of names such as renaming makes. A normaliser's fresh name may be one of them.
const NAME_SCHEMES: [&str; 8] = [
    "x y z f g a b c d e",
    "a b c d e f g h x y",
    "x x' y x'' y' y'' x''' z z' y'''",
    "x x1 y x2 y1 x11 y2 x3 z z1",
    "x x0 y x1 y0 x00 y1 x2 z z0",
    "x x_1 y x_0 y_1 x_ y_0 x_2 y_ x_1_1",
    "v0 v1 v2 x v3 v4 y v5 v6 v7",
    "x xx y xxx yy z zz xy yx yyy",
];

/// Each tail position, as a context around `@`, which is the call that goes round again.
const TAIL_POSITIONS: [&str; 20] = [
    "@",
    "(if #t @ 0)",
    "(begin 1 @)",
    "((lambda () 1 @))",
    "(let ((m 1)) @)",
    "(let* ((m 1)) @)",
    "(letrec ((m 1)) @)",
    "(letrec* ((m 1)) @)",
    "(let g () @)",
    "((lambda () (define m 1) @))",
    "(cond (#t 1 @))",
    "(cond (#f 1) (else @))",
    "(cond ((- n 1) => f))",
    "(case 1 ((1) @))",
    "(and #t @)",
    "(or #f @)",
    "(when #t @)",
    "(unless #f @)",
    "(do () (#t @))",
    "(apply f (list (- n 1)))",
];

impl Auditor<'_> {
    /// Case `index` of the run with `seed`, unless the target has too little for one to be found.
    pub fn generate(&self, seed: u64, index: u64, size: usize) -> Option<Trial> {
        let (dialect, strategy) = (self.profile.dialect, self.profile.strategy);
        let has = |feature| self.available.has(feature);
        let pure = strategy.is_strong() || !has("numerals") || !has("booleans");
        let lacks = |word: &str| self.all.has(word) && !self.available.has(word);
        let wishes = Wishes { lacks: &lacks, careful: true };
        (0..ATTEMPTS).find_map(|attempt| {
            let number = index.wrapping_mul(ATTEMPTS + 1).wrapping_add(attempt);
            // Small programs are more often defined, so each attempt aims lower.
            let size = (size * 8 / (8 + attempt as usize / 2)).max(4);
            let mut case = generate::case_for(
                Fragment { dialect, strategy, pure },
                &wishes,
                seed,
                number,
                size,
            );
            if dialect == Dialect::Lambda {
                let scheme = NAME_SCHEMES[(number / 2 % NAME_SCHEMES.len() as u64) as usize];
                case = Renamer {
                    names: scheme.split(' ').collect(),
                    seen: Vec::new(),
                    has_let: has("let"),
                }
                .term(&case.term)
                .into();
            }
            // Each program that must fail costs a run of its own.
            self.admit(&case)
                .filter(|trial| trial.expected.value.is_some() || index.is_multiple_of(32))
        })
    }

    /// For each tail position that the target has: a short loop, and one of so many `iterations`.
    pub fn loops(&self, iterations: u32) -> Vec<[Trial; 2]> {
        let pair = |position: &str| {
            let body = position.replace('@', "(f (- n 1))");
            let source = |count| {
                format!(
                    "((lambda (g) (g g {count})) (lambda (g n) ((lambda (f) (if (= n 0) 0 {body})) (lambda (n) (g g n)))))"
                )
            };
            let defined = |count| format!("(define (f n) (if (= n 0) 0 {body})) (f {count})");
            let source: &dyn Fn(u32) -> String =
                if self.whole_programs && self.available.has("define-procedure") {
                    &defined
                } else {
                    &source
                };
            let mut short = self.admit(&Case::read(Dialect::Scheme, &source(3)).ok()?)?;
            short.features.0.insert(TAIL_CALLS);
            let expected = Expectation { output: String::new(), value: Some("0".to_owned()) };
            Some([short.clone(), Trial { source: source(iterations), expected, ..short }])
        };
        TAIL_POSITIONS
            .iter()
            .filter(|_| self.available.has(TAIL_CALLS))
            .filter_map(|position| pair(position))
            .collect()
    }
}

/// Respells a term one name for one, and writes each `let` as a redex if the target has none.
struct Renamer {
    names: Vec<&'static str>,
    seen: Vec<Name>,
    has_let: bool,
}

impl Renamer {
    fn name(&mut self, old: Name) -> Name {
        let position = self.seen.iter().position(|seen| *seen == old).unwrap_or_else(|| {
            self.seen.push(old);
            self.seen.len() - 1
        });
        Name::new(
            &self
                .names
                .get(position)
                .map_or_else(|| "w".repeat(position), |name| (*name).to_owned()),
        )
    }

    fn term(&mut self, term: &Term) -> Term {
        let binder = |this: &mut Self, binder: &Binder| {
            binder.with(binder.params.map(|old| this.name(*old)), this.term(&binder.body))
        };
        let renamed = match term.kind() {
            Kind::Var(old) => Term::var(self.name(*old)),
            _ => lamcheck_semantics::stack::guard(|| term.rebuild(self, Self::term, binder)),
        };
        match renamed.kind() {
            Kind::Let(bound, binder) if !self.has_let => {
                Term::app(Kind::Abs(binder.clone()).into(), bound[0].clone())
            }
            _ => renamed,
        }
    }
}
