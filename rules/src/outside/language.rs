//! A language from a rules file, as the harness sees it.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::Arc;

use lamcheck_harness::{
    Behaviour, Cause, Diagnosis, Feature, FeatureSet, Inquiry, Language, Passing, Probe, Symptom,
    Trigger,
};

use super::features::Features;
use super::marks::{self, Mark};
use super::profile::replaced;
use super::{Conversation, Trial};
use crate::ids::RuleId;
use crate::mutate::MutantId;
use crate::programs::{Pool, Programs, Sample};
use crate::term::Term;

/// The bits of the largest integer that any of the usual ways to store one keeps exactly.
const EXACT_BITS: u64 = 53;
/// What no target has a meaning for.
const UNKNOWN_NAME: &str = "qqq";
/// So many smaller programs are made at a time.
const CANDIDATES: usize = 64;
/// The most that are tried, once the bold cuts have failed: with fewer nodes, and with plainer ones.
const FEWER: usize = 48;
const PLAINER: usize = 12;
/// So many times more are tried if a run takes many.
const IN_BATCHES: usize = 10;

/// A language, as far as one target has it.
pub struct TargetLanguage {
    pub conversation: Conversation,
    pub features: Features,
    /// Those that no program may use.
    pub absent: FeatureSet,
    pub pool: Pool,
    /// What the next round of probing asks.
    pub questions: Vec<(Feature, Trial)>,
    /// That of the user's own programs.
    pub fuel: Option<u64>,
}

#[derive(Clone)]
pub struct Details {
    pub sample: Arc<Sample>,
    marks: Arc<BTreeSet<Mark>>,
    /// The place at which it was cut from a larger program.
    cut: usize,
}

/// A mutant that behaves as the target does.
#[derive(Clone, Copy)]
pub struct Fault {
    pub id: MutantId,
    /// Its rule, or the place of its clause, since one function may hold many bugs.
    pub site: &'static str,
}

#[derive(Default)]
pub struct Tally {
    pub errors: u64,
    pub nodes: u64,
    pub judgments: u64,
    pub rules: BTreeMap<RuleId, u64>,
}

impl TargetLanguage {
    pub fn with<T>(&self, work: impl FnOnce(&Programs) -> T) -> T {
        self.conversation.shared.with(work)
    }

    /// Whether the target can store the integers of `sample`.
    pub fn is_exact(&self, sample: &Sample) -> bool {
        sample.widest <= EXACT_BITS || self.conversation.profile.has_big_integers
    }

    /// Whether the target has all that `sample` needs.
    pub fn has(&self, sample: &Sample) -> bool {
        self.is_exact(sample) && self.features.of(sample).is_disjoint(&self.absent)
    }

    /// Grows the pool anew, from what the target has.
    pub fn grow(&mut self, seed: u64) {
        self.pool = self.with(|programs| programs.grow(seed, &|sample| self.has(sample)));
    }

    pub fn trial(&self, sample: impl Into<Arc<Sample>>) -> Trial {
        let sample: Arc<Sample> = sample.into();
        let mut expected = self.conversation.expectation(&sample.reply);
        expected.others =
            sample.others.iter().map(|own| self.conversation.expectation(own)).collect();
        expected.may_fail = sample.has_choices;
        let marks = Arc::new(self.with(|programs| Mark::all(programs, &sample)));
        Trial {
            source: sample.text.clone(),
            expected,
            features: self.features.of(&sample),
            nodes: sample.nodes as u64,
            details: Details { sample, marks, cut: 0 },
        }
    }

    /// The trial of `term`, if the language defines it and the target has all that it needs.
    pub fn admit(&self, programs: &Programs, term: &Term) -> Option<Trial> {
        let (text, term) =
            programs.write(term).filter(|_| programs.run_within(term, self.fuel).is_ok())?;
        let sample = programs.examine(text, &term, self.fuel).ok();
        sample.filter(|sample| self.has(sample)).map(|sample| self.trial(sample))
    }

    /// The trials for the terms that `candidates` gives for `trial`, made a few at a time.
    fn lazily<'a>(
        &'a self,
        trial: &Trial,
        candidates: impl Fn(&Programs, &Term, usize, usize) -> Vec<(Term, usize)> + 'a,
    ) -> impl Iterator<Item = Trial> + 'a {
        let sample = trial.details.sample.clone();
        let is_stuck = sample.reply == crate::Reply::NoRule;
        let chunks = (0..20).map_while(move |i| {
            let (start, length) = (CANDIDATES * ((1 << i) - 1), CANDIDATES << i);
            let some = self.with(|programs| {
                Some(candidates(programs, &programs.term(&sample)?, start, length))
            });
            some.filter(|some| !some.is_empty())
        });
        chunks.flatten().filter_map(move |(term, cut)| {
            let mut trial = self.with(|programs| match is_stuck {
                true => {
                    programs.stuck(&term).filter(|own| self.has(own)).map(|own| self.trial(own))
                }
                false => self.admit(programs, &term),
            })?;
            trial.details.cut = cut;
            Some(trial)
        })
    }
}

impl Language for TargetLanguage {
    type Protocol = Conversation;
    type Details = Details;
    type Mark = Mark;
    type Fault = Fault;
    type Tally = Tally;

