//! Grows a pool of small programs that, between them, make the rules do all that they can.

use std::collections::BTreeMap;
use std::sync::Arc;

use lamcheck_text::interrupt::is_interrupted;
use rustc_hash::FxHashSet;

use super::sample::Run;
use super::{Programs, Sample};
use crate::definition::Definition;
use crate::expr::{Expr, Op};
use crate::generate::Place;
use crate::ids::{Head, RuleId};
use crate::term::Term;

/// How many of the smallest programs are tried.
const SMALLEST: u64 = 600;
/// Growth ends after so much work, in nodes and judgments, or after so many tries that add nothing.
const WORK: u64 = 1_500_000;
const PATIENCE: u32 = 4000;
/// The most nodes of a program in the pool, unless it is an example.
const LARGEST: u32 = 90;

/// Something that a run does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Event {
    /// With the number of binary digits in how often it is used.
    Uses(RuleId, u32),
    Meet(RuleId, RuleId),
    Has(Head),
    /// An integer has so many whole words of 32 bits.
    Reaches(u64),
    Gives(Head),
    /// A production is this child of another.
    Nests(Head, usize, Head),
}

/// The programs that cases are made from.
#[doc(hidden)]
#[derive(Clone, Default)]
pub struct Pool {
    pub samples: Vec<Arc<Sample>>,
    /// How many of the first are examples.
    pub examples: usize,
    /// For each rule, the samples that use it: those that end normally, and those that fail.
    users: [BTreeMap<RuleId, Vec<usize>>; 2],
}

impl Pool {
    fn add(&mut self, sample: Arc<Sample>) {
        let users = &mut self.users[usize::from(sample.status() != 0)];
        for (rule, _) in &sample.rules {
            users.entry(*rule).or_default().push(self.samples.len());
        }
        self.samples.push(sample);
    }

    /// Only the samples that are `wanted`.
    pub fn only(&self, wanted: impl Fn(&Sample) -> bool) -> Pool {
        let mut pool = Pool::default();
        for (i, sample) in self.samples.iter().enumerate().filter(|(_, own)| wanted(own)) {
            pool.examples += usize::from(i < self.examples);
            pool.add(sample.clone());
        }
        pool
    }

    /// A sample that `fails`, or one that does not. Each rule is as likely as any other to be the reason.
    pub(super) fn pick(&self, rng: &mut fastrand::Rng, fails: bool) -> Option<&Sample> {
        let position =
            rng.choice(self.users[usize::from(fails)].values()).and_then(|all| rng.choice(all));
        Some(&**position.map(|i| &self.samples[*i]).or_else(|| rng.choice(&self.samples))?)
    }
}

/// A pool that is being grown.
struct Growth<'g, 'a> {
    programs: &'g Programs<'a>,
    is_wanted: &'g dyn Fn(&Sample) -> bool,
    pool: Pool,
    /// With whether the program failed.
    seen: FxHashSet<(Event, bool)>,
    work: u64,
}

impl Programs<'_> {
    /// The pool for `seed`, with only the programs that are `wanted`.
    pub fn grow(&self, seed: u64, is_wanted: &dyn Fn(&Sample) -> bool) -> Pool {
        let (pool, seen) = Default::default();
        let mut growth = Growth { programs: self, is_wanted, pool, seen, work: 0 };
        let editor = &mut *self.editor.borrow_mut();
        let examples = example_terms(&self.language.definition);
        for term in &examples {
            growth.offer(term, None, true);
        }
        growth.pool.examples = growth.pool.samples.len();
        for term in editor.random.enumeration.smallest(self.sort, SMALLEST) {
            growth.offer(&term, None, false);
        }
        editor.random.rng.seed(seed);
        let mut stale = 0;
        // Until there is one program, nothing else can be done.
        while growth.work < WORK
            && (stale < PATIENCE || growth.pool.samples.len() < 4)
            && !is_interrupted()
        {
            editor.change_mood();
            let rng = &mut editor.random.rng;
            let (size, fails) = (rng.isize(2..16), rng.u8(..8) == 0);
            let example = rng.choice(&examples).filter(|_| rng.u8(..8) == 0);
            let donor = example.map(|term| self.signature.places(term, self.sort));
            let donor = donor.unwrap_or_else(|| self.donor(&growth.pool, rng));
            let parent = growth.pool.pick(rng, fails).filter(|_| rng.u8(..8) > 0);
            let parent = parent.and_then(|own| self.term(own));
            let run = parent.as_ref().and_then(|term| self.run(term).ok());
            let places = parent.as_ref().map(|term| self.signature.places(term, self.sort));
            for _ in 0..6 {
                let new = match parent.as_ref().zip(places.as_ref()) {
                    Some((parent, places)) => editor.change(parent, places, &donor),
                    None => editor.program(size),
                };
                let is_kept = new.is_some_and(|new| {
                    new.size() <= LARGEST && growth.offer(&new, run.as_ref(), false)
                });
                (stale, growth.work) = (if is_kept { 0 } else { stale + 1 }, growth.work + 10);
            }
        }
        growth.pool
    }

    /// The places of a program to take parts from.
    pub(super) fn donor(&self, pool: &Pool, rng: &mut fastrand::Rng) -> Vec<Place> {
        let term = pool.pick(rng, false).and_then(|sample| self.term(sample));
        term.map_or(Vec::new(), |term| self.signature.places(&term, self.sort))
    }

    /// Whether an interpreter has anything to show for `run`.
    pub(super) fn is_telling(&self, run: &Run) -> bool {
        self.program.prints || run.has_failed || run.answer.printed.length() > 0
    }

    pub(super) fn look_alike(&self, one: &Run, other: &Run) -> bool {
        self.visible(&one.answer) == self.visible(&other.answer)
            && one.answer.printed == other.answer.printed
    }
}

