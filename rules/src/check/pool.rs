//! The instances that are worth varying: for each trait that any has had, the smallest that has it.
//!
//! A trait is a meeting of two rules in one run, or of two uses of one name in the term. Most bugs
//! need a few such meetings at once, and are a small change away from a term that has some of them.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use fastrand::Rng;
use lamcheck_text::Name;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet, FxHasher};

use crate::ids::{Head, RuleId};
use crate::run::Coverage;
use crate::term::{Term, Terms};

/// The largest instance that is kept.
const LARGEST: u32 = 60;
/// How many earlier uses of a name each use meets.
const EARLIER_USES: usize = 3;

/// A production, and one of its positions.
type Position = (Head, usize);

#[derive(Hash)]
enum Trait {
    /// One rule stood on the other, or beside it.
    Neighbours(RuleId, RuleId),
    /// Both were used in one run. Each flag tells whether that was more than once.
    Companions((RuleId, bool), (RuleId, bool)),
    /// Where one name stands twice, and the smallest form around both places.
    Sharing(Position, Position, Head),
}

/// The smallest instance with some trait.
struct Best {
    terms: Rc<Terms>,
    size: u32,
    /// How many instances have had the trait.
    count: u32,
}

#[derive(Default)]
pub struct Pool {
    spellings: FxHashSet<u64>,
    /// For the hash of each trait, its position in `best`.
    traits: FxHashMap<u64, usize>,
    best: Vec<Best>,
    last: Option<Rc<Terms>>,
}

impl Pool {
    /// Whether `terms` have not been given before, with the same bound names too.
    pub fn is_unseen(&mut self, terms: &[Term]) -> bool {
        let (mut hasher, mut pending) = (FxHasher::default(), Vec::from_iter(terms));
        while let Some(term) = pending.pop() {
            match term {
                Term::Node(node) => node.head.hash(&mut hasher),
                _ => term.hash(&mut hasher),
            }
            pending.extend(term.children());
        }
        self.spellings.insert(hasher.finish())
    }

    /// Takes in an instance, with the `coverage` and the `work` of its run.
    pub fn add(&mut self, terms: &Terms, coverage: &Coverage, work: u64) {
        // One that is slow to run counts as larger.
        let slowness = (work / 200).try_into().unwrap_or(u32::MAX);
        let size = terms.iter().map(Term::size).fold(slowness, u32::saturating_add);
        if size > LARGEST {
            return;
        }
        let mut pairs: Vec<_> = coverage.pairs.iter().collect();
        let mut used: Vec<_> =
            coverage.used.iter().map(|(rule, count)| (*rule, *count > 1)).collect();
        // The order of a table depends on what it has held before.
        pairs.sort_unstable();
        used.sort_unstable();
        let kept = Rc::new(terms.clone());
        let mut note = |own: Trait| {
            let next = self.best.len();
            let position = *self.traits.entry(FxBuildHasher.hash_one(own)).or_insert(next);
            match self.best.get_mut(position) {
                Some(best) if best.size < size => best.count += 1,
                Some(best) => *best = Best { terms: kept.clone(), size, count: best.count + 1 },
                None => self.best.push(Best { terms: kept.clone(), size, count: 1 }),
            }
        };
        pairs.into_iter().for_each(|(a, b)| note(Trait::Neighbours(*a, *b)));
        for (i, rule) in used.iter().enumerate() {
            used[i..].iter().for_each(|other| note(Trait::Companions(*rule, *other)));
        }
        let mut walk = Walk { note: &mut note, around: Vec::new(), uses: Vec::new() };
        terms.iter().for_each(|term| walk.visit(term, (Head::NIL, 0)));
        self.last = Some(kept);
    }

    pub fn is_empty(&self) -> bool {
        self.best.is_empty()
    }

    /// A small instance with a rare trait, or now and then the last one, so that changes add up.
    pub fn pick(&self, rng: &mut Rng) -> Option<Rc<Terms>> {
        if rng.u8(..8) == 0 {
            return self.last.clone();
        }
        let some = (0..3).filter_map(|_| rng.choice(&self.best));
        let best = some.min_by_key(|best| best.size.pow(2) * (1 + best.count.ilog2()));
        best.map(|best| best.terms.clone())
    }

    /// Two of `rules` that have not met, if a few tries find such a pair.
    pub fn strangers(&self, rules: &[RuleId], rng: &mut Rng) -> Vec<RuleId> {
        let have_met = |[a, b]: &[RuleId; 2]| {
            let own = Trait::Companions((*a.min(b), false), (*a.max(b), false));
            self.traits.contains_key(&FxBuildHasher.hash_one(own))
        };
        let mut pairs = (0..4).filter_map(|_| Some([*rng.choice(rules)?, *rng.choice(rules)?]));
        pairs.find(|pair| !have_met(pair)).map_or(Vec::new(), Vec::from)
    }
}

/// Finds the names that stand twice in a term.
struct Walk<'a> {
    note: &'a mut dyn FnMut(Trait),
    /// The forms around the place that it is at, each with how many uses came before it.
    around: Vec<(Head, usize)>,
    uses: Vec<(Name, Position)>,
}

impl Walk<'_> {
    fn visit(&mut self, term: &Term, position: Position) {
        if let Term::Name(name) | Term::Variable { name, .. } = term {
            let earlier = self.uses.iter().enumerate().filter(|(_, (own, _))| own == name);
            for (i, (_, other)) in earlier.rev().take(EARLIER_USES) {
                let around = self.around.iter().rfind(|(_, before)| *before <= i);
                (self.note)(Trait::Sharing(
                    *other,
                    position,
                    around.map_or(Head::NIL, |own| own.0),
                ));
            }
            self.uses.push((*name, position));
        }
        self.around.push((term.head(), self.uses.len()));
        term.children()
            .iter()
            .enumerate()
            .for_each(|(i, child)| self.visit(child, (term.head(), i)));
        self.around.pop();
    }
}
