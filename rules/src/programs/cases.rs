//! Makes each case from the pool, by changes that leave it running and that show in its answer.

use super::sample::Run;
use super::{Editor, Open, Pool, Programs, Sample};
use crate::term::Term;

/// One case in so many is meant to fail, where the language lets a program fail.
const FAILING: u8 = 6;
/// The most changes that are kept in one case, and the work, in nodes and judgments, for each node
/// that it should have.
const CHANGES: usize = 10;
const WORK: u64 = 60;

/// The most tries to give two variables one name, and the most programs that are joined into one.
const MERGES: u8 = 12;
const PARTS: u8 = 3;

/// A program on its way to being a case.
struct Walk {
    term: Term,
    run: Run,
    /// The last program near it that fails, and the last that has no derivation.
    failing: Option<Term>,
    stuck: Option<Term>,
}

impl Programs<'_> {
    /// Case `index` of the run with `seed`. It has about `size` nodes, unless it is one of the first.
    /// Some have no derivation, if those that are `stuck` are wanted.
    pub fn case(
        &self,
        pool: &Pool,
        (seed, index): (u64, u64),
        size: usize,
        wants_stuck: bool,
        is_wanted: &dyn Fn(&Term) -> bool,
    ) -> Option<Sample> {
        if index < pool.examples as u64 {
            return Some(Sample::clone(&pool.samples[index as usize]));
        }
        let editor = &mut *self.editor.borrow_mut();
        editor.random.rng.seed(seed ^ index.wrapping_mul(0x9E37_79B9_7F4A_7C15));
        (0..3).find_map(|_| {
            let rng = &mut editor.random.rng;
            let (fails, is_near, parts) = (rng.u8(..FAILING) == 0, rng.bool(), rng.u8(1..=PARTS));
            let mut walk = |fails| self.walk(editor, pool, fails, size, is_wanted);
            let last = walk(fails && !is_near)?;
            let mut term = match (last.failing, last.stuck) {
                (Some(failing), _) if fails => failing,
                (_, Some(stuck)) if fails && wants_stuck => return self.stuck(&stuck),
                _ => last.term,
            };
            // To start an interpreter costs more than to run any program, so a sequence gets several.
            for _ in (1..parts).filter(|_| self.signature.sequence_in(self.sort).is_some()) {
                let items = walk(false)?.term.items().cloned().collect();
                let longer = self.signature.prepend(self.sort, items, term.clone());
                let is_fit = |own: &Term| self.run(own).is_ok_and(|run| run.has_failed <= fails);
                term = longer.filter(is_fit).unwrap_or(term);
            }
            self.admit(&term).ok()
        })
    }

    fn walk(
        &self,
        editor: &mut Editor,
        pool: &Pool,
        fails: bool,
        size: usize,
        is_wanted: &dyn Fn(&Term) -> bool,
    ) -> Option<Walk> {
        editor.change_mood();
        let rng = &mut editor.random.rng;
        let (size, term) =
            (rng.usize(size / 2..=size * 2) as u32, self.term(pool.pick(rng, fails)?)?);
        let mut walk = Walk { run: self.run(&term).ok()?, term, failing: None, stuck: None };
        let (most, mut work) = (size.max(walk.term.size()) * 3 / 2 + 4, 0);
        for _ in 0..editor.random.rng.u32(2..=CHANGES as u32 + size / 8) {
            let places = self.signature.places(&walk.term, self.sort);
            while work < WORK * u64::from(size.max(20)) {
                let donor = self.donor(pool, &mut editor.random.rng);
                work += 5;
                let new = editor.change(&walk.term, &places, &donor);
                let Some(new) = new.filter(|new| new.size() <= most && is_wanted(new)) else {
                    continue;
                };
                let run = self.run(&new);
                work += run.as_ref().map_or(new.size().into(), |run| run.coverage.judgments) / 2;
                match run {
                    Ok(run) if run.has_failed && !walk.run.has_failed => walk.failing = Some(new),
                    Ok(run) if self.is_progress(editor, &walk, &new, &run) => {
                        (walk.term, walk.run) = (new, run);
                        break;
                    }
                    Err(Open::Stuck) => walk.stuck = Some(new),
                    Err(open) => work += open.work(),
                    _ => {}
                }
            }
        }
        // The fewer names a program has, the more of them hide one another.
        for _ in 0..editor.random.rng.u8(..=MERGES) {
            let places = self.signature.places(&walk.term, self.sort);
            let Some(new) = editor.merge_names(&walk.term, &places) else { continue };
            if self.run(&new).is_ok_and(|run| self.look_alike(&run, &walk.run)) {
                walk.term = new;
            }
        }
        Some(walk)
    }

    /// Whether `new` tests more than the program of `walk` does, or something else.
    fn is_progress(&self, editor: &mut Editor, walk: &Walk, new: &Term, run: &Run) -> bool {
        let (old, dice) = (&walk.run.coverage, editor.random.rng.u8(..8));
        let is_busier = run.coverage.judgments > old.judgments;
        run.has_failed == walk.run.has_failed
            && self.is_telling(run) >= self.is_telling(&walk.run)
            && run.coverage.judgments * 4 >= old.judgments * 3
            && match self.look_alike(run, &walk.run) {
                false => true,
                // Another name, or another way to the same answer, may be what shows a bug.
                true if new.size() <= walk.term.size() => {
                    dice < 2 && *new != walk.term || dice == 2
                }
                true => {
                    is_busier
                        && dice < if run.coverage.pairs.len() > old.pairs.len() { 4 } else { 1 }
                }
            }
    }
}
