//! A test of one target, the course that it takes, and what it found.

use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroUsize;
use std::time::Duration;

use lamcheck_harness::{
    Account, FeatureSet, Finding, Report, Runner, Settings, Symptom, Target, Totals,
};
use lamcheck_proofs::{Proof, Symbols};
use lamcheck_text::brief;

use super::contact::{is_alive, learn_batches, learn_errors};
use super::features::Features;
use super::language::TargetLanguage;
use super::probes::{Probed, survey};
use super::shared::Shared;
use super::{Conversation, Profile, Search, Trial};
use crate::Language;
use crate::programs::Open;

/// The fuel for the derivation that is shown with a finding.
const PROOF_FUEL: u64 = 200;

/// A test of one target.
pub struct Diff {
    /// How to talk to it.
    pub profile: Profile,
    /// What to generate, and which features to take for granted.
    pub settings: Settings,
    /// How long one run of the target may take.
    pub timeout: Duration,
    /// The number of runs at a time.
    pub jobs: NonZeroUsize,
    /// The most judgments that one of the user's own programs may try.
    pub fuel: u64,
    /// How derivations are written.
    pub symbols: Symbols,
    shared: Shared,
    features: Features,
}

/// A shrunk program that a target gets wrong.
#[derive(Clone, Debug)]
pub struct Bug {
    /// It in words.
    pub account: Account,
    /// The derivation of the right result, if that is short.
    pub proof: Option<Proof>,
}

/// The result of testing a target.
#[derive(Clone, Debug)]
pub struct DiffReport {
    /// What it gets wrong, one bug for each cause.
    pub bugs: Vec<Bug>,
    /// The counts that any language has.
    pub totals: Totals,
    /// The judgments that the programs tried.
    pub judgments: u64,
    /// How often they used each rule and function.
    pub rules: BTreeMap<&'static str, u64>,
    /// The target's profile, with the habits that it showed, unless it could run nothing.
    pub profile: Option<Profile>,
}

/// What a few small programs have shown of a target.
pub struct Survey {
    /// Whether it can run anything at all.
    pub is_alive: bool,
    language: TargetLanguage,
}

impl Survey {
    /// How to talk to it.
    pub fn conversation(&self) -> &Conversation {
        &self.language.conversation
    }

    /// Whether `text` is a program that the language defines, and that the target has the features for.
    pub fn defines(&self, text: &str) -> bool {
        own_trial(&self.language, text).is_ok_and(|trial| self.language.has(&trial.details.sample))
    }
}

impl Diff {
    /// A test of 5,000 programs with seed 0, if `language` has a `program` line that can be run.
    pub fn new(language: &Language) -> Option<Diff> {
        let shared = Shared::new(language)?;
        Some(Diff {
            profile: Profile::default(),
            settings: Settings { cases: 5000, size: 40, ..Settings::default() },
            timeout: Duration::from_secs(5),
            jobs: NonZeroUsize::MIN,
            fuel: 1_000_000,
            symbols: Symbols::Unicode,
            features: shared.with(Features::new),
            shared,
        })
    }

    /// All the features of the language, and those that a list of its forms does not leave out.
    pub fn features(&self) -> (FeatureSet, FeatureSet) {
        (self.features.all(), self.features.implied())
    }

    /// Tests `target` on generated programs, or on those that are `given`, and tells of each bug once
    /// it is confirmed. Fails only if the target cannot be started.
    pub fn run(
        &self,
        target: &dyn Target,
        given: Option<&[String]>,
        announce: &(dyn Fn(Bug) + Sync),
    ) -> io::Result<DiffReport> {
        self.search(target, &|finding| announce(self.bug(finding)), |mut search| {
            let mut probed = None;
            let result = match given {
                Some(texts) => own_programs(&mut search, texts, self.fuel),
                None => generated(&mut search, &mut probed),
            };
            let bugs = Vec::from_iter(search.finish(result)?.iter().map(|own| self.bug(own)));
            let Search { report, language, start, .. } = search;
            let Report {
                cases, compared, avoided, unexamined, tally, interrupted, shortfalls, ..
            } = report;
            let profile = probed.is_some().then(|| language.conversation.profile.clone());
            let Probed { unprobed, faulty, unreached, .. } = probed.unwrap_or_default();
            let mut rules = BTreeMap::new();
            for (rule, count) in tally.rules {
                *rules
                    .entry(language.with(|own| own.language.definition.name_of(rule)))
                    .or_default() += count;
            }
            let totals = Totals {
                bugs: bugs.len(),
                cases,
                compared,
                errors: tally.errors,
                nodes: tally.nodes,
                avoided,
                unexamined,
                interrupted,
                skipped: &language.absent - &unreached,
                unprobed,
                faulty: &faulty | &unreached,
                shortfalls,
                elapsed: start.elapsed(),
            };
            Ok(DiffReport { bugs, totals, judgments: tally.judgments, rules, profile })
        })
    }

    /// Gets to know `target`, and if `probes` is set finds out which features it has.
    pub fn survey(&self, target: &dyn Target, probes: bool) -> io::Result<Survey> {
        self.search(target, &|_| {}, |mut search| {
            let is_alive = meet(&mut search, probes)?.is_some();
            search.language.fuel = Some(self.fuel);
            Ok(Survey { is_alive, language: search.language })
        })
    }

