//! Makes a counterexample smaller, such that the premises still hold and the conclusion still fails.

use std::convert::Infallible;

use lamcheck_harness::minimise;
use lamcheck_text::interrupt::is_interrupted;

use super::instances::Instances;
use super::judge::{Effort, Judge, Outcome};
use crate::generate::complexity;
use crate::term::{Term, Terms};

/// How many guesses near a counterexample may fail to be smaller, and how many candidates are tried in all.
const GUESSES: usize = 1_200;
const CANDIDATES: usize = 60_000;
/// How many steps ahead a smaller counterexample is looked for.
const STEPS: usize = 12;

/// Takes out parts of `terms` for as long as that works. A term that no single change makes smaller
/// may still need several at once, as when a type changes, so it then has parts of it derived anew.
pub fn shrink(instances: &mut Instances, judge: &Judge, terms: Terms, effort: Effort) -> Terms {
    let signature = instances.solver.random.signature;
    let measure = |terms: &[Term]| {
        let each = terms.iter().map(|term| complexity(signature, term));
        each.fold((0, 0_u64), |sum, own| (sum.0 + own.0, sum.1.saturating_add(own.1)))
    };
    let mut left = CANDIDATES;
    let mut fails = |instances: &Instances, terms: &Terms| {
        left = left.saturating_sub(1);
        left > 0
            && !is_interrupted()
            && matches!(judge.judge(&instances.statement, terms, effort), Outcome::Broken(_))
    };
    let reduce = |instances: &Instances,
                  terms: Terms,
                  fails: &mut dyn FnMut(&Instances, &Terms) -> bool| {
        let smaller = |terms: &Terms| {
            let step = |terms: &Terms| {
                judge.answers(&instances.successor.as_ref()?.0.relation, terms, effort).0.pop()
            };
            let mut later: Vec<_> = std::iter::successors(step(terms), step).take(STEPS).collect();
            later.retain(|own| measure(own) < measure(terms));
            let terms = terms.clone();
            let changed =
                instances.statement.sorts.iter().enumerate().flat_map(move |(i, sort)| {
                    let (news, terms) =
                        (instances.solver.random.smaller(&terms[i], *sort), terms.clone());
                    news.map(move |new| {
                        let mut terms = terms.clone();
                        terms[i] = new;
                        terms
                    })
                });
            later.into_iter().rev().chain(changed)
        };
        let Ok(least) = minimise::<_, _, Infallible>(terms, smaller, |all| {
            Ok(all.find(|own| fails(instances, own)))
        });
        least
    };
    let mut best = reduce(instances, terms, &mut fails);
    let (mut near, mut misses) = (best.clone(), 0);
    while misses < GUESSES && measure(&best).0 > 2 * best.len() {
        misses += 1;
        let size = instances.solver.random.rng.isize(1..=measure(&best).0 as isize / 2 + 1);
        let Some(guess) = instances.guess(size, &[], Some(&near)).1 else { continue };
        if measure(&guess).0 <= measure(&best).0 + 4 && guess != near && fails(instances, &guess) {
            // One that is a little larger may lead somewhere else.
            near = if misses % 8 == 0 || measure(&guess).0 < measure(&best).0 {
                reduce(instances, guess, &mut fails)
            } else {
                guess
            };
            if measure(&near) < measure(&best) {
                misses = if measure(&near).0 < measure(&best).0 { 0 } else { misses };
                best = near.clone();
            }
        }
    }
    best
}
