//! The dialects, as the harness sees them.

use std::io;

use lamcheck_harness::{
    Behaviour, Cause, Feature, FeatureSet, Habits, Inquiry, Language, Passing, Probe, Probed,
    Replies, Role, Trigger,
};
use lamcheck_semantics::{Dialect, Name, Primitive, Rule};

use super::diagnose::Diagnosis;
use super::marks::{Mark, Marks};
use super::probes::{Sign, TAIL_CALLS};
use super::protocol::respelled;
use super::standard::owner;
use super::{DiffReport, Features, Profile, Search, cause, habits, probes};
use crate::defined::{Details, TargetLanguage, Trial};
use crate::{Case, Fault};

/// What no target has a meaning for.
const UNKNOWN_NAME: &str = "qqq";

/// Features that a probe of another can do without, and how.
const SUBSTITUTES: [(&str, &[(&str, &str)]); 2] = [
    ("booleans", &[("#t", "(= 1 1)"), ("#f", "(= 1 2)")]),
    ("call/cc", &[("call/cc", "call-with-current-continuation")]),
];

impl Language for TargetLanguage {
    type Protocol = Profile;
    type Details = Details;
    type Mark = Mark;
    type Fault = &'static Fault;
    /// Only the dialects' own fields are filled in as the search goes.
    type Tally = DiffReport;

    fn generate(&self, seed: u64, index: u64, size: usize) -> Option<Trial> {
        TargetLanguage::generate(self, seed, index, size)
    }

    fn smaller<'a>(&'a self, trial: &Trial) -> Box<dyn Iterator<Item = Trial> + 'a> {
        let dialect = self.profile.dialect;
        let cases =
            Case::read(dialect, &trial.source).into_iter().flat_map(move |c| c.smaller(dialect));
        Box::new(cases.filter_map(|case| self.admit(&case)))
    }

    fn variants(&self, trial: &Trial) -> Vec<Trial> {
        self.variants_of(trial)
    }

    fn plainer(&self, trial: &Trial) -> Option<Trial> {
        self.plainly_named(trial)
    }

    /// A primitive is a constant to the faults, but a variable to most targets.
    fn explicit(&self, trial: &Trial) -> Option<Trial> {
        let is_primitive = |name| Primitive::named(Dialect::Scheme, Name::new(name)).is_some();
        let hidden = self.marks_of(trial).iter().filter_map(|mark| match *mark {
            Mark::Binds(name) if is_primitive(name) => Some(name),
            _ => None,
        });
        let names = Vec::from_iter(hidden).join(" ");
        let source = format!("((lambda ({names}) {}) {names})", trial.source);
        let applies = self.profile.dialect == Dialect::Scheme && !names.is_empty();
        applies.then(|| Trial { source, ..trial.clone() })
    }

    fn count(sums: &mut DiffReport, trial: &Trial) {
        Rule::ALL.iter().for_each(|rule| sums.rules[*rule] += trial.details.rules[*rule]);
        sums.errors += u64::from(trial.expected.value.is_none());
        sums.nodes += trial.nodes;
        sums.betas += trial.details.betas;
    }

    fn marks<'t>(&self, trial: &'t Trial) -> &'t Marks {
        self.marks_of(trial)
    }

    fn role(mark: Mark) -> Role {
        match mark {
            Mark::Prints(_) => Role::Effect,
            // An expander that lets a variable hide one of its words does so for many.
            Mark::Binds(_) => Role::Pervasive,
            _ => Role::Ordinary,
        }
    }

    fn cause(&self, trigger: &Trigger<Mark>, passing: &Passing<Mark>) -> Cause {
        cause::cause(trigger, passing, self.profile.dialect)
    }

    fn diagnose(
        &self,
        inquiry: &Inquiry<Self>,
        trial: &Trial,
        did: &Behaviour,
    ) -> io::Result<lamcheck_harness::Diagnosis<Self>> {
        let (faults, witnesses) = Diagnosis { language: self, inquiry }.diagnose(trial, did)?;
        Ok(lamcheck_harness::Diagnosis::of(faults, witnesses))
    }

    fn name(fault: &'static Fault) -> &'static str {
        fault.name
    }

    fn is_misled(&self, fault: &'static Fault, trial: &Trial) -> Option<bool> {
        let prediction = &self.predictions([fault], trial)[0];
        prediction.is_some().then(|| self.is_wrong(prediction, trial))
    }

    fn predicts(&self, fault: &'static Fault, trial: &Trial, did: &Behaviour) -> bool {
        self.came_true(&self.predictions([fault], trial)[0], trial, did)
    }

    fn probes(&self, wanted: &dyn Fn(Feature) -> bool) -> Vec<Probe<Details>> {
        let is_scheme = self.profile.dialect == Dialect::Scheme;
        let trial = |program: &str| {
            // Where a program is one expression, its definitions go in a body.
            let in_body = || self.trial(&format!("((lambda () {program}))")).filter(|_| is_scheme);
            self.trial(program).or_else(in_body)
        };
        let probe = |probe: probes::Probe| {
            let mut ways = Vec::from_iter(probe.programs().map(str::to_owned));
            for (feature, words) in SUBSTITUTES.iter().filter(|_| is_scheme) {
                let replace =
                    |text: String, (ours, other): &(&str, &str)| text.replace(ours, other);
                let others = ways.iter().map(|way| words.iter().fold(way.clone(), replace));
                let is_new = |way: &String| !ways.contains(way) && probe.feature.name() != *feature;
                ways.extend(Vec::from_iter(others.filter(is_new)));
            }
            // Each error costs a run of the target, unless it is caught.
            let is_procedure =
                Primitive::named(Dialect::Scheme, Name::new(owner(probe.feature.name())));
            if is_scheme && probe.is_rare && is_procedure.is_some() && probe.refusal == Sign::Error
            {
                ways.insert(0, format!("(guard (e (#t '{UNKNOWN_NAME})) {})", ways[0]));
            }
            let trials = ways.iter().filter_map(|way| trial(way)).collect();
            Probe { feature: probe.feature, optional: probe.refusal != Sign::Error, trials }
        };
        let all = probes::probes(self.profile.dialect, self.profile.strategy);
        all.filter(|probe| wanted(probe.feature)).map(probe).collect()
    }

    fn is_refusal(&self, probe: &Probe<Details>, did: &Behaviour) -> bool {
        // A sentence is a complaint, in whatever words.
        let is_sentence = |line: &str| {
            line.contains(' ')
                && !line.starts_with(['(', '[', '<', '#', '"'])
                && !self.profile.is_datum(line)
        };
        // What is optional in `lambda` is not in the syntax of a pure evaluator at all.
        let Profile { dialect, strategy, .. } = self.profile;
        let is_lenient =
            |own: probes::Probe| own.feature == probe.feature && own.refusal == Sign::AnyFailure;
        probe.optional
            && (dialect == Dialect::Lambda || probes::probes(dialect, strategy).any(is_lenient))
            || did.answer().and_then(|text| text.lines().next_back()).is_some_and(is_sentence)
            || did.answer().is_some_and(|text| text.to_lowercase().ends_with(UNKNOWN_NAME))
    }

    fn with_unknown_name(&self, feature: Feature, text: &str, is_program: bool) -> String {
        let word = feature.name().rsplit_once(':').map_or(feature.name(), |(word, _)| word);
        let new =
            respelled(text, self.profile.dialect, |own| (own == word).then(|| UNKNOWN_NAME.into()));
        if is_program && new == text { UNKNOWN_NAME.into() } else { new }
    }

    fn habits(&self, replies: &Replies, excluded: &FeatureSet) -> Habits<Self> {
        habits::habits(self, replies, excluded)
    }

    fn learn(&mut self, profile: &Profile) {
        self.profile = profile.clone();
    }
}

