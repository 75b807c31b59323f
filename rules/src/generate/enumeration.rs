//! The terms of each sort in order of size, by number. Atoms are the plainest two of their kind.

use crate::definition::Definition;
use crate::ids::{Head, SortId};
use crate::syntax::Signature;
use crate::term::{Term, Terms};

use super::Vocabulary;

/// The largest size that is counted.
const LARGEST: usize = 24;

/// How many there are of each size. A count that is too large stays at the largest number.
type Counts = [u64; LARGEST + 1];

/// One way to make terms of a sort.
enum Source {
    Atoms(Vec<Term>),
    /// With the counts of the tuples of its children from each one on.
    Production(Head, Vec<Counts>),
}

pub struct Enumeration<'a> {
    signature: &'a Signature,
    sources: Vec<Vec<Source>>,
    counts: Vec<Counts>,
}

impl<'a> Enumeration<'a> {
    pub fn new(definition: &'a Definition, vocabulary: &Vocabulary) -> Enumeration<'a> {
        let signature = &definition.signature;
        let sources = signature.sort_ids().map(|sort| {
            let heads = signature.sort(sort).heads.iter().map(|head| Head(head as u16));
            let source = |head| match vocabulary.plainest(definition, head, sort) {
                Some(atoms) => Source::Atoms(atoms),
                None => {
                    let arity = signature.constructor(head).children.len();
                    let mut tails = vec![Counts::default(); arity + 1];
                    tails[arity][0] = 1;
                    Source::Production(head, tails)
                }
            };
            heads.filter(|_| sort != SortId::ANY).map(source).collect::<Vec<_>>()
        });
        let mut sources: Vec<_> = sources.collect();
        let mut counts = vec![Counts::default(); sources.len()];
        for size in 1..=LARGEST {
            for source in sources.iter_mut().flatten() {
                if let Source::Production(head, tails) = source {
                    extend(tails, &signature.constructor(*head).children, &counts, size - 1);
                }
            }
            for (own, sources) in counts.iter_mut().zip(&sources) {
                own[size] = sources.iter().map(|own| own.count(size)).fold(0, u64::saturating_add);
            }
        }
        Enumeration { signature, sources, counts }
    }

    /// The size of the smallest term of `sort`, or of the carrier of a subset.
    pub fn least(&self, sort: SortId) -> usize {
        self.counts[sort.index()].iter().position(|count| *count > 0).unwrap_or(LARGEST)
    }

    /// The terms of `sort` among the first `count` that have one of its productions at the top.
    pub fn smallest(&self, sort: SortId, count: u64) -> Vec<Term> {
        let tuples = self.tuples(vec![sort]);
        (0..count).map_while(|i| self.tuple(&tuples, i)).flatten().flatten().collect()
    }

    pub fn tuples(&self, sorts: Vec<SortId>) -> Tuples {
        let mut tails = vec![Counts::default(); sorts.len() + 1];
        tails[sorts.len()][0] = 1;
        (0..=LARGEST).for_each(|size| extend(&mut tails, &sorts, &self.counts, size));
        Tuples { sorts, tails }
    }

    /// The tuple with this `number`, or `None` after the last. A number may stand for no tuple, since
    /// a subset is counted as if it had all the terms with its productions at the top.
    pub fn tuple(&self, tuples: &Tuples, mut number: u64) -> Option<Option<Terms>> {
        let size = (0..=LARGEST).find(|size| is_among(&mut number, tuples.tails[0][*size]))?;
        let is_sorted = |terms: &Terms| {
            terms.iter().zip(&tuples.sorts).all(|(term, sort)| self.signature.is_in(term, *sort))
        };
        Some(self.terms(&tuples.sorts, &tuples.tails, size, number).filter(is_sorted))
    }

    fn terms(
        &self,
        sorts: &[SortId],
        tails: &[Counts],
        mut size: usize,
        mut number: u64,
    ) -> Option<Terms> {
        let next = |(sort, rest): (&SortId, &Counts)| {
            let counts = &self.counts[sort.index()];
            let own = (1..=size)
                .find(|own| is_among(&mut number, counts[*own].saturating_mul(rest[size - own])))?;
            let term = self.term(*sort, own, number % counts[own]);
            (size, number) = (size - own, number / counts[own]);
            term
        };
        sorts.iter().zip(&tails[1..]).map(next).collect()
    }

    fn term(&self, sort: SortId, size: usize, mut number: u64) -> Option<Term> {
        let mut sources = self.sources[sort.index()].iter();
        match sources.find(|source| is_among(&mut number, source.count(size)))? {
            Source::Atoms(atoms) => atoms.get(number as usize).cloned(),
            Source::Production(head, tails) => {
                let sorts = &self.signature.constructor(*head).children;
                self.signature.assemble(*head, self.terms(sorts, tails, size - 1, number)?)
            }
        }
    }
}

/// The tuples with a term of each of some sorts.
pub struct Tuples {
    sorts: Vec<SortId>,
    tails: Vec<Counts>,
}

impl Source {
    fn count(&self, size: usize) -> u64 {
        match self {
            Source::Atoms(atoms) => u64::from(size == 1) * atoms.len() as u64,
            Source::Production(_, tails) => tails[0][size - 1],
        }
    }
}

/// Counts the tuples of this `size`, from each of `sorts` on.
fn extend(tails: &mut [Counts], sorts: &[SortId], counts: &[Counts], size: usize) {
    for (i, sort) in sorts.iter().enumerate().rev() {
        let ways = |own: usize| counts[sort.index()][own].saturating_mul(tails[i + 1][size - own]);
        tails[i][size] = (1..=size).map(ways).fold(0, u64::saturating_add);
    }
}

/// Whether `number` is one of the next `count`. If not, those are taken off it.
fn is_among(number: &mut u64, count: u64) -> bool {
    number.checked_sub(count).map(|rest| *number = rest).is_none()
}