    fn search<T>(
        &self,
        target: &dyn Target,
        announce: &(dyn Fn(&Finding<TargetLanguage>) + Sync),
        course: impl FnOnce(Search) -> T,
    ) -> T {
        let conversation = Conversation::new(self.shared.clone(), self.profile.clone());
        let mut runner = Runner::new(target, conversation.clone(), self.timeout);
        runner.jobs = self.jobs;
        let (features, absent) = (self.features.clone(), self.settings.exclude.clone());
        let (pool, questions, fuel) = Default::default();
        let language = TargetLanguage { conversation, features, absent, pool, questions, fuel };
        Search::with(&self.settings, language, runner, announce, course)
    }

    fn bug(&self, finding: &Finding<TargetLanguage>) -> Bug {
        let Finding { trial, actual, .. } = finding;
        let blame = finding.blame.clone().unwrap_or_default();
        let proof = self.shared.with(|programs| {
            let query = programs.language.read(&trial.source, 0).ok()?;
            let mut proving = programs.language.prove(&query, PROOF_FUEL, self.symbols);
            proving.proofs.pop().filter(|_| proving.reasons.is_empty() && proving.flaw.is_none())
        });
        let account = Account {
            symptom: actual.symptom(),
            source: trial.source.clone(),
            nodes: trial.nodes,
            program: finding.program.clone(),
            expected: trial.expected.told(),
            actual: actual.to_string(),
            is_fitted: !finding.diagnosis.is_empty(),
            diagnosis: blame.names,
            explanation: blame.explanation,
            cause: finding.cause.clone(),
            count: finding.count,
        };
        Bug { account, proof }
    }
}

/// Learns the target's habits, and its features if `probes` is set. Gives `None` if it can run nothing.
fn meet(search: &mut Search, probes: bool) -> io::Result<Option<Probed>> {
    search.language.grow(search.settings.seed);
    if !is_alive(search)? {
        return Ok(None);
    }
    let probed = if probes { survey(search)? } else { Probed::default() };
    learn_errors(search)?;
    Ok(Some(probed))
}

/// Probes the target, and then compares generated programs.
fn generated(search: &mut Search, probed: &mut Option<Probed>) -> io::Result<()> {
    *probed = meet(search, true)?;
    let Some(Probed { passed, wrong, unreached, .. }) = probed else { return Ok(()) };
    learn_batches(search, passed)?;
    let forms = unreached.iter().filter(|own| search.language.features.form(**own).is_some());
    let forms = Vec::from_iter(forms.map(|own| own.name())).join(" ");
    if !forms.is_empty() {
        let note = format!(
            "no program was found that ends well and has these, so add an `example`: {forms}"
        );
        search.report.shortfalls.push(note);
    }
    search.investigate_probes(std::mem::take(wrong))?;
    search.compare(|_| Ok(()))
}

fn own_trial(language: &TargetLanguage, text: &str) -> Result<Trial, String> {
    let sample = language.with(|programs| {
        let source = language.conversation.source(text).ok_or(Open::Unreadable)?;
        let term = programs.parse(&source).ok_or(Open::Unreadable)?;
        match programs.examine(source, &term, language.fuel) {
            Err(Open::Stuck) if language.conversation.profile.signals_errors => {
                programs.stuck(&term).ok_or(Open::Stuck)
            }
            examined => examined,
        }
    });
    match sample.map_err(|open| open.to_string())? {
        sample if language.is_exact(&sample) => Ok(language.trial(sample)),
        _ => Err("it has a huge integer, and the profile has no trait `big-integers`".to_owned()),
    }
}

/// Runs each of `texts` alone.
fn own_programs(search: &mut Search, texts: &[String], fuel: u64) -> io::Result<()> {
    let refuse = |search: &mut Search, text: &str, why: &str| {
        search.report.shortfalls.push(format!("not compared, since {why}: {}", brief(text, 200)))
    };
    (search.language.fuel, search.report.cases) = (Some(fuel), texts.len() as u64);
    let mut failing = Vec::new();
    for text in texts {
        match own_trial(&search.language, text) {
            Ok(trial) if search.runner.failure(&trial)?.is_some() => failing.push(trial),
            Ok(trial) => search.count(&trial),
            Err(why) => refuse(search, text, &why),
        }
    }
    // The target may have failed only for want of a habit or a feature.
    if failing.is_empty() || meet(search, true)?.is_none() {
        search.report.compared *= u64::from(failing.is_empty());
        return Ok(());
    }
    for trial in failing {
        let did = search.runner.run(&trial.source, &trial.expected)?;
        let lacked = trial.features.intersection(&search.language.absent).next().copied();
        let is_refused = did.symptom() == Symptom::Error
            || did.answer().is_some_and(|own| search.runner.protocol.is_no_value(own));
        match lacked {
            _ if search.runner.is_right(&trial, &did) => search.count(&trial),
            Some(feature) if is_refused => {
                refuse(search, &trial.source, &format!("the target lacks `{}`", feature.name()))
            }
            _ => {
                search.count(&trial);
                // A smaller program that takes far longer is most likely endless.
                search.language.fuel = Some(fuel.min(trial.details.sample.judgments * 4 + 1000));
                search.investigate(&trial, did)?;
            }
        }
    }
    Ok(())
}
