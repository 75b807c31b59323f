//! Names a fault: the known ones that behave as the target does, here and on further programs.

use std::io;

use lamcheck_semantics::Notation;

use super::audit::{Trial, USUAL_BETAS};
use super::search::Search;
use super::{Behaviour, Expectation, Symptom};
use crate::{CATALOGUE, Fault};

/// For each candidate, so many more programs that it gets wrong are run on the target.
const FURTHER_PROGRAMS: usize = 8;
/// They are looked for among so many generated ones.
const SEARCHED: u64 = 2500;

impl Search<'_> {
    /// What an interpreter with `fault` would do with `trial`, unless it would not finish.
    fn prediction(&self, fault: &Fault, trial: &Trial) -> Option<Expectation> {
        let dialect = self.diff.profile.dialect;
        let outcome = fault.run(&trial.source, dialect).filter(|outcome| outcome.is_finished())?;
        Some(Expectation::of(&outcome, Notation::new(dialect)))
    }

    /// Whether an interpreter with `fault` would get `trial` wrong.
    pub(super) fn deviates(&self, fault: &Fault, trial: &Trial) -> bool {
        self.prediction(fault, trial).is_none_or(|predicted| match predicted.value {
            Some(_) => !trial.expected.is_met_by(&predicted.text(), self.diff.profile.dialect),
            None => trial.expected.value.is_some(),
        })
    }

    /// Whether it would get `trial` wrong, and finish.
    pub(super) fn tells(&self, fault: &Fault, trial: &Trial) -> bool {
        self.prediction(fault, trial).is_some() && self.deviates(fault, trial)
    }

    /// Whether an interpreter with `fault` would do with `trial` what the target `did`.
    pub(super) fn predicts(&self, fault: &Fault, trial: &Trial, did: &Behaviour) -> bool {
        match (self.prediction(fault, trial), did) {
            // Each implementation writes a procedure, or nothing in particular, in its own way.
            (Some(Expectation { value: Some(value), .. }), Behaviour::Answered(answer))
                if value.contains("#<") =>
            {
                !trial.expected.is_met_by(answer, self.diff.profile.dialect)
            }
            (Some(predicted), Behaviour::Answered(answer)) => {
                predicted.is_met_by(answer, self.diff.profile.dialect)
            }
            (Some(predicted), Behaviour::Failed(symptom, _)) => {
                predicted.value.is_none() && *symptom != Symptom::Hang
            }
            // A fault has too little fuel for a long program, and then predicts nothing.
            (None, _) if trial.betas > USUAL_BETAS => false,
            // An endless run hangs, or overflows a stack.
            (None, did) => matches!(did.symptom(), Symptom::Hang | Symptom::Crash | Symptom::Error),
        }
    }

    /// The faults that fit best, and more programs that the target gets wrong as they would.
    pub(super) fn diagnose(
        &self,
        trial: &Trial,
        did: &Behaviour,
    ) -> io::Result<(Vec<&'static Fault>, Vec<Trial>)> {
        let profile = &self.diff.profile;
        let applicable =
            CATALOGUE.iter().filter(|fault| fault.applies_to(profile.dialect, profile.strategy));
        let candidates: Vec<_> =
            applicable.filter(|fault| self.predicts(fault, trial, did)).collect();
        // Small programs, so that how the target's fault differs in detail from ours matters little.
        let (mut further, mut wanted) = (Vec::new(), vec![FURTHER_PROGRAMS; candidates.len()]);
        for index in (0..SEARCHED).take_while(|_| !candidates.is_empty()) {
            let Some(trial) =
                self.auditor.generate(!self.diff.seed, index, 12 + index as usize % 24)
            else {
                continue;
            };
            let telling: Vec<_> =
                candidates.iter().map(|fault| self.tells(fault, &trial)).collect();
            if telling.iter().zip(&wanted).any(|(tells, left)| *tells && *left > 0)
                && !self.is_spoiled(&trial)
            {
                wanted
                    .iter_mut()
                    .zip(&telling)
                    .for_each(|(left, tells)| *left = left.saturating_sub(usize::from(*tells)));
                let did = self.harness.run(&trial.source, &trial.expected)?;
                further.push((trial, did, telling));
            }
            if wanted.iter().all(|left| *left == 0) {
                break;
            }
        }
        let score = |(i, fault): (usize, &&'static Fault)| {
            let right =
                |(trial, did, _): &&(Trial, Behaviour, Vec<bool>)| self.predicts(fault, trial, did);
            let own = further.iter().filter(|(.., telling)| telling[i]);
            // One in four may miss, since the target may have another fault as well.
            let fits = own.clone().filter(right).count() * 4 >= own.count() * 3;
            // Other bugs may have spoiled the programs that would tell.
            let fits = fits
                && (self.report.bugs.is_empty()
                    || further.iter().filter(|(.., telling)| telling[i]).count() >= 3);
            fits.then(|| (further.iter().filter(right).count(), *fault))
        };
        let scores: Vec<_> = candidates.iter().enumerate().filter_map(score).collect();
        let best = scores.iter().map(|(score, _)| *score).max();
        let faults: Vec<_> = scores
            .into_iter()
            .filter(|(score, _)| Some(*score) == best)
            .map(|(_, fault)| fault)
            .collect();
        let shows = |trial: &Trial, did| {
            faults
                .first()
                .is_some_and(|fault| self.tells(fault, trial) && self.predicts(fault, trial, did))
        };
        let witnesses = further
            .iter()
            .filter(|(trial, did, _)| shows(trial, did))
            .map(|(trial, ..)| trial.clone())
            .take(FURTHER_PROGRAMS)
            .collect();
        Ok((faults, witnesses))
    }
}
