//! The programs that a target is tested on.

use lamcheck_semantics::{Binder, Dialect, Kind, Name, Term, stack};

use super::Expectation;
use super::audit::{Auditor, Trial};
use super::expectation::without_let;
use super::features::TAIL_CALLS;
use crate::generate::{self, Focus, Order};
use crate::{Case, Fragment};

/// So many programs are tried for one case before it is given up.
const ATTEMPTS: u64 = 24;

/// Names, each with those that renaming commonly makes of it.
const NAME_SCHEMES: [&str; 10] = [
    "x y z w u v f g",
    "a b c d e f g h",
    "x x' x'' y y' x''' y'' z",
    "x x1 x2 y y1 x11 x3 y2",
    "x x0 x1 y y0 x00 x2 y1",
    "x x_1 x_2 y x_0 y_1 x_1_1 y_0",
    "x x_ x__ y y_ _x x___ z",
    "v0 v1 v2 x v3 v v4 y",
    "x xx xxx y yy xxxx z xy",
    "x y x' y' x1 y1 x'' y''",
];

/// The sizes of successive cases, in eighths of the mean. Small ones shrink best, and come first.
const SIZES: [usize; 8] = [2, 4, 3, 8, 6, 14, 9, 18];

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
        let is_scheme = self.profile.dialect == Dialect::Scheme;
        if is_scheme
            && index % 7 == 5
            && let Some(trial) = self.edges(seed.rotate_left(32) ^ index)
        {
            return Some(trial);
        }
        let size = size * SIZES[(index % 8) as usize] / 8;
        (0..ATTEMPTS).find_map(|attempt| {
            // Small programs are more often defined, so each attempt aims lower.
            let size = (size * 8 / (8 + attempt as usize / 2)).max(4);
            let case = self.candidate(seed, index, attempt, size);
            // Each program that must fail costs a run of its own.
            self.admit(&case).filter(|trial| trial.expected.value.is_some() || index % 32 == 3)
        })
    }

    fn candidate(&self, seed: u64, index: u64, attempt: u64, size: usize) -> Case {
        let (dialect, strategy) = (self.profile.dialect, self.profile.strategy);
        let has = |feature| self.available().has(feature);
        let number = index.wrapping_mul(ATTEMPTS + 1).wrapping_add(attempt);
        // Half the cases take the productions in turn, so that the rarest is soon tried.
        let is_aimed = index.is_multiple_of(2) && attempt < ATTEMPTS / 3;
        let focus = match index % 4 {
            _ if is_aimed => Focus::Turn((index / 2).wrapping_add(index / 509).wrapping_add(seed)),
            1 if attempt < ATTEMPTS / 3 => Focus::Scope,
            _ => Focus::Nothing,
        };
        let fragment = Fragment {
            dialect,
            strategy,
            pure: strategy.is_strong() || !has("numerals") || !has("booleans"),
        };
        let general = || {
            generate::case_for(
                fragment,
                Some(Order { subset: self.subset(), focus }),
                seed,
                number,
                size,
            )
        };
        if dialect != Dialect::Lambda {
            return general();
        }
        let scheme = NAME_SCHEMES[(number / 8 % NAME_SCHEMES.len() as u64) as usize];
        let names: Vec<_> = scheme.split(' ').map(Name::new).collect();
        if !(is_aimed && strategy.is_strong()) {
            let term = Renamer { names, seen: Vec::new() }.term(&general().term);
            return if has("let") { term } else { without_let(&term) }.into();
        }
        let term = generate::clash(&names, seed, number, size.min(24));
        let close = |term: Term, name: &Name| {
            if term.free().contains(*name) { Term::abs(*name, term) } else { term }
        };
        if has("free-variables") { term } else { names.iter().fold(term, close) }.into()
    }

    /// A `lambda` trial with ordinary names in place of its own.
    pub fn plainly_named(&self, trial: &Trial) -> Option<Trial> {
        let term = Dialect::Lambda
            .read_term(&trial.source)
            .ok()
            .filter(|_| self.profile.dialect == Dialect::Lambda)?;
        let names = NAME_SCHEMES[0].split(' ').map(Name::new).collect();
        self.admit(&Renamer { names, seen: Vec::new() }.term(&term).into())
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
                if self.whole_programs && self.available().has("define-procedure") {
                    &defined
                } else {
                    &source
                };
            let mut short = self.admit(&Case::read(Dialect::Scheme, &source(3)).ok()?)?;
            short.features.0.insert(TAIL_CALLS);
            let expected = Expectation::stated("", Some("0"));
            Some([short.clone(), Trial { source: source(iterations), expected, ..short }])
        };
        TAIL_POSITIONS
            .iter()
            .filter(|_| self.available().has(TAIL_CALLS))
            .filter_map(|position| pair(position))
            .collect()
    }
}

/// Respells a term one name for one.
struct Renamer {
    names: Vec<Name>,
    seen: Vec<Name>,
}

impl Renamer {
    fn name(&mut self, old: Name) -> Name {
        let position = self.seen.iter().position(|seen| *seen == old).unwrap_or_else(|| {
            self.seen.push(old);
            self.seen.len() - 1
        });
        self.names.get(position).copied().unwrap_or_else(|| Name::new(&"q".repeat(position)))
    }

    fn term(&mut self, term: &Term) -> Term {
        let binder = |this: &mut Self, binder: &Binder| {
            binder.with(binder.params.map(|old| this.name(*old)), this.term(&binder.body))
        };
        match term.kind() {
            Kind::Var(old) => Term::var(self.name(*old)),
            _ => stack::guard(|| term.rebuild(self, Self::term, binder)),
        }
    }
}