    fn generate(&self, seed: u64, index: u64, size: usize) -> Option<Trial> {
        let forms = self.features.forms.iter().filter(|(_, own)| self.absent.contains(*own));
        let lacked: BTreeSet<_> = forms.map(|(head, _)| *head).collect();
        let sample = self.with(|programs| {
            let is_wanted =
                |term: &Term| lacked.is_empty() || programs.survey([term]).0.is_disjoint(&lacked);
            let wants_stuck = self.conversation.profile.signals_errors;
            let case = |attempt: u64| {
                let seed = seed.wrapping_add(attempt << 48);
                programs.case(&self.pool, (seed, index), size, wants_stuck, &is_wanted)
            };
            (0..4).filter_map(case).find(|sample| self.has(sample))
        });
        sample.map(|sample| self.trial(sample))
    }

    fn smaller<'a>(&'a self, trial: &Trial) -> Box<dyn Iterator<Item = Trial> + 'a> {
        let (from, nodes) = (trial.details.cut, trial.nodes);
        let cuts = self.lazily(trial, move |programs, term, start, length| {
            programs.cuts(term, from).skip(start).take(length).collect()
        });
        let others = |has_fewer: bool| {
            self.lazily(trial, move |programs, term, start, length| {
                let has_as_many =
                    |own: &Term| crate::generate::nodes(programs.signature, own) as u64 == nodes;
                let some = programs.smaller(term).filter(|own| has_as_many(own) != has_fewer);
                some.skip(start).take(length).map(|own| (own, usize::MAX)).collect()
            })
        };
        let mut seen = BTreeSet::new();
        let is_new = move |own: &Trial| seen.insert(own.source.clone());
        let times = if self.conversation.is_batched { IN_BATCHES } else { 1 };
        let (fewer, plainer) =
            (others(true).take(FEWER * times), others(false).take(PLAINER * times));
        Box::new(cuts.chain(fewer).chain(plainer).filter(is_new))
    }

    fn count(tally: &mut Tally, trial: &Trial) {
        let sample = &trial.details.sample;
        sample
            .rules
            .iter()
            .for_each(|(rule, count)| *tally.rules.entry(*rule).or_default() += count);
        tally.errors += u64::from(trial.expected.value.is_none());
        tally.nodes += trial.nodes;
        tally.judgments += sample.judgments;
    }

    fn marks<'t>(&self, trial: &'t Trial) -> &'t BTreeSet<Mark> {
        &trial.details.marks
    }

    fn cause(&self, trigger: &Trigger<Mark>, passing: &Passing<Mark>) -> Cause {
        self.with(|programs| marks::cause(programs.language, trigger, passing))
    }

    fn diagnose(
        &self,
        inquiry: &Inquiry<Self>,
        trial: &Trial,
        did: &Behaviour,
    ) -> io::Result<Diagnosis<Self>> {
        super::diagnose::diagnose(self, inquiry, trial, did)
    }

    fn name(fault: Fault) -> &'static str {
        fault.site
    }

    fn is_misled(&self, fault: Fault, trial: &Trial) -> Option<bool> {
        let Some(reply) = self.prediction(fault, trial) else { return Some(false) };
        let (own, right) = (self.conversation.expectation(&reply), &trial.expected);
        let is_right =
            (&own.output, &own.value, own.status) == (&right.output, &right.value, right.status);
        (!matches!(reply, crate::Reply::Limit(_))).then_some(!is_right)
    }

    fn predicts(&self, fault: Fault, trial: &Trial, did: &Behaviour) -> bool {
        self.prediction(fault, trial).is_some_and(|reply| self.agrees(did, &reply))
    }

    fn probes(&self, wanted: &dyn Fn(Feature) -> bool) -> Vec<Probe<Details>> {
        let probe = |(feature, trial): &(Feature, Trial)| Probe {
            feature: *feature,
            optional: false,
            // A feature that is refused in this round may yet be found in the next.
            trials: vec![Trial { features: FeatureSet::from([*feature]), ..trial.clone() }],
        };
        self.questions.iter().filter(|(feature, _)| wanted(*feature)).map(probe).collect()
    }

    /// What is no value is a complaint, in whatever words, or a way to print that cannot be judged.
    fn is_refusal(&self, _: &Probe<Details>, did: &Behaviour) -> bool {
        matches!(did, Behaviour::Stopped(_))
            || did.answer().is_some_and(|answer| self.conversation.is_no_value(answer))
    }

    fn with_unknown_name(&self, feature: Feature, text: &str, is_program: bool) -> String {
        let word = self.with(|programs| {
            let notation = &programs.signature.constructor(self.features.form(feature)?).notation;
            notation.keywords().next().map(str::to_owned)
        });
        let new = replaced(text, word.as_deref().map(|word| (word, UNKNOWN_NAME)).into_iter());
        if is_program && new == text { UNKNOWN_NAME.into() } else { new }
    }

    fn learn(&mut self, conversation: &Conversation) {
        self.conversation = conversation.clone();
    }
}

impl TargetLanguage {
    fn prediction(&self, fault: Fault, trial: &Trial) -> Option<crate::Reply> {
        self.conversation.shared.with_mutants(|mutants| mutants.reply(fault.id, &trial.source))
    }

    /// Whether the target, in what it `did`, has kept to rules that give `reply`.
    pub fn agrees(&self, did: &Behaviour, reply: &crate::Reply) -> bool {
        use Symptom::{Crash, Error, Flood, Hang};
        match reply {
            crate::Reply::Limit(_) => matches!(did.symptom(), Hang | Flood | Crash | Error),
            crate::Reply::NoRule => {
                matches!(did.symptom(), Error | Crash)
                    || did.answer().is_some_and(|own| self.conversation.is_no_value(own))
            }
            reply if did.symptom() == Symptom::Silence => {
                reply.value().is_none() && reply.exit().is_none() && reply.printed().is_empty()
            }
            reply => did.meets(&self.conversation.expectation(reply), &self.conversation),
        }
    }
}
