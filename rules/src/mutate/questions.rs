//! Picks the programs that a target is asked about during a diagnosis.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::baseline::Baseline;
use super::diagnosis::Inquest;
use super::neighbours::Neighbours;
use crate::term::Term;
use crate::{Limit, Reply};

/// How many smaller programs than the first, and how many near it, are asked about at the start.
const SMALLER: usize = 12;
const NEAR: usize = 40;
/// How many are asked about in each later round. They are picked from so many near those that
/// fail, and so many donors.
const QUESTIONS: usize = 24;
const CHOICES: usize = 250;
const DONORS: usize = 80;
/// The most suspects, and the most rules, that a round tells apart.
const RIVALS: usize = 24;
const BLAMED: usize = 10;

impl Inquest<'_, '_> {
    /// Passes the programs that have not been asked about, but of `count` few that have no derivation.
    fn novelty(&self, count: usize) -> impl FnMut(&Baseline) -> bool {
        let mut stuck = 0;
        move |baseline| {
            stuck += usize::from(baseline.right.is_none());
            (baseline.right.is_some() || stuck * 5 <= count)
                && baseline.program().is_some_and(|program| !self.asked.contains(program))
        }
    }

    fn near(&self, near: &mut Neighbours, origins: Vec<Term>, count: usize) -> Vec<Baseline> {
        let mut is_novel = self.novelty(count);
        near.of(origins, count, &mut |baseline| Some(is_novel(baseline)))
    }

    fn smaller(&self, program: &Term, near: &Neighbours) -> Vec<Baseline> {
        let smaller = near.editor.random.smaller(program, near.sort).take(SMALLER * 8);
        let smaller = smaller.filter_map(|own| Baseline::of_program(&self.language, own));
        smaller.filter(self.novelty(SMALLER)).take(SMALLER).collect()
    }

    pub fn nearby(&self, program: &Term, near: &mut Neighbours) -> Vec<Term> {
        let mut all = self.smaller(program, near);
        all.extend(self.near(near, vec![program.clone()], NEAR));
        all.iter().flat_map(Baseline::program).cloned().collect()
    }

    /// Programs that some of the likeliest suspects get wrong. While no suspect fits, also those
    /// that use only some of the likeliest rules.
    pub fn telling(&mut self, near: &mut Neighbours) -> Vec<Term> {
        let fewest = self.suspects.first().map_or(0, |best| best.record.passing);
        let rivals = self.suspects.iter().filter(|own| own.record.passing <= fewest).take(RIVALS);
        let rivals: Vec<_> = rivals.map(|suspect| suspect.id).collect();
        let mut blamed = if self.fitting().is_empty() { self.blamed() } else { Vec::new() };
        blamed.truncate(BLAMED);
        let choices = self.choices(near);
        let mut replies = vec![Vec::new(); choices.len()];
        for id in rivals {
            let site = self.mutants.entries[id.index].site;
            self.mutants.with(id, |mutant| {
                for (baseline, replies) in choices.iter().zip(&mut replies) {
                    let found = baseline.deviation(mutant, site);
                    replies.push(found.map(|found| match baseline.reply(&self.language, &found) {
                        Reply::Limit(_) => Reply::Limit(Limit::Fuel),
                        reply => reply,
                    }));
                }
            });
        }
        // Each way to part the rivals gets one question before any gets a second.
        let (mut turns, mut ranked) = (BTreeMap::new(), Vec::new());
        for (baseline, replies) in choices.iter().zip(&replies) {
            let class = |own: &Option<Reply>| {
                own.as_ref().and(replies.iter().position(|other| other == own))
            };
            let classes = Vec::from_iter(replies.iter().map(class));
            let uses = Vec::from_iter(blamed.iter().map(|(rule, _)| baseline.uses(*rule)));
            if classes.iter().any(Option::is_some) || uses.contains(&true) {
                // One that lacks only a few of the rules is the likeliest to fail, and so to clear them.
                let parts =
                    BTreeSet::from_iter(&classes).len() + uses.iter().filter(|own| **own).count();
                let turn = turns.entry((classes, uses)).or_insert(0);
                *turn += 1;
                let size = baseline.program().map(Term::size);
                // A target that hangs takes long to ask.
                let may_hang = replies.iter().flatten().any(|own| matches!(own, Reply::Limit(_)));
                ranked.push(((may_hang, *turn, Reverse(parts), size), baseline));
            }
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.iter().flat_map(|(_, own)| own.program()).take(QUESTIONS).cloned().collect()
    }

    fn choices(&self, near: &mut Neighbours) -> Vec<Baseline> {
        let failing = self.witnesses.iter().filter(|own| own.observation.is_wrong);
        let mut failing: Vec<_> = failing.flat_map(|own| own.baseline.program()).cloned().collect();
        failing.sort_by_key(Term::size);
        failing.truncate(failing.len().div_ceil(2));
        let rng = &mut near.editor.random.rng;
        let picked = rng.choose_multiple(failing.iter().cloned(), SMALLER);
        let mut choices = self.near(near, failing, CHOICES);
        choices.extend(picked.iter().flat_map(|program| self.smaller(program, near)));
        let donors = near.editor.random.rng.choose_multiple(near.donors.iter().cloned(), DONORS);
        let donors = donors.into_iter().filter_map(|own| Baseline::of_program(&self.language, own));
        choices.extend(donors.filter(self.novelty(DONORS)));
        choices
    }
}