impl Growth<'_, '_> {
    /// Keeps `term` if it does something new. A new shape counts only if the answer is not that of
    /// its `parent`, since the change may be in code that is never run.
    fn offer(&mut self, term: &Term, parent: Option<&Run>, is_example: bool) -> bool {
        let programs = self.programs;
        self.work += u64::from(term.size());
        let run = programs.run(term);
        self.work += match &run {
            Ok(run) => run.coverage.judgments,
            Err(open) => open.work(),
        };
        let Ok(run) = run else { return false };
        let shows = parent.is_none_or(|parent| !programs.look_alike(parent, &run));
        let events = self.events(term, &run, shows).into_iter().map(|own| (own, run.has_failed));
        let new: Vec<_> = events.filter(|event| !self.seen.contains(event)).collect();
        if new.is_empty() && !is_example
            || !programs.is_telling(&run) && programs.language.definition.prints()
        {
            return false;
        }
        self.work += 10 * u64::from(term.size());
        let Some(sample) = programs.admit(term).ok().filter(self.is_wanted) else { return false };
        self.seen.extend(new);
        self.pool.add(Arc::new(sample));
        true
    }

    fn events(
        &self,
        term: &Term,
        Run { answer, coverage, has_failed }: &Run,
        shows: bool,
    ) -> Vec<Event> {
        let programs = self.programs;
        let digits = |count: u64| if *has_failed { 0 } else { count.ilog2().min(3) };
        let uses = coverage.used.iter().map(|(rule, count)| Event::Uses(*rule, digits(*count)));
        let mut events: Vec<_> = uses.collect();
        let (heads, widest) = programs.survey([term]);
        events.extend(heads.into_iter().map(Event::Has));
        events.push(Event::Reaches((widest.max(coverage.widest) / 32).min(2)));
        events.extend(programs.survey(programs.value(answer)).0.into_iter().map(Event::Gives));
        if shows {
            events.extend(coverage.pairs.iter().map(|(one, other)| Event::Meet(*one, *other)));
        }
        if shows && !has_failed {
            let nests = programs.nestings(term).into_iter();
            events.extend(nests.map(|(outer, i, inner)| Event::Nests(outer, i, inner)));
        }
        events
    }
}

/// The largest parts of the examples that are of the sort of programs.
pub fn example_terms(definition: &Definition) -> Vec<Term> {
    let terms =
        definition.examples.iter().flat_map(|example| example.terms()).flat_map(Expr::parts);
    let mut pending: Vec<_> = terms
        .filter_map(|part| if let Op::Constant(term) = &part.op { Some(term) } else { None })
        .collect();
    let sort = definition.program.as_ref().and_then(|program| program.sort);
    let mut found = Vec::new();
    pending.reverse();
    while let Some(term) = pending.pop() {
        if !sort.is_some_and(|sort| definition.signature.is_in(term, sort)) {
            pending.extend(term.children().iter().rev());
        } else if term.size() > 1 && !found.contains(term) {
            found.push(term.clone());
        }
    }
    found
}
