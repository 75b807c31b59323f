//! Finds out which features a target has, with probes that are cut from the pool.
//!
//! A few large programs come first, since most targets have most features. A feature that none of them
//! has shown gets the smallest program that runs it, and two more if that is refused. So a bug that
//! fails on `pred 0` does not pass for the lack of `pred`.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::io;
use std::sync::Arc;

use lamcheck_harness::{Behaviour, Feature, FeatureSet, Symptom, minimise};

use super::features::{LARGE_INTEGERS, SMALL_BITS};
use super::language::TargetLanguage;
use super::{Search, Trial};
use crate::expr::{Expr, Op};
use crate::ids::{Head, RuleId};
use crate::programs::{Programs, Sample};
use crate::term::Term;

/// How many probes of a feature must be refused before it counts as absent.
const TRIES: usize = 3;
/// The share of a run's time after which no round of probing starts.
const PROBING: f64 = 1.0 / 3.0;

/// What probing has shown.
#[derive(Default)]
pub struct Probed {
    pub unprobed: FeatureSet,
    pub faulty: FeatureSet,
    /// The features that no program of the pool has, which are left out whatever the target has.
    pub unreached: FeatureSet,
    pub passed: Vec<Trial>,
    pub wrong: Vec<(Trial, Behaviour)>,
}

/// `trial`, which a target may not fail even if the rules leave it choices.
pub fn strict(mut trial: Trial) -> Trial {
    trial.expected.may_fail = false;
    trial
}

/// The programs of the pool that have one feature.
struct Users {
    /// The rules that take its production apart.
    rules: BTreeSet<RuleId>,
    /// Each with its features.
    all: Vec<(Arc<Sample>, FeatureSet)>,
    /// Those that run it as fully as any does.
    samples: Vec<Arc<Sample>>,
}

impl Users {
    fn new(
        language: &TargetLanguage,
        feature: Feature,
        pool: &[(Arc<Sample>, FeatureSet)],
    ) -> Users {
        let head = language.features.form(feature);
        let rules = language.with(|programs| head.map(|head| rules_about(programs, head)));
        let all = Vec::from_iter(pool.iter().filter(|(_, own)| own.contains(&feature)).cloned());
        let mut users = Users { rules: rules.unwrap_or_default(), all, samples: Vec::new() };
        let samples = users.all.iter().map(|(own, _)| own);
        let most = samples.clone().map(|own| users.depth(own)).max();
        users.samples = samples.filter(|own| Some(users.depth(own)) == most).cloned().collect();
        users
    }

    fn depth(&self, sample: &Sample) -> usize {
        self.depth_in(sample.rules.iter().map(|(rule, _)| rule))
    }

    /// How many judgments and functions meet the feature, in a run that has `used` these rules. One
    /// that only checks its types does not show that a target can run it.
    fn depth_in<'r>(&self, used: impl Iterator<Item = &'r RuleId>) -> usize {
        BTreeSet::from_iter(used.filter(|rule| self.rules.contains(rule)).map(|rule| rule.0)).len()
    }
}

fn rules_about(programs: &Programs, head: Head) -> BTreeSet<RuleId> {
    let is_it = |part: &Expr| match &part.op {
        Op::Node(own) => *own == head,
        Op::Variable(space) => space.head == head,
        Op::Constant(term) => term.head() == head && head.0 >= Head::BUILT_IN,
        _ => false,
    };
    let relations = programs.signature.relations().map(|(id, _)| id);
    let rules = relations.flat_map(|id| {
        let rules = programs.language.definition.rules[id.0].iter().enumerate();
        let about = rules.filter(move |(_, rule)| rule.terms().flat_map(Expr::parts).any(is_it));
        about.map(move |(position, _)| RuleId(id, position))
    });
    rules.collect()
}

