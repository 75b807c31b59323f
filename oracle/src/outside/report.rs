//! What testing a target found.

use std::fmt;
use std::time::Duration;

use lamcheck_evaluators::{EvaluatorName, Meter, named};
use lamcheck_semantics::{Dialect, Fuel, Notation, Proof, RuleCounts, Strategy};

use lamcheck_harness::{Account, Behaviour, Cause, Expectation, Finding, Symptom, Totals};

use super::{Features, Profile};
use crate::defined::TargetLanguage;
use crate::{Fault, Verdict};

/// A shrunk program that a target gets wrong.
#[derive(Clone, Debug)]
pub struct Bug {
    /// How it goes wrong.
    pub symptom: Symptom,
    /// The program, in its dialect.
    pub source: String,
    /// The number of its nodes.
    pub nodes: u64,
    /// The exact text that the target was given.
    pub program: String,
    /// What it must do.
    pub expected: Expectation,
    /// What the target did.
    pub actual: Behaviour,
    /// The known faults that behave as the target does, on this and on further programs.
    pub diagnosis: Vec<&'static Fault>,
    /// How many failures were put down to the same cause.
    pub count: u64,
    /// How many programs had been run when it was first seen.
    #[doc(hidden)]
    pub found_at: u64,
    /// The language of the program.
    pub dialect: Dialect,
    /// The strategy that it was run under.
    pub strategy: Strategy,
    pub(crate) cause: Option<Cause>,
}

impl Bug {
    pub(super) fn new(finding: &Finding<TargetLanguage>, profile: &Profile) -> Bug {
        Bug {
            symptom: finding.actual.symptom(),
            source: finding.trial.source.clone(),
            nodes: finding.trial.nodes,
            program: finding.program.clone(),
            expected: finding.trial.expected.clone(),
            actual: finding.actual.clone(),
            diagnosis: finding.diagnosis.clone(),
            cause: finding.cause.clone(),
            count: finding.count,
            found_at: finding.found_at,
            dialect: profile.dialect,
            strategy: profile.strategy,
        }
    }

    /// What its failing programs need, and the passing ones lack.
    #[doc(hidden)]
    pub fn cause(&self) -> Option<&Cause> {
        self.cause.as_ref()
    }

    /// The derivation of the right result, if its strategy has derivations and it is short.
    #[doc(hidden)]
    pub fn proof(&self, ascii: bool) -> Option<Proof> {
        let term = self.dialect.read_term(&self.source).ok()?;
        let env = named(EvaluatorName::Env, self.strategy).filter(|env| env.suits(self.dialect))?;
        let derivation = env.derive(&term, &mut Meter::new(Fuel::Betas(100)))?.ok()?;
        derivation.check(&term).ok()?;
        Some(derivation.proof(Notation::new(self.dialect).with_ascii(ascii)))
    }

    /// It in words.
    #[doc(hidden)]
    pub fn account(&self) -> Account {
        Account {
            symptom: self.symptom,
            source: self.source.clone(),
            nodes: self.nodes,
            program: self.program.clone(),
            expected: self.expected.text(),
            actual: self.actual.to_string(),
            diagnosis: self.diagnosis.iter().map(|fault| fault.name).collect(),
            is_fitted: !self.diagnosis.is_empty(),
            explanation: self.explanation(),
            cause: self.cause.clone(),
            count: self.count,
        }
    }

    /// What the diagnosis says, in a sentence for each fault.
    pub fn explanation(&self) -> String {
        let like = self
            .diagnosis
            .iter()
            .map(|fault| format!("behaves like {}: {}", fault.name, fault.explanation));
        match (self.symptom, &self.diagnosis[..]) {
            (Symptom::OnlyInCompany, _) => {
                "right alone, but wrong after the programs before it in one run".to_owned()
            }
            (_, []) => "no known fault behaves like this".to_owned(),
            _ => like.collect::<Vec<_>>().join("\n"),
        }
    }
}

impl fmt::Display for Bug {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.account().fmt(f)
    }
}

/// The result of testing a target.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DiffReport {
    /// What it gets wrong, one bug for each cause.
    pub bugs: Vec<Bug>,
    /// How many cases were asked of the generator.
    pub cases: u64,
    /// How many generated programs, and loops, it was judged on.
    pub compared: u64,
    /// How many of those were ones that must fail.
    #[doc(hidden)]
    pub errors: u64,
    /// How many were not run, because a bug already found would have spoiled them.
    pub avoided: u64,
    /// The sum of the sizes of those compared.
    #[doc(hidden)]
    pub nodes: u64,
    /// The sum of their β counts.
    #[doc(hidden)]
    pub betas: u64,
    /// How often each rule is used in their derivations.
    #[doc(hidden)]
    pub rules: RuleCounts,
    /// Whether the run was interrupted.
    pub interrupted: bool,
    /// The features that were left out.
    pub skipped: Features,
    /// Those of them that there was no time to probe.
    #[doc(hidden)]
    pub unprobed: Features,
    /// The features whose probes met a bug.
    #[doc(hidden)]
    pub faulty: Features,
    /// The target's profile, with the habits that it showed, if it was probed.
    #[doc(hidden)]
    pub profile: Option<Profile>,
    /// How many failures there was no time to look into.
    #[doc(hidden)]
    pub unexamined: u64,
    /// Why the run did not do all that it was asked to, if it did not.
    pub shortfalls: Vec<String>,
    /// The time taken.
    pub elapsed: Duration,
}

impl DiffReport {
    /// The verdict. A run that compared nothing, or did not finish, does not pass.
    pub fn verdict(&self) -> Verdict {
        self.totals().verdict()
    }

    /// The shortfalls, and those that the counts show.
    #[doc(hidden)]
    pub fn warnings(&self) -> Vec<String> {
        self.totals().warnings()
    }

    /// What any language's report has.
    #[doc(hidden)]
    pub fn totals(&self) -> Totals {
        let DiffReport { cases, compared, errors, nodes, avoided, unexamined, .. } = *self;
        Totals {
            bugs: self.bugs.len(),
            cases,
            compared,
            errors,
            nodes,
            avoided,
            unexamined,
            interrupted: self.interrupted,
            skipped: self.skipped.0.clone(),
            unprobed: self.unprobed.0.clone(),
            faulty: self.faulty.0.clone(),
            shortfalls: self.shortfalls.clone(),
            elapsed: self.elapsed,
        }
    }

    /// For use in a test.
    ///
    /// # Panics
    /// With the report, unless the verdict is `agree`.
    #[track_caller]
    pub fn assert_agrees(&self) {
        assert!(self.verdict() == Verdict::Agree, "{self}");
    }
}

impl fmt::Display for DiffReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {} programs compared", self.verdict(), self.compared)?;
        self.warnings().iter().try_for_each(|shortfall| writeln!(f, "{shortfall}"))?;
        (1..)
            .zip(&self.bugs)
            .try_for_each(|(number, bug)| write!(f, "\n{number}. {}\n\n{bug}", bug.symptom))
    }
}
