//! What a search found, as it is told to the user, whatever the language.

use std::fmt;
use std::time::Duration;

use crate::{Cause, FeatureSet, Symptom, Verdict};

/// A finding in words.
#[derive(Clone, Debug)]
pub struct Account {
    /// How the target goes wrong.
    pub symptom: Symptom,
    /// The program.
    pub source: String,
    /// Its size.
    pub nodes: u64,
    /// The exact text that the target was given.
    pub program: String,
    /// What it must do.
    pub expected: String,
    /// What it did.
    pub actual: String,
    /// The names of what is to blame, the likeliest first.
    pub diagnosis: Vec<&'static str>,
    /// Whether the diagnosis is of faults that behave as the target does.
    pub is_fitted: bool,
    /// The diagnosis in sentences.
    pub explanation: String,
    /// What the failing programs need.
    pub cause: Option<Cause>,
    /// How many failures were put down to this.
    pub count: u64,
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let program =
            if self.symptom == Symptom::OnlyInCompany { &self.program } else { &self.source };
        program.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        writeln!(f)?;
        let rows = [
            ("expected", self.expected.clone()),
            ("actual", self.actual.clone()),
            ("diagnosis", self.explanation.clone()),
        ];
        let cause = self.cause.iter().filter(|_| !self.is_fitted);
        let cause = cause.map(|cause| ("needs", cause.to_string()));
        rows.into_iter().chain(cause).try_for_each(|(title, text)| {
            writeln!(f, "  {title:10} {}", text.replace('\n', "\n             "))
        })
    }
}

/// The totals of a search that has ended.
#[derive(Clone, Debug, Default)]
pub struct Totals {
    /// How many bugs it found.
    pub bugs: usize,
    /// How many cases were asked of the generator.
    pub cases: u64,
    /// How many programs the target was judged on.
    pub compared: u64,
    /// How many of those were ones that must fail.
    pub errors: u64,
    /// The sum of their sizes.
    pub nodes: u64,
    /// How many were not run, because a bug already found would have spoiled them.
    pub avoided: u64,
    /// How many failures there was no time to look into.
    pub unexamined: u64,
    /// Whether it was interrupted.
    pub interrupted: bool,
    /// The features that were left out.
    pub skipped: FeatureSet,
    /// Those of them that there was no time to probe.
    pub unprobed: FeatureSet,
    /// The features whose probes met a bug.
    pub faulty: FeatureSet,
    /// Why it did not do all that it was asked to.
    pub shortfalls: Vec<String>,
    /// The time taken.
    pub elapsed: Duration,
}

impl Totals {
    /// A run that compared nothing, or did not finish, does not pass.
    pub fn verdict(&self) -> Verdict {
        Verdict::of(self.bugs, self.compared > 0 && !self.interrupted && self.unexamined == 0)
    }

    /// The shortfalls, and those that the counts show.
    pub fn warnings(&self) -> Vec<String> {
        let (Totals { avoided, compared, unexamined, .. }, unprobed) = (self, self.unprobed.len());
        let counted = [
            (unprobed > 0).then(|| format!(
                "there was no time to probe {unprobed} of the features: give more --time, or keep \
                 what was learnt with --save-profile"
            )),
            (*unexamined > 0).then(|| format!(
                "there was no time to look into {unexamined} of the failures: give more --time"
            )),
            (avoided > compared).then(|| format!(
                "most programs were not run ({avoided} of {}), since the bugs found would spoil \
                 them: mend those, and run this again",
                avoided + compared
            )),
        ];
        self.shortfalls.iter().cloned().chain(counted.into_iter().flatten()).collect()
    }

    /// What a profile should say of `all` the features: `+NAME` or `-NAME` for each that is settled.
    /// One with a bug is probed again, so that the bug is met at once.
    pub fn settled(&self, all: &FeatureSet) -> Vec<String> {
        let settled = &(all - &self.unprobed) - &self.faulty;
        let present = settled.difference(&self.skipped).map(|f| format!("+{}", f.name()));
        let absent = settled.intersection(&self.skipped).map(|f| format!("-{}", f.name()));
        present.chain(absent).collect()
    }
}
