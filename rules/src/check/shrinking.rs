//! Makes a counterexample smaller, such that the premises still hold and the conclusion still fails.

use std::convert::Infallible;

use lamcheck_harness::minimise;
use lamcheck_text::cells::CellCount;
use lamcheck_text::interrupt::is_interrupted;

use super::instances::{Instances, without};
use super::judge::{Effort, Judge, Outcome};
use crate::generate::{Place, complexity};
use crate::solver::Sketch;
use crate::term::{Term, Terms};

/// How many guesses may fail to give a smaller counterexample, times the square of its size.
const GUESSES: usize = 20;
/// The work, in cells, that guesses may take without finding one, and that all may take.
const IDLE_WORK: u64 = 3_000_000;
const WORK: u64 = 30_000_000;
/// Above this size there are too many single changes to try, so some guesses come first.
const LARGE: usize = 40;
/// How many steps ahead a smaller counterexample is looked for.
const STEPS: usize = 12;

pub struct Shrinker<'a, 'b> {
    instances: &'a mut Instances<'b>,
    judge: &'a Judge<'a>,
    effort: Effort,
    start: CellCount,
}

impl<'a, 'b> Shrinker<'a, 'b> {
    pub fn new(instances: &'a mut Instances<'b>, judge: &'a Judge<'a>, effort: Effort) -> Self {
        Shrinker { instances, judge, effort, start: CellCount::now() }
    }

    /// Takes out parts of `terms` for as long as that works. What is left may still need several changes
    /// at once, as when a type stands in three places, so parts of it are then derived anew.
    pub fn shrink(&mut self, mut terms: Terms) -> Terms {
        for _ in 0..20 * GUESSES {
            let nodes = self.measure(&terms).0;
            if nodes <= LARGE || !self.goes_on() {
                break;
            }
            let guess = self.guess(&terms);
            terms =
                guess.filter(|own| self.measure(own).0 < nodes && self.fails(own)).unwrap_or(terms);
        }
        let mut best = self.reduce(terms);
        let (mut near, mut misses, mut idle) = (best.clone(), 0, CellCount::now());
        while misses < GUESSES * self.measure(&best).0.min(20).pow(2)
            && self.measure(&best).0 > 2 * best.len()
            && idle.made_since() < IDLE_WORK
            && self.goes_on()
        {
            misses += 1;
            let least = self.measure(&best);
            let Some(guess) = self.guess(&near) else { continue };
            // One that is a little larger may lead somewhere else.
            let is_near = self.measure(&guess).0 <= least.0 + 2 + least.0 / 2;
            if is_near && self.instances.pool.is_unseen(&guess) && self.fails(&guess) {
                let reduced = self.reduce(guess);
                let own = self.measure(&reduced);
                (misses, idle) = if own.0 < least.0 {
                    (0, CellCount::now())
                } else {
                    (misses + 2 * least.0, idle)
                };
                near = if own.0 <= least.0 + 2 { reduced.clone() } else { best.clone() };
                best = if own < least { reduced } else { best };
            }
        }
        best
    }

    fn measure(&self, terms: &[Term]) -> (usize, u64) {
        let each =
            terms.iter().map(|term| complexity(self.instances.solver.random.signature, term));
        each.fold((0, 0), |sum, own| (sum.0 + own.0, sum.1.saturating_add(own.1)))
    }

    fn goes_on(&self) -> bool {
        self.start.made_since() < WORK && !is_interrupted()
    }

    fn fails(&self, terms: &Terms) -> bool {
        matches!(
            self.judge.judge(&self.instances.statement, terms, self.effort),
            Outcome::Broken(_)
        )
    }

    fn reduce(&self, terms: Terms) -> Terms {
        let smaller = |terms: &Terms| self.smaller(terms.clone()).take_while(|_| self.goes_on());
        let Ok(least) =
            minimise::<_, _, Infallible>(terms, smaller, |all| Ok(all.find(|own| self.fails(own))));
        least
    }

    /// What `terms` step to, and then what one change makes of them.
    fn smaller(&self, terms: Terms) -> impl Iterator<Item = Terms> {
        let Instances { solver, statement, successor, .. } = &*self.instances;
        let step = |terms: &Terms| {
            self.judge.answers(&successor.as_ref()?.0.relation, terms, self.effort).0.pop()
        };
        let mut later: Vec<_> = std::iter::successors(step(&terms), step).take(STEPS).collect();
        later.retain(|own| {
            own.iter().all(|term| term.size() < 10_000) && self.measure(own) < self.measure(&terms)
        });
        let changed = statement.sorts.iter().enumerate().flat_map(move |(i, sort)| {
            let (news, terms) = (solver.random.smaller(&terms[i], *sort), terms.clone());
            news.map(move |new| {
                let mut terms = terms.clone();
                terms[i] = new;
                terms
            })
        });
        later.into_iter().rev().chain(changed)
    }

    /// A small instance from nothing, or one like `near` in which some parts are new: perhaps all of one sort.
    fn guess(&mut self, near: &Terms) -> Option<Terms> {
        let mut rng = self.instances.solver.random.rng.fork();
        if rng.u8(..5) < 2 {
            let size = rng.isize(2..=self.measure(near).0 as isize * 2 / 3 + 2).min(16);
            return self.instances.complete(&vec![Sketch::Nothing; near.len()], size);
        }
        let (mut base, mut holes) = (near.clone(), Vec::<(usize, Place)>::new());
        let places = self.instances.places(near);
        // A part may take the place of what is around it.
        let (i, outer) = rng.choice(&places)?;
        let inner = places.iter().filter(|(own, place)| {
            own == i && place.sort == outer.sort && place.way.starts_with(&outer.way)
        });
        if let Some((_, inner)) = rng.choice(inner.collect::<Vec<_>>()).filter(|_| rng.u8(..3) == 0)
        {
            base[*i] = self.instances.solver.random.signature.replace(
                &near[*i],
                &outer.way,
                inner.term.clone(),
            )?;
        }
        let mut places = self.instances.places(&base);
        let (_, sample) = rng.choice(&places)?;
        if rng.u8(..4) > 0
            && places.iter().all(|(_, own)| own.sort != sample.sort || !own.way.is_empty())
        {
            holes.extend(places.iter().filter(|(_, own)| own.sort == sample.sort).cloned());
            places.retain(|(_, own)| own.sort != holes[0].1.sort);
        }
        for _ in 0..rng.usize(usize::from(holes.is_empty())..=3) {
            let (_, hole) = rng.choice(&places)?;
            let takes_all = rng.bool();
            holes.extend(
                places
                    .iter()
                    .filter(|(_, own)| own.way == hole.way || takes_all && own.term == hole.term)
                    .cloned(),
            );
        }
        self.instances.complete(&without(&base, &holes), [1, 1, 2, 3, 4][rng.usize(..5)])
    }
}
