//! Programs that are like some given ones, with a few things changed.

use lamcheck_text::interrupt::is_interrupted;
use rustc_hash::FxHashSet;

use super::baseline::Baseline;
use crate::Language;
use crate::ids::SortId;
use crate::programs::Editor;
use crate::term::Term;

/// How many nodes a program may have beyond twice those of the largest that was given.
const GROWTH: u32 = 24;
/// How many changes are tried for each program that is wanted.
const TRIES: usize = 12;

pub struct Neighbours<'a> {
    language: &'a Language,
    pub editor: Editor<'a>,
    /// The sort of programs.
    pub sort: SortId,
    /// Programs to take parts from.
    pub donors: Vec<Term>,
}

impl<'a> Neighbours<'a> {
    /// `None` if the language has no programs.
    pub fn new(language: &'a Language, seed: u64, donors: Vec<Term>) -> Option<Neighbours<'a>> {
        let sort = language.definition.program.as_ref()?.sort?;
        let mut editor = Editor::new(language)?;
        editor.random.rng.seed(seed);
        Some(Neighbours { language, editor, sort, donors })
    }

    /// Up to `count` different programs that are `wanted`, and that the language defines. Each is one
    /// change from one of the `origins`, or from an earlier one that has a derivation. It stops
    /// early if `is_wanted` gives `None`.
    pub fn of(
        &mut self,
        mut origins: Vec<Term>,
        count: usize,
        is_wanted: &mut dyn FnMut(&Baseline) -> Option<bool>,
    ) -> Vec<Baseline> {
        let (given, mut found) = (origins.len(), Vec::new());
        let mut seen = FxHashSet::from_iter(origins.iter().cloned());
        let Some(most) = origins.iter().map(|own| own.size() * 2 + GROWTH).max() else {
            return found;
        };
        for _ in 0..count.saturating_mul(TRIES) {
            if found.len() == count || is_interrupted() {
                break;
            }
            let rng = &mut self.editor.random.rng;
            let among = if rng.bool() { given } else { origins.len() };
            let origin = &origins[rng.usize(..among)];
            let new =
                self.change(origin).filter(|new| new.size() <= most && seen.insert(new.clone()));
            let baseline = new.and_then(|new| Baseline::of_program(self.language, new));
            let Some(baseline) = baseline.filter(Baseline::is_specified) else { continue };
            let Some(is_wanted) = is_wanted(&baseline) else { break };
            if is_wanted {
                origins.extend(baseline.right.as_ref().and(baseline.program()).cloned());
                found.push(baseline);
            }
        }
        found
    }

    fn change(&mut self, program: &Term) -> Option<Term> {
        let signature = &self.language.definition.signature;
        let donor = self.editor.random.rng.choice(&self.donors).unwrap_or(program);
        let [places, donor] = [program, donor].map(|own| signature.places(own, self.sort));
        self.editor.change(program, &places, &donor)
    }
}
