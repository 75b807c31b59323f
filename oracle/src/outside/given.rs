//! Tests a target on the user's own programs.

use std::io;

use lamcheck_semantics::{Dialect, Notation, brief};

use super::audit::{Auditor, Trial};
use super::features::TAIL_CALLS;
use super::probes::probes;
use super::refusal::Refusal;
use super::search::Search;
use super::tail_calls::LOOP_LENGTHS;
use super::{Behaviour, Prints, Profile, Symptom};
use crate::Case;

impl Search<'_> {
    /// Runs each of `cases` alone.
    pub fn given(&mut self, cases: &[Case]) -> io::Result<()> {
        let notation = Notation::new(self.diff.profile.dialect);
        let loops: Vec<_> =
            LOOP_LENGTHS.into_iter().flat_map(|length| self.auditor.loops(length)).collect();
        (self.auditor.fuel, self.auditor.may_redefine) = (self.diff.fuel, true);
        self.auditor.whole_programs = true;
        self.report.cases = cases.len() as u64;
        let mut failures = Vec::new();
        for case in cases {
            let source = case.source(notation);
            let long = loops.iter().map(|own| &own.long).find(|long| long.source == source);
            match long.map_or_else(|| self.trial_of(case), |long| Ok(long.clone())) {
                Ok(trial) => match self.harness.failure(&trial)? {
                    Some(_) if self.is_right_with_other_names(&trial)? => {
                        self.refuse(&source, Refusal::Reserved)
                    }
                    Some(did) => failures.push((trial, did)),
                    None => self.count(&trial),
                },
                Err(why) => self.refuse(&source, why),
            }
        }
        // Shrinking and diagnosis need to know what else the target can run.
        if failures.is_empty() || !self.is_alive()? {
            self.report.compared *= u64::from(failures.is_empty());
            return Ok(());
        }
        let text = |search: &Self, trial: &Trial| search.harness.profile.alone(&trial.source);
        let sent: Vec<_> =
            failures.iter().map(|(trial, _)| self.diff.profile.alone(&trial.source)).collect();
        self.probe(true)?;
        for ((trial, did), sent) in failures.into_iter().zip(sent) {
            // The target may have failed only for want of a habit that has now been learnt.
            let did = match did.symptom() == Symptom::Hang && text(self, &trial) == sent {
                true => did,
                false => self.harness.run(&trial.source, &trial.expected)?,
            };
            let did = Some(did).filter(|did| !self.harness.is_right(&trial, did));
            if let Some(why) = did.as_ref().and_then(|_| self.left_open_by_habit(&trial)) {
                self.refuse(&trial.source, why);
                continue;
            }
            let lacking = trial.features.without(self.auditor.available());
            let is_error = did.as_ref().is_some_and(|did| did.symptom() == Symptom::Error);
            if let Some(feature) = lacking.0.iter().find(|f| is_error && **f != TAIL_CALLS) {
                self.refuse(&trial.source, Refusal::Lacks(feature));
                continue;
            }
            self.count(&trial);
            match did {
                Some(_) if let Some(own) = loops.iter().find(|l| l.long.source == trial.source) => {
                    self.record_loops(vec![own.clone()])?
                }
                Some(did) => self.investigate(&trial, did, &[])?,
                None => {}
            }
        }
        Ok(())
    }

    /// Why `trial` cannot be compared after all, now that the target's habits are known.
    fn left_open_by_habit(&self, trial: &Trial) -> Option<Refusal> {
        let mut auditor = Auditor::new(&self.harness.profile);
        (auditor.fuel, auditor.may_redefine, auditor.whole_programs) = (self.diff.fuel, true, true);
        // A habit such as `no dotted pairs` shows as a feature that is optional.
        let Profile { dialect, strategy, .. } = self.diff.profile;
        let mut optional =
            probes(dialect, strategy).filter(|probe| probe.optional).map(|p| p.feature);
        let lacked = optional.find(|f| trial.features.has(f) && !self.auditor.available().has(f));
        let refusal = || auditor.examine(&Case::read(dialect, &trial.source).ok()?).err();
        lacked.map(Refusal::Lacks).or_else(refusal).filter(|_| !trial.features.has(TAIL_CALLS))
    }

    fn refuse(&mut self, source: &str, why: Refusal) {
        self.report.shortfalls.push(format!("not compared, since {why}: {}", brief(source, 200)));
    }

    /// A target may have a macro, such as `while`, with the name of one of the program's definitions.
    fn is_right_with_other_names(&self, trial: &Trial) -> io::Result<bool> {
        let Profile { dialect, prints, .. } = self.diff.profile;
        let defines = dialect.read(&trial.source).is_ok_and(|p| p.defined_names().next().is_some());
        // A batch renames them.
        let is_right = |did: &Behaviour| self.harness.is_right(trial, did);
        Ok(prints == Prints::Output
            && defines
            && self.harness.together(&[trial])?.done.iter().any(is_right))
    }

    fn trial_of(&self, case: &Case) -> Result<Trial, Refusal> {
        match self.auditor.examine(case) {
            Err(Refusal::SeveralForms | Refusal::Unprintable)
                if let Some(shown) = self.showing_each(case) =>
            {
                self.auditor.examine(&shown)
            }
            examined => examined,
        }
    }

    /// A Scheme program that writes each value but its last, and ends in 0 if it has no last.
    fn showing_each(&self, case: &Case) -> Option<Case> {
        let source = Some(case.source(Notation::new(Dialect::Scheme)))
            .filter(|_| self.diff.profile.prints == Prints::Output)?;
        let forms = Dialect::Scheme.read(&source).ok()?.expressions;
        let shown = self.auditor.silences(&forms).into_iter().zip(&forms).zip(1..).map(
            |((is_silent, form), number)| {
                let text = &source[form.span.range()];
                match (is_silent, number == forms.len()) {
                    (true, true) => format!("{text} 0"),
                    (false, false) => format!("(write {text}) (newline) "),
                    _ => format!("{text} "),
                }
            },
        );
        Case::read(Dialect::Scheme, shown.collect::<String>().trim_end()).ok()
    }
}
