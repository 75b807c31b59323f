//! The programs to try in place of one that an interpreter gets wrong.
//!
//! Each try costs a run of the interpreter. So the few changes that most often work come first, place
//! by place, and they go on from the place of the last one that did.

use lamcheck_harness::shortenings;

use super::Programs;
use super::editor::inside;
use crate::generate::{Place, complexity};
use crate::term::Term;

/// How many of its own parts, and how many of the smallest terms, are tried at each place.
const PARTS: usize = 4;
const SMALLEST: u64 = 4;

impl Programs<'_> {
    /// Smaller programs than `term`, each with the number of the place where it differs. They start
    /// at the place `from`.
    pub fn cuts(&self, term: &Term, from: usize) -> impl Iterator<Item = (Term, usize)> {
        let (places, bound) =
            (self.signature.places(term, self.sort), complexity(self.signature, term));
        let from = from.min(places.len());
        (from..places.len()).chain(0..from).flat_map(move |i| {
            let news = self.cuts_at(&places, &places[i]).into_iter();
            let news = news.filter_map(|new| self.signature.replace(term, &places[i].way, new));
            let is_smaller = |new: &Term| {
                self.signature.is_in(new, self.sort) && complexity(self.signature, new) < bound
            };
            Vec::from_iter(news.filter(is_smaller).map(|new| (new, i)))
        })
    }

    /// Simpler programs than `term` of every kind, which are far more.
    pub fn smaller(&self, term: &Term) -> impl Iterator<Item = Term> {
        self.shrinker.smaller(term, self.sort)
    }

    fn cuts_at(&self, places: &[Place], place: &Place) -> Vec<Term> {
        let (signature, Place { way, sort, term }) = (self.signature, place);
        let mut parts: Vec<_> =
            inside(places, place).filter(|own| signature.is_in(&own.term, *sort)).collect();
        let mut news = Vec::new();
        if let Some(sequence) = signature.sequence_in(*sort) {
            let outer = places
                .iter()
                .find(|own| way.split_last().is_some_and(|(_, up)| own.way[..] == *up));
            if outer.is_some_and(|own| own.term.head() == sequence.cons) && way.last() == Some(&1) {
                let rest = term.children().get(1).cloned();
                return rest.into_iter().chain(self.flattened(places, place)).collect();
            }
            let items: Vec<_> = term.items().cloned().collect();
            let (count, end) = (items.len(), signature.assemble(sequence.nil, Default::default()));
            let fewer = [Vec::new()].into_iter().chain(shortenings(items, count));
            news.extend(fewer.filter_map(|items| signature.prepend(*sort, items, end.clone()?)));
            news.extend(self.flattened(places, place));
            // Its tails have been tried.
            parts.retain(|own| own.way.last() != Some(&1) || own.way[way.len()..].contains(&0));
            parts.retain(|own| own.term.size() > 1);
        } else if term.size() > 1 {
            let run = signature.is_in(term, self.sort).then(|| self.run(term).ok());
            let value = run.flatten().and_then(|run| self.value(&run.answer).cloned());
            // Atoms differ in what they do, but the smallest statements hardly.
            let smallest =
                self.shrinker.enumeration.smallest(*sort, SMALLEST).into_iter().enumerate();
            let smallest =
                smallest.filter(|(i, own)| *i == 0 || own.size() == 1).map(|(_, own)| own);
            news.extend(value.into_iter().chain(smallest));
        } else if matches!(term, Term::Variable { .. }) {
            // What gave the variable its value can then go.
            news.extend(self.shrinker.enumeration.smallest(*sort, 2));
        }
        let mut parts = Vec::from_iter(parts.into_iter().take(PARTS).map(|own| own.term.clone()));
        parts.sort_by_key(Term::size);
        news.retain(|new| signature.is_in(new, *sort));
        if way.is_empty() { [parts, news] } else { [news, parts] }.concat()
    }

    /// The sequence at `place`, with a sequence inside its first item in place of that item.
    fn flattened(&self, places: &[Place], place: &Place) -> Vec<Term> {
        let is_within =
            |own: &&Place| own.term.head() == place.term.head() && own.way[place.way.len()] == 0;
        let (inner, rest) = (inside(places, place).find(is_within), place.term.children().get(1));
        let joined = |(inner, rest): (&Place, &Term)| {
            self.signature.prepend(place.sort, inner.term.items().cloned().collect(), rest.clone())
        };
        Vec::from_iter(inner.zip(rest).and_then(joined))
    }
}