/// Probes the target and, if `features` is set, keeps from then on to those that it has.
pub(crate) fn survey(search: &mut Search, features: bool) -> io::Result<Probed<Details>> {
    let mut probed = search.probe(features)?;
    if features {
        hold_to_promises(search, &mut probed)?;
    }
    let (mut absent, assume) = (&probed.absent | &probed.unprobed, &search.settings.assume);
    if !search.runner.target.survives_overflow() && !assume.contains(&TAIL_CALLS) {
        absent.insert(TAIL_CALLS);
    }
    // To a pure interpreter `3` and `true` may be free variables, which it prints back.
    if search.language.profile.dialect == Dialect::Lambda
        && ["pred", "iszero", "if"].iter().all(|name| absent.contains(*name))
    {
        let data = ["numerals", "booleans", "succ"].map(|name| search.language.all.0.get(name));
        absent.extend(data.into_iter().flatten().filter(|feature| !assume.contains(*feature)));
    }
    if features {
        search.language.restrict(Features(&search.language.all.0 - &absent));
    }
    Ok(probed)
}

/// Takes for a bug each failed probe of a feature that the target's other features promise.
fn hold_to_promises(search: &Search, probed: &mut Probed<Details>) -> io::Result<()> {
    let lacked = &probed.absent | &probed.unprobed;
    let works = |name: &str| {
        search.language.all.has(name) && !lacked.contains(name) && !probed.faulty.contains(name)
    };
    let is_broken = |feature: Feature| {
        probed.absent.contains(&feature)
            && !probed.faulty.contains(&feature)
            && !search.settings.exclude.contains(&feature)
            && probes::is_promised(feature.name(), works)
    };
    let mut broken = Vec::new();
    for Probe { feature, trials, .. } in search.language.probes(&is_broken) {
        let is_fair =
            |trial: &Trial| trial.features.iter().all(|f| *f == feature || works(f.name()));
        if let Some(trial) = trials.into_iter().filter(is_fair).min_by_key(|trial| trial.nodes)
            && let Some(did) = search.runner.failure(&trial)?
        {
            broken.push((feature, trial, did));
        }
    }
    for (feature, trial, did) in broken {
        probed.absent.remove(&feature);
        probed.faulty.insert(feature);
        probed.wrong.push((trial, did));
    }
    Ok(())
}
