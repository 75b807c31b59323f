//! Finds out what a target can do.

use std::io;
use std::time::Instant;

use lamcheck_semantics::{Dialect, Kind, Mention};

use super::audit::Trial;
use super::features::TAIL_CALLS;
use super::harness::Failure;
use super::probes::{probes, simplest};
use super::search::Search;
use super::{Behaviour, Diff, Features, Habits, Harness, Prints, Symptom, Target};

/// What a few small programs have shown of a target.
pub struct Survey {
    /// How it must be talked to.
    pub habits: Habits,
    /// Whether it can run anything at all.
    pub is_alive: bool,
    /// Its features, or all if it was not probed.
    pub features: Features,
}

impl Diff {
    /// Gets to know `target`, and if `probes` is set finds out which features it has.
    #[doc(hidden)]
    pub fn survey(&self, target: &dyn Target, probes: bool) -> io::Result<Survey> {
        let mut search = Search::new(self, target);
        let is_alive = search.is_alive()?;
        if is_alive && probes {
            search.probe()?;
        }
        Ok(Survey {
            habits: search.harness.habits,
            is_alive,
            features: search.auditor.available().clone(),
        })
    }
}

impl Search<'_> {
    /// Whether the target can run anything at all. If it can, this learns its habits.
    pub fn is_alive(&mut self) -> io::Result<bool> {
        let mut first = None;
        for trial in simplest(self.diff.profile.dialect, self.diff.profile.strategy)
            .iter()
            .filter_map(|source| self.trial(source))
            .collect::<Vec<_>>()
        {
            let start = Instant::now();
            let Some(did) = self.harness.failure(&trial)? else {
                self.start_up = start.elapsed();
                return self.learn_habits(&trial).map(|()| true);
            };
            let hung = did.symptom() == Symptom::Hang;
            first.get_or_insert((trial, did));
            if hung {
                break;
            }
        }
        match first {
            Some((trial, did)) if matches!(&did, Behaviour::Answered(text) if self.is_datum(text) && text.trim().lines().count() == 1) => {
                self.record(&trial, did, Vec::new())
            }
            Some((trial, did)) => {
                let program = self.harness.program(&trial.source).replace('\n', " ");
                self.report.shortfalls.push(format!(
                    "the target gave {did}, for the simplest program: {}\n{}",
                    program.trim(),
                    self.advice(&did)
                ));
            }
            None => self
                .report
                .shortfalls
                .push("this dialect has no programs under this strategy".to_owned()),
        }
        Ok(false)
    }

    /// What most often lets a target run the simplest program, given what it `did`.
    fn advice(&self, did: &Behaviour) -> &'static str {
        match (did, self.diff.profile.prints) {
            (Behaviour::Answered(_), _) => {
                "If it prints a banner or a prompt, list that under `prompts` in a profile."
            }
            (Behaviour::Failed(Symptom::Hang, _), _) => {
                "If it reads standard input, leave out {}; if it does not end there, give it a file with {}."
            }
            (_, Prints::Output) => {
                "If it prints each value itself, use --prints value. If it has `display` and no `write`, \
                put `rename: {write: display}` in a profile. If it is no Scheme, give its --dialect."
            }
            _ => {
                "It should print one result for each line. Check --dialect, and whether it needs a file, {}."
            }
        }
    }

    /// `simplest` is a trial that the target gets right.
    fn learn_habits(&mut self, simplest: &Trial) -> io::Result<()> {
        let Harness { target, profile, timeout, .. } = self.harness;
        if profile.prints == Prints::Value && self.harness.is_batched() {
            let output =
                profile.cleaned(&target.run(&self.harness.batch(&[simplest; 2]), timeout)?.output);
            self.harness.habits.is_solitary = profile.answers(&output).len() < 2;
            let note = "the target answers only one line in each run, so each program gets a run of its own";
            self.report.shortfalls.extend(self.harness.habits.is_solitary.then(|| note.to_owned()));
        }
        if let Some(quotation) = self.trial("'1").filter(|_| profile.dialect == Dialect::Scheme)
            && self.harness.failure(&quotation)?.is_some()
        {
            self.harness.habits.spells_quotes = true;
            self.harness.habits.spells_quotes = self.harness.failure(&quotation)?.is_none();
        }
        Ok(())
    }

    /// The trial of a probe's `program`. Where a program is one expression, its definitions go in a body.
    fn probe_trial(&self, program: &str) -> Option<Trial> {
        let in_body = || self.trial(&format!("((lambda () {program}))"));
        self.trial(program)
            .or_else(|| in_body().filter(|_| self.diff.profile.dialect == Dialect::Scheme))
    }

    /// Finds out which features the target has. Gives the probes that it answered wrongly.
    pub fn probe(&mut self) -> io::Result<Vec<(Trial, Behaviour)>> {
        let Diff { profile, assume, exclude, .. } = self.diff;
        let unsettled = probes(profile.dialect, profile.strategy)
            .filter(|p| !assume.has(p.feature) && !exclude.has(p.feature));
        let trials: Vec<_> =
            unsettled.map(|probe| (probe, self.probe_trial(probe.program))).collect();
        let mut absent = exclude.0.clone();
        absent.extend(
            trials.iter().filter(|(_, trial)| trial.is_none()).map(|(probe, _)| probe.feature),
        );
        absent.extend(
            (!self.harness.target.survives_overflow() && !assume.has(TAIL_CALLS))
                .then_some(TAIL_CALLS),
        );
        let mut pending: Vec<_> =
            trials.into_iter().filter_map(|(probe, trial)| Some((probe, trial?))).collect();
        let mut wrong = Vec::new();
        loop {
            if absent.contains("booleans") && profile.dialect == Dialect::Scheme {
                // A target that cannot read a boolean may still make one, and choose by it.
                for (probe, trial) in
                    pending.iter_mut().filter(|(_, trial)| trial.features.has("booleans"))
                {
                    let program = probe.program.replace("#t", "(= 1 1)").replace("#f", "(= 1 2)");
                    *trial = self.probe_trial(&program).unwrap_or(trial.clone());
                }
            }
            // A probe that needs something absent cannot be run, and so counts as refused.
            let blocked = pending.extract_if(.., |(probe, trial)| {
                !probe.optional && !trial.features.0.is_disjoint(&absent)
            });
            absent.extend(blocked.map(|(probe, _)| probe.feature).collect::<Vec<_>>());
            let trials: Vec<_> = pending.iter().map(|(_, trial)| trial).collect();
            let Some(Failure::Alone(position, did)) = self.harness.first_failure(&trials)? else {
                break;
            };
            let Some((probe, trial)) = pending.drain(..=position).next_back() else { break };
            match &did {
                Behaviour::Answered(text)
                    if !probe.optional && (self.is_datum(text) || text.starts_with('"')) =>
                {
                    wrong.push((trial, did))
                }
                _ => drop(absent.insert(probe.feature)),
            }
        }
        // To a pure interpreter `3` and `true` may be free variables, which it prints back.
        if profile.dialect == Dialect::Lambda
            && ["pred", "iszero", "if"].iter().all(|name| absent.contains(name))
        {
            absent.extend(
                ["numerals", "booleans", "succ"].into_iter().filter(|name| !assume.has(name)),
            );
        }
        self.auditor.restrict(Features(&self.auditor.all.0 - &absent));
        Ok(wrong)
    }

    /// Whether `text` ends in a value, on a line of its own. Anything else is taken for a complaint.
    fn is_datum(&self, text: &str) -> bool {
        let last = text.trim().lines().next_back().unwrap_or_default();
        self.diff.profile.dialect.read_value(last).is_ok_and(|value| {
            let is_one = !matches!(value.kind(), Kind::Seq(_));
            is_one
                && value.free().is_empty()
                && (value.kind().binder().is_some() || !value.mentions(Mention::Redex))
        })
    }
}