/// Probes the target, and keeps from then on to the features that it has.
pub fn survey(search: &mut Search) -> io::Result<Probed> {
    let (language, settings, mut probed) = (&search.language, search.settings, Probed::default());
    // A failure with the wrong exit code is a bug, so those are not probed.
    let exits = FeatureSet::from_iter(language.features.exits.values().copied());
    let open = &(&(&language.features.all() - &exits) - &settings.assume) - &settings.exclude;
    let ending = language.pool.samples.iter().filter(|own| own.status() == 0);
    let pool = Vec::from_iter(ending.map(|own| (own.clone(), language.features.of(own))));
    let mut open =
        BTreeMap::from_iter(open.into_iter().map(|own| (own, Users::new(language, own, &pool))));
    probed
        .unreached
        .extend(open.extract_if(.., |_, own| own.samples.is_empty()).map(|(own, _)| own));
    let (end, mut tried) = (search.after(PROBING), BTreeMap::<Feature, Vec<String>>::new());
    let large = covering(language, &open);
    settings.progress.set_probes_left(open.len());
    for some in large.chunks(search.runner.jobs.get() * 2) {
        let done = search.runner.until(end).behaviours(&Vec::from_iter(some))?;
        let has_hung = done.iter().any(|did| did.symptom() == Symptom::Hang);
        for (trial, _) in
            some.iter().zip(done).filter(|(own, did)| search.runner.is_right(own, did))
        {
            open.retain(|_, users| {
                !users.samples.iter().any(|own| Arc::ptr_eq(own, &trial.details.sample))
            });
            probed.passed.push(trial.clone());
        }
        if has_hung {
            break;
        }
    }
    probed.unprobed.extend(open.keys());
    let (mut idle, mut is_first) = (0, true);
    while !open.is_empty()
        && idle < TRIES
        && (is_first || !search.is_short_of_time(&search.runner.until(end)))
    {
        let language = &search.language;
        let probe = |(feature, users): (&Feature, &Users)| {
            let tried = tried.entry(*feature).or_default();
            let trial = probe(language, *feature, users, &open, (tried, is_first))?;
            // While it has other features in doubt, a refusal says little.
            let is_sole =
                trial.features.iter().all(|own| own == feature || !open.contains_key(own));
            tried.extend((is_sole || !is_first).then(|| trial.source.clone()));
            Some((*feature, trial))
        };
        let mut questions = Vec::from_iter(open.iter().filter_map(probe));
        questions.sort_by_key(|(_, trial)| (trial.features.len(), trial.nodes));
        search.language.questions = questions;
        let round = search.probe(true)?;
        let known = open.len();
        for (feature, trial) in std::mem::take(&mut search.language.questions) {
            if round.unprobed.contains(&feature) {
                continue;
            }
            probed.unprobed.remove(&feature);
            if round.faulty.contains(&feature) && !round.absent.contains(&feature) {
                probed.faulty.insert(feature);
            } else if !round.absent.contains(&feature) {
                probed.passed.push(trial);
            } else {
                continue;
            }
            open.remove(&feature);
        }
        probed.wrong.extend(round.wrong);
        // Each feature that is found may let the probes of others do without the ones that are absent.
        (idle, is_first) = (if open.len() < known { idle.max(1) } else { idle + 1 }, false);
    }
    settings.progress.set_probes_left(0);
    let absent = FeatureSet::from_iter(open.into_keys());
    search.language.absent.extend(absent.iter().chain(&probed.unreached));
    if absent.iter().any(|own| search.language.features.form(*own).is_some()) && !search.is_over() {
        search.language.grow(settings.seed);
    } else {
        search.language.pool = search.language.pool.only(|own| search.language.has(own));
    }
    probed.passed.iter().for_each(|trial| search.keep(trial.clone()));
    Ok(probed)
}

/// A few programs that run all the `open` features between them.
fn covering(language: &TargetLanguage, open: &BTreeMap<Feature, Users>) -> Vec<Trial> {
    let (mut left, mut trials) = (Vec::from_iter(open.values()), Vec::new());
    loop {
        let mut counts = BTreeMap::new();
        for sample in left.iter().flat_map(|users| &users.samples) {
            counts.entry(&sample.text).or_insert((0, sample)).0 += 1;
        }
        let best = counts.into_values().max_by_key(|(count, own)| (*count, Reverse(own.nodes)));
        let Some((_, best)) = best else { return trials };
        left.retain(|users| !users.samples.iter().any(|own| Arc::ptr_eq(own, best)));
        trials.push(strict(language.trial(best.clone())));
    }
}

/// A small program that runs `feature`, has few of the others that are `open`, and has not been `tried`.
fn probe(
    language: &TargetLanguage,
    feature: Feature,
    users: &Users,
    open: &BTreeMap<Feature, Users>,
    (tried, is_first): (&[String], bool),
) -> Option<Trial> {
    let doubts =
        |features: &FeatureSet| features.iter().filter(|own| open.contains_key(*own)).count();
    let mut samples =
        Vec::from_iter(users.all.iter().filter(|(own, _)| !tried.contains(&own.text)));
    // The fullest use of one form may need another that the target lacks, so only the first try insists on it.
    samples.sort_by_cached_key(|(own, features)| {
        let (doubts, depth) = (doubts(features), Reverse(users.depth(own)));
        (if is_first { 0 } else { doubts }, depth, doubts, own.nodes)
    });
    let (start, _) = samples.first()?;
    let (depth, start) = (users.depth(start), language.trial(Arc::clone(start)));
    let smallest = language.with(|programs| {
        let may_do = |term: &Term| {
            let head = language.features.form(feature);
            head.is_none_or(|head| programs.survey([term]).0.contains(&head))
                && programs.run(term).is_ok_and(|run| {
                    !run.has_failed
                        && users.depth_in(run.coverage.used.keys()) >= depth
                        && (feature != LARGE_INTEGERS
                            || run.coverage.widest.max(programs.survey([term]).1) > SMALL_BITS)
                })
        };
        let smaller = |last: &Trial| {
            let (most, term) = (doubts(&last.features), programs.term(&last.details.sample));
            let cuts = term.iter().flat_map(|term| programs.cuts(term, 0)).map(|(term, _)| term);
            let mut trials = cuts.filter(may_do).filter_map(|term| language.admit(programs, &term));
            let is_probe = |own: &Trial| {
                own.features.contains(&feature)
                    && doubts(&own.features) <= most
                    && !tried.contains(&own.source)
            };
            trials.find(is_probe).into_iter()
        };
        minimise(start, smaller, |untried| Ok::<_, Infallible>(untried.next()))
    });
    smallest.ok().map(strict)
}
