//! All that the search for bugs needs to know of a language.

use std::collections::{BTreeSet, HashMap};
use std::{fmt, io};

use crate::{Behaviour, Feature, FeatureSet, Passing, Protocol, Runner, Trial, Trigger};

/// A program of the language `L`.
pub type TrialOf<L> = Trial<<L as Language>::Details>;

/// What a target has done with each text that probing has given it.
pub type Replies = HashMap<String, Behaviour>;

/// A language, as far as one target has it. Each trial that it gives is one that the language
/// defines, and that uses only what the target has. The methods with a default can be left out.
pub trait Language: Sync + Sized {
    /// How to talk to a target.
    type Protocol: Protocol + 'static;
    /// What it keeps with each trial.
    type Details: Clone + Send + Sync + 'static;
    /// A thing that a program has or does, and that a bug may need. The more general ones are less.
    type Mark: Copy + Ord + Send + Sync;
    /// A wrong semantics that can be run.
    type Fault: Copy + Send + Sync;
    /// What it counts of the programs that were compared.
    type Tally: Default + Sync;

    /// Case `index` of the run with `seed`, unless the target has too little for one to be found.
    fn generate(&self, seed: u64, index: u64, size: usize) -> Option<TrialOf<Self>>;

    /// Simpler programs than `trial`, the simplest first.
    fn smaller<'a>(&'a self, trial: &TrialOf<Self>)
    -> Box<dyn Iterator<Item = TrialOf<Self>> + 'a>;

    /// Programs that differ from `trial` in one small thing.
    fn variants(&self, _trial: &TrialOf<Self>) -> Vec<TrialOf<Self>> {
        Vec::new()
    }

    /// `trial`, spelled so that it is easier to read.
    fn plainer(&self, _trial: &TrialOf<Self>) -> Option<TrialOf<Self>> {
        None
    }

    /// `trial`, with what it leaves implicit spelled out, so that a fault can act on that too.
    fn explicit(&self, _trial: &TrialOf<Self>) -> Option<TrialOf<Self>> {
        None
    }

    /// Adds `trial` to `tally`.
    fn count(_tally: &mut Self::Tally, _trial: &TrialOf<Self>) {}

    /// The marks of `trial`.
    fn marks<'t>(&self, trial: &'t TrialOf<Self>) -> &'t BTreeSet<Self::Mark>;

    /// What part `mark` can play in a bug.
    fn role(_mark: Self::Mark) -> Role {
        Role::Ordinary
    }

    /// Where to look for a bug with this `trigger`.
    fn cause(&self, trigger: &Trigger<Self::Mark>, passing: &Passing<Self::Mark>) -> Cause;

    /// The faults that fit what the target `did` with `trial`.
    fn diagnose(
        &self,
        inquiry: &Inquiry<Self>,
        trial: &TrialOf<Self>,
        did: &Behaviour,
    ) -> io::Result<Diagnosis<Self>>;

    /// What `fault` is called. Two faults of one name are one bug.
    fn name(fault: Self::Fault) -> &'static str;

    /// Whether an interpreter with `fault` would get `trial` wrong, or `None` if it would never finish.
    fn is_misled(&self, fault: Self::Fault, trial: &TrialOf<Self>) -> Option<bool>;

    /// Whether it would do with `trial` what the target `did`.
    fn predicts(&self, fault: Self::Fault, trial: &TrialOf<Self>, did: &Behaviour) -> bool;

    /// The probes of the features that are `wanted`. The core comes first, and each probe comes
    /// after those of the features that it uses.
    fn probes(&self, wanted: &dyn Fn(Feature) -> bool) -> Vec<Probe<Self::Details>>;

    /// Whether what a target `did` with `probe` means that it lacks the feature, though it is no error.
    fn is_refusal(&self, _probe: &Probe<Self::Details>, _did: &Behaviour) -> bool {
        false
    }

    /// `text`, with a name that no target knows in place of the word for `feature`. If it has no
    /// such word and `is_program`, this is a program that is only that name.
    fn with_unknown_name(&self, feature: Feature, text: &str, is_program: bool) -> String;

    /// What the `replies` so far show of the target's habits. No program may use what is `excluded`.
    fn habits(&self, _replies: &Replies, _excluded: &FeatureSet) -> Habits<Self> {
        Habits::Open { questions: Vec::new(), remedies: Vec::new() }
    }

    /// From now on the target is talked to by `protocol`.
    fn learn(&mut self, _protocol: &Self::Protocol) {}
}

/// The part that a mark can play in a bug.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Any.
    Ordinary,
    /// It follows from the rest of a program, as what is printed does.
    Effect,
    /// Bugs that need such marks are one bug, however many forms it shows in.
    Pervasive,
}

/// A small program that needs a feature.
pub struct Probe<D> {
    /// The feature.
    pub feature: Feature,
    /// Whether a target may give another answer, which then means that it lacks this.
    pub optional: bool,
    /// The ways to write it, of which the first that uses nothing absent is run.
    pub trials: Vec<Trial<D>>,
}

/// What is known of a target's habits.
pub enum Habits<L: Language> {
    /// This protocol suits it better.
    Learnt(L::Protocol),
    /// Nothing more follows from the replies.
    Open {
        /// The programs that show habits.
        questions: Vec<TrialOf<L>>,
        /// Programs to try, each under another protocol.
        remedies: Vec<(L::Protocol, TrialOf<L>)>,
    },
}

/// What a diagnosis may use.
pub struct Inquiry<'a, L: Language> {
    /// The target.
    pub runner: &'a Runner<'a, L::Protocol>,
    /// The seed of the run.
    pub seed: u64,
    /// Whether a bug that is known already may make the target fail a program.
    pub is_spoiled: &'a dyn Fn(&TrialOf<L>) -> bool,
    /// Whether no bug is known yet.
    pub is_first: bool,
}

/// What a diagnosis found.
pub struct Diagnosis<L: Language> {
    /// The faults that behave as the target does.
    pub faults: Vec<L::Fault>,
    /// More programs that show the first.
    pub witnesses: Vec<TrialOf<L>>,
    /// Programs like the failing one that the target got right.
    pub passing: Vec<TrialOf<L>>,
    /// What to tell the user, if the faults do not say it all.
    pub blame: Option<Blame>,
}

impl<L: Language> Diagnosis<L> {
    /// The diagnosis that has only `faults`, and `witnesses` of the first.
    pub fn of(faults: Vec<L::Fault>, witnesses: Vec<TrialOf<L>>) -> Diagnosis<L> {
        Diagnosis { faults, witnesses, passing: Vec::new(), blame: None }
    }
}

/// What is to blame for a bug.
#[derive(Clone, Debug, Default)]
pub struct Blame {
    /// The likeliest first.
    pub names: Vec<&'static str>,
    /// Bugs with one site are one bug.
    pub site: Option<&'static str>,
    /// In sentences.
    pub explanation: String,
}

/// What the failing programs of a bug need, and the passing ones lack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    /// The keyword, primitive or rule to look at first.
    pub name: &'static str,
    /// Each thing that is needed, in words.
    pub needs: Vec<String>,
    /// The section of the standard, or the rule, that says what must happen.
    pub clause: String,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.needs.join(", and "), self.clause)
    }
}
