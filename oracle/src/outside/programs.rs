//! The programs that a target is tested on.

use lamcheck_semantics::{Binder, Dialect, Kind, Name, Term, stack};

use super::answers::without_let;
use crate::defined::{TargetLanguage, Trial};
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

fn sized(mean: usize, index: u64) -> usize {
    mean * SIZES[(index % 8) as usize] / 8
}

impl TargetLanguage {
    /// Case `index` of the run with `seed`, unless the target has too little for one to be found.
    pub fn generate(&self, seed: u64, index: u64, size: usize) -> Option<Trial> {
        match self.turn(index) {
            (Some(area), number) => self.in_area(area, seed, number, sized(size, number)),
            (None, number) => self.general(seed, number, size),
        }
    }

    /// Case `index` of those that are about no one area.
    pub(super) fn general(&self, seed: u64, index: u64, size: usize) -> Option<Trial> {
        if let Some(trial) = self.edges(seed, index) {
            return Some(trial);
        }
        let size = sized(size, index);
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
        let order = Some(Order { subset: self.subset(), focus });
        let general = || generate::case(fragment, order, seed, number, size);
        if dialect != Dialect::Lambda {
            return general();
        }
        let scheme = NAME_SCHEMES[(number / 8 % NAME_SCHEMES.len() as u64) as usize];
        let names: Vec<_> = scheme.split(' ').map(Name::new).collect();
        if !(is_aimed && strategy.is_strong()) {
            let term = renamed(&general().term, &names, &mut Vec::new());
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
        let names: Vec<_> = NAME_SCHEMES[0].split(' ').map(Name::new).collect();
        self.admit(&renamed(&term, &names, &mut Vec::new()).into())
    }
}

/// `term` with `names` for its own, one for one, in the order in which they are `seen`.
fn renamed(term: &Term, names: &[Name], seen: &mut Vec<Name>) -> Term {
    let name = |seen: &mut Vec<Name>, old: Name| {
        seen.extend((!seen.contains(&old)).then_some(old));
        let position = seen.iter().take_while(|other| **other != old).count();
        names.get(position).copied().unwrap_or_else(|| Name::new(&"q".repeat(position)))
    };
    let binder = |seen: &mut Vec<Name>, binder: &Binder| {
        binder.with(binder.params.map(|old| name(seen, *old)), renamed(&binder.body, names, seen))
    };
    match term.kind() {
        Kind::Var(old) => Term::var(name(seen, *old)),
        _ => stack::guard(|| term.rebuild(seen, |seen, part| renamed(part, names, seen), binder)),
    }
}
